"""Groups of affine maps v -> a*v + b of the nodes.

Their orbits are found by arithmetic, since at n = 10,000 the elements cannot be tabled.

A least set starts with a node p that is least in its orbit, then a node q that is least under the
maps that fix p. Only the remaining rho - 2 nodes are enumerated, and only the maps that take two
nodes of a set to (p, q) can give a smaller set or fix it.
"""

from collections.abc import Iterable, Iterator
from itertools import chain, combinations, islice, permutations
from math import gcd

import numpy as np

from graphcodes.codes.base.arrays import Ints
from graphcodes.codes.base.clock import checkpoint
from graphcodes.codes.graphs.topology import Cover

Affine = tuple[int, int]
_BATCH_CELLS = 1 << 16


class AffineGroup:
    """The group that some maps generate, held without listing its elements.

    Its translations are the multiples of `step`. It has the map (a, b) exactly if
    `offsets[a] == b % step`.

    >>> AffineGroup(7, [(1, 1), (3, 0)]).order, AffineGroup(7, [(6, 3)]).order
    (42, 2)
    """

    def __init__(self, n: int, generators: Iterable[Affine] = ()) -> None:
        self.n = n
        self.generators = tuple(generators)
        offsets, step = {1 % n: 0}, n
        waiting = [1 % n]
        while waiting:
            a = waiting.pop()
            for c, d in self.generators:
                product, offset = c * a % n, (c * offsets[a] + d) % n
                if product in offsets:  # two maps with one multiplier differ by a translation
                    step = gcd(step, offset - offsets[product])
                else:
                    offsets[product] = offset
                    waiting.append(product)
        self.step = step
        self.offsets = {a: b % step for a, b in offsets.items()}

    @property
    def order(self) -> int:
        return len(self.offsets) * (self.n // self.step)

    def __contains__(self, nodes: Ints) -> bool:
        """Whether it holds the permutation that takes each node v to `nodes[v]`."""
        n, b = self.n, int(nodes[0])
        a = (int(nodes[1 % n]) - b) % n
        is_affine = np.array_equal(nodes, (a * np.arange(n) + b) % n)
        return is_affine and self.offsets.get(a) == b % self.step


def affine_orbits(group: AffineGroup, rho: int) -> Iterator[tuple[Cover, int]]:
    """The least set and the size of each orbit, for 0 < rho < n."""
    n = group.n
    a, b = np.array(list(group.offsets.items())).T
    least, to_least = _classes(a, b, group.step, n)
    nodes = np.arange(n)
    least, to_least = least[nodes % group.step], to_least[nodes % group.step]
    for p in np.flatnonzero(least == nodes).tolist():
        fixing = a[(a * p + b - p) % group.step == 0]
        if rho == 1:
            yield (p,), group.order // len(fixing)
            continue
        second, to_second = _classes(fixing, p - fixing * p, n, n)
        for q in np.flatnonzero((second == nodes) & (nodes > p) & (least >= p)).tolist():
            both = fixing[(fixing * (q - p) - (q - p)) % n == 0]
            rest = nodes[(nodes > q) & (least >= p) & (second >= q)].tolist()
            for sets in _candidates(p, q, rest, rho):
                stabilizer = np.zeros(len(sets), dtype=np.int64)
                alive = np.ones(len(sets), dtype=bool)
                for x, y in permutations(range(rho), 2):
                    checkpoint()
                    u = sets[:, x]
                    moved = (to_least[u] * (sets[:, y] - u) + p) % n
                    alive &= (least[u] != p) | (second[moved] >= q)
                    hits = np.flatnonzero(alive & (least[u] == p) & (second[moved] == q))
                    if not len(hits):
                        continue
                    scale = to_least[u[hits]] * to_second[moved[hits]] % n
                    spread = (sets[hits] - u[hits, None]) * scale[:, None] % n
                    for multiplier in both.tolist():
                        sign = _compare(np.sort((spread * multiplier + p) % n), sets[hits])
                        alive[hits[sign < 0]] = False
                        stabilizer[hits[sign == 0]] += 1
                covers, sizes = sets[alive].tolist(), stabilizer[alive].tolist()
                for cover, size in zip(covers, sizes, strict=True):
                    yield tuple(cover), group.order // size


def _classes(a: Ints, b: Ints, modulus: int, n: int) -> tuple[Ints, Ints]:
    """For each v: the least of its images under the maps, and the a of a map that gives it."""
    least = np.full(modulus, -1)
    multiplier = np.ones(modulus, dtype=np.int64)
    inverses = np.array([pow(x, -1, n) for x in a.tolist()])
    for v in range(modulus):
        if least[v] < 0:
            images = (a * v + b) % modulus
            least[images] = v
            multiplier[images] = inverses
    return least, multiplier


def _candidates(p: int, q: int, rest: list[int], rho: int) -> Iterator[Ints]:
    tails = combinations(rest, rho - 2)
    while batch := list(islice(tails, max(1, _BATCH_CELLS // rho))):
        sets = np.empty((len(batch), rho), dtype=np.int64)
        sets[:, 0], sets[:, 1] = p, q
        sets[:, 2:] = np.fromiter(chain.from_iterable(batch), np.int64).reshape(len(batch), rho - 2)
        yield sets


def _compare(left: Ints, right: Ints) -> Ints:
    """Per row, the first difference that is not zero."""
    difference = left - right
    return np.asarray(difference[np.arange(len(left)), (difference != 0).argmax(axis=1)])
