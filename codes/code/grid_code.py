"""A binary code on the undirected graph whose checks are a formula in the ends of an edge.

A grid is a column of nodes i and a row of nodes j. On a grid, such a formula needs no edge
numbers, and that is what takes C3 to n = 10,000.
"""

from abc import abstractmethod
from collections.abc import Iterator
from functools import partial

import numpy as np
from numpy.typing import NDArray

from graphcodes.codes.base.arrays import Bytes, Ints
from graphcodes.codes.base.clock import checkpoint
from graphcodes.codes.base.limits import MAX_CHECKS
from graphcodes.codes.code.code import Code
from graphcodes.codes.fields.finite_field import Symbols
from graphcodes.codes.graphs.kinds import nodes_with
from graphcodes.codes.parity.checks import (
    BLOCK_ENTRIES,
    Block,
    CheckTable,
    packed_table,
    unpacked_columns,
)


class GridCode(Code):
    """A subclass gives `entries` and `checks_of`, from which come all the arrays of columns."""

    origin = "construction"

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
