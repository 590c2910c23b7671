"""Tables of 0, 1 and ? as people save them: any separator, titles, labels, comments."""

import re
from functools import lru_cache

import numpy as np

from graphcodes.codes.errors import InputError, brief
from graphcodes.codes.graphs.edges import Bytes

ERASED = 2
_STRAY = 3

_WORDS = {"?": ERASED, "nan": ERASED, "true": 1, "false": 0}
_BY_CHARACTER = bytes({"0": 0, "1": 1, "?": ERASED}.get(chr(c), _STRAY) for c in range(256))
_TRIM = " \t\xa0\u200b\"'[]()"
# A cell like #DIV/0! or #N/A is a stray value. Taken for a comment, it would cost a whole row.
_SHEET_ERROR = re.compile(
    r'(^|[,;\t|"]|[01] )#([^\sa-z,;#]*[A-Z][^\sa-z,;]*|##+(?=[,;]))([,;\t"]|$| [01])'
)
_NESTED_ROWS = re.compile(r"[\])]\s*,?\s*[\[(]")  # as in [[0, 1], [1, 0]]

Row = tuple[int, list[str]]  # a line's number and its cells


def parse_table(text: str, erasures: bool = False, square: bool = False) -> list[Bytes]:
    """The rows of a table, which may differ in length. With `erasures`, ? is ERASED."""
    rows = [
        (number, cells)
        for number, line in enumerate(text.split("\n"), start=1)
        for part in _NESTED_ROWS.split(_without_comment(line))
        if (cells := _cells(part))
    ]
    headings = 0
    while headings < len(rows) and _is_heading(rows, headings, square):
        headings += 1
    header = rows[headings - 1][1] if headings else []
    rows = rows[headings:]
    if not rows:
        raise InputError("the file holds no rows of 0 and 1")
    if square and len(header) in (len(rows), len(rows) + 1):
        _require_order(header[-len(rows) :])
    if _has_row_labels(rows, header):
        if square:
            _require_order([cells[0] for _, cells in rows])
        rows = [(number, cells[1:]) for number, cells in rows]
    if all(len(cells) == 1 and re.fullmatch("[01?]+", cells[0]) for _, cells in rows):
        rows = [(number, list(cells[0])) for number, cells in rows]
    return [_values(index, row, ERASED if erasures else 1) for index, row in enumerate(rows)]


def _without_comment(line: str) -> str:
    if line.lstrip(_TRIM).startswith(("%", "//", "sep=", "```")):
        return ""
    return line.partition("#")[0] if "#" in line and not _SHEET_ERROR.search(line) else line


def _cells(line: str) -> list[str]:
    line = line.strip(" \xa0")
    if not line.strip("-=+|:" + _TRIM):
        return []
    if "|" in line:
        line = line.strip("|")
    line = line.rstrip(",;" + _TRIM)
    # Beside semicolons or tabs, a comma is a decimal comma.
    separator = next((mark for mark in ";\t|," if mark in line), None)
    cells = line.lstrip("[( ").split(separator)
    if any(mark in line for mark in _TRIM):
        cells = [cell.strip(_TRIM) for cell in cells]
    return cells


@lru_cache(maxsize=256)
def _value(cell: str) -> int:
    if re.fullmatch(r"[+-]?([01]?[.,]0+|[01][.,]?)([eE][+-]?0+)?", cell):
        return 0 if "1" not in cell else _STRAY if cell[0] == "-" else 1
    return _WORDS.get(cell.lower(), _STRAY)


def _values(index: int, row: Row, top: int) -> Bytes:
    line, cells = row
    joined = "".join(cells)
    if len(joined) == len(cells) and joined.isascii() and all(cells):
        values = np.frombuffer(joined.encode().translate(_BY_CHARACTER), dtype=np.uint8)
    else:
        values = np.array([_value(cell) for cell in cells], dtype=np.uint8)
    if (values > top).any():
        column = int((values > top).argmax())
        found = f"holds {brief(cells[column])}" if cells[column] else "is empty"
        allowed = "0, 1 or ?" if top == ERASED else "0 or 1"
        raise InputError(
            f"row {index}, column {column} (counting from 0; line {line} of the file) {found}, "
            f"but must be {allowed}"
        )
    return values


def _counts_up(labels: list[str]) -> bool:
    return any(labels == [str(k + first) for k in range(len(labels))] for first in (0, 1))


def _is_heading(rows: list[Row], index: int, square: bool) -> bool:
    """A title or column labels, as opposed to a first row with a stray value in it."""
    cells, below = rows[index][1], len(rows) - index - 1
    labels = cells if cells[0].isdigit() or _value(cells[0]) != _STRAY else cells[1:]
    could_be_data = labels == ["0", "1"] and not (square and below == 2)
    if len(labels) >= 2 and _counts_up(labels) and not could_be_data:
        return True
    values = sum(_value(cell) != _STRAY or not cell.strip("01?") for cell in cells if cell)
    words = sum(_value(cell) == _STRAY and any(map(str.isalpha, cell)) for cell in cells)
    last = rows[-1][1]
    bits = sum("".join(cells).count(mark) for mark in "01?")
    if not words or (len(last) == 1 and bits >= max(2, len(last[0]) - 2) and len(last[0]) > 1):
        return False  # with rows like 0110, a line with nearly as many bits is a damaged row
    return not values or (words >= values and len(cells) != len(last) and index < 3)


def _has_row_labels(rows: list[Row], header: list[str]) -> bool:
    firsts = [cells[0] for _, cells in rows]
    if any(len(cells) < 2 for _, cells in rows):
        return False
    if _counts_up(firsts):
        return len(rows) > 2 or (bool(header) and not header[0])
    named = all(_value(cell) == _STRAY and any(map(str.isalpha, cell)) for cell in firsts)
    return named and len(set(firsts)) == len(firsts) > 1


def _require_order(labels: list[str]) -> None:
    """Nodes are taken by position, so numbered labels in another order would mislead."""
    found = [re.fullmatch(r"(\D*)([0-9]{1,6})", label) for label in labels]
    numbers = [str(int(match[2])) for match in found if match]
    if len(numbers) == len(labels) and not _counts_up(numbers):
        raise InputError(f"node labels must count up from 0 or 1, not {brief(labels)}")
