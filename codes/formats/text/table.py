"""The grammar of a table: titles, a size, a header, and rows with or without labels."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Any, NamedTuple, cast

import numpy as np
from numpy.typing import NDArray

from graphcodes.codes.base.clock import checkpoint
from graphcodes.codes.base.errors import InputError, brief, whole_number
from graphcodes.codes.fields.finite_field import BINARY, FiniteField
from graphcodes.codes.formats.text import notation, wrapping
from graphcodes.codes.formats.text.brackets import from_brackets
from graphcodes.codes.formats.text.cells import (
    DOT,
    EMPTY,
    Line,
    NotUnderstood,
    Numbers,
    counts_up,
    integer,
    is_bit,
    is_entry,
    is_unseparated,
    is_word,
    split,
    values,
)
from graphcodes.codes.formats.text.comments import captions_as_comments, without_comments
from graphcodes.codes.formats.text.edge_names import names_edges
from graphcodes.codes.formats.text.elements import (
    as_integers,
    is_symbolic,
    subfields_in,
    without_scalars,
)
from graphcodes.codes.formats.text.field_names import NamedField, entry_rule, settled_field
from graphcodes.codes.formats.text.latex import from_latex
from graphcodes.codes.formats.text.notation import Notation
from graphcodes.codes.formats.text.source_code import require_unconditional, without_types

MAX_TITLES = 1000

_SIZE = re.compile(r"\s*(\d{1,9})\s*[\s,;x×]\s*(\d{1,9})[\s,;]*")  # noqa: RUF001
_WORDY = re.compile(r"[A-DF-Za-df-z]")  # the e of 1.0e+00 makes no word

_BETWEEN_WORDS = re.compile(r"""[\s,;|:=&"'\[\](){}]+""")


class Row(NamedTuple):
    line: Line
    cells: Sequence[str]


@dataclass(frozen=True)
class Table:
    """The rows may differ in length. In a word, they may hold ERASED and EMPTY."""

    rows: list[NDArray[Any]]
    lines: list[int]  # the line of the file on which each row starts
    header: Line | None
    labels: list[str]  # of the rows
    notes: list[str]  # titles and comments
    gaps: list[int]  # the rows before which a blank line, a rule or a comment stands
    field: FiniteField | None = None  # None if nobody named one, so that the entries are bits
    notation: Notation = "decimal"
    doubts: Sequence[str] = ()


def parse_table(
    text: str, graph: bool = False, field: NamedField = BINARY, entries: str | None = None
) -> Table:
    """With `graph`, the table is a word, whose cells may be erased or empty.

    `field` is the field of the entries, or a user's options, which leave the rest to the text.
    With `entries="powers"`, the rows hold the exponents modulo q.
    """
    marked = captions_as_comments(text)
    wordy = filter(_WORDY.search, marked.split("\n"))
    found = settled_field(wordy, field, subfields_in(marked))
    over = found or BINARY
    # A word has no signed bytes. Where bits are taken for granted, -1 is more likely another
    # field's, or marks an erasure.
    is_unsigned = found is None or (isinstance(field, FiniteField) and (over.q == 2 or over.m > 1))
    allowed = range(over.q) if is_unsigned else notation.integers_of(over, entries)
    grammar = _Grammar(found, Numbers(over.q, allowed, entries == "hex"), entries, graph)
    try:
        require_unconditional(marked)
        lines, notes = without_comments(marked)
        doubts: list[str] = []
        lines, written = _rewritten(lines, notes, doubts, grammar)
        table = grammar.table(lines, notes)
    except NotUnderstood as error:
        raise refusal(text, *error.args) from None
    written = table.notation if written == "decimal" else written
    return replace(table, field=found, notation=written, doubts=[*doubts, *table.doubts])


def refusal(text: str, number: int, cause: str) -> InputError:
    """The one message for a text that is not read. It quotes the line as the file has it."""
    line = " ".join(text.split("\n", number)[number - 1][:999].split())
    shown = line if len(line) <= 60 else f"{line[:56]} ..."
    return InputError(f"line {number}, {shown!r}, is not understood: {cause}")


