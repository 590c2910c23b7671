"""Any array, or data of any size, as the blocks of bytes that a word holds.

docs/formats/words.md describes the format.
"""

import io
import operator
import struct
import warnings
import zlib
from functools import cache
from math import prod
from typing import Any

import numpy as np
from numpy.typing import NDArray

from graphcodes.codes.base.arrays import Bytes
from graphcodes.codes.base.errors import InputError, brief
from graphcodes.codes.coding.erasure import DecodeError
from graphcodes.codes.fields.finite_field import FiniteField, Symbols
from graphcodes.codes.graphs.labeling import strays

MAGIC, VERSION = b"\x89graphcodes-data", 1
_HEADER = struct.Struct(f"<{len(MAGIC)}sBBQI")  # magic, version, whether an array, length, CRC-32

MAGIC_SYMBOLS = 8 * len(MAGIC)  # in any field, the magic lies within so many symbols
CAUSES = "a surviving label was wrong, or the word was made with another code"


def is_array(values: object) -> bool:
    """Whether it has a dtype of its own, as a list of Python numbers has not."""
    return hasattr(values, "__array__")


def exact_array(name: str, values: Any) -> NDArray[Any]:
    """`values` as a plain array. What such an array would not give back is refused."""
    require_unmasked(name, values)
    try:
        array = np.asarray(values)
    except ValueError:
        raise InputError(f"{name} must be a rectangular array") from None
    if array.dtype.hasobject or not array.itemsize:
        raise InputError(f"{name} must have a dtype of fixed size, not {array.dtype}")
    if not is_array(values):
        originals = np.array(values, object)
        for given, held in zip(originals.flat, array.astype(object).flat, strict=True):
            is_kept = isinstance(given, np.generic) and given.dtype == array.dtype
            if not is_kept and given != held and given == given:  # NaN differs from itself
                raise InputError(
                    f"{name} holds {brief(given)}, which an array of {array.dtype} turns into "
                    f"{brief(held)}; pass an array with the dtype that you mean"
                )
    return array


def require_unmasked(name: str, values: Any) -> None:
    if _is_masked(values):
        raise InputError(
            f"{name} has masked entries, and a word cannot keep a mask: "
            "fill them with .filled(VALUE), or store .data and .mask apart"
        )


def _is_masked(values: Any, depth: int = 0) -> bool:
    if isinstance(values, list | tuple):
        return depth < 64 and any(_is_masked(item, depth + 1) for item in values)
    if not (isinstance(values, np.ndarray) and hasattr(values, "mask")):
        return False
    return isinstance(values, np.ma.MaskedArray) and any(np.ma.getmaskarray(values).tobytes())


def as_blocks(array: NDArray[Any], axes: int) -> Bytes:
    """All that stands at each place of the first `axes` axes, as its bytes. Padding is zero."""
    if array.dtype == np.uint8 and array.ndim == axes + 1:
        return array
    items = np.ascontiguousarray(array).reshape(-1).view(np.uint8).reshape(-1, array.itemsize)
    if not (used := used_bits(array.dtype)).all():
        items = items & used
    return items.reshape((*array.shape[:axes], array.itemsize * prod(array.shape[axes:])))


def from_blocks(blocks: Bytes, like: NDArray[Any], axes: int) -> NDArray[Any]:
    """The inverse of `as_blocks(like, axes)`, with other sizes in the first axes."""
    items = np.ascontiguousarray(blocks).reshape(-1).view(like.dtype)
    return items.reshape((*blocks.shape[:-1], *like.shape[axes:]))


@cache
def used_bits(dtype: np.dtype[Any]) -> Bytes:
    """A mask of the bits that belong to an item's value. A copy need not keep the others."""
    if dtype.subdtype:
        return np.tile(used_bits(dtype.base), prod(dtype.shape))
    used = np.zeros(dtype.itemsize, np.uint8)
    if dtype.fields:
        for part, start, *_ in dtype.fields.values():
            used[start : start + part.itemsize] |= used_bits(part)
    elif dtype.char in "gG" and np.finfo(np.longdouble).nmant == 63:  # x86 uses 10 bytes of 16
        numbers = used.reshape(-1, np.dtype(np.longdouble).itemsize)
        numbers[:, slice(10) if dtype.isnative else slice(-10, None)] = 255
    else:
        used[:] = 1 if dtype.kind == "b" else 255
    return used


