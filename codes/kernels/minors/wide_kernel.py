"""All minors of eight matrices over GF(2^m), for m up to 64, one in each lane of a vector.

The order is that of `logs_kernel.py`. An entry of a complement is a cross product, so nothing is
divided. It is reduced by Montgomery's method, whose factor x^-64 changes no zero.
"""

from typing import Any

from llvmlite import ir
from numba.core import cgutils

from graphcodes.codes.kernels.runtime.buffers import LANES, Vectors, Words
from graphcodes.codes.kernels.runtime.jit import (
    FEATURES,
    VECTOR,
    WORD,
    in_every_lane,
    inlined,
    instruction,
    nonzero_lanes,
    offset,
    vector,
)
from graphcodes.codes.kernels.vectors.byte_lanes import nonzeros_of
from graphcodes.codes.kernels.vectors.byte_maps import BYTE, shuffle

_nonzeros = nonzeros_of(64)


def _product(builder: Any, a: Any, b: Any, is_high: bool) -> Any:
    """In each lane, one half of the product of two polynomials."""
    total = VECTOR(None)
    if "+avx2" not in FEATURES:  # with which every CPU has an instruction for this
        for bit in range(is_high, 64):
            has_bit = builder.ashr(builder.shl(b, VECTOR([63 - bit] * LANES)), VECTOR([63] * LANES))
            shift, count = (builder.lshr, 64 - bit) if is_high else (builder.shl, bit)
            total = builder.xor(total, builder.and_(shift(a, VECTOR([count] * LANES)), has_bit))
        return total
    pair = ir.VectorType(WORD, 2)
    kind = ir.FunctionType(pair, [pair, pair, BYTE])
    function = cgutils.get_or_insert_function(builder.module, kind, "llvm.x86.pclmulqdq")
    for lane in range(LANES):
        pairs = (shuffle(builder, x, x, (lane & ~1, lane | 1)) for x in (a, b))
        halves = builder.call(function, [*pairs, BYTE(0x11 * (lane & 1))])
        half = builder.extract_element(halves, WORD(int(is_high)))
        total = builder.insert_element(total, half, WORD(lane))
    return total


_low = instruction(vector, vector, vector)(lambda builder, a, b: _product(builder, a, b, False))
_high = instruction(vector, vector, vector)(lambda builder, a, b: _product(builder, a, b, True))


@inlined
def _cross(a: Any, b: Any, c: Any, d: Any, field: Any) -> Any:
    modulus, top, inverse = field
    multiple = _low(_low(a, b) ^ _low(c, d), inverse)
    return _high(a, b) ^ _high(c, d) ^ _high(multiple, modulus) ^ (multiple & top)


def even(
    modulus: int, top: int, inverse: int, room: Vectors, frames: Words, height: int, width: int
) -> int:
    """As in `logs_kernel.py`. `top` is -1 if the modulus has x^64; `inverse` is modulo x^64."""
    field = in_every_lane(modulus), in_every_lane(top), in_every_lane(inverse)
    found, depth, start, pivot = in_every_lane(-1), 0, 0, 0
    while depth or pivot < (height - 1) * width:
        if pivot == (height - 1) * width:
            depth -= 1
            frame = offset(frames, 4 * depth)
            start, height, width, pivot = frame[0], frame[1], frame[2], frame[3]
            continue
        first, below = offset(room, start + pivot), offset(room, start + height * width)
        rows, columns = height - 1 - pivot // width, width - 1 - pivot % width
        for r in range(rows):
            row = offset(first, (r + 1) * width)
            for c in range(columns):
                entry = _cross(first[0], row[c + 1], row[0], first[c + 1], field)
                below[r * columns + c], found = entry, found & nonzero_lanes(entry)
        pivot += 1
        if rows > 1 and columns > 1:
            frame = offset(frames, 4 * depth)
            frame[0], frame[1], frame[2], frame[3] = start, height, width, pivot
            depth, start, height, width, pivot = depth + 1, start + height * width, rows, columns, 0
    return int(_nonzeros(found))


ENTRIES = (even,)
