"""A code given as a list of checks, or as the entries of a matrix."""

from collections.abc import Iterable, Iterator, Mapping, Set
from itertools import chain, pairwise
from typing import Any

import numpy as np

from graphcodes.codes.clock import checkpoint
from graphcodes.codes.code import CheckTable, Code, voiced
from graphcodes.codes.dense_code import DenseCode, SymbolCode, columns_of_rows, is_dense
from graphcodes.codes.errors import InputError, brief, whole_number
from graphcodes.codes.fields.finite_field import BINARY, FiniteField, Symbols, galois_field
from graphcodes.codes.graphs.edges import Ints
from graphcodes.codes.graphs.naming import GraphLike
from graphcodes.codes.graphs.topology import Topology
from graphcodes.codes.limits import (
    MAX_ARRAY_BYTES,
    MAX_CHECKS,
    MAX_LISTED_EDGES,
    MAX_LISTED_ENTRIES,
    MAX_LISTED_NODES,
)
from graphcodes.codes.model import Modulus, model_of


class ListedCode(Code):
    """A sparse binary code. Check `checks[k]` holds the edge with the number `edges[k]`.

    A pair that is given twice counts once.
    """

    def __init__(
        self, name: str, graph: Topology, num_checks: int, checks: Ints, edges: Ints
    ) -> None:
        self.name, self.graph, self.num_checks = name, graph, num_checks
        require_entries(len(edges))
        entries = np.sort(edges.astype(np.int64) << 16 | checks.astype(np.int64))
        entries = entries[np.diff(entries, prepend=-1) != 0]
        sizes = np.bincount(entries >> 16, minlength=self.num_edges)
        self.ones, self.width = len(entries), max(1, int(sizes.max()))
        self._starts = np.concatenate([[0], np.cumsum(sizes)]).astype(np.int32)
        self._checks = np.append(entries & 0xFFFF, num_checks).astype(np.uint16)

    def entries(self, edge: int) -> dict[int, int]:
        return dict.fromkeys(self._checks[self._starts[edge] : self._starts[edge + 1]].tolist(), 1)

    def table(self, edges: Ints) -> CheckTable:
        self.require_table(edges.size)
        start, stop = self._starts[edges], self._starts[edges + 1]
        table = np.empty((max(1, (stop - start).max(initial=0)), *edges.shape), dtype=np.uint16)
        for slot in range(len(table)):
            table[slot] = self._checks[np.where(start + slot < stop, start + slot, -1)]
        return table

    def definition(self) -> dict[str, Any]:
        return {"checks": [list(map(list, self.graph.edge_names(row))) for row in rows_of(self)]}

    def _identity(self) -> list[bytes]:
        return [self._starts.astype("<i4").tobytes(), self._checks.astype("<u2").tobytes()]


def require_listable(graph: Topology, num_checks: int = 0, field: FiniteField = BINARY) -> None:
    """Refuse a code that is too large to be held edge by edge."""
    whole_number("n of a listed code", graph.n, 1, MAX_LISTED_NODES)
    whole_number("the number of edges of a listed code", graph.num_edges, 1, MAX_LISTED_EDGES)
    whole_number("the number of checks", num_checks, 0, MAX_CHECKS)
    if not field.is_binary:
        size = num_checks * graph.num_edges * field.dtype.itemsize
        whole_number(f"the bytes of a matrix over {field.name}", size, 0, MAX_ARRAY_BYTES)


def require_entries(count: int) -> None:
    whole_number("the number of ones in a parity-check matrix", count, 0, MAX_LISTED_ENTRIES)


def code_of_entries(
    name: str,
    graph: Topology,
    num_checks: int,
    checks: Ints,
    edges: Ints,
    values: Symbols | int = 1,
    field: FiniteField = BINARY,
) -> Code:
    """Check `checks[k]` has the coefficient `values[k]`, which is not zero, at `edges[k]`."""
    require_listable(graph, num_checks, field)
    if field.is_binary:
        listed = ListedCode(name, graph, num_checks, checks, edges)
        if not is_dense(num_checks, graph.num_edges, listed.ones):
            return listed
    rows = np.zeros((num_checks, graph.num_edges), dtype=field.dtype)
    rows[checks, edges] = values
    return code_of_rows(name, graph, rows, field)


def code_of_rows(name: str, graph: Topology, rows: Symbols, field: FiniteField = BINARY) -> Code:
    """The code with this parity-check matrix, whose entries must be elements of the field."""
    require_listable(graph, len(rows), field)
    if not field.is_binary:
        return SymbolCode(name, graph, field, rows.T)
    if is_dense(len(rows), graph.num_edges, ones := int(np.count_nonzero(rows))):
        return DenseCode(name, graph, len(rows), columns_of_rows(rows))
    require_entries(ones)
    return ListedCode(name, graph, len(rows), *np.nonzero(rows))


def from_checks(
    n: int | None,
    checks: Iterable[Iterable[Any]],
    name: str = "custom",
    *,
    graph: GraphLike = None,
    q: int | None = None,
    modulus: Modulus = None,
) -> Code:
    """The code in which each check sums to zero. n may be None if the graph fixes it.

    A check is a set of edges (i, j), or a dict from edges to their coefficients in GF(q). Where
    several edges have the same ends, (i, j, k) is number k of them: on disks, symbol s of disk v
    is (v, v, s).

    >>> from_checks(3, [[(1, 0), (2, 0)], [(2, 2)]])
    <Code custom, n = 3, checks: 2>
    >>> from_checks(2, [{(0, 1): 1, (1, 0): -1}], graph="directed", q=5).parity_check_matrix()
    array([[0, 1, 4, 0]], dtype=uint8)
    """
    if n is not None:
        whole_number("n of a listed code", n, 1, MAX_LISTED_NODES)
    model = model_of(graph, q, modulus, n)
    return voiced(listed_code(model.graph_at(n), checks, name, model.field))


