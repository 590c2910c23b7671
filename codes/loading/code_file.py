"""A code from a file, in whichever format it is."""

import os
import re
from pathlib import Path

from graphcodes.codes.base.errors import InputError
from graphcodes.codes.base.files import PathLike, reading
from graphcodes.codes.base.json_data import parse_json
from graphcodes.codes.code.code import Code
from graphcodes.codes.code.provenance import doubt, noted
from graphcodes.codes.formats import numpy_files
from graphcodes.codes.formats.matrices.alist import looks_like_alist, parse_alist
from graphcodes.codes.formats.matrices.matrix_market import BANNER, parse_mtx
from graphcodes.codes.formats.matrices.plain import parse_plain
from graphcodes.codes.formats.matrices.raw import RawMatrix, from_array
from graphcodes.codes.formats.sniffing import PACKED_SUFFIXES, binary_format
from graphcodes.codes.formats.text.declarations import is_name_of_generator
from graphcodes.codes.formats.text_files import read_text
from graphcodes.codes.loading.code_json import code_from_json
from graphcodes.codes.loading.columns import graph_with, transposed_graph
from graphcodes.codes.loading.matrix import code_of
from graphcodes.codes.loading.spec import CodeSpec

_REMARK = re.compile(r"^[ \t]*(?:#|//|```).*", re.MULTILINE)  # no line of JSON starts so
_COLOUR = re.compile(r"\x1b\[[\d;]*m")  # as a terminal's output has it


def read_code(path: PathLike, spec: CodeSpec) -> Code:
    name = spec.name
    with reading(path):
        found = _content(path, name, spec)
        code = found if isinstance(found, Code) else code_of(found, name, spec)
    noted(code, source=os.path.abspath(path))
    is_open = spec.generator is None and not code.split
    if is_open and is_name_of_generator(Path(path).name.split(".")[0]):
        doubt(code, "it was read as checks; if its rows are codewords, give --generator")
    return code


def _content(path: PathLike, name: str, spec: CodeSpec) -> Code | RawMatrix:
    match binary_format(path):
        case "npy":
            return from_array(numpy_files.read_npy(path), spec, entries=spec.entries)
        case "npz":
            with open(path, "rb") as file:
                return numpy_files.read_npz(file, spec, spec.entries)
        case "mat":
            return numpy_files.read_mat(path, spec, spec.entries)
    suffixes = [s.lower() for s in Path(path).suffixes if s.lower() not in PACKED_SUFFIXES]
    text = _COLOUR.sub("", read_text(path)).replace("\xa0", " ")
    return _text_content(text, suffixes[-1] if suffixes else "", name, spec)


def _text_content(text: str, suffix: str, name: str, spec: CodeSpec) -> Code | RawMatrix:
    if suffix == ".py" and re.search(r"^def ", text, re.MULTILINE):
        raise InputError("a Python file is only run where the command line names FILE.py:FUNCTION")
    if suffix in (".npy", ".npz"):
        raise InputError(f"this is not a {suffix} file")
    is_object = re.match(r"""(\s*(#|//|```).*\n)*\s*\{\s*["'}]""", text)
    if is_object and (suffix == ".json" or "checks" in text or '"matrix"' in text):
        data = parse_json(_REMARK.sub("", text))
        if len(data) != 1 or data.keys() & {"checks", "matrix", "n"}:
            return code_from_json(data, _REMARK.findall(text), name, spec)
    if suffix == ".mtx" or text[:200].lstrip().lower().startswith(BANNER.lower()):
        return parse_mtx(text, spec, spec.entries)
    if suffix == ".alist" or looks_like_alist(text):
        return _columns_first(parse_alist(text, spec, spec.entries), spec)
    return parse_plain(text, spec, spec.entries, one_column=spec.split is not None)


def _columns_first(matrix: RawMatrix, spec: CodeSpec) -> RawMatrix:
    """Tools differ on which half of an alist comes first."""
    kind, loops = spec.graph or "undirected", spec.loops is not False
    is_settled = spec.transpose or graph_with(kind, matrix.shape[1], loops)
    if not is_settled and transposed_graph(kind, matrix.shape, loops):
        return matrix.transposed()
    return matrix
