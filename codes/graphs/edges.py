"""Nodes and edges as users name them."""

from collections.abc import Iterable
from typing import Any

from graphcodes.codes.base.errors import InputError, brief, whole_number

Edge = tuple[int, int]
Cover = tuple[int, ...]


def edge(u: int, v: int) -> Edge:
    """The edge between two nodes, larger node first."""
    return (u, v) if u >= v else (v, u)


def other_nodes(n: int, nodes: Iterable[int]) -> Cover:
    return tuple(sorted(set(range(n)).difference(nodes)))


def checked_nodes(name: str, nodes: Iterable[int], n: int, noun: str = "node") -> Cover:
    """A user's set of nodes, sorted."""
    if not isinstance(nodes, Iterable) or isinstance(nodes, str):
        raise InputError(f"{name} must be a list of {noun}s, not {brief(nodes)}")
    found = sorted(whole_number(f"a {noun} in {name}", v, 0, n - 1) for v in nodes)
    if len(set(found)) < len(found):
        raise InputError(f"{name} names a {noun} twice: {brief(found)}")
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