def _rewritten(
    lines: list[Line], notes: list[str], doubts: list[str], grammar: "_Grammar"
) -> tuple[list[Line], Notation]:
    """One row on a line, and how the elements were written. It adds to `notes` and `doubts`."""
    if sum(bool(re.match(r"#\s*name:", note)) for note in notes) > 1:
        raise InputError("the file holds several matrices or variables; save one alone")
    lines = without_types(wrapping.without_frames(from_latex(lines), notes), notes, doubts)
    lines = without_scalars(wrapping.continued(wrapping.joined_blocks(lines)))
    if grammar.entries:
        written = cast(Notation, grammar.entries)
        lines = notation.as_declared(lines, grammar.entries, grammar.q, doubts)
    else:
        lines, written = as_integers(lines, grammar.field or BINARY, doubts)
    lines = from_brackets(lines, notes)
    wrapping.require_whole(lines)
    if grammar.is_word:  # indents may draw a triangle
        return lines, written
    lines = notation.without_groups(lines) if grammar.q == 2 else lines
    return wrapping.joined_indents(lines), written


@dataclass(frozen=True)
class _Grammar:
    """Over GF(2), 0 1 2 can only be a header. Over a larger field, what can be a row is one."""

    field: FiniteField | None
    numbers: Numbers
    entries: str | None  # as the user declared them
    is_word: bool

    @property
    def q(self) -> int:
        return self.numbers.q

    def table(self, lines: list[Line], notes: list[str]) -> Table:
        headings, rows = self._parted(lines)
        rows = self._without_size(rows)
        header = next((row for row in headings[::-1] if len(row.cells) > 1), None)
        labels = [row.cells[0] for row in rows] if self._has_labels(rows, headings) else []
        body: list[Sequence[str]] = [row.cells[1:] if labels else row.cells for row in rows]
        if all(len(row) == 1 and is_unseparated(row[0], self.q) for row in body):
            body = [row[0] for row in body]
        table = Table(
            self._checked_values(rows, body),
            [row.line.number for row in rows],
            header.line if header else None,
            labels,
            notes + [row.line.text for row in headings],
            _gaps(lines, rows),
        )
        if self.is_word or self.q <= 10 or self.entries in ("hex", "powers"):
            return table
        return self._with_doubts(table, headings, {cell for row in body for cell in row})

    def _with_doubts(self, table: Table, headings: list[Row], cells: set[str]) -> Table:
        """Signs that the entries are not the decimal numbers that they were taken for."""
        field, text = self.field or BINARY, "\n".join(table.notes)
        doubts: list[str] = []
        # A number such as 200 shows that a file of bytes is not in hexadecimal.
        could_be_hex = all(
            int(cell, 16) < self.q for cell in cells if re.fullmatch(r"[0-9]+", cell)
        )
        if self.entries is None and could_be_hex:
            labels = table.labels
            for line, words in headings:
                words = words[1:] if table.labels else words
                if len(words) == len(table.rows[0]) and not names_edges(line.text):
                    doubts += notation.heading_doubts(line, words, self.q)
                    labels = []  # the header has a place for them
            doubts += notation.hex_doubts(cells, labels, text, self.q)
        negatives = {number for number in map(integer, cells) if number and number < 0}
        if field.m == 1 or not negatives:
            return replace(table, doubts=doubts)
        is_typed = bool(re.search(r"(?i)byte|short|char|i(nt)?(8|16)", text))
        doubts += notation.sign_doubts(negatives, field, is_typed)
        return replace(table, notation="signed", doubts=doubts)

    def _parted(self, lines: list[Line]) -> tuple[list[Row], list[Row]]:
        """The titles and headers at the top, and the rows below them."""
        rows = [Row(line, cells) for line in lines if (cells := _cells_of(line))]
        if not rows:
            raise InputError("the file holds no rows of numbers")
        # The measure for titles. A stray line at the end must not spoil it.
        usual = max(reversed(rows[-3:]), key=_width)
        for top, row in enumerate(rows):
            if not self._is_title(row, usual) and not self._is_header(rows, top):
                return rows[:top], rows[top:]
            whole_number("the number of title lines", top + 1, 0, MAX_TITLES)
        is_open = self.q > 10 and not self.entries
        hint = ". If they are hexadecimal, give --entries hex" if is_open else ""
        raise NotUnderstood(rows[0].line.number, f"the file holds no rows of numbers{hint}")

    def _is_title(self, row: Row, usual: Row) -> bool:
        """It has a word, and could not be a row that is damaged or has something added."""
        if row.line.is_row or not any(map(is_word, row.cells[:50])):
            return False
        width = _width(usual, self.q)
        if len(usual.cells) == 1 and width > 1:  # rows without separators
            marks = "0123456789"[: self.q] + "?"
            return sum(map(row.line.text.count, marks)) < max(2, width - 2)
        words = [word for word in _BETWEEN_WORDS.split(row.line.text) if word]
        if len(words) > 1 and all(map(is_symbolic, filter(is_word, words))):
            return False
        return self._has_few_entries(row, words, len(usual.cells))

    def _has_few_entries(self, row: Row, words: list[str], width: int) -> bool:
        """Whether the entries among the words are too few for a row of this width."""
        counted = is_entry if self.q > 2 else is_bit
        kinds = "".join("e" if counted(word) or word == "." else "w" for word in words)
        entries = kinds.count("e")
        if "eee" in kinds:  # three entries side by side
            return False
        is_as_wide = len(row.cells) == width > 1 and any(map(is_entry, row.cells))
        if is_as_wide and sum(map(is_entry, words)) >= width - 1:
            return False
        # Over a larger field, any number in a title could be an entry.
        if self.q > 2 and len(re.findall(r"\b[a-zA-Z]{2,}", row.line.text)) >= max(2, entries):
            return True
        if is_as_wide and any(map(counted, row.cells)):
            starts_with_word = all(map(is_word, words[:1]))
            return starts_with_word and 2 * entries < len(words) - 1 and "ee" not in kinds
        return entries < max(2, width - 1)

    def _is_header(self, rows: list[Row], index: int) -> bool:
        """Numbers that count up, or names of edges, perhaps after a corner cell."""
        line, cells = rows[index]
        if index == len(rows) - 1 or line.is_row:
            return False
        if not self.is_word and names_edges(line.text):
            return True
        if list(cells) == ["", "0"]:  # a pandas Series
            return True
        labels = cells if is_entry(cells[0]) else cells[1:]
        if len(labels) < 2 or not counts_up(labels):
            return False
        if self.q == 2:
            return not all(map(is_bit, labels)) or (self.is_word and len(rows) - index == 3)
        is_as_wide = len(cells) == len(rows[index + 1].cells)
        could_be_row = is_as_wide and cells[0] and self._are_elements(labels)
        return not could_be_row

    def _are_elements(self, cells: Sequence[str]) -> bool:
        return bool((values(cells, self.numbers) >= 0).all())

    def _without_size(self, rows: list[Row]) -> list[Row]:
        size = _SIZE.fullmatch(rows[0].line.text)
        if not size or len(rows) == 1 or rows[0].line.is_row:
            return rows
        stated, shape = [*map(int, size.groups())], [len(rows) - 1, _width(rows[-1], self.q)]
        is_narrow = len(rows[1].cells) <= 3 and shape[1] != 3
        if max(stated) < 2 or (max(stated) < self.q and is_narrow):  # it may be a row
            return rows
        if sorted(stated) != sorted(shape):
            raise NotUnderstood(
                rows[0].line.number,
                f"it seems to give the size {stated[0]} x {stated[1]}, but {shape[0]} rows of "
                f"{shape[1]} follow",
            )
        return rows[1:]

    def _has_labels(self, rows: list[Row], headings: list[Row]) -> bool:
        firsts = [row.cells[0] for row in rows]
        header = headings[-1].cells if headings else ["title"]
        has_corner = not header[0]
        if any(len(row.cells) < 2 for row in rows) and not (self.is_word and has_corner):
            return False
        if _columns_named(header) == len(rows[0].cells) - 1 and len(set(firsts)) == len(firsts):
            return True
        if counts_up([first.rstrip(":") for first in firsts]):
            return has_corner or (len(rows) > 2 and not self._are_elements(firsts))
        return _have_names(rows)

    def _checked_values(self, rows: list[Row], cells: list[Sequence[str]]) -> list[NDArray[Any]]:
        found = [values(row, self.numbers) for row in cells]
        # GAP and Julia print a dot for each zero.
        if self.entries != "powers" and not any((row == 0).any() for row in found):
            found = [np.where(row == DOT, row.dtype.type(0), row) for row in found]
        for index, (row, entries) in enumerate(zip(rows, found, strict=True)):
            if (stray := entries < (EMPTY if self.is_word else 0)).any():
                cause = self._objection(row, index, cells[index], int(stray.argmax()), rows[0])
                raise NotUnderstood(row.line.number, cause)
        return found

    def _objection(self, row: Row, index: int, cells: Sequence[str], at: int, first: Row) -> str:
        cell = cells[at]
        is_hex = self.q > 2 and self.entries is None and re.fullmatch("[0-9a-fA-F]{1,4}", cell)
        if index and not is_hex and self._is_title(row, first):
            return (
                "it is text below a row, so the file may hold two matrices. Keep one, or mark the "
                "line as a comment with #"
            )
        is_element = integer(cell) is not None or is_symbolic(cell.strip("[]()"))
        allowed = entry_rule(self.field if is_element else self.field or BINARY)
        if self.entries == "powers":
            allowed = notation.power_rule(self.field or BINARY)
        if self.is_word:
            allowed = "0, 1 or ?" if self.q == 2 else f"{allowed}, or ?"
        if index == at == 0 and not cell:
            allowed += ". If this is a header of two lines, write one, with names like 1-0"
        if is_hex and integer(cell) is None:
            advice = f"write 0x{cell}" if self.is_word else "give --entries hex"
            allowed += f". If this is hexadecimal, {advice}"
        found = f"holds {brief(cell)}" if cell else "is empty"
        return f"row {index}, column {at} (counting from 0) {found}, but must be {allowed}"


