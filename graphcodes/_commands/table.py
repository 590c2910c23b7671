"""`table`: the best known redundancy, between its proved bounds."""

import json
import os
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from html import escape
from pathlib import Path

from graphcodes._render.drawing import require_matplotlib, save_figure
from graphcodes._render.tables import (
    RHO,
    Cells,
    N,
    csv_table,
    latex_table,
    markdown_table,
    text_of,
    text_table,
)
from graphcodes._results.result import Result, count
from graphcodes.checkers.running.progress import Progress, silent
from graphcodes.codes.errors import InputError, whole_number
from graphcodes.codes.formats.files import PathLike, format_of
from graphcodes.codes.formats.output import require_writable, write_text
from graphcodes.codes.formats.streams import is_stream
from graphcodes.codes.limits import MAX_CHECKS, MAX_FIELD_RHO
from graphcodes.codes.sizes import Sizes, as_ranges, parse_sizes
from graphcodes.proofs.best_known import TableRow, best_known

_FORMATS = ("text", "json", "csv", "markdown", "latex", "png", "svg", "pdf")
_ALIASES = {"txt": "text", "jsonl": "json", "md": "markdown", "tex": "latex"}


@dataclass(frozen=True)
class TableResult(Result):
    """A row for each n. `text` is the table in its `format`; it was also written to any `path`."""

    rows: tuple[TableRow, ...]
    format: str
    path: str | None
    text: str = field(repr=False)

    def _headline(self) -> str:
        return f"wrote {count(len(self.rows), 'row')} as {self.format} to {self.path}"

    def __str__(self) -> str:
        return self._text() if self.path else self.text.rstrip("\n")

    def _repr_html_(self) -> str:
        return f"<pre>{escape(str(self))}</pre>"


def table(
    n: Sizes,
    *,
    rho: int | Iterable[int],
    compact: bool = False,
    output: PathLike | None = None,
    format: str | None = None,
    progress: Progress = silent,
) -> TableResult:
    """For each n >= rho, the proved lower bound, the least known redundancy and a code that has it.

    `format` is text, json, csv, markdown or latex; or png, svg or pdf for a picture. It follows
    from the name of `output`. With `compact`, each kind of code has one row, with all its n.

    >>> [(row.lower, row.redundancy, row.code) for row in table([12, 500], rho=3).rows]
    [(33, 33, 'optimal:3'), (1497, 1498, 'field:3')]
    """
    named = output is not None and (Path(output).suffix or not is_stream(output))
    kind = format_of(output if output and named else "table.txt", format, _FORMATS, _ALIASES)
    rhos = [
        whole_number("rho", r, 1, MAX_FIELD_RHO)
        for r in (rho if isinstance(rho, Iterable) else [rho])
    ]
    sizes = parse_sizes(n)
    if not (questions := [(size, r) for r in rhos for size in sizes if size >= max(2, r)]):
        raise InputError("a table needs an n that is at least 2 and at least rho")
    whole_number(
        "the number of checks", max(r * (size - 1) + 2 for size, r in questions), 0, MAX_CHECKS
    )
    is_picture = kind in _FORMATS[-3:]
    if is_picture and output is None:
        raise InputError("a picture needs an output file")
    if is_picture:
        require_matplotlib()
    require_writable(output)
    rows: list[TableRow] = []
    for question in questions:
        progress("table", len(rows), len(questions))
        rows.append(best_known(*question))

    text = _rendered(
        *(_by_code(rows) if compact else _by_size(rows)), "text" if is_picture else kind
    )
    if output is not None and is_picture:
        from graphcodes._render.table_figure import best_known_figure

        save_figure(best_known_figure(rows), output, kind)
    elif output is not None:
        write_text(output, [text])
    return TableResult(tuple(rows), kind, None if output is None else os.fspath(output), text)


def _by_size(rows: list[TableRow]) -> tuple[Cells, list[Cells]]:
    header = N, RHO, "lower", "redundancy", "code", "lower_evidence", "evidence"
    return header, [list(vars(row).values()) for row in rows]


def _by_code(rows: list[TableRow]) -> tuple[Cells, list[Cells]]:
    sizes = defaultdict(list)
    for row in rows:
        sizes[
            row.rho, row.redundancy - row.lower, row.code, row.lower_evidence, row.evidence
        ].append(row.n)
    header = RHO, "gap", "code", "lower_evidence", "evidence", N
    return header, [[*kind, as_ranges(ns)] for kind, ns in sorted(sizes.items())]


def _rendered(header: Cells, body: list[Cells], kind: str) -> str:
    if kind == "json":
        names = list(map(text_of, header))
        return "".join(json.dumps(dict(zip(names, row, strict=True))) + "\n" for row in body)
    if kind == "csv":
        return csv_table(header, body)
    header = [name.replace("_", " ") if isinstance(name, str) else name for name in header]
    if kind == "latex":
        return latex_table(header, [((), body)])
    return (markdown_table if kind == "markdown" else text_table)(header, body)
