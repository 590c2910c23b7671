"""The kernels for GF(2^m) above 256, on 32 symbols of two bytes at a time.

Multiplying by c is four maps, from each byte of a symbol to each byte of the product. Each is the
sum of a map for c's low byte and one for its high byte. So the constants are eight tables for
`load_map`, by the byte of the symbol, then that of the product, then that of c.
"""

from typing import Any

from llvmlite import ir

from graphcodes.codes.kernels.gfq.arithmetic import (
    Arithmetic,
    already_reduced,
    load_map,
    never_inline,
    vector_chunks,
)
from graphcodes.codes.kernels.gfq.walk import entries
from graphcodes.codes.kernels.runtime.buffers import Int32s
from graphcodes.codes.kernels.runtime.jit import (
    FEATURES,
    VECTOR,
    inlined,
    instruction,
    offset,
    vector,
)
from graphcodes.codes.kernels.vectors.byte_maps import apply_map, shuffle

_TABLE = 256 * (8 + 32) // 4  # constants in one table
_BIT_BY_BIT = "+ssse3" not in FEATURES


def _pick(low: int, high: int) -> Any:
    """Make each symbol from byte `low` of one vector's symbol and byte `high` of another's."""

    def emit(builder: Any, *vectors: Any) -> Any:
        a, b = (builder.bitcast(each, ir.VectorType(ir.IntType(8), 64)) for each in vectors)
        places = [start + place for start in range(0, 64, 2) for place in (low, 64 + high)]
        return builder.bitcast(shuffle(builder, a, b, places), VECTOR)

    return instruction(vector, vector, vector)(emit)


_straight, _crossed = _pick(0, 1), _pick(1, 0)


@inlined
def _map(constants: Int32s, which: int, c: int) -> Any:
    tables = offset(constants, 2 * which * _TABLE)
    return load_map(tables, c & 255) ^ load_map(offset(tables, _TABLE), c >> 8)


@inlined
def _factor(constants: Int32s, c: int) -> Any:
    return (
        _map(constants, 0, c),
        _map(constants, 1, c),
        _map(constants, 2, c),
        _map(constants, 3, c),
    )


@inlined
def _minus(total: Any, factor: Any, chunk: Any) -> Any:
    if _BIT_BY_BIT:
        never_inline()
    low_to_low, low_to_high, high_to_low, high_to_high = factor
    total ^= _straight(apply_map(low_to_low, chunk), apply_map(high_to_high, chunk))
    return total ^ _crossed(apply_map(high_to_low, chunk), apply_map(low_to_high, chunk))


ENTRIES = entries(Arithmetic(vector_chunks(16), _factor, _minus, already_reduced))
