"""Binary labelings of the complete graph with self-loops, and their least vertex covers."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from graphcodes.codes.base.arrays import Bytes
from graphcodes.codes.base.clock import spend
from graphcodes.codes.base.errors import MAX_NODES, InputError, whole_number
from graphcodes.codes.fields.gf2m import exponents
from graphcodes.codes.graphs.labeling import checked_labeling
from graphcodes.codes.graphs.topology import Cover, Edge, checked_pair, edge

Neighbours = dict[int, int]
_NODE_SECONDS = 1e-6  # for each node that is left in a branch


def small_cover(edges: Collection[Edge], most: int) -> Cover | None:
    """A smallest set of nodes that touches every edge, if it has at most `most` nodes.

    A loop puts its node in the set. The bound cuts the search short.

    >>> small_cover([(1, 0), (2, 1), (4, 4)], 3)
    (1, 4)
    """
    loops = {i for i, j in edges if i == j}
    neighbours: Neighbours = defaultdict(int)
    for i, j in edges:
        if i not in loops and j not in loops:
            neighbours[i] |= 1 << j
            neighbours[j] |= 1 << i
    cover = sum(_cover_of(part, neighbours, most) for part in _components(neighbours))
    nodes = loops | set(exponents(cover))
    return tuple(sorted(nodes)) if len(nodes) <= most else None


def _components(neighbours: Neighbours) -> Iterator[int]:
    left = sum(1 << node for node in neighbours)
    while left:
        part, frontier = 0, left & -left
        while frontier:
            part |= frontier
            for node in exponents(frontier):
                frontier |= neighbours[node]
            frontier &= ~part
        left ^= part
        yield part


def _cover_of(part: int, neighbours: Neighbours, most: int) -> int:
    """A minimum cover of a connected part, or the whole part if that needs over `most` nodes."""
    best = part
    branches = [(part, 0)]
    while branches:
        left, chosen = branches.pop()
        spend(_NODE_SECONDS * left.bit_count())
        too_many = min(best.bit_count(), most + 1)
        if chosen.bit_count() >= too_many:
            continue
        left, chosen = _take_forced(left, chosen, neighbours)
        if chosen.bit_count() + _lower_bound(left, neighbours) >= too_many:
            continue
        if not left:
            best = chosen
            continue
        node = max(exponents(left), key=lambda v: (neighbours[v] & left).bit_count())
        around, left = neighbours[node] & left, left ^ 1 << node
        branches += [(left ^ around, chosen | around), (left, chosen | 1 << node)]
    return best


def _take_forced(left: int, chosen: int, neighbours: Neighbours) -> tuple[int, int]:
    """Drop isolated nodes, and cover each leaf by its neighbour."""
    before = 0
    while left != before:
        before = left
        for node in exponents(before):
            around = neighbours[node] & left
            if left >> node & 1 and around.bit_count() <= 1:
                chosen |= around
                left &= ~(around | 1 << node)
    return left, chosen


def _lower_bound(left: int, neighbours: Neighbours) -> int:
    """A cover holds all but one node of each clique in a greedy partition."""
    bound = 0
    while left:
        candidates, bound = left, bound - 1
        while candidates:
            node = candidates.bit_length() - 1
            left ^= 1 << node
            candidates &= neighbours[node]
            bound += 1
    return bound


@dataclass(frozen=True, init=False)
class Graph:
    """A word: n nodes, and the edges that are labeled 1, each as (i, j) with i >= j.

    >>> path = Graph(4, [(0, 1), (1, 2), (2, 3)])
    >>> path.weight, (path + path).weight, path.distance(Graph(4, [(3, 3)]))
    (2, 0, 2)
    """

    n: int
    edges: tuple[Edge, ...]

    def __init__(self, n: int, edges: Iterable[Iterable[int]] = ()) -> None:
        n = whole_number("n", n, 1, MAX_NODES)
        distinct = {edge(*checked_pair(pair, n)) for pair in edges}
        object.__setattr__(self, "n", n)
        object.__setattr__(self, "edges", tuple(sorted(distinct)))

    @classmethod
    def from_matrix(cls, matrix: ArrayLike) -> "Graph":
        """The graph with this symmetric labeling matrix of 0 and 1."""
        labels = checked_labeling(matrix)
        if labels.ndim != 2:
            raise InputError(f"a graph's matrix has two axes, not {labels.ndim}")
        return cls(len(labels), np.argwhere(np.tril(labels)).tolist())

    @property
    def matrix(self) -> Bytes:
        """The symmetric n x n labeling matrix."""
        labels = np.zeros((self.n, self.n), dtype=np.uint8)
        i, j = np.array(self.edges, dtype=np.int64).reshape(-1, 2).T
        labels[i, j] = labels[j, i] = 1
        return labels

    @property
    def cover(self) -> Cover:
        """A smallest vertex cover. The time can be exponential in its size."""
        return small_cover(self.edges, self.n) or ()

    @property
    def weight(self) -> int:
        """The size of a smallest vertex cover."""
        return len(self.cover)

    def __add__(self, other: "Graph") -> "Graph":
        if not isinstance(other, Graph):
            return NotImplemented
        if other.n != self.n:
            raise InputError(f"graphs must have the same n, not {self.n} and {other.n}")
        return Graph(self.n, set(self.edges) ^ set(other.edges))

    __sub__ = __add__

    def distance(self, other: "Graph") -> int:
        """The weight of the difference."""
        return (self - other).weight
