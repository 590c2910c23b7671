"""Section II: Theorem 1, the Singleton bound, and the facts about M_n(x)."""

from functools import lru_cache

from graphcodes.checkers import decide
from graphcodes.checkers.engines import formula, sat
from graphcodes.checkers.run import Run
from graphcodes.checkers.symmetry.finding import find_symmetry
from graphcodes.checkers.symmetry.orbits import orbits
from graphcodes.checkers.witness import Witness, checked_witness
from graphcodes.codes.base.clock import reporting
from graphcodes.codes.code.code import Code
from graphcodes.codes.graphs.failures import Failures
from graphcodes.codes.graphs.kinds import Undirected
from graphcodes.codes.loading.load import load_code
from graphcodes.proofs.audit.ring import gcd, show
from graphcodes.proofs.audit.vocabulary import Fact, Statement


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
        if (model := sat.SatEngine().model(question)) is not None:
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
