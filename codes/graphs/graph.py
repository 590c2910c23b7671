"""Binary labelings of the complete graph with self-loops."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from graphcodes.codes.base.arrays import Bytes
from graphcodes.codes.base.errors import InputError, whole_number
from graphcodes.codes.base.limits import MAX_NODES
from graphcodes.codes.graphs.edges import Cover, Edge, checked_edge
from graphcodes.codes.graphs.labeling import checked_labeling
from graphcodes.codes.graphs.vertex_cover import minimum_cover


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
        object.__setattr__(self, "n", n)
        object.__setattr__(self, "edges", tuple(sorted({checked_edge(e, n) for e in edges})))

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
        return minimum_cover(self.edges)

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
