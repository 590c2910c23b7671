"""The Matrix Market exchange format, with the line "% Field: GF(q)" that QDistRnd adds to it."""

import re
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from graphcodes.codes.base.errors import InputError
from graphcodes.codes.fields.finite_field import FiniteField
from graphcodes.codes.fields.polynomials import as_text
from graphcodes.codes.formats.matrices.numbers import counts, parse_numbers
from graphcodes.codes.formats.matrices.raw import RawMatrix, Sparse, from_entries
from graphcodes.codes.formats.text.field_names import Asked, named_field, settled_field

BANNER = "%%MatrixMarket"
_PIECE = 1 << 16
_HEADER = (
    rf"{BANNER}\s+matrix\s+(coordinate|array)\s+"
    r"(pattern|integer|unsigned-integer|real|double)\s+(general|symmetric)\b"
)


def parse_mtx(text: str, asked: Asked) -> RawMatrix:
    header = re.search(_HEADER, text, flags=re.IGNORECASE)
    if not header:
        raise InputError(
            f"the header must be like '{BANNER} matrix coordinate pattern general': coordinate "
            "or array; pattern, integer or real; general or symmetric"
        )
    layout, kind, symmetry = (word.lower() for word in header.groups())
    if len(re.findall(_HEADER, text, flags=re.IGNORECASE)) > 1:
        raise InputError("the file holds several matrices; keep one")
    numbers, notes, _ = parse_numbers(text)
    field = settled_field(notes, asked)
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
        step = 2 if kind == "pattern" else 3
        _require_count(len(numbers) - 3, step * int(counts(numbers[2:3]).sum()))
        entries = numbers[3:].reshape(-1, step)
        rows, columns = counts(entries[:, :2]).T - 1
        values = entries[:, 2] if step == 3 else np.ones(len(entries))
    if symmetry == "symmetric":
        off = rows != columns
        rows, columns = np.append(rows, columns[off]), np.append(columns, rows[off])
        values = np.append(values, values[off])
    doubts = []
    if field and field.is_binary and named_field(notes) and np.isfinite(values).all():
        values = values % 2
    elif field and field.m > 1 and _has_exponents(notes) and kind != "pattern":
        values = _powers(values, field)
        doubts.append(
            "its entries were read as exponents of x, as QDistRnd writes them. If they are the "
            "elements themselves, add Format: VectorInt to the line that names the field"
        )
    elif field and field.m > 1 and layout == "coordinate" and not values.all():
        doubts.append(
            "it lists entries that are 0. If its entries are exponents of x, add Format: PowerInt "
            "to the line that names the field"
        )
    matrix = from_entries((height, width), rows, columns, values, field)
    is_sure = any("Format:" in note for note in notes)
    return replace(matrix, notes=notes, doubts=() if is_sure else doubts)


def _has_exponents(notes: list[str]) -> bool:
    """QDistRnd writes exponents, and then always names the polynomial."""
    text = "\n".join(notes)
    return "PowerInt" in text or ("PrimitiveP(" in text and "VectorInt" not in text)


def _powers(exponents: NDArray[Any], field: FiniteField) -> NDArray[Any]:
    """The exponent -1 stands for zero."""
    return np.where(exponents == -1, 0, field.power(field.p, counts(exponents + 1) - 1))


def _require_count(found: int, promised: int) -> None:
    if found != promised:
        raise InputError(f"the size line promises {promised} numbers, but {max(found, 0)} follow")


def mtx_lines(matrix: Sparse, field: FiniteField, comments: list[str]) -> Iterator[str]:
    yield f"{BANNER} matrix coordinate integer general\n% Field: {field.name}"
    if field.modulus:
        polynomial = re.sub(r"(?<=\d)x", "*x", as_text(field.modulus, field.p)).replace(" ", "")
        key = "PrimitiveP(x)" if field.primitive == field.p else "Modulus"
        yield f" {key}: {polynomial} Format: VectorInt"
    yield "\n" + "".join(f"% {comment}\n" for comment in comments)
    yield f"{matrix.shape[0]} {matrix.shape[1]} {len(matrix.rows)}\n"
    for start in range(0, len(matrix.rows), _PIECE):
        piece = slice(start, start + _PIECE)
        entries = [matrix.rows[piece] + 1, matrix.columns[piece] + 1, matrix.values[piece]]
        yield "%d %d %d\n" * len(entries[0]) % tuple(np.column_stack(entries).ravel().tolist())