def _cells_of(line: Line) -> Sequence[str]:
    """A plain row of single digits stays one string, which is far smaller than a list."""
    checkpoint()
    text = line.text
    if len(text) > 200 and text[1] in ",; \t" and text[1::2] == text[1] * (len(text) // 2):
        return text[::2] if text.isascii() and text[::2].encode().isdigit() else split(text)
    return split(text)


def _width(row: Row, q: int = 2) -> int:
    if len(row.cells) == 1 and is_unseparated(row.cells[0], q):
        return len(row.cells[0])
    return len(row.cells)


def _have_names(rows: list[Row]) -> bool:
    """Whether each row starts with a word or an edge that no other row starts with."""
    firsts = [row.cells[0] for row in rows]
    if not all(is_word(first) or names_edges(first, least=1) for first in firsts):
        return False
    for row in rows:
        if "=" in row.line.text:
            raise NotUnderstood(
                row.line.number, "the file assigns several matrices or rows; keep one matrix"
            )
    return len(set(firsts)) == len(firsts) > 1 and not all(map(is_symbolic, firsts))


def _columns_named(header: Sequence[str]) -> int | None:
    """If that is one less than the cells of a row, then the first cell is a label."""
    for names in (header, header[1:]):
        numbers = [re.sub(r"^[A-Za-z_ ]+", "", name) for name in names]
        if len(names) > 2 and counts_up(numbers):
            return len(names)
    return len(header) - 1 if not header[0] and all(header[1:]) and len(header) > 3 else None


def _gaps(lines: list[Line], rows: list[Row]) -> list[int]:
    filled = {id(row.line) for row in rows}
    places = [place for place, line in enumerate(lines) if id(line) in filled]
    return [index for index, (a, b) in enumerate(pairwise(places), start=1) if b > a + 1]
