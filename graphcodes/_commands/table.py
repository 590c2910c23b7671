"""`table`: the best known redundancy, or the least field with an optimal code."""

import os
from dataclasses import dataclass
from html import escape

from graphcodes._render.drawing import require_matplotlib, save_figure
from graphcodes._render.result import Result
from graphcodes._render.table_text import table_as
from graphcodes.codes.base.clock import Progress, checkpoint, silent, time_limit
from graphcodes.codes.base.errors import (
    MAX_CHECKS,
    MAX_FIELD_RHO,
    InputError,
    Undecided,
    reason_for,
    whole_number,
)
from graphcodes.codes.base.files import PathLike
from graphcodes.codes.base.outcome import OK, UNKNOWN
from graphcodes.codes.base.output import require_writable, write_text
from graphcodes.codes.base.wording import count
from graphcodes.codes.constructions.cone import cone_checks
from graphcodes.codes.constructions.known import complete_kind
from graphcodes.codes.formats.text_files import format_of, name_with_suffix
from graphcodes.codes.graphs.kinds import COMPLETE
from graphcodes.codes.graphs.topology import Topology
from graphcodes.codes.loading.model import Modulus, model_of
from graphcodes.codes.loading.sizes import Sizes, parse_rhos, parse_sizes
from graphcodes.proofs.best_known import TableRow, best_known, least_known_field

_PICTURES = ("png", "svg", "pdf")
_FORMATS = ("text", "json", "csv", "markdown", "latex", *_PICTURES)
_ALIASES = {"txt": "text", "jsonl": "json", "md": "markdown", "tex": "latex"}


@dataclass(frozen=True, repr=False)
class TableResult(Result):
    """A row for each n. `text` is the table in its `format`; it was also written to any `path`.

    With a `reason`, a limit ended the work. Later rows are missing, and no file is written.
    """

    rows: tuple[TableRow, ...]
    format: str
    path: str | None
    text: str
    reason: str | None = None

    @property
    def _status(self) -> int:
        return UNKNOWN if self.reason else OK

    def _headline(self) -> str:
        if self.reason:
            return f"the table is incomplete: {self.reason} after {count(len(self.rows), 'row')}"
        table = f"{count(len(self.rows), 'row')} as {self.format}"
        return f"wrote {table} to {self.path}" if self.path else table

    def __str__(self) -> str:
        if self.reason:
            return self.text + self._text()
        return self._text() if self.path else self.text.rstrip("\n")

    def _repr_html_(self) -> str:
        return f"<pre>{escape(str(self))}</pre>"


def table(
    n: Sizes,
    *,
    rho: Sizes,
    graph: str | None = None,
    q: int | None = None,
    modulus: Modulus = None,
    least_q: bool = False,
    compact: bool = False,
    output: PathLike | None = None,
    format: str | None = None,
    timeout: float | None = None,
    progress: Progress = silent,
) -> TableResult:
    """For each n >= rho, the proved lower bound, the least known redundancy and a code that has it.

    `graph` is undirected, simple or directed, and labels lie in GF(q). With `least_q`, each row
    instead has the least q at which an optimal code is known. With `compact`, each kind of code has
    one row, with all its n. `format` is text, json, csv, markdown or latex; or png, svg or pdf for
    a picture. It follows from the name of `output`.

    >>> [(row.lower, row.redundancy, row.code) for row in table([12, 500], rho=3).rows]
    [(33, 33, 'optimal:3'), (1497, 1498, 'field:3')]
    >>> [(row.q, row.code) for row in table(500, rho=3, least_q=True).rows]
    [(251, 'cone:3,2')]
    """
    kind = format_of(name_with_suffix(output, "table.txt"), format, _FORMATS, _ALIASES)
    graph, field = complete_kind("table", graph), model_of(None, q, modulus).field
    if least_q and q is not None:
        raise InputError("least_q (--least-q) looks through every q, so leave out q (--q)")
    questions = _questions(graph, n, rho)
    is_picture = kind in _PICTURES
    if is_picture:
        if output is None:
            raise InputError("a picture needs an output file")
        require_matplotlib()
    require_writable(output)

    rows: list[TableRow] = []
    reason = None
    try:
        with time_limit(timeout):
            for topology, r in questions:
                checkpoint()
                progress("table", len(rows), len(questions))
                rows.append(
                    least_known_field(topology, r) if least_q else best_known(topology, field, r)
                )
    except (Undecided, MemoryError) as error:
        reason, output = reason_for(error), None

    text = table_as(rows, "text" if is_picture else kind, compact, least_q)
    if output is not None and is_picture:
        from graphcodes._render.table_figure import best_known_figure, least_q_figure

        save_figure((least_q_figure if least_q else best_known_figure)(rows), output, kind)
    elif output is not None:
        write_text(output, [text])
    path = None if output is None else os.fspath(output)
    return TableResult(tuple(rows), kind, path, text, reason)


def _questions(kind: str, n: Sizes, rho: Sizes) -> list[tuple[Topology, int]]:
    rhos = [whole_number("rho", r, 1, MAX_FIELD_RHO) for r in parse_rhos(rho)]
    graphs: list[Topology] = [COMPLETE[kind](size) for size in parse_sizes(n) if size >= 2]
    questions = [(graph, r) for r in rhos for graph in graphs if graph.n >= r]
    if not questions:
        raise InputError("a table needs an n that is at least 2 and at least rho")
    checks = max(cone_checks(graph, r, 1) for graph, r in questions)
    whole_number("the number of checks", checks, 0, MAX_CHECKS)
    return questions
