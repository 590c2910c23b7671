"""A matrix as text: a table, or the print of some program."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from graphcodes.codes.fields.finite_field import BINARY, FiniteField, Symbols
from graphcodes.codes.formats.matrices.raw import RawMatrix
from graphcodes.codes.formats.text.field_names import NamedField
from graphcodes.codes.formats.text.notation import powers
from graphcodes.codes.formats.text.table import Table, parse_table, refusal

# Sage's matrix(GF(4), ...), Magma's and GAP's One(GF(4)) take integers modulo p.
_COERCION = re.compile(r"(?i)matrix ?\( ?(GF|F|K)\b|\* ?One\b")
_FIELD_WORD = re.compile(r"(?i)GF|field|over|Z\(|Mod\(|ZZ|ternary")  # more than a bare "q = 5"


def parse_plain(text: str, asked: NamedField, declared: str | None, one_column: bool) -> RawMatrix:
    """`declared` is the option `entries`. A single column is refused, unless `one_column`."""
    table = parse_table(text, field=asked, entries=declared)
    rows, field = table.rows, table.field or BINARY
    [(width, _)] = Counter(map(len, rows)).most_common(1)
    for index, row in enumerate(rows):
        if len(row) != width:
            cause = f"row {index} (counting from 0) has {len(row)} cells, but others have {width}"
            raise refusal(text, table.lines[index], cause)
    if len(rows) > 1 and width == 1 and not one_column:
        cause = (
            "it gives one entry of a sparse matrix. Save that with scipy.sparse.save_npz, or as "
            "Matrix Market"
            if table.labels and re.fullmatch(r"\(\d+, ?\d+\)", table.labels[0])
            else f"the file is one column of {len(rows)} entries; put each check on a line"
        )
        raise refusal(text, table.lines[0], cause)
    entries = np.stack(rows, dtype=field.dtype, casting="unsafe")
    header = table.header.text if table.header else ""
    labels = "; ".join(table.labels)
    doubts = [*table.doubts, *(() if field.is_binary else _doubts(table, entries, field, text))]
    if declared == "powers":
        entries = powers(np.where(entries == field.q - 1, -1, entries.astype(np.int32)), field)
    if field.p > 2 and asked.q is None and entries.max() < 2 and not _FIELD_WORD.search(text):
        doubts.append(f"its entries are 0 and 1, but a title made them {field.name}; give --q")
    matrix = RawMatrix(entries, field, table.notes, header, labels, table.gaps, doubts)
    return replace(matrix, notation=table.notation)


def _doubts(table: Table, entries: Symbols, field: FiniteField, text: str) -> Iterator[str]:
    """Over a larger field, 0 1 2 3 can be a header as well as a check."""
    (height, width), first = entries.shape, int(entries[0, 0])
    counts = first < 2 and np.array_equal(entries[0], np.arange(width) + first)
    if counts and height > 1 and width > 3 and not table.header and "[" not in text:
        yield (
            f"line {table.lines[0]} counts up, and was read as a check. If it is a header, remove "
            "it; to say that it is none, put the rows in brackets"
        )
    if table.header and not table.labels and re.fullmatch(r"[\d\s,;]+", table.header.text):
        yield (
            f"line {table.header.number} was read as a header, since it counts up past the "
            f"elements of {field.name}"
        )
    is_coerced = field.m > 1 and any(map(_COERCION.search, table.notes))
    if is_coerced and entries.max() >= field.p and not re.search(r"\[[^][]*[^\W\d]", text):
        yield (
            f"its integers were read as the elements of {field.name} with those digits, but Sage, "
            f"Magma and GAP would take them modulo {field.p}"
        )
