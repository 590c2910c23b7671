"""A code as JSON: {"n": 7, "checks": [[[1, 0], [2, 0]], ...]}, or with a "matrix" of rows.

Version 1 is a binary code on the undirected graph. Version 2 adds "graph", "q" and "modulus".
"""

import json
from collections.abc import Iterator
from typing import Any

from graphcodes.codes.code.code import Code, NodeMap
from graphcodes.codes.parity.checks import rows_of

FORMAT, VERSION = "graphcodes-code", 2

_MATRIX_CELLS = 1 << 22  # a larger binary matrix is written as its checks


def json_lines(code: Code, comment: str | None = None) -> Iterator[str]:
    """One check on each line."""
    is_large = code.field.is_binary and code.num_checks * code.num_edges > _MATRIX_CELLS
    rows: Iterator[Any]
    if code.has_default_model or is_large:
        key, rows = "checks", map(code.graph.edge_names, rows_of(code))
    else:
        key, rows = "matrix", (row.tolist() for row in code.parity_check_matrix())
    opening = json.dumps(_head(code, comment)).removesuffix("}")
    yield f'{opening}, "{key}": [\n'
    for number, row in enumerate(rows, start=1):
        ending = ",\n" if number < code.num_checks else "\n"
        yield json.dumps(row, separators=(",", ":")) + ending
    yield "]}\n"


def _head(code: Code, comment: str | None) -> dict[str, Any]:
    head: dict[str, Any] = {"format": FORMAT, "version": VERSION}
    if comment:
        head["comment"] = comment
    head |= {"n": code.n, "graph": code.graph.to_json(), "q": code.q}
    if code.field.modulus:
        head["modulus"] = code.field.modulus
    if code.symmetries:
        head["symmetries"] = [_map_as_json(node_map) for node_map in code.symmetries]
    return head


def _map_as_json(node_map: NodeMap) -> Any:
    nodes = [*map(int, node_map.nodes)]
    if node_map.scalars is None:
        return nodes
    return {"nodes": nodes, "scalars": [*map(int, node_map.scalars)]}
