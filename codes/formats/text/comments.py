"""Telling comments from content. Comments are kept, as they may say what the matrix is."""

import re
from collections.abc import Callable

from graphcodes.codes.base.clock import checkpoint
from graphcodes.codes.base.errors import InputError, brief
from graphcodes.codes.formats.text.cells import TRIM, Line

_BLOCK = re.compile(
    r"/\*.*?(\*/|\Z)|\(\*.*?(\*\)|\Z)|^[ \t]*%\{[ \t]*$.*?(^[ \t]*%\}|\Z)", re.S | re.M
)
_START = re.compile(r"#|%|//")
# A cell like #DIV/0! or #N/A is a stray value. Taken for a comment, it would cost a whole row.
_SHEET_ERROR = re.compile(
    r'(^|[,;\t|"]|\d )#([^\sa-z,;#]*[A-Z][^\sa-z,;]+|##+(?=[,;]))([,;\t"]|$| \d)'
)
# Lines that describe a matrix, and whose numbers could be taken for entries.
_CAPTION = re.compile(
    r"(?im)^(?=[^][\d=#%\n]*\[(?:[2-9]|\d\d+), ?\d+(?:, ?[\d.]+)?\][^[#%\n]*\bcode\b[^[\n]*$"
    r"| *\[\d+ rows x \d+ columns\] *$|(z = )?Z\([\d^]+\) *$)"
)
# A type such as "Matrix F^2 <--- F^5", with its exponents above and the p of ZZ/p below.
_TYPE = re.compile(r"(?m)^(?:(?: +(?:ZZ +)?\d+){2} *\n)?\w+ : Matrix .*<--.*(?:\n +(\d+) +\1 *$)?")


def captions_as_comments(text: str) -> str:
    def type_line(found: re.Match[str]) -> str:
        said = f"matrix over ZZ/{found[1]}" if found[1] else " ".join(found[0].split())
        return f"# {said}" + "\n" * found[0].count("\n")

    text = _TYPE.sub(type_line, text) if " : Matrix " in text else text
    return _CAPTION.sub("# ", text) if "[" in text or "Z(" in text else text


def without_comments(text: str) -> tuple[list[Line], list[str]]:
    """Every line, less its comment; and the comments."""
    comments: list[str] = []

    def take(block: re.Match[str]) -> str:
        if not any(block.groups()):
            raise InputError(f"the comment that starts with {brief(block[0])} never ends")
        comments.append(block[0])
        return " " + "\n" * block[0].count("\n")

    lines = []
    for number, line in enumerate(_outside_blocks(text, take), start=1):
        checkpoint()
        start = _comment_start(line)
        if start is not None:
            comments.append(line[start:])
        lines.append(Line(number, line[:start]))
    return lines, comments


def _outside_blocks(text: str, take: Callable[[re.Match[str]], str]) -> list[str]:
    if not any(mark in text for mark in ("/*", "(*", "%{")):
        return text.split("\n")
    # An opening mark inside a line's comment opens nothing.
    either = re.compile(rf"{_BLOCK.pattern}|(?:#|%|//)[^\n]*", _BLOCK.flags)
    return either.sub(lambda m: take(m) if _BLOCK.match(m[0]) else m[0], text).split("\n")


def _comment_start(line: str) -> int | None:
    if line.lstrip(TRIM).startswith(("%", "//", "sep=", "```")):
        return 0
    found = _START.search(line) if "#" in line or "%" in line or "/" in line else None
    if not found or (found[0] == "#" and _SHEET_ERROR.search(line)):
        return None
    # In 1% or 0//1, the mark is part of a cell.
    apart = found[0] == "#" or line[found.start() - 1] in " \t;,])}"
    return found.start() if apart else None
