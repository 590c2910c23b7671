"""Binary checks that are held as the list of their ones."""

from typing import Any

import numpy as np

from graphcodes.codes.base.arrays import Bytes, Ints
from graphcodes.codes.base.limits import require_entries
from graphcodes.codes.fields.finite_field import Symbols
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
