"""Dense linear algebra over any finite field, on two-dimensional arrays of its elements."""

import numpy as np
from numpy.typing import ArrayLike

from graphcodes.codes.algebra.gf2 import Span
from graphcodes.codes.base.arrays import from_bits, to_bits
from graphcodes.codes.base.clock import checkpoint
from graphcodes.codes.base.errors import MAX_ORDER
from graphcodes.codes.fields.finite_field import FiniteField, Symbols
from graphcodes.codes.kernels.gfq import calls as field_rows
from graphcodes.codes.kernels.runtime.loader import repays


def row_reduce(field: FiniteField, matrix: ArrayLike) -> tuple[Symbols, list[int]]:
    """The reduced echelon form without its zero rows, and the column of each row's pivot."""
    rows = np.asarray(matrix, dtype=field.dtype)
    if field.is_binary:
        return _reduce_bits(rows)
    if _repays_kernel(field, rows):
        return field_rows.row_reduce(field, rows)
    return _reduce_plainly(field, rows.copy())


def _repays_kernel(field: FiniteField, rows: Symbols) -> bool:
    plain_seconds = min(rows.shape) * (4e-5 + 3e-9 * rows.size)
    has_kernel = bool(rows.size) and field.q <= MAX_ORDER
    return has_kernel and repays(field_rows.kernel_kind(field).module, plain_seconds)


def _reduce_plainly(field: FiniteField, rows: Symbols) -> tuple[Symbols, list[int]]:
    pivots: list[int] = []
    for column in range(rows.shape[1]):
        top = len(pivots)
        if top == len(rows):
            break
        checkpoint()
        if not len(below := np.flatnonzero(rows[top:, column])):
            continue
        rows[[top, top + below[0]]] = rows[[top + below[0], top]]
        pivot_row = field.multiply(rows[top, column:], field.inverse(rows[top, column]))
        holders = np.flatnonzero(rows[:, column])
        multiples = field.multiply(field.negative(rows[holders, column])[:, None], pivot_row)
        rows[holders, column:] = field.add(rows[holders, column:], multiples)
        rows[top, column:] = pivot_row
        pivots.append(column)
    return rows[: len(pivots)], pivots


def _bit_span(rows: Symbols) -> Span:
    """The span of the rows, with the first column as the highest bit."""
    span = Span()
    for vector in from_bits(rows[:, ::-1]):
        checkpoint()
        span.add(vector)
    return span


def _reduce_bits(rows: Symbols) -> tuple[Symbols, list[int]]:
    width, reduced = rows.shape[1], _bit_span(rows).reduced_rows()
    echelon = to_bits(list(reduced.values()), width)[::-1, ::-1]
    return np.ascontiguousarray(echelon), [width - lead for lead in reversed(reduced)]


def matrix_rank(field: FiniteField, matrix: ArrayLike) -> int:
    rows = np.asarray(matrix, dtype=field.dtype)
    if field.is_binary:
        return len(_bit_span(rows))
    if _repays_kernel(field, rows):
        return field_rows.rank(field, rows)
    return len(_reduce_plainly(field, rows.copy())[1])


def null_space(field: FiniteField, matrix: ArrayLike) -> Symbols:
    """Rows that are a basis of the x with matrix @ x = 0: one for each column without a pivot."""
    reduced, pivots = row_reduce(field, matrix)
    free = np.delete(np.arange(reduced.shape[1]), pivots)
    basis = np.zeros((len(free), reduced.shape[1]), field.dtype)
    basis[np.arange(len(free)), free] = 1
    basis[:, pivots] = field.negative(reduced[:, free].T)
    return basis


def solve(field: FiniteField, matrix: ArrayLike, right: ArrayLike) -> Symbols | None:
    """One x with matrix @ x = right, for a vector or a matrix `right`; None if there is none."""
    left, sides = np.asarray(matrix, dtype=field.dtype), np.asarray(right, dtype=field.dtype)
    unknowns = left.shape[1]
    reduced, pivots = row_reduce(field, np.column_stack([left, sides]))
    if pivots and pivots[-1] >= unknowns:
        return None
    solution = np.zeros((unknowns, reduced.shape[1] - unknowns), field.dtype)
    solution[pivots] = reduced[:, unknowns:]
    return solution[:, 0] if sides.ndim == 1 else solution
