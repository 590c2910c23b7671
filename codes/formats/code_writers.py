"""A code's parity-check matrix in each format that is written. Each reads back as that code."""

from pathlib import Path
from typing import Any

import numpy as np

from graphcodes.codes.base.errors import InputError, one_of
from graphcodes.codes.base.output import write_draft
from graphcodes.codes.code.code import Code
from graphcodes.codes.fields.finite_field import finite_field
from graphcodes.codes.fields.polynomials import STORAGE
from graphcodes.codes.formats.bare_numbers import csv_lines
from graphcodes.codes.formats.code_json import json_lines
from graphcodes.codes.formats.matrices.alist import alist_lines
from graphcodes.codes.formats.matrices.matrix_market import mtx_lines
from graphcodes.codes.formats.matrices.raw import sparse_checks
from graphcodes.codes.formats.numpy_files import write_npz
from graphcodes.codes.formats.text.declarations import graph_comment

MATRIX_FORMATS = ("alist", "mtx", "json", "npy", "npz", "csv")


def write_code(draft: Path, code: Code, format: str) -> None:
    """Into a file that is staged."""
    one_of("format", format, MATRIX_FORMATS)
    if format == "json":
        write_draft(draft, json_lines(code))
    elif format == "alist":
        write_draft(draft, alist_lines(sparse_checks(code), code.q))
    elif format == "mtx":
        write_draft(draft, mtx_lines(sparse_checks(code), code.field, [graph_comment(code.graph)]))
    elif format == "csv":
        if not code.num_checks:
            raise InputError("a code without checks has no rows to write as csv; choose json")
        write_draft(draft, csv_lines(code.parity_check_matrix()))
    else:
        with open(draft, "wb") as file:
            if format == "npy":
                np.save(file, code.parity_check_matrix(), allow_pickle=False)
            else:
                write_npz(file, sparse_checks(code), _model_of(code))


def options_to_read(code: Code, format: str) -> str:
    """The options that say what a file of this format cannot; "" if it needs none."""
    if format in ("json", "mtx", "npz"):
        return ""
    options = []
    if code.graph.option:
        options.append(f"--graph {code.graph.option}")
    if code.q != 2 and format != "alist":
        options.append(f"--q {code.q}")
    if code.field != finite_field(code.q) or code.q in STORAGE:
        options.append(f"--modulus {code.field.modulus}")
    if code.field.m > 1 and format == "alist":
        options.append("--entries decimal")
    if code.graph.kind == "disks":
        options.append("--parity-check")
    return " ".join(options)


def _model_of(code: Code) -> dict[str, Any]:
    modulus = {"modulus": code.field.modulus} if code.field.modulus else {}
    return {"graph": code.graph.to_json(), "n": code.n, "q": code.q, **modulus}
