"""Sections II and III: Theorem 1, the Singleton bound, M_n(x), Claims 1 and 2, and Theorem 2.

In Section III, G is in C2 and is covered by the nodes 0 and i.
"""

from functools import lru_cache
from typing import Any

from graphcodes.checkers import decide
from graphcodes.checkers.engines import formula, solvers
from graphcodes.checkers.run import Run
from graphcodes.checkers.symmetry.finding import find_symmetry
from graphcodes.checkers.symmetry.orbits import orbits
from graphcodes.checkers.witness import Witness, checked_witness
from graphcodes.codes.base.clock import reporting
from graphcodes.codes.code.code import Code
from graphcodes.codes.fields.gf2m import gcd_and_cofactor
from graphcodes.codes.graphs.failures import Failures
from graphcodes.codes.graphs.kinds import Undirected
from graphcodes.codes.loading.load import load_code
from graphcodes.proofs.audit.vocabulary import Notation, Statement, total
from graphcodes.proofs.predictions import not_odd_prime

THEOREM_1 = Statement("theorem-1", "A linear code corrects rho failures iff d >= rho + 1")
CLAIM_1 = Statement(
    "claim-1", "The checks of C2, on a graph covered by two nodes", not_odd_prime, "pair"
)
CLAIM_2 = Statement("claim-2", "The same checks, as polynomials", not_odd_prime, "pair")
THEOREM_2 = Statement(
    "theorem-2", "C2 corrects two failures, and is optimal", not_odd_prime, "pair"
)


@lru_cache(maxsize=4)
def code_named(name: str, n: int) -> Code:
    return load_code(name, n)


def witness_against(name: str, n: int, rho: int) -> Witness | None:
    with reporting(None):
        return decide.witness_against(code_named(name, n), min(rho, n), Run(jobs=1))


def corrects(name: str, n: int, rho: int) -> bool:
    """By the independence of the erased columns."""
    return witness_against(name, n, rho) is None


def has_word_of_weight(name: str, n: int, rho: int) -> bool:
    """By a SAT solver, and the exact weight of the word that it finds."""
    code = code_named(name, n)
    for cover, _ in orbits(find_symmetry(code).group, rho):
        question = formula.hidden_word_formula(code, cover)
        if (model := solvers.SatEngine().model(question)) is not None:
            return checked_witness(code, question.word(model), Failures(rho)).graph.weight <= rho
    return False


@THEOREM_1.fact("statement", "the two sides agree for C2 and C3 and rho <= 4")
def distance_criterion(n: int, margin: int = 1) -> str | None:
    for name in ("c2", "c3"):
        for rho in range(1, min(4, n) + 1):
            if corrects(name, n, rho) == has_word_of_weight(name, n, min(n, rho + margin - 1)):
                return f"the two sides differ for {name} and rho = {rho}"
    return None


@THEOREM_1.fact("equation (1)", "C2 and C3 obey the Singleton bound")
def singleton_bound(n: int, extra: int = 0) -> str | None:
    for name in ("c2", "c3"):
        rank = code_named(name, n).rank
        for rho in range(1, min(4, n) + 1):
            if rank < Undirected(n).singleton_bound(rho) + extra and corrects(name, n, rho):
                return f"{name} corrects {rho} failures with redundancy {rank}"
    return None


def common_factor(polynomial: int, n: int) -> int:
    """The gcd with M_n(x). A polynomial over GF(2) is here the integer of its coefficients."""
    return gcd_and_cofactor(polynomial, (1 << n) - 1)[0]


def show(polynomial: int) -> str:
    powers = [k for k in range(polynomial.bit_length()) if polynomial >> k & 1]
    names = [{0: "1", 1: "x"}.get(k, f"x^{k}") for k in powers]
    has_gaps = len(powers) < polynomial.bit_length()  # then dots would stand for other terms
    return " + ".join(names if has_gaps or len(names) <= 12 else [*names[:3], "...", names[-1]])


def S(g: Notation) -> Any:
    return g.S


def D(g: Notation) -> Any:
    return g.D


