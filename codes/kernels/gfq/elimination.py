"""Gaussian elimination over any field, written once and compiled for each kind of arithmetic.

Each row in turn takes its first nonzero column as its pivot. Four such rows, a block, are reduced
against each other, and then cleared from every other row in a single pass over it.
"""

from typing import Any

from graphcodes.codes.kernels.gfq.arithmetic import Arithmetic, never_inline
from graphcodes.codes.kernels.gfq.buffers import BLOCK, Matrix, Tables
from graphcodes.codes.kernels.runtime.buffers import Buffer, Int32s
from graphcodes.codes.kernels.runtime.jit import (
    Four,
    Operation,
    compiled,
    inlined,
    lowest_bit,
    offset,
)
from graphcodes.codes.kernels.vectors.byte_maps import REGISTER

_HAS_REGISTERS = REGISTER == 512  # enough to keep four short rows in them


def row_steps(arithmetic: Arithmetic) -> tuple[Operation, ...]:
    (_, size, symbols, load, store, nonzeros), factor, minus, reduced = arithmetic

    @inlined
    def row_of(matrix: Matrix, i: int) -> Any:
        return offset(symbols(matrix.rows), i * matrix.width)

    @inlined
    def subtract(target: Buffer, row: Buffer, f: Any, other: Buffer, begin: int, end: int) -> None:
        """target = row - f * other, in the columns from `begin` up to `end`."""
        while begin < end:
            store(target, begin, reduced(minus(load(row, begin), f, load(other, begin)), f))
            begin += size

    @inlined
    def four_chunks(rows: Four, at: int) -> Four:
        return load(rows[0], at), load(rows[1], at), load(rows[2], at), load(rows[3], at)

    @inlined
    def four_factors(constants: Int32s, row: Buffer, columns: Four) -> Four:
        f0, f1 = factor(constants, row[columns[0]]), factor(constants, row[columns[1]])
        return f0, f1, factor(constants, row[columns[2]]), factor(constants, row[columns[3]])

    @inlined
    def subtract_four(row: Buffer, at: int, f: Four, chunks: Four) -> None:
        total = minus(minus(load(row, at), f[0], chunks[0]), f[1], chunks[1])
        store(row, at, reduced(minus(minus(total, f[2], chunks[2]), f[3], chunks[3]), f[0]))

    @compiled
    def clear_four(
        constants: Int32s, source: Matrix, four: Four, deciders: Matrix, target: Matrix, span: Any
    ) -> None:
        """Subtract multiples of four rows of `source` from each row of `target` in a range.

        The factors are the entries that the same row of `deciders` has at the four pivots.
        """
        never_inline()
        (first, last), end, pivots = span, target.width, source.pivots
        a, b, c, d = pivots[four[0]], pivots[four[1]], pivots[four[2]], pivots[four[3]]
        one, two = row_of(source, four[0]), row_of(source, four[1])
        others = one, two, row_of(source, four[2]), row_of(source, four[3])
        begin = max(target.begin, min(a, b, c, d) & -size)
        if _HAS_REGISTERS and 0 < end - begin <= 2 * size:
            low, high = four_chunks(others, begin), four_chunks(others, end - size)
            for i in range(first, last):
                f = four_factors(constants, row_of(deciders, i), (a, b, c, d))
                subtract_four(row_of(target, i), begin, f, low)
                if begin + size < end:
                    subtract_four(row_of(target, i), begin + size, f, high)
            return
        for i in range(first, last):
            decider, at = row_of(deciders, i), begin
            if decider[a] | decider[b] | decider[c] | decider[d]:
                f = four_factors(constants, decider, (a, b, c, d))
                while at < end:
                    subtract_four(row_of(target, i), at, f, four_chunks(others, at))
                    at += size

    @inlined
    def clear(constants: Int32s, matrix: Matrix, k: int, first: int, last: int) -> None:
        """Clear the pivot of row k from the rows `first` up to `last`."""
        pivot, other = matrix.pivots[k], row_of(matrix, k)
        for i in range(first, last):
            row = row_of(matrix, i)
            subtract(row, row, factor(constants, row[pivot]), other, pivot & -size, matrix.width)

    @inlined
    def clear_block(constants: Int32s, matrix: Matrix, top: int, bottom: int, span: Any) -> None:
        """Clear the pivots of the rows `top` up to `bottom` from a range of other rows."""
        if bottom - top == BLOCK:
            clear_four(constants, matrix, (top, top + 1, top + 2, top + 3), matrix, matrix, span)
        else:
            for k in range(top, bottom):
                clear(constants, matrix, k, span[0], span[1])

    @inlined
    def leading_column(row: Buffer, begin: int, end: int) -> int:
        while begin < end:
            place: int = lowest_bit(nonzeros(load(row, begin)))
            if place < size:
                return begin + place
            begin += size
        return end

    @compiled
    def eliminate(
        tables: Tables, matrix: Matrix, rank: int, first: int, last: int, fully: int
    ) -> int:
        """Give the rows from `first` up to `last` their turn, and return the rank so far.

        The rows that get a pivot move to the top, where the earlier turns left `rank` rows.
        With `fully`, each pivot is cleared from those too, for the reduced echelon form.
        """
        constants, width = tables.constants, matrix.width
        top = rank  # the block has the rows from here up to `rank`
        ahead = min(last, first + BLOCK)  # the rows before this lose each pivot as it is found
        for i in range(first, last):
            row = row_of(matrix, i)
            if i >= ahead:  # it fills in for a row of zeros
                clear_block(constants, matrix, top, rank, (i, i + 1))
            pivot = leading_column(row, matrix.begin, width)
            if pivot < width:
                scaler = factor(constants, tables.scalers[row[pivot]])
                begin = pivot & -size if rank == i else matrix.begin
                subtract(row_of(matrix, rank), row, scaler, row, begin, width)
                matrix.pivots[rank] = pivot
                clear(constants, matrix, rank, i + 1, ahead)
                clear(constants, matrix, rank, top, rank)
                rank += 1
            if rank - top == BLOCK or i == last - 1:
                clear_block(constants, matrix, top, rank, (i + 1, matrix.height))
                if fully:
                    clear_block(constants, matrix, top, rank, (0, top))
                top, ahead = rank, min(last, i + 1 + BLOCK)
        return rank

    return row_of, subtract, clear_four, eliminate
