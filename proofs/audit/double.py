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
from graphcodes.codes.graphs.failures import Failures
from graphcodes.codes.graphs.kinds import Undirected
from graphcodes.codes.loading.load import load_code
from graphcodes.proofs.audit.vocabulary import (
    Equations,
    Fact,
    Notation,
    Statement,
    gcd,
    show,
    total,
)
from graphcodes.proofs.predictions import not_odd_prime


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


def distance_criterion(n: int, margin: int = 1) -> str | None:
    for name in ("c2", "c3"):
        for rho in range(1, min(4, n) + 1):
            if corrects(name, n, rho) == has_word_of_weight(name, n, min(n, rho + margin - 1)):
                return f"the two sides differ for {name} and rho = {rho}"
    return None


def singleton_bound(n: int, extra: int = 0) -> str | None:
    for name in ("c2", "c3"):
        rank = code_named(name, n).rank
        for rho in range(1, min(4, n) + 1):
            if rank < Undirected(n).singleton_bound(rho) + extra and corrects(name, n, rho):
                return f"{name} corrects {rho} failures with redundancy {rank}"
    return None


def M(n: int) -> int:
    return (1 << n) - 1


def coprime(n: int, first: int = 1) -> str | None:
    for ell in range(first, n):
        if (common := gcd(1 << ell ^ 1, M(n))) != 1:
            return f"gcd(x^{ell} + 1, M_{n}(x)) = {show(common)}"
    return None


def irreducible(n: int) -> str | None:
    """Berlekamp: for odd n, the sums over doubling orbits of exponents separate all factors."""
    sums = [sum({1 << s * 2**k % n for k in range(n)}) for s in range(n)]
    for candidate in (0b11, *sums):
        if 1 < (factor := gcd(candidate, M(n))) < M(n):
            return f"M_{n}(x) is reducible: it has the factor {show(factor)}"
    return None


EQUATION_2 = Fact(
    "equation (2)",
    "gcd(x^l + 1, M_n(x)) = 1 for 0 < l < n",
    coprime,
    printed=lambda n: coprime(n, first=0),
    erratum="printed for all l in [n], which includes l = 0",
    stated=False,
)

THEOREM_1 = Statement(
    "theorem-1",
    "A linear code corrects rho failures iff d >= rho + 1",
    None,
    (
        Fact("statement", "the two sides agree for C2 and C3 and rho <= 4", distance_criterion),
        Fact("equation (1)", "C2 and C3 obey the Singleton bound", singleton_bound, stated=False),
    ),
)


def S(g: Notation) -> Any:
    return g.S


def D(g: Notation) -> Any:
    return g.D


def claim_1a(g: Notation) -> Any:
    return [g.e(h, 0) ^ g.e(h, g.i) for h in g.Z if h not in (0, g.i)]


def claim_1b(g: Notation) -> Any:
    return [g.e(0, h) ^ g.e(g.i, h - g.i) for h in g.Z if h != g.i]


def claim_1c(g: Notation) -> Any:
    return g.e(0, g.i)


def claim_2a(g: Notation) -> Any:
    return [g.a(h).at_one() for h in g.Z]


def claim_2b(g: Notation) -> Any:
    return g.a(0) + g.a(g.i)


def claim_2c(g: Notation) -> Any:
    a, x, E, i = g.a, g.x, g.E, g.i
    return a(0) + a(i) * x(i) + E(0, 0) + E(i, i) * x(2 * i)


def summed(g: Notation) -> Any:
    a, x, E, i = g.a, g.x, g.E, g.i
    return a(i) * (1 + x(i)) + E(0, 0) + E(i, i) * x(2 * i)


def loops_vanish(g: Notation) -> Any:
    return [g.e(0, 0), g.e(g.i, g.i)]


def a_i_vanishes(g: Notation) -> Any:
    return g.a(g.i)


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


CLAIM_1 = Statement(
    "claim-1",
    "The checks of C2, on a graph covered by two nodes",
    not_odd_prime,
    (
        Equations("(a)", "e_{h,0} + e_{h,i} = 0 for h not 0 or i", "pair", claim_1a, [S]),
        Equations("(b)", "e_{0,h} + e_{i,h-i} = 0 for h not i", "pair", claim_1b, [D]),
        Equations("(c)", "e_{0,i} = 0", "pair", claim_1c, [lambda g: g.D[g.i]]),
    ),
)

CLAIM_2 = Statement(
    "claim-2",
    "The same checks, as polynomials",
    not_odd_prime,
    (
        Equations("(a)", "a_h(1) = 0", "pair", claim_2a, [S]),
        Equations("(b)", "a_0 + a_i = 0", "pair", claim_2b, [claim_1a, claim_1c]),
        Equations("(c)", "a_0 + a_i x^i = e_00 + e_ii x^2i", "pair", claim_2c, [claim_1b]),
    ),
)


def _step(part: str, says: str, claim: Any, *cites: Any) -> Equations:
    return Equations(part, says, "pair", claim, cites, stated=False)


THEOREM_2 = Statement(
    "theorem-2",
    "C2 corrects two failures, and is optimal",
    not_odd_prime,
    (
        Equations(
            "equation (5)",
            "the checks S_h sum to zero",
            "failure",
            lambda g: total(g.S),
            (),
            stated=False,
        ),
        EQUATION_2,
        _step("sum", "a_i (1 + x^i) = e_00 + e_ii x^2i", summed, claim_2b, claim_2c),
        _step("loops", "e_00 = e_ii = 0", loops_vanish, summed, claim_2a),
        _step("a_i", "a_i = 0", a_i_vanishes, summed, loops_vanish, claim_2a),
        _step("end", "G is zero", zero_graph, loops_vanish, a_i_vanishes, claim_2b),
        Fact(
            "statement",
            "d >= 3 and the rank is 2n - 1, for every odd prime n",
            lambda n: code_objection("c2", n, rho=2, excess=0),
            erratum="printed for every prime, which includes n = 2",
        ),
    ),
)
