"""From what a user calls a graph to the graph."""

import re
from collections.abc import Iterable
from numbers import Integral
from typing import Any

import numpy as np

from graphcodes.codes.base.errors import InputError, brief, warn, whole_number
from graphcodes.codes.base.limits import MAX_LISTED_NODES
from graphcodes.codes.graphs.edges import checked_pair
from graphcodes.codes.graphs.kinds import COMPLETE, Array, Disks
from graphcodes.codes.graphs.listed_graph import ListedGraph
from graphcodes.codes.graphs.topology import Topology

FORMS = {**{kind: kind for kind in COMPLETE}, "array": "array:RxC", "disks": "disks:NxS"}
KINDS = ", ".join([*FORMS.values(), "disks:K+M", "disks:K+MxS"])

GraphLike = Any  # a name from KINDS, a list of pairs, a NetworkX graph, a Topology; or a file


def is_kind(text: str) -> bool:
    """Whether this is meant as a name from KINDS, and not as a file."""
    return text.strip().lower().partition(":")[0] in FORMS


def parse_graph(graph: GraphLike, n: int | None = None) -> Topology | str:
    """The graph, or the name of its kind if that needs an n and there is none.

    A list of pairs has the nodes up to its largest, or with `n` up to n - 1.

    >>> parse_graph("disks:7x4"), parse_graph("Directed")
    (<Topology disks:7x4, n = 7, edges: 28>, 'directed')
    """
    if isinstance(graph, Topology):
        return graph
    if not isinstance(graph, str):
        return _from_networkx(graph) if hasattr(graph, "is_multigraph") else _from_pairs(graph, n)
    name = graph.strip().lower()
    if name in COMPLETE:
        return name if n is None else COMPLETE[name](n)
    if sized := re.fullmatch(r"(array|disks): *([0-9]{1,9}) *x *([0-9]{1,9})", name):
        return (Array if sized[1] == "array" else Disks)(int(sized[2]), int(sized[3]))
    if split := re.fullmatch(r"disks: *([0-9]{1,9}) *\+ *([0-9]{1,9})(?: *x *([0-9]{1,9}))?", name):
        return Disks.declared(*map(int, split.groups("1")))
    if re.fullmatch("disks:[0-9]{1,9}", name):
        raise InputError(
            "give the data and the parity disks, as disks:K+M; or the symbols on each disk: for "
            f"one, write {name}x1"
        )
    raise InputError(f"graph must be one of {KINDS}, or a list of pairs, not {brief(graph)}")


def topology_of(graph: GraphLike, n: int | None) -> Topology:
    """The graph on n nodes. None stands for the undirected one."""
    found = parse_graph("undirected" if graph is None else graph, n)
    if isinstance(found, str):
        raise InputError(f"the {found} graph needs n, the number of nodes")
    if n is not None and whole_number("n", n, 1) != found.n:
        raise InputError(f"the graph {found.name} has n = {found.n} nodes, not {brief(n)}")
    return found


def _from_pairs(pairs: Any, n: int | None) -> Topology:
    if not isinstance(pairs, Iterable) or isinstance(pairs, dict | set | frozenset | bytes):
        raise InputError(f"graph must be one of {KINDS}, or a list of pairs, not {brief(pairs)}")
    most = MAX_LISTED_NODES if n is None else whole_number("n", n, 1, MAX_LISTED_NODES)
    ends = np.array([checked_pair(pair, most) for pair in pairs], dtype=np.int64).reshape(-1, 2)
    return ListedGraph(int(ends.max(initial=0)) + 1 if n is None else n, ends)


def _from_networkx(graph: Any) -> Topology:
    """Edges are numbered in the order of `graph.edges()`.

    Nodes 0 to n - 1 keep their numbers. Any others are numbered in the order of `graph.nodes`.
    """
    nodes = list(graph.nodes)
    numbered = set(nodes) == set(range(len(nodes)))
    number = {node: int(node) if numbered else k for k, node in enumerate(nodes)}
    if not numbered and any(isinstance(node, Integral) for node in nodes):
        moved = next(node for node in nodes if node != number[node])
        warn(
            f"the graph's nodes are not 0 to {len(nodes) - 1}, so they were renumbered: "
            f"in checks, failures and results, its node {moved!r} is the node {number[moved]}"
        )
    return _from_pairs([(number[u], number[v]) for u, v in graph.edges()], len(nodes))
