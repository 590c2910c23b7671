"""A plan is a group on the nodes and a module for its checks. Probing one, and trying it."""

import math
import threading
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from graphcodes.checkers.synthesis.setting import Arrangement, Module, Setting
from graphcodes.codes.algebra.linear import matrix_rank, row_reduce
from graphcodes.codes.base.clock import checkpoint
from graphcodes.codes.constructions.known import Known, best_code
from graphcodes.codes.fields.finite_field import FiniteField, Symbols
from graphcodes.codes.graphs.topology import Topology
from graphcodes.codes.kernels.candidates.calls import MAX_TAGS, Candidates, Layout, Tries
from graphcodes.codes.kernels.runtime.buffers import LANES
from graphcodes.codes.kernels.runtime.loader import wait_for

_PROBED = 24  # candidates. Fewer than in the kernel, since each costs far more
_SAMPLES = 16  # vectors of candidates in a probe
_TASK_SECONDS = 0.2
_MAX_SYMBOLS = 1 << 25  # in the basis of a space of candidates without the kernel


class SymbolCandidates:
    """Like `Candidates`, for random sums of a `basis` with the axes term, edge and check."""

    def __init__(self, field: FiniteField, basis: Symbols) -> None:
        self._field, self._basis = field, basis

    def draw(self, count: int, tagged: int, chance: np.random.Generator) -> None:
        """For a search, as many as `Candidates` would try. For a probe, all are `tagged`."""
        size = LANES << count - 1 if tagged < count else _PROBED
        self._drawn = chance.integers(self._field.q, size=(size, len(self._basis)))

    def _passing(self, drawn: Symbols, edges: NDArray[np.int32]) -> Symbols:
        """Those whose columns at these edges are independent."""
        checkpoint()
        terms = self._basis[:, edges]
        sums = self._field.matmul(drawn, terms.reshape(len(terms), -1))
        ranks = (matrix_rank(self._field, each.reshape(terms.shape[1:])) for each in sums)
        return drawn.compress(np.fromiter(ranks, np.int64) == len(edges), axis=0)

    def probe(self, edges: NDArray[np.int32]) -> tuple[int, int]:
        return len(self._passing(self._drawn, edges)), 0

    def search(self, sets: NDArray[np.int32]) -> Tries:
        alive, survivors = self._drawn, np.zeros(len(sets), dtype=np.int64)
        for number, edges in enumerate(sets):
            alive = self._passing(alive, edges)
            if not len(alive):
                return Tries(len(self._drawn), survivors, None)
            survivors[number] = len(alive)
        columns = self._field.matmul(alive[0], self._basis.reshape(len(self._basis), -1))
        return Tries(len(self._drawn), survivors, columns.reshape(self._basis.shape[1:]).T)


_setting = lru_cache(maxsize=24)(Setting)


class Goal(NamedTuple):
    graph: Topology
    field: FiniteField
    rho: int
    redundancy: int
    seed: int

    @property
    def bits_per_orbit(self) -> float:
        """A random code passes on one failure set by the chance 2^-bits."""
        spare = self.redundancy - self.graph.singleton_bound(self.rho)
        return -sum(math.log2(1 - (1 / self.field.q) ** k) for k in range(spare + 1, spare + 50))

    def setting(self, arrangement: Arrangement) -> Setting:
        return _setting(arrangement, self.graph, self.field, self.rho)


class Plan(NamedTuple):
    arrangement: Arrangement
    module: Module
    group: str
    order: tuple[int, ...]  # of the orbits of failure sets, the likeliest to fail first
    tags: int  # the unknowns of its last check
    terms: int  # its space has about 2^terms candidates
    seconds: float  # an estimate for one candidate

    @property
    def doublings(self) -> int:
        """One task tries LANES << doublings candidates."""
        return max(1, min(self.terms, int(math.log2(_TASK_SECONDS / self.seconds / LANES))))


def _has_kernel(field: FiniteField) -> bool:
    return field.is_binary and wait_for("candidates.kernel")


def _candidates(
    setting: Setting, module: Module
) -> tuple[Candidates | SymbolCandidates, Layout, int]:
    """In the kernel, one trivial piece, if there is any, is the last check and is solved for."""
    if not _has_kernel(setting.field):
        symbols = setting.symbol_basis(module)
        bits = int(len(symbols) * math.log2(setting.field.q))
        return SymbolCandidates(setting.field, symbols), Layout(symbols.shape[2], 0), bits
    if module[:1] == (0,):
        drawn, tags = module[1:], min(MAX_TAGS, int(setting.edge_orbits.max()) + 1)
        marks = 1 << setting.edge_orbits % MAX_TAGS
    else:
        drawn, tags = module, 0
        marks = np.zeros_like(setting.edge_orbits)
    layout = Layout(sum(setting.pieces[k].dimension for k in drawn), tags)
    basis = setting.basis(drawn, layout)
    return Candidates(layout, basis, marks, setting.erased.shape[1]), layout, len(basis)


