"""The Matrix Market exchange format, with the line "% Field: GF(q)" that QDistRnd adds to it."""

import re
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from graphcodes.codes.base.arrays import Ints
from graphcodes.codes.base.errors import InputError
from graphcodes.codes.fields.finite_field import BINARY, FiniteField
from graphcodes.codes.fields.polynomials import as_text
from graphcodes.codes.formats.matrices.numbers import counts, parse_numbers
from graphcodes.codes.formats.matrices.raw import RawMatrix, Sparse, from_entries, require_numbers
from graphcodes.codes.formats.text.field_names import NamedField, named_field, settled_field
from graphcodes.codes.formats.text.notation import Notation, powers

BANNER = "%%MatrixMarket"
_PIECE = 1 << 16
_FORMAT = re.compile(r"(Additive|Power|Vector)Int")
_FIELD_LINE = re.compile(r"(?m)^%\s*Field:")
_HEADER = (
    rf"{BANNER}\s+matrix\s+(coordinate|array)\s+"
    r"(pattern|integer|unsigned-integer|real|double)\s+(general|symmetric)\b"
)


_Entries = tuple[Ints, Ints, NDArray[Any]]  # rows, columns and values


def parse_mtx(text: str, asked: NamedField, entries: str | None) -> RawMatrix:
    require_numbers(entries)
    layout, kind, symmetry = _header(text)
    numbers, notes, _ = parse_numbers(text)
    field = settled_field(notes, asked)
    height, width = counts(numbers[:2]).tolist()
    is_symmetric = symmetry == "symmetric"
    if is_symmetric and height != width:
        raise InputError(f"a symmetric matrix must be square, not {height} x {width}")
    if layout == "array":
        rows, columns, values = _array_entries(numbers[2:], height, width, is_symmetric)
    else:
        rows, columns, values = _coordinate_entries(numbers, has_values=kind != "pattern")
    if is_symmetric:
        off = rows != columns
        rows, columns = np.append(rows, columns[off]), np.append(columns, rows[off])
        values = np.append(values, values[off])
    notation, doubts = _notation(notes, field or BINARY, entries, layout, kind)
    is_open = not (entries or doubts or _FORMAT.search("\n".join(notes)))
    if is_open and field and field.m > 1 and layout == "coordinate" and not values.all():
        doubts = ["it lists entries that are 0. If they are exponents of x, give --entries powers"]
    values = _as_elements(values, field or BINARY, notes, notation)
    matrix = from_entries((height, width), rows, columns, values, field)
    return replace(matrix, notes=notes, doubts=doubts, notation=notation)


def _header(text: str) -> list[str]:
    """The layout, the kind of entry and the symmetry."""
    headers = re.findall(_HEADER, text, flags=re.IGNORECASE)
    if not headers:
        raise InputError(
            f"the header must be like '{BANNER} matrix coordinate pattern general': coordinate "
            "or array; pattern, integer or real; general or symmetric"
        )
    if len(headers) > 1:
        raise InputError("the file holds several matrices; keep one")
    return [word.lower() for word in headers[0]]


def _array_entries(values: NDArray[Any], height: int, width: int, is_symmetric: bool) -> _Entries:
    """The values stand column after column; in a symmetric matrix, from the diagonal down."""
    if is_symmetric:
        _require_count(len(values), height * (height + 1) // 2)
        columns, rows = np.triu_indices(height)
    else:
        _require_count(len(values), height * width)
        columns, rows = np.divmod(np.arange(len(values)), max(height, 1))
    return rows, columns, values


def _coordinate_entries(numbers: NDArray[Any], has_values: bool) -> _Entries:
    """The third number counts the entries that follow it."""
    step = 3 if has_values else 2
    _require_count(len(numbers) - 3, step * int(counts(numbers[2:3]).sum()))
    entries = numbers[3:].reshape(-1, step)
    rows, columns = counts(entries[:, :2]).T - 1
    return rows, columns, entries[:, 2] if has_values else np.ones(len(entries))


def _notation(
    notes: list[str], field: FiniteField, entries: str | None, layout: str, kind: str
) -> tuple[Notation, list[str]]:
    """Whether the values are elements or exponents, and the doubts about that."""
    text = "\n".join(notes)
    stated = _FORMAT.search(text)
    if kind == "pattern" or (field.m == 1 and entries != "powers"):
        return "decimal", []
    if stated and entries and (stated[1] == "Power") != (entries == "powers"):
        raise InputError(f"it says {stated[0]}, which the option entries ({entries}) contradicts")
    # QDistRnd reads no other layout. Its powers are those of Conway's root, unless it names one.
    is_theirs = "PrimitiveP(" in text or (layout == "coordinate" and _FIELD_LINE.search(text))
    if entries == "decimal" or (stated and stated[1] != "Power"):
        return "decimal", []
    if stated or entries:
        return "roots" if is_theirs else "powers", []
    if not is_theirs:
        return "decimal", []
    return "roots", [
        "its entries were read as exponents of x, as QDistRnd reads them (--entries powers). If "
        "they are the elements themselves, give --entries decimal"
    ]


def _as_elements(
    values: NDArray[Any], field: FiniteField, notes: list[str], notation: Notation
) -> NDArray[Any]:
    """The values as QDistRnd means them."""
    if not np.isfinite(values).all():
        return values
    if notation != "decimal":
        is_reduced = notation == "roots"
        return powers(np.where(is_reduced & (values > 0), values % (field.q - 1), values), field)
    is_additive = any("AdditiveInt" in note for note in notes)
    return values % field.p if is_additive or (field.is_binary and named_field(notes)) else values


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
