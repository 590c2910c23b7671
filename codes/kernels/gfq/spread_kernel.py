"""The kernels for GF(9), GF(25) and GF(27), on 64 symbols at a time.

The method is that of `logs_kernel.py`, whose tables are here small enough for the vector unit. The
constants are q, and then tables: the symbols in base 2p - 1; the symbol for each sum; and for each
c, the products with -c in that base.
"""

from typing import Any

from graphcodes.codes.kernels.gfq.arithmetic import Arithmetic, already_reduced, vector_chunks
from graphcodes.codes.kernels.gfq.walk import entries
from graphcodes.codes.kernels.runtime.buffers import Int32s
from graphcodes.codes.kernels.runtime.jit import inlined, offset
from graphcodes.codes.kernels.vectors.byte_lanes import add, table_look_up

_TABLE = 64  # constants
_of_16, _of_32, _of_128 = map(table_look_up, (16, 32, 128))


@inlined
def _factor(constants: Int32s, c: int) -> Any:
    spread = offset(constants, 1)
    return constants[0] == 9, spread, offset(spread, _TABLE), offset(spread, (2 + c) * _TABLE)


@inlined
def _minus(total: Any, factor: Any, chunk: Any) -> Any:
    is_small, spread, sums, products = factor
    if is_small:
        return _of_32(sums, add(_of_16(spread, total), _of_16(products, chunk)))
    return _of_128(sums, add(_of_32(spread, total), _of_32(products, chunk)))


ENTRIES = entries(Arithmetic(vector_chunks(8), _factor, _minus, already_reduced))
