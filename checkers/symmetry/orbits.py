"""The orbits of failure sets under a group, each by its lexicographically least set.

The work is about the number of orbits, not C(n, rho). Without its last node, a least set is a least
set again, so least sets grow node by node. A set is passed over only when an element of the group
was found that takes it to a smaller one.
"""

import random
from collections.abc import Iterator
from functools import lru_cache
from itertools import combinations
from math import comb
from typing import NamedTuple

import numpy as np

from graphcodes.checkers.symmetry.affine import AffineGroup, affine_orbits
from graphcodes.checkers.symmetry.permutation_group import PermutationGroup
from graphcodes.codes.base.arrays import Ints
from graphcodes.codes.base.clock import checkpoint
from graphcodes.codes.graphs.topology import Cover

Group = AffineGroup | PermutationGroup


class Orbit(NamedTuple):
    cover: Cover
    size: int


@lru_cache(maxsize=8)
def estimated_orbits(group: Group, rho: int) -> int:
    """Roughly how many orbits `orbits` lists.

    The order alone can mislead: a huge group that moves few nodes leaves nearly all sets apart.
    So this also counts the images of a few random sets.
    """
    sets, samples = comb(group.n, rho), 3
    by_order = -(-sets // group.order)
    if isinstance(group, AffineGroup):
        return by_order
    chance, total = random.Random(0), 0
    for _ in range(samples):
        fixing, images, nodes = group, 1, np.array(chance.sample(range(group.n), rho))
        while len(nodes) and images <= sets:
            images *= fixing.orbit_size(nodes[0])
            nodes = fixing.classes[1][nodes[0]][nodes]  # now the first is the least of its orbit
            fixing, nodes = fixing.stabilizer(int(nodes[0])), nodes[1:]
        total += sets // images
    return max(by_order, total // samples)


def orbits(group: Group, rho: int) -> Iterator[Orbit]:
    """All orbits of sets of rho nodes, in lexicographic order.

    >>> list(orbits(AffineGroup(7, [(1, 1), (3, 0)]), 3))
    [Orbit(cover=(0, 1, 2), size=21), Orbit(cover=(0, 1, 3), size=14)]
    >>> list(orbits(PermutationGroup(4, [(1, 0, 2, 3), (0, 1, 3, 2)]), 2))
    [Orbit(cover=(0, 1), size=1), Orbit(cover=(0, 2), size=4), Orbit(cover=(2, 3), size=1)]
    """
    if group.order == 1 or rho in (0, group.n):
        return (Orbit(cover, 1) for cover in combinations(range(group.n), rho))
    if isinstance(group, AffineGroup):
        return (Orbit(*orbit) for orbit in affine_orbits(group, rho))
    return _grown(group, rho)


def _grown(group: PermutationGroup, rho: int) -> Iterator[Orbit]:
    """Depth first. `chain[k]` is the group that fixes each of the first k nodes of the set."""
    chain, trivial = [group], PermutationGroup(group.n)
    waiting = _extensions((), chain, rho)[::-1]
    while waiting:
        cover, size = waiting.pop()
        if len(cover) == rho:
            yield Orbit(cover, size)
            continue
        del chain[len(cover) :]
        is_last = chain[-1].order == chain[-1].orbit_size(cover[-1])
        chain.append(trivial if is_last else chain[-1].stabilizer(cover[-1]))
        waiting += _extensions(cover, chain, rho)[::-1]


def _extensions(start: Cover, chain: list[PermutationGroup], rho: int) -> list[Orbit]:
    """The least sets that consist of `start` and one larger node, with room for rho nodes in all.

    All candidates are tested at once. Step k has the images of each that begin with its own first
    k nodes, and looks at where the group that fixes those can take each further node.
    """
    n, least = chain[0].n, chain[-1].classes[0]
    last = np.arange(start[-1] + 1 if start else 0, n - (rho - len(start) - 1))
    last = last[least[last] == last]
    alive = np.ones(len(last), dtype=bool)
    # For each image: its candidate, its further nodes, and how many orders of the set give it.
    owners: Ints = np.arange(len(last))
    ways: Ints = np.ones(len(last), dtype=object)
    rest = np.column_stack([np.tile(np.array(start, dtype=np.int64), (len(last), 1)), last])
    for step, group in enumerate(chain):
        checkpoint()
        least, to_least = group.classes
        target = np.full(len(owners), start[step]) if step < len(start) else last[owners]
        alive[owners[least[rest].min(axis=1, initial=n) < target]] = False
        rows, places = np.nonzero((least[rest] == target[:, None]) & alive[owners, None])
        others = np.arange(rest.shape[1] - 1)
        moved = rest[rows[:, None], others + (others >= places[:, None])]
        rest = to_least[rest[rows, places][:, None], moved]
        owners, ways = owners[rows], ways[rows]
        if len(owners) > 8 * len(last):
            owners, rest, ways = _merged(owners, rest, ways)

    # The set in its own order has this many images, and each set of the orbit is `ways` of them.
    images = 1
    for group, node in zip(chain, start, strict=False):
        images *= group.orbit_size(node)
    repeats, sizes = np.zeros(len(last), dtype=object), np.bincount(least)
    np.add.at(repeats, owners, ways)
    return [
        Orbit((*start, node), images * int(sizes[node]) // repeat)
        for node, repeat in zip(last[alive].tolist(), repeats[alive].tolist(), strict=True)
    ]


def _merged(owners: Ints, rest: Ints, ways: Ints) -> tuple[Ints, Ints, Ints]:
    """Equal images as one. Under a large group, a set of k nodes would else have k! of them."""
    rows, places = np.unique(np.column_stack([owners, np.sort(rest)]), axis=0, return_inverse=True)
    summed = np.zeros(len(rows), dtype=object)
    np.add.at(summed, places.ravel(), ways)
    return rows[:, 0], rows[:, 1:], summed
