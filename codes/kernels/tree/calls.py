"""The buffers of the binary tree kernel, and the calls to it. `kernel.py` has the idea."""

import math
import random
from functools import partial
from math import comb
from typing import Any

import numpy as np
from numpy.typing import NDArray

from graphcodes.codes.base.arrays import Bytes, Ints, to_bytes
from graphcodes.codes.base.clock import checkpoint
from graphcodes.codes.base.errors import whole_number
from graphcodes.codes.graphs.topology import NO_EDGE, Cover
from graphcodes.codes.kernels.runtime.buffers import LANES, vectors, words
from graphcodes.codes.kernels.runtime.loader import kernel
from graphcodes.codes.kernels.tree.buffers import Level, Path, Scratch, Stars
from graphcodes.codes.kernels.vectors.walked import Outcome, walk_from
from graphcodes.codes.parity.checks import ParityChecks

MAX_BYTES = 1 << 30  # for the levels of the tree
MODULE = "tree.kernel"


def tree_seconds(code: ParityChecks, rho: int) -> float:
    """A rough cost on one core, or infinity if the levels would not fit the memory."""
    n, slots, bits = code.n, 8 * _eighths(code.graph.degree), min(code.num_checks, code.num_edges)
    level = 8 * _eighths(n) * slots * 8 * _words(bits)
    if not rho or comb(n, rho) > 1e30 or level * max(1, rho - 1) > MAX_BYTES:
        return math.inf
    column = code.num_checks / 4
    if code.width < bits:  # a sparse column has to be packed first
        column += 10 * code.width
    seconds = 1e-3 + 1e-9 * n * slots * column
    for depth in range(rho):
        left = max(0, bits - code.graph.most_erased(depth))
        stars = comb(n - rho + depth + 1, depth + 1)
        if depth == 0 or depth < rho - 1:
            seconds += stars * (3e-7 + slots * _words(left) * (1e-8 + 4e-11 * slots))
        else:
            seconds += stars * (1e-8 + slots * (1e-9 + left * (8e-12 + 4e-14 * slots)))
    return seconds


def _eighths(count: int) -> int:
    return max(1, -(-count // 8))


def _words(bits: int) -> int:
    return max(1, -(-bits // 64))


def _level(tiles: int, groups: int) -> Level:
    return Level(vectors(tiles), np.zeros(max(1, tiles), dtype=np.uint16), vectors(groups))


def _scratch(height: int, size: int, planes: int) -> Scratch:
    """For columns of `size` words, and maps that read as many `planes`."""
    rows = (8 * height + 1) * size
    return Scratch(
        rows=vectors(rows),
        work=vectors(max(rows, (height + 24) * (8 * size + 3))),
        spare=vectors(max(8 * height, 4 * (8 * size + 1))),
        owners=words(64 * size + 1),
        strays=words(64 * size + 1),
        holes=words(64 * size + 1),
        images=vectors(size * planes),
        blocks=vectors(4 * size * planes),
    )


class Root:
    """Level 0 of the tree, which all threads share."""

    def __init__(self, code: ParityChecks, checks: Ints) -> None:
        """`checks` are independent, and imply all the others."""
        graph, groups, height = code.graph, _eighths(code.n), _eighths(code.graph.degree)
        edges = np.full((8 * groups, 8 * height), NO_EDGE)
        edges[: code.n, : graph.degree] = graph.stars(np.arange(code.n))
        self.stars = Stars(code.n, groups, height, graph.far_ends(np.arange(len(edges)), edges))
        self.bits, self.degrees = len(checks), (edges != NO_EDGE).sum(axis=1)

        planes, size = _eighths(code.num_checks), _words(len(checks))
        self.level = _level(groups * height * 8 * size, groups)
        scratch: Any = _scratch(height, size, planes)
        scratch.images.reshape(size, -1)[:, checks] = _mixed_basis(len(checks), size).T
        source, occupied = vectors(height * planes), np.zeros(planes, dtype=np.uint16)
        for group, eight in enumerate(edges.reshape(groups, 8, -1)):
            checkpoint()
            source.view(np.uint8).reshape(height, planes, 8, 8)[:] = _tiles(code, eight, planes)
            given = group, height, size, source, planes, occupied
            kernel(MODULE, "plant")(self.level, *given, scratch)


def _tiles(code: ParityChecks, edges: Ints, planes: int) -> Bytes:
    """The stars of one group, along the axes tile, plane, node and edge."""
    columns = np.zeros((*edges.shape, planes), dtype=np.uint8)
    if code.num_checks and (present := edges != NO_EDGE).any():
        columns[present] = code.packed(edges[present])
    return columns.reshape(8, -1, 8, planes).transpose(1, 3, 0, 2)


def _mixed_basis(bits: int, size: int) -> NDArray[np.int64]:
    """An invertible matrix that looks random, so that all stars have their pivots in front.

    It starts as a triangle with ones on the diagonal, and each row then gains earlier ones.
    A row fills the last `bits` bits of `size` words.
    """
    chance = random.Random(0)
    rows = [(chance.getrandbits(bits - k) | 1) << k for k in range(bits)]
    for k in range(1, bits):
        rows[k] ^= rows[k - 1] ^ rows[chance.randrange(k)]
    return to_bytes([row << 64 * size - bits for row in rows], 8 * size).view("<i8")


class Walker:
    """The lower levels, for one thread."""

    def __init__(self, root: Root, rho: int) -> None:
        n, groups, height, _ = root.stars
        self._root, self._rho = root, whole_number("rho", rho, 1, n)
        # d nodes erase at least half of the edges at their stars, since an edge has two ends.
        erased = np.cumsum(np.sort(root.degrees[:n])[: max(0, rho - 2)]) // 2
        sizes = [groups * height * 8 * _words(root.bits - least) for least in erased.tolist()]
        bits, wanted = words(rho), vectors(rho * groups)
        bits[0], wanted[: groups * LANES] = root.bits, root.degrees
        levels, starts = _level(sum(sizes), sum(sizes) // 8), np.cumsum([0, 0, *sizes])
        path = Path(rho, words(rho) - 1, bits, wanted, levels, starts)
        size = _words(root.bits)
        self._own = path, _scratch(height, size, 8 * size)

    def walk(self, first: Cover, sets: int, room: int = 1) -> Outcome:
        stars = self._root.stars
        walk = partial(kernel(MODULE, "walk"), stars, self._root.level, *self._own)
        return walk_from(walk, stars.n, self._rho, first, sets, room)
