"""The kinds of buffer that a kernel takes. Its annotations are its compiled signature.

A kernel's argument is an integer, one of these buffers, or a NamedTuple of such arguments.

To the caller a buffer is a contiguous NumPy array. To the kernel it is a bare pointer, so nothing
checks an index: whoever calls a kernel answers for the sizes.
"""

from typing import Annotated, Protocol

import numpy as np
from numpy.typing import NDArray

LANES = 8  # 64-bit words in a vector


class Buffer(Protocol):
    def __getitem__(self, index: int, /) -> int: ...

    def __setitem__(self, index: int, value: int, /) -> None: ...


Uint16s = Annotated[Buffer, "uint16"]
Int32s = Annotated[Buffer, "int32"]
Words = Annotated[Buffer, "int64"]
Vectors = Annotated[Buffer, "vector"]  # an item is 512 bits, and has ^, & and |


def words(count: int) -> NDArray[np.int64]:
    return np.zeros(count, dtype=np.int64)


def vectors(count: int) -> NDArray[np.int64]:
    """Zero vectors on a 64-byte boundary, as vector instructions need them."""
    count = max(1, count)  # an empty slice has no address of its own
    room = words((count + 1) * LANES)
    start = -room.ctypes.data // 8 % LANES
    return room[start : start + count * LANES]
