"""`table`: the best known redundancy, or the least field with an optimal code."""

import os
from pathlib import Path

from graphcodes._render.drawing import require_matplotlib, save_figure
from graphcodes._render.table_text import rendered
from graphcodes._results.table import TableResult
from graphcodes.checkers.running.progress import Progress, silent
from graphcodes.codes.clock import checkpoint, time_limit
from graphcodes.codes.constructions.cone import cone_checks
from graphcodes.codes.constructions.known import complete_kind
from graphcodes.codes.errors import InputError, Undecided, reason_for, whole_number
from graphcodes.codes.formats.files import PathLike, format_of
from graphcodes.codes.formats.output import require_writable, write_text
from graphcodes.codes.formats.streams import is_stream
from graphcodes.codes.graphs.kinds import COMPLETE
from graphcodes.codes.limits import MAX_CHECKS, MAX_FIELD_RHO
from graphcodes.codes.model import Modulus, model_of
from graphcodes.codes.sizes import Sizes, parse_rhos, parse_sizes
from graphcodes.proofs.best_known import TableRow, best_known, least_known_field

_FORMATS = ("text", "json", "csv", "markdown", "latex", "png", "svg", "pdf")
_ALIASES = {"txt": "text", "jsonl": "json", "md": "markdown", "tex": "latex"}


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
    named = output is not None and (Path(output).suffix or not is_stream(output))
    kind = format_of(output if output and named else "table.txt", format, _FORMATS, _ALIASES)
    graph, field = complete_kind("table", graph), model_of(None, q, modulus).field
    if least_q and q is not None:
        raise InputError("least_q (--least-q) looks through every q, so leave out q (--q)")
    rhos, sizes = (
        [whole_number("rho", r, 1, MAX_FIELD_RHO) for r in parse_rhos(rho)],
        parse_sizes(n),
    )
    if not (questions := [(size, r) for r in rhos for size in sizes if size >= max(2, r)]):
        raise InputError("a table needs an n that is at least 2 and at least rho")
    checks = max(cone_checks(graph, size, r, 1) for size, r in questions)
    whole_number("the number of checks", checks, 0, MAX_CHECKS)
    is_picture = kind in _FORMATS[-3:]
    if is_picture and output is None:
        raise InputError("a picture needs an output file")
    if is_picture:
        require_matplotlib()
    require_writable(output)

    rows: list[TableRow] = []
    reason = None
    try:
        with time_limit(timeout):
            for size, r in questions:
                checkpoint()
                progress("table", len(rows), len(questions))
                topology = COMPLETE[graph](size)
                rows.append(
                    least_known_field(topology, r) if least_q else best_known(topology, field, r)
                )
    except (Undecided, MemoryError) as error:
        reason, output = reason_for(error), None

    text = rendered(rows, "text" if is_picture else kind, compact, least_q)
    if output is not None and is_picture:
        from graphcodes._render.table_figure import best_known_figure, least_q_figure

        save_figure((least_q_figure if least_q else best_known_figure)(rows), output, kind)
    elif output is not None:
        write_text(output, [text])
    path = None if output is None else os.fspath(output)
    return TableResult(tuple(rows), kind, path, text, reason)
