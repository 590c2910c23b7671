"""The lines of a text less their comments, the cells of one line, and the value of one cell."""

import re
from collections.abc import Callable, Sequence
from decimal import Decimal
from functools import lru_cache, partial
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from graphcodes.codes.base.clock import checkpoint
from graphcodes.codes.base.errors import InputError, brief

ERASED, EMPTY, DOT, STRAY = -1, -2, -3, -4  # beside the elements of a field

TRIM = " \t\xa0\u200b\"'"
_WORDS = {"true": 1, "false": 0, "": EMPTY, ".": DOT, "⋅": DOT, "·": DOT}
_WORDS |= dict.fromkeys(("?", "nan", "na", "<na>", "none", "null"), ERASED)
# A comment in a block; or one to the end of its line, inside which an opening mark opens nothing.
_COMMENT = re.compile(
    r"(?ms)(?P<block>/\*.*?(\*/|\Z)|\(\*.*?(\*\)|\Z)|^[ \t]*%\{[ \t]*$.*?(^[ \t]*%\}|\Z))"
    r"|(?:#|%|//)[^\n]*"
)
_START = re.compile(r"#|%|//")
# A cell like #DIV/0! or #N/A is a stray value. Taken for a comment, it would cost a whole row.
SHEET_ERROR = re.compile(
    r'(^|[,;\t|"]|\d )#([^\sa-z,;#]*[A-Z][^\sa-z,;]+|##+(?=[,;]))([,;\t"]|$| \d)'
)
# Lines that describe a matrix, and whose numbers could be taken for entries.
_CAPTION = re.compile(
    r"(?im)^(?=[^][\d=#%\n]*\[(?:[2-9]|\d\d+), ?\d+(?:, ?[\d.]+)?\][^[#%\n]*\bcode\b[^[\n]*$"
    r"| *\[\d+ rows x \d+ columns\] *$|(z = )?Z\([\d^]+\) *$)"
)
# A type such as "Matrix F^2 <--- F^5", with its exponents above and the p of ZZ/p below.
_TYPE = re.compile(r"(?m)^(?:(?: +(?:ZZ +)?\d+){2} *\n)?\w+ : Matrix .*<--.*(?:\n +(\d+) +\1 *$)?")

# No zero may lead: 01 is a row without separators, and 01 02 10 may be hexadecimal.
_NUMBER = re.compile(
    r"[+-]?((0|[1-9][0-9]{0,19})([.,][0-9]{0,40})?|[.,]0{1,40})([eE][+-]?0*[0-9])?"
)
_HEXADECIMAL = re.compile(r"0[xX][0-9a-fA-F]{1,8}")
HEX_DIGITS = re.compile(r"(?:0[xX])?([0-9a-fA-F]{1,8})[hH]?")
# An edge like e_{1,0} or "(1, 0)" in front of a row. Its comma parts no cells.
EDGE_LABEL = re.compile(r""""?([A-Za-z_]*[(\[{]\d+, ?\d+[)\]}])"?:?[ \t,;]+(?=-?\d)""")


class Line(NamedTuple):
    number: int  # in the file, from 1
    text: str
    is_row: bool = False  # brackets made it a row, so it is no title and no header


class Numbers(NamedTuple):
    """Which integers stand for the elements of GF(q), each modulo q; and how they are written."""

    q: int
    allowed: range
    is_hex: bool = False


class NotUnderstood(Exception):
    """The number of a line, and the cause. `refusal` makes the message that quotes it."""


def text_of(lines: list[Line]) -> str:
    return "\n".join(line.text for line in lines)


def with_text(lines: list[Line], text: str) -> list[Line]:
    """The lines after a change to their `text_of` that has kept each line end."""
    return [Line(line.number, part) for line, part in zip(lines, text.split("\n"), strict=True)]


@lru_cache(maxsize=1 << 17)
def integer(cell: str) -> int | None:
    """
    >>> [integer(cell) for cell in ("12", "1.200e+01", "12,0", "0x0c", "-1", "1.5", "012")]
    [12, 12, 12, 12, -1, None, None]
    """
    if _HEXADECIMAL.fullmatch(cell):
        return int(cell, 16)
    cell = cell.removesuffix("L")  # R's mark of an integer
    if not _NUMBER.fullmatch(cell):
        return None
    number = Decimal(cell.replace(",", "."))
    return int(number) if number == int(number) else None


def is_entry(cell: str) -> bool:
    """Whether it could be an entry over some field."""
    return integer(cell) is not None or _WORDS.get(cell.lower(), STRAY) >= ERASED


def is_bit(cell: str) -> bool:
    return is_entry(cell) and integer(cell) in (0, 1, None)


def is_word(cell: str) -> bool:
    return not is_entry(cell) and any(map(str.isalpha, cell))


