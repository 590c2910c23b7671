"""The types of arrays, and vectors of bits as Python integers, as bytes and as arrays."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

Ints = NDArray[np.integer[Any]]
Bytes = NDArray[np.uint8]


def to_bytes(vectors: Sequence[int], size: int) -> Bytes:
    """One row of `size` bytes per vector, lowest bits first."""
    data = bytearray().join(vector.to_bytes(size, "little") for vector in vectors)
    return np.frombuffer(data, dtype=np.uint8).reshape(len(vectors), size)


def from_bytes(rows: Bytes) -> list[int]:
    if rows.shape[1] == 1:
        return list(rows[:, 0].tolist())
    return [int.from_bytes(row.tobytes(), "little") for row in rows]


def to_bits(vectors: Sequence[int], length: int) -> Bytes:
    packed = to_bytes(vectors, (length + 7) // 8)
    return np.unpackbits(packed, axis=1, count=length, bitorder="little")


def from_bits(rows: Bytes) -> list[int]:
    return from_bytes(np.packbits(rows, axis=1, bitorder="little"))
