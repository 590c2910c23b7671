"""The kernels for any odd prime below 2^16, on 32 symbols at a time, by Montgomery's method.

With d = c 2^16 mod p, choose t so that d x and t p have the same low 16 bits. Their high 16 bits
then differ by (d x - t p) / 2^16, which is c x modulo p.
The constants are p, and then for each c both d and d / p modulo 2^16.
"""

from typing import Any

from graphcodes.codes.kernels.gfq.arithmetic import (
    Arithmetic,
    add,
    already_reduced,
    high_product,
    in_every_half,
    low_product,
    subtract,
    vector_chunks,
    where_less,
)
from graphcodes.codes.kernels.gfq.walk import entries
from graphcodes.codes.kernels.runtime.buffers import Int32s
from graphcodes.codes.kernels.runtime.jit import inlined


@inlined
def _factor(constants: Int32s, c: int) -> Any:
    d, d_over_p = in_every_half(constants[2 * c + 1]), in_every_half(constants[2 * c + 2])
    return d, d_over_p, in_every_half(constants[0])


@inlined
def _difference(a: Any, b: Any, p: Any) -> Any:
    return add(subtract(a, b), where_less(a, b) & p)


@inlined
def _minus(total: Any, factor: Any, chunk: Any) -> Any:
    d, d_over_p, p = factor
    t = low_product(d_over_p, chunk)
    return _difference(total, _difference(high_product(d, chunk), high_product(t, p), p), p)


ENTRIES = entries(Arithmetic(vector_chunks(16), _factor, _minus, already_reduced))
