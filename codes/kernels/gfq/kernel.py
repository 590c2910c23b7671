"""The kinds of arithmetic. The kernels for GF(q) are compiled once for each."""

from typing import Any

import numba
from llvmlite import ir

from graphcodes.codes.kernels.gfq.arithmetic import (
    OF_BYTES,
    OF_HALFWORDS,
    ONE_BY_ONE,
    Arithmetic,
    never_inline,
)
from graphcodes.codes.kernels.gfq.walk import entries
from graphcodes.codes.kernels.runtime.buffers import Int32s
from graphcodes.codes.kernels.runtime.jit import (
    FEATURES,
    INT,
    VECTOR,
    WORD,
    inlined,
    instruction,
    offset,
    on_lanes,
    shuffle,
    vector,
)
from graphcodes.codes.kernels.vectors.byte_maps import (
    HAS_GFNI,
    REGISTER,
    apply_map,
    by_registers,
    lane_arithmetic,
    map_at,
    table_look_up,
)

_add, _subtract, _least, _where_less = lane_arithmetic(16)
_low_product = on_lanes(16)(lambda builder, a, b: builder.mul(a, b))


@on_lanes(16)
def _high_product(builder: Any, a: Any, b: Any) -> Any:
    if "+ssse3" in FEATURES:  # in a loop, LLVM does not find this instruction by itself
        names = {512: "avx512.pmulhu.w.512", 256: "avx2.pmulhu.w", 128: "sse2.pmulhu.w"}
        return by_registers(builder, names[REGISTER], a, b)
    wide = ir.VectorType(INT, 32)
    product = builder.mul(builder.zext(a, wide), builder.zext(b, wide))
    return builder.trunc(builder.lshr(product, wide(16)), a.type)


@instruction(vector, numba.int32)
def _in_every_half(builder: Any, twice: Any) -> Any:
    """From a constant that holds the halfword twice, since a load can repeat 32 bits for free."""
    first = builder.insert_element(ir.VectorType(INT, 1)(None), twice, INT(0))
    return builder.bitcast(shuffle(builder, first, first, [0] * 16), VECTOR)


@instruction(vector, numba.types.CPointer(numba.int32), numba.int64)
def _load_map(builder: Any, table: Any, c: Any) -> Any:
    """Map number c of a table, which has 256 maps in each of the two forms of `byte_maps.py`."""
    skipped = 0 if HAS_GFNI else 256 * 8 // 4  # the matrices for GFNI come first
    return map_at(builder, builder.gep(table, [WORD(skipped)]), c)


def _bytes() -> Arithmetic:
    """GF(2^m) up to 256. Multiplying by c is a linear map on a byte, whatever the modulus."""

    @inlined
    def minus(total: Any, factor: Any, chunk: Any) -> Any:
        return total ^ apply_map(factor, chunk)

    return Arithmetic(OF_BYTES, _load_map, minus)


def _pick(low: int, high: int) -> Any:
    """Make each symbol from byte `low` of one vector's symbol and byte `high` of another's."""
    places = [start + place for start in range(0, 64, 2) for place in (low, 64 + high)]
    return on_lanes(8)(lambda builder, a, b: shuffle(builder, a, b, places))


def _byte_pairs() -> Arithmetic:
    """GF(2^m) above 256.

    Multiplying by c is four maps, from each byte of a symbol to each byte of the product. Each is
    the sum of a map for c's low byte and one for its high byte. So the constants are eight tables
    of maps, by the byte of the symbol, then that of the product, then that of c.
    """
    size, is_bit_by_bit = 256 * (8 + 32) // 4, "+ssse3" not in FEATURES
    straight, crossed = _pick(0, 1), _pick(1, 0)

    @inlined
    def part(constants: Int32s, which: int, c: int) -> Any:
        tables = offset(constants, 2 * which * size)
        return _load_map(tables, c & 255) ^ _load_map(offset(tables, size), c >> 8)

    @inlined
    def factor(tables: Int32s, c: int) -> Any:
        return part(tables, 0, c), part(tables, 1, c), part(tables, 2, c), part(tables, 3, c)

    @inlined
    def minus(total: Any, factor: Any, chunk: Any) -> Any:
        if is_bit_by_bit:
            never_inline()
        low_to_low, low_to_high, high_to_low, high_to_high = factor
        total ^= straight(apply_map(low_to_low, chunk), apply_map(high_to_high, chunk))
        return total ^ crossed(apply_map(high_to_low, chunk), apply_map(low_to_high, chunk))

    return Arithmetic(OF_HALFWORDS, factor, minus)


