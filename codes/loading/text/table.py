"""The grammar of a table: titles, a size, a header, and rows with or without labels."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from graphcodes.codes.base.clock import checkpoint
from graphcodes.codes.base.errors import InputError, brief, whole_number
from graphcodes.codes.loading import elements
from graphcodes.codes.loading.cells import (
    DOT,
    EMPTY,
    Line,
    NotUnderstood,
    Numbers,
    captions_as_comments,
    counts_up,
    integer,
    is_bit,
    is_entry,
    is_unseparated,
    is_word,
    refusal,
    split,
    values,
    without_comments,
)
from graphcodes.codes.loading.declarations import declared_in
from graphcodes.codes.loading.numbers import RawMatrix
from graphcodes.codes.loading.spec import CodeSpec
from graphcodes.codes.loading.text import brackets, wrapping
from graphcodes.codes.loading.text.edge_names import names_edges

MAX_TITLES = 1000

_SIZE = re.compile(r"\s*(\d{1,9})\s*[\s,;x×]\s*(\d{1,9})[\s,;]*")  # noqa: RUF001
# Sage's matrix(GF(4), ...), Magma's and GAP's One(GF(4)) take integers modulo p.
_COERCION = re.compile(r"(?i)matrix ?\( ?(GF|F|K)\b|\* ?One\b")
_SPARSE = "it gives one entry of a sparse matrix. Save that with scipy.sparse.save_npz, or as .mtx"
_FLAT = ". For a flat array, give --shape ROWSxCOLUMNS"
_WORDY = re.compile(r"[A-DF-Za-df-z]")  # the e of 1.0e+00 makes no word
_SIGNED_TYPE = re.compile(r"(?i)byte|short|char|i(nt)?(8|16)")
_BETWEEN_WORDS = re.compile(r"""[\s,;|:=&"'\[\](){}]+""")


class Row(NamedTuple):
    line: Line
    cells: Sequence[str]


class Table:
    """The `entries` of a text, in rows that may differ in length. Exponents stay so, modulo q.

    In a word, they may be ERASED and EMPTY. Over GF(2), 0 1 2 can only be a header. Over a larger
    field, what can be a row is one. In a word of bits, 0 1 is a header if `word_rows` rows follow.
    """

    def __init__(self, text: str, spec: CodeSpec, word_rows: int | None = None) -> None:
        marked = captions_as_comments(text)
        brackets.require_unconditional(marked)
        lines, self.notes = without_comments(marked)  # titles will join them
        wordy = (line.text for line in lines if _WORDY.search(line.text))
        self.spec = declared_in(spec, self.notes, wordy, elements.subfields_in(marked))
        self.q, self.word_rows, self.is_word = self.spec.field.q, word_rows, word_rows is not None
        self.numbers = _numbers(self.spec, self.is_word)
        try:
            self._read(self._rewritten(lines))
        except NotUnderstood as error:
            raise refusal(text, *error.args) from None

    def _rewritten(self, lines: list[Line]) -> list[Line]:
        """With one row on a line, and integers as entries."""
        if sum(bool(re.match(r"#\s*name:", note)) for note in self.notes) > 1:
            raise InputError("the file holds several matrices or variables; save one alone")
        lines = wrapping.without_frames(brackets.from_latex(lines), self.notes)
        lines, self.is_flat = brackets.without_types(lines, self.notes)
        lines = wrapping.continued(wrapping.joined_blocks(lines))
        lines, self.notation = elements.as_integers(lines, self.spec)
        lines = brackets.from_brackets(lines, self.notes)
        wrapping.require_whole(lines)
        if self.is_word:  # in a word, indents may draw a triangle
            return lines
        return wrapping.joined_indents(elements.without_groups(lines) if self.q == 2 else lines)

    def _read(self, lines: list[Line]) -> None:
        headings, rows = self._parted(lines)
        rows = self._without_size(rows)
        self.lines = [row.line for row in rows]
        self.gaps = _gaps(lines, rows)
        self.notes += [row.line.text for row in headings]
        self.header = next((row.line.text for row in headings[::-1] if len(row.cells) > 1), "")
        self.labels = [row.cells[0] for row in rows] if self._has_labels(rows, headings) else []
        body = [row.cells[1:] if self.labels else row.cells for row in rows]
        if all(len(row) == 1 and is_unseparated(row[0], self.q) for row in body):
            body = [row[0] for row in body]
        if self.spec.field.m > 1 and self.notation != "powers":
            cells = set[str]().union(*body)
            if negatives := {number for number in map(integer, cells) if number and number < 0}:
                is_typed = any(map(_SIGNED_TYPE.search, self.notes))
                elements.require_clear_signs(negatives, self.spec.field, is_typed)
                self.notation = "signed"
            elif self.notation == "decimal" and any(cell[:2].lower() == "0x" for cell in cells):
                self.notation = "hex"
        self.entries = self._checked_values(rows, body)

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
        is_open = self.q > 10 and not self.spec.entries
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
        if len(words) > 1 and all(map(elements.is_symbolic, filter(is_word, words))):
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
            return not all(map(is_bit, labels)) or len(rows) - index - 1 == self.word_rows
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
        if self.spec.entries != "powers" and not any((row == 0).any() for row in found):
            found = [np.where(row == DOT, row.dtype.type(0), row) for row in found]
        for index, (row, entries) in enumerate(zip(rows, found, strict=True)):
            if (stray := entries < (EMPTY if self.is_word else 0)).any():
                cause = self._objection(row, index, cells[index], int(stray.argmax()), rows[0])
                raise NotUnderstood(row.line.number, cause)
        return found

    def _objection(self, row: Row, index: int, cells: Sequence[str], at: int, first: Row) -> str:
        cell = cells[at]
        is_hex = self.q > 2 and self.spec.entries is None and re.fullmatch("[0-9a-fA-F]{1,4}", cell)
        if index and not is_hex and self._is_title(row, first):
            return (
                "it is text below a row, so the file may hold two matrices. Keep one, or mark the "
                "line as a comment with #"
            )
        is_element = integer(cell) is not None or elements.is_symbolic(cell.strip("[]()"))
        allowed = elements.entry_rule(self.spec) if is_element else self.spec.field.rule()
        if self.is_word:
            allowed = "0, 1 or ?" if self.q == 2 else f"{allowed}, or ?"
        if index == at == 0 and not cell:
            allowed += ". If this is a header of two lines, write one, with names like 1-0"
        if is_hex and integer(cell) is None:
            advice = f"write 0x{cell}" if self.is_word else "give --entries hex"
            allowed += f". If this is hexadecimal, {advice}"
        found = f"holds {brief(cell)}" if cell else "is empty"
        return f"row {index}, column {at} (counting from 0) {found}, but must be {allowed}"


