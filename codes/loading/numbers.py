"""A matrix over a field as a file gives it, before its rows and columns have a meaning."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from math import prod
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from graphcodes.codes.base.arrays import Ints
from graphcodes.codes.base.errors import (
    MAX_ARRAY_BYTES,
    MAX_LISTED_EDGES,
    InputError,
    require_entries,
    whole_number,
)
from graphcodes.codes.fields.finite_field import FiniteField, Symbols, galois_field
from graphcodes.codes.graphs.labeling import numeric_array
from graphcodes.codes.loading import elements
from graphcodes.codes.loading.declarations import with_declared
from graphcodes.codes.loading.elements import Notation
from graphcodes.codes.loading.spec import CodeSpec


class Sparse(NamedTuple):
    """The entries that are not zero."""

    shape: tuple[int, int]
    rows: Ints
    columns: Ints
    values: Symbols

    @property
    def T(self) -> "Sparse":
        return Sparse(self.shape[::-1], self.columns, self.rows, self.values)


@dataclass(frozen=True)
class RawMatrix:
    entries: Symbols | Sparse
    spec: CodeSpec  # the user's options, with all that the file declares
    notes: Sequence[str] = ()  # titles and comments
    header: str = ""  # the labels of the columns, as one line
    labels: str = ""  # and those of the rows
    notation: Notation = "decimal"
    other_notations: Sequence[str] = ()  # values of `entries` that the format leaves open
    other_rows: Sequence[range] = ()  # that may be meant, if a line is no part of the matrix
    is_flat: bool = False  # one list, whose lines may be broken anywhere

    @property
    def field(self) -> FiniteField:
        return self.spec.field

    @property
    def shape(self) -> tuple[int, int]:
        return self.entries.shape[0], self.entries.shape[1]

    @property
    def values(self) -> Symbols:
        """All entries, though perhaps without the zeros."""
        return self.entries.values if isinstance(self.entries, Sparse) else self.entries

    @property
    def largest(self) -> int:
        return int(self.values.max(initial=0))

    def with_options(self, **options: Any) -> "RawMatrix":
        return replace(self, spec=replace(self.spec, **options))

    def transposed(self) -> "RawMatrix":
        return replace(self, entries=self.entries.T, header=self.labels, labels=self.header)

    def dense(self) -> Symbols:
        if not isinstance(sparse := self.entries, Sparse):
            return sparse
        whole_number("the cells of a generator matrix", prod(self.shape), 0, MAX_ARRAY_BYTES)
        entries = np.zeros(self.shape, dtype=self.field.dtype)
        entries[sparse.rows, sparse.columns] = sparse.values
        return entries

    def ends_in_identity(self) -> bool:
        """As checks do, and neither parity rows nor the usual generator."""
        height, width = self.shape
        if isinstance(entries := self.entries, Sparse):
            is_last = entries.columns >= width - height
            rows, columns = entries.rows[is_last], entries.columns[is_last] - (width - height)
        else:
            rows, columns = np.nonzero(entries[:, max(0, width - height) :])
        return 1 < height == len(rows) < width and np.array_equal(rows, columns)

    def starts_with_identity(self) -> bool:
        columns = self.identity()
        return columns is not None and len(columns) > 1 and columns.max() == len(columns) - 1

    def identity(self) -> Ints | None:
        """For each row, the first column in which it alone is not zero; None if one has none."""
        if isinstance(entries := self.entries, Sparse):
            alone = np.bincount(entries.columns)[entries.columns] == 1
            rows, columns = entries.rows[alone], entries.columns[alone]
        else:
            columns = np.flatnonzero(np.count_nonzero(entries, axis=0) == 1)
            rows = np.nonzero(entries[:, columns].T)[1]
        order = np.argsort(columns)
        found, firsts = np.unique(rows[order], return_index=True)
        return columns[order][firsts] if len(found) == self.shape[0] else None


def from_array(matrix: Any, spec: CodeSpec) -> RawMatrix:
    """From an array, a galois array, a nested list, a SciPy sparse matrix or a pandas frame."""
    of_galois = _galois_options(matrix)
    spec, is_sparse = with_declared(spec, of_galois), hasattr(matrix, "tocoo") and matrix.ndim == 2
    require_numbers(spec.entries, may_be_powers=not is_sparse and not of_galois)
    if is_sparse:
        sparse = matrix.tocoo()
        return from_entries(sparse.shape, sparse.row, sparse.col, sparse.data, spec)
    array = numeric_array("a parity-check matrix", matrix)
    if array.ndim != 2:
        raise InputError(f"a parity-check matrix has two axes, not {array.ndim}")
    if hasattr(matrix, "mask") and not callable(matrix.mask) and np.any(matrix.mask):
        raise InputError("a parity-check matrix cannot have masked entries")
    header, labels = "", ""
    if hasattr(matrix, "to_numpy") and hasattr(matrix, "index"):
        header, labels = ("; ".join(map(str, names)) for names in (matrix.columns, matrix.index))
    field = spec.field
    notation: Notation = "decimal"
    if spec.entries == "powers":
        array, notation = elements.powers(array, field), "powers"
    elif field.m > 1 and elements.integers_of(field, None).start <= array.min(initial=0) < 0:
        is_typed = array.dtype.kind == "i" and array.itemsize == field.dtype.itemsize
        elements.require_clear_signs(np.unique(array[array < 0]).tolist(), field, is_typed)
        array, notation = array.astype(np.float64) + field.q * (array < 0), "signed"
    entries = _elements(array, spec, lambda k: divmod(k, array.shape[1]))
    return RawMatrix(entries, spec, (), header, labels, notation, other_notations=["powers"])


def require_numbers(entries: str | None, may_be_powers: bool = True) -> None:
    """For a format that fixes how its numbers are written."""
    if entries == "hex":
        raise InputError(
            "--entries hex is for a table in a text file; here entries are plain numbers"
        )
    if entries == "powers" and not may_be_powers:
        raise InputError("a sparse array or a galois array holds elements, and never powers")


def _galois_options(matrix: Any) -> list[tuple[str, Any]]:
    """The type of a galois array is its field. A list may hold such rows, or such entries."""
    parts = [matrix]
    for _ in range(2):
        parts += [item for part in parts if isinstance(part, list | tuple) for item in part[:99]]
    fields = filter(None, map(galois_field, set(map(type, parts))))
    return [each for q, modulus in fields for each in (("q", q), ("modulus", modulus or q))]


def from_entries(
    shape: tuple[int, int], rows: Ints, columns: Ints, values: NDArray[Any], spec: CodeSpec
) -> RawMatrix:
    """Tools differ on whether a repeated entry adds, cancels or counts once, so it is refused."""
    for size in shape:
        whole_number("a side of the matrix", size, 0, MAX_LISTED_EDGES)
    require_entries(len(rows))

    def refuse(where: NDArray[np.bool_], problem: str) -> None:
        if where.any():
            k = where.argmax()
            raise InputError(f"row {rows[k]}, column {columns[k]} (counting from 0) {problem}")

    outside = (rows < 0) | (rows >= shape[0]) | (columns < 0) | (columns >= shape[1])
    refuse(outside, f"lies outside the {shape[0]} x {shape[1]} matrix")
    symbols = _elements(numeric_array("the matrix", values), spec, lambda k: (rows[k], columns[k]))
    cells = rows.astype(np.int64) * shape[1] + columns
    ordered = np.sort(cells)
    repeated = ordered[1:][ordered[1:] == ordered[:-1]]
    refuse(np.isin(cells, repeated[:1]), "is given twice")
    kept = symbols != 0
    return RawMatrix(Sparse(shape, rows[kept], columns[kept], symbols[kept]), spec)


def _elements(array: NDArray[Any], spec: CodeSpec, place: Callable[[int], Any]) -> Symbols:
    """In a prime field, -1 is p - 1; but not where bits are only taken for granted.

    `place` gives the row and the column of entry number k.
    """
    field, least = spec.field, array.min(initial=0).item()
    low, top = 1 - field.q if spec.q and field.m == 1 else 0, field.q - 1
    is_whole = array.dtype.kind != "f"
    if not is_whole or least < low or int(array.max(initial=0)) > top:
        numbers = array if array.dtype.itemsize > 2 else array.astype(np.float32)
        fits = (numbers >= low) & (numbers <= top) & (is_whole or numbers == np.floor(numbers))
        if not fits.all():
            row, column = place(k := int(fits.argmin()))
            raise InputError(
                f"row {row}, column {column} (counting from 0) holds {array.flat[k]:g}, but must "
                f"be {elements.entry_rule(spec)}"
            )
    if least < 0:
        array = array.astype(np.int32) % field.q
    return array.astype(field.dtype, copy=False)
