"""Codes whose columns come from a formula. Large ones are never held whole.

A grid is a column of nodes i and a row of nodes j. On a grid, a formula in the ends of an edge
needs no edge numbers, and that is what takes C3 to n = 10,000.
"""

import json
from abc import abstractmethod
from collections.abc import Iterator
from functools import cached_property, partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from graphcodes.codes.base.arrays import Bytes, Ints
from graphcodes.codes.base.clock import checkpoint
from graphcodes.codes.base.errors import MAX_CHECKS, whole_number
from graphcodes.codes.code.code import Code, code_of_rows
from graphcodes.codes.fields.finite_field import BINARY, FiniteField, Symbols
from graphcodes.codes.graphs.kinds import nodes_with
from graphcodes.codes.graphs.topology import Topology
from graphcodes.codes.parity.checks import (
    BLOCK_ENTRIES,
    Block,
    CheckTable,
    fill_table,
    packed_table,
    unpacked_columns,
)

_CELLS = 1 << 20  # symbols that are computed at a time
_KEPT = 1 << 23  # a matrix of up to so many symbols is computed once, and kept


class FormulaCode(Code):
    """A subclass gives `columns` and `recipe`. It is built to correct `rho` failures."""

    origin = "construction"
    may_be_symmetric = False
    # JSON data that, with the graph and the field, fixes the checks. It must never change.
    recipe: list[Any]

    def __init__(
        self, name: str, graph: Topology, field: FiniteField, rho: int, checks: int
    ) -> None:
        self.name, self.graph, self.field = name, graph, field
        self.rho = rho
        object.__setattr__(self, "default_rho", rho)
        self.num_checks = whole_number(f"the number of checks of {name}", checks, 0, MAX_CHECKS)
        self.width = max(1, checks)

    @abstractmethod
    def columns(self, edges: Ints) -> Symbols:
        """For each of a few edges, a row with its coefficient in each check."""

    def entries(self, edge: int) -> dict[int, int]:
        column = self.symbols(np.array(edge)).tolist()
        return {check: value for check, value in enumerate(column) if value}

    def symbols(self, edges: Ints) -> Symbols:
        if self.num_edges * self.width <= _KEPT:
            return self._all_columns.take(edges, axis=0)
        return self._computed(edges.ravel()).reshape(*edges.shape, self.num_checks)

    @cached_property
    def _all_columns(self) -> Symbols:
        return self._computed(np.arange(self.num_edges))

    def _computed(self, edges: Ints) -> Symbols:
        found = np.empty((len(edges), self.num_checks), self.field.dtype)
        step = max(1, _CELLS // self.width)
        for start in range(0, len(edges), step):
            checkpoint()
            found[start : start + step] = self.columns(edges[start : start + step])
        return found

    def table(self, edges: Ints) -> CheckTable:
        """Only as high as these edges need, since many of these codes are sparse."""
        self.require_table(edges.size)
        held = self.symbols(edges.ravel()).astype(bool)
        height = int(np.count_nonzero(held, axis=1).max(initial=1))
        table = np.full((height, edges.size), self.num_checks, dtype=np.uint16)
        fill_table(table, held)
        return table.reshape(height, *edges.shape)

    def definition(self) -> dict[str, Any]:
        """The whole matrix, so that a certificate's checker needs to know no formula."""
        listed = code_of_rows(self.name, self.graph, self.parity_check_matrix(), self.field)
        return listed.definition()

    def _identity(self) -> list[bytes]:
        return [json.dumps([self.n, *self.recipe]).encode()]


class GridCode(Code):
    """A subclass gives `entries` and `checks_of`, from which come all the arrays of columns."""

    origin = "construction"
    field = BINARY

    @abstractmethod
    def checks_of(self, i: Ints, j: Ints, limit: int = MAX_CHECKS) -> CheckTable:
        """`table` for arrays of nodes that broadcast, with the ends in either order.

        It may leave out the checks from `limit` on.
        """

    def proposed_images(self, a: int, b: int) -> Ints | None:
        """A guess at the check onto which v -> a*v + b maps each check. It is never trusted."""
        return None

    def symbols(self, edges: Ints) -> Symbols:
        return unpacked_columns(self.packed(edges), self.num_checks)

    def table(self, edges: Ints) -> CheckTable:
        self.require_table(edges.size)
        return self.checks_of(*self.graph.ends(edges))

    def packed(self, edges: Ints) -> Bytes:
        return packed_table(self.checks_of(*self.graph.ends(edges)), self.num_checks)

    def star_tables(self, nodes: Ints) -> tuple[NDArray[np.int32], CheckTable]:
        """Several times faster than by the numbers of the edges."""
        far_ends = np.tile(np.arange(self.n, dtype=np.int32), (len(nodes), 1))
        return far_ends, np.ascontiguousarray(self.checks_of(nodes[:, None], far_ends[:1]))

    def grids(self, nodes: int, load: int = 1) -> Iterator[tuple[Ints, Ints]]:
        """The edges among the first `nodes` nodes, from the last to the first.

        Cells with j > i repeat an edge that came earlier. The first grids are smaller, as most
        surprises come early.
        """
        top, rows, cells = nodes, 1, BLOCK_ENTRIES // (self.width * load)
        while top > 0:
            checkpoint()
            bottom = max(0, top - rows)
            yield np.arange(top - 1, bottom - 1, -1)[:, None], np.arange(top - 1, -1, -1)[None, :]
            top, rows = bottom, max(1, min(8 * rows, cells // max(bottom, 1)))

    def stream(self, stop: int, load: int) -> Iterator[Block]:
        if (nodes := nodes_with("undirected", stop)) is None:
            return super().stream(stop, load)
        return (
            Block(partial(self.checks_of, i, j), partial(self.graph.numbers, i, j))
            for i, j in self.grids(nodes, load)
        )
