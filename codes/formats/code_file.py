"""A code from a file, in whichever format it is."""

import os
import re
from pathlib import Path

import numpy as np

from graphcodes.codes.code import Code
from graphcodes.codes.errors import InputError
from graphcodes.codes.formats.alist import looks_like_alist, parse_alist
from graphcodes.codes.formats.bit_matrix import BitMatrix, from_array
from graphcodes.codes.formats.code_json import code_from_json, parse_json
from graphcodes.codes.formats.declarations import require_binary, says_generator
from graphcodes.codes.formats.files import PathLike, read_text, reading
from graphcodes.codes.formats.matrix import Reading, code_of
from graphcodes.codes.formats.matrix_market import BANNER, parse_mtx
from graphcodes.codes.formats.numpy_files import (
    NPY_MAGIC,
    ZIP_MAGIC,
    read_mat,
    read_npy,
    read_npz,
    starts_with,
)
from graphcodes.codes.formats.text.table import parse_table
from graphcodes.codes.graphs.edges import nodes_for

_REMARK = re.compile(r"^[ \t]*(?:#|//|```).*", re.MULTILINE)  # no line of JSON starts so
_KNOWN = "JSON, alist, Matrix Market, .npy, .npz, .mat, and tables of 0 and 1"


def read_code(path: PathLike, name: str, choices: Reading) -> Code:
    with reading(path):
        found = _content(path, name, choices)
        if isinstance(found, Code) and choices != Reading():
            raise InputError(
                "it lists the edges of its checks, so options for matrices do not apply"
            )
        code = found if isinstance(found, Code) else code_of(found, name, choices)
    code.source = os.path.abspath(path)
    if choices.generator is None and says_generator([Path(path).stem]):
        code.doubts += ("it was read as checks; if its rows are codewords, give --generator",)
    return code


def _content(path: PathLike, name: str, choices: Reading) -> Code | BitMatrix:
    suffixes = [s for s in Path(path).suffixes if s.lower() not in (".gz", ".bz2", ".xz")]
    suffix = "".join(suffixes[-1:]).lower()
    if starts_with(path, NPY_MAGIC):
        return from_array(read_npy(path))
    if starts_with(path, ZIP_MAGIC):
        with open(path, "rb") as file:
            return read_npz(file)
    if starts_with(path, b"MATLAB 5"):
        return read_mat(path)
    text = read_text(path)
    if suffix == ".py" and re.search(r"^def ", text, re.MULTILINE):
        raise InputError("a Python file is only run where the command line names FILE.py:FUNCTION")
    if suffix in (".npy", ".npz"):
        raise InputError(f"this is not a {suffix} file")
    is_object = re.match(r"""(\s*(#|//|```).*\n)*\s*\{\s*["'}]""", text)
    if is_object and (suffix == ".json" or "checks" in text):
        require_binary(_REMARK.findall(text))
        data = parse_json(_REMARK.sub("", text))
        if len(data) != 1 or "checks" in data or "n" in data:
            return code_from_json(data, name)
    if suffix == ".mtx" or text[:200].lstrip().lower().startswith(BANNER.lower()):
        return parse_mtx(text)
    if suffix == ".alist" or looks_like_alist(text):
        matrix = parse_alist(text)
        rows_first = not nodes_for(matrix.shape[1]) and nodes_for(matrix.shape[0])
        return matrix.transposed() if rows_first and not choices.transpose else matrix
    return _from_table(text)


def _from_table(text: str) -> BitMatrix:
    try:
        table = parse_table(text)
    except InputError as error:
        if _is_other_numbers(text):
            raise InputError(
                f"{error}. The format is not recognized; those read are {_KNOWN}"
            ) from None
        raise
    rows = table.rows
    for index, row in enumerate(rows):
        if len(row) != len(rows[0]):
            raise InputError(
                f"row {index} (counting from 0) has {len(row)} cells, but row 0 has {len(rows[0])}"
            )
    if len(rows) > 1 and len(rows[0]) == 1:
        raise InputError(f"it is one column of {len(rows)} entries; put each check on a line")
    header = table.header.text if table.header else ""
    return BitMatrix(np.stack(rows), table.notes, header, "; ".join(table.labels), table.gaps)


def _is_other_numbers(text: str) -> bool:
    numbers = re.findall(r"-?\d+", text[:10_000])
    return 4 * sum(number not in ("0", "1") for number in numbers) > len(numbers)
