"""A template is a matrix with unknowns. Each * is one, and a name is one wherever it stands."""

import os
import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import takewhile
from typing import Any

import numpy as np

from graphcodes.codes.base.arrays import Ints
from graphcodes.codes.base.errors import InputError, brief, whole_number
from graphcodes.codes.base.files import reading
from graphcodes.codes.code.code import Code
from graphcodes.codes.fields.finite_field import FiniteField, Symbols, finite_field
from graphcodes.codes.loading.cells import SHEET_ERROR, counts_up, integer
from graphcodes.codes.loading.declarations import declared_in, unused_text
from graphcodes.codes.loading.files import read_text
from graphcodes.codes.loading.matrix import Layout, code_of, description, laid_out, rows_as_written
from graphcodes.codes.loading.numbers import RawMatrix
from graphcodes.codes.loading.placing import placed
from graphcodes.codes.loading.spec import CodeSpec

LARGE_PRIME = 65521
_MAX_CELLS = 60_000
_COMMENT = re.compile(r"(?:#|%|//|```).*")
_CELL = re.compile(r"[^][\s,;|&{}]+")
_QUOTED = re.compile(r"""(?<![\w'])(["']) *([\w*-]+) *\1(?![\w'])""")
# What stands around the rows in LaTeX, and in a program.
_FRAME = re.compile(
    r"(?m)^(?:[^=\n]*=)? *(?:(?:[Mm]atrix|np\.array)?\(?(?=[\[{])|\\begin\{\w+\}(?:\{[lcr|]+\})?)"
    r"|\\end\{\w+\}|(?<=[]}])\)"
)
_ASSIGNED = re.compile(r"(?m)^[^=\n]*=(?=.*[\[{])")
_NESTED = re.compile(r"[\[{]\s*[\[{]")
_ENVIRONMENT = re.compile(r"\\begin\{(?:\w*matrix|array)")
_INNERMOST = re.compile(r"[\[{][^][{}]*[]}]")
_EMPTY_CELL = re.compile(r"(?:^|[,;\t]) *[,;\t] *[^\s,;]")
_NO_NAME = re.compile(r"(?i)none|null|nan?|inf|true|false|_+")
_NAME = re.compile(r"[a-zA-Z_\u03b1-\u03c9][a-zA-Z_0-9]*")
_GENERATOR = re.compile(r"(?i)[xwz]|z\d+|alpha|omega|zeta|[\u03b1\u03c9]")


@dataclass(frozen=True)
class Template:
    """`cells` are places in the list of the `constants` and then the `unknowns`.

    The first constants are 0, 1 and -1.
    """

    name: str
    spec: CodeSpec
    cells: Ints
    constants: list[int]
    unknowns: list[str]
    unused: tuple[str, ...] = ()

    def _layout(self, entries: Symbols, field: FiniteField) -> Layout:
        return laid_out(RawMatrix(entries, replace(self.spec, q=field.q, modulus=field.modulus)))

    def code(self, field: FiniteField, values: Symbols) -> Code:
        """With a value for each constant and unknown."""
        code = code_of(self.name, self._layout(values[self.cells], field))
        return code if self.spec.place is None else placed(code, self.spec.place)

    def reading(self, field: FiniteField) -> str:
        return description(self._layout(self.cells, field))

    def by_edges(self) -> tuple[Ints, bool]:
        """The cells with a column for each edge, and whether their rows are words or checks."""
        layout = self._layout(self.cells.astype(np.uint16), finite_field(LARGE_PRIME))
        rows = rows_as_written(layout).astype(np.int64)
        return np.where(rows == LARGE_PRIME - 1, 2, rows), layout.role.generator

    def require_clear_order(self) -> None:
        """It is, if it moves nothing but stars, or by default spreads the rows over more disks."""
        graph = self._layout(self.cells, finite_field(LARGE_PRIME)).columns.graph
        if self.spec.edge_order or not graph.orders:
            return
        entries = np.array([*self.constants, *self.unknowns], dtype=str)
        each = (replace(self, spec=replace(self.spec, edge_order=order)) for order in graph.orders)
        usual, other = (entries[template.by_edges()[0]] for template in each)
        if graph.kind == "disks":
            by_disks = (x.reshape(len(x), graph.n, -1) != "0" for x in (usual, other))
            ours, theirs = (x.any(axis=2).sum() for x in by_disks)
            if ours > theirs:
                return
        if not np.array_equal(usual, other):
            choices = " or ".join(graph.orders)
            raise InputError(f"{self.name} needs the order of its columns: --edge-order {choices}")

    def elements(self, field: FiniteField) -> list[int]:
        """The constants. Only in a prime field is there another negative one than -1."""
        least = 1 - field.q if field.m == 1 else -1
        for constant in self.constants:
            if not least <= constant < field.q:
                raise InputError(f"{self.name} has the entry {constant}, but needs {field.rule()}")
        return [constant % field.p if constant < 0 else constant for constant in self.constants]

    def require_clear_names(self, field: FiniteField) -> None:
        for name in self.unknowns if field.m > 1 else ():
            is_hex = re.fullmatch(r"(?i)[a-f]{2}|[a-f]{4}", name) and int(name, 16) < field.q
            if is_hex or _GENERATOR.fullmatch(name):
                raise InputError(
                    f"{self.name}: {name} could be an unknown or an element of {field.name}. Give "
                    "an unknown another name, such as u1, and write an element like 29 or 0x1d"
                )


