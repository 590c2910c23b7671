"""The cells of one line, and the value of one cell."""

import re
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from graphcodes.codes.graphs.edges import Bytes

ERASED, EMPTY, DOT, STRAY = 2, 3, 4, 5  # beside the values 0 and 1

TRIM = " \t\xa0\u200b\"'"
_WORDS = {"true": 1, "false": 0, "": EMPTY, ".": DOT, "⋅": DOT, "·": DOT}
_WORDS |= dict.fromkeys(("?", "nan", "na", "<na>", "none", "null"), ERASED)
_BY_CHARACTER = bytes({48: 0, 49: 1, 63: ERASED, 46: DOT}.get(c, STRAY) for c in range(256))
_NUMBER = re.compile(r"[+-]?([01]?[.,]0+|[01][.,]?)([eE][+-]?0+)?")
# An edge like e_{1,0} or "(1, 0)" in front of a row. Its comma parts no cells.
EDGE_LABEL = re.compile(r""""?([A-Za-z_]*[(\[{]\d+, ?\d+[)\]}])"?:?[ \t,;]+(?=[01])""")
_PACKED = re.compile(r"[01?.]+")


class Line(NamedTuple):
    number: int  # in the file, from 1
    text: str


@lru_cache(maxsize=256)
def value(cell: str) -> int:
    if _NUMBER.fullmatch(cell):
        return 0 if "1" not in cell else STRAY if cell[0] == "-" else 1
    return _WORDS.get(cell.lower(), STRAY)


def is_bit(cell: str) -> bool:
    return value(cell) <= ERASED


def is_word(cell: str) -> bool:
    return value(cell) == STRAY and any(map(str.isalpha, cell))


def is_packed(cell: str) -> bool:
    """Like 0110, a row without separators."""
    return bool(_PACKED.fullmatch(cell)) and ("." not in cell or "0" not in cell)


def values(cells: Sequence[str]) -> Bytes:
    joined = cells if isinstance(cells, str) else "".join(cells)
    if len(joined) == len(cells) and joined.isascii() and all(cells):
        return np.frombuffer(joined.encode().translate(_BY_CHARACTER), dtype=np.uint8)
    return np.array([value(cell) for cell in cells], dtype=np.uint8)


def split(text: str) -> list[str]:
    """No cells for a blank line or a rule. Empty cells at the end are dropped."""
    text = text.strip(" \xa0")
    if not text.strip("-=+|:,;" + TRIM):
        return []
    if label := EDGE_LABEL.match(text) or re.match(r"([\w ]{1,40}:) +(?=[01?])", text):
        return [label[1], *split(text[label.end() :].replace(":", "::"))]
    text = (text.strip("|") if "|" in text else text).rstrip(",;" + TRIM)
    # Beside semicolons or tabs, a comma is a decimal comma.
    separator = next((mark for mark in ";\t|," if mark in text), None)
    cells = text.split(separator)
    if separator == "|" and all(map(is_bit, words := re.split(r"[\s|]+", text.strip()))):
        return words  # bars between blocks of columns
    if separator is not None and any(mark in text for mark in TRIM):
        return [cell.strip(TRIM) for cell in cells]
    return (
        [cell.strip(TRIM) for cell in cells]
        if '"' in text or "'" in text or not text.isascii()
        else cells
    )


def counts_up(labels: Sequence[str], *starts: int) -> bool:
    """Whether the labels are the numbers from one of `starts` on; by default from 0 or 1."""
    return any(
        all(_whole(label) == str(number) for number, label in enumerate(labels, first))
        for first in starts or (0, 1)
    )


def _whole(label: str) -> str:
    """A spreadsheet may write the label 2 as 2.0 or 2E+00."""
    return re.sub(r"(?<=\d)([.,]0*)?([eE]\+?0+)?$", "", label) if len(label) > 2 else label
