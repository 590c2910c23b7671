"""The graphs that have a name. Their edges are numbered by a formula, and never listed."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from math import comb, isqrt
from typing import Any

import numpy as np

from graphcodes.codes.base.arrays import Ints
from graphcodes.codes.base.errors import MAX_LISTED_EDGES, MAX_NODES, brief, whole_number
from graphcodes.codes.base.wording import count, labeled, plural, some
from graphcodes.codes.graphs.topology import NO_EDGE, Edge, Nouns, Split, Topology


def _triangle_numbers(u: Ints, v: Ints, gap: int) -> Ints:
    """Count the cells of a lower triangle row by row. It starts `gap` below the diagonal."""
    i = np.maximum(u, v).astype(np.int64) - gap
    return np.asarray(i * (i + 1) // 2 + np.minimum(u, v))


def _triangle_ends(numbers: Ints, gap: int) -> tuple[Ints, Ints]:
    """A double's square root is exact enough below 2^50."""
    i = ((np.sqrt(8.0 * numbers + 1) - 1) / 2).astype(np.int64)
    return i + gap, numbers - i * (i + 1) // 2


class Undirected(Topology):
    """The paper's graph. The edge (i, j) with i >= j has the number i(i+1)/2 + j.

    >>> graph = Undirected(13)
    >>> graph.num_edges, graph.edge(4), graph.singleton_bound(3)
    (91, (2, 1), 36)
    """

    kind = name = "undirected"
    option = ""
    orders = "lower", "upper"
    mirrored = is_complete = is_homogeneous = True

    def __init__(self, n: int) -> None:
        self.n = self.degree = whole_number("n", n, 1, MAX_NODES)
        self.num_edges, self.shape = comb(self.n + 1, 2), (self.n, self.n)
        self.description = f"the undirected graph on {self.n} nodes, with loops"

    def ends(self, edges: Ints) -> tuple[Ints, Ints]:
        return _triangle_ends(edges, 0)

    def numbers(self, i: Ints, j: Ints) -> Ints:
        return _triangle_numbers(i, j, 0)

    def edge(self, number: int) -> Edge:
        i = (isqrt(8 * int(number) + 1) - 1) // 2  # without NumPy, as witness checks call it often
        return i, int(number) - i * (i + 1) // 2

    def stars(self, nodes: Ints) -> Ints:
        return self.numbers(nodes[..., None], np.arange(self.n))

    def singleton_bound(self, rho: int) -> int:
        return rho * self.n - comb(rho, 2)


class Simple(Topology):
    """No loops. The edge (i, j) with i > j has the number i(i-1)/2 + j."""

    kind = name = option = "simple"
    orders = "lower", "upper"
    mirrored = is_complete = is_homogeneous = True
    has_loops = False

    def __init__(self, n: int) -> None:
        self.n = whole_number("n of a simple graph", n, 2, MAX_NODES)
        self.num_edges, self.degree, self.shape = comb(self.n, 2), self.n - 1, (self.n, self.n)
        self.description = f"the simple graph on {self.n} nodes: undirected, without loops"

    def ends(self, edges: Ints) -> tuple[Ints, Ints]:
        return _triangle_ends(edges, 1)

    def numbers(self, i: Ints, j: Ints) -> Ints:
        return np.where(i == j, NO_EDGE, _triangle_numbers(i, j, 1))

    def blank_cells(self, nodes: Ints | None = None) -> tuple[Ints, ...]:
        nodes = np.arange(self.n) if nodes is None else nodes
        return nodes, nodes

    def stars(self, nodes: Ints) -> Ints:
        return self.numbers(nodes[..., None], _others(nodes, self.n))

    def singleton_bound(self, rho: int) -> int:
        return rho * self.n - comb(rho + 1, 2)


