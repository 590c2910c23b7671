"""Growing a set of surviving nodes on which some codeword is zero. `calls.py` calls this.

The matrix is a generator, with the edges in the order of their larger and then their smaller end.
The words that are zero on an edge are the matrix modulo that edge's column, which has one row
fewer. Nodes join in ascending order, and a branch ends when no row is left.
"""

from typing import Any

from graphcodes.codes.kernels.gfq.arithmetic import Arithmetic
from graphcodes.codes.kernels.gfq.buffers import Growth, Matrix, Tables
from graphcodes.codes.kernels.gfq.subsets import column_taker
from graphcodes.codes.kernels.runtime.jit import Operation, inlined, offset


def survivor_search(arithmetic: Arithmetic) -> Operation:
    """The kernel `grow` for one kind of arithmetic."""
    symbols, take = arithmetic.chunks.symbols, column_taker(arithmetic)

    @inlined
    def level(matrix: Matrix, growth: Growth, height: int) -> Any:
        """The heights along a path differ, so each has a place of its own."""
        if height == matrix.height:
            return offset(symbols(matrix.rows), 0)
        return offset(symbols(growth.levels), height * (height - 1) // 2 * matrix.width)

    @inlined
    def join(tables: Tables, matrix: Matrix, growth: Growth, depth: int) -> int:
        """The rows that are left once the node at this depth has joined those before it."""
        v, height = growth.nodes[depth], growth.heights[depth]
        starts, rows = offset(growth.starts, v * (v + 1) // 2), level(matrix, growth, height)
        for place in range(depth + 1):
            u = growth.nodes[place]
            for column in range(starts[u], starts[u + 1]):
                if height == 1:
                    if rows[column]:
                        return 0
                    continue
                below = level(matrix, growth, height - 1)
                if take(tables, (rows, height, matrix.width), below, column, column + 1):
                    rows, height = below, height - 1
        return height

    def grow(
        tables: Tables, matrix: Matrix, growth: Growth, floor: int, depth: int, budget: int
    ) -> int:
        """Try `budget` nodes, from the one at `depth` on. Those above `floor` stay as they are.

        Returns the depth to go on at. That is `growth.target` on success, and -1 at the end.
        """
        nodes = growth.nodes
        while depth < growth.target and budget:
            if nodes[depth] > growth.n - growth.target + depth:
                depth -= 1
            else:
                budget -= 1
                growth.heights[depth + 1] = join(tables, matrix, growth, depth)
                if growth.heights[depth + 1]:
                    depth += 1
                    if depth > floor:
                        nodes[depth] = nodes[depth - 1] + 1
                    continue
            if depth < floor:
                return -1
            nodes[depth] += 1
        return depth

    return grow
