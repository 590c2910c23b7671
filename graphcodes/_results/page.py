"""Search results as one HTML page that needs no other file and no script."""

from collections.abc import Sequence
from html import escape

from graphcodes._results.code_result import word_text
from graphcodes._results.grids import Grid
from graphcodes._results.search import (
    against_theorem,
    class_of,
    has_arguments,
    loss_text,
    model_text,
    question_text,
    slopes_named,
    summary,
)
from graphcodes._results.search_tables import Titles, columns_for, series
from graphcodes._results.tables import Cell, text_of
from graphcodes.checkers.task import Verdict
from graphcodes.codes.base.wording import count, printable
from graphcodes.codes.graphs.topology import nouns_of
from graphcodes.codes.loading.sizes import as_ranges

_STYLE = """
body { font: 16px/1.5 system-ui, sans-serif; color: #1c2430; background: #fff;
       max-width: 60rem; margin: 2rem auto; padding: 0 1rem; overflow-wrap: anywhere }
h2 { border-bottom: 1px solid #ccd; margin-top: 2.5rem } h3 { margin-bottom: .4rem }
table { border-collapse: collapse } th, td { padding: .15rem .7rem .15rem 0; text-align: left;
       vertical-align: top }
.rows td { border-top: 1px solid #e3e6eb }
.rows th { position: sticky; top: 0; background: #fff }
.rows th, .rows td:not(:last-child) { white-space: nowrap }
.rows td:last-child { width: 100% } tr:target { background: #fff3c4 }
.map { display: flex; flex-wrap: wrap; gap: 2px; margin-bottom: .8rem }
.cell { min-width: 2.1rem; padding: 0 .1rem; font-size: .72rem; line-height: 1.5rem;
        text-align: center; text-decoration: none; border-radius: 3px; display: inline-block }
.proved { background: #0b62a4; color: #fff; fill: #0b62a4; font-weight: 700 }
.refuted { background: #fbdcc4; color: #6b2c00; fill: #e07b2a }
.unknown { background: #e3e6eb; color: #333; fill: #777; font-style: italic }
.grid { overflow-x: auto; white-space: nowrap } .grid .cell { display: block; padding: 0 .5rem }
p .cell { padding: 0 .5rem } svg { width: 100%; height: auto }
svg text { font-size: 13px; fill: #444 }
@media (max-width: 46rem) { .rows { font-size: .7rem } .rows th, .rows td { padding-right: .3rem } }
summary { cursor: pointer; color: #0b62a4 }
"""
_WITNESS = (
    "<p>A <em>witness</em> is a nonzero codeword on the edges of the failure set that is shown. "
    "If those are lost, it cannot be told from the zero word.</p>"
)
_CLASSES = {
    "primitive": "Prime, 2 is primitive",
    "non-primitive": "Prime, 2 is not primitive",
    "prime": "Prime",
    "composite": "Composite",
    "": "",
}


def html_page(rows: Sequence[Verdict], grids: Sequence[Grid], titles: Titles) -> str:
    sections = [_grid(grid, number, titles) for number, grid in enumerate(grids)]
    for number, (name, group) in enumerate(series(rows), start=len(grids)):
        facts = summary(group, *against_theorem(slopes_named(name), group))
        lines = "".join(f"<tr><th>{escape(a)}</th><td>{escape(b)}</td></tr>" for a, b in facts)
        variable = "the argument" if has_arguments(group) else "n"
        variable = escape(next(iter(group[0].arguments or [variable])))
        gaps = [row._parameter for row in group if row.raised]
        raised = f" The function raised an exception at {as_ranges(gaps)}." if gaps else ""
        most = max(group, key=lambda row: row.rho)
        question, chart = escape(question_text(most)), ""
        if most.failures.is_any_nodes:
            question = f"&rho; = {most.rho}"
            chart = f"<h3>Excess over the Singleton bound</h3>{_chart(group, variable)}"
        sections.append(
            f"<h2>{escape(printable(titles[name]))}, {question}</h2>"
            f"<p>{escape(_capitalized(model_text(group[0])))}. "
            f"Computed for {len(group) - len(gaps)} values of {variable} "
            f"from {group[0]._parameter} to {group[-1]._parameter}.{raised}</p>"
            f"{f'<table>{lines}</table>' if lines else ''}"
            f"<h3>Verdict for each {variable.removeprefix('the ')}</h3>{_map(group, number)}"
            f"{chart}<h3>Results and witnesses</h3>{_WITNESS}{_table(group, number)}"
        )
    return (
        '<!doctype html>\n<html lang="en"><head><meta charset="utf-8">'
        '<meta name="viewport" content="width=device-width, initial-scale=1">'
        f"<title>graphcodes search results</title><style>{_STYLE}</style></head>\n"
        f"<body><h1>graphcodes search results</h1>\n{''.join(sections)}\n</body></html>\n"
    )


