"""The graph that a code lives on: its edges, their numbers, and what a failure erases.

The public name `Graph` is taken by a word, so the graph under the words is a `Topology`.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from graphcodes.codes.base.arrays import Ints
from graphcodes.codes.base.errors import InputError, Undecided, brief, whole_number
from graphcodes.codes.base.wording import edge_text, node_set, plural

Edge = tuple[int, int]
Cover = tuple[int, ...]
NO_EDGE = -1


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


def checked_pair(pair: Any, n: int) -> tuple[int, int]:
    try:
        u, v = pair
    except (TypeError, ValueError):
        raise InputError(f"an edge must be a pair of nodes, not {brief(pair)}") from None
    if type(u) is int and type(v) is int and 0 <= u < n and 0 <= v < n:
        return u, v
    name = f"a node of edge {brief(pair)}"
    return whole_number(name, u, 0, n - 1), whole_number(name, v, 0, n - 1)


class Split(NamedTuple):
    """How many disks a user declares to hold data and parity, and the symbols on each."""

    data: int
    parity: int
    symbols: int

    def __str__(self) -> str:
        return f"disks:{self.data}+{self.parity}" + (f"x{self.symbols}" if self.symbols > 1 else "")


class Nouns(NamedTuple):
    """What a graph's users call its parts, as in "the edges at a node"."""

    node: str = "node"
    edge: str = "edge"
    at: str = "at"

    def nodes(self, nodes: Sequence[int]) -> str:
        """Such as "the nodes {0, 3}"."""
        return f"the {plural(self.node, len(nodes))} {node_set(nodes, 40)}"