class PlanRecord:
    """How a plan has fared."""

    def __init__(self, plan: Plan, goal: Goal) -> None:
        self.plan, self.tries, self.given = plan, 0, 0
        self._survivors = np.zeros(len(plan.order), dtype=np.int64)
        self._usual = 2**-goal.bits_per_orbit
        self.chance = 0.0

    def add(self, outcome: Tries) -> None:
        """Estimate the chance of a candidate: as seen while there are survivors, then as usual."""
        self.tries += outcome.tries
        self._survivors += outcome.survivors
        counts = [self.tries, *self._survivors.tolist()]
        seen = next((k for k, count in enumerate(counts) if count < 6), len(counts) - 1)
        rate = (counts[seen - 1] / counts[max(0, seen - 3)]) ** 0.5 if seen > 2 else self._usual / 2
        left, solved = len(counts) - 1 - seen, max(0, self.plan.tags - seen)
        rest = min(rate, self._usual) ** left * min(2, 1 / self._usual) ** min(left, solved)
        self.chance = (counts[seen] + 0.2) / self.tries * rest


class Probe(NamedTuple):
    group: str
    plans: list[tuple[Plan, Tries]]  # each with its first few tries
    has_more: bool


def probe(goal: Goal, task: tuple[Arrangement, int, int]) -> Probe:
    """Of a slice of a group's modules, keep those in which every orbit passed at least once."""
    arrangement, start, stop = task
    setting = goal.setting(arrangement)
    modules = setting.modules(goal.redundancy)[start : stop + 1]
    plans = (_probed(goal, setting, module) for module in modules[: stop - start])
    return Probe(str(setting), [plan for plan in plans if plan], len(modules) > stop - start)


def _probed(goal: Goal, setting: Setting, module: Module) -> tuple[Plan, Tries] | None:
    compiled, erased = _has_kernel(goal.field), setting.erased.shape[1]
    most = _MAX_SYMBOLS // (goal.graph.num_edges * goal.redundancy)
    if not compiled and not 0 < setting.terms(module) <= most:
        return None
    candidates, layout, terms = _candidates(setting, module)
    chance = np.random.default_rng([goal.seed, 0, *module])
    candidates.draw(_SAMPLES, _SAMPLES, chance)
    passes = []
    for edges in setting.erased:
        checkpoint()
        passes.append(sum(candidates.probe(edges)))
        if not passes[-1]:
            return None
    order = np.argsort(passes, kind="stable")
    candidates.draw(10 if compiled else 4, 1, chance)
    outcome = candidates.search(setting.erased[order])
    tests = 1 + (1 - (1 - np.minimum(1, outcome.survivors / outcome.tries)) ** LANES).sum()
    one_test = 3e-7 + 3e-10 * erased**2 * layout.words if compiled else 1e-4 + 2e-7 * erased**2
    seconds = float(tests * one_test + 5e-10 * goal.graph.num_edges) / LANES
    first = setting.arrangement, module, str(setting), tuple(order.tolist())
    return Plan(*first, layout.tags, terms, seconds), outcome


def attempt(goal: Goal, task: tuple[Plan, int]) -> Tries:
    plan, number = task
    setting = goal.setting(plan.arrangement)
    candidates = _kept(setting, plan.module, threading.get_ident())
    candidates.draw(1 + plan.doublings, 1, np.random.default_rng([goal.seed, 1, number]))
    return candidates.search(setting.erased[list(plan.order)])


@lru_cache(maxsize=8)
def _kept(setting: Setting, module: Module, thread: int) -> Candidates | SymbolCandidates:
    """Each thread has buffers of its own."""
    return _candidates(setting, module)[0]


def constructed(goal: Goal) -> Known | None:
    """A built-in construction of at most the goal's redundancy. No stored code counts."""
    known = best_code(goal.graph, goal.field, goal.rho, stored=False)
    return known if goal.graph.num_edges - known.dimension <= goal.redundancy else None


def with_rank(field: FiniteField, checks: Symbols, rank: int) -> Symbols:
    """Independent checks, and then single edges, until there are `rank`. No correction is lost."""
    if rank <= len(checks):
        return checks
    edges = np.arange(checks.shape[1])
    unused = np.delete(edges[::-1], row_reduce(field, checks[:, ::-1])[1])[::-1]
    return np.vstack([checks, unused[: rank - len(checks), None] == edges])
