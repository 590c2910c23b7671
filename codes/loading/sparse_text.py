"""Sparse matrices as text: alist and Matrix Market.

Over a larger field, q follows the sizes, and the value of an entry follows its index.
"""

import re
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from graphcodes.codes.base.arrays import Ints
from graphcodes.codes.base.errors import InputError, brief
from graphcodes.codes.graphs.labeling import strays
from graphcodes.codes.loading.cells import refusal
from graphcodes.codes.loading.columns import fits_transposed, graph_with
from graphcodes.codes.loading.declarations import declared_in, with_declared
from graphcodes.codes.loading.elements import Notation, powers
from graphcodes.codes.loading.numbers import RawMatrix, from_entries, require_numbers
from graphcodes.codes.loading.spec import CodeSpec

BANNER = "%%MatrixMarket"
_FORMAT = re.compile(r"(Additive|Power|Vector)Int")
_FIELD_LINE = re.compile(r"(?m)^%\s*Field:")
_EXPORTED = re.compile(r"(?m)^% graph: .*, n = \d+$")
_HEADER = (
    rf"{BANNER}\s+matrix\s+(coordinate|array)\s+"
    r"(pattern|integer|unsigned-integer|real|double)\s+(general|symmetric)\b"
)


def _numbers_in(source: str) -> tuple[NDArray[np.float64], list[str], int]:
    """All numbers in order; the comments and titles; and how many numbers the first line has."""
    notes = re.findall("[%#].*", source)
    text = re.sub("[%#].*", "", source).translate(str.maketrans(",;\xa0", "   "))
    start = re.search(r"^[ \t]*[0-9]+[ \t]+[0-9][0-9 \t]*$", text, flags=re.MULTILINE)
    if not start:
        raise InputError("no line gives the size of the matrix")
    for number, title in enumerate(text[: start.start()].split("\n"), start=1):
        if title.strip() and not any(word.isalpha() for word in re.split(r"\W+", title)):
            raise refusal(source, number, "it is neither a title nor the size")
    notes += source.split("\n", number)[: number - 1]
    pieces, at = [], start.start()
    while at < len(text):  # in pieces, since a list of words is many times their size
        stop = text.find("\n", at + (1 << 20)) + 1 or len(text)
        try:
            pieces.append(_parse_piece(text[at:stop]))
        except ValueError:
            stray = next(word for word in text[at:stop].split() if not _is_number(word))
            line = text.count("\n", 0, text.index(stray, at)) + 1
            raise refusal(source, line, f"{brief(stray)} is not a number") from None
        at = stop
    return np.concatenate(pieces), notes, len(start[0].split())


def _parse_piece(text: str) -> NDArray[np.float64]:
    # NumPy's reader is several times faster, but lenient, so it only gets plain digits.
    if text.strip() and not text.encode().translate(None, b"0123456789 \t\n"):
        return np.fromstring(text, dtype=np.int64, sep=" ").astype(np.float64)
    return np.array(text.split(), dtype=np.float64)


def _is_number(word: str) -> bool:
    try:
        float(word)
    except ValueError:
        return False
    return True


def _counts(numbers: NDArray[Any]) -> Ints:
    """Sizes and indices as integers."""
    if (stray := strays(numbers, 2**40 - 1)).any():
        raise InputError(f"a size or an index cannot be {numbers[stray][0]:g}")
    return numbers.astype(np.int64)


def looks_like_alist(text: str) -> bool:
    """Two sizes and perhaps q, two weights, and then a line of weights for each of the sizes."""
    lines = [
        line.split() for line in text[: 1 << 22].split("\n", 50)[:50] if line.strip()[:1].isdigit()
    ]
    sizes = [len(line) for line in lines[:4]]
    is_headed = len(sizes) == 4 and sizes[0] <= 3 and sizes[1] == 2
    return is_headed and [*map(str, sizes[2:])] == lines[0][:2] and sizes != [2, 2, 2, 2]


def parse_alist(text: str, spec: CodeSpec) -> RawMatrix:
    """The first half is the columns, as MacKay has it, unless the graph only fits the reverse."""
    values, notes, first_line = _numbers_in(text)
    numbers, spec = _counts(values), declared_in(spec, notes)
    require_numbers(spec.entries)
    width, height = numbers[:2].tolist()
    q, body = (int(numbers[2]), numbers[5:]) if first_line == 3 else (None, numbers[4:])
    spec = with_declared(spec, [("q", q)] if q else [])
    weights, lists = np.split(body, [width + height])
    if len(weights) < width + height:
        raise InputError(f"the file ends before its {width} column and {height} row weights")
    indices, entries = _listed_entries(lists, weights, q)
    notation: Notation = "powers" if spec.entries == "powers" and q else "decimal"
    if notation == "powers":
        entries = powers(entries, spec.field).astype(np.int64)
    elif not entries.all():
        raise InputError("a listed entry is 0. If the values are exponents, give --entries powers")
    owners = np.repeat(np.arange(width + height), weights)
    half = int(weights[:width].sum())
    rows, columns = indices[:half], owners[:half]
    matrix = from_entries((height, width), rows, columns, entries[:half], spec)

    # Row, column and value make one number, so that the two halves can be compared by sorting.
    by_column = (rows << 24 | columns) << 16 | entries[:half]
    by_row = ((owners[half:] - width) << 24 | indices[half:]) << 16 | entries[half:]
    in_range = indices[half:].max(initial=-1) < width and entries.max(initial=0) < matrix.field.q
    if not (in_range and np.array_equal(np.sort(by_column), np.sort(by_row))):
        raise InputError("the column lists and the row lists describe different matrices")
    kind, loops = spec.graph or "undirected", spec.loops is not False
    is_settled = spec.transpose or graph_with(kind, width, loops)
    if not is_settled and fits_transposed(kind, matrix.shape, loops):
        matrix = matrix.transposed()
    return replace(matrix, notes=notes, notation=notation, other_notations=["powers"] if q else [])


