"""For each n and rho: a proved lower bound on the redundancy, and the least that is known."""

from dataclasses import dataclass
from functools import cache

from graphcodes.checkers.coverage import covering_theorem
from graphcodes.checkers.decide import witness_against
from graphcodes.checkers.run import Run
from graphcodes.codes.base.clock import reporting
from graphcodes.codes.base.errors import InternalError
from graphcodes.codes.constructions.known import Known, best_code, least_field
from graphcodes.codes.fields.finite_field import FiniteField
from graphcodes.codes.graphs.kinds import Undirected
from graphcodes.codes.graphs.topology import Topology
from graphcodes.proofs.clausal.derive import Satisfiable, refutation

THEOREM, COMPUTATION, ARGUMENT, CLAUSAL = "theorem", "computation", "argument", "clausal proof"
PARTS = "theorem on its parts"
_FIRST_WITHOUT = 8  # nodes, for rho = n - 2; the proof is made and replayed before it is used
_MOST_COMPUTED = 24  # nodes, for a code whose proof is evident


@dataclass(frozen=True)
class TableRow:
    """On this `graph` over GF(`q`), `code` has `redundancy` and no code has less than `lower`.

    The evidence for each is `theorem` (for all n, in Coq), `computation` (of every failure set),
    `argument` (a proof in the manual that no machine has checked) or `clausal proof`. A code
    that is made of codes with theorems has `theorem on its parts`.
    """

    n: int
    rho: int
    lower: int
    redundancy: int
    code: str
    lower_evidence: str
    evidence: str
    graph: str = "undirected"
    q: int = 2


def best_known(graph: Topology, field: FiniteField | None, rho: int) -> TableRow:
    """Without a field, the row of the least q at which an optimal code is known."""
    if field is None:
        field, known = least_field(graph, rho)
    else:
        known = best_code(graph, field, rho)
    lower, lower_evidence = _lower_bound(graph, field, rho)
    if (redundancy := graph.num_edges - known.dimension) < lower:
        raise InternalError(f"{known.name} at n = {graph.n} beats a proved bound")
    evidence = _evidence(known, graph.n, rho)
    return TableRow(
        graph.n, rho, lower, redundancy, known.name, lower_evidence, evidence, graph.kind, field.q
    )


def _evidence(known: Known, n: int, rho: int) -> str:
    """A stored code is verified again, so the row rests on nothing stored but its checks."""
    if known.parts:
        weakest_last = [THEOREM, PARTS, COMPUTATION, ARGUMENT]
        return max(PARTS, *(_evidence(p, n, rho) for p in known.parts), key=weakest_last.index)
    if known.method == "plain" and n > _MOST_COMPUTED:
        return ARGUMENT
    code = known.build()
    if known.method in ("cone", "frame"):
        theorem = covering_theorem(code, rho)
        return THEOREM if theorem and theorem.verdict == "proved" else ARGUMENT
    with reporting(None):
        witness = witness_against(code, rho, Run(jobs=1))
    if witness or code.rank != code.num_edges - known.dimension:
        raise InternalError(f"{known.name} at n = {code.n} is not what its name says")
    return COMPUTATION


def _lower_bound(graph: Topology, field: FiniteField, rho: int) -> tuple[int, str]:
    """Removing a node from an optimal code for rho failures leaves one for rho - 1.

    So where there is none on 8 nodes for 6 failures, there is none with two survivors on more.
    An optimal code on the simple graph with one more node would give such a code too.
    """
    n = {"undirected": graph.n, "simple": graph.n - 1}.get(graph.kind, 0)
    is_beyond = field.is_binary and rho == n - 2 and n >= _FIRST_WITHOUT
    if is_beyond and _has_no_optimal_code(_FIRST_WITHOUT):
        return graph.singleton_bound(rho) + 1, CLAUSAL
    return graph.singleton_bound(rho), THEOREM


@cache
def _has_no_optimal_code(n: int) -> bool:
    try:
        refutation(Undirected(n), n - 2, Undirected(2).num_edges)
    except Satisfiable:
        return False
    return True
