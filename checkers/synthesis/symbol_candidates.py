"""Random codes over any field from one linear space. Bits use a kernel instead, if there is one."""

import numpy as np
from numpy.typing import NDArray

from graphcodes.codes.algebra.linear import matrix_rank
from graphcodes.codes.base.clock import checkpoint
from graphcodes.codes.fields.finite_field import FiniteField, Symbols
from graphcodes.codes.kernels.candidates.calls import Tries
from graphcodes.codes.kernels.runtime.buffers import LANES

_PROBED = 24  # candidates. Fewer than in the kernel, since each costs far more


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
