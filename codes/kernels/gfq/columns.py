"""The independent sets among the columns of a matrix, by the kernel in `subsets.py` or plainly."""

import random
import threading
from collections.abc import Collection
from functools import lru_cache
from math import comb
from typing import Any

import numpy as np

from graphcodes.codes.base.arrays import Ints
from graphcodes.codes.base.clock import checkpoint
from graphcodes.codes.base.errors import InternalError
from graphcodes.codes.fields.finite_field import FiniteField, Symbols, finite_field
from graphcodes.codes.kernels.gfq.buffers import Matrix, Starts
from graphcodes.codes.kernels.gfq.rows import kernel_kind, padded, tables_of, zero_rows
from graphcodes.codes.kernels.runtime.buffers import words
from graphcodes.codes.kernels.runtime.loader import kernel


@lru_cache(maxsize=1 << 16)
def walk_seconds(field: FiniteField, height: int, width: int, size: int, compiled: bool) -> float:
    """A rough cost of all sets of `size` columns."""
    if size > min(height, width):
        return 0.0
    each, symbol = (1e-9, kernel_kind(field).product_seconds) if compiled else (6e-6, 1e-8)
    seconds = 0.0
    for depth in range(1, size + 1):
        nodes = min(comb(width - size + depth, depth), 10**100)
        if depth == size:
            seconds += nodes * symbol
        else:
            rows = 1 if compiled and depth == size - 1 else height - depth + 5
            seconds += nodes * rows * (each + symbol * width / (depth + 1))
    return seconds


class Columns:
    """A matrix that threads share. Its sets have up to `size` columns beside the given ones."""

    def __init__(self, field: FiniteField, matrix: Symbols, size: int) -> None:
        if field.is_binary:
            field, matrix = finite_field(256), _as_bytes(matrix)
        self._field, self._matrix, self._size = field, matrix, size
        self._rows, self._padding = padded(field, matrix)
        self._threads = threading.local()

    def independent(self, given: Ints, start: int, more: int, compiled: bool) -> list[int]:
        """Count the independent sets of each row of `given` and `more` columns from `start` on.

        A negative number in `given` stands for no column.
        """
        field, (height, width) = self._field, self._matrix.shape
        if more > self._size or not 0 <= start <= width or given.max(initial=0) >= width:
            raise InternalError(f"the walk cannot start at {given} and {start}")
        if more > min(height, width - start):
            return [0] * len(given)
        if not compiled:
            return [_plainly(field, self._matrix, row[row >= 0], start, more) for row in given]
        if not hasattr(self._threads, "levels"):
            matrices = max(2, self._size) + 1
            self._threads.levels = zero_rows(field, matrices * height, width).view(np.int64)
        found: Any = words(len(given))
        shifted: Any = np.where(given < 0, -1, given + self._padding)
        unused: Any = np.zeros(1, np.int32)
        rows, begin = self._rows.view(np.int64), start + self._padding
        matrix = Matrix(rows, height, self._rows.shape[1], begin, unused)
        buffers = (
            self._threads.levels,
            words(more + 1),
            Starts(len(given), given.shape[1], shifted, found),
        )
        kernel(kernel_kind(field).module, "independent")(tables_of(field), matrix, *buffers, more)
        return list(found.tolist())


def _as_bytes(bits: Symbols) -> Symbols:
    """A matrix over GF(256) with the same independent columns, by adding multiples of other rows.

    Two rows of bytes mostly tell two columns apart, where bits need about eight. The kernel looks
    at the first row and the last few, so only those are changed.
    """
    field, rows, chance = finite_field(256), bits.copy(), random.Random(0)
    for k in (k for k in range(len(rows)) if k == 0 or k >= len(rows) - 16):
        others = [other for other in range(min(len(rows), 64)) if other != k]
        factors = np.array(chance.choices(range(256), k=len(others)), np.uint8)
        rows[k] ^= field.sum(field.multiply(rows[others], factors[:, None]), axis=0)
    return rows


def _plainly(
    field: FiniteField, rows: Symbols, given: Collection[int], start: int, more: int
) -> int:
    rows = rows[:, [*given, *range(start, rows.shape[1])]]
    for _ in given:
        if not rows[:, 0].any():
            return 0
        rows = _modulo(field, rows, 0)
    if more < 2:
        return int(rows.any(axis=0).sum()) if more else 1
    nonzero = np.flatnonzero(rows[:, : rows.shape[1] - more + 1].any(axis=0)).tolist()
    return sum(_plainly(field, _modulo(field, rows, j), (), 0, more - 1) for j in nonzero)


def _modulo(field: FiniteField, rows: Symbols, column: int) -> Symbols:
    """The later columns modulo this one, which is not zero."""
    checkpoint()
    pivot = int((rows[:, column] != 0).argmax())
    unit = field.multiply(rows[pivot, column + 1 :], field.inverse(rows[pivot, column]))
    others = np.delete(rows, pivot, axis=0)
    return field.subtract(others[:, column + 1 :], field.multiply(others[:, column, None], unit))
