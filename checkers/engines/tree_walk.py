"""The rank engine's method without symmetry: every failure set, sharing work along a tree."""

import threading
from collections.abc import Iterator
from functools import cached_property, partial
from math import comb
from typing import Any

from graphcodes.checkers.engines.engine import Question, Step, Steps, total_of
from graphcodes.checkers.engines.orbit_walk import judge_orbits
from graphcodes.checkers.symmetry.orbits import Orbit
from graphcodes.codes.algebra.rank import row_space
from graphcodes.codes.base.clock import in_thread
from graphcodes.codes.base.errors import InternalError
from graphcodes.codes.code.code import Code
from graphcodes.codes.graphs.failures import Loss
from graphcodes.codes.graphs.topology import Cover
from graphcodes.codes.kernels.gfq import calls as field_tree
from graphcodes.codes.kernels.runtime import loader
from graphcodes.codes.kernels.tree import calls as tree

_TASK_SECONDS = 0.02  # of the first and the last tasks; those between take up to 16 times as long
_NOTED_FAILURES = 1 << 14  # in one call of a kernel


def set_at(n: int, rho: int, index: int) -> Cover:
    """The failure set with this place in the lexicographic order.

    >>> set_at(5, 3, 0), set_at(5, 3, 6), set_at(5, 3, 9)
    ((0, 1, 2), (1, 2, 3), (2, 3, 4))
    """
    cover, node = [], 0
    for left in range(rho - 1, -1, -1):
        while index >= (with_node := comb(n - 1 - node, left)):
            index, node = index - with_node, node + 1
        cover.append(node)
        node += 1
    return tuple(cover)


def _suits_bits(code: Code, rho: int) -> bool:
    """The binary kernel pads every star to the largest. The other one spends a byte on a bit."""
    if not code.field.is_binary:
        return False
    if code.n * code.graph.degree <= 4 * code.num_edges:
        return True
    return tree.tree_seconds(code, rho) <= field_tree.tree_seconds(code, rho)


class Tree:
    """One code and rho. The buffers are made where the work is done, and never travel."""

    def __init__(self, code: Code, rho: int) -> None:
        self.code, self.rho = code, rho
        self._kernels: Any = tree if (by_bits := _suits_bits(code, rho)) else field_tree
        self.module = tree.MODULE if by_bits else field_tree.kernel_kind(code.field).module
        self._threads = threading.local()

    def __reduce__(self) -> tuple[Any, ...]:
        return Tree, (self.code, self.rho)

    @cached_property
    def seconds(self) -> float:
        """A rough cost on one core, or infinity if the tree would not fit the memory."""
        return float(self._kernels.tree_seconds(self.code, self.rho))

    @cached_property
    def root(self) -> Any:
        return self._kernels.Root(self.code, row_space(self.code).independent_checks())

    def tasks(self, scale: int = 1) -> Iterator[tuple[int, int]]:
        """Runs of sets, each as the place of its first and its length.

        Long runs share more work. Short ones show progress early, and end together on all cores.
        """
        start, total = 0, comb(self.code.n, self.rho)
        least = max(8, int(scale * _TASK_SECONDS * total / self.seconds))
        while left := total - start:
            size = min(left, max(least, min(start, left // 8, 16 * least)))
            yield start, size
            start += size

    def failures(self, task: tuple[int, int], room: int) -> Iterator[list[int]]:
        """The places of the sets of the run that fail, up to `room` of them at a time."""
        (start, sets), n = task, self.code.n
        if not hasattr(self._threads, "walker"):
            self._threads.walker = self._kernels.Walker(self.root, self.rho)
        while sets:
            tested, last, failed = self._threads.walker.walk(set_at(n, self.rho, start), sets, room)
            if not 0 < tested <= sets or last != set_at(n, self.rho, start + tested - 1):
                raise InternalError(f"the walk counted {tested} sets, but ended at {last}")
            if failed:
                yield [start + place for place in failed]
            start, sets = start + tested, sets - tested


def tree_steps(tree: Tree, question: Question) -> Steps:
    shared = question.for_workers(), tree
    if question.cluster:
        return question.cluster.ordered(_test_run, shared, tree.tasks(scale=10))
    in_thread(lambda: tree.root)  # made once, before the threads share it
    return question.pool(compiled=True).ordered(_test_run, shared, tree.tasks())


def _test_run(shared: tuple[Question, Tree], task: tuple[int, int]) -> Step:
    (question, tree), (start, sets) = shared, task
    failures, cover_at = question.failures, partial(set_at, tree.code.n, tree.rho)
    if not loader.available(tree.module):  # on a cluster, a worker may be without it
        batch = [Orbit(cover_at(place), 1) for place in range(start, start + sets)]
        return judge_orbits((question, False), batch)
    found = Step(sets, sets)
    room = _NOTED_FAILURES if failures.count or failures.avoidable else 1
    for places in tree.failures(task, room):
        if failures.count and not failures.avoidable:
            step = Step(0, 0, None, Loss(cover_at(places[0])), len(places))
            found = total_of([found, step], True)
            continue
        for place in places:
            step = question.judged(Loss(cover_at(place)), 1, True)
            if step.loss and not failures.count:
                return found._replace(sets=place - start, orbits=place - start, loss=step.loss)
            found = total_of([found, step._replace(sets=0, orbits=0)], True)
    return found
