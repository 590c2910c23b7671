"""A matrix over a field as a file gives it, before its rows and columns have a meaning."""

from collections.abc import Sequence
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
from graphcodes.codes.code.code import Code
from graphcodes.codes.fields.finite_field import BINARY, FiniteField, Symbols, galois_field
from graphcodes.codes.formats.text.field_names import NamedField, entry_rule, settled_field
from graphcodes.codes.formats.text.notation import Notation, integers_of, powers, sign_doubts
from graphcodes.codes.graphs.labeling import numeric_array
from graphcodes.codes.graphs.topology import Topology
from graphcodes.codes.parity.checks import rows_of

_WEIGHED_ROWS = 2000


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
    field: FiniteField = BINARY
    notes: Sequence[str] = ()  # titles, comments and the names of variables
    header: str = ""  # the labels of the columns, as one line
    labels: str = ""  # and those of the rows
    gaps: Sequence[int] = ()  # as in `Table`
    doubts: Sequence[str] = ()
    graph: Topology | str | None = None  # where the format has a place for it
    keys: Sequence[str] = ()  # text beside it that can name its field, but nothing else
    notation: Notation = "decimal"

    @property
    def shape(self) -> tuple[int, int]:
        return self.entries.shape[0], self.entries.shape[1]

    @property
    def largest(self) -> int:
        values = self.entries.values if isinstance(self.entries, Sparse) else self.entries
        return int(values.max(initial=0))

    def transposed(self) -> "RawMatrix":
        return replace(
            self, entries=self.entries.T, header=self.labels, labels=self.header, gaps=()
        )

    def dense(self) -> Symbols:
        if not isinstance(sparse := self.entries, Sparse):
            return sparse
        whole_number("the cells of a generator matrix", prod(self.shape), 0, MAX_ARRAY_BYTES)
        entries = np.zeros(self.shape, dtype=self.field.dtype)
        entries[sparse.rows, sparse.columns] = sparse.values
        return entries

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

    def rows_with(self, low: int, high: int, most: int) -> list[Ints]:
        """The columns that are not zero, in the first `most` rows that have `low` to `high`."""
        if isinstance(entries := self.entries, Sparse):
            weights = np.bincount(entries.rows, minlength=self.shape[0])
        else:
            weights = np.array([np.count_nonzero(row) for row in entries[:_WEIGHED_ROWS]])
        chosen = np.flatnonzero((weights >= low) & (weights <= high))[:most]
        if isinstance(entries, Sparse):
            return [entries.columns[entries.rows == row] for row in chosen]
        return [np.flatnonzero(entries[row]) for row in chosen]


def from_array(
    matrix: Any, asked: NamedField, keys: Sequence[str] = (), entries: str | None = None
) -> RawMatrix:
    """From an array, a galois array, a nested list, a SciPy sparse matrix or a pandas frame."""
    of_galois = _galois_notes(matrix)
    field = settled_field([*keys, *of_galois], asked)
    is_sparse = hasattr(matrix, "tocoo") and matrix.ndim == 2
    require_numbers(entries, may_be_powers=not is_sparse and not of_galois)
    if is_sparse:
        sparse = matrix.tocoo()
        return from_entries(sparse.shape, sparse.row, sparse.col, sparse.data, field)
    array = numeric_array("a parity-check matrix", matrix)
    if array.ndim != 2:
        raise InputError(f"a parity-check matrix has two axes, not {array.ndim}")
    if hasattr(matrix, "mask") and not callable(matrix.mask) and np.any(matrix.mask):
        raise InputError("a parity-check matrix cannot have masked entries")
    header, labels = "", ""
    if hasattr(matrix, "to_numpy") and hasattr(matrix, "index"):
        header, labels = ("; ".join(map(str, names)) for names in (matrix.columns, matrix.index))
    over = field or BINARY
    array, notation, doubts = _unsigned(array, over, entries)
    if (place := _first_stray(array, field)) is not None:
        row, column = divmod(place, array.shape[1])
        raise _stray(row, column, array[row, column], field)
    found = RawMatrix(_elements(array, over), over, (), header, labels, (), doubts)
    return replace(found, keys=[*keys, *of_galois], notation=notation)


