"""A code as JSON: {"n": 7, "checks": [[[1, 0], [2, 0]], ...]}, or with a "matrix" of rows.

Version 1 is a binary code on the undirected graph. Version 2 adds "graph", "q" and "modulus".
"""

import gc
import json
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from graphcodes.codes.code import Code, NodeMap
from graphcodes.codes.constructions.listed import listed_code, require_listable, rows_of
from graphcodes.codes.errors import InputError, brief, whole_number
from graphcodes.codes.fields.finite_field import finite_field
from graphcodes.codes.formats.matrices.raw import from_array
from graphcodes.codes.formats.matrix import Reading, code_of, settled_graph
from graphcodes.codes.formats.meaning.field_names import named_field, settled_field
from graphcodes.codes.graphs.naming import parse_graph, topology_of
from graphcodes.codes.graphs.topology import Topology
from graphcodes.codes.limits import MAX_LISTED_NODES
from graphcodes.codes.model import Model
from graphcodes.codes.node_maps import node_maps

FORMAT, VERSION = "graphcodes-code", 2

_KEYS = {"format", "version", "n", "checks", "matrix", "graph", "q", "modulus", "symmetries"}
_REMARKS = {"name", "comment", "description"}
_MATRIX_CELLS = 1 << 22  # a larger binary matrix is written as its checks


def parse_json(text: str) -> Any:
    collecting = gc.isenabled()
    gc.disable()  # on millions of small lists, the collector takes most of the time
    try:
        return json.loads(text, object_pairs_hook=_without_repeats)
    except RecursionError:
        raise InputError("the JSON is nested too deeply") from None
    except ValueError as error:
        raise InputError(f"invalid JSON: {error}") from None
    finally:
        if collecting:
            gc.enable()


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    if len(data := dict(pairs)) < len(pairs):
        raise ValueError("an object has the same key twice")
    return data


def require_version(data: dict[str, Any], kind: str, *versions: int) -> None:
    """A hand-written file may omit `format` and `version`."""
    if data.get("format", kind) != kind:
        raise InputError(f"the format must be {kind}, not {brief(data['format'])}")
    found = data.get("version", versions[0])
    if type(found) is not int or found not in versions:
        known = f"version{'s' * (len(versions) > 1)} {' and '.join(map(str, versions))}"
        raise InputError(f"this release reads {known} of {kind}, not version {brief(found)}")


def code_from_json(
    data: dict[str, Any], comments: list[str], name: str, reading: Reading, model: Model
) -> Code:
    """What the file leaves out is taken from `model`, the user's options."""
    is_first = data.get("version") == 1
    require_version(data, FORMAT, 1 if is_first else VERSION)
    if ("checks" in data) == ("matrix" in data):
        raise InputError('a code in JSON is an object with "n" and either "checks" or "matrix"')
    if data.keys() & {"generator", "generators", "basis"}:
        raise InputError("it holds both checks and a generator; keep the checks alone")
    if is_first:
        data = {"graph": "undirected", "q": 2} | data
    notes = {key: f"{key}: {value}" for key, value in data.items() if type(value) in (int, str)}
    further = {k for k in data.keys() - _KEYS - _REMARKS if not named_field([notes.get(k, "")])}
    for key in ("q", "modulus"):
        if data.get(key) is not None and key not in notes:
            raise InputError(f'"{key}" must be a number, not {brief(data[key])}')
    if data.get("q") is not None:
        finite_field(data["q"], data.get("modulus"))
    said = comments + [note for key, note in notes.items() if key not in _REMARKS]
    n = whole_number("n of a listed code", data["n"], 1, MAX_LISTED_NODES) if "n" in data else None
    graph = data.get("graph", "directed" if data.get("directed") else None)
    stated = None if graph is None else parse_graph(graph, n)
    if "matrix" in data:
        code = _of_matrix(data["matrix"], name, n, stated, said, reading, model)
    elif reading != Reading():
        raise InputError("it lists the edges of its checks, so options for matrices do not apply")
    else:
        field = settled_field(said, model) or finite_field()
        code = listed_code(
            topology_of(settled_graph([stated], model), n), data["checks"], name, field
        )
        code.reading = (
            f"{code.num_checks} checks over {field.description}, each a set of edges of "
            f"{code.graph.description}"
        )
    if n not in (None, code.n):
        raise InputError(f'it says "n": {n}, but its columns are those of {code.graph.description}')
    if further := further - {"directed"}:
        code.doubts += (f"the keys {brief(sorted(further))} are ignored",)
    if "symmetries" in data:
        code.symmetries = node_maps(data["symmetries"], code)
    return code


def _of_matrix(
    rows: Any,
    name: str,
    n: int | None,
    stated: Topology | str | None,
    notes: list[str],
    reading: Reading,
    model: Model,
) -> Code:
    if rows == []:  # no checks, and so no width
        require_listable(graph := topology_of(settled_graph([stated], model), n))
        rows = np.zeros((0, graph.num_edges), dtype=np.uint8)
    return code_of(replace(from_array(rows, model, notes), graph=stated), name, reading, model)


def json_lines(code: Code, comment: str | None = None) -> Iterator[str]:
    head: dict[str, Any] = {"format": FORMAT, "version": 1 if code.has_default_model else VERSION}
    head |= {"comment": comment} if comment else {}
    head["n"] = code.n
    if not code.has_default_model:
        head |= {"graph": code.graph.to_json(), "q": code.q}
        head |= {"modulus": code.field.modulus} if code.field.modulus else {}
    if code.symmetries:
        head["symmetries"] = [_map_as_json(node_map) for node_map in code.symmetries]
    is_large = code.field.is_binary and code.num_checks * code.num_edges > _MATRIX_CELLS
    rows: Iterator[Any]
    if code.has_default_model or is_large:
        key, rows = "checks", map(code.graph.edge_names, rows_of(code))
    else:
        key, rows = "matrix", (row.tolist() for row in code.parity_check_matrix())
    yield f'{json.dumps(head)[:-1]}, "{key}": [\n'
    for number, row in enumerate(rows, start=1):
        yield json.dumps(row, separators=(",", ":")) + "," * (number < code.num_checks) + "\n"
    yield "]}\n"


def _map_as_json(node_map: NodeMap) -> Any:
    nodes = [*map(int, node_map.nodes)]
    if node_map.scalars is None:
        return nodes
    return {"nodes": nodes, "scalars": [*map(int, node_map.scalars)]}
