"""A code given as a list of checks, or as the entries of a matrix."""

from collections.abc import Iterable, Iterator, Mapping, Set
from itertools import chain
from typing import Any, NamedTuple

import numpy as np

from graphcodes.codes.base.arrays import Ints
from graphcodes.codes.base.errors import (
    MAX_CHECKS,
    InputError,
    brief,
    require_entries,
    whole_number,
)
from graphcodes.codes.code.code import Code, ListedCode, code_of_rows, require_listable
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


class Terms(NamedTuple):
    """Term k of a list of checks is in check `checks[k]`, and its edge is from `first_ends[k]`."""

    graph: Topology
    field: FiniteField
    num_checks: int
    checks: Ints
    edges: Ints
    first_ends: Ints
    values: Ints
    is_galois: bool  # whether the coefficients brought their field

    def code(self, name: str) -> Code:
        """A check is a set, so an edge that it names twice counts once."""
        graph, field, num_checks, checks, edges, _, values, _ = self
        return code_of_entries(name, graph, num_checks, checks, edges, values, field)

    def on(self, graph: Topology) -> "Terms":
        """With the same names, on another complete graph."""
        others = np.add(*self.graph.ends(self.edges)) - self.first_ends
        return self._replace(graph=graph, edges=graph.numbers(self.first_ends, others))

    def has_both_directions(self) -> bool:
        names = np.unique(self.edges * self.graph.n + self.first_ends)
        return len(names) > len(np.unique(self.edges))

    def _copies(self) -> tuple[Ints, Ints]:
        """One term for each name in each check, and how often it stands there."""
        names = (self.checks * self.graph.num_edges + self.edges) * self.graph.n + self.first_ends
        return np.unique(names, return_index=True, return_counts=True)[1:]

    def repeated(self) -> str | None:
        terms, copies = self._copies()
        if not len(twice := terms[copies > 1]):
            return None
        [name] = self.graph.edge_names(self.edges[twice[:1]])
        return f"check {self.checks[twice[0]]} names the edge {name} twice"

    def cancelled(self) -> "Terms":
        """With each check as a sum, in which an edge may cancel itself."""
        terms, copies = self._copies()
        values = (self.values[terms] * (copies % self.field.p)).astype(self.field.dtype)
        terms = terms[values != 0]
        kept = {key: getattr(self, key)[terms] for key in ("checks", "edges", "first_ends")}
        return self._replace(**kept, values=values[values != 0])


def terms_of(graph: Topology, checks: Iterable[Iterable[Any]], field: FiniteField) -> Terms:
    require_listable(graph)
    rows: list[tuple[Ints, Ints, Ints]] = []
    entries, is_galois = 0, False
    for number, check in enumerate(_items("checks", checks)):
        whole_number("the number of checks", number + 1, 0, MAX_CHECKS)
        try:
            names = list(check if _has_coefficients(check) else _items("a check", check))
            edges, first_ends = _edges(names, graph)
            coefficients = _coefficients(check, edges, field)
        except InputError as error:
            raise InputError(f"check {number}: {error}") from None
        held = coefficients != 0
        rows.append((edges[held], first_ends[held], coefficients[held]))
        is_galois |= isinstance(check, dict) and any(galois_field(type(v)) for v in check.values())
        entries += len(edges)
        require_entries(entries)
    sizes = np.array([len(edges) for edges, _, _ in rows], dtype=np.int64)
    owners = np.repeat(np.arange(len(rows)), sizes)
    edges, ends, values = (
        np.concatenate([owners[:0], *(row[k] for row in rows)]) for k in range(3)
    )
    return Terms(graph, field, len(rows), owners, edges, ends, values, is_galois)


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


def _items(name: str, value: Any) -> Iterable[Any]:
    if not isinstance(value, Iterable) or isinstance(value, str | dict):
        raise InputError(f"{name} must be a list, not {brief(value)}")
    return value
