"""A binary code on the undirected graph whose checks are a formula in the ends of an edge.

A grid is a column of nodes i and a row of nodes j. On a grid, such a formula needs no edge
numbers, and that is what takes C3 to n = 10,000.
"""

from abc import abstractmethod
from collections.abc import Iterator
from functools import partial

import numpy as np

from graphcodes.codes.clock import checkpoint
from graphcodes.codes.code import BLOCK_ENTRIES, Block, CheckTable, Code, packed_table
from graphcodes.codes.graphs.edges import Bytes, Ints
from graphcodes.codes.graphs.kinds import nodes_with


class GridCode(Code):
    @abstractmethod
    def checks_holding(self, i: int, j: int) -> set[int]:
        """The checks that hold the edge {i, j}, straight from the definition."""

    @abstractmethod
    def checks_of(self, i: Ints, j: Ints) -> CheckTable:
        """`table` for arrays of nodes that broadcast, with the ends in either order."""

    def checks_below(self, i: Ints, j: Ints, limit: int) -> CheckTable:
        """`checks_of`, which may leave out the checks from `limit` on."""
        return self.checks_of(i, j)

    def packed_columns(self, i: Ints, j: Ints) -> Bytes:
        """`packed` for arrays of nodes that broadcast."""
        return packed_table(self.checks_of(i, j), self.num_checks)

    def proposed_images(self, a: int, b: int) -> Ints | None:
        """A guess at the check onto which v -> a*v + b maps each check. It is never trusted."""
        return None

    def entries(self, edge: int) -> dict[int, int]:
        return dict.fromkeys(self.checks_holding(*self.graph.edge(edge)), 1)

    def table(self, edges: Ints) -> CheckTable:
        self.require_table(edges.size)
        return self.checks_of(*self.graph.ends(edges))

    def packed(self, edges: Ints) -> Bytes:
        return self.packed_columns(*self.graph.ends(edges))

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
            Block(partial(self.checks_below, i, j), partial(self.graph.numbers, i, j))
            for i, j in self.grids(nodes, load)
        )
