"""All failure sets of a binary code as a tree, compiled. `calls.py` makes the buffers.

A path in the tree is a failure set, with its nodes in ascending order. The star of a node is the
columns of the edges at it. Level d holds every star modulo the stars of the first d nodes of the
path, in the fewer coordinates that are then left. The next node passes if the rank of its star
there equals the number of its edges that the path has not erased yet.

Eight consecutive nodes are a group, and are worked on side by side in the lanes of a vector. A
level is stored as `planes.py` describes, with each star in reduced echelon form. Two such stars
have nearly the same pivots, so taking one modulo the other costs a few additions for each row.
What remains for a leaf, the last node of a set, is to find the rank of one star. The level of the
leaves is never stored.

Coordinates are counted from the end: a level with 100 of them uses the bits 28 to 127 of two
words. Pivots are taken from the front, so the coordinates that remain can stay where they are.
"""

from graphcodes.codes.kernels.runtime.buffers import LANES, Uint16s, Vectors, Words
from graphcodes.codes.kernels.runtime.jit import (
    FEATURES,
    Vector,
    as_words,
    compiled,
    inlined,
    lowest_bit,
    offset,
    prefetch,
    zero_vector,
)
from graphcodes.codes.kernels.tree.buffers import Level, Path, Scratch, Stars
from graphcodes.codes.kernels.vectors.block_rank import block_ranks, block_stride
from graphcodes.codes.kernels.vectors.byte_maps import HAS_GFNI
from graphcodes.codes.kernels.vectors.byte_rank import byte_rank
from graphcodes.codes.kernels.vectors.lanes import eliminate
from graphcodes.codes.kernels.vectors.planes import (
    Eight,
    add_mapped,
    list_occupied,
    load_eight,
    prepare_map,
    store_eight,
    transposed,
)
from graphcodes.codes.kernels.vectors.walked import Walked, advance

_BY_BYTES = "+avx2" in FEATURES and not HAS_GFNI
_advance = inlined(advance)


def plant(
    root: Level,
    group: int,
    height: int,
    words: int,
    source: Vectors,
    planes: int,
    occupied: Uint16s,
    scratch: Scratch,
) -> int:
    """Make one group of level 0, with `words` words in a column.

    `source` has the group's tiles in the code's own checks, with `planes` planes in each, and
    `scratch.images` has the images of those checks. `occupied` is room for one tile's list.
    """
    prepare_map(scratch.images, words * planes, scratch.blocks)
    zero, stride = zero_vector(), _stride(height)
    for h in range(height):
        tile = offset(source, h * planes)
        list_occupied(tile, planes, occupied)
        for x in range(words):
            word: Eight = zero, zero, zero, zero, zero, zero, zero, zero
            word = add_mapped(word, tile, occupied, planes, scratch.blocks, x)
            store_eight(offset(scratch.work, x * stride + 8 * h), 1, transposed(word))
    _store_reduced(root, group, height, words, scratch)
    return 0


def walk(stars: Stars, root: Level, path: Path, scratch: Scratch, walked: Walked) -> int:
    """Test the failure sets that `walked` asks for, and return how many were tested."""
    groups, height, last, cover = stars.groups, stars.height, path.rho - 1, walked.cover
    depth = done = planes = 0
    while depth < last - 1 and path.nodes[depth] == cover[depth]:
        depth += 1  # the levels of the previous call hold this far
    unpacked = tested = -1  # the group in `scratch.rows`, and the last group of leaves
    level = root
    while True:
        node, bits = cover[depth], path.bits[depth]
        group, wanted = node >> 3, offset(path.wanted, depth * groups)
        if depth == 0 or depth < last:
            level = _level(root, path, depth)
            rank = as_words(level.ranks)[node]
        else:
            if tested != group:
                source = _group(level, group, height, _words(path.bits[depth - 1]))
                scratch.spare[0] = _leaf_ranks(source, planes, bits, wanted[group], scratch)
                tested = group
            rank = as_words(scratch.spare)[node & 7]
        has_failed = rank < as_words(wanted)[node]
        if depth < last and not has_failed:
            if unpacked != depth * groups + group:
                _unpack(_group(level, group, height, _words(bits)), scratch.rows)
                unpacked = depth * groups + group
            planes = _quotient(node & 7, _stride(height), bits, rank, scratch)
            _erase(node, stars, wanted, offset(wanted, groups))
            path.nodes[depth], path.nodes[depth + 1] = node, -1
            depth, tested = depth + 1, -1
            path.bits[depth] = bits - rank
            if depth < last:
                below, fewer = _level(root, path, depth), _words(bits - rank)
                for group in range((node + 1) >> 3, groups):  # earlier nodes cannot follow
                    _map_rows(_group(level, group, height, _words(bits)), planes, fewer, scratch)
                    _store_reduced(below, group, height, fewer, scratch)
                unpacked = -1
            continue

        done += 1
        depth = min(depth, _advance(walked, has_failed, done, stars.n, path.rho))
        if depth < 0:
            return done


