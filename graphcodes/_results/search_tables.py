"""The rows of a search as tables."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from itertools import groupby
from operator import attrgetter
from typing import cast

from graphcodes._results.grids import Grid, family_of
from graphcodes._results.search import class_of, has_arguments, loss_text, model_text, question_text
from graphcodes._results.tables import (
    RHO,
    Cell,
    Cells,
    Math,
    N,
    csv_table,
    latex_table,
    markdown_table,
)
from graphcodes.checkers.task import Verdict, fields_of
from graphcodes.codes.base.arguments import in_order
from graphcodes.codes.base.wording import as_ranges

Titles = Mapping[str, str]  # what each code is called in the report


def with_gaps(rows: Sequence[Verdict], raised: Sequence[Verdict]) -> list[Verdict]:
    """A function that raised leaves a gap in each series of its code."""
    gaps = []
    for _, group in series(rows):
        row = max(group, key=lambda row: row.rho)
        # A gap borrows the graph and the question, which place it in the series.
        kept = "n", "graph", "_graph", "edges", "q", "modulus", "place", *fields_of(row.failures)
        borrowed = {name: getattr(row, name) for name in kept}
        gaps += [replace(gap, **borrowed) for gap in raised if family_of(gap) == family_of(row)]
    return (
        sorted([*rows, *gaps], key=lambda row: (row.code, in_order(row._point)))
        if gaps
        else list(rows)
    )


def _speaks_of_distance(row: Verdict) -> bool:
    return row.failures.is_any_nodes and not row.raised


def distance_bounds(row: Verdict) -> tuple[int, int] | None:
    """From the verdict on one side and the Singleton bound on the other. None for the zero code."""
    if not _speaks_of_distance(row):
        return None
    if row.at_least and row.at_most and row.at_least <= row.at_most:
        return row.at_least, row.at_most
    if row.distance is not None:
        return row.distance, row.distance
    if row.dimension == 0:
        return None
    least = row.rho + 1 if row.verdict == "proved" else 1
    if row.witness:
        return least, len(row.witness.cover)
    if row.rank is None or (graph := row._graph) is None:
        return least, row.n
    bounds = map(graph.singleton_bound, range(row.n))
    return least, next((rho for rho, bound in enumerate(bounds) if bound > row.rank), row.n)


def with_shared_distances(rows: Sequence[Verdict]) -> list[Verdict]:
    """What the rows of one code and n say of its distance between them stands in each of them."""
    known: dict[tuple[str, int], tuple[int, int]] = {}
    for row in rows:
        if row.fingerprint and (bounds := distance_bounds(row)):
            least, most = known.get((row.fingerprint, row.n), bounds)
            known[row.fingerprint, row.n] = max(least, bounds[0]), min(most, bounds[1])
    shared = (known.get((row.fingerprint, row.n), (None, None)) for row in rows)
    return [replace(row, at_least=a, at_most=b) for row, (a, b) in zip(rows, shared, strict=True)]


def _distance(row: Verdict) -> Cell:
    if (bounds := distance_bounds(row)) is None:
        return Math("zero code", r"\mbox{zero code}") if _speaks_of_distance(row) else None
    least, most = bounds
    if least == most:
        return least
    return Math(f"≥ {least}", rf"\geq {least}") if least > 1 else Math(f"≤ {most}", rf"\leq {most}")


def _has_counts(row: Verdict) -> bool:
    return not row.failures.is_any_nodes or row.failing is not None


def _verdict(row: Verdict) -> str:
    return "raised" if row.raised else row.verdict


def _cover(row: Verdict) -> Cell:
    if not row.witness:
        return None
    if row.witness.extra:
        return loss_text(row)
    nodes = ", ".join(map(str, row.witness.cover))
    return Math(f"{{{nodes}}}", rf"\{{{nodes}\}}")


def series(rows: Sequence[Verdict]) -> list[tuple[str, list[Verdict]]]:
    """By code, graph, field and question. A rho that was cut down to its n joins the next rho."""

    def family(row: Verdict) -> tuple[str, str]:
        sizes = "all" if row.maximal else row.plus
        question = f"{row.failed} {sizes} {row.avoidable} {row.groups}"
        return row.code, f"{family_of(row)} {model_text(row)} {question}"

    rhos = defaultdict(list)
    for name, rho in sorted({(family(row), row.rho) for row in rows if row.rho < row.n}):
        rhos[name].append(rho)

    def key(row: Verdict) -> tuple[str, str, int]:
        known = rhos[family(row)]
        place = bisect_left(known, row.rho)
        return *family(row), known[place] if place < len(known) else row.rho

    ordered = sorted(rows, key=lambda row: (key(row), row._parameter))
    return [(code, list(group)) for (code, _, _), group in groupby(ordered, key)]


def _names(rows: Sequence[Verdict]) -> list[str]:
    """Those of the arguments, but for n, which has its column anyway."""
    return list(dict.fromkeys(name for row in rows for name in row.arguments or () if name != "n"))


def _argument(name: str, row: Verdict) -> Cell:
    return row._by_name.get(name)


def _nodes(has_argument: bool, row: Verdict) -> Cell:
    if not row.raised:
        return row.n
    return _argument("n", row) if row.arguments or has_argument else row._parameter


def columns_for(rows: Sequence[Verdict]) -> list[tuple[Cell, Callable[[Verdict], Cell]]]:
    """The columns for a reader, without those that would be empty."""
    both = has_arguments(rows)
    columns: list[tuple[Cell, Callable[[Verdict], Cell]]] = [
        *((name, partial(_argument, name)) for name in _names(rows)),
        ("argument", lambda row: row._parameter if both and not row.arguments else None),
        (N, partial(_nodes, both)),
        ("shape", lambda row: None if row.raised else row.graph.partition(":")[2] or None),
        ("class", lambda row: class_of(row) or None),
        ("verdict", _verdict),
        ("sets", lambda row: row.sets if _has_counts(row) else None),
        ("unavoidable", lambda row: row.unavoidable),
        ("failing", lambda row: row.failing),
        ("rank", lambda row: row.rank),
        ("excess", lambda row: row.excess),
        ("dimension", lambda row: row.dimension),
        ("distance", _distance),
        ("cover", _cover),
    ]
    return [(name, cell) for name, cell in columns if any(cell(row) is not None for row in rows)]


def as_markdown(rows: Sequence[Verdict], grids: Sequence[Grid], titles: Titles) -> str:
    rows = [*rows, *(row for grid in grids for row in grid.rows)]
    columns = columns_for(rows)
    if not all(row._has_default_model for row in rows):
        columns.insert(0, ("on", model_text))
    if not all(row.failures.is_any_nodes for row in rows):
        columns.insert(0, ("question", question_text))
    if any(row.raised for row in rows):
        columns.append(("exception", lambda row: row.reason if row.raised else None))
    body: list[Cells] = [
        [titles[row.code], row.rho, *(cell(row) for _, cell in columns)] for row in rows
    ]
    table = markdown_table(["code", RHO, *(name for name, _ in columns)], body)
    return "\n".join([*(grid.as_markdown(titles[grid.rows[0].code]) for grid in grids), table])


def as_latex(rows: Sequence[Verdict], grids: Sequence[Grid], titles: Titles) -> str:
    tables = [grid.as_latex(titles[grid.rows[0].code]) for grid in grids]
    return "\n".join([*tables, _latex_rows(rows, titles)] if rows else tables)


def _latex_rows(rows: Sequence[Verdict], titles: Titles) -> str:
    names, cells = zip(*columns_for(rows), strict=True)
    groups: list[tuple[Cells, Sequence[Cells]]] = []
    for code, group in series(rows):
        failures = group[-1].failures
        rho = Math("", rf"\rho = {max(row.rho for row in group)}")
        model = [] if group[0]._has_default_model else [model_text(group[0])]
        groups.append(
            (
                (titles[code], *model, rho if failures.is_any_nodes else question_text(group[-1])),
                [[cell(row) for cell in cells] for row in group],
            )
        )
    return latex_table(names, groups)


def _in_one_cell(key: str, row: Verdict) -> Cell:
    if not isinstance(value := getattr(row, key), tuple):
        return cast(Cell, value)
    return " ".join(as_ranges(each) if key == "groups" else str(each) for each in value)


def as_csv(rows: Sequence[Verdict], grids: Sequence[Grid], titles: Titles) -> str:
    tables = [grid.as_csv(titles[grid.rows[0].code]) for grid in grids]
    return "\n".join([*tables, _csv_rows(rows, titles)] if rows else tables)


def _csv_rows(rows: Sequence[Verdict], titles: Titles) -> str:
    """For programs: these columns whatever the rows, and only numbers in those for numbers."""
    header = ["code", "n", "class", "rho", "verdict", "rank", "excess", "distance", "cover"]
    header += ["dimension", "distance_at_least", "distance_at_most", "graph", "q", "modulus"]
    both = has_arguments(rows)
    more: dict[str, Callable[[Verdict], Cell]] = {}
    if both or any(row.raised for row in rows):
        more |= {"argument": attrgetter("_parameter"), "reason": attrgetter("reason")}
    if any(map(_has_counts, rows)):
        more["question"] = question_text
        more |= {key: attrgetter(key) for key in ("plus", "sets", "unavoidable", "failing")}
        more["extra"] = lambda row: " ".join(map(str, row.witness.extra if row.witness else ()))
    for key in ("groups", "local_checks", "h", "place"):
        if any(getattr(row, key) for row in rows):
            more[key] = partial(_in_one_cell, key)
    for name in _names(rows):  # which may also be that of a column, as groups or q is
        more[f"argument {name}" if name in (*header, *more) else name] = partial(_argument, name)
    body: list[Cells] = []
    for row in rows:
        least, most = distance_bounds(row) or (None, None)
        cover = " ".join(map(str, row.witness.cover)) if row.witness else None
        n, graph = _nodes(both, row), None if row.raised else row.graph
        body.append(
            [
                *(titles[row.code], n, class_of(row), row.rho, _verdict(row), row.rank),
                *(row.excess, least if least == most else None, cover, row.dimension),
                *(least, most, graph, row.q, row.modulus),
                *(cell(row) for cell in more.values()),
            ]
        )
    return csv_table([*header, *more], body)
