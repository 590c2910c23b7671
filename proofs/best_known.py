"""For each n and rho: a proved lower bound on the redundancy, and the least that is known."""

from dataclasses import dataclass
from functools import cache

from graphcodes.checkers.decide import Decider
from graphcodes.codes.algebra.rank import row_space
from graphcodes.codes.code import Code
from graphcodes.codes.constructions.field_code import FieldCode
from graphcodes.codes.constructions.optimal import best_found, optimal_code
from graphcodes.codes.errors import InternalError
from graphcodes.codes.graphs.edges import num_edges, num_erased
from graphcodes.proofs.clausal.derive import Satisfiable
from graphcodes.proofs.clausal.no_code import refutation

THEOREM, COMPUTATION, CLAUSAL = "theorem", "computation", "clausal proof"
_FIRST_WITHOUT = 8  # nodes, for rho = n - 2; the proof is made and replayed before it is used


@dataclass(frozen=True)
class TableRow:
    """No code has less redundancy than `lower`, and `code` has `redundancy`.

    The evidence for each is `theorem` (for all n, in Coq), `computation` or `clausal proof`.
    """

    n: int
    rho: int
    lower: int
    redundancy: int
    code: str
    lower_evidence: str
    evidence: str


def best_known(n: int, rho: int) -> TableRow:
    """A stored code is verified again, so the row rests on nothing stored but its checks."""
    lower, lower_evidence = _lower_bound(n, rho)
    choices: list[Code] = [] if rho < 2 else [FieldCode(n, rho)]
    if rho != 2 and (found := best_found(n, rho)):
        choices.insert(0, optimal_code(n, rho, found[1]))
    rank, code = min(((_redundancy(code), code) for code in choices), key=lambda pair: pair[0])
    by_theorem = isinstance(code, FieldCode) and rank == rho * (n - 1) + 1
    if not isinstance(code, FieldCode) and Decider(code).settle(rho):
        raise InternalError(f"{code.name} at n = {n} does not correct {rho} failures")
    if rank < lower:
        raise InternalError(f"{code.name} at n = {n} beats a proved bound")
    evidence = THEOREM if by_theorem else COMPUTATION
    return TableRow(n, rho, lower, rank, code.name, lower_evidence, evidence)


def _redundancy(code: Code) -> int:
    """Past small n, the theorem's bound stands for the rank of the field code."""
    if isinstance(code, FieldCode) and code.n > 4 * code.rho:
        return code.rho * (code.n - 1) + 1
    return row_space(code).rank


def _lower_bound(n: int, rho: int) -> tuple[int, str]:
    """Removing a node from an optimal code for rho failures leaves one for rho - 1.

    So where there is none on 8 nodes for 6 failures, there is none with two survivors on more.
    """
    if rho == n - 2 and n >= _FIRST_WITHOUT and _has_no_optimal_code(_FIRST_WITHOUT):
        return num_erased(n, rho) + 1, CLAUSAL
    return num_erased(n, rho), THEOREM


@cache
def _has_no_optimal_code(n: int) -> bool:
    try:
        refutation(n, n - 2, num_edges(2))
    except Satisfiable:
        return False
    return True