class Directed(Topology):
    """All n^2 arcs. The arc (i, j) has the number i n + j."""

    kind = name = option = "directed"
    is_complete = is_homogeneous = True
    axis_names = "from node", "to node"

    def __init__(self, n: int) -> None:
        self.n = whole_number("n", n, 1, MAX_NODES)
        self.num_edges, self.degree, self.shape = self.n**2, 2 * self.n - 1, (self.n, self.n)
        self.description = f"the directed graph on {self.n} nodes, with loops"

    def ends(self, edges: Ints) -> tuple[Ints, Ints]:
        return edges // self.n, edges % self.n

    def numbers(self, i: Ints, j: Ints) -> Ints:
        return np.asarray(i.astype(np.int64) * self.n + j)

    def stars(self, nodes: Ints) -> Ints:
        leaving = self.numbers(nodes[..., None], np.arange(self.n))
        entering = self.numbers(_others(nodes, self.n), nodes[..., None])
        return np.concatenate([leaving, entering], axis=-1)

    def singleton_bound(self, rho: int) -> int:
        return 2 * rho * self.n - rho**2


def _others(nodes: Ints, n: int) -> Ints:
    """Along a new last axis, all nodes but the given one."""
    places = np.arange(n - 1)
    return np.asarray(places + (places >= nodes[..., None]))


class Array(Topology):
    """Rows and columns fail. The cell (r, c) is the edge (r, R + c), with the number r C + c."""

    kind = "array"
    has_loops = False

    def __init__(self, rows: int, columns: int) -> None:
        self.rows = whole_number("R in array:RxC", rows, 1)
        self.columns = whole_number("C in array:RxC", columns, 1)
        self.n = whole_number("R + C in array:RxC", rows + columns, 2, MAX_NODES)
        self.num_edges, self.degree = rows * columns, max(rows, columns)
        self.shape = rows, columns
        self.axis_names = "row", f"column c, which is node {rows} + c"
        self.name = self.option = f"array:{self.rows}x{self.columns}"
        self.description = f"{self.name}, whose cell (r, c) joins the nodes r and {self.rows} + c"

    def ends(self, edges: Ints) -> tuple[Ints, Ints]:
        return edges // self.columns, self.rows + edges % self.columns

    def numbers(self, i: Ints, j: Ints) -> Ints:
        r, c = np.minimum(i, j).astype(np.int64), np.maximum(i, j).astype(np.int64) - self.rows
        return np.where((r < self.rows) & (c >= 0), r * self.columns + c, NO_EDGE)

    def stars(self, nodes: Ints) -> Ints:
        is_row, along = nodes[..., None] < self.rows, np.arange(self.degree)
        edges = self.numbers(nodes[..., None], along + np.where(is_row, self.rows, 0))
        return np.where(along < np.where(is_row, self.columns, self.rows), edges, NO_EDGE)

    def singleton_bound(self, rho: int) -> int:
        return min(rho * self.degree, self.num_edges)