class Topology(ABC):
    """n nodes and a list of edges, each with two ends. A failed node erases the edges at it.

    An edge is known by its place in the list, which is its column in a parity-check matrix.
    """

    kind: str  # undirected, simple, directed, array, disks or listed
    name: str  # such as directed or array:3x4
    option: str  # what to give `--graph` for this graph; empty for the default
    description: str  # for a sentence such as "the code lives on ..."
    n: int
    num_edges: int
    degree: int  # the most edges at one node
    shape: tuple[int, ...]  # of a word's labeling matrix
    mirrored = False  # whether that matrix holds each label at (i, j) and again at (j, i)
    is_complete = False  # whether any two nodes are joined, so that the matrix is n x n
    is_homogeneous = False  # whether every permutation of the nodes takes edges to edges
    has_loops = True  # False only where there can be none
    has_parallel_edges = False  # whether two edges may have the same ends
    axis_names: tuple[str, str] | None = None  # of its `grid`, where they are not plain
    # If its edges are often listed in another order: the names of ours, and of that one.
    orders: tuple[str, ...] = ()
    nouns = Nouns()
    split: Split | None = None  # a claim about the code, so graphs that differ in it are equal
    places: tuple[int, ...] | None = None  # the node of each symbol, if the user placed them
    places_disks = False  # if those were given for whole disks of several symbols
    renumbering = ""  # in words, if the user gave its nodes other numbers

    def require_own_numbers(self, what: str) -> None:
        if self.renumbering:
            raise InputError(
                f"{what} names nodes by number, but this graph was renumbered: {self.renumbering}. "
                "Number its nodes from 0 where it is defined"
            )

    @property
    def place(self) -> str:
        """For a sentence such as "there is no code ...". The default graph goes unsaid."""
        return f"at n = {self.n} on the {self.kind} graph" if self.option else f"at n = {self.n}"

    def size_text(self, rank: int | None = None, split: Split | None = None) -> str:
        """To follow the name of a code, which may have a known rank or a declared shape."""
        return f"at n = {self.n}"

    def edge_text(self, edges: Sequence[int], labels: Sequence[int] = (), most: int = 40) -> str:
        """Such as 3-1 4-0, or with their labels 3-1=7 4-0=1."""
        return edge_text(self.edge_names(edges), labels, most)

    @abstractmethod
    def ends(self, edges: Ints) -> tuple[Ints, Ints]:
        """The first and the second end of each numbered edge."""

    @abstractmethod
    def numbers(self, i: Ints, j: Ints) -> Ints:
        """The first edge from i to j, or NO_EDGE, for arrays of nodes that broadcast.

        Where edges have no direction, the order of the ends does not matter.
        """

    @abstractmethod
    def stars(self, nodes: Ints) -> Ints:
        """Along a new last axis of at most `degree`, the edges at each node, and then NO_EDGE."""

    @abstractmethod
    def singleton_bound(self, rho: int) -> int:
        """The most edges that rho nodes erase. A code that corrects them has at least this rank."""

    def known_bound(self, rho: int) -> int | None:
        """The Singleton bound, or None on a listed graph where it is too hard to find."""
        try:
            return self.singleton_bound(rho)
        except Undecided:
            return None

    def excess(self, rank: int | None, rho: int | None) -> int | None:
        """A rank less the Singleton bound, where all are known."""
        if rank is None or rho is None or (bound := self.known_bound(rho)) is None:
            return None
        return rank - bound

    def erased_range(self, rho: int) -> tuple[int, int]:
        """Two numbers between which the Singleton bound lies, and which are quick to find."""
        return self.singleton_bound(rho), self.singleton_bound(rho)

    def most_erased(self, rho: int) -> int:
        """No rho nodes erase more edges than this."""
        return self.erased_range(rho)[1]

    def far_ends(self, nodes: Ints, stars: Ints) -> NDArray[np.int32]:
        """The other end of each edge in the nodes' `stars`: for a loop the node, for none -1."""
        present, others = stars != NO_EDGE, np.full(stars.shape, -1, dtype=np.int32)
        others[present] = np.add(*self.ends(stars[present])) - nodes[np.nonzero(present)[0]]
        return others

    def cells(self, edges: Ints) -> tuple[Ints, ...]:
        """Where the labels of these edges stand in a labeling matrix."""
        return self.ends(edges) if self.mirrored else np.unravel_index(edges, self.shape)

    def blank_cells(self, nodes: Ints | None = None) -> tuple[Ints, ...]:
        """The cells of a labeling matrix that are no edge: all, or those of some nodes."""
        return (np.zeros(0, dtype=np.int64),) * len(self.shape)

    @property
    def grid(self) -> tuple[int, int]:
        """The rows and columns of a picture of a word."""
        return self.shape[0], self.shape[1]

    def grid_cells(self, edges: Ints) -> tuple[Ints, ...]:
        return self.cells(edges)

    def parallel(self, edge: int) -> list[int]:
        """The edges with the same ends as this one, itself included, in ascending order."""
        return [edge]

    def permuted(self, nodes: Ints) -> Ints | None:
        """The image of each edge when node v goes to `nodes[v]`; None if some edge has none."""
        i, j = self.ends(np.arange(self.num_edges))
        images = self.numbers(nodes[i], nodes[j])
        return None if (images == NO_EDGE).any() else images

    def to_json(self) -> Any:
        """With n, all that `topology_of` needs to rebuild it."""
        return self.name

    def edge(self, number: int) -> Edge:
        return self.edge_list([number])[0]

    def edge_list(self, edges: Ints | Iterable[int]) -> list[Edge]:
        numbers = edges if isinstance(edges, np.ndarray) else np.fromiter(edges, np.int64)
        i, j = self.ends(numbers)
        return list(zip(i.tolist(), j.tolist(), strict=True))

    def edge_names(self, edges: Ints | Iterable[int]) -> list[tuple[int, ...]]:
        """(i, j), or (i, j, k) for number k of several edges with those ends."""
        return list(self.edge_list(edges))

    def number_of(self, name: Any) -> int:
        """The number of the edge that a user names as in `edge_names`."""
        try:
            i, j, *place = name
        except (TypeError, ValueError):
            raise InputError(f"an edge must be a pair of nodes, not {brief(name)}") from None
        i, j = (whole_number(f"a node of edge {brief(name)}", v, 0, self.n - 1) for v in (i, j))
        if (first := int(self.numbers(np.array(i), np.array(j)))) == NO_EDGE:
            raise InputError(f"{brief(name)} is no edge of {self.description}")
        twins = self.parallel(first)
        if len(twins) == 1 and place not in ([], [0]):
            raise InputError(f"an edge must be a pair of nodes, not {brief(name)}")
        if len(twins) > 1 and len(place) != 1:
            raise InputError(
                f"{len(twins)} edges join {i} and {j}: name one as ({i}, {j}, k), not {brief(name)}"
            )
        k = place[0] if place else 0
        return twins[whole_number(f"k in the edge {brief(name)}", k, 0, len(twins) - 1)]

    def edges_at(self, nodes: Iterable[int]) -> Ints:
        """The edges that the failure of these nodes erases, in ascending order."""
        edges = np.sort(self.stars(np.array(sorted(set(nodes)), dtype=np.int64)), axis=None)
        return np.asarray(edges[np.diff(edges, prepend=NO_EDGE) != 0])

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Topology) and self._key() == other._key()

    def __hash__(self) -> int:
        return hash(self._key())

    def _key(self) -> tuple[Any, ...]:
        return self.n, self.name

    def __repr__(self) -> str:
        return f"<Topology {self.name}, n = {self.n}, edges: {self.num_edges}>"


def nouns_of(graph: Topology | None) -> Nouns:
    """A result may lack its graph, as when time ran out before the code was read."""
    return graph.nouns if graph else Nouns()