Group = tuple[Vectors, Uint16s, int, int]  # its tiles, their lists, how many, and a column's words


@inlined
def _words(bits: int) -> int:
    return max(1, (bits + 63) >> 6)


@inlined
def _stride(height: int) -> int:
    """Odd, so that the words of a row do not share a set of the cache."""
    return 8 * height + 1


@inlined
def _level(root: Level, path: Path, depth: int) -> Level:
    if depth == 0:
        return root
    levels, start = path.levels, path.starts[depth]
    ranks = offset(levels.ranks, start >> 3)  # a group takes at least 8 vectors of `tiles`
    return Level(offset(levels.tiles, start), offset(levels.occupied, start), ranks)


@inlined
def _group(level: Level, group: int, height: int, words: int) -> Group:
    start = group * height * 8 * words
    return offset(level.tiles, start), offset(level.occupied, start), height, words


@inlined
def _erase(node: int, stars: Stars, before: Vectors, after: Vectors) -> None:
    """Count the edges that are left at each later node when this one fails too."""
    for group in range(node >> 3, stars.groups):
        after[group] = before[group]
    left, far_ends = as_words(after), offset(stars.far_ends, node * 8 * stars.height)
    for slot in range(8 * stars.height):
        if far_ends[slot] > node:
            left[far_ends[slot]] -= 1
    for earlier in range(node & ~7, node + 1):
        left[earlier] = 0


@compiled
def _unpack(source: Group, rows: Vectors) -> None:
    tiles, _, height, words = source
    for h in range(height):
        for x in range(words):
            word = transposed(load_eight(offset(tiles, 8 * (h * words + x))))
            store_eight(offset(rows, x * _stride(height) + 8 * h), 1, word)


@inlined
def _mapped_word(source: Group, h: int, x: int, planes: int, fewer: int, blocks: Vectors) -> Eight:
    """Word x of tile h under the map from `_quotient`, which leaves `fewer` words."""
    tiles, occupied, _, words = source
    tile = offset(tiles, 8 * h * words)
    kept = offset(tile, 8 * (words - fewer + x))
    for k in range(8):
        prefetch(offset(kept, 16 * words + k))  # two tiles ahead
    return add_mapped(load_eight(kept), tile, offset(occupied, 8 * h * words), planes, blocks, x)


@compiled
def _map_rows(source: Group, planes: int, fewer: int, scratch: Scratch) -> None:
    """Put the images of a group's stars into `scratch.work`, as `lanes.py` takes them."""
    height = source[2]
    for h in range(height):
        for x in range(fewer):
            word = transposed(_mapped_word(source, h, x, planes, fewer, scratch.blocks))
            store_eight(offset(scratch.work, x * _stride(height) + 8 * h), 1, word)


@compiled
def _leaf_ranks(source: Group, planes: int, bits: int, wanted: Vector, scratch: Scratch) -> Vector:
    """The ranks of the images of a group's stars, at least where they are below `wanted`."""
    height, words, work = source[2], _words(bits), scratch.work
    if _BY_BYTES and words > 1:
        return _byte_ranks(source, planes, bits, wanted, scratch)
    if not HAS_GFNI:
        _map_rows(source, planes, words, scratch)
        return eliminate(work, 8 * height, words, _stride(height), scratch.spare, False)
    rows = (bits + 7) >> 3
    stride = block_stride(rows)
    # The planes go in reverse, which puts the unused ones last. Those land in the next column,
    # before it is written.
    for h in range(height):
        for x in range(words):
            word = _mapped_word(source, h, x, planes, words, scratch.blocks)
            store_eight(offset(work, h * stride + 8 * (words - x) - 1), -1, word)
    return block_ranks(work, rows, height, wanted, scratch.spare, False)


