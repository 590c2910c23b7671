"""Data that is not bits: arrays of any fixed-size dtype as bytes, and objects as messages."""

import io
import struct
import zlib
from math import prod
from typing import Any

import numpy as np
from numpy.typing import NDArray

from graphcodes.codes.coding.erasure import DecodeError
from graphcodes.codes.errors import InputError
from graphcodes.codes.graphs.edges import Bytes

MAGIC, VERSION = b"\x89graphcodes-data", 1
_HEADER = struct.Struct(f"<{len(MAGIC)}sBBQI")  # magic, version, whether an array, length, CRC-32


def is_plain(array: NDArray[Any], bit_axes: int) -> bool:
    """Whether it is numbers that are bits with `bit_axes` axes, or bytes with one more."""
    if array.dtype.kind not in "biuf" or array.ndim not in (bit_axes, bit_axes + 1):
        return False
    if array.dtype == np.uint8:
        return True  # a stray value among bits is then refused, and not taken for a byte
    top = 1 if array.ndim == bit_axes else 255
    with np.errstate(invalid="ignore"):
        return bool(((array >= 0) & (array <= top) & (array == array.astype(np.uint8))).all())


def as_blocks(array: NDArray[Any], axes: int) -> Bytes:
    """All that stands at each place of the first `axes` axes, as its bytes."""
    require_fixed_size(array)
    flat = np.ascontiguousarray(array).reshape(-1).view(np.uint8)
    return flat.reshape(*array.shape[:axes], array.itemsize * prod(array.shape[axes:]))


def from_blocks(blocks: Bytes, like: NDArray[Any], axes: int) -> NDArray[Any]:
    """The inverse of `as_blocks(like, axes)`, with other sizes in the first axes."""
    items = np.ascontiguousarray(blocks).reshape(-1).view(like.dtype)
    return items.reshape(*blocks.shape[:-1], *like.shape[axes:])


def require_fixed_size(array: NDArray[Any]) -> None:
    if array.dtype.hasobject or not array.itemsize:
        raise InputError(f"an array must have a dtype of fixed size, not {array.dtype}")


def framed(data: Any, rows: int) -> Bytes:
    """A header, the data and zeros, as `rows` rows of bytes. An array goes in the .npy format."""
    is_array = not isinstance(data, bytes | bytearray | memoryview)
    if is_array:
        require_fixed_size(array := np.asarray(data))
        np.save(file := io.BytesIO(), array, allow_pickle=False)
    body = file.getvalue() if is_array else bytes(data)
    if not rows:
        raise InputError("this is the zero code, which carries no data")
    whole = _HEADER.pack(MAGIC, VERSION, is_array, len(body), _checksum(is_array, body)) + body
    return np.frombuffer(whole + bytes(-len(whole) % rows), dtype=np.uint8).reshape(rows, -1)


def _checksum(is_array: bool, body: bytes) -> int:
    """With the header in it, so that a header wiped to zeros does not pass for empty data."""
    return zlib.crc32(body, zlib.crc32(_HEADER.pack(MAGIC, VERSION, is_array, len(body), 0)))


def is_framed(message: NDArray[Any]) -> bool:
    blocks = message.dtype == np.uint8 and message.ndim == 2 and message.size >= _HEADER.size
    return blocks and message.flat[: len(MAGIC)].tobytes() == MAGIC


def unframed(message: Bytes) -> Any:
    if not is_framed(message):
        raise DecodeError("the word holds no packed data, or a surviving label was wrong")
    whole = message.tobytes()
    _, version, is_array, length, checksum = _HEADER.unpack_from(whole)
    if version != VERSION:
        raise DecodeError(
            f"the packed data says it has version {version}, and this release reads {VERSION}: "
            "it is from a later release, or a surviving label was wrong"
        )
    body = whole[_HEADER.size : _HEADER.size + length]
    if len(body) != length or _checksum(is_array, body) != checksum:
        raise DecodeError("the data fails its checksum: a surviving label was wrong")
    return np.load(io.BytesIO(body), allow_pickle=False) if is_array else body
