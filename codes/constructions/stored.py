"""The binary codes that were found by search, and are stored in found_codes.jsonl.

A line there never changes, since stored words depend on its checks.
"""

import json
from collections.abc import Sequence
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple, cast

import numpy as np

from graphcodes.codes.algebra.gf2.dense import Span
from graphcodes.codes.algebra.spin import spin
from graphcodes.codes.base.arrays import Bytes, Ints, from_bits, to_bits
from graphcodes.codes.base.json_data import require_version
from graphcodes.codes.code.code import Code, code_of_rows
from graphcodes.codes.code.node_maps import NodeMap
from graphcodes.codes.fields.finite_field import FiniteField
from graphcodes.codes.graphs.topology import Topology

FORMAT = "graphcodes-found"
FOUND = Path(__file__).with_name("found_codes.jsonl")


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
    code.origin, code.default_rho = "construction", entry["rho"]
    code.symmetries = list(map(NodeMap, entry["generators"]))
    return code
