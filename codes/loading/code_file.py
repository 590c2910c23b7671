"""A code from a file, in whichever format it is."""

import os
import re
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from graphcodes.codes.base.errors import MAX_LISTED_NODES, InputError, brief, whole_number
from graphcodes.codes.base.files import PathLike, reading
from graphcodes.codes.base.json_data import parse_json, require_version
from graphcodes.codes.code.code import Code, node_maps, require_listable
from graphcodes.codes.code.provenance import noted
from graphcodes.codes.graphs.naming import parse_graph
from graphcodes.codes.loading import numpy_files
from graphcodes.codes.loading.declarations import declared_in, unused_text, with_declared
from graphcodes.codes.loading.files import PACKED_SUFFIXES, binary_format, read_npy, read_text
from graphcodes.codes.loading.numbers import from_array
from graphcodes.codes.loading.readings import Reader, checks_code, matrix_code
from graphcodes.codes.loading.sparse_text import BANNER, looks_like_alist, parse_alist, parse_mtx
from graphcodes.codes.loading.spec import CodeSpec
from graphcodes.codes.loading.text.table import parse_matrix
from graphcodes.codes.loading.writing import FORMAT, VERSION

_REMARK = re.compile(r"^[ \t]*(?:#|//|```).*", re.MULTILINE)  # no line of JSON starts so
_COLOUR = re.compile(r"\x1b\[[\d;]*m")  # as a terminal's output has it
_OPTIONS = {
    "q": (int,),
    "modulus": (int, str),
    "generator": (bool,),
    "edge_order": (str,),
    "entries": (str,),
}
_REMARKS = "name", "comment", "description"
_KEYS = {"format", "version", "n", "graph", "directed", "checks", "matrix", "symmetries"}


def read_code(path: PathLike, spec: CodeSpec) -> Code:
    with reading(path):
        code = _code_in(path, spec.name, replace(spec, source=None))
    return noted(code, source=os.path.abspath(path))


def _code_in(path: PathLike, name: str, spec: CodeSpec) -> Code:
    read: Reader
    match binary_format(path):
        case "npy":
            read = partial(from_array, np.array(read_npy(path)))
        case "npz":
            read = partial(numpy_files.read_npz, Path(path).read_bytes())
        case "mat":
            read = partial(numpy_files.read_npz, numpy_files.mat_as_npz(path))
        case _:
            text = _COLOUR.sub("", read_text(path)).replace("\xa0", " ")
            suffixes = [s.lower() for s in Path(path).suffixes if s.lower() not in PACKED_SUFFIXES]
            suffix = suffixes[-1] if suffixes else ""
            if data := _object_in(text, suffix):
                return _of_json(name, data, _REMARK.findall(text), spec)
            read = partial(_parser(text, suffix), text)
    matrix = read(spec)
    return matrix_code(name, matrix, None if matrix.field.is_binary else read)


def _object_in(text: str, suffix: str) -> dict[str, Any] | None:
    is_object = re.match(r"""(\s*(#|//|```).*\n)*\s*\{\s*["'}]""", text)
    if is_object and (suffix == ".json" or "checks" in text or '"matrix"' in text):
        data: dict[str, Any] = parse_json(_REMARK.sub("", text))
        if len(data) != 1 or data.keys() & {"checks", "matrix", "n"}:
            return data or {"n": None}
    return None


def _parser(text: str, suffix: str) -> Any:
    if suffix == ".py" and re.search(r"^def ", text, re.MULTILINE):
        raise InputError("a Python file is only run where the command line names FILE.py:FUNCTION")
    if suffix in (".npy", ".npz"):
        raise InputError(f"this is not a {suffix} file")
    if suffix == ".mtx" or text[:200].lstrip().lower().startswith(BANNER.lower()):
        return parse_mtx
    return parse_alist if suffix == ".alist" or looks_like_alist(text) else parse_matrix


def _of_json(name: str, data: dict[str, Any], comments: list[str], spec: CodeSpec) -> Code:
    """What the file leaves out is taken from the user's options."""
    require_version(data, FORMAT, 1, VERSION)
    if ("checks" in data) == ("matrix" in data):
        raise InputError('a code in JSON is an object with "n" and either "checks" or "matrix"')
    if unknown := sorted(data.keys() - {*_KEYS, *_OPTIONS, *_REMARKS}):
        known = ", ".join(sorted({*_KEYS, *_OPTIONS, *_REMARKS}))
        raise InputError(f"the keys {brief(unknown)} are unknown; there are {known}")
    if data.get("version") == 1:
        data = {"graph": "undirected", "q": 2} | data
    stated = [(key, data[key]) for key in _OPTIONS if data.get(key) is not None]
    for key, value in stated:
        if type(value) not in _OPTIONS[key]:
            raise InputError(f'"{key}" cannot be {brief(value)}')
    n = whole_number("n of a listed code", data["n"], 1, MAX_LISTED_NODES) if "n" in data else None
    if (graph := data.get("graph", "directed" if data.get("directed") else None)) is not None:
        stated.append(("graph", parse_graph(graph, n)))
    spec = with_declared(declared_in(spec, comments), stated)
    notes = [*comments, *(f"{key}: {data[key]}" for key in _REMARKS if key in data)]
    if "matrix" in data:
        if n is not None or "format" in data:  # ours, and not just any object with a matrix
            spec = replace(spec, graph=spec.graph_at(n) if n else spec.graph or "undirected")
            spec = spec if spec.split else spec.as_exported()
        code = _of_rows(name, data["matrix"], n, notes, spec)
    elif spec.has_matrix_options:
        raise InputError("it lists the edges of its checks, so options for matrices do not apply")
    else:
        code = checks_code(name, data["checks"], spec.graph_at(n), spec)
        how = (
            f"{code.num_checks} checks over {code.field.description}, each a set of "
            f"{code.graph.nouns.edge}s of {code.graph.description}"
        )
        noted(code, reading=how, unused=unused_text(notes, spec, 1))
    if "symmetries" in data:
        code = code.replaced(symmetries=node_maps(data["symmetries"], code))
    return code


def _of_rows(name: str, rows: Any, n: int | None, notes: list[str], spec: CodeSpec) -> Code:
    if rows == []:  # no checks, and so no width
        require_listable(graph := spec.graph_at(n))
        rows = np.zeros((0, graph.num_edges), dtype=np.uint8)
    matrix, is_ours = replace(from_array(rows, spec), notes=notes), n is not None
    return matrix_code(name, matrix, None if is_ours else partial(from_array, rows))
