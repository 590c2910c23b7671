"""The rank engine's searches among few words.

A code corrects rho failures unless a nonzero word is zero among some n - rho surviving nodes.
`word_walk.py` looks for those nodes in each word. `SurvivorWalk` looks for such a word as it
chooses the nodes. Both work from a generator, and never see a check.
"""

import math
from abc import ABC, abstractmethod
from collections import deque
from collections.abc import Callable, Generator, Iterator
from contextlib import closing
from functools import cached_property
from typing import Any
from weakref import WeakKeyDictionary

import numpy as np

from graphcodes.checkers.engines.engine import Question
from graphcodes.checkers.engines.orbit_walk import word_within
from graphcodes.codes.base.clock import Budget, OverBudget, checkpoint, report, within
from graphcodes.codes.base.errors import InternalError
from graphcodes.codes.code.code import Code
from graphcodes.codes.fields.finite_field import Symbols
from graphcodes.codes.graphs.topology import Cover, other_nodes
from graphcodes.codes.kernels.gfq.calls import Grower, kernel_kind
from graphcodes.codes.kernels.runtime import loader
from graphcodes.codes.parity.checks import Word

TASK_SECONDS = 0.03
_HEAD_START = 1 / 16  # of the time for the failure sets
_SHARES = 10**12  # into which the work is cut, to report progress

_bases: WeakKeyDictionary[Code, Symbols] = WeakKeyDictionary()
Task = tuple[Cover, int]  # the survivors that start with these nodes, and go on from that one

_MAX_SYMBOLS = 1 << 27  # in the levels of one thread


def log_comb(n: int, k: int) -> float:
    return math.lgamma(n + 1) - math.lgamma(k + 1) - math.lgamma(n - k + 1)


class WordSearch(ABC):
    """On a code of this dimension. Costs are those of a random code, and bear on no verdict."""

    module: str  # its kernels
    has_plain_way = True

    def __init__(self, question: Question, dimension: int) -> None:
        self.question, self.code, self.dimension = question, question.code, dimension

    def __getstate__(self) -> dict[str, Any]:
        return vars(self) | {"question": self.question.for_workers()}

    @abstractmethod
    def description(self) -> str:
        """To follow "by"."""

    @abstractmethod
    def seconds(self, rho: int, compiled: bool) -> float:
        """A rough cost on one core, if no word has a cover of rho nodes."""

    @abstractmethod
    def tasks(self, rho: int, compiled: bool, scale: int) -> Iterator[tuple[float, Any]]:
        """The whole search in short parts, each with its share of it. They hold for any rho."""

    @abstractmethod
    def cover(self, task: Any, most: int, compiled: bool) -> Cover | None:
        """At most `most` nodes that cover a nonzero word, if the task has such."""

    @cached_property
    def basis(self) -> Symbols:
        """A generator in reduced echelon form. The costs do without it."""
        if self.code not in _bases:
            _bases[self.code] = self.code.generator_matrix()
        return _bases[self.code]

    @cached_property
    def _loops(self) -> int:
        graph = self.code.graph
        if graph.is_complete:
            return graph.n if graph.has_loops else 0
        return int(np.equal(*graph.ends(np.arange(graph.num_edges))).sum())

    @property
    def links(self) -> int:
        """The edges that are no loops."""
        return self.code.num_edges - self._loops

    def inner_edges(self, size: int) -> float:
        """How many edges lie among so many nodes, on average."""
        n = self.code.n
        return size / n * (self._loops + self.links * (size - 1) / max(1, n - 1))

    def log_chance(self, size: int, dimension: int) -> float:
        """That one of the words of a space is zero among so many nodes."""
        checkpoint()  # the costs ask this of every size, which adds up on a large graph
        return min(0.0, (dimension - self.inner_edges(size)) * math.log(self.code.q))

    @cached_property
    def likely_rho(self) -> int:
        """The most failures that it is likely to correct. With more, the search ends early."""
        n, sizes = self.code.n, range(1, self.code.n)
        rare = (s for s in sizes if log_comb(n, s) + self.log_chance(s, self.dimension) < 0)
        return n - next(rare, n)


