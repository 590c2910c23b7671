"""Packed data: bytes or an array of any size as a message, under a checksum.

docs/formats/words.md describes the format.
"""

import io
import operator
import struct
import warnings
import zlib
from typing import Any

import numpy as np
from numpy.typing import NDArray

from graphcodes.codes.base.arrays import Bytes
from graphcodes.codes.base.errors import InputError, brief
from graphcodes.codes.coding.dtypes import as_blocks, exact_array, from_blocks
from graphcodes.codes.coding.erasure import DecodeError
from graphcodes.codes.fields.finite_field import FiniteField, Symbols
from graphcodes.codes.graphs.labeling import strays

MAGIC, VERSION = b"\x89graphcodes-data", 1
_HEADER = struct.Struct(f"<{len(MAGIC)}sBBQI")  # magic, version, whether an array, length, CRC-32

MAGIC_SYMBOLS = 8 * len(MAGIC)  # in any field, the magic lies within so many symbols
CAUSES = "a surviving label was wrong, or the word was made with another code"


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
