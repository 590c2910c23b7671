"""What a kind of arithmetic gives to the elimination, and the pieces that the kinds share.

Elimination needs one operation on rows: subtract a multiple of one from another. It works on
chunks, which are vectors of symbols, or single symbols where a field has no vector arithmetic.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

import numba
from llvmlite import ir

from graphcodes.codes.kernels.runtime.jit import (
    FEATURES,
    VECTOR,
    WORD,
    inlined,
    instruction,
    vector,
)
from graphcodes.codes.kernels.vectors.byte_lanes import nonzeros_of, on_lanes, smaller
from graphcodes.codes.kernels.vectors.byte_maps import (
    HAS_GFNI,
    REGISTER,
    by_registers,
    map_at,
    shuffle,
)

Operation = Callable[..., Any]


class Chunks(NamedTuple):
    """How symbols lie in memory."""

    bits: int  # of a symbol
    size: int  # symbols in a chunk
    symbols: Operation  # (Vectors) -> the same memory as a buffer of symbols
    load: Operation  # (row, column) -> the chunk that starts there
    store: Operation  # (row, column, chunk)
    nonzeros: Operation  # (chunk) -> a bit for each of its symbols that is not zero


class Arithmetic(NamedTuple):
    chunks: Chunks
    factor: Operation  # (Tables.constants, c) -> c in the form that multiplies fastest
    minus: Operation  # (total, factor, chunk) -> total - c * chunk, which may be left unreduced
    reduced: Operation  # (total, any factor) -> the symbols of a total after up to BLOCK such steps


@inlined
def already_reduced(total: Any, _factor: Any) -> Any:
    return total


@instruction(numba.int64)
def never_inline(builder: Any) -> Any:
    """Keep one copy of the calling function. Copies of a long one are slow to compile."""
    builder.function.attributes.discard("alwaysinline")
    builder.function.attributes.add("noinline")
    return WORD(0)


def symbol_pointer(bits: int) -> Operation:
    pointer = numba.types.CPointer(getattr(numba, f"uint{bits}"))
    cast = instruction(pointer, numba.types.CPointer(vector))
    return cast(lambda builder, buffer: builder.bitcast(buffer, ir.IntType(bits).as_pointer()))


def vector_chunks(bits: int) -> Chunks:
    row = numba.types.CPointer(getattr(numba, f"uint{bits}"))

    def address(builder: Any, start: Any, column: Any) -> Any:
        return builder.bitcast(builder.gep(start, [column]), VECTOR.as_pointer())

    @instruction(vector, row, numba.int64)
    def load(builder: Any, start: Any, column: Any) -> Any:
        return builder.load(address(builder, start, column))

    @instruction(numba.int64, row, numba.int64, vector)
    def store(builder: Any, start: Any, column: Any, chunk: Any) -> Any:
        builder.store(chunk, address(builder, start, column))
        return column

    return Chunks(bits, 512 // bits, symbol_pointer(bits), load, store, nonzeros_of(bits))


@instruction(vector, numba.types.CPointer(numba.int32), numba.int64)
def load_map(builder: Any, table: Any, c: Any) -> Any:
    """Map number c of a table, which has 256 maps in each of the two forms of `byte_maps.py`."""
    skipped = 0 if HAS_GFNI else 256 * 8 // 4  # the matrices for GFNI come first
    return map_at(builder, builder.gep(table, [WORD(skipped)]), c)


# Arithmetic modulo 2^16 on the 32 halfwords of a vector, for the prime fields.

_HALVES = ir.VectorType(ir.IntType(16), 32)


def _high_product(builder: Any, a: Any, b: Any) -> Any:
    if "+ssse3" in FEATURES:  # in a loop, LLVM does not find this instruction by itself
        names = {512: "avx512.pmulhu.w.512", 256: "avx2.pmulhu.w", 128: "sse2.pmulhu.w"}
        return by_registers(builder, names[REGISTER], a, b)
    wide = ir.VectorType(ir.IntType(32), 32)
    product = builder.mul(builder.zext(a, wide), builder.zext(b, wide))
    return builder.trunc(builder.lshr(product, wide([16] * 32)), _HALVES)


add = on_lanes(16, lambda builder, a, b: builder.add(a, b))
subtract = on_lanes(16, lambda builder, a, b: builder.sub(a, b))
low_product = on_lanes(16, lambda builder, a, b: builder.mul(a, b))
high_product = on_lanes(16, _high_product)
least = on_lanes(16, smaller)
where_less = on_lanes(
    16, lambda builder, a, b: builder.sext(builder.icmp_unsigned("<", a, b), _HALVES)
)


@instruction(vector, numba.int32)
def in_every_half(builder: Any, twice: Any) -> Any:
    """From a constant that holds the halfword twice, since a load can repeat 32 bits for free."""
    first = builder.insert_element(ir.VectorType(twice.type, 1)(None), twice, twice.type(0))
    return builder.bitcast(shuffle(builder, first, first, [0] * 16), VECTOR)
