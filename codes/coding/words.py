"""What all decoders share: from a user's array to labels, and back to a checked word.

The type of the array says what its labels are:

- For a binary code, a uint8 array has a bit on each edge, or with a further axis a block of bytes.
  Any other array has the bits of its items on each edge, and keeps its dtype.
- A list of numbers, and any array for a larger field, has the labels as its values.
"""

from collections.abc import Callable, Iterator
from contextlib import suppress
from typing import Any
from weakref import WeakKeyDictionary

import numpy as np
from numpy.typing import NDArray

from graphcodes.codes.base.arrays import Ints
from graphcodes.codes.base.errors import InputError
from graphcodes.codes.code.code import Code
from graphcodes.codes.coding import payloads
from graphcodes.codes.coding.erasure import (
    AmbiguousErasure,
    DecodeError,
    InconsistentWord,
    MisreadWord,
)
from graphcodes.codes.coding.filling import message_edges, redundancy_edges
from graphcodes.codes.coding.payloads import (
    as_blocks,
    exact_array,
    from_blocks,
    is_array,
    require_unmasked,
)
from graphcodes.codes.fields.finite_field import FiniteField, Symbols, galois_field
from graphcodes.codes.graphs.labeling import (
    by_edge,
    label_values,
    numeric_array,
    require_shape,
    without,
)

Solve = Callable[[Symbols], Symbols]
"""Gives the codeword as a new array, without using what stands on the erased edges."""

_NAME = "the labeling matrix"
_first_cells: WeakKeyDictionary[Code, tuple[Ints, ...]] = WeakKeyDictionary()  # of the message


def is_bitwise(field: FiniteField, values: Any, axes: int) -> bool:
    """Whether the labels are the bits of the items, and not their values."""
    if not (field.is_binary and is_array(values)):
        return False
    array = np.asarray(values)
    return array.dtype != np.uint8 or array.ndim != axes


def require_same_field(field: FiniteField, values: Any) -> None:
    """An array from galois knows its field."""
    kind: Any = type(values)
    fits = galois_field(kind) in (None, (field.q, field.modulus))
    if not fits and not (field.is_binary and kind.characteristic == 2):
        raise InputError(f"the code is over {field.description}, but the array is not")


def word_array(code: Code, matrix: Any, erased: Ints) -> tuple[NDArray[Any], bool]:
    """A user's word as a plain array, and whether it is taken bit by bit."""
    graph = code.graph
    require_same_field(code.field, matrix)
    if isinstance(matrix, np.ndarray) and hasattr(matrix, "mask"):  # it may cover what is erased
        require_shape(graph, matrix.shape)
        matrix = without(graph, matrix, erased)
    if bitwise := is_bitwise(code.field, matrix, len(graph.shape)):
        array = exact_array(_NAME, matrix)
    else:
        require_unmasked(_NAME, matrix)
        array = numeric_array(_NAME, matrix)
    require_shape(graph, array.shape)
    if not bitwise and array.ndim > len(graph.shape) + 1:
        raise InputError(f"{_NAME} has one axis for blocks at most, not the shape {array.shape}")
    return array, bitwise


def restored(code: Code, erased: Ints, matrix: Any, solve: Solve) -> NDArray[Any]:
    """A decoder's answer for a user's word. If the word carries a checksum, that holds."""
    array, bitwise = word_array(code, matrix, erased)
    if not bitwise:
        word = solve(surviving_values(code, erased, array))
    else:
        word = _unless_cast(code, erased, array, solve)
    if is_packed(code, word):
        payloads.checked_body(message_of(code, word), code.field)
    elif is_packed(code, array):  # its header was still there, on an edge that was erased
        raise DecodeError(f"the header of the packed data does not come back: {payloads.CAUSES}")
    return word


def surviving_values(code: Code, erased: Ints, array: NDArray[Any]) -> Symbols:
    try:
        return label_values(code.graph, code.field, array)
    except InputError:  # anything may stand on an erased edge
        return label_values(code.graph, code.field, without(code.graph, array, erased))


def by_bits(code: Code, array: NDArray[Any], solve: Solve) -> NDArray[Any]:
    axes = len(code.graph.shape)
    try:
        return from_blocks(solve(as_blocks(array, axes)), array, axes)
    except AmbiguousErasure as error:
        error.first = from_blocks(error.first, array, axes)
        error.second = from_blocks(error.second, array, axes)
        raise


def _unless_cast(code: Code, erased: Ints, array: NDArray[Any], solve: Solve) -> NDArray[Any]:
    """A cast to float keeps the values but not their bits, and so turns the parity into nonsense.

    A word is refused if it could be a cast one, and would then carry another message.
    """
    for original in _uncast(code, erased, array):
        try:
            other = message_of(code, by_bits(code, original, solve))
        except DecodeError:
            continue
        with suppress(InconsistentWord), np.errstate(all="ignore"):
            message = message_of(code, by_bits(code, array, solve))
            if _same_bits(message, other.astype(array.dtype)):
                continue
        raise MisreadWord(
            f"this word fits the checks as {original.dtype}, so it may have been cast to "
            f"{array.dtype}. Decode it in the dtype that it was made with, and mark a loss by "
            f"`failed`. If that is {array.dtype}, decode word[..., None].view('u1')"
        )
    return by_bits(code, array, solve)


def _uncast(code: Code, erased: Ints, array: NDArray[Any]) -> Iterator[NDArray[Any]]:
    """The surviving labels of a word of floats, in each narrower dtype that holds them exactly."""
    if array.dtype.kind not in "fc":
        return
    starts = without(code.graph, array.reshape(*code.graph.shape, -1)[..., :4], erased)
    floats = ("f2", "f4", "f8") if array.dtype.kind == "f" else ("f2", "f4", "c8", "f8", "c16")
    narrower = [dtype for dtype in floats if np.dtype(dtype).itemsize < array.itemsize]
    for dtype in ("u1", "i8", "u8", *narrower):
        if _exactly(starts, dtype) is None:  # these nearly always settle it
            continue
        if (original := _exactly(without(code.graph, array, erased), dtype)) is not None:
            yield original


def _exactly(numbers: NDArray[Any], dtype: str) -> NDArray[Any] | None:
    with np.errstate(all="ignore"):
        cast = (numbers if dtype.startswith("c") else numbers.real).astype(dtype)
        return cast if _same_bits(cast.astype(numbers.dtype), numbers) else None


def _same_bits(one: NDArray[Any], other: NDArray[Any]) -> bool:
    return np.array_equal(as_blocks(one, 0), as_blocks(other, 0))


def message_of(code: Code, word: NDArray[Any]) -> NDArray[Any]:
    return np.delete(by_edge(code.graph, word), redundancy_edges(code), axis=0)


def is_packed(code: Code, word: NDArray[Any]) -> bool:
    if word.dtype.kind not in "iuf" or word.ndim != len(code.graph.shape) + 1:
        return False
    if code not in _first_cells:
        _first_cells[code] = code.graph.cells(message_edges(code, payloads.MAGIC_SYMBOLS))
    blocks = -(-payloads.MAGIC_SYMBOLS // word.shape[-1])
    cells = tuple(axis[:blocks] for axis in _first_cells[code])
    return payloads.is_framed(word[..., : payloads.MAGIC_SYMBOLS][cells], code.field)
