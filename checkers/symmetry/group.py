"""Groups of affine maps v -> a*v + b of the nodes."""

from collections.abc import Iterable
from math import gcd

import numpy as np

from graphcodes.codes.base.arrays import Ints

Affine = tuple[int, int]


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
