"""The kernels for GF(p) up to 127, on 32 symbols at a time.

A symbol and four products fit 16 bits, so they are reduced only once, by Barrett's method.
The constants are p and 2^16 // p, and then -c for each c.
"""

from typing import Any

from graphcodes.codes.kernels.gfq.arithmetic import (
    Arithmetic,
    add,
    high_product,
    in_every_half,
    least,
    low_product,
    subtract,
    vector_chunks,
)
from graphcodes.codes.kernels.gfq.walk import entries
from graphcodes.codes.kernels.runtime.buffers import Int32s
from graphcodes.codes.kernels.runtime.jit import inlined


@inlined
def _factor(constants: Int32s, c: int) -> Any:
    p, reciprocal = in_every_half(constants[0]), in_every_half(constants[1])
    return in_every_half(constants[2 + c]), p, reciprocal


@inlined
def _minus(total: Any, factor: Any, chunk: Any) -> Any:
    return add(total, low_product(factor[0], chunk))


@inlined
def _reduced(total: Any, factor: Any) -> Any:
    _, p, reciprocal = factor
    below_2p = subtract(total, low_product(high_product(total, reciprocal), p))
    return least(below_2p, subtract(below_2p, p))  # a negative difference wraps to a large one


ENTRIES = entries(Arithmetic(vector_chunks(16), _factor, _minus, _reduced))