def is_unseparated(cell: str, q: int = 2) -> bool:
    """Like 0110, a row without separators."""
    marks = "0123456789"[:q] + "?."
    return q <= 10 and bool(cell) and not cell.strip(marks) and not ("." in cell and "0" in cell)


def _value(cell: str, numbers: Numbers) -> int:
    """An element of the field, or one of the marks."""
    if numbers.is_hex:
        digits = HEX_DIGITS.fullmatch(cell)
        number = int(digits[1], 16) if digits else None
    else:
        number = integer(cell)
    if number is None:
        return _WORDS.get(cell.lower(), STRAY)
    if numbers.q > 1000 and re.fullmatch(r"[1-9]\d?[.,]000", cell):  # is 1,000 one or a thousand?
        return STRAY
    return number % numbers.q if number in numbers.allowed else STRAY


@lru_cache(maxsize=8)
def _by_character(numbers: Numbers) -> bytes:
    return np.array([_value(chr(c), numbers) for c in range(256)], dtype=np.int8).tobytes()


@lru_cache(maxsize=8)
def _by_cell(numbers: Numbers) -> Callable[[str], int]:
    return lru_cache(maxsize=1 << 17)(partial(_value, numbers=numbers))


def values(cells: Sequence[str], numbers: Numbers) -> NDArray[Any]:
    joined = cells if isinstance(cells, str) else "".join(cells)
    if len(joined) == len(cells) and joined.isascii() and all(cells):
        return np.frombuffer(joined.encode().translate(_by_character(numbers)), dtype=np.int8)
    return np.fromiter(map(_by_cell(numbers), cells), np.int8 if numbers.q < 128 else np.int32)


def split(text: str) -> list[str]:
    """No cells for a blank line or a rule. Empty cells at the end are dropped."""
    text = text.strip(" \xa0")
    if not text.strip("-=+|:,;" + TRIM):
        return []
    if label := EDGE_LABEL.match(text) or re.match(r"([\w ]{1,40}:) +(?=-?[\d?])", text):
        return [label[1], *split(text[label.end() :].replace(":", "::"))]
    text = (text.strip("|") if "|" in text else text).rstrip(",;" + TRIM)
    # Beside semicolons or tabs, a comma is a decimal comma.
    separator = next((mark for mark in ";\t|," if mark in text), None)
    cells = text.split(separator)
    if separator == "|" and all(map(is_entry, words := re.split(r"[\s|]+", text.strip()))):
        return words  # bars between blocks of columns
    is_padded = separator is not None and any(mark in text for mark in TRIM)
    if is_padded or '"' in text or "'" in text or not text.isascii():
        return [cell.strip(TRIM) for cell in cells]
    return cells


def counts_up(labels: Sequence[str], *starts: int) -> bool:
    """Whether the labels are the numbers from one of `starts` on; by default from 0 or 1."""
    return any(
        all(integer(label) == number for number, label in enumerate(labels, first))
        for first in starts or (0, 1)
    )


def captions_as_comments(text: str) -> str:
    def type_line(found: re.Match[str]) -> str:
        said = f"matrix over ZZ/{found[1]}" if found[1] else " ".join(found[0].split())
        return f"# {said}" + "\n" * found[0].count("\n")

    text = _TYPE.sub(type_line, text) if " : Matrix " in text else text
    return _CAPTION.sub("# ", text) if "[" in text or "Z(" in text else text


def without_comments(text: str) -> tuple[list[Line], list[str]]:
    """Every line, less its comment; and the comments."""
    comments: list[str] = []

    def take_block(found: re.Match[str]) -> str:
        if not found["block"]:
            return found[0]
        if not any(found.groups()[1:]):
            raise InputError(f"the comment that starts with {brief(found[0])} never ends")
        comments.append(found[0])
        return " " + "\n" * found[0].count("\n")

    if any(mark in text for mark in ("/*", "(*", "%{")):
        text = _COMMENT.sub(take_block, text)
    lines = []
    for number, line in enumerate(text.split("\n"), start=1):
        checkpoint()
        start = _comment_start(line)
        if start is not None:
            comments.append(line[start:])
        lines.append(Line(number, line[:start]))
    return lines, comments


def _comment_start(line: str) -> int | None:
    if line.lstrip(TRIM).startswith(("%", "//", "sep=", "```")):
        return 0
    found = _START.search(line) if "#" in line or "%" in line or "/" in line else None
    if not found or (found[0] == "#" and SHEET_ERROR.search(line)):
        return None
    # In 1% or 0//1, the mark is part of a cell.
    apart = found[0] == "#" or line[found.start() - 1] in " \t;,])}"
    return found.start() if apart else None


def refusal(text: str, number: int, cause: str) -> InputError:
    """The one message for a text that is not read. It quotes the line as the file has it."""
    line = " ".join(text.split("\n", number)[number - 1][:999].split())
    shown = line if len(line) <= 60 else f"{line[:56]} ..."
    return InputError(f"line {number}, {shown!r}, is not understood: {cause}")
