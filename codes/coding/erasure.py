"""Which edges are erased, and the two ways in which decoding can fail."""

from collections.abc import Iterable

import numpy as np

from graphcodes.codes.code import Code
from graphcodes.codes.errors import GraphCodesError, whole_number
from graphcodes.codes.graphs.edges import (
    Bytes,
    Ints,
    checked_edge,
    checked_nodes,
    edge_ends,
    edges_at,
    num_erased,
    numbers_of,
)
from graphcodes.codes.limits import MAX_ERASED_EDGES


class DecodeError(GraphCodesError):
    """The surviving edges do not determine one codeword."""


class AmbiguousErasure(DecodeError):
    """Several codewords fit the surviving edges. `first` and `second` are two of them."""

    def __init__(self, first: Bytes, second: Bytes, dimension: int) -> None:
        super().__init__(first, second, dimension)
        self.first, self.second, self.dimension = first, second, dimension

    def __str__(self) -> str:
        return (
            "the erasure is ambiguous: the erased edges hide a space of codewords "
            f"of dimension {self.dimension}"
        )


class InconsistentWord(DecodeError):
    """No codeword fits the surviving edges."""

    def __str__(self) -> str:
        return "the surviving edges contradict the checks: no codeword fits them"


def erased_edges(n: int, failed: Iterable[int], edges: Iterable[Iterable[int]]) -> Ints:
    """The numbers of the edges lost with the `failed` nodes, and of the further `edges`."""
    nodes = checked_nodes("failed", failed, n)
    require_erasable(num_erased(n, len(nodes)))
    erased = edges_at(n, nodes)
    if further := [checked_edge(pair, n) for pair in edges]:
        erased = np.union1d(erased, numbers_of(further))
        require_erasable(len(erased))
    return erased


def require_erasable(edges: int) -> None:
    whole_number("the number of erased edges", edges, 0, MAX_ERASED_EDGES)


def require_codeword(code: Code, syndrome: Bytes, erased: Ints, labels: Bytes) -> None:
    """A decoder's steps assume a codeword. This confirms that with its filling every check holds.

    `syndrome` is that of the surviving edges.
    """
    sums = np.concatenate([syndrome, syndrome[:1]])
    values, table = labels[edge_ends(erased)], code.table(erased)
    if values.ndim == 1:
        sums ^= (np.bincount(table[:, values == 1].ravel(), minlength=len(sums)) & 1).astype(
            np.uint8
        )
    else:
        for checks in table:
            np.bitwise_xor.at(sums, checks, values)
    if sums[:-1].any():
        raise InconsistentWord