def _listed_entries(lists: Ints, weights: Ints, q: int | None) -> tuple[Ints, Ints]:
    """The indices from 0 and their values, without the zeros that pad each list."""
    # Some tools give q = 2 and leave the values out.
    is_paired = q is not None and (q != 2 or np.count_nonzero(lists) != weights.sum())
    if not is_paired:
        indices, entries = lists, np.ones_like(lists)
    elif len(lists) % 2:
        raise InputError("its first line gives q, so a value must follow each index")
    else:
        indices, entries = lists[::2], lists[1::2]
    indices, entries = indices[indices != 0] - 1, entries[indices != 0]
    if weights.max(initial=0) > len(indices) or weights.sum() != len(indices):
        raise InputError(f"the weights promise {weights.sum()} indices, but {len(indices)} follow")
    return indices, entries


def parse_mtx(text: str, spec: CodeSpec) -> RawMatrix:
    layout, kind, symmetry = _header(text)
    numbers, notes, _ = _numbers_in(text)
    notes = [note for note in notes if BANNER.lower() not in note.lower()]
    spec = declared_in(spec, notes)
    require_numbers(spec.entries)
    height, width = _counts(numbers[:2]).tolist()
    rows, columns, values = _mtx_entries(numbers, layout, kind, symmetry == "symmetric")
    comments, field = "\n".join(notes), spec.field
    has_choice, stated = kind != "pattern" and field.m > 1, _FORMAT.search(comments)
    if stated and has_choice:
        spec = with_declared(spec, [("entries", "powers" if stated[1] == "Power" else "decimal")])
    # QDistRnd reads no other layout. Its entries are exponents, unless the format says otherwise.
    is_theirs = "PrimitiveP(" in comments or (layout == "coordinate" and _FIELD_LINE.search(text))
    notation: Notation = "decimal"
    if spec.entries == "powers" or (has_choice and is_theirs and not spec.entries):
        if is_theirs:
            values = np.where(values > 0, values % (field.q - 1), values)
        values, notation = powers(values, field), "powers"
    elif (stated and stated[1] == "Additive") or (spec.q == 2 and "GF(2)" in comments):
        values = np.where(np.isfinite(values), np.nan_to_num(values) % field.p, values)
    if _EXPORTED.search(comments):
        spec = spec.as_exported()
    others = ["decimal" if notation == "powers" else "powers"] if has_choice else []
    matrix = from_entries((height, width), rows, columns, values, spec)
    return replace(matrix, notes=notes, notation=notation, other_notations=others)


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


def _mtx_entries(
    numbers: NDArray[Any], layout: str, kind: str, is_symmetric: bool
) -> tuple[Ints, Ints, NDArray[Any]]:
    """The rows, the columns and the values, from all the numbers of the file."""
    (height, width), values = _counts(numbers[:2]).tolist(), numbers[2:]
    if is_symmetric and height != width:
        raise InputError(f"a symmetric matrix must be square, not {height} x {width}")
    if layout == "coordinate":  # the third number counts the entries that follow it
        step = 2 if kind == "pattern" else 3
        _require_count(len(numbers) - 3, step * int(_counts(numbers[2:3]).sum()))
        entries = numbers[3:].reshape(-1, step)
        rows, columns = _counts(entries[:, :2]).T - 1
        values = np.ones(len(entries)) if kind == "pattern" else entries[:, 2]
    elif is_symmetric:  # column after column, from the diagonal down
        _require_count(len(values), height * (height + 1) // 2)
        columns, rows = np.triu_indices(height)
    else:
        _require_count(len(values), height * width)
        columns, rows = np.divmod(np.arange(len(values)), max(height, 1))
    if is_symmetric:
        off = rows != columns
        rows, columns = np.append(rows, columns[off]), np.append(columns, rows[off])
        values = np.append(values, values[off])
    return rows, columns, values


def _require_count(found: int, promised: int) -> None:
    if found != promised:
        raise InputError(f"the size line promises {promised} numbers, but {max(found, 0)} follow")
