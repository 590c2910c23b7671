"""The rank engine's method where single edges fail: further edges, or disks with one symbol each.

Once the failed nodes are eliminated, both ask which sets of columns are independent. A kernel
counts those. An unavoidable set is never independent, so the sets that fail are the avoidable ones
less the independent ones. Only the first of them is ever looked for.
"""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from contextlib import closing
from functools import cached_property
from itertools import chain, groupby
from math import comb
from typing import Any, NamedTuple

import numpy as np

from graphcodes.checkers.engines.engine import Question, Step, Steps, total_of
from graphcodes.checkers.running.pools import Threads, batches
from graphcodes.checkers.symmetry.orbits import Orbit
from graphcodes.codes.algebra.layouts import layout_of
from graphcodes.codes.algebra.rank import row_space
from graphcodes.codes.base.arrays import Ints
from graphcodes.codes.base.clock import checkpoint, in_thread
from graphcodes.codes.base.errors import MAX_TABLE_ENTRIES, InputError, InternalError
from graphcodes.codes.code.code import Code
from graphcodes.codes.graphs.failures import MAX_PLUS, Failures, Loss
from graphcodes.codes.graphs.topology import NO_EDGE
from graphcodes.codes.kernels.gfq.calls import Columns, kernel_kind, walk_seconds
from graphcodes.codes.kernels.runtime import loader

_TASK_SECONDS = 0.03
_SETS_FOR_A_SPLIT = 500  # that can be matched in the time that it takes to isolate a dependent one
_COVER_SECONDS = 3e-6  # what Python adds to each set of nodes


class Run(NamedTuple):
    """The sets with one of the `covers`, the `chosen` edges, and more edges from `start` on."""

    covers: Sequence[Orbit]  # all of one size
    chosen: tuple[int, ...] = ()
    start: int = 0


def are_edges(code: Code, failures: Failures) -> bool:
    """Whether each node is one edge, so that any rho nodes are any rho edges."""
    return failures.are_edges(code.graph) and failures.rho + failures.plus <= MAX_PLUS


def require_room(code: Code) -> None:
    if code.num_checks * code.num_edges > MAX_TABLE_ENTRIES:
        raise InputError(
            f"{code.name} at n = {code.n} is too large for further edges: its parity-check "
            f"matrix may have at most {MAX_TABLE_ENTRIES:,} entries"
        )


