"""The buffers of the search kernel, and the calls to it. `kernel.py` has the idea."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from graphcodes.codes.base.arrays import Bytes, Ints
from graphcodes.codes.base.errors import InternalError
from graphcodes.codes.kernels.runtime.buffers import LANES, vectors, words
from graphcodes.codes.kernels.runtime.loader import kernel

MAX_TAGS = 62
_MODULE = "candidates.kernel"


class Layout(NamedTuple):
    """A column is `checks` bits and, in the same last word or the next, `tags` bits."""

    checks: int
    tags: int

    @property
    def first_tag(self) -> int:
        fits = self.checks % 64 + self.tags < 64
        return self.checks if fits else -(-self.checks // 64) * 64

    @property
    def words(self) -> int:
        return self.first_tag // 64 + 1


class Tries(NamedTuple):
    tries: int
    survivors: NDArray[np.int64]  # after each failure set
    checks: Bytes | None  # of a candidate that passed them all


class Candidates:
    """Random sums of a `basis` with the axes term, edge and word; and the edges' `tags`."""

    def __init__(self, layout: Layout, basis: NDArray[np.int64], tags: Ints, erased: int) -> None:
        if basis.shape[1:] != (len(tags), layout.words):
            raise InternalError("the basis does not fit the layout")
        self._layout, self._basis, self._size = layout, basis, len(tags) * layout.words
        self._tags = tags.astype(np.int64) << layout.first_tag % 64
        rows, spent, found = vectors((erased + 3) * layout.words), vectors(erased + 3), vectors(2)
        # The fields of a `Trial`.
        self._trial = erased, layout.words, layout.first_tag % 64, rows, spent, found

    def draw(self, count: int, tagged: int, chance: np.random.Generator) -> None:
        """`count` vectors of candidates. The first `tagged` get tags; the rest are differences."""
        self._count, self._drawn = count, vectors(count * self._size)
        self._by_edge = self._drawn.reshape(count, -1, self._layout.words, LANES)
        self._by_edge[:tagged, :, -1] = self._tags[:, None]
        choices = vectors(len(self._basis))
        for target in self._drawn.reshape(count, -1):
            choices[:] = -chance.integers(2, size=len(choices))
            kernel(_MODULE, "draw")(len(self._basis), self._size, self._basis, choices, target)

    def probe(self, edges: NDArray[np.int32]) -> tuple[int, int]:
        """How many of those drawn pass on these erased edges, and how many more could."""
        tally = words(2)
        kernel(_MODULE, "probe")(self._count, self._size, self._drawn, edges, self._trial, tally)
        return int(tally[0]), int(tally[1])

    def search(self, sets: NDArray[np.int32]) -> Tries:
        """Try the first of those drawn plus each sum of the others, until one passes."""
        equations, leads, steps = words(64 * LANES), words(LANES), 1 << self._count - 1
        survivors = words(len(sets))
        given = steps, self._size, self._drawn, len(sets), sets, self._trial
        place = kernel(_MODULE, "search")(*given, equations, leads, survivors)
        if place < 0:
            return Tries(steps * LANES, survivors, None)
        lane = place % LANES
        columns = self._by_edge[0, :, :, lane].astype("<i8").view(np.uint8)
        rows = np.unpackbits(columns, axis=1, bitorder="little").T
        checks = list(rows[: self._layout.checks])
        if self._layout.tags:  # the last check is the union of the orbits that were solved for
            solution = _solution(equations[64 * lane :].tolist(), int(leads[lane]))
            tagged = [self._layout.first_tag + k for k in range(MAX_TAGS) if solution >> k & 1]
            checks.append(np.bitwise_xor.reduce(rows[tagged]))
        return Tries(place + 1, survivors, np.array(checks, dtype=np.uint8))


def _solution(equations: list[int], leads: int) -> int:
    """Equation k has k as its lowest unknown, and bit MAX_TAGS as its right-hand side."""
    solution = 1 << MAX_TAGS
    for k in range(MAX_TAGS - 1, -1, -1):
        if leads >> k & 1:
            solution |= (equations[k] & solution).bit_count() % 2 << k
    return solution
