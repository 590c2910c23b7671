"""Search results as CSV, Markdown and LaTeX tables. A user's text stays text in each."""

import csv
import io
import re
from collections.abc import Sequence

from graphcodes._result import printable
from graphcodes.checkers.searches.search_rows import SearchRow
from graphcodes.codes.graphs.edges import num_erased

HEADER = ("code", "n", "class", "rho", "verdict", "rank", "excess", "distance", "cover")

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


def excess(row: SearchRow) -> int | None:
    return None if row.rank is None else row.rank - num_erased(row.n, row.rho)


def cells(row: SearchRow) -> list[str]:
    cover = " ".join(map(str, row.witness.cover)) if row.witness else None
    values = row.n, row.n_class, row.rho, row.verdict, row.rank, excess(row), row.distance, cover
    return [printable(row.code), *("" if value is None else str(value) for value in values)]


def csv_table(rows: Sequence[SearchRow]) -> str:
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(HEADER)
    for name, *rest in map(cells, rows):
        # A spreadsheet would run a cell that starts like a formula.
        writer.writerow(["'" * name.lstrip().startswith(tuple("=+-@")) + name, *rest])
    return text.getvalue()


def markdown_table(rows: Sequence[SearchRow]) -> str:
    body = [[re.sub(r"([\\`*_\[\]<>|&~$!])", r"\\\1", c) for c in cells(row)] for row in rows]
    rule = ["---" if name in ("code", "class", "verdict", "cover") else "--:" for name in HEADER]
    return "".join(f"| {' | '.join(line)} |\n" for line in [HEADER, rule, *body])


def latex_table(rows: Sequence[SearchRow]) -> str:
    def line(texts: Sequence[str]) -> str:
        return " & ".join(texts) + " \\\\\n"

    header = [{"n": "$n$", "rho": r"$\rho$"}.get(name, name) for name in HEADER]
    body = "".join(line([c.translate(str.maketrans(_LATEX)) for c in cells(row)]) for row in rows)
    return (
        "% needs \\usepackage{longtable}\n\\begin{longtable}{lrlrlrrrl}\n\\hline\n"
        f"{line(header)}\\hline\n\\endhead\n{body}\\hline\n\\end{{longtable}}\n"
    )
