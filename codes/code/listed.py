"""A code given as a list of checks, or as the entries of a matrix."""

from collections.abc import Iterable, Iterator, Mapping, Set
from itertools import chain
from typing import Any

import numpy as np

from graphcodes.codes.base.arrays import Ints
from graphcodes.codes.base.errors import (
    MAX_CHECKS,
    InputError,
    brief,
    require_entries,
    whole_number,
)
from graphcodes.codes.code.code import (
    Code,
    ListedCode,
    code_of_rows,
    require_listable,
)
from graphcodes.codes.code.provenance import noted
from graphcodes.codes.fields.finite_field import BINARY, FiniteField, Symbols, galois_field
from graphcodes.codes.graphs.topology import Topology
from graphcodes.codes.parity.matrices import is_dense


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


def listed_code(
    graph: Topology, checks: Iterable[Iterable[Any]], name: str, field: FiniteField = BINARY
) -> Code:
    """`from_checks`, which leaves it to the caller to warn of its doubts."""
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
        entries += len(edges)
        require_entries(entries)
        if not doubts and (repeated := _repeated(graph, edges, first_ends)):
            doubts.append(f"check {number} names {repeated}")
    owners = np.repeat(np.arange(len(rows)), np.array([len(row) for row in rows], dtype=np.int64))
    edges, coefficients = (np.concatenate([owners[:0], *parts]) for parts in (rows, values))
    code = code_of_entries(name, graph, len(rows), owners, edges, coefficients, field)
    return noted(code, doubts=(*doubts, *_unused_loops(graph, edges)))


def _edges(names: list[Any], graph: Topology) -> tuple[Ints, Ints]:
    """The numbers of the edges, and the end that each name starts with."""
    is_plain = graph.is_complete and graph.has_loops and set(map(type, names)) <= {list, tuple}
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


def _repeated(graph: Topology, edges: Ints, first_ends: Ints) -> str | None:
    """In words, an edge that one check names twice."""
    ordered = np.sort(edges)
    if not len(twice := ordered[1:][ordered[1:] == ordered[:-1]]):
        return None
    [name] = graph.edge_names(twice[:1])
    if len(set(first_ends[edges == twice[0]].tolist())) == 1:
        return (
            f"the edge {name} twice. A check is a set, so it counts once; in a sum of bits the two "
            "would cancel"
        )
    return (
        f"both {name} and {name[::-1]}. The graph is undirected: those are one edge, and it counts "
        "once. For arcs, give --graph directed"
    )


def _unused_loops(graph: Topology, edges: Ints) -> list[str]:
    """A code that was meant for the simple graph is refuted by any loop."""
    if graph.kind != "undirected" or not len(edges) or np.equal(*graph.ends(edges)).any():
        return []
    return ["no check holds a loop. If the graph has no loops, give --graph simple"]


def _items(name: str, value: Any) -> Iterable[Any]:
    if not isinstance(value, Iterable) or isinstance(value, str | dict):
        raise InputError(f"{name} must be a list, not {brief(value)}")
    return value
