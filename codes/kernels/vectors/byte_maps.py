"""Linear maps on the bits of a byte, and tables, applied to 64 bytes at once.

With GFNI, a map is one word, its matrix, and applying it is one instruction. Without, a map is
four words: the images of the 16 low halves of a byte, then of the 16 high halves. Each half is
looked up there, and where there is no instruction for that either, each bit adds its own image.

The functions with a `builder` write LLVM code, for use in an `instruction`.
"""

from collections.abc import Sequence
from functools import reduce
from typing import Any

import numba
from llvmlite import ir

from graphcodes.codes.kernels.runtime.buffers import LANES
from graphcodes.codes.kernels.runtime.jit import (
    BYTE,
    FEATURES,
    VECTOR,
    WORD,
    Operation,
    call,
    instruction,
    load_at,
    on_lanes,
    shuffle,
    vector,
)

if "+avx512bw" in FEATURES:
    REGISTER = 512  # bits, on x86
elif "+avx2" in FEATURES:
    REGISTER = 256
else:
    REGISTER = 128
HAS_GFNI = "+gfni" in FEATURES
MAP_WORDS = 1 if HAS_GFNI else 4
IDENTITY = 0x0102040810204080  # as a matrix for GFNI
BYTES = ir.VectorType(BYTE, 64)
LOOK_UP = {512: "avx512.pshuf.b.512", 256: "avx2.pshuf.b", 128: "ssse3.pshuf.b.128"}[REGISTER]


def in_pieces(builder: Any, lanes: int, emit: Operation, *wholes: Any) -> Any:
    """Apply `emit` to so many lanes of some vectors at a time, and join the results."""
    pieces = []
    for start in range(0, wholes[0].type.count, lanes):
        pieces.append(emit(*(shuffle(builder, x, x, range(start, start + lanes)) for x in wholes)))
    while len(pieces) > 1:
        pairs = zip(pieces[::2], pieces[1::2], strict=True)
        pieces = [shuffle(builder, x, y, range(2 * x.type.count)) for x, y in pairs]
    return pieces[0]


def by_registers(builder: Any, name: str, a: Any, b: Any, *more: Any) -> Any:
    """An x86 instruction on two vectors, in as many pieces as the registers need."""

    def emit(x: Any, y: Any) -> Any:
        return call(builder, f"x86.{name}", x.type, x, y, *more)

    return in_pieces(builder, REGISTER // a.type.element.width, emit, a, b)


def map_at(builder: Any, maps: Any, number: Any) -> Any:
    """One of the maps that a pointer leads to, repeated to fill a vector."""
    entries = builder.bitcast(maps, ir.VectorType(WORD, MAP_WORDS).as_pointer())
    entry = builder.load(builder.gep(entries, [number]), align=4)
    return shuffle(builder, entry, entry, (k % MAP_WORDS for k in range(LANES)))


def map_of(builder: Any, images: Any, sources: Sequence[int]) -> Any:
    """Without GFNI, the 32 bytes of the map that takes bit j to `images[sources[j]]`."""

    def term(bit: int) -> Any:  # place 64 is a zero
        places = (sources[k // 16 * 4 + bit] if k >> bit & 1 else 64 for k in range(32))
        return shuffle(builder, images, BYTES(None), places)

    return reduce(builder.xor, map(term, range(4)))


def mapped(builder: Any, byte_map: Any, data: Any) -> Any:
    """With GFNI, bit i of a byte becomes its parity under byte 7 - i of the matrix in its lane."""
    byte_map, data = builder.bitcast(byte_map, BYTES), builder.bitcast(data, BYTES)

    def repeated(start: int, size: int) -> Any:
        return shuffle(builder, byte_map, byte_map, (start + k % size for k in range(64)))

    if HAS_GFNI:
        total = by_registers(builder, f"vgf2p8affineqb.{REGISTER}", data, byte_map, BYTE(0))
    elif "+ssse3" in FEATURES:
        low = by_registers(builder, LOOK_UP, repeated(0, 16), builder.and_(data, BYTES(15)))
        high = by_registers(builder, LOOK_UP, repeated(16, 16), builder.lshr(data, BYTES(4)))
        total = builder.xor(low, high)
    else:
        total = zero = BYTES(None)
        for place in 24, 20, 18, 17, 8, 4, 2, 1:  # of the images of the bits 7, 6, ..., 0
            has_bit = builder.sext(builder.icmp_signed("<", data, zero), BYTES)
            total = builder.xor(total, builder.and_(has_bit, repeated(place, 1)))
            data = builder.add(data, data)
    return builder.bitcast(total, VECTOR)


apply_map = on_lanes(64)(mapped)


def table_look_up(size: int) -> Operation:
    """For bytes below `size`, which is at most 128, and a table from `byte_tables.for_look_up`."""

    @instruction(vector, numba.types.CPointer(numba.int32), vector)
    def look_up(builder: Any, table: Any, words: Any) -> Any:
        indices = builder.bitcast(words, BYTES)

        def part(k: int) -> Any:
            """An index below 16k turns negative, and so gives zero."""
            entries = load_at(builder, table, WORD(128 + 16 * k), ir.VectorType(BYTE, 16))
            repeated = shuffle(builder, entries, entries, list(range(16)) * 4)
            return by_registers(builder, LOOK_UP, repeated, builder.sub(indices, BYTES(16 * k)))

        if "+avx512vbmi" in FEATURES and size > 16:
            low, high = (load_at(builder, table, WORD(start), BYTES) for start in (0, 64))
            found = call(builder, "x86.avx512.vpermi2var.qi.512", BYTES, low, indices, high)
        elif "+ssse3" in FEATURES:
            found = reduce(builder.xor, map(part, range(-(-size // 16))))
        else:
            found = BYTES(None)
            for lane in map(WORD, range(64)):
                at = builder.zext(builder.extract_element(indices, lane), WORD)
                found = builder.insert_element(found, load_at(builder, table, at, BYTE), lane)
        return builder.bitcast(found, VECTOR)

    return look_up


def lane_arithmetic(bits: int) -> tuple[Operation, ...]:
    """`add`, `subtract`, `least` and `where_less` on unsigned integers of so many bits."""

    @on_lanes(bits)
    def least(builder: Any, a: Any, b: Any) -> Any:
        return builder.select(builder.icmp_unsigned("<", a, b), a, b)

    @on_lanes(bits)
    def where_less(builder: Any, a: Any, b: Any, value: Any) -> Any:
        return builder.select(builder.icmp_unsigned("<", a, b), value, a.type(None))

    add = on_lanes(bits)(lambda builder, a, b: builder.add(a, b))
    subtract = on_lanes(bits)(lambda builder, a, b: builder.sub(a, b))
    return add, subtract, least, where_less