def _grid(grid: Grid, number: int, titles: Titles) -> str:
    links = {row.arguments: f' href="#r{number}-{k}"' for k, row in enumerate(grid.rows)}

    def link(row: Verdict, cell: Cell) -> str:
        target = "" if row.raised else links[row.arguments]
        return f'<a class="cell {row.verdict}"{target}>{escape(text_of(cell))}</a>'

    header, *body = grid.table(link)
    head = "".join(f"<th>{escape(text_of(cell))}</th>" for cell in header)
    lines = (
        f"<tr><th>{a}</th>{''.join(f'<td>{c or str()}</td>' for c in rest)}</tr>"
        for a, *rest in body
    )
    title = ", ".join([titles[grid.rows[0].code], *grid.facts()])
    return (
        f"<h2>{escape(printable(title))}</h2><p>Computed for the cells that are filled.</p>"
        f'<div class="grid"><table><tr>{head}</tr>{"".join(lines)}</table></div>'
        f"<h3>Results and witnesses</h3>{_WITNESS}{_table(grid.rows, number)}"
    )


def _capitalized(text: str) -> str:
    return text[0].upper() + text[1:]


def _map(rows: list[Verdict], number: int) -> str:
    key = " ".join(f'<span class="cell {v}">{v}</span>' for v in ("proved", "refuted", "unknown"))
    parts = [f"<p>{key}</p>"]
    for n_class, title in _CLASSES.items():
        links = "".join(
            f'<a class="cell {row.verdict}" href="#r{number}-{k}" title="{row.verdict}">'
            f"{row._parameter}</a>"
            for k, row in enumerate(rows)
            if class_of(row) == n_class
        )
        if links:
            parts.append(f'<div>{title}</div><div class="map">{links}</div>')
    return "".join(parts)


def _chart(rows: list[Verdict], variable: str) -> str:
    points = [(row, gap) for row in rows if (gap := row.excess) is not None]
    if not points:
        return "<p>No rank is known.</p>"
    first, last = rows[0]._parameter, max(rows[-1]._parameter, rows[0]._parameter + 1)
    low, high = min(0, *(gap for _, gap in points)), max(1, *(gap for _, gap in points))

    def x(n: int) -> float:
        return round(70 + 860 * (n - first) / (last - first), 1)

    def y(gap: int) -> float:
        return round(215 - 200 * (gap - low) / (high - low), 1)

    marks = [
        f'<line x1="55" x2="945" y1="{y(gap)}" y2="{y(gap)}" '
        f'stroke="{"#e3e6eb" if gap else "#444"}"/>'
        f'<text x="48" y="{y(gap) + 4}" text-anchor="end">{f"{gap:+}" if gap else "bound"}</text>'
        for gap in _ticks(low, high)
    ]
    marks += [
        f'<text x="{x(n)}" y="240" text-anchor="middle">{n}</text>' for n in _ticks(first, last)
    ]
    marks += [
        f'<circle class="{row.verdict}" cx="{x(row._parameter)}" cy="{y(gap)}" r="3">'
        f"<title>n = {row.n}: rank {row.rank}, {row.verdict}</title></circle>"
        for row, gap in sorted(points, key=lambda point: point[0].verdict == "proved")
    ]
    return (
        "<p>The <em>rank</em> of the checks is the redundancy, counted in labels. The "
        "<em>excess</em> is the rank less the Singleton bound, which is the most edges that &rho; "
        "nodes erase. A code with excess 0 that is proved is optimal, and none with a negative "
        "excess corrects &rho; failures.</p>"
        f'<svg viewBox="0 0 960 265" role="img" aria-label="Excess redundancy against {variable}">'
        f'{"".join(marks)}<text x="500" y="260" text-anchor="middle">{variable}</text></svg>'
    )


def _ticks(low: int, high: int) -> range:
    steps = (digit * 10**power for power in range(12) for digit in (1, 2, 5))
    step = next(step for step in steps if high - low <= 10 * step)
    return range(-(-low // step) * step, high + 1, step)


def _table(rows: list[Verdict], number: int) -> str:
    columns = [(name, cell) for name, cell in columns_for(rows) if name != "cover"]
    names = [*(text_of(name) for name, _ in columns), "witness"]
    head = "".join(f"<th>{escape(name)}</th>" for name in names)
    body = []
    for k, row in enumerate(rows):
        note = escape(printable(row.reason or ""))
        if row.witness:
            noun = nouns_of(row._graph).edge
            title = f"{count(len(row.witness.edges), noun)} on {loss_text(row)}"
            edges = word_text(row.witness, row._graph, row.q, most=2000)
            note += f"<details><summary>{title}</summary>{edges}</details>"
        values = "".join(f"<td>{escape(text_of(cell(row)))}</td>" for _, cell in columns)
        body.append(f'<tr id="r{number}-{k}">{values}<td>{note}</td></tr>\n')
    return f'<div class="rows"><table><tr>{head}</tr>\n{"".join(body)}</table></div>'
