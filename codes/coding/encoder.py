"""The systematic encoder, for any code."""

from collections.abc import Iterator
from math import prod
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from graphcodes.codes.base.errors import MAX_ARRAY_BYTES, InputError, whole_number
from graphcodes.codes.code.code import Code, checked_code
from graphcodes.codes.coding.filling import Filler, redundancy_edges
from graphcodes.codes.coding.payloads import (
    as_blocks,
    exact_array,
    framed,
    from_blocks,
    is_array,
    is_framed,
    require_unmasked,
    unframed,
)
from graphcodes.codes.coding.words import is_bitwise, message_of, require_same_field, word_array
from graphcodes.codes.fields.finite_field import Symbols
from graphcodes.codes.graphs.graph import Graph
from graphcodes.codes.graphs.labeling import (
    as_symbols,
    label_values,
    numeric_array,
    require_labeling,
    strays,
    top_label,
)
from graphcodes.codes.graphs.topology import Edge

_NOTHING = np.zeros(0, dtype=np.int64)
_BASIS_BYTES = 1 << 22  # of the basis words that are made at a time


class Encoder:
    """Puts a message, unchanged and in edge order, on all edges but the redundancy edges.

    Going from the last edge to the first, an edge is a redundancy edge if its column is
    independent of the later ones. Encoding is decoding with those edges erased.

    >>> from graphcodes import load_code
    >>> encoder = Encoder(load_code("c2", 5))
    >>> encoder.dimension
    6
    >>> encoder.encode([1, 0, 1, 1, 0, 0])[:3, :3]
    array([[1, 0, 1],
           [0, 1, 0],
           [1, 0, 0]], dtype=uint8)
    """

    def __init__(self, code: Code) -> None:
        self._code = checked_code(code)
        self._filler = Filler(code, redundancy_edges(code))

    @property
    def dimension(self) -> int:
        """The length of a message."""
        return self._code.num_edges - len(self._filler.erased)

    @property
    def redundancy_edges(self) -> list[Edge]:
        return self._code.graph.edge_list(self._filler.erased)

    def encode(self, message: ArrayLike | bytes) -> NDArray[Any]:
        """The labeling matrix that carries a message of `dimension` items.

        For a binary code, a list of bits or of rows of bytes gives a matrix of uint8. An array is
        coded bit by bit, and gives a matrix of its own dtype. Over a larger field, the items are
        the field's elements as integers, or rows of them. All other data goes to `pack`.
        """
        field = self._code.field
        if isinstance(message, bytes | bytearray | memoryview):
            return self.pack(message)
        require_same_field(field, message)
        if not is_array(message):
            return self._encode_labels(message)
        array = exact_array("the message", message)
        fits = array.shape[:1] == (self.dimension,) and 0 not in array.shape[1:]
        if fits and is_bitwise(field, array, 1):
            if is_framed(array, field):  # or `message` would take it for packed data
                return self.pack(array)
            return from_blocks(self._fill(as_blocks(array, 1)), array, 1)
        if array.dtype.kind not in "biu" or array.ndim not in (1, 2):
            return self.pack(array)
        # Labels of the wrong length are more likely a mistake than data to be packed.
        is_wide = is_bitwise(field, array, array.ndim)
        if is_wide and strays(array, top_label(field, array.ndim == 2)).any():
            return self.pack(array)
        return self._encode_labels(array)

    def _encode_labels(self, message: ArrayLike) -> Symbols:
        """For a message whose values are the labels."""
        require_same_field(self._code.field, message)
        require_unmasked("the message", message)
        code, array = self._code, numeric_array("the message", message)
        if array.ndim not in (1, 2) or len(array) != self.dimension or 0 in array.shape[1:]:
            items = code.field.message_items
            raise InputError(
                f"a message for {code.name} at n = {code.n} has {self.dimension} {items}, "
                f"not shape {array.shape}; pack takes any size"
            )
        symbols = as_symbols(array, array.ndim == 2, ("message position", "byte"), code.field)
        return self.pack(symbols) if is_framed(symbols, code.field) else self._fill(symbols)

    def pack(self, data: ArrayLike | bytes) -> Symbols:
        """A matrix with a block on each edge that carries `bytes` or an array, whatever its size.

        `unpack` gives it back bit for bit, with its length, dtype and shape, under a checksum.

        >>> from graphcodes import load_code
        >>> encoder = Encoder(load_code("c2", 5))
        >>> encoder.unpack(encoder.pack(b"any length"))
        b'any length'
        """
        return self._fill(framed(data, self.dimension, self._code.field))

    def _fill(self, symbols: Symbols) -> Symbols:
        require_word_size(self._code, prod(symbols.shape[1:]) * symbols.itemsize)
        return self._filler.encode(symbols)

    def message(self, matrix: ArrayLike) -> Any:
        """The message that a codeword carries, or the data that was packed into it."""
        message = self._message(matrix)
        field = self._code.field
        return unframed(message, field) if is_framed(message, field) else message

    def unpack(self, matrix: ArrayLike) -> Any:
        """The data in a word from `pack`. Raises `DecodeError` unless it passes its checksum."""
        return unframed(self._message(matrix), self._code.field)

    def _message(self, matrix: ArrayLike) -> NDArray[Any]:
        code, axes = self._code, len(self._code.graph.shape)
        array, bitwise = word_array(code, matrix, _NOTHING)
        labels = as_blocks(array, axes) if bitwise else label_values(code.graph, code.field, array)
        require_labeling(code.graph, labels)
        message = message_of(code, labels)
        return from_blocks(message, array, axes) if bitwise else message

    def basis(self) -> Iterator[Graph]:
        """The codewords of the messages with a single 1, one at a time."""
        code, size = self._code, self.dimension
        if not code.has_default_model:
            raise InputError(
                "a Graph holds bits on the undirected graph; for this code, use generator_matrix()"
            )
        step = 8 * max(1, min(32, _BASIS_BYTES // code.n**2))
        for first in range(0, size, step):  # each bit of a block is a word of its own
            places = np.arange(min(step, size - first))
            message = np.zeros((size, step // 8), np.uint8)
            message[first + places, places // 8] = 1 << places % 8
            words = self._filler.encode(message)
            yield from (Graph.from_matrix(words[..., k // 8] >> k % 8 & 1) for k in places.tolist())


def require_word_size(code: Code, label_bytes: int) -> None:
    size = prod(code.graph.shape) * label_bytes
    whole_number("a word's size in bytes (shards have no limit)", size, 0, MAX_ARRAY_BYTES)
