"""The rank of one bit matrix, eight rows at a time, for CPUs with AVX2 but without GFNI.

Eight rows of bits are one row of bytes, with a byte for each column. A step takes its pivots from
the first 16 columns in which the top row may not be zero, its window. Every lower row then adds a
linear map of the top row's bytes, and that map is its own bytes at the pivots.
"""

from typing import Any

import numba
from llvmlite import ir

from graphcodes.codes.kernels.runtime.buffers import Vectors
from graphcodes.codes.kernels.runtime.jit import (
    VECTOR,
    WORD,
    compiled,
    in_every_lane,
    inlined,
    instruction,
    lowest_bit,
    offset,
    ones,
    vector,
)
from graphcodes.codes.kernels.vectors.block_rank import block_stride
from graphcodes.codes.kernels.vectors.byte_lanes import nonzero_bytes
from graphcodes.codes.kernels.vectors.byte_maps import (
    BYTE,
    BYTES,
    LOOK_UP,
    apply_map,
    by_registers,
    shuffle,
)

_ONES, _NONE = 0x0101010101010101, 0x80  # the second is a place at which a look-up finds zero
_vectors = numba.types.CPointer(vector)


@instruction(numba.int64, _vectors, numba.int64)
def _eight_bytes(builder: Any, row: Any, column: Any) -> Any:
    return _loaded(builder, row, column, WORD)


def _loaded(builder: Any, row: Any, column: Any, kind: Any) -> Any:
    start = builder.gep(builder.bitcast(row, BYTE.as_pointer()), [column])
    return builder.load(builder.bitcast(start, kind.as_pointer()), align=1)


def _as_map(builder: Any, entries: Any, places: Any) -> Any:
    """For `apply_map`: bit t of a byte adds the one of 16 entries that is at `places[t]`."""
    total, places = BYTES(None), builder.bitcast(places, BYTES)
    for bit in range(4):
        own = by_registers(
            builder, LOOK_UP, places, BYTES([k // 16 % 2 * 4 + bit for k in range(64)])
        )
        own = builder.or_(own, BYTES([0 if k >> bit & 1 else _NONE for k in range(64)]))
        total = builder.xor(total, by_registers(builder, LOOK_UP, entries, own))
    return builder.bitcast(shuffle(builder, total, total, [*range(32)] * 2), VECTOR)


@instruction(vector, _vectors, numba.int64, vector)
def _map_at_pivots(builder: Any, row: Any, column: Any, places: Any) -> Any:
    window = _loaded(builder, row, column, ir.VectorType(BYTE, 16))
    return _as_map(builder, shuffle(builder, window, window, [*range(16)] * 4), places)


_map_of = instruction(vector, vector, vector)(
    lambda builder, images, places: _as_map(builder, builder.bitcast(images, BYTES), places)
)


@inlined
def _pivots(low: int, high: int) -> tuple[int, int, int]:
    """Gauss-Jordan elimination of 16 bytes: each bit's image, its pivot, and if it has one."""
    images, places, spent = -0x7FBFDFEFF7FBFDFF, 0, 0  # the bytes 1, 2, 4, ..., 128
    for t in range(8):
        early, late = low >> t & _ONES, high >> t & _ONES
        is_late = early - 1 >> 63  # a mask, since a branch would often be mispredicted
        place = lowest_bit(early) + (lowest_bit(late) & is_late)  # 128 if there is none
        others = (low ^ (low ^ high) & is_late) >> (place & 63) & (255 ^ 1 << t)
        low, high = low ^ early * others, high ^ late * others
        images ^= (images >> t & _ONES) * (others & (place >> 7) - 1)
        places |= (place >> 3 | place & _NONE) << 8 * t
        spent |= (1 - (place >> 7)) << t
    return images, places, spent


@compiled
def byte_rank(matrix: Vectors, rows: int, width: int, wanted: int, maps: Vectors) -> int:
    """At most `wanted`. A row has `width` vectors and then zeros. The matrix is destroyed."""
    rank, r, stride = 0, 0, block_stride(width)
    while r < rows and rank < wanted:
        top, first = offset(matrix, r * stride), 0
        while first < width and not nonzero_bytes(top[first]):
            first += 1
        if first == width:
            r += 1
            continue
        column = 64 * first + lowest_bit(nonzero_bytes(top[first]))
        images, pivots, spent = _pivots(_eight_bytes(top, column), _eight_bytes(top, column + 8))
        change = _map_of(in_every_lane(images), in_every_lane(0x0706050403020100))
        places = in_every_lane(pivots)
        for i in range(1, rows - r):
            maps[i] = _map_at_pivots(offset(top, i * stride), column, places)
        for k in range(first, width):
            own = apply_map(change, top[k])
            top[k] = own & in_every_lane(~(spent * _ONES))
            for i in range(1, rows - r):
                top[i * stride + k] ^= apply_map(maps[i], own)
        rank, r = rank + ones(spent), r + (spent == 255)
    return rank
