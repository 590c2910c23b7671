"""Branch and bound for a set of nodes on which a word is zero. `calls.py` calls this.

Such a set holds at most one node of a clique of the word. So the candidates are cut into cliques,
greedily. If k more nodes are needed, one of them lies outside the first k - 1 cliques, and only the
nodes there are tried (as in Tomita's and San Segundo's searches for a clique).
"""

from graphcodes.codes.kernels.covers.buffers import DONE, FOUND, PAUSED, SPARSE, Batch, Ends, Stack
from graphcodes.codes.kernels.runtime.buffers import Words
from graphcodes.codes.kernels.runtime.jit import inlined, lowest_bit, offset, ones


@inlined
def _read(ends: Ends, batch: Batch, stack: Stack, word: int) -> int:
    """Fill in the neighbours, and the first candidates: the nodes without a loop. Count those."""
    size, neighbours = ends.size, stack.neighbours
    row = offset(batch.table, batch.rows[word] * ends.edges)
    for x in range(ends.n * size):
        neighbours[x] = 0
    for edge in range(ends.edges):
        i, j = ends.first[edge], ends.second[edge]
        bit = 1 if row[edge] != batch.other[edge] else 0
        neighbours[i * size + (j >> 6)] |= bit << (j & 63)
        neighbours[j * size + (i >> 6)] |= bit << (i & 63)
    count = 0
    for x in range(size):
        free = 0
        for v in range(64 * x, min(ends.n, 64 * x + 64)):
            free |= ~neighbours[v * size + x] & 1 << (v & 63)
        stack.candidates[x] = free
        count += ones(free)
    return count


@inlined
def _is_sparse(ends: Ends, stack: Stack) -> bool:
    """A large sparse word may fall into parts, whose searches would multiply here."""
    nodes = degrees = 0
    for v in range(ends.n):
        degree = 0
        if stack.candidates[v >> 6] >> (v & 63) & 1:
            for x in range(ends.size):
                degree += ones(stack.neighbours[v * ends.size + x] & stack.candidates[x])
        nodes, degrees = nodes + min(1, degree), degrees + degree
    return nodes >= 48 and 8 * degrees < nodes * nodes


@inlined
def _list_branches(ends: Ends, stack: Stack, depth: int, count: int, needed: int) -> int:
    """Of `count` candidates, list those outside the first `needed` - 1 cliques, and count them."""
    size, rest, joining = ends.size, stack.spare, offset(stack.spare, ends.size)
    branches, listed = offset(stack.branches, depth * ends.n), 0
    for x in range(size):
        rest[x] = stack.candidates[depth * size + x]
    while count >= max(1, needed):  # each further clique takes a node
        needed -= 1
        for x in range(size):
            joining[x] = rest[x]
        for x in range(size):
            bits, taken = joining[x], 0
            while bits:
                v = 64 * x + lowest_bit(bits)
                taken |= bits & -bits
                around = offset(stack.neighbours, v * size)
                bits &= around[x]
                for later in range(x + 1, size):
                    joining[later] &= around[later]
                branches[listed] = v
                listed += 1 if needed <= 0 else 0
            rest[x] ^= taken
            count -= ones(taken)
    return listed


@inlined
def _without(size: int, nodes: Words, others: Words, result: Words) -> int:
    count = 0
    for x in range(size):
        result[x] = nodes[x] & ~others[x]
        count += ones(result[x])
    return count


def survivors(ends: Ends, batch: Batch, stack: Stack, target: int, budget: int) -> int:
    """Go on from `stack.at` until `target` or more nodes are chosen, or for `budget` branches."""
    word, depth, size, outcome = stack.at[0], stack.at[1], ends.size, DONE
    while word < batch.number and outcome == DONE:
        if depth < 0:
            count, depth = _read(ends, batch, stack, word), 0
            if count >= target and _is_sparse(ends, stack):
                outcome = SPARSE
                break
        elif not stack.left[depth]:
            word, depth = word + (0 if depth else 1), depth - 1
            continue
        else:
            stack.left[depth] -= 1
            v = stack.branches[depth * ends.n + stack.left[depth]]
            candidates = offset(stack.candidates, depth * size)
            candidates[v >> 6] ^= 1 << (v & 63)
            if not depth and v % batch.parts != batch.part:
                continue
            around = offset(stack.neighbours, v * size)
            count = _without(size, candidates, around, offset(candidates, size))
            stack.chosen[depth] = v
            depth += 1
        stack.left[depth] = _list_branches(ends, stack, depth, count, target - depth)
        budget -= 1
        if not count and depth >= target:
            outcome = FOUND
        elif budget <= 0:
            outcome = PAUSED
    stack.at[0], stack.at[1] = word, depth
    return outcome


ENTRIES = (survivors,)
SHORT_LOOPS = True  # over the words of a set