def light_words(
    search: WordSearch, rho: int, compiled: bool, by_sets: Callable[[int], float]
) -> Generator[Word, None, None]:
    """Words of weight at most rho, each with a smaller cover than the last, down to a lightest.

    What a task has ruled out for some rho is ruled out for any smaller one, so only the tasks that
    were under way are done again. The failure sets would take `by_sets(rho)` seconds, and the
    search raises `OverBudget` once it falls behind that pace, as it does if the code is far from
    random.
    """
    code, basis, question, done = search.code, search.basis, search.question, 0.0
    parts = search.tasks(rho, compiled, 10 if question.cluster else 1)
    under_way: deque[tuple[float, Any]] = deque()

    def tasks() -> Iterator[Any]:
        yield from list(under_way)
        for part in parts:
            under_way.append(part)
            yield part

    while len(basis):
        seconds = by_sets(rho)
        left = 2 * TASK_SECONDS + _HEAD_START * seconds
        shared = search, compiled, rho, left, seconds
        with closing(question.pool(compiled).ordered(_cover_in, shared, tasks())) as covers:
            for cover, spent in covers:
                if cover is not None:
                    break
                share, _ = under_way.popleft()
                done, left = done + share, left + share * seconds - spent
                if left < 0:
                    raise OverBudget
                report(f"rank, n = {code.n}", int(min(done, 1) * _SHARES), _SHARES)
            else:
                return
        word = word_within(code.field, basis, code.graph.edges_at(cover))
        if not word or len(cover) > rho:
            raise InternalError(f"a search and an elimination disagree on {cover}")
        yield word
        rho = len(cover) - 1


def _cover_in(
    shared: tuple[WordSearch, bool, int, float, float], part: tuple[float, Any]
) -> tuple[Cover | None, float]:
    """With the estimated seconds that it took."""
    (search, compiled, most, head_start, seconds), (share, task) = shared, part
    compiled = compiled and loader.wait_for(search.module)  # a cluster's worker may be without it
    budget = Budget(head_start + share * seconds)
    with within(budget):
        return search.cover(task, most, compiled), budget.spent


class SurvivorWalk(WordSearch):
    has_plain_way = False

    def __init__(self, question: Question, dimension: int) -> None:
        super().__init__(question, dimension)
        self.module = kernel_kind(self.code.field).module

    @cached_property
    def _grower(self) -> Grower:
        return Grower(self.code.graph, self.code.field, self.basis)

    def description(self) -> str:
        return "growing the set of survivors"

    def seconds(self, rho: int, compiled: bool) -> float:
        if self.dimension**2 * self.code.num_edges > 2 * _MAX_SYMBOLS:
            return math.inf
        return self._seconds(((), 0), rho)

    def _seconds(self, task: Task, rho: int) -> float:
        (kept, start), code = task, self.code
        slack = min(rho, self.likely_rho) - start + len(kept)  # nodes that may yet be left out
        product, total = kernel_kind(code.field).product_seconds, 0.0
        if slack < 0:
            return total
        for size in range(len(kept), code.n - min(rho, self.likely_rho)):
            added = size + 1 - len(kept)
            tried = log_comb(slack + added, added) + self.log_chance(size, self.dimension)
            if tried < -10:
                break
            height = max(1, self.dimension - self.inner_edges(size))
            pivots = min(height, self.inner_edges(size + 1) - self.inner_edges(size))
            row = 1.5e-9 + product * code.num_edges * min(1, 2 / (size + 1))
            total += math.exp(min(200, tried)) * (2e-8 + 1e-9 * size + pivots * height * row)
        return total

    def tasks(self, rho: int, compiled: bool, scale: int) -> Iterator[tuple[float, Task]]:
        waiting: list[tuple[float, Task]] = [(1.0, ((), 0))]
        while waiting:
            share, (kept, start) = part = waiting.pop()
            if self._seconds((kept, start), rho) <= scale * TASK_SECONDS:
                yield part
                continue
            halves = (kept, start + 1), ((*kept, start), start + 1)
            costs = [1e-9 + self._seconds(half, rho) for half in halves]
            waiting += zip((share * cost / sum(costs) for cost in costs), halves, strict=True)

    def cover(self, task: Task, most: int, compiled: bool) -> Cover | None:
        survivors = self._grower.survivors(*task, self.code.n - most)
        return None if survivors is None else other_nodes(self.code.n, survivors)
