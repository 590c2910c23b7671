"""Which edges are erased, and the ways in which decoding can fail."""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from graphcodes.codes.base.arrays import Ints
from graphcodes.codes.base.errors import (
    MAX_ERASED_EDGES,
    GraphCodesError,
    InputError,
    require_erasable,
)
from graphcodes.codes.graphs.topology import Topology, checked_nodes

_CONTRADICTION = "the surviving edges contradict the checks: no codeword fits them"


class DecodeError(GraphCodesError):
    """The surviving edges do not determine one codeword, or its data fails a checksum."""


class AmbiguousErasure(DecodeError):
    """Several codewords fit the surviving edges.

    `first` and `second` are two of them, and `differences` lists the edges on which they differ.
    """

    def __init__(
        self,
        first: NDArray[Any],
        second: NDArray[Any],
        dimension: int,
        differences: Sequence[tuple[int, ...]] = (),
        _where: str = "",  # the differences in words
    ) -> None:
        super().__init__(first, second, dimension, differences)
        self.first, self.second, self._where = first, second, _where
        self.dimension, self.differences = dimension, differences

    def __str__(self) -> str:
        return (
            "the erasure is ambiguous: the erased labels hide a space of codewords "
            f"of dimension {self.dimension}"
        )


class InconsistentWord(DecodeError):
    """No codeword fits the surviving edges."""

    def __init__(self, message: str = _CONTRADICTION) -> None:
        super().__init__(message)


class MisreadWord(InputError, InconsistentWord):
    """The array is no word as it was read. It may be damaged, or meant in another way."""


def erased_edges(graph: Topology, failed: Iterable[int], edges: Iterable[Iterable[int]]) -> Ints:
    """The numbers of the edges lost with the `failed` nodes, and of the further `edges`."""
    nodes = checked_nodes("failed", failed, graph.n)
    if len(nodes) * graph.degree > 100 * MAX_ERASED_EDGES:  # too many even to list
        require_erasable(graph.most_erased(len(nodes)))
    erased = graph.edges_at(nodes)
    if further := [graph.number_of(name) for name in edges]:
        erased = np.union1d(erased, further)
    require_erasable(len(erased))
    return erased
