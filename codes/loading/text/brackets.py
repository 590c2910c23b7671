"""Matrices in LaTeX, in source code or in brackets, rewritten to one row on a line.

    declaration = [type and name, in any order, "="] [type] matrix
    matrix      = "[" row ("," row)* "]"  |  "[" values (";" values)* "]"  |  row+
    row         = "[" values "]"

A declaration is that of an array in C, C++, Go, Java or Rust. What stands to the left of its =
cannot change the entries, so any words will do there.

Any kind of bracket will do, and the commas may be spaces. That covers Python, NumPy, galois, JSON,
Sage, Magma, GAP, PARI, Julia, MATLAB and Mathematica. Around the matrix may stand `NAME =` and
calls that leave it as it is. Anything else, such as a transposition, is refused.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from graphcodes.codes.base.clock import checkpoint
from graphcodes.codes.base.errors import InputError, brief
from graphcodes.codes.graphs.kinds import COMPLETE, nodes_with
from graphcodes.codes.loading.cells import (
    EDGE_LABEL,
    Line,
    NotUnderstood,
    is_bit,
    is_entry,
    is_unseparated,
    text_of,
    with_text,
)
from graphcodes.codes.loading.elements import is_symbolic

_KINDS = r"\{(?:[pbBvV]?(?:small)?matrix\*?|array|tabular)\}"
_BEGIN = re.compile(rf"\\begin{_KINDS}(?:\[\w\])?(?:\{{(?:[^{{}}]|\{{[^{{}}]*\}})*\}})?")
_END = re.compile(rf"\\end{_KINDS}")
_RULES = re.compile(r"\\(hline|toprule|midrule|bottomrule)\b|\$")
_FRAME = re.compile(
    r"\\(left|right)\b\s*(\\?[][(){}|.])|\\[][]|[$.,]|\\(begin|end)\{(equation|align|center)\*?\}"
)
_LEFT = r"(?P<left>(?:[\w \t:<>,&*'\[\]+-]|;(?=[\w *+]*\])){1,300}?):?="
_TYPE = r"(?:new +\w+ *(?:\[\w*\])+|(?:\[[\w.]*\])+\w+|vec!|&|[mM]atrix(?=\{\s*\[\]))"
_DECLARATION = re.compile(rf"(?m)^(?:{_LEFT}\s*)?(?P<type>{_TYPE}?)\s*(?=[{{\[])")
_IS_TYPED = re.compile(r"\w.*[\[<]|\w.*\] *\w|^\s*(?:pub |let |var |const |static )")
_IN_ENTRIES = re.compile(
    rf"{_TYPE}(?=\s*[{{\[])|\((?:byte|short|char|int|u?int\d+_t|unsigned \w+)\) *"
    r"|(?<=[\da-fA-F])(?:(?:_| as )?[ui](?:8|16|32|64|size)|[uU][lL]{0,2})\b"
)
MAX_DEPTH = 16
MAX_BRACKETS = 1_000_000

_CLOSING = {"[": "]", "(": ")", "{": "}"}
# The field was settled before, from the whole text, so its numbers need not be read again.
_FIELD = re.compile(
    r"\b(?:GF|FiniteField|GaloisField|Zmod|Integers|IntegerModRing) ?\(\d[^][()\n]*\)|order=[\d^*]+"
)
_OPENS_DATA = re.compile(
    r"""[\[({]\s*["']?(-?[\d?.⋅][\w?.+-]*|(?i:true|false|nan|none|null))["']?[\s,;|\])}]"""
)
_ASSIGNMENT = re.compile(r"""^\s*([\w.]+|\{\s*"[^"]*")\s*(:=|=|<-|:)""")
_HARMLESS = re.compile(
    r"(?i)np|numpy|as(array)?|array|(immutable|k)?matrix(form)?|mat|galois|(gf|f|k)(\d*|q)|one"
    r"|sparse|full|logical|bool_?|bit(matrix|array)|double|u?int\d*|float\d*|dtype|order|shape"
    r"|torch|tensor|sympy|ubyte"
)


def from_latex(lines: list[Line]) -> list[Line]:
    """What stands before the matrix stays, to be judged as a title."""
    text = text_of(lines)
    if not (begins := list(_BEGIN.finditer(text))):
        return lines

    def refusal(place: int, cause: str) -> NotUnderstood:
        return NotUnderstood(lines[text.count("\n", 0, place)].number, cause)

    if len(begins) > 1:
        raise refusal(begins[1].start(), f"the file holds {len(begins)} matrices; keep one")
    if not (end := _END.search(text, begins[0].end())):
        raise refusal(begins[0].start(), "the LaTeX matrix has no \\end")
    if after := _FRAME.sub("", text[end.end() :]).strip():
        raise refusal(max(text.find(after[0], end.end()), 0), f"{brief(after)} follows the matrix")
    before = _FRAME.sub("", text[: begins[0].start()]).split("\n")
    rows = [Line(number, title) for number, title in enumerate(before, start=1)]
    number = len(before)
    for row in _RULES.sub("", text[begins[0].end() : end.start()]).split("\\\\"):
        indent = len(row) - len(row.lstrip())
        cells = " ".join(row.split()).replace("&", "\t")
        rows.append(Line(number + row.count("\n", 0, indent), cells))
        number += row.count("\n")
    return rows


def require_unconditional(text: str) -> None:
    """As comments, #if and #else would leave the rows of both branches in the matrix."""
    array = text.partition("{")[2].partition(";")[0]
    if found := re.search(r"(?m)^[ \t]*#(if|[ \t]*ifn?def|else|elif)\b.*", array):
        raise InputError(f"it has {brief(found[0].strip())} inside the array; keep one branch")


def without_types(lines: list[Line], notes: list[str]) -> tuple[list[Line], bool]:
    """The declaration goes to `notes`. Its sizes stay, for `from_brackets` to check.

    Also whether the array is flat, so that its lines need not be its rows.
    """
    text = text_of(lines)
    may_declare = "=" in text or re.search(r"\]\w+\{", text)  # Go prints a type without a name
    starts = _DECLARATION.finditer(text if may_declare else "")
    found = next((m for m in starts if m["type"] or _IS_TYPED.search(m["left"] or "")), None)
    if not found:
        return lines, False
    notes.append(" ".join(found[0].split()))
    body = _IN_ENTRIES.sub(lambda part: "\n" * part[0].count("\n"), text[found.end() :])
    body = re.sub(r"\b0[xb][\da-fA-F_]{1,24}\b", _plain_literal, body)
    if unclear := re.search(r"\[\s*[\w-]+\s*;\s*\w+\s*\]|(?<![\w.])0\d+\b", body):
        raise InputError(
            f"what {brief(unclear[0])} stands for depends on the language. Write out each entry, "
            "with no zero in front"
        )
    sizes = re.findall(r"[\[;] *(\d{1,9}) *\]", found[0])[:2]
    sizes = sizes[::-1] if ";" in found[0] else sizes  # Rust names the length of a row first
    if is_flat := not re.match(r".\s*[{\[]", body) and len(sizes) < 2:
        sizes = []
    text = text[: found.start()] + "\n" * found[0].count("\n") + " ".join(sizes) + body
    return with_text(lines, text), is_flat


def _plain_literal(literal: re.Match[str]) -> str:
    try:
        return hex(int(literal[0], 0))
    except ValueError:
        return literal[0]


@dataclass
class Bracket:
    """The text between one pair of brackets: `texts[k]` stands before `children[k]`."""

    start: int
    end: int = 0
    texts: list[str] = field(default_factory=list)
    children: list["Bracket"] = field(default_factory=list)

    @property
    def is_row(self) -> bool:
        if self.children:
            return False
        entries = [
            is_entry(w) or is_unseparated(w) or is_symbolic(w) or w == "+" for w in self.words
        ]
        return 2 * sum(entries) > len(entries)

    @property
    def words(self) -> list[str]:
        """The first few."""
        return re.findall(r"""[^\s,;|"']+""", self.texts[0][:200])[:9]

    @property
    def is_matrix(self) -> bool:
        between = "".join(self.texts)
        return any(child.is_row for child in self.children) and not between.strip(" \t\n,;")


def from_brackets(lines: list[Line], notes: list[str]) -> list[Line]:
    """Lines without bracketed data stay as they are. What surrounds a matrix goes to `notes`."""
    text = text_of(lines)
    if not any(mark in text for mark in _CLOSING):
        return lines
    if re.search(rf"[\[({{]{{{MAX_DEPTH}}}", text):
        raise InputError("the brackets are nested too deeply")
    text = _FIELD.sub("GF", text)
    if not (opening := _OPENS_DATA.search(text)) or _has_bare_row(text):
        return lines
    found = list(_data_in(_parse(text, _statement_start(text, opening.start()), lines)))
    found = [group for group in found if not _is_aside(group, text)] or found
    if all(EDGE_LABEL.match(text, group.start) for group in found):
        return lines
    if len(found) > 1:
        return _separate_rows(text, found, lines)
    [group] = found
    start = _statement_start(text, group.start)
    first = _line_at(text, start)
    before, after = text[start : group.start], text[group.end :]
    sizes = _sizes_in(_ASSIGNMENT.sub("", before), lines[first:])
    sizes += _sizes_in(after, lines[_line_at(text, group.end) :])
    notes.append(" ".join(f"{before} {after}".split()))
    rows = _rows_of(group, text, [line.number for line in lines])
    is_flat = not group.children and ";" not in group.texts[0]
    return lines[:first] + _shaped(rows, sizes, is_flat)


def _is_aside(group: Bracket, text: str) -> bool:
    """A few numbers that follow a word, as in "shape=(9, 15)" or "Hamming code (7, 4)"."""
    if group.children or len(group.words) > 3 or all(map(is_bit, group.words)):
        return False
    before = text[max(0, group.start - 9) : group.start].rpartition("\n")[2]
    return text[group.start] == "(" and bool(re.search("[a-zA-Z]", before))


def _has_bare_row(text: str) -> bool:
    """If a row stands outside all brackets, then those are only part of a title or a header."""
    depth = 0
    for line in text.split("\n"):
        checkpoint()
        opened, closed = (sum(map(line.count, marks)) for marks in ("[({", "])}"))
        is_bare = depth <= 0 and not opened and not closed and not re.search("[a-zA-Z]", line)
        # One or two numbers may give the size, or be a stray line below bracketed rows.
        is_long = len(re.findall(r"\d+", line[:99])) > 2 or is_unseparated(line.strip())
        if is_bare and is_long and re.search(r"\d", line):
            return True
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


def _parse(text: str, start: int, lines: list[Line]) -> Bracket:
    stack, at = [Bracket(start)], start
    for count, mark in enumerate(re.compile(r"[][(){}]").finditer(text, start)):
        checkpoint()
        if count > MAX_BRACKETS or len(stack) > MAX_DEPTH:
            raise InputError("the brackets are too many, or nested too deeply")
        stack[-1].texts.append(text[at : mark.start()])
        at = mark.end()
        if mark[0] in _CLOSING:
            group = Bracket(mark.start())
            stack[-1].children.append(group)
            stack.append(group)
        elif len(stack) > 1 and _CLOSING[text[stack[-1].start]] == mark[0]:
            stack.pop().end = at
        else:
            raise NotUnderstood(lines[_line_at(text, at)].number, f"its {mark[0]} closes nothing")
    if len(stack) > 1:
        line = lines[_line_at(text, stack[-1].start)]
        raise NotUnderstood(line.number, f"its {text[stack[-1].start]} is never closed")
    stack[0].texts.append(text[at:])
    return stack[0]


def _line_at(text: str, place: int) -> int:
    return text.count("\n", 0, place)


def _data_in(group: Bracket) -> Iterator[Bracket]:
    for child in group.children:
        if child.is_row or (child.is_matrix and len(child.children) > 1):
            yield child
        else:
            yield from _data_in(child)


def _separate_rows(text: str, found: list[Bracket], lines: list[Line]) -> list[Line]:
    """A row in each pair of brackets, as Sage prints them. What stands between them stays."""
    # Marks in the new text: \0 starts a row, \r parts two on a line, \f stands for a lost line end.
    pieces, at = [], 0
    for group in found:
        inside = group.texts[0]
        if group.children or ";" in inside or _is_rectangle(inside):
            raise NotUnderstood(
                lines[_line_at(text, max(group.start, found[1].start))].number,
                f"the file holds {len(found)} matrices or lists; keep one",
            )
        before = text[at : group.start]
        if at and "\n" not in before:  # a second row on the same line
            before = before.strip(" ,;") + "\r"
        pieces += [before, "\0" + " ".join(inside.split()) + "\f" * inside.count("\n")]
        at = group.end
    rows, index = [], 0
    for line in "".join([*pieces, text[at:]]).split("\n"):
        for part in line.replace("\f", "").split("\r"):
            # After a label, or with a title on its line, it is left to the grammar what this is.
            is_row = part.lstrip().startswith("\0")
            rows.append(Line(lines[index].number, part.replace("\0", ""), is_row))
        index += 1 + line.count("\f")
    return rows


def _is_rectangle(inside: str) -> bool:
    """Whether these lines are more likely the rows of a matrix than one wrapped row."""
    if "\n" not in inside.strip():
        return False
    widths = {len(line.replace(",", " ").split()) for line in inside.strip().split("\n")}
    return len(widths) == 1 and min(widths) > 1 and any(nodes_with(k, *widths) for k in COMPLETE)


def _rows_of(group: Bracket, text: str, numbers: list[int]) -> list[Line]:
    index, at, rows = 0, 0, []
    for row in group.children or [group]:
        index, at = index + text.count("\n", at, row.start), row.start
        if row.children:
            raise NotUnderstood(numbers[index], "it has brackets inside a row of the matrix")
        if group.children:
            cells = " ".join(row.texts[0].replace(";", " ; ").split())
            rows.append(Line(numbers[index], cells, True))
            continue
        # In one pair of brackets, MATLAB's rule holds: ; or a new line ends a row, unless after ...
        for offset, line in enumerate(re.sub(r"\.\.\.[ \t]*\n", " ", row.texts[0]).split("\n")):
            parts = filter(str.strip, line.split(";"))
            rows += [Line(numbers[index + offset], part, True) for part in parts]
    return rows


def _sizes_in(beside: str, lines: list[Line]) -> list[Line]:
    """Refuse whatever could change the matrix, and return the numbers that give its size."""
    sizes = []
    for line, part in zip(lines, beside.split("\n"), strict=False):
        for word in re.findall(r"\w+|[^\w\s,;:.*=/()\[\]{}]", re.sub(r"(['\"])\w+\1", "", part)):
            if word.isdecimal() and len(word) < 10:
                sizes.append(Line(line.number, word))
            elif not _HARMLESS.fullmatch(word):
                raise NotUnderstood(
                    line.number,
                    f"beside the matrix stands {brief(word)}, which may change it or its order; "
                    "save the rows alone",
                )
    return sizes


def _shaped(rows: list[Line], stated: list[Line], flat: bool) -> list[Line]:
    """Sage and Magma take the size and one flat list, row after row."""
    sizes = [int(size.text) for size in stated]
    if flat and len(sizes) == 2:
        cells = " ".join(row.text for row in rows).replace(",", " ").split()
        if len(cells) == sizes[0] * sizes[1]:
            starts = range(0, len(cells), sizes[1])
            return [Line(rows[0].number, " ".join(cells[k : k + sizes[1]]), True) for k in starts]
    shape = len(rows), max(len(row.text.replace(",", " ").split()) for row in rows[:99])
    for number, size, _ in stated:
        if int(size) not in shape or (len(sizes) == 2 and set(sizes) != set(shape)):
            raise NotUnderstood(number, f"beside the matrix stands {size}, which is not its size")
    return rows
