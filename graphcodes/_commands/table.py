"""`table`: the best known redundancy, or the least field with an optimal code."""

import os
from typing import Unpack

from graphcodes._commands.command import command, take
from graphcodes._results.best_known import TableResult, table_as
from graphcodes._results.drawing import require_matplotlib, save_figure
from graphcodes.codes.base.clock import checkpoint, report, time_limit
from graphcodes.codes.base.errors import (
    MAX_CHECKS,
    MAX_FIELD_RHO,
    InputError,
    Undecided,
    reason_for,
    whole_number,
)
from graphcodes.codes.base.files import PathLike
from graphcodes.codes.base.options import FieldAndLimits
from graphcodes.codes.base.output import format_of, name_with_suffix, require_writable, write_text
from graphcodes.codes.constructions.cone import cone_checks
from graphcodes.codes.constructions.known import complete_kind
from graphcodes.codes.graphs.kinds import COMPLETE
from graphcodes.codes.graphs.topology import Topology
from graphcodes.codes.loading.sizes import Sizes, parse_rhos, parse_sizes
from graphcodes.codes.loading.spec import CodeSpec
from graphcodes.proofs.best_known import TableRow, best_known

_PICTURES = ("png", "svg", "pdf")
_FORMATS = ("text", "json", "csv", "markdown", "latex", *_PICTURES)
_ALIASES = {"txt": "text", "jsonl": "json", "md": "markdown", "tex": "latex"}


@command
def table(
    n: Sizes,
    *,
    rho: Sizes,
    graph: str | None = None,
    least_q: bool = False,
    compact: bool = False,
    output: PathLike | None = None,
    format: str | None = None,
    **options: Unpack[FieldAndLimits],
) -> TableResult:
    """For each n >= rho, the proved lower bound, the least known redundancy and a code that has it.

    `graph` is undirected, simple or directed. With `least_q`, each row instead has the least q at
    which an optimal code is known. With `compact`, each kind of code has one row, with all its n.
    `format` is text, json, csv, markdown or latex; or png, svg or pdf for a picture. It follows
    from the name of `output`.

    >>> [(row.lower, row.redundancy, row.code) for row in table([12, 500], rho=3).rows]
    [(33, 33, 'optimal:3'), (1497, 1498, 'field:3')]
    >>> [(row.q, row.code) for row in table(500, rho=3, least_q=True).rows]
    [(251, 'cone:3,2')]
    """
    kind = format_of(name_with_suffix(output, "table.txt"), format, _FORMATS, _ALIASES)
    graph, field = complete_kind("table", graph), take(CodeSpec, options).field
    if least_q and options.get("q") is not None:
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
        with time_limit(options.get("timeout")):
            for topology, r in questions:
                checkpoint()
                report("table", len(rows), len(questions))
                rows.append(best_known(topology, None if least_q else field, r))
    except (Undecided, MemoryError) as error:
        reason, output = reason_for(error), None

    text = table_as(rows, "text" if is_picture else kind, compact, least_q)
    if output is not None and is_picture:
        from graphcodes._results.table_figure import best_known_figure, least_q_figure

        save_figure((least_q_figure if least_q else best_known_figure)(rows), output, kind)
    elif output is not None:
        write_text(output, [text])
    path = None if output is None else os.fspath(output)
    return TableResult(rows=tuple(rows), format=kind, path=path, text=text, reason=reason)


def _questions(kind: str, n: Sizes, rho: Sizes) -> list[tuple[Topology, int]]:
    rhos = [whole_number("rho", r, 1, MAX_FIELD_RHO) for r in parse_rhos(rho)]
    graphs: list[Topology] = [COMPLETE[kind](size) for size in parse_sizes(n) if size >= 2]
    questions = [(graph, r) for r in rhos for graph in graphs if graph.n >= r]
    if not questions:
        raise InputError("a table needs an n that is at least 2 and at least rho")
    checks = max(cone_checks(graph, r, 1) for graph, r in questions)
    whole_number("the number of checks", checks, 0, MAX_CHECKS)
    return questions
