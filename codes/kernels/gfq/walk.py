"""All failure sets as a tree, over any field and on any graph. `calls.py` calls this.

A path in the tree is a failure set, in ascending order of its nodes. Level d has the star of each
node modulo the stars of the first d nodes of the path. The next node passes if the rank of its
star there is the number of its edges that the path has not erased yet.

Every star is kept in reduced echelon form. Two stars of one level then have nearly the same
pivots, like [I | X] and [I | Y], and one modulo the other is little more than X - Y. So a leaf
costs one elimination of a single star, and no product of matrices.
"""

from graphcodes.codes.kernels.gfq.arithmetic import Arithmetic
from graphcodes.codes.kernels.gfq.buffers import BLOCK, Levels, Matrix, Stars, Tables
from graphcodes.codes.kernels.gfq.elimination import row_steps
from graphcodes.codes.kernels.gfq.subsets import subset_counter
from graphcodes.codes.kernels.gfq.survivors import survivor_search
from graphcodes.codes.kernels.runtime.buffers import Int32s, Words
from graphcodes.codes.kernels.runtime.jit import Operation, compiled, inlined, offset
from graphcodes.codes.kernels.vectors.walked import Walked, advance

_advance = inlined(advance)


@inlined
def _new_edges(stars: Stars, cover: Words, depth: int) -> int:
    """How many edges at this node of the cover are at none of the earlier ones."""
    first, last = stars.starts[cover[depth]], stars.starts[cover[depth] + 1]
    count = last - first
    for earlier in range(depth):
        for row in range(first, last):
            count -= stars.far_ends[row] == cover[earlier]
    return count


@inlined
def _is_pivot(levels: Levels, depth: int, width: int, column: int) -> bool:
    """Whether a node of the path, down to this depth, has a pivot in the column."""
    while depth >= 0 and levels.pivot_rows[depth * width + column] < 0:
        depth -= 1
    return depth >= 0


def entries(arithmetic: Arithmetic) -> tuple[Operation, ...]:
    """The kernels `eliminate`, `walk`, `independent` and `grow` for one kind of arithmetic."""
    size, factor = arithmetic.chunks.size, arithmetic.factor
    row_of, subtract, clear_four, eliminate = row_steps(arithmetic)
    per_vector = 512 // arithmetic.chunks.bits

    @inlined
    def star(stars: Stars, levels: Levels, depth: int, node: int, count: int) -> Matrix:
        """The first `count` rows of a node's star at one level."""
        total, row = stars.starts[stars.n], stars.starts[node]
        pivots = offset(levels.pivots, depth * total + row)
        if depth:
            row = (depth - 1) * total + (row if depth < levels.rho - 1 else 0)
        rows = offset(levels.rows if depth else stars.rows, row * (stars.width // per_vector))
        return Matrix(rows, count, stars.width, levels.begins[depth] & -size, pivots)

    @inlined
    def echelon(stars: Stars, levels: Levels, depth: int, node: int) -> Matrix:
        return star(stars, levels, depth, node, levels.ranks[depth * stars.n + node])

    @inlined
    def subtract_matches(
        constants: Int32s, levels: Levels, depth: int, own: Matrix, failed: Matrix, target: Matrix
    ) -> int:
        """From each row of `own` subtract the row of `failed` with the same pivot, if any.

        The other rows of `failed` are listed in `levels.unmatched`. Returns how many they are.
        """
        pivot_rows, unmatched = offset(levels.pivot_rows, depth * own.width), levels.unmatched
        zero, one = factor(constants, 0), factor(constants, 1)
        begin, end = target.begin, target.width
        for k in range(failed.height):
            unmatched[k] = 1
        for i in range(own.height):
            k = pivot_rows[own.pivots[i]]
            if k < 0:
                subtract(row_of(target, i), row_of(own, i), zero, row_of(own, i), begin, end)
            else:
                subtract(row_of(target, i), row_of(own, i), one, row_of(failed, k), begin, end)
                unmatched[k] = 0
        count = 0
        for k in range(failed.height):
            if unmatched[k]:
                unmatched[count] = k
                count += 1
        return count

    @inlined
    def clear_rest(
        constants: Int32s, rest: Words, count: int, own: Matrix, failed: Matrix, target: Matrix
    ) -> None:
        """Clear the pivots of `count` rows of `failed`, whose numbers are in `rest`."""
        for at in range(0, count - BLOCK + 1, BLOCK):
            four = rest[at], rest[at + 1], rest[at + 2], rest[at + 3]
            clear_four(constants, failed, four, own, target, (0, own.height))
        for at in range(count - count % BLOCK, count):
            pivot, other = failed.pivots[rest[at]], row_of(failed, rest[at])
            for i in range(own.height):
                row, multiple = row_of(target, i), factor(constants, row_of(own, i)[pivot])
                subtract(row, row, multiple, other, target.begin, target.width)

    @compiled
    def descend(tables: Tables, stars: Stars, levels: Levels, node: int) -> None:
        """Take a node's star one level down."""
        depth, constants = levels.reached[node], tables.constants
        own = echelon(stars, levels, depth, node)
        failed = echelon(stars, levels, depth, levels.path[depth])
        target = star(stars, levels, depth + 1, node, own.height)
        count = subtract_matches(constants, levels, depth, own, failed, target)
        clear_rest(constants, levels.unmatched, count, own, failed, target)
        rank = eliminate(tables, target, 0, 0, own.height, depth + 2 < levels.rho)
        levels.ranks[(depth + 1) * stars.n + node] = rank
        levels.reached[node] = depth + 1

    @inlined
    def enter(stars: Stars, levels: Levels, depth: int, node: int) -> None:
        """Put a node on the path, which outdates all that lies below."""
        levels.path[depth], levels.path[depth + 1] = node, -1
        for other in range(stars.n):
            levels.reached[other] = min(levels.reached[other], depth)
        failed, width = echelon(stars, levels, depth, node), stars.width
        for column in range(width):
            levels.pivot_rows[depth * width + column] = -1
        for k in range(failed.height):
            levels.pivot_rows[depth * width + failed.pivots[k]] = k
        begin = levels.begins[depth]
        while begin < width and _is_pivot(levels, depth, width, begin):
            begin += 1
        levels.begins[depth + 1] = begin

    @inlined
    def passes(tables: Tables, stars: Stars, levels: Levels, cover: Words) -> bool:
        for depth in range(levels.rho):
            node = cover[depth]
            if node == levels.path[depth]:
                continue
            while levels.reached[node] < depth:
                descend(tables, stars, levels, node)
            if levels.ranks[depth * stars.n + node] != _new_edges(stars, cover, depth):
                return False
            if depth + 1 < levels.rho:
                enter(stars, levels, depth, node)
        return True

    def walk(tables: Tables, stars: Stars, levels: Levels, walked: Walked) -> int:
        """Test the failure sets that `walked` asks for, and return how many were tested."""
        tested = 0
        while True:
            has_failed = not passes(tables, stars, levels, walked.cover)
            tested += 1
            if _advance(walked, has_failed, tested, stars.n, levels.rho) < 0:
                return tested

    return eliminate, walk, subset_counter(arithmetic), survivor_search(arithmetic)
