"""The rank engine's method for a code with few words: weigh each, up to multiples and symmetry.

A word's number has its coefficients as digits in base q. The words of the low digits are in a
table, so that a task holds one word for the high digits, and some rows of the table.
"""

import math
from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

import numpy as np

from graphcodes.checkers.engines.word_search import TASK_SECONDS, WordSearch, log_comb
from graphcodes.codes.base.arrays import Ints
from graphcodes.codes.base.clock import checkpoint
from graphcodes.codes.base.errors import InternalError
from graphcodes.codes.base.wording import count
from graphcodes.codes.fields.finite_field import FiniteField, Symbols
from graphcodes.codes.graphs.topology import Cover
from graphcodes.codes.kernels.covers.calls import MODULE, Scales

_TABLE_ENTRIES = 1 << 19
_MAX_SORTED = 1 << 24  # words that are sorted into orbits
_SORTING_SECONDS = 2e-7  # for one word and one symmetry


class Task(NamedTuple):
    high: int
    lows: Ints
    share: tuple[int, int] = (0, 1)  # of the search in each word


class WordWalk(WordSearch):
    module = MODULE

    def description(self) -> str:
        if not self._sorts:
            return f"weighing {count(self._words, 'word')}"
        return f"weighing one word for each orbit of {self.question.group.order:,} symmetries"

    @property
    def _words(self) -> int:
        """The nonzero ones, up to multiples."""
        q = self.code.q
        return int(q**self.dimension - 1) // (q - 1)

    @cached_property
    def _low_digits(self) -> int:
        fitting = math.log(max(1, _TABLE_ENTRIES // self.code.num_edges), self.code.q)
        return min(self.dimension, int(fitting))

    @property
    def _sorting_seconds(self) -> float:
        maps = len(self.question.maps) + (self.code.q > 2)
        return maps * (1e-3 + _SORTING_SECONDS * int(self.code.q**self.dimension))

    @cached_property
    def _sorts(self) -> bool:
        """Whether to look for the orbits of the words."""
        if not self.question.maps or self.code.q**self.dimension > _MAX_SORTED:
            return False
        return 2 * self._sorting_seconds < self._words * self._each(self.question.rho, True)

    def _each(self, rho: int, compiled: bool) -> float:
        """The seconds for one word. Those of a sparse graph are left to Python, in any case."""
        n, rho, branches = self.code.n, min(rho, self.likely_rho), 1.0
        if self.links:  # the bound by cliques rules out most of the sets on which it is zero
            sets = (log_comb(rho + s, s) + self.log_chance(s, 0) for s in range(n - rho))
            branches += math.exp(min(200, 0.72 * max(sets))) / 8
        plain = 3e-5 + 5e-7 * self.code.num_edges + 3e-6 * n * branches
        if n >= 48 and 0 < 8 * self.links < n * n:
            return min(plain, 1.0)
        return 1.2e-9 * (self.code.num_edges + n * (4 + branches + n / 64)) if compiled else plain

    def seconds(self, rho: int, compiled: bool) -> float:
        words, highs = min(self._words, 10**100), 1 + self._words // self.code.q**self._low_digits
        if self._sorts:  # in a large group, many symmetries fix each word
            words = self.dimension + words // min(self.question.group.order, self.code.n * 8)
        tasks = min(words, highs) * (2e-4 + 2e-9 * self.dimension * self.code.num_edges)
        weighing = tasks + words * self._each(rho, compiled)
        return float(weighing + (self._sorting_seconds if self._sorts else 0))

    def tasks(self, rho: int, compiled: bool, scale: int) -> Iterator[tuple[float, Task]]:
        q, rows = self.code.q, self.code.q**self._low_digits
        least = _least_words(self.code.field, self._actions()) if self._sorts else None
        total = self._words if least is None else len(least)
        for digits in range(self.dimension):
            for start in range(q**digits, 2 * q**digits, rows):  # whose first digit is 1
                stop = min(start + rows, 2 * q**digits)
                if least is None:
                    lows = np.arange(stop - start) + start % rows
                else:
                    lows = least[slice(*np.searchsorted(least, [start, stop]))] % rows
                fitting = scale * TASK_SECONDS / self._each(rho, compiled)
                step = max(1, int(fitting))
                parts = min(self.code.n, math.ceil(1 / fitting)) if compiled else 1
                for some in (lows[k : k + step] for k in range(0, len(lows), step)):
                    for part in range(parts):
                        yield len(some) / total / parts, Task(start // rows, some, (part, parts))

    def _actions(self) -> Iterator[Symbols]:
        """The matrix by which each symmetry, and each multiple, acts on the coefficients."""
        code, basis = self.code, self.basis
        pivots = (basis != 0).argmax(axis=1)
        for nodes, scalars in self.question.maps:
            if (edges := code.graph.permuted(np.array(nodes))) is None:
                raise InternalError("a checked symmetry does not permute the edges")
            moved = basis if scalars is None else code.field.multiply(basis, scalars)
            yield moved[:, np.argsort(edges)[pivots]]
        yield code.field.multiply(basis[:, pivots], code.field.primitive)

    @cached_property
    def _scales(self) -> Scales:
        code, lows = self.code, self.basis[: self._low_digits]
        return Scales(code.n, *code.graph.ends(np.arange(code.num_edges)), code.field.span(lows))

    def cover(self, task: Task, most: int, compiled: bool) -> Cover | None:
        code, field, low = self.code, self.code.field, self._low_digits
        high = np.zeros(code.num_edges, field.dtype)
        for place, row in enumerate(self.basis[low:]):
            if digit := task.high // code.q**place % code.q:
                high = field.subtract(high, field.multiply(row, digit))
        return self._scales.cover(task.lows, high, most, compiled, task.share)


def _least_words(field: FiniteField, actions: Iterator[Symbols]) -> Ints:
    """The least number in each orbit of nonzero words, in ascending order.

    A word is passed over only once a smaller one was found in its orbit.
    """
    matrices = list(actions)
    identity = np.eye(len(matrices[0]))
    moves = [_images(field, m) for m in matrices if not np.array_equal(m, identity)]
    numbers = np.arange(field.q ** len(identity), dtype=np.int32)
    least, before, powers = numbers, None, moves
    while before is None or not np.array_equal(least, before):
        before = least
        for move in (*moves, *powers):
            checkpoint()
            least = np.minimum(least, least[move])
        least, powers = least[least], [power[power] for power in powers]  # to get round long cycles
    return np.flatnonzero(least == numbers)[1:]


def _images(field: FiniteField, matrix: Symbols) -> Ints:
    """For each word's number, that of its coefficients times the matrix."""
    images = np.zeros(field.q ** len(matrix), np.int32)
    for column in matrix.T[::-1]:
        images = images * field.q + field.span(column[:, None])[:, 0]
    return images
