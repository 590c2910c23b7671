"""The grammar of a table: titles, a size, a header, and rows with or without labels."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from graphcodes.codes.clock import checkpoint
from graphcodes.codes.errors import InputError, brief, whole_number
from graphcodes.codes.formats.declarations import require_binary
from graphcodes.codes.formats.edge_names import names_edges
from graphcodes.codes.formats.text.blocks import joined_blocks, require_whole
from graphcodes.codes.formats.text.brackets import from_brackets
from graphcodes.codes.formats.text.cells import (
    DOT,
    EMPTY,
    Line,
    counts_up,
    is_bit,
    is_packed,
    is_word,
    split,
    value,
    values,
)
from graphcodes.codes.formats.text.comments import without_comments
from graphcodes.codes.formats.text.latex import from_latex
from graphcodes.codes.graphs.edges import Bytes

MAX_TITLES = 1000

_SIZE = re.compile(r"\s*(\d{1,9})\s*[\s,;x×]\s*(\d{1,9})[\s,;]*")  # noqa: RUF001
_FOOTER = re.compile(r"\s*\[(\d+) rows x (\d+) columns\]\s*")


class Row(NamedTuple):
    line: Line
    cells: Sequence[str]


@dataclass(frozen=True)
class Table:
    """The rows may differ in length. In a graph, they may hold ERASED and EMPTY."""

    rows: list[Bytes]
    header: Line | None
    labels: list[str]  # of the rows
    notes: list[str]  # titles and comments
    gaps: list[int]  # the rows before which a blank line, a rule or a comment stands


def parse_table(text: str, graph: bool = False) -> Table:
    lines, notes = without_comments(text)
    if sum(bool(re.match(r"#\s*name:", note)) for note in notes) > 1:
        raise InputError("the file holds several matrices or variables; save one alone")
    require_binary(notes)
    lines = [line for line in from_latex(lines) if not _FOOTER.fullmatch(line.text)]
    lines = joined_blocks(from_brackets(lines, notes))
    require_whole(lines)
    rows = [Row(line, cells) for line in lines if (cells := _cells_of(line))]

    top = 0
    while top < len(rows) and (_is_title(rows[top], rows[-1]) or _is_header(rows, top, graph)):
        whole_number("the number of title lines", top := top + 1, 0, MAX_TITLES)
    headings, rows = rows[:top], rows[top:]
    notes += [row.line.text for row in headings]
    require_binary(notes)
    if not rows:
        raise InputError("the file holds no rows of 0 and 1")
    rows = _without_size(rows)
    header = next((row.line for row in headings[::-1] if len(row.cells) > 1), None)
    labels = [row.cells[0] for row in rows] if _has_labels(rows, headings, graph) else []
    body: list[Sequence[str]] = [row.cells[1:] if labels else row.cells for row in rows]
    if all(len(row) == 1 and is_packed(row[0]) for row in body):
        body = [row[0] for row in body]
    found = _checked_values(rows, body, graph)
    return Table(found, header, labels, notes, _gaps(lines, rows))


def _cells_of(line: Line) -> Sequence[str]:
    """A plain row of single bits stays one string, which is far smaller than a list."""
    checkpoint()
    text = line.text
    if len(text) > 200 and not text[::2].strip("01") and text[1::2] == text[1] * (len(text) // 2):
        return text[::2] if text[1] in ",; \t" else split(text)
    return split(text)


def _is_title(row: Row, last: Row) -> bool:
    """It has a word, and could not be a row that is damaged or has something added."""
    if not any(map(is_word, row.cells[:50])):
        return False
    if len(last.cells) == 1 and len(packed := last.cells[0]) > 1 and is_packed(packed):
        return sum(map(row.line.text.count, "01?")) < max(2, len(packed) - 2)
    words = [word for word in re.split(r"""[\s,;|:=&"'\[\](){}]+""", row.line.text) if word]
    bits = "".join("b" if is_bit(word) else "w" for word in words)
    if len(row.cells) == len(last.cells) > 1 and sum(map(is_bit, row.cells)) > 0:
        return (
            all(map(is_word, words[:1]))
            and 2 * bits.count("b") < len(words) - 1
            and "bb" not in bits
        )
    return "bbb" not in bits and bits.count("b") < max(2, len(last.cells) - 1)


