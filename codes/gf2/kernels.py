"""The nullity of sparse systems, compiled. Importing this module starts numba."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from codes.gf2.four_russians import SCRATCH_WORDS, TABLE_WORDS, packed_rank
from codes.gf2.jit import WORDS, compiled, pointer, xor_vectors
from codes.gf2.peeling import FREE, peel, scratch_size

READY = False  # set once a kernel has run, so that nobody waits for the compiler by accident

_peel = compiled(peel)


@compiled
def peel_arrays(equations: int, starts: Any, entries: Any, scratch: Any, steps: Any) -> int:
    """`peel`, with the order and the pivots as the two rows of `steps`."""
    columns, order, pivots = (pointer(starts), pointer(entries)), steps[0], steps[1]
    buffers = pointer(scratch), pointer(order), pointer(pivots)
    return int(_peel(len(order), equations, *columns, *buffers))


@compiled
def _list_columns(table: Any, used: Any, equations: int, starts: Any, entries: Any) -> None:
    """The used columns of the table without their padding, as in `System`."""
    cells, listed, size = pointer(table), pointer(entries), 0
    width, length = table.shape
    for unknown in range(len(used)):
        starts[unknown] = size
        for slot in range(width):
            listed[size] = equation = cells[slot * length + used[unknown]]
            size += equation < equations
    starts[len(used)] = size


@compiled
def _core_rank(
    memory: Any, equations: int, starts: Any, entries: Any, scratch: Any, steps: Any, free: int
) -> int:
    """Run the steps on 512 free unknowns at a time, and take the rank of what is left over."""
    unknowns, order, pivots = steps.shape[1], pointer(steps[0]), pointer(steps[1])
    first_of, listed, words = pointer(starts), pointer(entries), pointer(memory)
    spent = pointer(scratch)
    value = WORDS - np.int64(memory.ctypes.data) // 8 % WORDS  # on a cache line
    tables = zero = value + WORDS  # a zero vector, until the tables are built
    sums = tables + TABLE_WORDS
    core = sums + equations * WORDS
    for equation in range(equations):
        spent[equation] = 0
    for step in range(unknowns):
        if pivots[step] != FREE:
            spent[pivots[step]] = 1
    for word in range(sums, core):
        words[word] = 0
    xor_vectors(words, zero, zero, zero)

    start, to = 0, core
    for low in range(0, free, 64 * WORDS):
        # Before the strip's first free unknown every value is zero, so those steps are skipped.
        seen, first = low, start
        for step in range(first, unknowns):
            if pivots[step] != FREE:
                xor_vectors(words, value, sums + pivots[step] * WORDS, zero)
            else:
                bit, seen = seen - low, seen + 1
                if bit == 64 * WORDS:
                    start = step
                if bit >= 64 * WORDS:
                    continue
                xor_vectors(words, value, zero, zero)
                words[value + (bit >> 6)] = 1 << (bit & 63)
            for at in range(first_of[order[step]], first_of[order[step] + 1]):
                row = sums + listed[at] * WORDS
                xor_vectors(words, row, row, value)
        for equation in range(equations):
            if not spent[equation]:  # a spent equation has cancelled to zero already
                row = sums + equation * WORDS
                xor_vectors(words, to, row, zero)
                xor_vectors(words, row, zero, zero)
                to += WORDS
    return int(packed_rank(memory, scratch, tables, core, equations - unknowns + free, free))


class Workspace:
    """Buffers for one thread, kept from one system to the next."""

    def __init__(self, equations: int, unknowns: int, width: int) -> None:
        self._equations, self._width = equations, width
        self._starts = np.empty(unknowns + 1, dtype=np.int32)
        self._entries = np.empty(unknowns * width + 1, dtype=np.int32)
        self._scratch = np.empty(scratch_size(unknowns, equations) + SCRATCH_WORDS, dtype=np.int64)
        self._steps = np.empty((2, unknowns), dtype=np.int32)
        self._memory = np.empty(0, dtype=np.int64)

    def nullity(self, table: NDArray[np.uint16], used: NDArray[np.int64]) -> int:
        """The nullity of the columns `used` of a table as in `System.from_table`."""
        global READY
        equations, unknowns = self._equations, self._steps.shape[1]
        # The kernels do not check their indices.
        if len(used) != unknowns or len(table) > self._width:
            raise ValueError("the system does not fit this workspace")
        system = equations, self._starts, self._entries
        _list_columns(np.ascontiguousarray(table), used, *system)
        free = peel_arrays(*system, self._scratch, self._steps)
        core_vectors = (equations - unknowns + free) * -(-free // (64 * WORDS))
        words = TABLE_WORDS + (3 + equations + core_vectors) * WORDS
        if len(self._memory) < words:
            self._memory = np.empty(words + words // 4, dtype=np.int64)
        nullity = int(free - _core_rank(self._memory, *system, self._scratch, self._steps, free))
        READY = True
        return nullity