@CLAIM_1.states("(a)", "e_{h,0} + e_{h,i} = 0 for h not 0 or i", cites=[S])
def claim_1a(g: Notation) -> Any:
    return [g.e(h, 0) ^ g.e(h, g.i) for h in g.Z if h not in (0, g.i)]


@CLAIM_1.states("(b)", "e_{0,h} + e_{i,h-i} = 0 for h not i", cites=[D])
def claim_1b(g: Notation) -> Any:
    return [g.e(0, h) ^ g.e(g.i, h - g.i) for h in g.Z if h != g.i]


@CLAIM_1.states("(c)", "e_{0,i} = 0", cites=[lambda g: g.D[g.i]])
def claim_1c(g: Notation) -> Any:
    return g.e(0, g.i)


@CLAIM_2.states("(a)", "a_h(1) = 0", cites=[S])
def claim_2a(g: Notation) -> Any:
    return [g.a(h).at_one() for h in g.Z]


@CLAIM_2.states("(b)", "a_0 + a_i = 0", cites=[claim_1a, claim_1c])
def claim_2b(g: Notation) -> Any:
    return g.a(0) + g.a(g.i)


@CLAIM_2.states("(c)", "a_0 + a_i x^i = e_00 + e_ii x^2i", cites=[claim_1b])
def claim_2c(g: Notation) -> Any:
    a, x, E, i = g.a, g.x, g.E, g.i
    return a(0) + a(i) * x(i) + E(0, 0) + E(i, i) * x(2 * i)


@THEOREM_2.derives("equation (5)", "the checks S_h sum to zero", cites=[], situation="failure")
def equation_5(g: Notation) -> Any:
    return total(g.S)


@THEOREM_2.fact(
    "equation (2)",
    "gcd(x^l + 1, M_n(x)) = 1 for 0 < l < n",
    erratum="printed for all l in [n], which includes l = 0",
)
def coprime(n: int, printed: bool = False) -> str | None:
    for ell in range(0 if printed else 1, n):
        if (common := common_factor(1 << ell ^ 1, n)) != 1:
            return f"gcd(x^{ell} + 1, M_{n}(x)) = {show(common)}"
    return None


EQUATION_2 = THEOREM_2.parts[-1]  # Lemma 7 rests on it too


@THEOREM_2.derives("sum", "a_i (1 + x^i) = e_00 + e_ii x^2i", cites=[claim_2b, claim_2c])
def summed(g: Notation) -> Any:
    a, x, E, i = g.a, g.x, g.E, g.i
    return a(i) * (1 + x(i)) + E(0, 0) + E(i, i) * x(2 * i)


@THEOREM_2.derives("loops", "e_00 = e_ii = 0", cites=[summed, claim_2a])
def loops_vanish(g: Notation) -> Any:
    return [g.e(0, 0), g.e(g.i, g.i)]


@THEOREM_2.derives("a_i", "a_i = 0", cites=[summed, loops_vanish, claim_2a])
def a_i_vanishes(g: Notation) -> Any:
    return g.a(g.i)


@THEOREM_2.derives("end", "G is zero", cites=[loops_vanish, a_i_vanishes, claim_2b])
def zero_graph(g: Notation) -> Any:
    return [g.e(u, v) for u, v in g.edges]


def code_objection(name: str, n: int, rho: int, excess: int) -> str | None:
    """Why the code does not correct rho failures within `excess` bits of the Singleton bound."""
    if witness := witness_against(name, n, rho):
        edges = " ".join(f"{i}-{j}" for i, j in witness.edges[:24])
        more = " ..." if len(witness.edges) > 24 else ""
        return f"the nodes {list(witness.cover)} cover the codeword {edges}{more}"
    rank, bound = code_named(name, n).rank, Undirected(n).singleton_bound(rho)
    return f"the rank is {rank}, and the bound {bound}" if rank > bound + excess else None


@THEOREM_2.fact(
    "statement",
    "d >= 3 and the rank is 2n - 1, for every odd prime n",
    erratum="printed for every prime, which includes n = 2",
    printed=None,  # the misprint is in the hypothesis
)
def theorem_2(n: int) -> str | None:
    return code_objection("c2", n, rho=2, excess=0)
