"""Codes that need no algebra: those found by search, and the plain ones for extreme rho.

A line of found_codes.jsonl never changes, since stored words depend on its checks.
"""

import json
from collections.abc import Iterator, Sequence
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple, cast

import numpy as np

from graphcodes.codes.algebra.gf2 import Span, spin
from graphcodes.codes.base.arrays import Bytes, Ints, from_bits, to_bits
from graphcodes.codes.base.json_data import require_version
from graphcodes.codes.code.code import Code, NodeMap, code_of_rows, require_listable
from graphcodes.codes.code.listed import terms_of
from graphcodes.codes.fields.finite_field import FiniteField
from graphcodes.codes.graphs.topology import Edge, Topology
from graphcodes.codes.parity.checks import is_default_model

FORMAT = "graphcodes-found"
FOUND = Path(__file__).with_name("found_codes.jsonl")
Checks = Iterator[dict[Edge, int]]


class Seeds(NamedTuple):
    """A code as permutations of the nodes, and a few checks whose images span all the others."""

    graph: Topology
    generators: Sequence[Sequence[int]]
    seeds: Sequence[str]  # in hexadecimal, with the edge number e at bit e

    @classmethod
    def of(cls, graph: Topology, generators: Sequence[Sequence[int]], checks: Bytes) -> "Seeds":
        """Each of the checks that the images of the earlier ones do not span."""
        moves, span, seeds = on_edges(graph, generators), Span(), []
        for row, check in zip(checks, from_bits(checks), strict=True):
            if check not in span:
                seeds.append(f"{check:x}")
                spin(moves, row[None], span)
        return cls(graph, generators, seeds)

    def checks(self) -> Bytes:
        seeds = to_bits([int(seed, 16) for seed in self.seeds], self.graph.num_edges)
        return spin(on_edges(self.graph, self.generators), seeds)


def on_edges(graph: Topology, generators: Sequence[Sequence[int]]) -> list[Ints]:
    """For each permutation of the nodes of a complete graph, where it takes each edge."""
    return [cast(Ints, graph.permuted(np.array(nodes))) for nodes in generators]


@cache
def found_codes(kind: str = "undirected") -> dict[tuple[int, int, int], dict[str, Any]]:
    """The lines for one kind of graph, by rho, n, and the bits above the bound."""
    entries = [json.loads(line) for line in FOUND.read_text().splitlines()]
    for entry in entries:
        require_version(entry, FORMAT, 2 if "graph" in entry else 1)
    chosen = (entry for entry in entries if entry.get("graph", "undirected") == kind)
    return {(entry["rho"], entry["n"], entry["excess"]): entry for entry in chosen}


def stored_name(rho: int, excess: int) -> str:
    return f"near:{rho}+{excess}" if excess else f"optimal:{rho}"


def stored_code(entry: dict[str, Any], graph: Topology, field: FiniteField) -> Code:
    """Columns that are independent over GF(2) stay so over GF(2^m), which `field` may be."""
    checks = Seeds(graph, entry["generators"], entry["seeds"]).checks()
    code = code_of_rows(stored_name(entry["rho"], entry["excess"]), graph, checks, field)
    maps = list(map(NodeMap, entry["generators"]))
    return code.replaced(origin="construction", default_rho=entry["rho"], symmetries=maps)


def plain_excesses(graph: Topology, field: FiniteField, rho: int) -> list[int]:
    """For each plain code that fits, how far its redundancy is above the bound."""
    left, found = graph.n - rho, []
    if is_default_model(graph, field) and (rho == 1 or (rho > 2 and left <= 1)):
        found.append(0)
    if graph.mirrored and left == 2:
        # Two nodes have two loops, which repeat one symbol between them. That costs one symbol.
        found.append(1 if graph.has_loops else 0)
    return found


def plain_code(graph: Topology, field: FiniteField, rho: int, excess: int) -> Code:
    """For one of the `plain_excesses`."""
    require_listable(graph, graph.singleton_bound(min(rho, graph.n)) + excess, field)
    if is_default_model(graph, field) and (rho, excess) == (1, 0):
        checks: Checks = ({(h, v): 1 for v in range(graph.n)} for h in range(graph.n))
    else:
        checks = _repeated(graph, field, left=graph.n - rho)
    code = terms_of(graph, checks, field).code(stored_name(rho, excess))
    return code.replaced(origin="construction", default_rho=rho)


def _repeated(graph: Topology, field: FiniteField, left: int) -> Checks:
    """The loops all repeat one symbol if a node is left, and the other edges do if two are.

    Otherwise they are zero.
    """
    edges = graph.edge_list(np.arange(graph.num_edges))
    for repeats, alike in (
        (left >= 1, [(i, j) for i, j in edges if i == j]),
        (left >= 2, [(i, j) for i, j in edges if i != j]),
    ):
        if repeats:
            yield from ({edge: 1, alike[0]: field.p - 1} for edge in alike[1:])
        else:
            yield from ({edge: 1} for edge in alike)
