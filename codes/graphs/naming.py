"""From what a user calls a graph to the graph: one with a name, or a list of pairs."""

import hashlib
import re
from collections.abc import Iterable, Sequence
from functools import cached_property
from math import comb
from numbers import Integral
from typing import Any

import numpy as np

from graphcodes.codes.base.arrays import Ints
from graphcodes.codes.base.clock import checkpoint
from graphcodes.codes.base.errors import (
    MAX_LISTED_EDGES,
    MAX_LISTED_NODES,
    InputError,
    Undecided,
    brief,
    whole_number,
)
from graphcodes.codes.base.wording import count, labeled, some
from graphcodes.codes.graphs.kinds import COMPLETE, Array, Disks
from graphcodes.codes.graphs.topology import NO_EDGE, Nouns, Split, Topology, checked_pair

_MAX_BRANCHES = 100_000  # of the search for the Singleton bound, which is NP-hard in general
FORMS = {**{kind: kind for kind in COMPLETE}, "array": "array:RxC", "disks": "disks:NxS"}
KINDS = ", ".join([*FORMS.values(), "disks:K+M", "disks:K+MxS"])

GraphLike = Any  # a name from KINDS, a list of pairs, a NetworkX graph, a Topology; or a file


class ListedGraph(Topology):
    """Edge number e has the ends `pairs[e]`, which must be nodes.

    >>> path = ListedGraph(4, np.array([[0, 1], [1, 2], [2, 3]]))
    >>> path.edges_at([1]).tolist(), path.singleton_bound(2)
    ([0, 1], 3)
    """

    kind = name = "listed"
    option = "FILE"
    has_parallel_edges = True

    def __init__(self, n: int, pairs: Ints) -> None:
        self.n = whole_number("n of a listed graph", n, 1, MAX_LISTED_NODES)
        self.num_edges = whole_number("the number of edges", len(pairs), 1, MAX_LISTED_EDGES)
        self.shape, self.pairs = (self.num_edges,), pairs.astype(np.int64)
        i, j = self.pairs.T
        self._by_ends = np.argsort(i * n + j, kind="stable")
        self._sorted_ends = (i * n + j)[self._by_ends]

        # The edges at node v are `_at[_starts[v] : _starts[v + 1]]`; a loop is there once.
        edges = np.concatenate([np.arange(len(i)), np.flatnonzero(i != j)])
        owners = np.concatenate([i, j[i != j]])
        self._at = edges[np.lexsort((edges, owners))]
        self._degrees: Ints = np.bincount(owners, minlength=n)
        self._starts = np.concatenate([[0], np.cumsum(self._degrees)])
        self.degree = int(self._degrees.max())
        # Of the greedy choice so far: what each node would add, and the edges after each step.
        self._greedy: tuple[Ints, list[int]] = self._degrees, [0]
        self._bounds: dict[int, int | None] = {}

    @property
    def description(self) -> str:  # type: ignore[override]
        text = f"a listed graph of {self.num_edges:,} edges on {self.n} nodes"
        return f"{text} ({self.renumbering})" if self.renumbering else text

    def ends(self, edges: Ints) -> tuple[Ints, Ints]:
        return self.pairs[edges, 0], self.pairs[edges, 1]

    @property
    def grid(self) -> tuple[int, int]:
        return self.n, self.n

    def grid_cells(self, edges: Ints) -> tuple[Ints, ...]:
        """Parallel edges share a cell."""
        return self.ends(edges)

    def numbers(self, i: Ints, j: Ints) -> Ints:
        """If only (j, i) is listed, then (i, j) means that edge."""
        forward = self._first(i, j)
        return np.where(forward == NO_EDGE, self._first(j, i), forward)

    def _first(self, i: Ints, j: Ints) -> Ints:
        keys = i.astype(np.int64) * self.n + j
        places = np.minimum(np.searchsorted(self._sorted_ends, keys), self.num_edges - 1)
        return np.where(self._sorted_ends[places] == keys, self._by_ends[places], NO_EDGE)

    def stars(self, nodes: Ints) -> Ints:
        longest = self._degrees[nodes].max(initial=1)  # so that a hub costs the others nothing
        places = self._starts[nodes][..., None] + np.arange(longest)
        is_edge = places < self._starts[nodes + 1][..., None]
        return np.where(is_edge, self._at.take(places, mode="clip"), NO_EDGE)

    def parallel(self, edge: int) -> list[int]:
        key = self.pairs[edge, 0] * self.n + self.pairs[edge, 1]
        low, high = np.searchsorted(self._sorted_ends, [key, key + 1])
        return list(self._by_ends[low:high].tolist())

    def edge_names(self, edges: Ints | Iterable[int]) -> list[tuple[int, ...]]:
        names: list[tuple[int, ...]] = []
        for edge in map(int, edges):
            twins, (i, j) = self.parallel(edge), self.pairs[edge].tolist()
            names.append((i, j, twins.index(edge)) if len(twins) > 1 else (i, j))
        return names

    def permuted(self, nodes: Ints) -> Ints | None:
        """Parallel edges keep their order. Directions are kept too, if they all can be."""
        moved = nodes[self.pairs]
        for old, new in ((self.pairs, moved), (np.sort(self.pairs), np.sort(moved))):
            old_order, new_order = np.lexsort(old.T), np.lexsort(new.T)
            if np.array_equal(old[old_order], new[new_order]):
                return old_order[np.argsort(new_order)]
        return None

    def to_json(self) -> Any:
        return self.pairs.tolist()

    def _key(self) -> tuple[Any, ...]:
        return self.n, self._digest

    @cached_property
    def _digest(self) -> bytes:
        return hashlib.sha256(self.pairs.tobytes()).digest()

    def erased_range(self, rho: int) -> tuple[int, int]:
        """From a greedy choice of nodes, and from the largest degrees."""
        gains, erased = self._greedy
        if len(erased) <= rho:  # each choice goes on from the one before
            erased = list(erased)
            while len(erased) <= rho:
                erased.append(erased[-1] + int(gains.max()))
                gains = self._after(gains, int(gains.argmax()))
            self._greedy = gains, erased
        return erased[rho], min(self.num_edges, self._at_most(self._degrees, rho))

    def singleton_bound(self, rho: int) -> int:
        """By branch and bound. Raises `Undecided` if that takes more than a few seconds."""
        if rho not in self._bounds:
            self._bounds[rho] = self._searched(rho)
        if (bound := self._bounds[rho]) is None:
            raise Undecided(f"the Singleton bound of this graph is hard to find for rho = {rho}")
        return bound

    def _searched(self, rho: int) -> int | None:
        best, ceiling = self.erased_range(rho)
        # A branch has the edges that each node would still add, those erased, and the nodes left.
        branches = [(self._degrees, 0, rho)]
        for _ in range(_MAX_BRANCHES):
            if not branches or best == ceiling:
                return best
            checkpoint()
            gains, erased, left = branches.pop()
            best = max(best, erased)
            if left and gains.any() and erased + self._at_most(gains, left) > best:
                node = int(gains.argmax())
                without = gains.copy()
                without[node] = 0
                branches.append((without, erased, left))
                branches.append((self._after(gains, node), erased + int(gains[node]), left - 1))
        return None

    def _after(self, gains: Ints, node: int) -> Ints:
        ends = self.pairs[self._at[self._starts[node] : self._starts[node + 1]]]
        return np.asarray(np.maximum(0, gains - np.bincount(ends.ravel(), minlength=self.n)))

    def _at_most(self, gains: Ints, nodes: int) -> int:
        """The k-th node of a choice shares at least k times `_shared` edges with those before."""
        largest = np.sort(gains)[::-1][:nodes]
        return int(np.maximum(0, largest - self._shared * np.arange(len(largest))).sum())

    @cached_property
    def _shared(self) -> int:
        """The least number of edges between two nodes."""
        low, high = np.sort(self.pairs).T
        counts = np.unique((low * self.n + high)[low != high], return_counts=True)[1]
        return int(counts.min()) if 0 < len(counts) == comb(self.n, 2) else 0


