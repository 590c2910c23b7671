"""The Matrix Market exchange format."""

import re
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from graphcodes.codes.code import Code
from graphcodes.codes.constructions.listed import rows_of
from graphcodes.codes.errors import InputError
from graphcodes.codes.formats.bit_matrix import BitMatrix, from_entries
from graphcodes.codes.formats.declarations import declared_fields
from graphcodes.codes.formats.numbers import counts, parse_numbers

BANNER = "%%MatrixMarket"
_HEADER = (
    rf"{BANNER}\s+matrix\s+(coordinate|array)\s+"
    r"(pattern|integer|unsigned-integer|real|double)\s+(general|symmetric)\b"
)


def parse_mtx(text: str) -> BitMatrix:
    header = re.search(_HEADER, text, flags=re.IGNORECASE)
    if not header:
        raise InputError(
            f"the header must be like '{BANNER} matrix coordinate pattern general': coordinate "
            "or array; pattern, integer or real; general or symmetric"
        )
    layout, field, symmetry = (word.lower() for word in header.groups())
    if len(re.findall(_HEADER, text, flags=re.IGNORECASE)) > 1:
        raise InputError("the file holds several matrices; keep one")
    numbers, notes = parse_numbers(text)
    height, width = counts(numbers[:2]).tolist()
    if symmetry == "symmetric" and height != width:
        raise InputError(f"a symmetric matrix must be square, not {height} x {width}")

    if layout == "array":
        values = numbers[2:]
        size = height * width if symmetry == "general" else height * (height + 1) // 2
        _require_count(len(values), size)
        if symmetry == "general":
            columns, rows = np.divmod(np.arange(size), max(height, 1))
        else:
            columns, rows = np.triu_indices(height)
    else:
        step = 2 if field == "pattern" else 3
        _require_count(len(numbers) - 3, step * int(counts(numbers[2:3]).sum()))
        entries = numbers[3:].reshape(-1, step)
        rows, columns = counts(entries[:, :2]).T - 1
        values = entries[:, 2] if step == 3 else np.ones(len(entries))
    if symmetry == "symmetric":
        off = rows != columns
        rows, columns = np.append(rows, columns[off]), np.append(columns, rows[off])
        values = np.append(values, values[off])
    if any(declared_fields(notes)) and np.isfinite(values).all():  # it is GF(2), where -1 is 1
        values = values % 2
    return replace(from_entries((height, width), rows, columns, values), notes=notes)


def _require_count(found: int, promised: int) -> None:
    if found != promised:
        raise InputError(f"the size line promises {promised} numbers, but {max(found, 0)} follow")


def mtx_lines(code: Code) -> Iterator[str]:
    rows = rows_of(code)
    yield f"{BANNER} matrix coordinate integer general\n"
    yield f"% checks on {code.n} nodes; the edge [i, j], i >= j, is column i(i+1)/2 + j + 1\n"
    yield f"{code.num_checks} {code.num_edges} {sum(map(len, rows))}\n"
    for number, row in enumerate(rows, start=1):
        yield "".join(f"{number} {column} 1\n" for column in (row + 1).tolist())
