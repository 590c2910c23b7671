"""Checks that are held as a matrix: the list of its ones, its bits, or its symbols."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from graphcodes.codes.base.arrays import Bytes, Ints
from graphcodes.codes.base.clock import checkpoint
from graphcodes.codes.base.errors import require_entries
from graphcodes.codes.fields.finite_field import BINARY, FiniteField, Symbols
from graphcodes.codes.graphs.topology import Topology
from graphcodes.codes.parity.checks import (
    CheckTable,
    ParityChecks,
    packed_table,
    rows_of,
    unpacked_columns,
)


class SparseBits(ParityChecks):
    """A sparse binary code. Check `checks[k]` holds the edge with the number `edges[k]`.

    A pair that is given twice counts once.
    """

    field = BINARY

    def __init__(
        self, name: str, graph: Topology, num_checks: int, checks: Ints, edges: Ints
    ) -> None:
        self.name, self.graph, self.num_checks = name, graph, num_checks
        require_entries(len(edges))
        entries = np.sort(edges.astype(np.int64) << 16 | checks.astype(np.int64))
        entries = entries[np.diff(entries, prepend=-1) != 0]
        sizes = np.bincount(entries >> 16, minlength=self.num_edges)
        self.ones, self.width = len(entries), max(1, int(sizes.max()))
        self._starts = np.concatenate([[0], np.cumsum(sizes)]).astype(np.int32)
        self._checks = np.append(entries & 0xFFFF, num_checks).astype(np.uint16)

    def entries(self, edge: int) -> dict[int, int]:
        return dict.fromkeys(self._checks[self._starts[edge] : self._starts[edge + 1]].tolist(), 1)

    def symbols(self, edges: Ints) -> Symbols:
        return unpacked_columns(self.packed(edges), self.num_checks)

    def table(self, edges: Ints) -> CheckTable:
        self.require_table(edges.size)
        start, stop = self._starts[edges], self._starts[edges + 1]
        table = np.empty((max(1, (stop - start).max(initial=0)), *edges.shape), dtype=np.uint16)
        for slot in range(len(table)):
            table[slot] = self._checks[np.where(start + slot < stop, start + slot, -1)]
        return table

    def packed(self, edges: Ints) -> Bytes:
        return packed_table(self.table(edges), self.num_checks)

    def definition(self) -> dict[str, Any]:
        return {"checks": [list(map(list, self.graph.edge_names(row))) for row in rows_of(self)]}

    def _identity(self) -> list[bytes]:
        return [self._starts.astype("<i4").tobytes(), self._checks.astype("<u2").tobytes()]


class DenseBits(ParityChecks):
    """A binary code. Row e of `columns` has the checks of edge number e as bits, lowest first."""

    field = BINARY

    def __init__(self, name: str, graph: Topology, num_checks: int, columns: Bytes) -> None:
        self.name, self.graph, self.num_checks = name, graph, num_checks
        self.columns, self.width = columns, max(1, num_checks)

    @property
    def is_sparse(self) -> bool:
        return False

    def entries(self, edge: int) -> dict[int, int]:
        held = np.flatnonzero(np.unpackbits(self.columns[edge], bitorder="little"))
        return dict.fromkeys(held.tolist(), 1)

    def symbols(self, edges: Ints) -> Symbols:
        return unpacked_columns(self.packed(edges), self.num_checks)

    def packed(self, edges: Ints) -> Bytes:
        return self.columns.take(edges, axis=0)

    def syndrome(self, labels: Bytes) -> Bytes:
        by_edge = labels[self.graph.cells(np.arange(self.num_edges))]
        rows = rows_of_columns(self.columns, self.num_checks)
        return np.array([np.bitwise_xor.reduce(by_edge[row.view(bool)]) for row in rows], np.uint8)

    def definition(self) -> dict[str, Any]:
        digits = -(-self.num_checks // 4)
        numbers = (int.from_bytes(column.tobytes(), "little") for column in self.columns)
        return {"size": self.num_checks, "columns": [f"{c:0{digits}x}" for c in numbers]}

    def _identity(self) -> Iterator[bytes]:
        """That of the same checks as a list, so that stored results still match."""
        sizes = np.bitwise_count(self.columns).sum(axis=1, dtype=np.int64)
        yield np.concatenate([[0], np.cumsum(sizes)]).astype("<i4").tobytes()
        for start in range(0, len(self.columns), 1024):
            bits = np.unpackbits(self.columns[start : start + 1024], axis=1, bitorder="little")
            yield np.nonzero(bits)[1].astype("<u2").tobytes()
        yield self.num_checks.to_bytes(2, "little")


class DenseSymbols(ParityChecks):
    """A code over GF(q), q > 2. Row e of `columns` has the coefficients of edge number e."""

    def __init__(self, name: str, graph: Topology, field: FiniteField, columns: Symbols) -> None:
        self.name, self.graph, self.field = name, graph, field
        self.columns = np.array(columns, dtype=field.dtype, order="C")  # never the user's array
        self.num_checks, self.width = columns.shape[1], max(1, columns.shape[1])

    def entries(self, edge: int) -> dict[int, int]:
        return {check: value for check, value in enumerate(self.columns[edge].tolist()) if value}

    def symbols(self, edges: Ints) -> Symbols:
        return self.columns.take(edges, axis=0)

    def definition(self) -> dict[str, Any]:
        return {"matrix": self.columns.T.tolist()}

    def _identity(self) -> list[bytes]:
        return [self.columns.astype("<u2").tobytes()]


def is_dense(checks: int, edges: int, ones: int) -> bool:
    """Whether bits are the smaller form, and the code is large enough for that to matter."""
    return ones > 40_000 and 16 * ones > checks * edges


def columns_of_rows(rows: Bytes) -> Bytes:
    """Eight rows of 0 and 1 make one byte of each column."""
    packed = np.zeros((-(-len(rows) // 8), rows.shape[1]), dtype=np.uint8)
    for number, row in enumerate(rows):
        packed[number >> 3] |= row * np.uint8(1 << (number & 7))
    return np.ascontiguousarray(packed.T)


def rows_of_columns(columns: Bytes, num_checks: int) -> Iterator[Bytes]:
    """The inverse of `columns_of_rows`, a row at a time."""
    for byte in range(columns.shape[1]):
        checkpoint()
        eight = columns[:, byte].copy()
        for bit in range(min(8, num_checks - 8 * byte)):
            yield eight >> np.uint8(bit) & np.uint8(1)
