"""A matrix of bits as a file gives it, before its rows and columns have a meaning."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import prod
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from graphcodes.codes.constructions.listed import require_entries
from graphcodes.codes.errors import InputError, whole_number
from graphcodes.codes.graphs.edges import Bytes, Ints, num_edges
from graphcodes.codes.graphs.labeling import as_symbols, numeric_array
from graphcodes.codes.limits import MAX_ARRAY_BYTES, MAX_LISTED_NODES

_WEIGHED_ROWS = 2000


class Sparse(NamedTuple):
    shape: tuple[int, int]
    rows: Ints  # of the ones
    columns: Ints


@dataclass(frozen=True)
class BitMatrix:
    bits: Bytes | Sparse
    notes: Sequence[str] = ()  # titles and comments
    header: str = ""  # the labels of the columns, as one line
    labels: str = ""  # and those of the rows
    gaps: Sequence[int] = ()  # as in `Table`

    @property
    def shape(self) -> tuple[int, int]:
        return self.bits.shape[0], self.bits.shape[1]

    def transposed(self) -> "BitMatrix":
        bits = self.bits
        flipped = (
            Sparse(self.shape[::-1], bits.columns, bits.rows)
            if isinstance(bits, Sparse)
            else bits.T
        )
        return BitMatrix(flipped, self.notes, self.labels, self.header)

    def dense(self) -> Bytes:
        if not isinstance(self.bits, Sparse):
            return self.bits
        whole_number("the cells of a generator matrix", prod(self.shape), 0, MAX_ARRAY_BYTES)
        bits = np.zeros(self.shape, dtype=np.uint8)
        bits[self.bits.rows, self.bits.columns] = 1
        return bits

    def rows_with(self, low: int, high: int, most: int) -> list[Ints]:
        """The columns of the ones in the first `most` rows that have from `low` to `high` ones."""
        if isinstance(bits := self.bits, Sparse):
            weights = np.bincount(bits.rows, minlength=self.shape[0])
        else:
            weights = np.array([np.count_nonzero(row) for row in bits[:_WEIGHED_ROWS]])
        chosen = np.flatnonzero((weights >= low) & (weights <= high))[:most]
        if isinstance(bits, Sparse):
            return [bits.columns[bits.rows == row] for row in chosen]
        return [np.flatnonzero(bits[row]) for row in chosen]


def from_array(matrix: Any) -> BitMatrix:
    """From an array, a nested list, a SciPy sparse matrix or a pandas frame."""
    if hasattr(matrix, "tocoo") and matrix.ndim == 2:
        sparse = matrix.tocoo()
        return from_entries(sparse.shape, sparse.row, sparse.col, sparse.data)
    if (order := getattr(type(matrix), "order", 2)) != 2 and isinstance(order, int):
        raise InputError(
            f"the matrix is over GF({order}), but codes are binary; see from_equations"
        )
    array = numeric_array("a parity-check matrix", matrix)
    if array.ndim != 2:
        raise InputError(f"a parity-check matrix has two axes, not {array.ndim}")
    header, labels = "", ""
    if hasattr(matrix, "to_numpy") and hasattr(matrix, "index"):
        header, labels = ("; ".join(map(str, names)) for names in (matrix.columns, matrix.index))
    return BitMatrix(as_symbols(array, False, ("row", "column")), (), header, labels)


def from_entries(
    shape: tuple[int, int], rows: Ints, columns: Ints, values: NDArray[Any]
) -> BitMatrix:
    """Tools differ on whether a repeated entry adds, cancels or counts once, so it is refused."""
    for size in shape:
        whole_number("a side of the matrix", size, 0, num_edges(MAX_LISTED_NODES))
    require_entries(len(rows))

    def refuse(where: NDArray[np.bool_], problem: str) -> None:
        if where.any():
            k = where.argmax()
            raise InputError(f"row {rows[k]}, column {columns[k]} (counting from 0) {problem}")

    outside = (rows < 0) | (rows >= shape[0]) | (columns < 0) | (columns >= shape[1])
    refuse(outside, f"lies outside the {shape[0]} x {shape[1]} matrix")
    refuse((values != 0) & (values != 1), "holds neither 0 nor 1")
    cells = rows.astype(np.int64) * shape[1] + columns
    ordered = np.sort(cells)
    refuse(np.isin(cells, ordered[1:][ordered[1:] == ordered[:-1]][:1]), "is given twice")
    return BitMatrix(Sparse(shape, rows[values == 1], columns[values == 1]))
