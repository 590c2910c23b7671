"""The kernels for GF(2^m) up to 256, on 64 symbols at a time.

Multiplying by c is a linear map on the bits of a byte, whatever the modulus. The constants are one
table of such maps, for `load_map`.
"""

from typing import Any

from graphcodes.codes.kernels.gfq.arithmetic import (
    Arithmetic,
    already_reduced,
    load_map,
    vector_chunks,
)
from graphcodes.codes.kernels.gfq.walk import entries
from graphcodes.codes.kernels.runtime.jit import inlined
from graphcodes.codes.kernels.vectors.byte_maps import apply_map


@inlined
def _minus(total: Any, factor: Any, chunk: Any) -> Any:
    return total ^ apply_map(factor, chunk)


ENTRIES = entries(Arithmetic(vector_chunks(8), load_map, _minus, already_reduced))
