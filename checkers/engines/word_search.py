"""What the rank engine's two searches among few words share.

A code corrects rho failures unless a nonzero word is zero among some n - rho surviving nodes.
`word_walk.py` looks for those nodes in each word. `survivor_walk.py` looks for such a word as it
chooses the nodes. Both work from a generator, and never see a check.
"""

import math
import threading
import time
from abc import ABC, abstractmethod
from collections import deque
from collections.abc import Callable, Generator, Iterator
from contextlib import closing, contextmanager
from functools import cached_property
from typing import Any
from weakref import WeakKeyDictionary

import numpy as np

from graphcodes.checkers.engines.engine import Question
from graphcodes.checkers.engines.hidden import word_within
from graphcodes.checkers.running.resources import Resources
from graphcodes.codes.base.clock import Deadline, checkpoint, under
from graphcodes.codes.base.errors import InternalError, Undecided
from graphcodes.codes.code.code import Code
from graphcodes.codes.fields.finite_field import Symbols
from graphcodes.codes.graphs.topology import Cover
from graphcodes.codes.kernels.runtime import loader
from graphcodes.codes.parity.checks import Word

TASK_SECONDS = 0.03
_HEAD_START = 1 / 16  # of the time for the failure sets
_SHARES = 10**12  # into which the work is cut, to report progress

_bases: WeakKeyDictionary[Code, Symbols] = WeakKeyDictionary()


def log_comb(n: int, k: int) -> float:
    return math.lgamma(n + 1) - math.lgamma(k + 1) - math.lgamma(n - k + 1)


class WordSearch(ABC):
    """On a code of this dimension. Costs are those of a random code, and bear on no verdict."""

    has_plain_way = True

    def __init__(self, question: Question, dimension: int) -> None:
        self.question, self.code, self.dimension = question, question.code, dimension
        self._threads = threading.local()

    def __getstate__(self) -> dict[str, Any]:
        """The buffers are made where the work is done, and never travel."""
        return vars(self) | {"question": self.question.without_group(), "_threads": None}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state, _threads=threading.local())

    @property
    @abstractmethod
    def module(self) -> str:
        """Its kernels."""

    @abstractmethod
    def description(self) -> str:
        """To follow "by"."""

    @abstractmethod
    def seconds(self, rho: int, compiled: bool) -> float:
        """A rough cost on one core, if no word has a cover of rho nodes."""

    @abstractmethod
    def tasks(
        self, rho: Callable[[], int], compiled: bool, scale: int
    ) -> Iterator[tuple[float, Any]]:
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


class TooSlow(Exception):
    """The code is far from random, so that the failure sets are the quicker way after all."""


def light_words(
    search: WordSearch, rho: int, resources: Resources, by_sets: Callable[[int], float]
) -> Generator[Word, None, None]:
    """Words of weight at most rho, each with a smaller cover than the last, down to a lightest.

    What a task has ruled out for some rho is ruled out for any smaller one, so only the tasks that
    were under way are done again. The failure sets would take `by_sets(rho)` seconds, and the
    search raises `TooSlow` once it falls behind that pace.
    """
    code, basis, done = search.code, search.basis, 0.0
    compiled = loader.is_loaded(search.module)
    parts = search.tasks(lambda: rho, compiled, 10 if resources.cluster else 1)
    under_way: deque[tuple[float, Any]] = deque()

    def tasks() -> Iterator[Any]:
        yield from [task for _, task in under_way]
        for share, task in parts:
            under_way.append((share, task))
            yield task

    while len(basis):
        covers = resources.pool(compiled).ordered(_cover_in, (search, compiled, rho), tasks())
        seconds = by_sets(rho)
        with _giving_up_after(2 * TASK_SECONDS + _HEAD_START * seconds) as end, closing(covers):
            for cover in covers:
                if cover is not None:
                    break
                share, _ = under_way.popleft()
                done, end.at = done + share, end.at + share * seconds
                resources.progress(f"rank, n = {code.n}", int(min(done, 1) * _SHARES), _SHARES)
            else:
                return
        word = word_within(code.field, basis, code.graph.edges_at(cover))
        if not word or len(cover) > rho:
            raise InternalError(f"a search and an elimination disagree on {cover}")
        yield word
        rho = len(cover) - 1


@contextmanager
def _giving_up_after(seconds: float) -> Iterator[Deadline]:
    end = Deadline(time.monotonic() + seconds, "the search took too long")
    try:
        with under(end):
            yield end
    except Undecided as error:
        checkpoint()  # the user's own limit comes first
        if str(error) != end.reason:
            raise
        raise TooSlow from None


def _cover_in(shared: tuple[WordSearch, bool, int], task: Any) -> Cover | None:
    search, compiled, most = shared
    compiled = compiled and loader.available(search.module)  # a cluster's worker may be without it
    return search.cover(task, most, compiled)
