"""Finding a small cover of a word, by `kernel.py` or by `graphs/graph.py`."""

from collections.abc import Collection

import numpy as np

from graphcodes.codes.base.arrays import Ints
from graphcodes.codes.base.clock import spend
from graphcodes.codes.base.errors import MAX_LISTED_NODES, InternalError
from graphcodes.codes.fields.finite_field import Symbols
from graphcodes.codes.graphs.graph import small_cover
from graphcodes.codes.graphs.topology import Cover, Edge, other_nodes
from graphcodes.codes.kernels.covers.buffers import DONE, FOUND, SPARSE, Batch, Ends, Stack
from graphcodes.codes.kernels.runtime.buffers import words
from graphcodes.codes.kernels.runtime.loader import LINK_SECONDS, kernel, wait_for

MODULE = "covers.kernel"
_BUDGET = 400_000  # branches between two checkpoints, on 64 nodes
_PAUSE_SECONDS = 0.02  # about what those take


class Scales:
    """Weighs words on one graph, for any thread. A word is a row of `table` less another row."""

    def __init__(self, n: int, first: Ints, second: Ints, table: Symbols) -> None:
        self._pairs = np.stack([first, second]).astype(np.int32, order="C")
        self._ends = Ends(n, -(-n // 64), len(first), *self._pairs)
        self._table = table.astype(np.uint16, order="C", copy=False)

    def cover(
        self, rows: Ints, other: Symbols, most: int, compiled: bool, share: tuple[int, int] = (0, 1)
    ) -> Cover | None:
        """A cover of one of the words, with at most `most` nodes, which are fewer than all.

        With the `share` (k, m), this is search k of m that together miss no such cover.
        """
        n, size = self._ends.n, self._ends.size
        if most >= n or len(other) != self._ends.edges or rows.max() >= len(self._table):
            raise InternalError("the words do not fit the graph")
        if not compiled:
            # Each word is searched whole, since the other shares may be those of a kernel.
            covers = (self._plainly(row, other, most) for row in rows)
            return next((cover for cover in covers if cover is not None), None)
        rows, other = rows.astype(np.int64), other.astype(np.uint16)
        batch = Batch(self._table, len(rows), rows, other, *share)
        at, chosen, budget = np.array([0, -1], np.int64), words(n), 1 + _BUDGET // size**2
        by_depth = chosen, words((n + 1) * size), np.zeros((n + 1) ** 2, np.int32), words(n + 1)
        stack = Stack(at, words(n * size), words(2 * size), *by_depth)
        search = kernel(MODULE, "survivors")
        while (outcome := search(self._ends, batch, stack, n - most, budget)) != DONE:
            spend(0 if outcome in (FOUND, SPARSE) else _PAUSE_SECONDS)
            if outcome == FOUND:
                return other_nodes(n, chosen[: at[1]].tolist())
            if outcome == SPARSE:
                # The first share, which also finds it sparse or has no kernel, searches it whole.
                if not share[0] and (cover := self._plainly(rows[at[0]], other, most)) is not None:
                    return cover
                at[:] = at[0] + 1, -1
        return None

    def _plainly(self, row: int, other: Symbols, most: int) -> Cover | None:
        return small_cover(self._pairs[:, self._table[row] != other].T.tolist(), most)


def smallest_cover(n: int, edges: Collection[Edge], most: int) -> Cover | None:
    """`small_cover`, by the kernel where the cover must hold most nodes of a dense word."""
    plain_seconds = 2e-6 * len(edges) * 2 ** min(n / 16, 30)
    is_dense = 32 * len(edges) > n * n and 2 * most > n and n <= MAX_LISTED_NODES
    if not is_dense or plain_seconds < LINK_SECONDS or not wait_for(MODULE):
        return small_cover(edges, most)
    first, second = np.array(edges).T
    word, zero = np.ones((1, len(edges)), np.uint16), np.zeros(len(edges), np.uint16)
    scales, row = Scales(n, first, second, word), np.zeros(1, np.int64)
    best = tuple(range(n)) if most >= n else None
    while (cover := scales.cover(row, zero, len(best) - 1 if best else most, True)) is not None:
        best = cover
    return best
