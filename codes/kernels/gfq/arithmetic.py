"""What a kind of arithmetic gives to the elimination. `kernel.py` has the kinds.

Elimination needs one operation on rows: subtract a multiple of one from another. It works on
chunks, which are vectors of symbols, or single symbols where a field has no vector arithmetic.
"""

from typing import Any, NamedTuple

import numba

from graphcodes.codes.kernels.runtime.buffers import Buffer
from graphcodes.codes.kernels.runtime.jit import (
    WORD,
    Operation,
    as_buffer_of,
    inlined,
    instruction,
    nonzeros_of,
    offset,
    vector,
)


class Chunks(NamedTuple):
    """How symbols lie in memory."""

    bits: int  # of a symbol
    size: int  # symbols in a chunk
    symbols: Operation  # (Vectors) -> the same memory as a buffer of symbols
    load: Operation  # (row, column) -> the chunk that starts there
    store: Operation  # (row, column, chunk)
    nonzeros: Operation  # (chunk) -> a bit for each of its symbols that is not zero


def _chunks(bits: int, size: int) -> Chunks:
    symbols = as_buffer_of(getattr(numba, f"uint{bits}"))
    as_chunks = symbols if size == 1 else as_buffer_of(vector)

    @inlined
    def load(row: Buffer, column: int) -> Any:
        return as_chunks(offset(row, column))[0]

    @inlined
    def store(row: Buffer, column: int, chunk: Any) -> None:
        as_chunks(offset(row, column))[0] = chunk

    nonzeros = inlined(lambda symbol: 1 if symbol else 0) if size == 1 else nonzeros_of(bits)
    return Chunks(bits, size, symbols, load, store, nonzeros)


OF_BYTES, OF_HALFWORDS, ONE_BY_ONE = _chunks(8, 64), _chunks(16, 32), _chunks(16, 1)


class Arithmetic(NamedTuple):
    chunks: Chunks
    factor: Operation  # (Tables.constants, c) -> c in the form that multiplies fastest
    minus: Operation  # (total, factor, chunk) -> total - c * chunk, which may be left unreduced
    # (total, any factor) -> the symbols of a total after up to BLOCK such steps
    reduced: Operation = inlined(lambda total, factor: total)


@instruction(numba.int64)
def never_inline(builder: Any) -> Any:
    """Keep one copy of the calling function. Copies of a long one are slow to compile."""
    builder.function.attributes.discard("alwaysinline")
    builder.function.attributes.add("noinline")
    return WORD(0)