class EdgeWalk:
    """One code and its failures. The buffers are made where the work is done, and never travel."""

    def __init__(self, code: Code, failures: Failures) -> None:
        self.code, self.failures, self.module = code, failures, kernel_kind(code.field).module
        self._nodes = failures.rho if are_edges(code, failures) else 0  # that count as edges
        self._size = self._nodes + failures.plus
        self._erased = 0 if self._nodes else code.graph.most_erased(failures.rho)

    def __reduce__(self) -> tuple[Any, ...]:
        return EdgeWalk, (self.code, self.failures)

    def seconds(self, covers: int, compiled: bool) -> float:
        """A rough cost on one core, with so many sets of nodes to start from."""
        return (1 if self._nodes else covers) * sum(self._seconds(Run(()), compiled))

    def _seconds(self, run: Run, compiled: bool) -> tuple[float, float]:
        """For one cover: to eliminate the given edges, and to walk the further ones."""
        field, edges = self.code.field, self.code.num_edges
        height, given = min(self.code.num_checks, edges), self._erased + len(run.chosen)
        each = height * edges * kernel_kind(field).product_seconds
        if not compiled:
            each = 3e-5 + height * edges * 1e-8
        more = self._size - len(run.chosen)
        rest = walk_seconds(field, max(more, height - given), edges - run.start, more, compiled)
        return _COVER_SECONDS + given * each, rest if self._size <= height else 0

    @cached_property
    def root(self) -> Columns:
        """The columns of independent checks."""
        code = self.code
        require_room(code)
        rows = code.parity_check_matrix()[row_space(code).independent_checks()]
        return Columns(code.field, rows)

    def tasks(self, question: Question, compiled: bool, scale: int = 1) -> Iterator[Run]:
        """All sets in lexicographic order, in runs that are short enough to be waited for."""
        covers = question.covers()
        if self._nodes:
            covers = iter([Orbit((), comb(self._size, self._nodes))])
        limit = scale * _TASK_SECONDS
        many = int(limit / sum(self._seconds(Run(()), compiled)))
        for _, alike in groupby(covers, key=lambda orbit: len(orbit.cover)):
            for batch in batches(alike, max(1, many)):
                yield from [Run(batch)] if many else self._parts(Run(batch), compiled, limit)

    def _parts(self, whole: Run, compiled: bool, limit: float) -> Iterator[Run]:
        """Of the run of one cover."""
        erased, waiting = set(self.code.graph.edges_at(whole.covers[0].cover).tolist()), [whole]
        while waiting:
            run = waiting.pop()
            again, walking = self._seconds(run, compiled)
            # Each part eliminates the given edges again, which must not be most of its work.
            if walking <= max(limit, 8 * again) or len(run.chosen) + 1 >= self._size:
                yield run
                continue
            waiting.append(run._replace(start=run.start + 1))
            if run.start not in erased:
                waiting.append(_with_next(run, run.start))

    def tested(self, run: Run, compiled: bool) -> Iterator[tuple[Run, Step]]:
        """In parts, if its avoidable sets are slow to count: the kernel rules most of them out."""
        if not self._is_slow_to_count(run, compiled):
            yield run, self.test(run, compiled)
            return
        parts = [run._replace(covers=[cover]) for cover in run.covers]
        if len(parts) == 1:
            parts = [_with_next(run, edge) for edge in self._left(run, self._given(run)[0])]
        for part in parts:
            yield from self.tested(part, compiled)

    def _is_slow_to_count(self, run: Run, compiled: bool) -> bool:
        if not self.failures.avoidable or (more := self._size - len(run.chosen)) < 2:
            return False
        given = self._given(run._replace(covers=run.covers[:1]))
        left = self._left(run, given[0])
        if (
            cost := layout_of(self.code, self.failures.groups).cost(left, more)
        ) < _SETS_FOR_A_SPLIT:
            return False
        dependent = (
            comb(len(left), more) - self.root.independent(given, run.start, more, compiled)[0]
        )
        is_cut_short = not self.failures.count  # by the first set that fails
        is_slow = dependent and (is_cut_short or cost > _SETS_FOR_A_SPLIT * dependent)
        return bool(is_slow) or len(run.covers) > 1

    def _left(self, run: Run, given: Ints) -> list[int]:
        erased = set(given.tolist())
        return [edge for edge in range(run.start, self.code.num_edges) if edge not in erased]

    def test(self, run: Run, compiled: bool) -> Step:
        checkpoint()
        given, more = self._given(run), self._size - len(run.chosen)
        lefts = self.code.num_edges - run.start - (given >= run.start).sum(axis=1)
        passes = self.root.independent(given, run.start, more, compiled)
        sets = tested = failing = unavoidable = 0
        for k, (left, passed) in enumerate(zip(lefts.tolist(), passes, strict=True)):
            each = avoidable = comb(left, more)
            if self.failures.avoidable and passed < each:
                layout = layout_of(self.code, self.failures.groups)
                erased = given[k][given[k] != NO_EDGE].tolist()
                avoidable = layout.count(erased, self._left(run, given[k]), more)
            if not 0 <= passed <= avoidable:
                raise InternalError(f"the walk passed {passed} of {avoidable} sets")
            weight = run.covers[k].size
            sets, tested = sets + weight * each, tested + each
            failing += weight * (avoidable - passed)
            unavoidable += weight * (each - avoidable)
        return Step(sets, sets if self._nodes else tested, None, None, failing, unavoidable)

    def first_failure(self, run: Run, compiled: bool) -> Step:
        """For a run that has one: the sets that come before it, and that set."""

        def fails(part: Run) -> bool:
            return bool(self.test(part, compiled).failing)

        whole, counts = self.test(run, compiled), range(1, len(run.covers) + 1)
        k = bisect_left(
            counts, True, key=lambda number: fails(run._replace(covers=run.covers[:number]))
        )
        later = [run._replace(covers=run.covers[k + 1 :])] if run.covers[k + 1 :] else []
        run = run._replace(covers=run.covers[k : k + 1])
        while len(run.chosen) < self._size:
            edge = self._first_edge(run, compiled)
            later.append(run._replace(start=edge + 1))
            run = _with_next(run, edge)
        rest = total_of((self.test(part, compiled) for part in (run, *later)), goes_on=True)
        loss = Loss(run.covers[0].cover + run.chosen[: self._nodes], run.chosen[self._nodes :])
        sets = whole.sets - rest.sets
        return Step(
            sets, whole.orbits - rest.orbits, None, loss, 0, whole.unavoidable - rest.unavoidable
        )

    def _first_edge(self, run: Run, compiled: bool) -> int:
        """The least that can be chosen next, on the way to a set that fails."""
        if (
            run.start not in self._given(run)
            and self.test(_with_next(run, run.start), compiled).failing
        ):
            return run.start  # where many sets fail, this spares the search
        failing, edges = self.test(run, compiled).failing, range(run.start, self.code.num_edges)

        def is_needed(edge: int) -> bool:
            return self.test(run._replace(start=edge + 1), compiled).failing < failing

        return edges[bisect_left(edges, True, key=is_needed)]

    def _given(self, run: Run) -> Ints:
        """For each cover, a row with its edges and the chosen ones, padded with NO_EDGE."""
        nodes = np.array([orbit.cover for orbit in run.covers], dtype=np.int64)
        edges = np.sort(self.code.graph.stars(nodes).reshape(len(nodes), -1))
        edges[:, 1:][edges[:, 1:] == edges[:, :-1]] = NO_EDGE  # an edge between two of the nodes
        return np.hstack([edges, np.tile(np.array(run.chosen, dtype=np.int64), (len(nodes), 1))])


def _with_next(run: Run, edge: int) -> Run:
    return run._replace(chosen=(*run.chosen, edge), start=edge + 1)


def edge_steps(question: Question) -> Steps:
    walk = EdgeWalk(question.code, question.failures)
    compiled, is_found = loader.is_loaded(walk.module), False
    pool = question.pool(compiled, walk.seconds(question.estimated_covers(), compiled))
    if isinstance(pool, Threads):
        in_thread(lambda: walk.root)  # made once, before the threads share it
    tasks = walk.tasks(question, compiled, scale=10 if question.cluster else 1)
    with closing(pool.ordered(_test_edges, (walk, compiled), tasks)) as answers:
        for run, step in chain.from_iterable(answers):
            if step.failing and not is_found:
                first, is_found = walk.first_failure(run, compiled), True
                step = step._replace(loss=first.loss) if question.failures.count else first
            yield step


def _test_edges(shared: tuple[EdgeWalk, bool], run: Run) -> list[tuple[Run, Step]]:
    walk, compiled = shared
    compiled = compiled and loader.available(walk.module)  # a cluster's worker may be without it
    found = []
    for part, step in walk.tested(run, compiled):
        found.append((part, step))
        if step.failing and not walk.failures.count:
            break
    return found