class Disks(Topology):
    """Whole disks fail. Symbol s of disk v is a loop at v, with the number v S + s."""

    kind = "disks"
    is_homogeneous = has_parallel_edges = True
    axis_names = "disk", "symbol"
    nouns = Nouns("disk", "symbol", "on")

    def __init__(self, n: int, symbols: int) -> None:
        self.n = whole_number("N in disks:NxS", n, 1, MAX_NODES)
        self.degree = whole_number("S in disks:NxS", symbols, 1, MAX_LISTED_EDGES // self.n)
        self.num_edges, self.shape = self.n * self.degree, (self.n, self.degree)
        self.name = self.option = self.description = f"disks:{self.n}x{self.degree}"
        self.orders = ("disks", "stripes") if self.degree > 1 else ()

    @classmethod
    def declared(cls, data: int, parity: int, symbols: int) -> "Disks":
        data = whole_number("the number of data disks", data, 1, MAX_NODES)
        parity = whole_number("the number of parity disks", parity, 1, MAX_NODES)
        graph = cls(data + parity, symbols)
        graph.split = Split(data, parity, symbols)
        return graph

    def size_text(self, rank: int | None = None, split: Split | None = None) -> str:
        """Several symbols on a disk may be of both kinds, unless a shape was declared."""
        each = f" of {self.degree} symbols" if self.degree > 1 else ""
        if (parity := split.parity if split else rank) is None:
            return f"on {count(self.n, 'disk')}{each}"
        if split or self.degree == 1:
            return f"on {self.n - parity:,} data and {count(parity, 'parity disk')}{each}"
        shares = f"{self.num_edges - parity:,} data and {count(parity, 'parity symbol')}"
        return f"on {count(self.n, 'disk')}{each} ({shares})"

    def edge_text(self, edges: Sequence[int], labels: Sequence[int] = (), most: int = 40) -> str:
        """
        >>> Disks(4, 1).edge_text([0, 2], [7, 1]), Disks(4, 3).edge_text([0, 2, 7])
        ('disk 0: 7; disk 2: 1', 'disk 0: symbols 0 2; disk 2: symbol 1')
        """
        if self.degree == 1:
            disks = [f"disk {text.replace('=', ': ')}" for text in labeled(edges, labels)]
            return some(disks, most, "; ")
        symbols = labeled([edge % self.degree for edge in edges], labels)
        by_disk = defaultdict(list)
        for edge, symbol in zip(edges[:most], symbols, strict=False):
            by_disk[edge // self.degree].append(symbol)
        parts = [f"disk {v}: {plural('symbol', len(s))} {' '.join(s)}" for v, s in by_disk.items()]
        return "; ".join(parts) + (f" ... ({len(edges):,} in all)" if len(edges) > most else "")

    def ends(self, edges: Ints) -> tuple[Ints, Ints]:
        return edges // self.degree, edges // self.degree

    def numbers(self, i: Ints, j: Ints) -> Ints:
        return np.where(i == j, i.astype(np.int64) * self.degree, NO_EDGE)

    def stars(self, nodes: Ints) -> Ints:
        return np.asarray(nodes[..., None].astype(np.int64) * self.degree + np.arange(self.degree))

    def singleton_bound(self, rho: int) -> int:
        return rho * self.degree

    def parallel(self, edge: int) -> list[int]:
        first = edge - edge % self.degree
        return list(range(first, first + self.degree))

    def permuted(self, nodes: Ints) -> Ints:
        return self.stars(nodes).ravel()

    def edge_names(self, edges: Ints | Iterable[int]) -> list[tuple[int, ...]]:
        places = (divmod(int(edge), self.degree) for edge in edges)
        return [(v, v, s) if self.degree > 1 else (v, v) for v, s in places]

    def number_of(self, name: Any) -> int:
        """Symbol s of disk v is the loop (v, v, s), or the cell (v, s)."""
        if not hasattr(name, "__len__") or len(name) != 2 or isinstance(name, set | frozenset):
            return super().number_of(name)
        v, s = name
        v = whole_number(f"the disk of {brief(name)}", v, 0, self.n - 1)
        if self.degree == 1 and s == v:  # the only loop at v
            return v
        s = whole_number(f"the symbol of {brief(name)} on {self.name}", s, 0, self.degree - 1)
        return v * self.degree + s


COMPLETE: dict[str, type[Undirected | Simple | Directed]] = {
    kind.kind: kind for kind in (Undirected, Simple, Directed)
}


def nodes_with(kind: str, edges: int) -> int | None:
    """The n at which a graph of this kind in `COMPLETE` has so many edges, if there is one.

    >>> [nodes_with(kind, 36) for kind in COMPLETE]
    [8, 9, 6]
    """
    if kind == "directed":
        return isqrt(edges) if edges and isqrt(edges) ** 2 == edges else None
    side = (isqrt(8 * edges + 1) - 1) // 2
    if not edges or comb(side + 1, 2) != edges:
        return None
    return side + 1 if kind == "simple" else side