def require_numbers(entries: str | None, may_be_powers: bool = True) -> None:
    """For a format that fixes how its numbers are written."""
    if entries == "hex":
        raise InputError(
            "--entries hex is for a table in a text file; here entries are plain numbers"
        )
    if entries == "powers" and not may_be_powers:
        raise InputError("a sparse array or a galois array holds elements, and never powers")


def _unsigned(
    array: NDArray[Any], field: FiniteField, entries: str | None
) -> tuple[NDArray[Any], Notation, list[str]]:
    """With the elements in place of exponents and signed bytes; which it had; and the doubts."""
    if entries == "powers":
        return powers(array, field), "powers", []
    least = array.min(initial=0)
    if field.m == 1 or not integers_of(field, entries).start <= least < 0:
        return array, "decimal", []
    is_typed = array.dtype.kind == "i" and array.itemsize == field.dtype.itemsize
    doubts = sign_doubts(np.unique(array[array < 0]).tolist(), field, is_typed)
    return np.where(array < 0, array.astype(np.float64) + field.q, array), "signed", doubts


def _galois_notes(matrix: Any) -> list[str]:
    """The type of a galois array is its field. A list may hold such rows, or such entries."""
    parts = [matrix]
    for _ in range(2):
        parts += [item for part in parts if isinstance(part, list | tuple) for item in part[:99]]
    notes = []
    for q, modulus in filter(None, map(galois_field, set(map(type, parts)))):
        note = f"a galois array over GF({q})"
        notes.append(note if modulus is None else f"{note}, modulus: {modulus}")
    return notes


def from_entries(
    shape: tuple[int, int],
    rows: Ints,
    columns: Ints,
    values: NDArray[Any],
    field: FiniteField | None,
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
    if (k := _first_stray(numeric_array("the matrix", values), field)) is not None:
        raise _stray(rows[k], columns[k], values[k], field)
    cells = rows.astype(np.int64) * shape[1] + columns
    ordered = np.sort(cells)
    repeated = ordered[1:][ordered[1:] == ordered[:-1]]
    refuse(np.isin(cells, repeated[:1]), "is given twice")
    kept, field = values != 0, field or BINARY
    return RawMatrix(
        Sparse(shape, rows[kept], columns[kept], _elements(values[kept], field)), field
    )


def _first_stray(array: NDArray[Any], field: FiniteField | None) -> int | None:
    """In a prime field, -1 is p - 1; but not where bits are only taken for granted."""
    top = (field or BINARY).q - 1
    low = -top if field and field.m == 1 else 0
    is_whole = array.dtype.kind != "f"
    if is_whole and low <= int(array.min(initial=0)) and int(array.max(initial=0)) <= top:
        return None
    numbers = array if array.dtype.itemsize > 2 else array.astype(np.float32)
    stray = ~((numbers >= low) & (numbers <= top) & (is_whole or numbers == np.floor(numbers)))
    return int(stray.argmax()) if stray.any() else None


def _stray(row: int, column: int, entry: Any, field: FiniteField | None) -> InputError:
    rule = entry_rule(field)
    problem = rule.replace("0 or 1", "neither 0 nor 1") if rule[0] == "0" else f"not {rule}"
    return InputError(
        f"row {row}, column {column} (counting from 0) holds {entry:g}, which is {problem}"
    )


def _elements(array: NDArray[Any], field: FiniteField) -> Symbols:
    if array.dtype.kind in "if" and array.min(initial=0) < 0:
        array = array.astype(np.int32) % field.q
    return array.astype(field.dtype, copy=False)


def sparse_checks(code: Code) -> Sparse:
    """The parity-check matrix of a code, row after row, for a writer."""
    shape = code.num_checks, code.num_edges
    if not code.field.is_binary:
        matrix = code.parity_check_matrix()
        require_entries(int(np.count_nonzero(matrix)))
        rows, columns = np.nonzero(matrix)
        return Sparse(shape, rows, columns, matrix[rows, columns])
    lists = rows_of(code)
    rows = np.repeat(np.arange(len(lists)), np.array([len(row) for row in lists], dtype=np.int64))
    return Sparse(shape, rows, np.concatenate([rows[:0], *lists]), np.ones(len(rows), np.uint8))