def _small_prime() -> Arithmetic:
    """GF(p) up to 127. The constants are p and 2^16 // p, and then -c for each c.

    A symbol and four products fit 16 bits, so they are reduced only once, by Barrett's method.
    """

    @inlined
    def factor(constants: Int32s, c: int) -> Any:
        p, reciprocal = _in_every_half(constants[0]), _in_every_half(constants[1])
        return _in_every_half(constants[2 + c]), p, reciprocal

    @inlined
    def minus(total: Any, factor: Any, chunk: Any) -> Any:
        return _add(total, _low_product(factor[0], chunk))

    @inlined
    def reduced(total: Any, factor: Any) -> Any:
        _, p, reciprocal = factor
        below_2p = _subtract(total, _low_product(_high_product(total, reciprocal), p))
        return _least(below_2p, _subtract(below_2p, p))  # a negative one wraps to a large one

    return Arithmetic(OF_HALFWORDS, factor, minus, reduced)


def _prime() -> Arithmetic:
    """Any odd prime below 2^16, by Montgomery's method.

    With d = c 2^16 mod p, choose t so that d x and t p have the same low 16 bits. Their high 16
    bits then differ by (d x - t p) / 2^16, which is c x modulo p.
    The constants are p, and then for each c both d and d / p modulo 2^16.
    """

    @inlined
    def factor(constants: Int32s, c: int) -> Any:
        d, d_over_p = _in_every_half(constants[2 * c + 1]), _in_every_half(constants[2 * c + 2])
        return d, d_over_p, _in_every_half(constants[0])

    @inlined
    def difference(a: Any, b: Any, p: Any) -> Any:
        return _add(_subtract(a, b), _where_less(a, b, p))

    @inlined
    def minus(total: Any, factor: Any, chunk: Any) -> Any:
        d, d_over_p, p = factor
        t = _low_product(d_over_p, chunk)
        return difference(total, difference(_high_product(d, chunk), _high_product(t, p), p), p)

    return Arithmetic(OF_HALFWORDS, factor, minus)


def _logs() -> Arithmetic:
    """GF(p^m) with an odd p and m > 1.

    A product is looked up by logarithms. A sum is made in base 2p - 1, where digits do not carry,
    and looked up too. The constants are q and then four tables: q logarithms; 4q powers of the
    primitive element, negated and in that base; q symbols in that base; and each sum's symbol.
    """

    @inlined
    def factor(constants: Int32s, c: int) -> Any:
        q, logarithms = constants[0], offset(constants, 1)
        products = offset(logarithms, q + logarithms[c])
        return logarithms, products, offset(logarithms, 5 * q), offset(logarithms, 6 * q)

    @inlined
    def minus(total: int, factor: Any, symbol: int) -> Any:
        logarithms, products, spread, sums = factor
        return sums[spread[total] + products[logarithms[symbol]]]

    return Arithmetic(ONE_BY_ONE, factor, minus)


def _spread() -> Arithmetic:
    """GF(9), GF(25) and GF(27), where the tables of `_logs` are small enough for the vector unit.

    The constants are q, and then tables: the symbols in base 2p - 1; the symbol for each sum; and
    for each c, the products with -c in that base.
    """
    size, add = 64, lane_arithmetic(8)[0]
    of_16, of_32, of_128 = map(table_look_up, (16, 32, 128))

    @inlined
    def factor(constants: Int32s, c: int) -> Any:
        spread = offset(constants, 1)
        return constants[0] == 9, spread, offset(spread, size), offset(spread, (2 + c) * size)

    @inlined
    def minus(total: Any, factor: Any, chunk: Any) -> Any:
        is_small, spread, sums, products = factor
        if is_small:
            return of_32(sums, add(of_16(spread, total), of_16(products, chunk)))
        return of_128(sums, add(of_32(spread, total), of_32(products, chunk)))

    return Arithmetic(OF_BYTES, factor, minus)


VARIANTS = {
    "bytes_kernel": entries(_bytes()),
    "byte_pairs_kernel": entries(_byte_pairs()),
    "small_prime_kernel": entries(_small_prime()),
    "prime_kernel": entries(_prime()),
    "logs_kernel": entries(_logs()),
    "spread_kernel": entries(_spread()),
}
