"""A linear map on the bits of a byte, applied to 64 bytes at once.

GFNI does that in one instruction. Without it, each half of a byte is looked up among 16 images,
and where there is no instruction for that either, each bit adds its own image.

A table has 256 maps: first 8 bytes for each, its matrix for GFNI; then 32 bytes for each, the
images of the 16 low halves and of the 16 high halves. The sum of two maps is their exclusive or.
"""

from typing import Any

import numba
from llvmlite import ir

from graphcodes.codes.algebra.compiled.field_arithmetic import (
    REGISTER,
    by_registers,
    shuffle,
)
from graphcodes.codes.algebra.compiled.jit import FEATURES, VECTOR, WORD, instruction, vector

_BYTE = ir.IntType(8)
_BYTES = ir.VectorType(_BYTE, 64)
_LOOK_UP = {512: "avx512.pshuf.b.512", 256: "avx2.pshuf.b", 128: "ssse3.pshuf.b.128"}[REGISTER]
_HAS_GFNI = "+gfni" in FEATURES


def _images(builder: Any, byte_map: Any, chunk: Any) -> Any:
    if _HAS_GFNI:
        return by_registers(builder, f"vgf2p8affineqb.{REGISTER}", chunk, byte_map, _BYTE(0))
    if "+ssse3" in FEATURES:
        low = builder.and_(chunk, _BYTES([15] * 64)), list(range(16)) * 4
        high = builder.lshr(chunk, _BYTES([4] * 64)), list(range(16, 32)) * 4
        terms = [
            by_registers(builder, _LOOK_UP, shuffle(builder, byte_map, byte_map, places), halves)
            for halves, places in (low, high)
        ]
        return builder.xor(*terms)
    total = zero = _BYTES(None)
    for place in 24, 20, 18, 17, 8, 4, 2, 1:  # of the images of the bits 7, 6, ..., 0
        has_bit = builder.sext(builder.icmp_signed("<", chunk, zero), _BYTES)
        term = builder.and_(has_bit, shuffle(builder, byte_map, byte_map, [place] * 64))
        total, chunk = builder.xor(total, term), builder.add(chunk, chunk)
    return total


@instruction(vector, numba.types.CPointer(numba.int32), numba.int64)
def load_map(builder: Any, table: Any, c: Any) -> Any:
    """Map number c of a table."""
    words, skipped = (1, 0) if _HAS_GFNI else (4, 256)
    start = builder.gep(builder.bitcast(table, WORD.as_pointer()), [WORD(skipped)])
    entries = builder.bitcast(start, ir.VectorType(WORD, words).as_pointer())
    entry = builder.load(builder.gep(entries, [c]), align=4)
    return shuffle(builder, entry, entry, list(range(words)) * (8 // words))


@instruction(vector, vector, vector)
def apply_map(builder: Any, byte_map: Any, chunk: Any) -> Any:
    images = _images(builder, builder.bitcast(byte_map, _BYTES), builder.bitcast(chunk, _BYTES))
    return builder.bitcast(images, VECTOR)
