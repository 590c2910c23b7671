"""All failure sets as a tree, compiled. `tree.py` makes the buffers and calls this.

A path in the tree is a failure set, in ascending order of its nodes. Level d holds the columns of
all edges modulo those of the first d nodes of the path, in the fewer coordinates that are left.
So the next node passes if its n - d other columns there are independent, and a leaf costs one
elimination of about n columns. Eight sibling nodes, a group, are eliminated side by side.

A level is a square of tiles. The tile (g, h) has the edges from the nodes of group g to those of
group h. The last level is never stored: each group's columns are mapped as they are needed.
"""

from graphcodes.codes.algebra.compiled.buffers import LANES, Vectors, Words
from graphcodes.codes.algebra.compiled.jit import as_words, compiled, inlined, lowest_bit, offset
from graphcodes.codes.algebra.compiled.lanes import eliminate
from graphcodes.codes.algebra.compiled.planes import (
    as_lanes,
    map_tiles,
    mapped_word,
    prepare_map,
    store_eight,
)


def mix(
    tiles: int,
    source: Vectors,
    inputs: int,
    target: Vectors,
    words: int,
    images: Vectors,
    blocks: Vectors,
    used: Words,
) -> int:
    """Level 0, from the code's own columns and the images of its checks."""
    prepare_map(images, inputs, words, blocks, used)
    map_tiles(tiles, source, inputs, target, words, blocks, used)
    return 0


def walk(
    sets: int,
    cover: Words,  # the first set to test; afterwards the one that failed, or else the last
    n: int,
    rho: int,
    bits: Words,  # for each level, its coordinates
    root: Vectors,  # level 0
    levels: Vectors,
    level_at: Words,  # where in `levels` each of the levels 1 to rho - 2 starts
    stride: int,
    rows: Vectors,  # for each level, the eliminated columns of one group, as in `lanes`
    rows_at: Words,
    group_in: Words,  # for each level, which group that is
    ranks: Vectors,  # and its ranks
    spent: Vectors,
    images: Vectors,  # of the coordinates, under the map to the next level
    is_pivot: Words,  # this and the next three are scratch for `_quotient`
    low: Words,
    high: Words,
    lead: Words,
    blocks: Vectors,
    used: Words,
) -> int:
    """Test up to `sets` failure sets in lexicographic order, and count those that pass."""
    groups, last = (n + 7) // 8, rho - 1
    depth = passed = 0
    group_in[0] = -1
    while True:
        group, lane = cover[depth] >> 3, cover[depth] & 7
        words, own_rows = _words(bits[depth]), offset(rows, rows_at[depth])
        stored = depth - (depth == last and depth > 0)
        level = offset(levels, level_at[stored]) if stored else root
        inputs = 8 * _words(bits[stored])
        if group_in[depth] != group:
            tiles = offset(level, group * groups * inputs)
            if stored == depth:
                _copy_rows(tiles, groups, words, own_rows, stride)
            else:
                _map_rows(tiles, groups, inputs, words, blocks, used, own_rows, stride)
            ranks[depth] = eliminate(own_rows, 8 * groups, words, stride, spent, depth < last)
            group_in[depth] = group
        if as_words(ranks)[depth * LANES + lane] != n - depth:
            return passed

        if depth < last:
            echelon, fewer = offset(as_words(own_rows), lane), _words(bits[depth + 1])
            shape = n, stride, bits[depth], n - depth
            _quotient(echelon, *shape, as_words(images), is_pivot, low, high, lead)
            prepare_map(images, inputs, fewer, blocks, used)
            if depth + 1 < last:
                first = ((cover[depth] + 1) >> 3) * groups  # earlier nodes cannot follow
                source = offset(level, first * inputs)
                target = offset(levels, level_at[depth + 1] + first * 8 * fewer)
                map_tiles(groups * groups - first, source, inputs, target, fewer, blocks, used)
            depth += 1
            group_in[depth] = -1
            continue

        passed += 1
        while depth >= 0 and cover[depth] == n - rho + depth:
            depth -= 1
        if passed == sets or depth < 0:
            return passed
        cover[depth] += 1
        for later in range(depth + 1, rho):
            cover[later] = cover[later - 1] + 1


@inlined
def _words(bits: int) -> int:
    return max(1, (bits + 63) >> 6)


@compiled
def _copy_rows(tiles: Vectors, groups: int, words: int, rows: Vectors, stride: int) -> None:
    for h in range(groups):
        for x in range(words):
            p = offset(tiles, 8 * (h * words + x))
            planes = p[0], p[1], p[2], p[3], p[4], p[5], p[6], p[7]
            store_eight(offset(rows, x * stride + 8 * h), as_lanes(planes))


@compiled
def _map_rows(
    tiles: Vectors,
    groups: int,
    inputs: int,
    words: int,
    blocks: Vectors,
    used: Words,
    rows: Vectors,
    stride: int,
) -> None:
    for h in range(groups):
        for x in range(words):
            planes = mapped_word(offset(tiles, h * inputs), inputs, x, blocks, used)
            store_eight(offset(rows, x * stride + 8 * h), as_lanes(planes))


@compiled
def _quotient(
    echelon: Words,
    n: int,
    stride: int,
    bits: int,
    rank: int,
    images: Words,
    is_pivot: Words,  # for each coordinate
    low: Words,  # the coordinates below `rank` without a pivot
    high: Words,  # the place that each of them takes
    lead: Words,  # the pivot of each row, or -1 for a row of zeros
) -> None:
    """The images of the coordinates modulo one lane's rows, which are in reduced echelon form.

    The coordinates without a pivot remain. Nearly all lie from `rank` on, and shift down by it.
    Each of the few below takes the place that a pivot leaves open up there. A pivot's coordinate
    equals the rest of its row. Word x of the image of c goes to `images[x * size + c]`.
    """
    words, fewer = _words(bits), _words(bits - rank)
    size, step = 64 * words, stride * LANES
    for c in range(size):
        is_pivot[c] = 0
    for at in range(size * fewer):
        images[at] = 0
    for u in range(n):
        lead[u] = -1
        for x in range(words):
            word = echelon[x * step + u * LANES]
            if word:
                lead[u] = 64 * x + lowest_bit(word)
                is_pivot[lead[u]] = 1
                break

    lows = highs = 0
    for c in range(rank):
        low[lows] = c
        lows += 1 - is_pivot[c]
    for place in range(bits - rank):
        high[highs] = place
        highs += is_pivot[rank + place]
        images[(place >> 6) * size + rank + place] = 1 << (place & 63)
    for k in range(lows):
        images[(high[k] >> 6) * size + low[k]] = 1 << (high[k] & 63)

    skip, shift = rank >> 6, rank & 63
    for u in range(n):
        if lead[u] < 0:
            continue
        row, image = offset(echelon, u * LANES), offset(images, lead[u])
        for x in range(fewer):
            word = row[(skip + x) * step] if skip + x < words else 0
            above = row[(skip + x + 1) * step] if skip + x + 1 < words else 0
            if shift:
                word = (word >> shift) & ~(-1 << (64 - shift)) | above << (64 - shift)
            # If the pivot lies up here, it is no part of its own image.
            image[x * size] = word ^ (image[x * size] if lead[u] >= rank else 0)
        for k in range(lows):
            bit = (row[(low[k] >> 6) * step] >> (low[k] & 63)) & 1
            image[(high[k] >> 6) * size] ^= bit << (high[k] & 63)


ENTRIES = (mix, walk)
