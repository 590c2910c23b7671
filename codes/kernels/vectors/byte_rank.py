"""The rank of one bit matrix, eight rows at a time, for CPUs without GFNI.

Eight rows of bits are one row of bytes, with a byte for each column. A step takes its pivots from
the first 16 columns in which the top row may not be zero, its window. Every lower row then adds a
linear map of the top row's bytes, and that map is its own bytes at the pivots.
"""

from typing import Any

import numba
from llvmlite import ir

from graphcodes.codes.kernels.runtime.buffers import Vectors
from graphcodes.codes.kernels.runtime.jit import (
    ANY_BUFFER,
    BYTE,
    FEATURES,
    VECTOR,
    WORD,
    compiled,
    in_every_lane,
    inlined,
    instruction,
    load_at,
    lowest_bit,
    nonzero_bytes,
    offset,
    on_lanes,
    ones,
    shuffle,
    vector,
)
from graphcodes.codes.kernels.vectors.block_rank import block_stride
from graphcodes.codes.kernels.vectors.byte_maps import (
    BYTES,
    LOOK_UP,
    apply_map,
    by_registers,
    map_of,
)

_ONES, _NONE = 0x0101010101010101, 0x80  # the second is a place at which a look-up finds zero
_BAND = 32  # rows that are worked on together, and so must stay in the fastest cache


@instruction(numba.int64, ANY_BUFFER, numba.int64)
def _eight_bytes(builder: Any, row: Any, column: Any) -> Any:
    return load_at(builder, row, column, WORD)


@instruction(vector, ANY_BUFFER, numba.int64, vector)
def _at_pivots(builder: Any, row: Any, column: Any, places: Any) -> Any:
    """In every lane, the bytes of a row's window at eight places."""
    window = load_at(builder, row, column, ir.VectorType(BYTE, 16))
    places = builder.bitcast(places, BYTES)
    found = shuffle(builder, window, window, [*range(16)] * 4)
    if "+ssse3" in FEATURES:
        return builder.bitcast(by_registers(builder, LOOK_UP, found, places), VECTOR)
    for t in map(WORD, range(8)):
        place = builder.extract_element(places, t)
        is_pivot = builder.icmp_signed(">=", place, BYTE(0))
        byte = builder.select(is_pivot, builder.extract_element(window, place), BYTE(0))
        found = builder.insert_element(found, byte, t)
    return builder.bitcast(shuffle(builder, found, found, [*range(8)] * 8), VECTOR)


@on_lanes(8)
def _as_map(builder: Any, images: Any) -> Any:
    """For `apply_map`, the map that takes bit t to byte t of every lane."""
    halves = map_of(builder, images, (0, 1, 2, 3, 20, 21, 22, 23))  # each from its own 16 bytes
    return shuffle(builder, halves, halves, range(64))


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
        change, places = _as_map(in_every_lane(images)), in_every_lane(pivots)
        for k in range(first, width):
            top[k] = apply_map(change, top[k])
        for start in range(r + 1, rows, _BAND):
            band, count = offset(matrix, start * stride), min(_BAND, rows - start)
            for i in range(count):
                maps[i] = _as_map(_at_pivots(offset(band, i * stride), column, places))
            for k in range(first, width):
                own = top[k]
                for i in range(count):
                    band[i * stride + k] ^= apply_map(maps[i], own)
        for k in range(first, width):
            top[k] &= in_every_lane(~(spent * _ONES))
        rank, r = rank + ones(spent), r + (spent == 255)
    return rank
