"""What a code in JSON means. `formats/code_json.py` has the format, and writes it."""

from dataclasses import replace
from typing import Any

import numpy as np

from graphcodes.codes.base.errors import MAX_LISTED_NODES, InputError, brief, whole_number
from graphcodes.codes.base.json_data import require_version
from graphcodes.codes.code.code import Code, node_maps, require_listable
from graphcodes.codes.code.listed import listed_code
from graphcodes.codes.code.provenance import doubt, noted
from graphcodes.codes.fields.finite_field import finite_field
from graphcodes.codes.formats.code_json import FORMAT, VERSION
from graphcodes.codes.formats.matrices.raw import RawMatrix, from_array
from graphcodes.codes.formats.text.field_names import settled_field
from graphcodes.codes.graphs.naming import parse_graph, topology_of
from graphcodes.codes.graphs.topology import Topology
from graphcodes.codes.loading.assumptions import quotes, size_doubts, unused
from graphcodes.codes.loading.matrix import code_of, settled_graph
from graphcodes.codes.loading.spec import CodeSpec, declared

_KEYS = {"format", "version", "checks", "matrix", "symmetries"}
_MODEL_KEYS = {"n", "graph", "directed", "q", "modulus"}
_REMARKS = {"name", "comment", "description"}


def code_from_json(data: dict[str, Any], comments: list[str], name: str, spec: CodeSpec) -> Code:
    """What the file leaves out is taken from `model`, the user's options."""
    data = _checked_keys(data)
    _require_field(data)
    own = data.keys() - _KEYS - {"n", "graph", "directed"}
    notes = {key: _note(key, value) for key, value in data.items() if key in own}
    scalars = (key for key in notes if key not in _REMARKS and type(data[key]) in (int, str))
    said, texts = comments + [notes[key] for key in scalars], [*comments, *notes.values()]
    n = whole_number("n of a listed code", data["n"], 1, MAX_LISTED_NODES) if "n" in data else None
    graph = data.get("graph", "directed" if data.get("directed") else None)
    stated = None if graph is None else parse_graph(graph, n)

    if "matrix" in data:
        matrix = _matrix(data["matrix"], n, stated, said, spec)
        code = code_of(replace(matrix, keys=texts, graph=stated), name, spec)
    elif spec.has_matrix_options:
        raise InputError("it lists the edges of its checks, so options for matrices do not apply")
    else:
        code = _of_checks(data["checks"], name, n, stated, said, spec)
        noted(code, unused=quotes(unused(texts, code.field)))
        if spec.q is None:
            doubt(code, *size_doubts(texts, code.field, largest=1))
    if n not in (None, code.n):
        raise InputError(f'it says "n": {n}, but its columns are those of {code.graph.description}')
    unknown = sorted(own - _MODEL_KEYS - _REMARKS)
    if ignored := [key for key in unknown if unused([notes[key]], code.field)]:
        doubt(code, f"the keys {brief(ignored)} are ignored")
    if "symmetries" in data:
        return code.replaced(symmetries=node_maps(data["symmetries"], code))
    return code


def _note(key: str, value: Any) -> str:
    return "" if value is None and key in _MODEL_KEYS else f"{key}: {value}"


def _checked_keys(data: dict[str, Any]) -> dict[str, Any]:
    """With the graph and the field that version 1 implies."""
    is_first = data.get("version") == 1
    require_version(data, FORMAT, 1 if is_first else VERSION)
    if ("checks" in data) == ("matrix" in data):
        raise InputError('a code in JSON is an object with "n" and either "checks" or "matrix"')
    if data.keys() & {"generator", "generators", "basis"}:
        raise InputError("it holds both checks and a generator; keep the checks alone")
    return {"graph": "undirected", "q": 2} | data if is_first else data


def _require_field(data: dict[str, Any]) -> None:
    for key in ("q", "modulus"):
        if data.get(key) is not None and type(data[key]) not in (int, str):
            raise InputError(f'"{key}" must be a number, not {brief(data[key])}')
    if data.get("q") is not None:
        finite_field(data["q"], data.get("modulus"))


def _of_checks(
    checks: Any,
    name: str,
    n: int | None,
    stated: Topology | str | None,
    notes: list[str],
    spec: CodeSpec,
) -> Code:
    field = settled_field(notes, spec) or finite_field()
    code = listed_code(topology_of(settled_graph([stated], spec), n), checks, name, field)
    noted(
        code,
        reading=(
            f"{code.num_checks} checks over {field.description}, each a set of "
            f"{code.graph.nouns.edge}s of {code.graph.description}"
        ),
    )
    return declared(code, code.graph.split)


def _matrix(
    rows: Any,
    n: int | None,
    stated: Topology | str | None,
    notes: list[str],
    spec: CodeSpec,
) -> RawMatrix:
    if rows == []:  # no checks, and so no width
        graph = topology_of(settled_graph([stated], spec), n)
        require_listable(graph)
        rows = np.zeros((0, graph.num_edges), dtype=np.uint8)
    return from_array(rows, spec, notes, spec.entries)
