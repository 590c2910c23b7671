"""Checks given by the coefficients of each edge."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import numpy as np

from graphcodes.codes.base.arrays import to_bits
from graphcodes.codes.base.clock import checkpoint
from graphcodes.codes.base.errors import (
    MAX_CHECKS,
    MAX_LISTED_NODES,
    MAX_ORDER,
    InputError,
    whole_number,
)
from graphcodes.codes.code.code import Code, code_of_rows, require_listable
from graphcodes.codes.code.listed import element
from graphcodes.codes.code.provenance import noted
from graphcodes.codes.fields.finite_field import FiniteField
from graphcodes.codes.graphs.naming import GraphLike
from graphcodes.codes.graphs.topology import Topology
from graphcodes.codes.loading.spec import CodeSpec, Modulus, declared, graph_named


def from_equations(
    n: int | None,
    coefficients: Callable[..., Any],
    name: str = "custom",
    *,
    bits: int | None = None,
    graph: GraphLike = None,
    q: int | None = None,
    modulus: Modulus = None,
) -> Code:
    """The code in which, for each t, the sum of e_ij * coefficients(i, j)[t] is zero.

    `coefficients` is called for each edge: with i >= j on an undirected graph, and with a third
    argument where several edges have the same ends. It gives one field element or a list of them,
    as integers or as a galois array.

    With `q`, both the labels e_ij and the coefficients lie in GF(q). Without it the labels are
    bits, and the coefficients lie in GF(2^m): an equation is then m binary checks, one for each
    coordinate, from the lowest up. m is `bits`, or else that of the galois field or of the largest
    integer.

    >>> from_equations(3, lambda i, j: [1, (i + 1) ^ (j + 1)], bits=2)
    <Code custom, n = 3, checks: 4>
    >>> from_equations(3, lambda i, j: [1, (i + 1) ^ (j + 1)], q=4)
    <Code custom, n = 3, undirected, GF(4), checks: 2>
    """
    if n is not None:
        whole_number("n of a listed code", n, 1, MAX_LISTED_NODES)
    spec = CodeSpec(None, graph_named(graph, n), q, modulus)
    topology, field = spec.graph_at(n), spec.field
    require_listable(topology)
    if field.is_binary:
        return declared(_on_bits(name, topology, coefficients, bits), spec.split)
    if bits is not None:
        raise InputError(f"bits is for labels that are bits, not for those in {field.name}")
    columns = _columns(topology, coefficients, partial(_elements, field))
    code = code_of_rows(name, topology, np.array(columns, dtype=field.dtype).T, field)
    return declared(code, spec.split)


def _on_bits(
    name: str, graph: Topology, coefficients: Callable[..., Any], bits: int | None
) -> Code:
    degree = 0  # the most bits that a coefficient has needed

    def read(items: list[Any], where: str) -> list[int]:
        nonlocal degree
        elements, needed = _binary_elements(items, where)
        degree = max(degree, needed)
        return elements

    columns = _columns(graph, coefficients, read)
    m = degree if bits is None else whole_number("bits", bits, degree)
    checks = whole_number("the number of checks", m * len(columns[0]), 0, MAX_CHECKS)
    vectors = [sum(x << m * t for t, x in enumerate(column)) for column in columns]
    code = code_of_rows(name, graph, to_bits(vectors, checks).T)
    if m > 1:
        remark = f"each equation over GF(2^{m}) was taken as {m} checks on bits"
        if 2**m <= MAX_ORDER:
            remark += f". For labels in GF({2**m}), give from_equations q={2**m}"
        noted(code, remark=remark)
    return code


def _columns(
    graph: Topology,
    coefficients: Callable[..., Any],
    read: Callable[[list[Any], str], list[int]],
) -> list[list[int]]:
    columns: list[list[int]] = []
    edges = graph.edge_names(range(graph.num_edges))
    for edge in edges:
        checkpoint()
        columns.append(read(_items(coefficients(*edge)), f"the edge {edge}"))
        if len(columns[-1]) != len(columns[0]):
            raise InputError(
                f"the edge {edge} has {len(columns[-1])} coefficients, "
                f"but the edge {edges[0]} has {len(columns[0])}"
            )
    return columns


def _items(value: Any) -> list[Any]:
    """A galois array stays whole, since its type is its field."""
    is_list = isinstance(value, list | tuple | Iterator) or getattr(value, "ndim", 0) > 0
    return list(value) if is_list and not hasattr(type(value), "degree") else [value]


def _elements(field: FiniteField, items: list[Any], where: str) -> list[int]:
    try:
        flat = (item.ravel() if hasattr(item, "ndim") else [item] for item in items)
        return [element(field, each) for part in flat for each in part]
    except InputError as error:
        raise InputError(f"{where}: {error}") from None


def _binary_elements(items: list[Any], where: str) -> tuple[list[int], int]:
    """Elements of GF(2^m) as integers, and the bits that they need."""
    elements, degree = [], 0
    for item in items:
        if getattr(type(item), "characteristic", 2) != 2:
            order = type(item).order
            raise InputError(
                f"{where} has a coefficient in GF({order}), not GF(2^m); for such labels, give "
                f"q={order}"
            )
        degree = max(degree, getattr(type(item), "degree", 0))
        entries = np.asarray(item).ravel().tolist() if hasattr(item, "ndim") else [item]
        for each in entries:
            number = int(each) if isinstance(each, bool) else each
            elements.append(whole_number(f"a coefficient of {where}", number, 0))
    return elements, max([degree, *(each.bit_length() for each in elements)])
