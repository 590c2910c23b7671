"""The edge that each column of a matrix stands for: by a header, or else by the width."""

from copy import copy
from typing import NamedTuple

import numpy as np

from graphcodes.codes.base.arrays import Ints
from graphcodes.codes.base.errors import MAX_LISTED_NODES, InputError, whole_number
from graphcodes.codes.code.code import require_listable
from graphcodes.codes.graphs.kinds import COMPLETE, nodes_with
from graphcodes.codes.graphs.topology import Topology
from graphcodes.codes.loading.numbers import RawMatrix
from graphcodes.codes.loading.spec import CodeSpec
from graphcodes.codes.loading.text.edge_names import Pairs, named_pairs, names_edges

GraphOrKind = Topology | str  # a graph, or the name of a kind whose n is still open

_NODE_BASE = 1 << 20  # above the number of any node, so that a pair is one number in this base


class ColumnEdges(NamedTuple):
    """Column k is the edge with the number `edges[k]`. Only loops can be without a column."""

    graph: Topology
    edges: Ints

    @property
    def has_all(self) -> bool:
        return len(self.edges) == self.graph.num_edges


def graph_with(kind: GraphOrKind, width: int, loops: bool = True) -> Topology | None:
    """The graph of this kind whose edges, with or without its loops, are so many."""
    if isinstance(kind, Topology):
        require_listable(kind)
        return kind if width == (kind.num_edges if loops else len(_not_loops(kind))) else None
    if loops or kind == "simple":
        n = nodes_with(kind, width)
    else:  # without loops, each pair of nodes has one edge, or two arcs
        pairs, rest = divmod(width, 2 if kind == "directed" else 1)
        n = None if rest else nodes_with("simple", pairs)
    if n is None:
        return None
    return COMPLETE[kind](whole_number("n of a listed code", n, 1, MAX_LISTED_NODES))


def _not_loops(graph: Topology) -> Ints:
    return np.flatnonzero(np.not_equal(*graph.ends(np.arange(graph.num_edges))))


def columns_in_order(graph: Topology, order: str | None, loops: bool) -> ColumnEdges:
    """In the order of their numbers, row after row of the `upper` triangle, or by `stripes`."""
    if order not in (None, "lower", *graph.orders) and (graph.kind != "disks" or order == "upper"):
        raise InputError(
            f"--edge-order {order} does not apply to {graph.description}. A header that names the "
            "edges can give any order"
        )
    edges = np.arange(graph.num_edges) if loops else _not_loops(graph)
    if order == "upper":
        edges = edges[np.lexsort(graph.ends(edges))]
    return ColumnEdges(graph, by_stripes(graph.n, graph.degree) if order == "stripes" else edges)


def by_stripes(disks: int, symbols: int) -> Ints:
    return np.arange(disks * symbols).reshape(disks, symbols).T.ravel()


def assumed_columns(kind: GraphOrKind, shape: tuple[int, int], spec: CodeSpec) -> ColumnEdges:
    loops, (height, width) = spec.loops is not False, shape
    if not loops and isinstance(kind, Topology) and not len(_not_loops(kind)):
        raise InputError(f"every edge of {kind.name} is a loop, so --no-loops would leave none")
    if graph := graph_with(kind, width, loops):
        return columns_in_order(graph, spec.edge_order, loops)
    if isinstance(kind, Topology):
        needed, where = str(kind.num_edges if loops else len(_not_loops(kind))), kind.description
    else:
        formulas = {"directed": ("n(n-1)", "n^2"), "undirected": ("n(n-1)/2", "n(n+1)/2")}
        needed, where = formulas.get(kind, 2 * ["n(n-1)/2"])[loops], f"the {kind} graph"
    side = "rows" if spec.transpose else "columns"
    text = f"a {spec.role} matrix needs {needed} {side}, one per edge of {where}, not {width}"
    if fits_transposed(kind, shape, loops):
        option = "without --transpose" if spec.transpose else "with --transpose"
        raise InputError(f"{text}; it would fit {option}")
    fits = [
        f"--graph {k} at n = {n}" for k in COMPLETE if k != kind and (n := nodes_with(k, width))
    ]
    if fits and not isinstance(kind, Topology):
        text += f". That width would fit {', or '.join(fits)}"
    raise InputError(
        f"{text}. For K data and M parity disks, give --graph disks:K+M, or disks:K+MxS if a disk "
        f"holds S symbols; as parity rows, it is disks:{width}+{height}"
    )


