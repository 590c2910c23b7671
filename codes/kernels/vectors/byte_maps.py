"""A linear map on the bits of a byte, applied to 64 bytes at once.

With GFNI, a map is one word, its matrix, and applying it is one instruction. Without, a map is
four words: the images of the 16 low halves of a byte, then of the 16 high halves. Each half is
looked up there, and where there is no instruction for that either, each bit adds its own image.

The functions with a `builder` write LLVM code, for use in an `instruction`.
"""

from collections.abc import Iterable
from typing import Any

from llvmlite import ir
from numba.core import cgutils

from graphcodes.codes.kernels.runtime.buffers import LANES
from graphcodes.codes.kernels.runtime.jit import FEATURES, VECTOR, WORD, instruction, vector

if "+avx512bw" in FEATURES:
    REGISTER = 512  # bits, on x86
elif "+avx2" in FEATURES:
    REGISTER = 256
else:
    REGISTER = 128
HAS_GFNI = "+gfni" in FEATURES
MAP_WORDS = 1 if HAS_GFNI else 4

BYTE = ir.IntType(8)
BYTES = ir.VectorType(BYTE, 64)

LOOK_UP = {512: "avx512.pshuf.b.512", 256: "avx2.pshuf.b", 128: "ssse3.pshuf.b.128"}[REGISTER]


def shuffle(builder: Any, a: Any, b: Any, places: Iterable[int]) -> Any:
    """The items of a and then b at these places."""
    chosen = list(places)
    return builder.shuffle_vector(a, b, ir.VectorType(ir.IntType(32), len(chosen))(chosen))


def by_registers(builder: Any, name: str, a: Any, b: Any, *more: Any) -> Any:
    """An x86 instruction on two vectors, in as many pieces as the registers need."""
    lanes = REGISTER // a.type.element.width
    piece = ir.VectorType(a.type.element, lanes)
    kind = ir.FunctionType(piece, [piece, piece, *(value.type for value in more)])
    function = cgutils.get_or_insert_function(builder.module, kind, f"llvm.x86.{name}")
    pieces = []
    for start in range(0, a.type.count, lanes):
        cut = [shuffle(builder, x, x, range(start, start + lanes)) for x in (a, b)]
        pieces.append(builder.call(function, [*cut, *more]))
    while len(pieces) > 1:
        pairs = zip(pieces[::2], pieces[1::2], strict=True)
        pieces = [shuffle(builder, x, y, range(2 * x.type.count)) for x, y in pairs]
    return pieces[0]


def map_at(builder: Any, maps: Any, number: Any) -> Any:
    """One of the maps that a pointer leads to, repeated to fill a vector."""
    entries = builder.bitcast(maps, ir.VectorType(WORD, MAP_WORDS).as_pointer())
    entry = builder.load(builder.gep(entries, [number]), align=4)
    return shuffle(builder, entry, entry, (k % MAP_WORDS for k in range(LANES)))


def mapped(builder: Any, byte_map: Any, data: Any) -> Any:
    """With GFNI, bit i of a byte becomes its parity under byte 7 - i of the matrix in its lane."""
    byte_map, data = builder.bitcast(byte_map, BYTES), builder.bitcast(data, BYTES)
    if HAS_GFNI:
        total = by_registers(builder, f"vgf2p8affineqb.{REGISTER}", data, byte_map, BYTE(0))
    elif "+ssse3" in FEATURES:
        low = builder.and_(data, BYTES([15] * 64)), list(range(16)) * 4
        high = builder.lshr(data, BYTES([4] * 64)), list(range(16, 32)) * 4
        terms = [
            by_registers(builder, LOOK_UP, shuffle(builder, byte_map, byte_map, places), halves)
            for halves, places in (low, high)
        ]
        total = builder.xor(*terms)
    else:
        total = zero = BYTES(None)
        for place in 24, 20, 18, 17, 8, 4, 2, 1:  # of the images of the bits 7, 6, ..., 0
            has_bit = builder.sext(builder.icmp_signed("<", data, zero), BYTES)
            term = builder.and_(has_bit, shuffle(builder, byte_map, byte_map, [place] * 64))
            total, data = builder.xor(total, term), builder.add(data, data)
    return builder.bitcast(total, VECTOR)


apply_map = instruction(vector, vector, vector)(mapped)
