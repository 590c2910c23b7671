"""A code's parity-check matrix in each format that is written. Each reads back as that code.

Version 1 is a binary code on the undirected graph. Version 2 adds "graph", "q" and "modulus".
"""

import json
import os
import re
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import IO, Any

import numpy as np

from graphcodes.codes.base.errors import MAX_TEXT_BYTES, InputError, one_of, require_entries
from graphcodes.codes.base.files import PathLike, is_stream
from graphcodes.codes.base.options import as_flags
from graphcodes.codes.base.output import write_draft
from graphcodes.codes.code.code import Code, NodeMap
from graphcodes.codes.fields.finite_field import Symbols
from graphcodes.codes.fields.polynomials import as_text
from graphcodes.codes.loading.files import TOO_LARGE
from graphcodes.codes.loading.numbers import Sparse
from graphcodes.codes.parity.checks import rows_of

FORMAT, VERSION = "graphcodes-code", 2

_PIECE = 1 << 16
_MATRIX_CELLS = 1 << 22  # a larger binary matrix is written as its checks
MATRIX_FORMATS = ("alist", "mtx", "json", "npy", "npz", "csv")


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
    head |= {"n": code.n} | _model_of(code)  # n stands first
    if code.symmetries:
        head["symmetries"] = [_map_as_json(node_map) for node_map in code.symmetries]
    return head


def _map_as_json(node_map: NodeMap) -> Any:
    nodes = [*map(int, node_map.nodes)]
    if node_map.scalars is None:
        return nodes
    return {"nodes": nodes, "scalars": [*map(int, node_map.scalars)]}


def write_code(draft: Path, code: Code, format: str) -> None:
    """Into a file that is staged."""
    one_of("format", format, MATRIX_FORMATS)
    if format == "json":
        write_draft(draft, json_lines(code))
    elif format == "alist":
        write_draft(draft, _alist_lines(code))
    elif format == "mtx":
        write_draft(draft, _mtx_lines(code))
    elif format == "csv":
        if not code.num_checks:
            raise InputError("a code without checks has no rows to write as csv; choose json")
        write_draft(draft, csv_lines(code.parity_check_matrix()))
    else:
        with open(draft, "wb") as file:
            if format == "npy":
                np.save(file, code.parity_check_matrix(), allow_pickle=False)
            else:
                _write_npz(file, code)


def options_to_read(code: Code, format: str) -> str:
    """The options that say what a file of this format cannot; "" if it needs none."""
    if format in ("json", "mtx", "npz"):
        return ""
    graph = code.graph
    options: dict[str, Any] = {"graph": graph.option or graph.kind}
    if code.q != 2 and format != "alist":
        options["q"] = code.q
    if code.field.m > 1:
        options["modulus"] = code.modulus
    if code.field.m > 1 or (code.q > 10 and format == "csv"):
        options["entries"] = "decimal"
    if orders := graph.orders:
        options["edge_order"] = orders[0]
    if format == "csv" and code.q > 2:  # a row may look like a header
        options["shape"] = f"{code.num_checks}x{code.num_edges}"
    return as_flags(options | {"generator": False})


def _model_of(code: Code) -> dict[str, Any]:
    modulus = {"modulus": code.field.modulus} if code.field.modulus else {}
    return {"graph": code.graph.to_json(), "n": code.n, "q": code.q, **modulus}


def _sparse_checks(code: Code) -> Sparse:
    """The parity-check matrix of a code, row after row, for a writer."""
    shape = code.num_checks, code.num_edges
    if not code.field.is_binary:
        matrix = code.parity_check_matrix()
        require_entries(int(np.count_nonzero(matrix)))
        rows, columns = np.nonzero(matrix)
        return Sparse(shape, rows, columns, matrix[rows, columns])
    lists = rows_of(code)
    rows = np.repeat(np.arange(len(lists)), np.array([len(row) for row in lists], dtype=np.int64))
    return Sparse(shape, rows, np.concatenate([rows[:0], *lists]), np.ones(len(rows), np.uint8))


def csv_lines(matrix: Symbols) -> Iterator[str]:
    if matrix.max(initial=0) > 9:
        yield from (",".join(map(str, row.tolist())) + "\n" for row in matrix)
        return
    # Single digits stand in fixed places, which is many times faster.
    line = np.full(2 * matrix.shape[1], ord(","), dtype=np.uint8)
    line[-1] = ord("\n")
    for row in matrix:
        line[::2] = row + ord("0")
        yield line.tobytes().decode()


def _alist_lines(code: Code) -> Iterator[str]:
    """With zero padding, which every reader takes."""
    matrix, has_values = _sparse_checks(code), code.q > 2
    halves = matrix.T, matrix
    weights = [np.bincount(half.rows, minlength=half.shape[0]) for half in halves]
    yield _line([*matrix.T.shape, code.q] if has_values else matrix.T.shape)
    yield _line(sizes.max(initial=0) for sizes in weights)
    yield from (_line(sizes.tolist()) for sizes in weights)
    for half, sizes in zip(halves, weights, strict=True):
        parts = [half.columns + 1, half.values] if has_values else [half.columns + 1]
        numbers = np.column_stack(parts)[np.argsort(half.rows, kind="stable")].ravel()
        longest, start = len(parts) * int(sizes.max(initial=0)), 0
        for size in (len(parts) * sizes).tolist():
            yield _line(numbers[start : start + size].tolist() + [0] * (longest - size))
            start += size


def _line(numbers: Iterable[int]) -> str:
    return " ".join(map(str, numbers)) + "\n"


def _mtx_lines(code: Code) -> Iterator[str]:
    matrix, field = _sparse_checks(code), code.field
    yield f"%%MatrixMarket matrix coordinate integer general\n% Field: {field.name}"
    if field.modulus:
        polynomial = re.sub(r"(?<=\d)x", "*x", as_text(field.modulus, field.p)).replace(" ", "")
        key = "PrimitiveP(x)" if field.primitive == field.p else "Modulus"
        yield f" {key}: {polynomial} Format: VectorInt"
    yield f"\n% graph: {code.graph.to_json()}, n = {code.n}\n"
    yield f"{matrix.shape[0]} {matrix.shape[1]} {len(matrix.rows)}\n"
    for start in range(0, len(matrix.rows), _PIECE):
        piece = slice(start, start + _PIECE)
        entries = [matrix.rows[piece] + 1, matrix.columns[piece] + 1, matrix.values[piece]]
        yield "%d %d %d\n" * len(entries[0]) % tuple(np.column_stack(entries).ravel().tolist())


def _write_npz(file: IO[bytes], code: Code) -> None:
    """As `scipy.sparse.save_npz` writes a CSR matrix. SciPy passes over the keys of the model."""
    matrix = _sparse_checks(code)
    np.savez_compressed(
        file,
        format=b"csr",
        shape=matrix.shape,
        data=matrix.values,
        indices=matrix.columns.astype(np.int32),
        indptr=np.searchsorted(matrix.rows, np.arange(matrix.shape[0] + 1)).astype(np.int32),
        **_model_of(code),
    )


def too_large_to_read(path: PathLike) -> str | None:
    """A notice for a text file that was written for other tools, but that we would refuse."""
    large = not is_stream(path) and os.path.getsize(path) > MAX_TEXT_BYTES
    return f"note: graphcodes cannot read {path} back: {TOO_LARGE}" if large else None
