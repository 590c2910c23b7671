"""The kernels for GF(2^m) up to 256, on 64 symbols at a time.

Multiplying by c is a linear map on the bits of a byte, whatever the modulus. GFNI applies such a
map in one instruction. Without it, each half of a byte is looked up in a table of 16 products, and
where there is no instruction for that either, each bit adds its own product.

The constants are 8 bytes for each c below 256, its matrix for GFNI; and then 32 bytes for each c,
its products with the 16 low halves and with the 16 high halves.
"""

from typing import Any

import numba
from llvmlite import ir

from graphcodes.codes.algebra.compiled.field_arithmetic import (
    REGISTER,
    Arithmetic,
    already_reduced,
    by_registers,
    shuffle,
    vector_chunks,
)
from graphcodes.codes.algebra.compiled.field_walk import entries
from graphcodes.codes.algebra.compiled.jit import FEATURES, VECTOR, WORD, instruction, vector

_BYTE = ir.IntType(8)
_BYTES = ir.VectorType(_BYTE, 64)
_LOOK_UP = {512: "avx512.pshuf.b.512", 256: "avx2.pshuf.b", 128: "ssse3.pshuf.b.128"}[REGISTER]
_HAS_GFNI = "+gfni" in FEATURES


def _product(builder: Any, factor: Any, chunk: Any) -> Any:
    if _HAS_GFNI:
        return by_registers(builder, f"vgf2p8affineqb.{REGISTER}", chunk, factor, _BYTE(0))
    if "+ssse3" in FEATURES:
        low = builder.and_(chunk, _BYTES([15] * 64)), list(range(16)) * 4
        high = builder.lshr(chunk, _BYTES([4] * 64)), list(range(16, 32)) * 4
        terms = [
            by_registers(builder, _LOOK_UP, shuffle(builder, factor, factor, table), halves)
            for halves, table in (low, high)
        ]
        return builder.xor(*terms)
    total = zero = _BYTES(None)
    for place in 24, 20, 18, 17, 8, 4, 2, 1:  # of the products with the bits 7, 6, ..., 0
        has_bit = builder.sext(builder.icmp_signed("<", chunk, zero), _BYTES)
        term = builder.and_(has_bit, shuffle(builder, factor, factor, [place] * 64))
        total, chunk = builder.xor(total, term), builder.add(chunk, chunk)
    return total


@instruction(vector, numba.types.CPointer(numba.int32), numba.int64)
def _factor(builder: Any, constants: Any, c: Any) -> Any:
    words, skipped = (1, 0) if _HAS_GFNI else (4, 256)
    table = builder.gep(builder.bitcast(constants, WORD.as_pointer()), [WORD(skipped)])
    entries = builder.bitcast(table, ir.VectorType(WORD, words).as_pointer())
    entry = builder.load(builder.gep(entries, [c]), align=4)
    return shuffle(builder, entry, entry, list(range(words)) * (8 // words))


@instruction(vector, vector, vector, vector)
def _minus(builder: Any, total: Any, factor: Any, chunk: Any) -> Any:
    product = _product(builder, builder.bitcast(factor, _BYTES), builder.bitcast(chunk, _BYTES))
    return builder.xor(total, builder.bitcast(product, VECTOR))


ENTRIES = entries(Arithmetic(vector_chunks(8), _factor, _minus, already_reduced))
