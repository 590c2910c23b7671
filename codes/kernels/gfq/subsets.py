"""Counting the independent sets of columns of a matrix, over any field. `calls.py` calls this.

The sets form a tree, with their columns in ascending order. Level d is the matrix modulo the first
d columns of the path, and has d rows fewer. A row holds a symbol for each later column, so that one
instruction serves as many sets as a vector has symbols. The last two levels are never stored: two
columns are independent unless they are proportional, and cross products tell that.

The sets may all start with some given columns. Modulo those, they themselves are zero, so that no
set that takes one of them again is counted.
"""

from typing import Any

from graphcodes.codes.kernels.gfq.arithmetic import Arithmetic
from graphcodes.codes.kernels.gfq.buffers import Matrix, Starts, Tables
from graphcodes.codes.kernels.runtime.buffers import Buffer, Int32s, Vectors, Words
from graphcodes.codes.kernels.runtime.jit import Operation, compiled, inlined, offset, ones

Rows = tuple[Buffer, int, int]  # symbols, and their height and width


@inlined
def _pivot_row(rows: Buffer, height: int, width: int, column: int) -> int:
    """The first row that is not zero in the column, or else `height`."""
    row = 0
    while row < height and not rows[row * width + column]:
        row += 1
    return row


@inlined
def _shared_with_next(starts: Starts, k: int) -> int:
    """The number of leading places in which list k agrees with the next, if there is one."""
    place, first = 0, k * starts.length
    while k + 1 < starts.number and place < starts.length:
        if starts.given[first + place] != starts.given[first + starts.length + place]:
            break
        place += 1
    return place


def column_taker(arithmetic: Arithmetic) -> Operation:
    """The step from one level to the next, for one kind of arithmetic."""
    (_, size, _, load, store, _), factor, minus, reduced = arithmetic

    @inlined
    def take(tables: Tables, source: Rows, below: Buffer, j: int, start: int) -> bool:
        """Write the columns from `start` on modulo column j, unless that is zero."""
        (rows, height, width), constants = source, tables.constants
        pivot = _pivot_row(rows, height, width, j)
        if pivot == height:
            return False
        scaler = factor(constants, tables.scalers[rows[pivot * width + j]])
        for at in range(start & -size, width, size):
            chunk = load(rows, pivot * width + at)
            unit = reduced(minus(chunk, scaler, chunk), scaler)
            for i in range(height - 1):
                row = offset(rows, (height - 1 if i == pivot else i) * width)
                f = factor(constants, row[j])
                store(below, i * width + at, reduced(minus(load(row, at), f, unit), f))
        return True

    return take


def subset_counter(arithmetic: Arithmetic) -> Operation:
    """The kernel `independent` for one kind of arithmetic."""
    (_, size, symbols, load, _, nonzeros), factor, minus, reduced = arithmetic
    take = column_taker(arithmetic)
    every_lane = -1 if size == 64 else (1 << size) - 1

    @inlined
    def crossed(f: Any, chunk: Any, g: Any, other: Any) -> int:
        """A bit for each lane in which f times the chunk is not g times the other."""
        zero = chunk ^ chunk
        return int(nonzeros(reduced(minus(zero, f, chunk), f) ^ reduced(minus(zero, g, other), g)))

    @inlined
    def singles(rows: Buffer, height: int, width: int, start: int) -> int:
        found = 0
        for at in range(start & -size, width, size):
            lanes = 0
            for i in range(height):
                lanes |= nonzeros(load(rows, i * width + at))
            found += ones(lanes & every_lane << max(0, start - at))
        return found

    @inlined
    def pairs_in_two_rows(constants: Int32s, rows: Buffer, width: int, start: int) -> int:
        found, at, lower = 0, width - size, offset(rows, width)
        while at + size > start + 1:
            x, y = load(rows, at), load(lower, at)
            for j in range(start, at):
                found += ones(
                    crossed(factor(constants, rows[j]), y, factor(constants, lower[j]), x)
                )
            for j in range(max(start, at), at + size - 1):
                lanes = crossed(factor(constants, rows[j]), y, factor(constants, lower[j]), x)
                found += ones(lanes & -2 << j - at)
            at -= size
        return found

    @inlined
    def pairs(constants: Int32s, rows: Buffer, height: int, width: int, start: int) -> int:
        """Mostly the first row after the pivot's settles all lanes."""
        found = 0
        for j in range(start, width - 1):
            pivot = _pivot_row(rows, height, width, j)
            if pivot == height:
                continue
            f = factor(constants, rows[pivot * width + j])
            for at in range((j + 1) & -size, width, size):
                later = every_lane & every_lane << max(0, j + 1 - at)
                chunk, open_lanes, i = load(rows, pivot * width + at), later, height - 1
                while open_lanes and i >= 0:
                    row = offset(rows, i * width)
                    open_lanes &= ~crossed(f, load(row, at), factor(constants, row[j]), chunk)
                    i -= 1
                found += ones(later ^ open_lanes)
        return found

    @compiled
    def subsets(tables: Tables, top: Rows, room: Buffer, path: Words, start: int, more: int) -> int:
        """The independent sets of `more` columns from `start` on. `room` takes the lower levels."""
        rows, height, width = top
        if more < 2:
            return singles(rows, height, width, start) if more else 1
        found, depth, j, last, step = 0, 0, start, more - 2, height * width
        while True:
            level = offset(room, (depth - 1) * step) if depth else rows
            if depth == last:
                if height - depth == 2:
                    found += pairs_in_two_rows(tables.constants, level, width, j)
                else:
                    found += pairs(tables.constants, level, height - depth, width, j)
            elif j <= width - more + depth:
                source = level, height - depth, width
                if take(tables, source, offset(room, depth * step), j, j + 1):
                    path[depth] = j
                    depth += 1
                j += 1
                continue
            if depth == 0:
                return found
            depth -= 1
            j = path[depth] + 1

    def independent(
        tables: Tables, matrix: Matrix, levels: Vectors, path: Words, starts: Starts, more: int
    ) -> int:
        """Count for each start the independent sets with `more` columns from `matrix.begin` on.

        `levels` has room for max(2, more) + 1 matrices, and `path` for `more` columns. The first
        two matrices take turns. The third is kept from one start to the next: it is the matrix
        modulo the columns with which both begin.
        """
        room, width, step = symbols(levels), matrix.width, matrix.height * matrix.width
        kept_places, kept_height = 0, 0
        for k in range(starts.number):
            rows, height, is_independent = symbols(matrix.rows), matrix.height, True
            shared, is_kept = _shared_with_next(starts, k), kept_places > 0
            if is_kept:
                rows, height = offset(room, 2 * step), kept_height
            for place in range(kept_places, starts.length):
                column = starts.given[k * starts.length + place]
                if is_independent and column >= 0:
                    is_kept = place + 1 == shared and not is_kept  # `take` cannot work in place
                    below = offset(room, (2 if is_kept else height & 1) * step)
                    is_independent = take(tables, (rows, height, width), below, column, 0)
                    rows, height = below, height - 1
                    if is_kept and is_independent:
                        kept_places, kept_height = shared, height
            if is_independent and more <= height:
                top, lower = (rows, height, width), offset(room, 3 * step)
                starts.found[k] = subsets(tables, top, lower, path, matrix.begin, more)
            if shared < kept_places:
                kept_places = 0
        return 0

    return independent
