"""The nullity of sparse systems, compiled. Importing this module starts numba."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from codes.gf2.four_russians import TABLE_WORDS, packed_rank
from codes.gf2.jit import WORDS, compiled, xor_vectors
from codes.gf2.peeling import FREE, peel, scratch_size

compiled_peel = compiled(peel)

READY = False  # set once a kernel has run, so that nobody waits for the compiler by accident


@compiled
def _index(
    table: Any, used: Any, equations: int, starts: Any, entries: Any, row_starts: Any, rows: Any
) -> None:
    """List the equations of each used column of the table, and the unknowns of each equation."""
    for equation in range(equations + 2):
        row_starts[equation] = 0
    size = 0
    for unknown in range(len(used)):
        starts[unknown] = size
        for slot in range(table.shape[0]):
            equation = table[slot, used[unknown]]
            if equation < equations:
                entries[size] = equation
                row_starts[equation + 2] += 1
                size += 1
    starts[len(used)] = size
    for equation in range(equations):
        row_starts[equation + 2] += row_starts[equation + 1]
    for unknown in range(len(used)):
        for at in range(starts[unknown], starts[unknown + 1]):
            rows[row_starts[entries[at] + 1]] = unknown
            row_starts[entries[at] + 1] += 1


@compiled
def _core_rank(
    memory: Any, equations: int, starts: Any, entries: Any, order: Any, pivots: Any, free: int
) -> int:
    """Run the steps on 512 free unknowns at a time, and take the rank of what is left over."""
    aligned = -(memory.ctypes.data // 8) % WORDS
    value, tables = np.int64(aligned), np.int64(aligned) + WORDS
    sums = tables + TABLE_WORDS
    core = sums + equations * WORDS
    spent = np.zeros(equations, dtype=np.int64)
    for step in range(len(order)):
        if pivots[step] != FREE:
            spent[pivots[step]] = 1
    rows = equations - (len(order) - free)
    for word in range(sums, core):
        memory[word] = 0
    xor_vectors(memory, tables, tables, tables)  # a zero vector, until the tables are built

    start, to = 0, core
    for low in range(0, free, 64 * WORDS):
        # Before the strip's first free unknown every value is zero, so those steps are skipped.
        seen, first = low, start
        for step in range(first, len(order)):
            if pivots[step] != FREE:
                xor_vectors(memory, value, sums + pivots[step] * WORDS, tables)
            else:
                bit, seen = seen - low, seen + 1
                if bit == 64 * WORDS:
                    start = step
                if bit >= 64 * WORDS:
                    continue
                xor_vectors(memory, value, tables, tables)
                memory[value + bit // 64] = 1 << (bit % 64)
            for at in range(starts[order[step]], starts[order[step] + 1]):
                row = sums + entries[at] * WORDS
                xor_vectors(memory, row, row, value)
        for equation in range(equations):
            if not spent[equation]:  # a spent equation has cancelled to zero already
                row = sums + equation * WORDS
                xor_vectors(memory, to, row, tables)
                xor_vectors(memory, row, row, row)
                to += WORDS
    return int(packed_rank(memory, tables, core, rows, free))


class Workspace:
    """Buffers for one thread, kept from one system to the next."""

    def __init__(self, equations: int, unknowns: int, width: int) -> None:
        self._equations = equations
        self._starts = np.empty(unknowns + 1, dtype=np.int32)
        self._row_starts = np.empty(equations + 2, dtype=np.int32)
        self._entries, self._rows = np.empty((2, unknowns * width), dtype=np.int32)
        self._scratch = np.empty(scratch_size(unknowns, equations), dtype=np.int32)
        self._order, self._pivots = np.empty((2, unknowns), dtype=np.int32)
        self._memory = np.empty(0, dtype=np.int64)

    def nullity(self, table: NDArray[np.uint16], used: NDArray[np.int64]) -> int:
        """The nullity of the columns `used` of a table as in `System.from_table`."""
        global READY
        equations, unknowns = self._equations, len(self._order)
        # The kernels do not check their indices.
        if len(used) != unknowns or len(table) * unknowns > len(self._entries):
            raise ValueError("the system does not fit this workspace")
        by_unknown, by_equation = (self._starts, self._entries), (self._row_starts, self._rows)
        steps = self._order, self._pivots
        _index(table, used, equations, *by_unknown, *by_equation)
        free = compiled_peel(unknowns, equations, *by_unknown, *by_equation, self._scratch, *steps)
        core_vectors = (equations - unknowns + free) * -(-free // (64 * WORDS))
        words = TABLE_WORDS + (2 + equations + core_vectors) * WORDS
        if len(self._memory) < words:
            self._memory = np.empty(words + words // 4, dtype=np.int64)
        nullity = int(free - _core_rank(self._memory, equations, *by_unknown, *steps, free))
        READY = True
        return nullity
