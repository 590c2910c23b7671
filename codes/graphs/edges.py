"""The edges of the complete graph with self-loops, and their numbering."""

from collections.abc import Iterable
from math import isqrt
from typing import Any

import numpy as np
from numpy.typing import NDArray

from graphcodes.codes.errors import InputError, brief, whole_number

Edge = tuple[int, int]
Cover = tuple[int, ...]
Ints = NDArray[np.integer[Any]]
Bytes = NDArray[np.uint8]


def edge(u: int, v: int) -> Edge:
    """The edge between two nodes, larger node first."""
    return (u, v) if u >= v else (v, u)


def num_edges(n: int) -> int:
    return n * (n + 1) // 2


def num_erased(n: int, rho: int) -> int:
    """How many edges touch a set of rho nodes. This is also the Singleton bound.

    >>> num_erased(13, 3) == 3 * 13 - 3
    True
    """
    return rho * n - rho * (rho - 1) // 2


def nodes_for(edges: int) -> int | None:
    """The n with n(n+1)/2 = `edges`, if there is one."""
    n = (isqrt(8 * edges + 1) - 1) // 2
    return n if num_edges(n) == edges else None


def edge_numbers(u: Ints, v: Ints) -> Ints:
    """The number i(i+1)/2 + j of each edge {u, v}, where i is the larger end."""
    i = np.maximum(u, v).astype(np.int64)
    return np.asarray(i * (i + 1) // 2 + np.minimum(u, v))


def edge_ends(numbers: Ints) -> tuple[Ints, Ints]:
    """The inverse of `edge_numbers`. A double's square root is exact enough below 2^50."""
    i = ((np.sqrt(8.0 * numbers + 1) - 1) / 2).astype(np.int64)
    return i, numbers - i * (i + 1) // 2


def edge_list(numbers: Ints) -> list[Edge]:
    i, j = edge_ends(numbers)
    return list(zip(i.tolist(), j.tolist(), strict=True))


def numbers_of(edges: Iterable[Edge]) -> Ints:
    ends = np.array(list(edges), dtype=np.int64).reshape(-1, 2)
    return edge_numbers(ends[:, 0], ends[:, 1])


def edges_at(n: int, nodes: Iterable[int]) -> Ints:
    """The numbers of the edges that touch `nodes`, in ascending order."""
    ends = np.array(sorted(set(nodes)), dtype=np.int64)
    numbers = np.sort(edge_numbers(ends[:, None], np.arange(n)), axis=None)
    return np.asarray(numbers[np.diff(numbers, prepend=-1) != 0])


def checked_nodes(name: str, nodes: Iterable[int], n: int) -> Cover:
    """A user's set of nodes, sorted."""
    if not isinstance(nodes, Iterable) or isinstance(nodes, str):
        raise InputError(f"{name} must be a list of nodes, not {brief(nodes)}")
    found = sorted(whole_number(f"a node in {name}", v, 0, n - 1) for v in nodes)
    if len(set(found)) < len(found):
        raise InputError(f"{name} names a node twice: {brief(found)}")
    return tuple(found)


def checked_edge(pair: Any, n: int) -> Edge:
    """A user's edge, with its ends in either order."""
    return edge(*checked_pair(pair, n))


def checked_pair(pair: Any, n: int) -> tuple[int, int]:
    try:
        u, v = pair
    except (TypeError, ValueError):
        raise InputError(f"an edge must be a pair of nodes, not {brief(pair)}") from None
    if type(u) is int and type(v) is int and 0 <= u < n and 0 <= v < n:
        return u, v
    name = f"a node of edge {brief(pair)}"
    return whole_number(name, u, 0, n - 1), whole_number(name, v, 0, n - 1)