def fits_transposed(kind: GraphOrKind, shape: tuple[int, int], loops: bool) -> bool:
    """Whether the transpose has enough checks for one failure, and fewer checks than edges."""
    height, width = shape
    graph = graph_with(kind, height, loops) if width < height <= MAX_LISTED_NODES**2 // 2 else None
    return graph is not None and width >= graph.degree - (not loops)


def named_edges(matrix: RawMatrix) -> Pairs:
    """Those that its header names, if any. `numpy.savetxt` writes a header as a comment."""
    notes = (note for note in matrix.notes if "..." not in note and "graph" not in note)
    texts = [matrix.header, *filter(names_edges, notes)]
    return next(filter(None, (named_pairs(text, matrix.shape[1]) for text in texts)), [])


def named_columns(kind: GraphOrKind, pairs: Pairs, spec: CodeSpec) -> ColumnEdges:
    """Each edge must be named once. On an array or on disks, a name may be that of a cell."""
    names = np.array(pairs)
    first = min(1, int(names.min()))
    if isinstance(kind, Topology):
        graph = kind
        require_listable(graph)
        if graph.kind == "listed":  # its nodes have their numbers already
            first = 0
    else:
        n = whole_number("n of a listed code", int(names.max()) + 1 - first, 1, MAX_LISTED_NODES)
        graph = COMPLETE[kind](n)
    names -= first
    has_loops = bool(np.equal(*names.T).any())
    is_grid = graph.kind in ("array", "disks") and bool((names < graph.shape).all())
    edges = np.arange(graph.num_edges) if is_grid or has_loops else _not_loops(graph)
    known = np.stack(graph.cells(edges) if is_grid else graph.ends(edges), axis=1)
    is_ordered = is_grid or graph.kind == "directed"
    if graph.kind == "listed":  # (j, i) may stand for (i, j), unless the header tells them apart
        is_ordered = sorted(pairs) == sorted(map(tuple, known.tolist()))
    if not is_ordered:
        names, known = np.sort(names)[:, ::-1], np.sort(known)[:, ::-1]
    _require_same(names + first, known + first, graph)
    numbers = np.empty_like(edges)
    numbers[np.lexsort(names.T)] = edges[np.lexsort(known.T)]  # parallel edges keep their order
    if first:
        graph = copy(graph)
        graph.renumbering = "the header's node 1 is the node 0 here"
    found = ColumnEdges(graph, numbers)
    if _contradicts(spec, found):
        raise InputError(
            "its header names the edges, and the options that were given contradict it"
        )
    return found


def _contradicts(spec: CodeSpec, columns: ColumnEdges) -> bool:
    graph = columns.graph
    if spec.edge_order:
        ordered = columns_in_order(graph, spec.edge_order, columns.has_all)
        if not np.array_equal(ordered.edges, columns.edges):
            return True
    has_loops = len(_not_loops(graph)) < graph.num_edges
    return has_loops and spec.loops not in (None, columns.has_all)


def _require_same(names: Ints, known: Ints, graph: Topology) -> None:
    both = np.concatenate([names, known]) @ np.array([_NODE_BASE, 1])
    keys, places = np.unique(both, return_inverse=True)
    named, there = (np.bincount(p, minlength=len(keys)) for p in np.split(places, [len(names)]))
    if (named == there).all():
        return
    surplus = named > there
    k = int(surplus.argmax() if surplus.any() else (named < there).argmax())
    if not there[k]:
        problem = f"but {graph.description} has none such"
    elif not named[k]:
        problem = "nowhere"
    elif named[k] < there[k]:
        problem = "too seldom"
    elif graph.mirrored:
        problem = "twice. The graph is undirected; for arcs, give --graph directed"
    else:
        problem = "twice"
    i, j = divmod(keys[k], _NODE_BASE)
    raise InputError(f"the header names the edge {i}-{j} {problem}")