def framed(data: Any, rows: int, field: FiniteField) -> Symbols:
    """A header, the data and zeros, as `rows` blocks. An array goes in the .npy format."""
    is_array = not isinstance(data, bytes | bytearray | memoryview)
    body = _npy(exact_array("the data", data)) if is_array else bytes(data)
    if not rows:
        raise InputError("this is the zero code, which carries no data")
    header = _HEADER.pack(MAGIC, VERSION, is_array, len(body), _checksum(is_array, body))
    symbols = _to_symbols(np.frombuffer(header + body, dtype=np.uint8), field)
    return np.pad(symbols, (0, -len(symbols) % rows)).reshape(rows, -1)


def _npy(array: NDArray[Any]) -> bytes:
    if array.dtype.names and array.size:  # so that no stray memory is stored as padding
        array = from_blocks(as_blocks(array, 0), array, 0)
    file, empty = io.BytesIO(), io.BytesIO()
    try:
        with warnings.catch_warnings(action="ignore"):
            np.save(file, array, allow_pickle=False)
            np.save(empty, np.empty(0, array.dtype), allow_pickle=False)
            kept = np.load(io.BytesIO(empty.getvalue())).dtype
    except ValueError:
        kept = None
    if kept is None or kept != array.dtype or array.dtype.metadata:
        raise InputError(f"the .npy format cannot give back the dtype {brief(array.dtype)}")
    return file.getvalue()


def _checksum(is_array: bool, body: bytes | memoryview) -> int:
    """With the header in it, so that a header wiped to zeros does not pass for empty data."""
    return zlib.crc32(body, zlib.crc32(_HEADER.pack(MAGIC, VERSION, is_array, len(body), 0)))


def _bits_per_symbol(field: FiniteField) -> int:
    """The whole bits that an item of a block can hold."""
    return (field.block_top + 1).bit_length() - 1


def _to_symbols(data: Bytes, field: FiniteField) -> Symbols:
    if (width := _bits_per_symbol(field)) == 8:
        return data.astype(field.dtype, copy=False)
    bits = np.unpackbits(data, count=8 * len(data) + -8 * len(data) % width, bitorder="little")
    packed = np.packbits(bits.reshape(-1, width), axis=1, bitorder="little")
    return packed.view(f"<u{packed.shape[1]}").ravel().astype(field.dtype)


def _to_bytes(symbols: NDArray[Any], field: FiniteField) -> Bytes:
    if symbols.dtype.kind == "f":  # packed data is bytes, whatever it was cast to
        symbols = np.where(strays(symbols, 255), 0, symbols).astype(np.uint8)
    if (width := _bits_per_symbol(field)) == 8:
        return symbols.astype(np.uint8, copy=False)
    pairs = symbols.astype("<u2").view(np.uint8).reshape(-1, 2)
    bits = np.unpackbits(pairs, axis=1, count=width, bitorder="little")
    return np.packbits(bits, bitorder="little")


def is_framed(message: NDArray[Any], field: FiniteField) -> bool:
    """Whether these first blocks of a message start with the magic, or with a damaged one."""
    if message.dtype.kind not in "iuf" or message.ndim != 2:
        return False
    start = _to_bytes(message.flat[:MAGIC_SYMBOLS], field)[: len(MAGIC)].tobytes()
    return bool(sum(map(operator.eq, start, MAGIC)) >= len(MAGIC) * 3 // 4)


def checked_body(message: NDArray[Any], field: FiniteField) -> tuple[bool, memoryview]:
    """Whether the packed data is an array, and its bytes."""
    if not is_framed(message, field):
        raise DecodeError(f"no header of packed data was found: the word holds none, {CAUSES}")
    whole = _to_bytes(message.ravel(), field).data
    if len(whole) >= _HEADER.size:
        magic, version, is_array, length, checksum = _HEADER.unpack_from(whole)
        if magic == MAGIC and version != VERSION:
            raise DecodeError(
                f"the packed data says it has version {version}, and this release reads "
                f"{VERSION}: it is from a later release, {CAUSES}"
            )
        body = whole[_HEADER.size : _HEADER.size + length]
        if magic == MAGIC and len(body) == length and _checksum(is_array, body) == checksum:
            return bool(is_array), body
    raise DecodeError(f"the data fails its checksum: {CAUSES}")


def unframed(message: NDArray[Any], field: FiniteField) -> Any:
    is_array, body = checked_body(message, field)
    return np.load(io.BytesIO(body), allow_pickle=False) if is_array else bytes(body)