def _numbers(spec: CodeSpec, is_word: bool) -> Numbers:
    """A word has no signed bytes. Beside bits, -1 is more likely an erasure, or another field's."""
    field = spec.field
    is_unsigned = spec.q is None or (is_word and (field.q == 2 or field.m > 1))
    allowed = range(field.q) if is_unsigned else elements.integers_of(field, spec.entries)
    return Numbers(field.q, allowed, spec.entries == "hex")


def _cells_of(line: Line) -> Sequence[str]:
    """A plain row of single digits stays one string, which is far smaller than a list."""
    checkpoint()
    text = line.text
    is_regular = len(text) > 200 and text[1] in ",; \t" and text[1::2] == text[1] * (len(text) // 2)
    return text[::2] if is_regular and text[::2].encode().isdigit() else split(text)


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
    return len(set(firsts)) == len(firsts) > 1 and not all(map(elements.is_symbolic, firsts))


def _columns_named(header: Sequence[str]) -> int | None:
    """If that is one less than the cells of a row, then the first cell is a label."""
    for names in (header, header[1:]):
        numbers = [re.sub(r"^[A-Za-z_ ]+", "", name) for name in names]
        if len(names) > 2 and counts_up(numbers):
            return len(names)
    return len(header) - 1 if not header[0] and all(header[1:]) and len(header) > 3 else None


def _gaps(lines: list[Line], rows: list[Row]) -> list[int]:
    """The rows before which a blank line, a rule or a comment stands."""
    filled = {id(row.line) for row in rows}
    places = [place for place, line in enumerate(lines) if id(line) in filled]
    return [index for index, (a, b) in enumerate(pairwise(places), start=1) if b > a + 1]


def parse_matrix(text: str, spec: CodeSpec) -> RawMatrix:
    table = Table(text, spec)
    rows, spec, field = table.entries, table.spec, table.spec.field
    if is_flat := (table.is_flat or len(rows) == 1) and spec.shape is not None:
        rows = [np.concatenate(rows)]
    [(width, _)] = Counter(map(len, rows)).most_common(1)
    for index, row in enumerate(rows):
        if len(row) != width:
            cause = f"row {index} (counting from 0) has {len(row)} cells, but others have {width}"
            raise refusal(text, table.lines[index].number, cause + _FLAT * table.is_flat)
    if len(rows) > 1 and width == 1 and spec.split is None:
        is_sparse = table.labels and re.fullmatch(r"\(\d+, ?\d+\)", table.labels[0])
        cause = f"the file is one column of {len(rows)} entries; put each check on a line"
        raise refusal(text, table.lines[0].number, _SPARSE if is_sparse else cause)
    entries = np.stack(rows, dtype=field.dtype, casting="unsafe")
    if spec.entries == "powers":
        exponents = np.where(entries == field.q - 1, -1, entries.astype(np.int32))
        entries = elements.powers(exponents, field)
    is_coerced = field.m > 1 and not spec.entries and any(map(_COERCION.search, table.notes))
    if is_coerced and table.notation == "decimal" and entries.max() >= field.p:
        raise InputError(
            f"Sage, Magma and GAP take these integers modulo {field.p}. If they are the elements "
            f"of {field.name} with those digits, give --entries decimal"
        )
    others = {"decimal": ["hex", "powers"], "polynomials": ["hex"]}.get(table.notation, [])
    labels, other_rows = "; ".join(table.labels), _other_rows(table, entries, text)
    matrix = RawMatrix(entries, spec, table.notes, table.header, labels, table.notation, others)
    return replace(matrix, other_rows=other_rows, is_flat=is_flat or table.is_flat)


def _other_rows(table: Table, entries: NDArray[Any], text: str) -> list[range]:
    """Without what may be a header or a total; and each of what may be two matrices."""
    height, first, found = len(entries), entries[0].astype(np.int64), []
    top = table.lines[0]
    if height > 1 and len(first) > 2 and table.q > 2 and not top.is_row:
        is_next = np.diff(first) == 1
        counts = counts_up(split(text.split("\n", top.number)[top.number - 1]))
        counts |= bool(is_next.all() and first[0] in (0, 1, 10))
        are_names = first.min() >= 0xA0 and (is_next | (first[1:] % 16 < 2)).all()  # d0 d1 c0
        if not table.header and (counts or (table.notation == "hex" and are_names)):
            found.append(range(1, height))
        # A spreadsheet adds as integers, so that its totals would be one more check.
        sums = entries.sum(axis=0, dtype=np.int64)
        for total, rest in (first, range(1, height)), (entries[-1], range(height - 1)):
            if height > 2 and np.array_equal(sums - total, total):
                found.append(rest)
    if len(table.gaps) == 1:
        found += range(table.gaps[0]), range(table.gaps[0], height)
    return found
