"""The systematic encoder, for any code."""

from collections.abc import Iterator
from itertools import compress

import numpy as np
from numpy.typing import ArrayLike

from graphcodes.codes.algebra.gf2.dense import Span
from graphcodes.codes.algebra.gf2.elimination import Elimination
from graphcodes.codes.algebra.rank import column_system, row_space
from graphcodes.codes.code import Code, checked_code
from graphcodes.codes.coding.decoder import fill_in
from graphcodes.codes.errors import InputError, InternalError, whole_number
from graphcodes.codes.graphs.edges import Bytes, Edge, Ints, edge_list, num_edges
from graphcodes.codes.graphs.graph import Graph
from graphcodes.codes.graphs.labeling import (
    as_symbols,
    checked_labeling,
    mirror_lower_triangle,
    numeric_array,
)
from graphcodes.codes.limits import MAX_ARRAY_BYTES


class Encoder:
    """Puts a message, unchanged and in edge order, on all edges but the redundancy edges.

    Going from the last edge to the first, an edge is a redundancy edge if its column is
    independent of the later ones. Encoding is decoding with those edges erased.

    >>> from graphcodes.codes.constructions.slopes import SlopeCode
    >>> encoder = Encoder(SlopeCode(5))
    >>> encoder.dimension
    6
    >>> encoder.encode([1, 0, 1, 1, 0, 0])[:3, :3]
    array([[1, 0, 1],
           [0, 1, 0],
           [1, 0, 0]], dtype=uint8)
    """

    def __init__(self, code: Code) -> None:
        self._code = checked_code(code)
        self._redundancy = _redundancy_edges(code)
        self._elimination = Elimination(column_system(code, self._redundancy))

    @property
    def dimension(self) -> int:
        """The length of a message."""
        return self._code.num_edges - len(self._redundancy)

    @property
    def redundancy_edges(self) -> list[Edge]:
        return edge_list(self._redundancy)

    def encode(self, message: ArrayLike) -> Bytes:
        """The labeling matrix for `dimension` bits, or for `dimension` rows of bytes."""
        array = numeric_array("the message", message)
        if array.ndim not in (1, 2) or len(array) != self.dimension or 0 in array.shape[1:]:
            raise InputError(
                f"a message for {self._code.name} at n = {self._code.n} has {self.dimension} "
                f"bits, or as many rows of bytes, not shape {array.shape}"
            )
        n, symbol = self._code.n, array.shape[1:]
        whole_number("a word's size in bytes", n * n * int(np.prod(symbol)), 0, MAX_ARRAY_BYTES)
        symbols = as_symbols(array, bool(symbol), ("message position", "byte"))
        gaps = self._redundancy - np.arange(len(self._redundancy))
        by_edge = np.insert(symbols, gaps, 0, axis=0)
        labels = np.zeros((n, n, *symbol), dtype=np.uint8)
        for i in range(n):
            labels[i, : i + 1] = by_edge[num_edges(i) : num_edges(i + 1)]
        mirror_lower_triangle(labels)
        fill_in(self._code, self._elimination, self._redundancy, labels)
        return labels

    def message(self, matrix: ArrayLike) -> Bytes:
        """The message that a codeword carries."""
        labels = checked_labeling(matrix, self._code.n)
        by_edge = np.concatenate([row[: i + 1] for i, row in enumerate(labels)])
        return np.delete(by_edge, self._redundancy, axis=0)

    def basis(self) -> Iterator[Graph]:
        """The codewords of the messages with a single 1, one at a time."""
        code, redundancy = self._code, self.redundancy_edges
        taken = set(redundancy)
        for pair in ((i, j) for i in range(code.n) for j in range(i + 1) if (i, j) not in taken):
            checks = code.column(*pair)
            labels = self._elimination.solve([int(c in checks) for c in range(code.num_checks)])
            if labels is None:
                raise InternalError(f"the redundancy edges do not span the column of {pair}")
            yield Graph(code.n, [pair, *compress(redundancy, labels)])


def _redundancy_edges(code: Code) -> Ints:
    space = row_space(code)
    seed = np.arange(space.first_seed, code.num_edges)
    picked = space.columns[space.columns < space.first_seed]
    if space.rank - len(picked) < len(seed):
        # The seed was picked in no order. Drop each edge that is the first of a word within it.
        firsts = Span()
        words = Elimination(column_system(code, seed)).null_space()
        seed = seed[[not firsts.add(bits) for bits in words]]
    return np.concatenate([picked, seed])