def read_template(source: Any, spec: CodeSpec) -> Template:
    """From a file, or from rows of numbers and names."""
    if not isinstance(source, str | os.PathLike):
        rows = [*source] if isinstance(source, Iterable) else [source]
        if not all(isinstance(row, Iterable) for row in rows):
            raise InputError(f"a template is a file or a list of rows, not {brief(source)}")
        rows = [re.findall(r"[^\s,|]+", row) if isinstance(row, str) else row for row in rows]
        rows = [[*map(str, row)] for row in rows]
        return _template("the template", rows, spec)
    with reading(source):
        text = read_text(source)
        if error := next(filter(SHEET_ERROR.search, text.split("\n")), None):
            raise InputError(f"{brief(error)} holds a spreadsheet's error in place of an entry")
        lines = _lines(bare := _COMMENT.sub("", text))
        rows = [_CELL.findall(line) for line in lines]
        titles = _count_titles(rows)
        for line in lines[titles:]:
            if _EMPTY_CELL.search(line.strip("\t ")):
                raise InputError(f"{brief(line)} has an empty cell; write 0 or *, and no labels")
        notes = [*_COMMENT.findall(text), *lines[:titles], *_ASSIGNED.findall(bare)]
        spec = declared_in(spec, notes)
        found = _template(os.fspath(source), rows[titles:], spec)
        return replace(found, unused=unused_text(notes, spec, max(found.constants)))


def _lines(text: str) -> list[str]:
    """One for each row. Among brackets, a semicolon ends a row too."""
    text = _QUOTED.sub(r"\2", re.sub(r"\\(ast|star)\b", "*", text))
    matrices = max(len(start.findall(text)) for start in (_ASSIGNED, _NESTED, _ENVIRONMENT))
    text = _FRAME.sub("", re.sub(r"_\{(\w+)\}", r"_\1", text))
    if found := re.search(r"\w[\[{].", text):
        raise InputError(f"{found[0]!r} has a bracket within an entry; write a name like a_1")
    # A row in its own brackets may be wrapped. Brackets side by side may be blocks.
    if _NESTED.search(text) and not re.search(r"[]}] *[\[{]", text):
        text = _INNERMOST.sub(lambda row: " ".join(row[0].splitlines()), text)
    blocks = sum(";" in part or "\n" in part for part in _INNERMOST.findall(text))
    if matrices > 1 or blocks > 1:
        raise InputError("the file holds several matrices or blocks; write the template as one")
    ends = r"[]}\n]|\\\\" + "|;" * ("[" in text)
    return [
        line.lstrip(",") if "[" in line or "{" in line else line
        for line in re.split(ends, text)
        if _CELL.search(line)
    ]