def _is_header(rows: list[Row], index: int, graph: bool) -> bool:
    """Numbers that count up, or names of edges, perhaps after a corner cell."""
    line, cells = rows[index]
    if index == len(rows) - 1:
        return False
    if not graph and names_edges(line.text):
        return True
    labels = cells if cells[0].isdigit() or is_bit(cells[0]) else cells[1:]
    if list(cells) == ["", "0"]:  # a pandas Series
        return True
    two_bits = len(labels) == 2 and all(map(is_bit, labels))
    could_be_data = two_bits and not (graph and len(rows) - index == 3)
    return len(labels) >= 2 and counts_up(labels) and not could_be_data


def _without_size(rows: list[Row]) -> list[Row]:
    size = _SIZE.fullmatch(rows[0].line.text)
    if not size or len(rows) == 1 or max(stated := [*map(int, size.groups())]) < 2:
        return rows
    last = rows[-1].cells
    shape = [len(rows) - 1, len(last[0]) if len(last) == 1 else len(last)]
    if sorted(stated) != sorted(shape):
        raise InputError(
            f"line {rows[0].line.number} seems to give the size {stated[0]} x {stated[1]}, but "
            f"{shape[0]} rows of {shape[1]} follow"
        )
    return rows[1:]


def _has_labels(rows: list[Row], headings: list[Row], graph: bool) -> bool:
    firsts = [row.cells[0] for row in rows]
    has_corner = bool(headings) and not headings[-1].cells[0]
    if any(len(row.cells) < 2 for row in rows) and not (graph and has_corner):
        return False
    if counts_up([first.rstrip(":") for first in firsts]):
        return len(rows) > 2 or has_corner
    named = all(is_word(first) or names_edges(first, least=1) for first in firsts)
    if named and any("=" in row.line.text for row in rows):
        raise InputError("the file assigns several matrices or rows; keep one matrix")
    return named and len(set(firsts)) == len(firsts) > 1


def _checked_values(rows: list[Row], cells: list[Sequence[str]], graph: bool) -> list[Bytes]:
    found = [values(row) for row in cells]
    if not any((row == 0).any() for row in found):  # GAP and Julia print a dot for each zero
        found = [np.where(row == DOT, 0, row).astype(np.uint8) for row in found]
    for index, (row, bits) in enumerate(zip(rows, found, strict=True)):
        if (stray := bits > (EMPTY if graph else 1)).any():
            raise InputError(
                _objection(row, index, cells[index], int(stray.argmax()), rows[-1], graph)
            )
    return found


def _objection(
    row: Row, index: int, cells: Sequence[str], column: int, last: Row, graph: bool
) -> str:
    number, cell = row.line.number, cells[column]
    if index and _is_title(row, last if row is not last else Row(row.line, "000")):
        return (
            f"line {number}, {brief(row.line.text.strip())}, is text below a row: the file may "
            "hold two matrices. Keep one, or mark the line as a comment with #"
        )
    found = f"holds {brief(cell)}" if value(cell) != EMPTY else "is empty"
    allowed = "0, 1 or ?" if graph else "0 or 1"
    if index == column == 0 and value(cell) == EMPTY:
        allowed += ". If this is a header of two lines, write one, with names like 1-0"
    return (
        f"row {index}, column {column} (counting from 0; line {number} of the file) {found}, "
        f"but must be {allowed}"
    )


def _gaps(lines: list[Line], rows: list[Row]) -> list[int]:
    filled = {id(row.line) for row in rows}
    places = [place for place, line in enumerate(lines) if id(line) in filled]
    return [index for index, (a, b) in enumerate(pairwise(places), start=1) if b > a + 1]