@compiled
def _byte_ranks(source: Group, planes: int, bits: int, wanted: Vector, scratch: Scratch) -> Vector:
    """One star after the other, each with a row of bytes for each plane, the last plane first."""
    height, words, cells = source[2], _words(bits), as_words(scratch.work)
    width, ranks = (height + 7) >> 3, scratch.spare
    row, size = LANES * block_stride(width), block_stride(width) * 8 * words + 1
    for h in range(8 * width + 2):  # a window may reach past the end
        for x in range(words):
            zero = zero_vector()
            word: Eight = zero, zero, zero, zero, zero, zero, zero, zero
            if h < height:
                word = _mapped_word(source, h, x, planes, words, scratch.blocks)
            store_eight(ranks, 1, word)
            for lane in range(LANES):
                last = offset(cells, lane * size * LANES + (8 * (words - x) - 1) * row + h)
                for plane in range(8):
                    last[-plane * row] = as_words(ranks)[plane * LANES + lane]
    ranks[0] = wanted
    for lane in range(LANES):
        matrix, most = offset(scratch.work, lane * size), as_words(ranks)[lane]
        as_words(ranks)[lane] = byte_rank(matrix, (bits + 7) >> 3, width, most, offset(ranks, 1))
    return ranks[0]


@inlined
def _pivot(row: Words, step: int, words: int) -> int:
    """The place of the lowest 1 in a row whose words lie `step` apart, or else 64 * `words`."""
    for x in range(words):
        if row[x * step]:
            return 64 * x + int(lowest_bit(row[x * step]))
    return 64 * words


@compiled
def _store_reduced(level: Level, group: int, height: int, words: int, scratch: Scratch) -> None:
    """Bring the stars in `scratch.work` to reduced echelon form, and store them in the level."""
    stride, owners = _stride(height), scratch.owners
    step = stride * LANES
    level.ranks[group] = eliminate(scratch.work, 8 * height, words, stride, scratch.spare, True)
    for at in range(words * stride):
        scratch.rows[at] = zero_vector()
    for lane in range(LANES):
        source, target = offset(as_words(scratch.work), lane), offset(as_words(scratch.rows), lane)
        for place in range(64 * words):
            owners[place] = -1
        for row in range(0, 8 * height * LANES, LANES):
            owners[_pivot(offset(source, row), step, words)] = row
        for place in range(64 * words):
            if owners[place] >= 0:
                for x in range(place >> 6, words):
                    target[x * step] = source[x * step + owners[place]]
                target = offset(target, LANES)

    tiles, occupied, _, _ = _group(level, group, height, words)
    for h in range(height):
        tile = offset(tiles, 8 * h * words)
        for x in range(words):
            word = transposed(load_eight(offset(scratch.rows, x * stride + 8 * h)))
            store_eight(offset(tile, 8 * x), 1, word)
        list_occupied(tile, 8 * words, offset(occupied, 8 * h * words))


@compiled
def _quotient(lane: int, stride: int, bits: int, rank: int, scratch: Scratch) -> int:
    """Prepare the map modulo one star of `scratch.rows`, and count the planes that it reads.

    The map adds to a column each row of the star whose pivot the column has, and then drops the
    first `rank` coordinates. Nearly all of those are pivots, and so have become zero. Each of the
    few others, the strays, first moves into the hole that a pivot leaves further on.
    `scratch.blocks` gets what the map adds to the words that are kept.
    """
    words, fewer, step = _words(bits), _words(bits - rank), stride * LANES
    rows, pivots = offset(as_words(scratch.rows), lane), scratch.owners
    strays, holes, dropped = scratch.strays, scratch.holes, words - fewer
    start = 64 * words - bits
    end = cut = start + rank
    moves = filled = 0
    for u in range(rank):
        pivots[u] = _pivot(offset(rows, u * LANES), step, words)
        for place in range(pivots[u - 1] + 1 if u else start, min(pivots[u], cut)):
            strays[moves] = place
            moves += 1
        if pivots[u] >= cut:
            holes[filled] = pivots[u]
            filled += 1
            end = pivots[u] + 1

    planes = (end + 7) >> 3
    images, size = as_words(scratch.images), 8 * planes
    for at in range(planes * fewer):
        scratch.images[at] = zero_vector()
    for u in range(rank):
        for x in range(fewer):
            images[x * size + pivots[u]] = rows[(dropped + x) * step + u * LANES]
    for k in range(moves):
        for place in (strays[k], holes[k]):  # a move adds the stray's bit in both places
            if place >> 6 >= dropped:
                word, shift = offset(images, ((place >> 6) - dropped) * size), place & 63
                word[strays[k]] ^= 1 << shift
                column = offset(rows, (strays[k] >> 6) * step)
                for u in range(rank):
                    word[pivots[u]] ^= (column[u * LANES] >> (strays[k] & 63) & 1) << shift
    prepare_map(scratch.images, planes * fewer, scratch.blocks)
    return planes


ENTRIES = (plant, walk)
