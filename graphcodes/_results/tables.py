"""Tables as text, CSV, Markdown and LaTeX. A user's text stays text in each."""

import csv
import io
import re
from collections.abc import Sequence
from typing import NamedTuple

from graphcodes.codes.base.wording import printable

_LATEX = {
    **{char: "\\" + char for char in "#$%&_{}"},
    **{char: f"{{{char}}}" for char in "[]*"},  # after \\, these would be read as its options
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
}
_MANY_COLUMNS = 8
_PAGE_ROWS = 40  # a longer LaTeX table must be able to break


class Math(NamedTuple):
    """Our own mathematics, which is not escaped."""

    text: str
    latex: str


Cell = int | str | Math | None
Cells = Sequence[Cell]

N, RHO = Math("n", "n"), Math("rho", r"\rho")


def text_of(cell: Cell) -> str:
    if cell is None:
        return ""
    return cell.text if isinstance(cell, Math) else printable(str(cell))


def _is_text(rows: Sequence[Cells], column: int) -> bool:
    return any(isinstance(row[column], str) for row in rows)


def csv_table(header: Cells, rows: Sequence[Cells]) -> str:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(map(_csv_of, row) for row in (header, *rows))
    return text.getvalue()


def _csv_of(cell: Cell) -> str:
    """A quote keeps a spreadsheet from running a cell that starts like a formula."""
    is_risky = isinstance(cell, str) and cell.lstrip().startswith(tuple("=+-@"))
    return f"'{text_of(cell)}" if is_risky else text_of(cell)


def text_table(header: Cells, rows: Sequence[Cells]) -> str:
    lines = [[*map(text_of, row)] for row in (header, *rows)]
    sides = ["<" if _is_text(rows, k) else ">" for k in range(len(header))]
    shapes = [f"{side}{max(map(len, cells))}" for side, *cells in zip(sides, *lines, strict=True)]
    return "".join("  ".join(map(format, line, shapes)).rstrip() + "\n" for line in lines)


def markdown_text(cell: Cell) -> str:
    return re.sub(r"([\\`*_\[\]<>|&~$!])", r"\\\1", text_of(cell))


def markdown_table(header: Cells, rows: Sequence[Cells]) -> str:
    rule = ["---" if _is_text(rows, k) else "--:" for k in range(len(header))]
    lines = [[*map(markdown_text, header)], rule, *([*map(markdown_text, row)] for row in rows)]
    return "".join(f"| {' | '.join(line)} |\n" for line in lines)


def latex_of(cell: Cell) -> str:
    if isinstance(cell, Math):
        return f"${cell.latex}$"
    if isinstance(cell, int):
        return f"${cell}$" if cell < 0 else str(cell)
    return text_of(cell).translate(str.maketrans(_LATEX))


def latex_table(header: Cells, groups: Sequence[tuple[Cells, Sequence[Cells]]]) -> str:
    """Each group of rows under its heading, if it has one. A short table needs no package."""

    def line(cells: Cells) -> str:
        return " & ".join(map(latex_of, cells)) + " \\\\\n"

    rows = [row for _, group in groups for row in group]
    long = len(rows) > _PAGE_ROWS
    kind = "longtable" if long else "tabular"
    sides = ["l" if _is_text(rows, k) else "r" for k in range(len(header))]
    # With LaTeX's own space around each column, so many would be wider than the page.
    end, gap = ("@{}", r"@{\hspace{6pt}}") if len(header) >= _MANY_COLUMNS else ("", "")
    columns = end + gap.join(sides) + end
    parts = [f"\\begin{{{kind}}}{{{columns}}}\n", "\\hline\n", line(header), "\\hline\n"]
    if long:
        parts = ["% needs \\usepackage{longtable}\n", *parts, "\\endhead\n"]
    for heading, group in groups:
        if heading:
            title = ", ".join(map(latex_of, heading))
            parts.append(f"\\multicolumn{{{len(header)}}}{{{end}l}}{{{title}}} \\\\\n")
        parts += [*map(line, group), "\\hline\n"]
    return "".join([*parts, f"\\end{{{kind}}}\n"])
