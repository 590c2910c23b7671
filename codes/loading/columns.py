"""The edge that each column of a matrix stands for: by a header, or else by the width."""

from math import isqrt
from typing import NamedTuple

import numpy as np

from graphcodes.codes.base.arrays import Ints
from graphcodes.codes.base.errors import MAX_LISTED_NODES, InputError, whole_number
from graphcodes.codes.code.code import require_listable
from graphcodes.codes.formats.matrices.raw import RawMatrix
from graphcodes.codes.formats.text.declarations import declared_graphs
from graphcodes.codes.formats.text.edge_names import Pairs, named_pairs, names_edges
from graphcodes.codes.graphs.kinds import COMPLETE, nodes_with
from graphcodes.codes.graphs.topology import Split, Topology
from graphcodes.codes.loading.spec import CodeSpec

GraphOrKind = Topology | str  # a graph, or the name of a kind whose n is still open

_NODE_BASE = 1 << 20  # above the number of any node, so that a pair is one number in this base


class ColumnEdges(NamedTuple):
    """Column k is the edge with the number `edges[k]`. Only loops can be without a column."""

    graph: Topology
    edges: Ints
    first_node: int = 0  # as the file counts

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
    """In the order of their numbers, or row after row of the `upper` triangle."""
    if order is not None and not graph.mirrored:
        raise InputError(
            "--edge-order chooses a triangle of a symmetric matrix, so it does not apply to "
            f"{graph.description}. A header that names the edges can give any order"
        )
    edges = np.arange(graph.num_edges) if loops else _not_loops(graph)
    if order == "upper":
        edges = edges[np.lexsort(graph.ends(edges))]
    return ColumnEdges(graph, edges)


def assumed_columns(kind: GraphOrKind, shape: tuple[int, int], spec: CodeSpec) -> ColumnEdges:
    loops = spec.loops is not False
    if not loops and isinstance(kind, Topology) and not len(_not_loops(kind)):
        raise InputError(f"every edge of {kind.name} is a loop, so --no-loops would leave none")
    if (graph := graph_with(kind, shape[1], loops)) is None:
        raise InputError(_misfit(kind, shape, loops, spec))
    return columns_in_order(graph, spec.edge_order, loops)


def transposed_graph(
    kind: GraphOrKind, shape: tuple[int, int], loops: bool = True
) -> Topology | None:
    """The graph on which the transpose would be a plausible code.

    It needs enough checks for one failure, and fewer checks than edges.
    """
    height, width = shape
    if not width < height <= MAX_LISTED_NODES**2 // 2:
        return None
    graph = graph_with(kind, height, loops)
    if graph is None:
        return None
    erased_by_one = graph.degree if loops else graph.degree - 1
    return graph if width >= erased_by_one else None


def _misfit(kind: GraphOrKind, shape: tuple[int, int], loops: bool, spec: CodeSpec) -> str:
    """The message for a width that is not the number of edges, with the likeliest remedy."""
    needed, where = _needed_width(kind, loops)
    side = "rows" if spec.transpose else "columns"
    text = f"a {spec.role} matrix needs {needed} {side}, one per edge of {where}, not {shape[1]}"
    on_disks = isinstance(kind, Topology) and kind.kind == "disks"
    if graph := transposed_graph(kind, shape, loops):
        option = "without --transpose" if spec.transpose else "--transpose"
        if on_disks and spec.generator is None:
            option += ", and --generator if it is an encoding matrix"
        return f"{text}; its transpose would fit n = {graph.n} ({option})"
    # A hint keeps the size that the user gave: with fewer disks it would be another code.
    if isinstance(kind, Topology) and on_disks:
        symbols, rest = divmod(sum(shape), kind.n)
        return f"{text}. {declaring(shape, 0 if rest else symbols)}"
    if shape[0] > 2 * shape[1] and not spec.transpose:
        return f"{text}. It has {shape[0]} rows; if they were cut, put each check on one line"
    return text if isinstance(kind, Topology) else f"{text}. {_other_graphs(kind, shape)}"


def declaring(shape: tuple[int, int], symbols: int = 0) -> str:
    """The advice to declare a shape; and, for so many `symbols` on a disk, that of parity rows."""
    text = "Declare its K data and M parity disks with --graph disks:K+M"
    if not symbols or shape[0] % symbols or shape[1] % symbols or not shape[0]:
        return f"{text} (disks:K+MxS if a disk holds S symbols)"
    rows, columns = shape[0] // symbols, shape[1] // symbols
    text += f"; as parity rows, it is {Split(columns, rows, symbols)}"
    if rows > columns:
        text += f", and as parity columns {Split(rows, columns, symbols)}"
    return text


def _needed_width(kind: GraphOrKind, loops: bool) -> tuple[str, str]:
    """As a number or a formula in n; and the graph in words."""
    if isinstance(kind, Topology):
        return str(kind.num_edges if loops else len(_not_loops(kind))), kind.description
    if kind == "directed":
        formula = "n^2" if loops else "n(n-1)"
    elif kind == "undirected" and loops:
        formula = "n(n+1)/2"
    else:
        formula = "n(n-1)/2"
    return formula, f"the {kind} graph"


def _other_graphs(kind: str, shape: tuple[int, int]) -> str:
    width = shape[1]
    fits = [
        f"--graph {k} at n = {n}" for k in COMPLETE if k != kind and (n := nodes_with(k, width))
    ]
    if isqrt(width) ** 2 == width > 1:
        fits.append(f"--graph array:{isqrt(width)}x{isqrt(width)}")
    others = "Other graphs are array:RxC and a file of pairs"
    if fits:
        others = f"That width would fit {', or '.join(fits)}"
    return f"{others}. Is it a code for disks? {declaring(shape)}"


def named_edges(matrix: RawMatrix) -> Pairs:
    """Those that its header names, if any. `numpy.savetxt` writes a header as a comment."""
    notes = (note for note in matrix.notes if "..." not in note and not declared_graphs([note]))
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
    found = ColumnEdges(graph, numbers, first)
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
