"""The systematic encoder, for any code."""

from collections.abc import Iterator
from itertools import compress
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from graphcodes.codes.algebra.gf2.dense import Span
from graphcodes.codes.algebra.gf2.elimination import Elimination
from graphcodes.codes.algebra.rank import column_system, row_space
from graphcodes.codes.code import Code, checked_code
from graphcodes.codes.coding.decoder import fill_in
from graphcodes.codes.coding.payloads import (
    as_blocks,
    framed,
    from_blocks,
    is_framed,
    is_plain,
    unframed,
)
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

    def encode(self, message: ArrayLike | bytes) -> NDArray[Any]:
        """The labeling matrix that carries a message.

        `dimension` bits give an (n, n) matrix of bits, and as many rows of numbers from 0 to 255
        an (n, n, B) matrix of bytes. Any other array of `dimension` items gives a matrix of its
        own dtype, coded bit by bit. `bytes`, and such an array of another length, go to `pack`.
        """
        if isinstance(message, bytes | bytearray | memoryview):
            return self.pack(message)
        if not isinstance(message, np.ndarray) or is_plain(message, 1):
            return self._encode_symbols(message)
        if message.shape[:1] != (self.dimension,) or not message.size:
            return self.pack(message)
        return from_blocks(self._encode_symbols(as_blocks(message, 1)), message, 1)

    def pack(self, data: ArrayLike | bytes) -> Bytes:
        """An (n, n, B) matrix of bytes that carries `bytes` or an array, whatever its size.

        `message` gives it back bit for bit, with its length, dtype and shape, under a checksum.

        >>> from graphcodes import load_code
        >>> encoder = Encoder(load_code("c2", 5))
        >>> encoder.message(encoder.pack(b"any length"))
        b'any length'
        """
        return self._encode_symbols(framed(data, self.dimension))

    def _encode_symbols(self, message: ArrayLike) -> Bytes:
        array = numeric_array("the message", message)
        if array.ndim not in (1, 2) or len(array) != self.dimension or 0 in array.shape[1:]:
            raise InputError(
                f"a message for {self._code.name} at n = {self._code.n} has {self.dimension} "
                f"bits, or as many rows of bytes, not shape {array.shape}; pack takes any size"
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

    def message(self, matrix: ArrayLike) -> Any:
        """The message that a codeword carries, or the data that was packed into it."""
        if isinstance(matrix, np.ndarray) and matrix.ndim >= 2 and not is_plain(matrix, 2):
            return from_blocks(self._symbols(as_blocks(matrix, 2)), matrix, 2)
        symbols = self._symbols(matrix)
        return unframed(symbols) if is_framed(symbols) else symbols

    def unpack(self, matrix: ArrayLike) -> Any:
        """`message` for a word from `pack`. Raises `DecodeError` unless the data is whole."""
        return unframed(self._symbols(matrix))

    def _symbols(self, matrix: ArrayLike) -> Bytes:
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
