"""Gaussian elimination over any field, written once and compiled for each kind of arithmetic.

Each row in turn takes its first nonzero column as its pivot. Four such rows, a block, are reduced
against each other, and then cleared from every other row in a single pass over it.
"""

from typing import Any, NamedTuple

from graphcodes.codes.algebra.compiled.buffers import Buffer, Int32s
from graphcodes.codes.algebra.compiled.field_arithmetic import Arithmetic, Step
from graphcodes.codes.algebra.compiled.field_buffers import BLOCK, Matrix, Tables
from graphcodes.codes.algebra.compiled.jit import compiled, inlined, offset

Four = tuple[Any, Any, Any, Any]


class RowSteps(NamedTuple):
    copy: Step
    subtract: Step
    subtract_four: Step
    eliminate: Step


def row_steps(arithmetic: Arithmetic) -> RowSteps:
    (_, size, symbols, load, store, first_nonzero), factor, minus, reduced = arithmetic

    @inlined
    def copy(target: Buffer, source: Buffer, begin: int, end: int) -> None:
        while begin < end:
            store(target, begin, load(source, begin))
            begin += size

    @inlined
    def subtract(target: Buffer, row: Buffer, f: Any, other: Buffer, begin: int, end: int) -> None:
        """target = row - f * other, in the columns from `begin` up to `end`."""
        while begin < end:
            store(target, begin, reduced(minus(load(row, begin), f, load(other, begin)), f))
            begin += size

    @inlined
    def subtract_four(
        constants: Int32s, row: Buffer, c: Four, others: Four, begin: int, end: int
    ) -> None:
        """Subtract c[k] * others[k] from the row, for each k."""
        f0, f1 = factor(constants, c[0]), factor(constants, c[1])
        f2, f3 = factor(constants, c[2]), factor(constants, c[3])
        while begin < end:
            total = minus(load(row, begin), f0, load(others[0], begin))
            total = minus(total, f1, load(others[1], begin))
            total = minus(total, f2, load(others[2], begin))
            store(row, begin, reduced(minus(total, f3, load(others[3], begin)), f0))
            begin += size

    @inlined
    def clear(constants: Int32s, matrix: Matrix, k: int, row: Buffer) -> None:
        """Clear the pivot of row k from another row."""
        pivot, other = matrix.pivots[k], offset(symbols(matrix.rows), k * matrix.width)
        subtract(row, row, factor(constants, row[pivot]), other, pivot & -size, matrix.width)

    @compiled
    def clear_block(constants: Int32s, matrix: Matrix, block: Any, first: int, last: int) -> None:
        """Clear the pivots of the rows in the range `block` from the rows `first` up to `last`."""
        rows, width, (top, bottom) = symbols(matrix.rows), matrix.width, block
        if bottom - top < BLOCK:
            for k in range(top, bottom):
                for i in range(first, last):
                    clear(constants, matrix, k, offset(rows, i * width))
            return
        pivots, one = offset(matrix.pivots, top), offset(rows, top * width)
        a, b, c, d = pivots[0], pivots[1], pivots[2], pivots[3]
        others = one, offset(one, width), offset(one, 2 * width), offset(one, 3 * width)
        begin = min(a, b, c, d) & -size
        for i in range(first, last):
            row = offset(rows, i * width)
            if row[a] | row[b] | row[c] | row[d]:
                multiples = row[a], row[b], row[c], row[d]
                subtract_four(constants, row, multiples, others, begin, width)

    @inlined
    def leading_column(row: Buffer, begin: int, end: int) -> int:
        while begin < end:
            place: int = first_nonzero(load(row, begin))
            if place < size:
                return begin + place
            begin += size
        return end

    def eliminate(
        tables: Tables, matrix: Matrix, rank: int, first: int, last: int, fully: int
    ) -> int:
        """Give the rows from `first` up to `last` their turn, and return the rank so far.

        The rows that get a pivot move to the top, where the earlier turns left `rank` rows.
        With `fully`, each pivot is cleared from those too, for the reduced echelon form.
        """
        constants, rows, width = tables.constants, symbols(matrix.rows), matrix.width
        top = rank  # the block has the rows from here up to `rank`
        ahead = min(last, first + BLOCK)  # the rows before this lose each pivot as it is found
        for i in range(first, last):
            row = offset(rows, i * width)
            for k in range(top if i >= ahead else rank, rank):
                clear(constants, matrix, k, row)
            pivot = leading_column(row, matrix.begin, width)
            if pivot < width:
                target, scaler = offset(rows, rank * width), tables.scalers[row[pivot]]
                begin = pivot & -size if rank == i else matrix.begin
                subtract(target, row, factor(constants, scaler), row, begin, width)
                matrix.pivots[rank] = pivot
                for k in range(i + 1, ahead):
                    clear(constants, matrix, rank, offset(rows, k * width))
                for k in range(top, rank):
                    clear(constants, matrix, rank, offset(rows, k * width))
                rank += 1
            if rank - top == BLOCK or i == last - 1:
                clear_block(constants, matrix, (top, rank), i + 1, matrix.height)
                if fully:
                    clear_block(constants, matrix, (top, rank), 0, top)
                top, ahead = rank, min(last, i + 1 + BLOCK)
        return rank

    return RowSteps(copy, subtract, subtract_four, compiled(eliminate))