def _count_titles(rows: list[list[str]]) -> int:
    """A title has another length than the last row, no *, and a word that no row has."""
    for k, row in enumerate(rows):
        later = {cell for each in rows[k + 1 :] for cell in each}
        words = {
            cell for cell in row if re.search(r"[^\W\d]{2}|[:=]", cell) and integer(cell) is None
        }
        is_row_and_word = len(row) - 1 == len(rows[-1]) > 2 and len(words) == 1 and "=" not in row
        if len(row) == len(rows[-1]) or is_row_and_word or "*" in row or not words - later:
            return k
    return 0


def _template(name: str, rows: list[list[str]], spec: CodeSpec) -> Template:
    whole_number("the number of cells of a template", sum(map(len, rows)), 1, _MAX_CELLS)
    constants, unknowns = dict.fromkeys([0, 1, -1]), dict[Any, str]()
    keys: list[Any] = []
    for k, row in enumerate(rows, start=1):
        if len(row) != len(rows[0]):
            raise InputError(
                f"row {k} has {len(row)} entries, but row 1 has {len(rows[0])}; none may be empty"
            )
        for cell in row:
            if (number := integer(cell)) is not None:
                keys.append(number)
                constants[number] = None
            elif cell == "*" or (_NAME.fullmatch(cell) and not _NO_NAME.fullmatch(cell)):
                keys.append((len(keys),) if cell == "*" else cell)
                unknowns[keys[-1]] = cell
            else:
                raise InputError(
                    f"row {k} has {brief(cell)}, but an entry must be *, a name such as a, or an "
                    "element like 29 or 0x1d"
                )
    if not unknowns:
        raise InputError("a template needs an unknown: * or a name. `verify` takes a plain matrix")
    places = {key: place for place, key in enumerate([*constants, *unknowns])}
    cells = np.array([places[key] for key in keys]).reshape(len(rows), -1)
    _require_one_reading(rows, RawMatrix(cells, spec))
    return Template(name, spec, cells, list(constants), list(unknowns.values()))


def _require_one_reading(rows: Sequence[Sequence[str]], matrix: RawMatrix) -> None:
    spec, (height, width) = matrix.spec, matrix.shape
    if spec.graph is None:
        raise InputError("a template needs --graph, such as disks:12+4 or disks:16x1")
    if spec.entries not in (None, "decimal"):
        raise InputError(f"with entries as {spec.entries}, a name could be an element. Write 0x1d")
    if spec.shape not in (None, f"{height}x{width}"):
        raise InputError(f"it is {height}x{width}, which the shape {spec.shape} contradicts")
    if split := spec.split:
        k, m = split.data * split.symbols, split.parity * split.symbols
        if {height, width} == {k, m}:
            return
        if {height, width} not in ({k, k + m}, {m, k + m}):
            raise InputError(
                f"it is {height} x {width}, which is no matrix for {split} without labels"
            )
    elif spec.generator is None and matrix.starts_with_identity():
        raise InputError("it starts as a generator does. Give --generator or --parity-check")
    uses = Counter(cell for row in rows for cell in row)
    # Most last rows of names are unknowns, but not one that starts like d0.
    footers = [rows[-1]] if re.match(r"(?i)d(ata|isk|_?\d)", rows[-1][0]) else []
    for line in rows[0], [row[0] for row in rows], *footers:
        if not spec.shape and _could_be_labels(line, uses):
            raise InputError(
                f"{brief(' '.join(line))} could be labels. Remove them, or else confirm the "
                f"matrix with --shape {height}x{width}"
            )


def _could_be_labels(line: Sequence[str], uses: Counter[str]) -> bool:
    """Numbers that count up, names that no other line has, or both, as in 0 1 2 P Q."""
    numbers = [*takewhile(str.isdecimal, line)]
    names = Counter(line[len(numbers) :])
    are_own = all(_NAME.fullmatch(name) and uses[name] == names[name] for name in names)
    if not numbers:
        return are_own and len(line) > 1
    return are_own and counts_up(numbers) and len(numbers) > 1 and len(line) > 2
