"""Codes that need no algebra: for one failure, and for so many that one or two nodes are left."""

from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from graphcodes.codes.code.code import Code, require_listable
from graphcodes.codes.code.listed import listed_code
from graphcodes.codes.constructions.stored import stored_name
from graphcodes.codes.fields.finite_field import FiniteField
from graphcodes.codes.graphs.edges import Edge
from graphcodes.codes.graphs.topology import Topology
from graphcodes.codes.parity.checks import is_default_model

Checks = Iterator[dict[Edge, int]]


def plain_codes(
    graph: Topology, field: FiniteField, rho: int
) -> Iterator[tuple[str, int, Callable[[], Code]]]:
    """The name, the dimension and the maker of each that fits."""

    def code(excess: int, checks: Callable[[], Checks]) -> tuple[str, int, Callable[[], Code]]:
        name = stored_name(rho, excess)
        dimension = graph.num_edges - graph.singleton_bound(min(rho, graph.n)) - excess
        return name, dimension, partial(_built, name, graph, field, rho, dimension, checks)

    left = graph.n - rho
    if is_default_model(graph, field) and rho == 1:
        yield code(0, lambda: ({(h, v): 1 for v in range(graph.n)} for h in range(graph.n)))
    elif is_default_model(graph, field) and rho > 2 and left <= 1:
        yield code(0, partial(_repeated, graph, field, loops=left == 1, others=False))
    if graph.mirrored and left == 2:
        # Two nodes have two loops, which repeat one symbol between them. That costs one symbol.
        excess = 1 if graph.has_loops else 0
        yield code(excess, partial(_repeated, graph, field, loops=graph.has_loops, others=True))


def _built(
    name: str,
    graph: Topology,
    field: FiniteField,
    rho: int,
    dimension: int,
    checks: Callable[[], Checks],
) -> Code:
    require_listable(graph, graph.num_edges - dimension, field)
    code = listed_code(graph, checks(), name, field)
    code.origin, code.default_rho = "construction", rho
    return code


def _repeated(graph: Topology, field: FiniteField, loops: bool, others: bool) -> Checks:
    """The loops all repeat one symbol, or else are zero; and so do the other edges."""
    edges = graph.edge_list(np.arange(graph.num_edges))
    for repeats, alike in (
        (loops, [(i, j) for i, j in edges if i == j]),
        (others, [(i, j) for i, j in edges if i != j]),
    ):
        if repeats:
            yield from ({edge: 1, alike[0]: field.p - 1} for edge in alike[1:])
        else:
            yield from ({edge: 1} for edge in alike)
