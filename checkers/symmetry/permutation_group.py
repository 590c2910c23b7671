"""Groups of permutations of the nodes, held as a chain of stabilizers (Schreier and Sims).

The chain is built from seeded random elements, so in theory it could miss a part of the group.
That cannot make a verdict wrong: every element that it does hold is a product of the generators,
and the sizes of the orbits must add up to C(n, rho).
"""

import random
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from math import prod

import numpy as np

from graphcodes.codes.base.arrays import Ints
from graphcodes.codes.base.clock import checkpoint

MAX_STORED = 25_000  # permutations in a chain; all of those of 220 nodes need about as many
_CONFIRMATIONS = 48  # each random element exposes an incomplete chain with a chance of 1/2 or more


class GroupTooLarge(Exception):
    """The chain would pass `MAX_STORED`."""


@dataclass
class _Level:
    """The elements that fix the points of all earlier levels."""

    point: int
    generators: list[Ints]
    to_point: dict[int, Ints]  # an element that takes each node of its orbit to `point`

    def extend(self, generator: Ints) -> None:
        self.generators.append(generator)
        pairs = [(node, generator) for node in self.to_point]
        for node, move in pairs:  # which grows
            if (image := int(move[node])) not in self.to_point:
                self.to_point[image] = self.to_point[node][np.argsort(move)]
                pairs += [(image, each) for each in self.generators]


class PermutationGroup:
    """The group that some permutations generate. A permutation lists the image of each node.

    >>> group = PermutationGroup(5, [(1, 2, 3, 4, 0), (1, 0, 2, 3, 4)])
    >>> group.order, group.stabilizer(0).order
    (120, 24)
    """

    def __init__(self, n: int, generators: Iterable[Sequence[int] | Ints] = ()) -> None:
        self.n, self._identity = n, np.arange(n, dtype=np.int16)
        self._levels: list[_Level] = []
        moves: list[Ints] = [np.array(generator, dtype=np.int16) for generator in generators]
        for move in moves:
            self._add(move)
        confirmed, elements = 0, _random_products(moves)
        while self._levels and confirmed < _CONFIRMATIONS:
            confirmed = 0 if self._add(next(elements)) else confirmed + 1

    @property
    def order(self) -> int:
        return prod(len(level.to_point) for level in self._levels)

    @cached_property
    def classes(self) -> tuple[Ints, Ints]:
        """For each node: the least node of its orbit, and a row with an element that goes there."""
        least = np.full(self.n, -1, dtype=np.int16)
        to_least = np.empty((self.n, self.n), dtype=np.int16)
        generators = self._levels[0].generators if self._levels else []
        for node in range(self.n):
            if least[node] < 0:
                orbit = _Level(node, [], {node: self._identity})
                for generator in generators:
                    orbit.extend(generator)
                least[list(orbit.to_point)] = node
                to_least[list(orbit.to_point)] = list(orbit.to_point.values())
        return least, to_least

    def orbit_size(self, node: int) -> int:
        least = self.classes[0]
        return int(np.count_nonzero(least == least[node]))

    def stabilizer(self, node: int) -> "PermutationGroup":
        """The elements that fix a node, which must be the least of its orbit."""
        if (size := self.orbit_size(node)) == 1:
            return self
        found, chance = PermutationGroup(self.n), random.Random(node)
        while found.order * size < self.order:
            element: Ints = self._identity
            for level in self._levels:
                element = chance.choice(list(level.to_point.values()))[element]
            found._add(self.classes[1][element[node]][element])
        return found

    def _add(self, element: Ints) -> bool:
        """Divide the element down the chain. Say whether something was left, which is now in it."""
        checkpoint()
        depth = 0
        for level in self._levels:
            if (back := level.to_point.get(int(element[level.point]))) is None:
                break
            element, depth = back[element], depth + 1
        else:
            if not (moved := element != self._identity).any():
                return False
            point = int(moved.argmax())
            self._levels.append(_Level(point, [], {point: self._identity}))
        for level in self._levels[: depth + 1]:
            level.extend(element)
        if sum(len(level.to_point) for level in self._levels) > MAX_STORED:
            raise GroupTooLarge
        return True


def _random_products(generators: list[Ints]) -> Iterator[Ints]:
    """By product replacement: a pool of elements, in which one is multiplied by another."""
    chance, pool = random.Random(0), generators * (1 + 10 // len(generators))
    product, warm_up = pool[0], 20 * len(pool)
    while True:
        first, second = chance.sample(range(len(pool)), 2)
        pool[first] = pool[first][pool[second]]
        product, warm_up = product[pool[first]], warm_up - 1
        if warm_up < 0:
            yield product
