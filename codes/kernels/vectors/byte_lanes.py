"""Arithmetic on the 64 bytes of a vector, each by itself, and looking them up in a table."""

from collections.abc import Callable
from functools import reduce
from typing import Any

import numba
from llvmlite import ir
from numba.core import cgutils

from graphcodes.codes.kernels.runtime.jit import FEATURES, VECTOR, WORD, instruction, vector
from graphcodes.codes.kernels.vectors.byte_maps import BYTE, BYTES, LOOK_UP, by_registers, shuffle


def on_lanes(bits: int, emit: Callable[..., Any], count: int = 2) -> Callable[..., Any]:
    """An instruction on `count` vectors, which `emit` sees as integers of so many bits."""
    lanes = ir.VectorType(ir.IntType(bits), 512 // bits)

    def on_vectors(builder: Any, *values: Any) -> Any:
        return builder.bitcast(emit(builder, *(builder.bitcast(x, lanes) for x in values)), VECTOR)

    return instruction(vector, *[vector] * count)(on_vectors)


def smaller(builder: Any, a: Any, b: Any) -> Any:
    return builder.select(builder.icmp_unsigned("<", a, b), a, b)


def _where_less(builder: Any, a: Any, b: Any, value: Any) -> Any:
    return builder.select(builder.icmp_unsigned("<", a, b), value, BYTES(None))


add = on_lanes(8, lambda builder, a, b: builder.add(a, b))
subtract = on_lanes(8, lambda builder, a, b: builder.sub(a, b))
least = on_lanes(8, smaller)
where_less = on_lanes(8, _where_less, 3)  # the third where the first is less than the second


def nonzeros_of(bits: int) -> Callable[..., Any]:
    """A bit for each integer of so many bits in a vector that is not zero."""
    lanes = ir.VectorType(ir.IntType(bits), 512 // bits)

    @instruction(numba.int64, vector)
    def nonzeros(builder: Any, chunk: Any) -> Any:
        nonzero = builder.icmp_unsigned("!=", builder.bitcast(chunk, lanes), lanes(None))
        return builder.zext(builder.bitcast(nonzero, ir.IntType(lanes.count)), WORD)

    return nonzeros


nonzero_bytes = nonzeros_of(8)


def table_look_up(size: int) -> Callable[..., Any]:
    """For bytes below `size`, which is at most 128, and a table from `byte_tables.for_look_up`."""

    @instruction(vector, numba.types.CPointer(numba.int32), vector)
    def look_up(builder: Any, table: Any, indices: Any) -> Any:
        start, indices = builder.bitcast(table, BYTE.as_pointer()), builder.bitcast(indices, BYTES)

        def loaded(at: Any, count: int) -> Any:
            kind = ir.VectorType(BYTE, count).as_pointer()
            return builder.load(builder.bitcast(builder.gep(start, [at]), kind), align=1)

        def part(k: int) -> Any:
            """An index below 16k turns negative, and so gives zero."""
            entries = loaded(WORD(128 + 16 * k), 16)
            repeated = shuffle(builder, entries, entries, list(range(16)) * 4)
            return by_registers(
                builder, LOOK_UP, repeated, builder.sub(indices, BYTES([16 * k] * 64))
            )

        if "+avx512vbmi" in FEATURES and size > 16:
            kind, name = ir.FunctionType(BYTES, [BYTES] * 3), "llvm.x86.avx512.vpermi2var.qi.512"
            function = cgutils.get_or_insert_function(builder.module, kind, name)
            found = builder.call(function, [loaded(WORD(0), 64), indices, loaded(WORD(64), 64)])
        elif "+ssse3" in FEATURES:
            found = reduce(builder.xor, map(part, range(-(-size // 16))))
        else:
            found = BYTES(None)
            for lane in map(WORD, range(64)):
                at = builder.zext(builder.extract_element(indices, lane), WORD)
                found = builder.insert_element(found, builder.load(builder.gep(start, [at])), lane)
        return builder.bitcast(found, VECTOR)

    return look_up
