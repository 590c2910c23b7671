"""Permutations of the nodes as users write them."""

import re
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from graphcodes.codes.base.errors import InputError, brief, whole_number
from graphcodes.codes.parity.checks import ParityChecks

MAX_SYMMETRIES = 64


class NodeMap(NamedTuple):
    """A claimed symmetry: node v goes to `nodes[v]`, and each label goes with its edge.

    On the way, the label of edge number e is multiplied by `scalars[e]`, if there are scalars.
    """

    nodes: Sequence[int]
    scalars: Sequence[int] | None = None


def node_maps(given: Any, code: ParityChecks) -> list[NodeMap]:
    """A user's list of symmetries. Whether they preserve the code is not tested here.

    Each is the list of the images of the nodes, or cycles as text such as "(0 1 2)(3 4)", or a dict
    with one of those as "nodes" and with a nonzero label for each edge as "scalars".
    """
    if not isinstance(given, Iterable) or isinstance(given, str | Mapping):
        raise InputError(f"symmetries must be a list of permutations, not {brief(given)}")
    found = []
    for number, each in enumerate(given, start=1):
        whole_number("the number of symmetries", number, 0, MAX_SYMMETRIES)
        try:
            found.append(_node_map(each, code))
        except InputError as error:
            raise InputError(f"symmetry {number}: {error}") from None
    return found


def _node_map(given: Any, code: ParityChecks) -> NodeMap:
    nodes, scalars = given if isinstance(given, NodeMap) else (given, None)
    if isinstance(given, Mapping):
        if "nodes" not in given or given.keys() - {"nodes", "scalars"}:
            raise InputError(f'its keys must be "nodes" and "scalars", not {brief(list(given))}')
        nodes, scalars = given["nodes"], given.get("scalars")
    nodes = _parsed(nodes, code.n) if isinstance(nodes, str) else nodes
    images = _numbers("the images of the nodes", nodes, code.n, 0, code.n - 1)
    if len(set(images)) < code.n:
        raise InputError(f"{brief(list(images))} takes two nodes to the same one")
    if scalars is None:
        return NodeMap(images)
    low = 1 - code.q if code.field.m == 1 else 1  # in a prime field, -1 is p - 1
    factors = [x % code.q for x in _numbers("scalars", scalars, code.num_edges, low, code.q - 1)]
    if 0 in factors:
        raise InputError(f"the scalar of edge number {factors.index(0)} is zero")
    return NodeMap(images, tuple(factors))


def _numbers(name: str, given: Any, count: int, low: int, high: int) -> tuple[int, ...]:
    given = given.tolist() if hasattr(given, "tolist") else given
    if not isinstance(given, Sequence) or len(given) != count:
        raise InputError(f"{name} must be a list of {count} numbers, not {brief(given)}")
    return tuple(whole_number(f"each of {name}", value, low, high) for value in given)


def _parsed(text: str, n: int) -> list[int]:
    """Text in round brackets is cycles. Any other is the list of the images."""
    if re.fullmatch(r"\s*\[?[0-9, ]*\]?\s*", text) and not re.search("[0-9]{10}", text):
        return [int(word) for word in re.findall("[0-9]+", text)]
    if not re.fullmatch(r"(\s*\([0-9, ]*\))+\s*", text) or re.search("[0-9]{10}", text):
        raise InputError(f"a permutation is written like (0 1 2)(3 4) or 1,2,0,4,3: {brief(text)}")
    images, seen = list(range(n)), set[int]()
    for part in text.split(")"):
        words = re.findall("[0-9]+", part)
        cycle = [whole_number("a node (they count from 0)", int(w), 0, n - 1) for w in words]
        for node, image in zip(cycle, cycle[1:] + cycle[:1], strict=True):
            if node in seen:
                raise InputError(f"the cycles {brief(text)} hold the node {node} twice")
            images[node] = image
            seen.add(node)
    return images


def as_cycles(nodes: Sequence[int], most: int = 60) -> str:
    """For a message, cut off after `most` characters.

    >>> as_cycles([1, 2, 0, 3, 5, 4])
    '(0 1 2)(4 5)'
    """
    text, seen = "", set[int]()
    for start in range(len(nodes)):
        cycle, node = [], start
        while node not in seen:
            seen.add(node)
            cycle.append(str(node))
            node = int(nodes[node])
        if len(cycle) > 1:
            text += f"({' '.join(cycle)})"
    if len(text) > most:
        return text[:most].rpartition(" ")[0] + " ..."
    return text or "()"
