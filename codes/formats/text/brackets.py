"""Matrices whose rows are given by brackets, rewritten to one row on a line.

    matrix  = "[" row ("," row)* "]"  |  "[" values (";" values)* "]"  |  row+
    row     = "[" values "]"

Any kind of bracket will do, and the commas may be spaces. That covers Python, NumPy, galois, JSON,
Sage, Magma, GAP, PARI, Julia, MATLAB and Mathematica. Around the matrix may stand `NAME =` and
calls that leave it as it is. Anything else, such as a transposition, is refused.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from graphcodes.codes.clock import checkpoint
from graphcodes.codes.errors import InputError, brief
from graphcodes.codes.formats.declarations import require_binary
from graphcodes.codes.formats.text.cells import EDGE_LABEL, Line, is_bit, is_packed
from graphcodes.codes.graphs.edges import nodes_for

MAX_DEPTH = 16
MAX_BRACKETS = 1_000_000

_CLOSING = {"[": "]", "(": ")", "{": "}"}
_SPELLINGS = (
    (re.compile(r"0 ?\* ?Z\(2\)|Mod\(0, ?2\)"), "0"),
    (re.compile(r"Z\(2\)\^0|Mod\(1, ?2\)"), "1"),
    (re.compile(r"\[,(\d+)\]"), r"\1"),  # R's labels of columns
    (re.compile(r"(?m)^ *\[(\d+),\]"), r"\1"),  # and of rows
)
_OPENS_DATA = re.compile(
    r"""[\[({]\s*["']?([01?.⋅][01?.e+-]*|(?i:true|false|nan|none|null))["']?[\s,;|\])}]"""
)
_HARMLESS = re.compile(
    r"(?i)np|numpy|as(array)?|array|(immutable|k)?matrix(form)?|mat|galois|gf2?|z|one|sparse|full"
    r"|logical|bool_?|bit(matrix|array)|double|u?int\d*|float\d*|dtype|order|shape|torch|tensor"
    r"|sympy|finitefield|ubyte|2"
)


@dataclass
class Group:
    """The text between one pair of brackets: `texts[k]` stands before `children[k]`."""

    start: int
    end: int = 0
    texts: list[str] = field(default_factory=list)
    children: list["Group"] = field(default_factory=list)

    @property
    def is_row(self) -> bool:
        if self.children:
            return False
        words = re.findall(r"""[^\s,;|"']+""", self.texts[0][:200])[:9]
        return 2 * sum(is_bit(word) or is_packed(word) for word in words) > len(words)

    @property
    def is_matrix(self) -> bool:
        between = "".join(self.texts)
        return any(child.is_row for child in self.children) and not between.strip(" \t\n,;")


def from_brackets(lines: list[Line], notes: list[str]) -> list[Line]:
    """Lines without bracketed data stay as they are. What surrounds a matrix goes to `notes`."""
    text = "\n".join(line.text for line in lines)
    if not any(mark in text for mark in _CLOSING):
        return lines
    if re.search(rf"[\[({{]{{{MAX_DEPTH}}}", text):
        raise InputError("the brackets are nested too deeply")
    for spelling, plain in _SPELLINGS:
        text = spelling.sub(plain, text)
    lines = [Line(line.number, t) for line, t in zip(lines, text.split("\n"), strict=True)]
    if not (opening := _OPENS_DATA.search(text)) or _has_bare_row(text):
        return lines
    start = _statement_start(text, opening.start())
    found = list(_data_in(_parse(text, start)))
    if all(EDGE_LABEL.match(text, group.start) for group in found):
        return lines
    if len(found) > 1:
        return _separate_rows(text, found, lines)
    [group] = found
    first = text.count("\n", 0, start)
    around = f"{text[start : group.start]} {text[group.end :]}"
    rows = _rows_of(group, text, [line.number for line in lines], around)
    notes.append(" ".join(around.split()))
    return lines[:first] + rows


def _has_bare_row(text: str) -> bool:
    """If a row stands outside all brackets, then those are only part of a title or a header."""
    depth = 0
    for line in text.split("\n"):
        checkpoint()
        opened, closed = (sum(map(line.count, marks)) for marks in ("[({", "])}"))
        if (
            depth <= 0
            and not opened
            and not closed
            and re.fullmatch(r"[^a-zA-Z]*[01][^a-zA-Z]*", line)
        ):
            return not re.fullmatch(r"\s*\d+\s+\d+\s*", line)  # which may give the size
        depth += opened - closed
    return False


def _statement_start(text: str, data: int) -> int:
    """The start of the line that opens the outermost bracket around the data."""
    opened: list[int] = []
    for mark in re.finditer(r"[][(){}]", text[:data]):
        if mark[0] in _CLOSING:
            opened.append(mark.start())
        elif opened:
            opened.pop()
    return text.rfind("\n", 0, opened[0] if opened else data) + 1


def _parse(text: str, start: int) -> Group:
    stack, at = [Group(start)], start
    for count, mark in enumerate(re.compile(r"[][(){}]").finditer(text, start)):
        checkpoint()
        if count > MAX_BRACKETS or len(stack) > MAX_DEPTH:
            raise InputError("the brackets are too many, or nested too deeply")
        stack[-1].texts.append(text[at : mark.start()])
        at = mark.end()
        if mark[0] in _CLOSING:
            stack[-1].children.append(group := Group(mark.start()))
            stack.append(group)
        elif len(stack) > 1 and _CLOSING[text[stack[-1].start]] == mark[0]:
            stack.pop().end = at
        else:
            raise InputError(f"the {mark[0]} on line {_line_at(text, at) + 1} closes nothing")
    if len(stack) > 1:
        line = _line_at(text, stack[-1].start) + 1
        raise InputError(f"the {text[stack[-1].start]} on line {line} is never closed")
    stack[0].texts.append(text[at:])
    return stack[0]


def _line_at(text: str, place: int) -> int:
    return text.count("\n", 0, place)


def _data_in(group: Group) -> Iterator[Group]:
    for child in group.children:
        if child.is_row or (child.is_matrix and len(child.children) > 1):
            yield child
        else:
            yield from _data_in(child)


def _separate_rows(text: str, found: list[Group], lines: list[Line]) -> list[Line]:
    """A row in each pair of brackets, as Sage prints them. What stands between them stays."""
    pieces, at = [], 0
    for group in found:
        inside = group.texts[0]
        if group.children or ";" in inside or _is_rectangle(inside):
            raise InputError(f"the file holds {len(found)} matrices or lists; keep one")
        before = text[at : group.start]
        if at and "\n" not in before:  # a second row on the same line
            before = before.strip(" ,;") + "\r"
        pieces += [before, " ".join(inside.split()) + "\f" * inside.count("\n")]
        at = group.end
    rows, index = [], 0
    for line in "".join([*pieces, text[at:]]).split("\n"):
        rows += [Line(lines[index].number, part) for part in line.replace("\f", "").split("\r")]
        index += 1 + line.count("\f")
    return rows


def _is_rectangle(inside: str) -> bool:
    """Whether these lines are more likely the rows of a matrix than one wrapped row."""
    if "\n" not in inside.strip():
        return False
    widths = {len(line.replace(",", " ").split()) for line in inside.strip().split("\n")}
    return len(widths) == 1 and (width := widths.pop()) > 1 and nodes_for(width) is not None


def _rows_of(group: Group, text: str, numbers: list[int], around: str) -> list[Line]:
    index, at, rows = 0, 0, []
    for row in group.children or [group]:
        index, at = index + text.count("\n", at, row.start), row.start
        if row.children:
            raise InputError(f"line {numbers[index]} has brackets inside a row of the matrix")
        if group.children:
            rows.append(Line(numbers[index], " ".join(row.texts[0].replace(";", " ; ").split())))
            continue
        # In one pair of brackets, MATLAB's rule holds: ; or a new line ends a row, unless after ...
        for offset, line in enumerate(re.sub(r"\.\.\.[ \t]*\n", " ", row.texts[0]).split("\n")):
            rows += [
                Line(numbers[index + offset], part) for part in line.split(";") if part.strip()
            ]
    return _shaped(
        rows, _sizes_around(around), flat=not group.children and ";" not in group.texts[0]
    )


def _sizes_around(around: str) -> list[int]:
    """Refuse whatever could change the matrix, and return the numbers that give its size."""
    require_binary([around])
    rest = re.sub(r"""^\s*([\w.]+|\{\s*"[^"]*")\s*(:=|=|<-|:)""", "", around)
    sizes = []
    for word in re.findall(r"\w+|[^\w\s,;:.*=/()\[\]{}]", re.sub(r"(['\"])\w+\1", "", rest)):
        if word.isdecimal() and len(word) < 10:
            sizes.append(int(word))
        elif not _HARMLESS.fullmatch(word):
            raise InputError(
                f"beside the matrix stands {brief(word)}, which is not understood and may change "
                "it; save the matrix alone"
            )
    return sizes


def _shaped(rows: list[Line], sizes: list[int], flat: bool) -> list[Line]:
    """Sage and Magma take the size and one flat list, row after row."""
    sizes = [size for size in sizes if size != 2] if len(sizes) != 2 else sizes
    if flat and len(sizes) == 2:
        cells = " ".join(row.text for row in rows).replace(",", " ").split()
        if len(cells) == sizes[0] * sizes[1]:
            starts = range(0, len(cells), sizes[1])
            return [Line(rows[0].number, " ".join(cells[k : k + sizes[1]])) for k in starts]
    shape = len(rows), len(rows[0].text.replace(",", " ").split())
    if stray := set(sizes) - {2, *shape}:
        raise InputError(f"beside the matrix stands {min(stray)}, which is not one of its sizes")
    return rows