def listed_code(
    graph: Topology, checks: Iterable[Iterable[Any]], name: str, field: FiniteField = BINARY
) -> Code:
    """`from_checks`, which leaves its doubts for the caller to voice."""
    require_listable(graph)
    rows: list[Ints] = []
    values: list[Ints] = []
    doubts: list[str] = []
    entries = 0
    for number, check in enumerate(_items("checks", checks)):
        whole_number("the number of checks", number + 1, 0, MAX_CHECKS)
        try:
            names = list(check if _has_coefficients(check) else _items("a check", check))
            edges, first_ends = _edges(names, graph)
            coefficients = _coefficients(check, edges, field)
        except InputError as error:
            raise InputError(f"check {number}: {error}") from None
        rows.append(edges[coefficients != 0])
        values.append(coefficients[coefficients != 0])
        require_entries(entries := entries + len(edges))
        if not doubts and (both := _in_both_directions(graph, edges, first_ends)):
            doubts.append(
                f"check {number} names both {both} and {both[::-1]}. The graph is undirected: "
                "those are one edge, and it counts once. For arcs, give --graph directed"
            )
    owners = np.repeat(np.arange(len(rows)), np.array([len(row) for row in rows], dtype=np.int64))
    edges, coefficients = (np.concatenate([owners[:0], *parts]) for parts in (rows, values))
    code = code_of_entries(name, graph, len(rows), owners, edges, coefficients, field)
    code.doubts = (*doubts, *_unused_loops(graph, edges))
    return code


def _edges(names: list[Any], graph: Topology) -> tuple[Ints, Ints]:
    """The numbers of the edges, and the end that each name starts with."""
    is_plain = graph.kind in ("undirected", "directed") and set(map(type, names)) <= {list, tuple}
    if is_plain and set(map(len, names)) == {2}:  # all at once, where they are plainly right
        ends = list(chain.from_iterable(names))
        if set(map(type, ends)) == {int} and min(ends) >= 0 and max(ends) < graph.n:
            i, j = np.array(ends).reshape(-1, 2).T
            return graph.numbers(i, j), i
    names = [tuple(name) if isinstance(name, Iterator) else name for name in names]
    numbers = np.array([graph.number_of(name) for name in names], dtype=np.int64)
    return numbers, np.array([next(iter(name)) for name in names], dtype=np.int64)


def _has_coefficients(check: Any) -> bool:
    """The edges of a NetworkX graph are a mapping too, but to their attributes."""
    return isinstance(check, Mapping) and not isinstance(check, Set)


def _coefficients(check: Any, edges: Ints, field: FiniteField) -> Ints:
    if not _has_coefficients(check):
        return np.ones(len(edges), dtype=field.dtype)
    if len(np.unique(edges)) < len(edges):
        raise InputError("it gives one edge two coefficients; for arcs, give --graph directed")
    return np.array([element(field, value) for value in check.values()], dtype=field.dtype)


def element(field: FiniteField, value: Any) -> int:
    """A user's coefficient. In a prime field it may be negative, and -1 is p - 1."""
    kind: Any = type(value)
    if theirs := galois_field(kind):
        if theirs != (field.q, field.modulus):
            raise InputError(
                f"a coefficient lies in {kind.name} modulo {kind.irreducible_poly}, but the labels "
                f"in {field.description}; give q and modulus (--q, --modulus)"
            )
        return int(value)
    low = 1 - field.q if field.m == 1 else 0
    return whole_number(f"a coefficient in {field.name}", value, low, field.q - 1) % field.q


def _in_both_directions(graph: Topology, edges: Ints, first_ends: Ints) -> tuple[int, int] | None:
    is_reversed = first_ends != graph.ends(edges)[0]
    if not is_reversed.any() or is_reversed.all():
        return None
    both = np.intersect1d(edges[is_reversed], edges[~is_reversed])
    return graph.edge(both[0]) if len(both) else None


def _unused_loops(graph: Topology, edges: Ints) -> list[str]:
    """A code that was meant for the simple graph is refuted by any loop."""
    if graph.kind != "undirected" or not len(edges) or np.equal(*graph.ends(edges)).any():
        return []
    return ["no check holds a loop. If the graph has no loops, give --graph simple"]


def _items(name: str, value: Any) -> Iterable[Any]:
    if not isinstance(value, Iterable) or isinstance(value, str | dict):
        raise InputError(f"{name} must be a list, not {brief(value)}")
    return value


def rows_of(code: Code) -> list[Ints]:
    """For each check of any code, the numbers of the edges that it holds, in ascending order."""
    whole_number("n of a code that is written out", code.n, 1, MAX_LISTED_NODES)
    keys, entries = [], 0
    for edges in code.edge_blocks():
        table = code.table(edges)
        held = table < code.num_checks
        keys.append(table[held].astype(np.int64) << 32 | np.broadcast_to(edges, table.shape)[held])
        require_entries(entries := entries + len(keys[-1]))
    ordered = np.concatenate(keys)
    checkpoint()
    ordered.sort()
    checkpoint()
    starts = np.searchsorted(ordered, np.arange(code.num_checks + 1) << 32)
    ordered &= 0xFFFFFFFF
    return [ordered[start:stop] for start, stop in pairwise(starts)]
