"""What all decoders share: from a user's array to labels, and back to a checked word.

The type of the array says what its labels are:

- For a binary code, a uint8 array has a bit on each edge, or with a further axis a block of bytes.
  Any other array has the bits of its items on each edge, and keeps its dtype.
- A list of numbers, and any array for a larger field, has the labels as its values.
"""

from collections.abc import Callable
from typing import Any
from weakref import WeakKeyDictionary

import numpy as np
from numpy.typing import NDArray

from graphcodes.codes.base.arrays import Ints
from graphcodes.codes.base.errors import InputError, warn
from graphcodes.codes.code.code import Code
from graphcodes.codes.coding import payloads
from graphcodes.codes.coding.dtypes import (
    as_blocks,
    exact_array,
    from_blocks,
    is_array,
    require_unmasked,
)
from graphcodes.codes.coding.erasure import (
    AmbiguousErasure,
    DecodeError,
    InconsistentWord,
    MisreadWord,
)
from graphcodes.codes.coding.systematic import message_edges, redundancy_edges
from graphcodes.codes.fields.finite_field import FiniteField, Symbols, galois_field
from graphcodes.codes.graphs.labeling import (
    by_edge,
    label_values,
    numeric_array,
    require_shape,
    strays,
    without,
)

Solve = Callable[[Symbols], Symbols]
"""Gives the codeword as a new array, without using what stands on the erased edges."""

_NAME = "the labeling matrix"
_MANY_FRACTIONS = 3  # one or two true ones can leave the parity of a small word whole
_UNCAST = "Mark a loss by `failed`, and keep the dtype that the word was made with"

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
        word = solve(_values(code, erased, array))
    elif may_be_cast(code, erased, array):
        word = whole_floats(code, erased, array, solve)
    else:
        word = by_bits(code, array, solve)
    if is_packed(code, word):
        payloads.checked_body(message_of(code, word), code.field)
    elif is_packed(code, array):  # its header was still there, on an edge that was erased
        raise DecodeError(f"the header of the packed data does not come back: {payloads.CAUSES}")
    return word


def _values(code: Code, erased: Ints, array: NDArray[Any]) -> Symbols:
    try:
        return label_values(code.graph, code.field, array)
    except InputError:  # anything may stand on an erased edge
        return label_values(code.graph, code.field, without(code.graph, array, erased))


def by_bits(code: Code, array: NDArray[Any], solve: Solve) -> NDArray[Any]:
    axes = len(code.graph.shape)
    try:
        return from_blocks(solve(as_blocks(array, axes)), array, axes)
    except AmbiguousErasure as error:
        first, second = (from_blocks(word, array, axes) for word in (error.first, error.second))
        facts = error.dimension, error.differences, error._where
        raise AmbiguousErasure(first, second, *facts) from None


def may_be_cast(code: Code, erased: Ints, array: NDArray[Any]) -> bool:
    """Whether the surviving labels are floats that were integers, and not only 0 and 1."""
    if array.dtype.kind != "f":
        return False
    starts = array.reshape(*code.graph.shape, -1)[..., :4]  # these nearly always settle it
    if not _is_whole(without(code.graph, starts, erased)):
        return False
    numbers = without(code.graph, array, erased)
    return _is_whole(numbers) and bool(strays(numbers, 1).any())


def _is_whole(numbers: NDArray[Any]) -> bool:
    with np.errstate(all="ignore"):
        again = numbers.astype(np.int64).astype(numbers.dtype)
    return np.array_equal(as_blocks(again, 0), as_blocks(numbers, 0))


def whole_floats(code: Code, erased: Ints, array: NDArray[Any], solve: Solve) -> NDArray[Any]:
    """A word of floats, or a word of integers that was cast to float to mark a loss with NaN.

    It is decoded as what it is. But the floats of a cast word give nonsense such as 5.2e-310,
    which must not pass in silence.
    """
    integers = without(code.graph, array, erased).astype(np.int64)
    are_bytes = array.ndim == len(code.graph.shape) + 1 and not strays(integers, 255).any()
    try:
        as_integers = by_bits(code, integers.astype(np.uint8) if are_bytes else integers, solve)
    except DecodeError:
        return by_bits(code, array, solve)
    try:
        word = by_bits(code, array, solve)
        message = message_of(code, word)
        is_plausible = not is_packed(code, as_integers) and not _has_nonsense(message)
        if is_plausible:
            with np.errstate(invalid="ignore"):
                if np.array_equal(message, message_of(code, as_integers)):
                    return word
            warn(
                f"the word was decoded as {array.dtype}, but all its surviving labels are whole "
                f"numbers. If it was cast from integers, the result is wrong. {_UNCAST}"
            )
            return word
    except InconsistentWord:
        pass
    cast = f"this is a word of integers that was cast to {array.dtype}"
    if not are_bytes:
        raise MisreadWord(f"{cast}, and as floats it decodes to nonsense. {_UNCAST}")
    warn(f"{cast}; it was decoded as uint8. {_UNCAST}")  # blocks of bytes were always read so
    return as_integers


def _has_nonsense(floats: NDArray[Any]) -> bool:
    """Whether these look like XORs of whole floats, which were never anyone's data.

    In the XOR of two, the exponents cancel to nearly nothing. That of three is mostly a fraction,
    while many true fractions would hardly leave only whole numbers in the surviving parity.
    """
    with np.errstate(all="ignore"):
        fractions = np.unique(np.abs(floats[np.isfinite(floats) & (floats != np.floor(floats))]))
        fractions = fractions[np.frexp(fractions)[0] > 0.5]  # powers of two are ordinary values
        is_tiny = fractions < np.finfo(floats.dtype).tiny * 2**8
    return bool(is_tiny.any()) or len(fractions) >= _MANY_FRACTIONS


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
