"""The arguments of `combine` in `kernel.py`, which is the kernel of the encoder and the decoder."""

from typing import Annotated, Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from graphcodes.codes.kernels.runtime.buffers import Buffer, Int32s, Words

TILE = 512  # bytes of each block that are taken at a time: eight vectors
NO_ROW = -1
CHECK_FAILED, COPIES_DIFFER = 1, 2  # the bits in the result of `combine`

Octets = Annotated[Buffer, "uint8"]


class Sums(NamedTuple):
    """What to compute. The values are numbered: first the inputs, then the sums in their order.

    Sum k adds the values `terms[starts[k]:starts[k + 1]]`, which must be numbered below `kept`.
    The values from `checks` on must be zero.
    """

    inputs: int
    kept: int
    checks: int
    values: int
    starts: Int32s
    terms: Int32s
    scaled: int  # 1 if each term is first multiplied by its entry of `factors`
    pairs: int  # so many pairs of sums at the start are scaled, written, and have all inputs
    factors: Octets
    matrices: Words  # for each factor, the map that multiplies a byte by it, in the first
    images: Words  # and in the second form that `byte_maps.py` describes


class Rows(NamedTuple):
    """Blocks in memory: row r starts at `address + r * stride`. No address is checked."""

    address: int
    stride: int
    numbers: Words  # two rows for each value, of which one or both may be NO_ROW


def job_of(sums: Sums, reads: NDArray[np.int64], writes: NDArray[np.int64]) -> NDArray[np.int64]:
    """All that is the same in each call, as one array, since every argument costs a microsecond.

    Word k is field k of `sums`, and `reads` and `writes` come next. For an array, the word says
    where in the job it starts.
    """
    fields: list[Any] = [*sums, reads, writes]
    job = np.zeros(len(fields), np.int64)
    for k, field in enumerate(fields):
        if isinstance(field, np.ndarray):
            job[k] = len(job)
            whole_words = field.tobytes() + bytes(-field.nbytes % 8)
            job = np.append(job, np.frombuffer(whole_words, np.int64))
        else:
            job[k] = field
    return job