class Placed(ListedGraph):
    """Symbols on servers, racks or zones. Symbol e is a loop at the node `places[e]`."""

    nouns = Nouns("node", "symbol", "on")

    def __init__(self, places: Sequence[int]) -> None:
        self.places = tuple(whole_number("a place", v, 0, MAX_LISTED_NODES - 1) for v in places)
        if empty := set(range(max(places, default=0) + 1)).difference(places):
            raise InputError(f"place puts nothing on the node {min(empty)}; nodes count from 0")
        super().__init__(max(places) + 1, np.column_stack([places, places]))

    @property
    def description(self) -> str:  # type: ignore[override]
        return f"{count(self.num_edges, 'symbol')}, on the nodes {some(self.places or (), 64, ',')}"

    def size_text(self, rank: int | None = None, split: Split | None = None) -> str:
        return f"with {count(self.num_edges, 'symbol')} on {count(self.n, 'node')}"

    def edge_text(self, edges: Sequence[int], labels: Sequence[int] = (), most: int = 40) -> str:
        return some([f"symbol {x.replace('=', ': ')}" for x in labeled(edges, labels)], most, "; ")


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
    listed = _from_pairs([(number[u], number[v]) for u, v in graph.edges()], len(nodes))
    if not numbered and any(isinstance(node, Integral) for node in nodes):
        moved = next(node for node in nodes if node != number[node])
        listed.renumbering = f"its node {moved!r} is the node {number[moved]} here"
    return listed
