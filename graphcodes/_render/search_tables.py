"""The rows of a search as tables."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Callable, Sequence
from itertools import groupby

from graphcodes._render.tables import (
    RHO,
    Cell,
    Cells,
    Math,
    N,
    csv_table,
    latex_table,
    markdown_table,
)
from graphcodes._results.search import class_of
from graphcodes.checkers.searches.search_rows import SearchRow
from graphcodes.codes.graphs.edges import num_edges, num_erased


def excess(row: SearchRow) -> int | None:
    """The rank less the Singleton bound."""
    return None if row.rank is None else row.rank - num_erased(row.n, row.rho)


def dimension(row: SearchRow) -> int | None:
    return None if row.rank is None else num_edges(row.n) - row.rank


def distance_bounds(row: SearchRow) -> tuple[int, int] | None:
    """From the verdict on one side and the Singleton bound on the other. None for the zero code."""
    if row.distance is not None:
        return row.distance, row.distance
    if dimension(row) == 0:
        return None
    least = row.rho + 1 if row.verdict == "proved" else 1
    if row.witness:
        return least, len(row.witness.cover)
    sizes = range(row.n) if row.rank is not None else ()
    return least, next((r for r in sizes if num_erased(row.n, r) > (row.rank or 0)), row.n)


def _distance(row: SearchRow) -> Cell:
    if (bounds := distance_bounds(row)) is None:
        return None
    least, most = bounds
    if least == most:
        return least
    return Math(f"≥ {least}", rf"\geq {least}") if least > 1 else Math(f"≤ {most}", rf"\leq {most}")


def _cover(row: SearchRow) -> Cell:
    if not row.witness:
        return None
    nodes = ", ".join(map(str, row.witness.cover))
    return Math(f"{{{nodes}}}", rf"\{{{nodes}\}}")


def series(rows: Sequence[SearchRow]) -> list[tuple[str, list[SearchRow]]]:
    """By code and rho. A row whose rho was cut down to its n joins the next larger rho."""
    rhos = defaultdict(list)
    for code, rho in sorted({(row.code, row.rho) for row in rows if row.rho < row.n}):
        rhos[code].append(rho)

    def key(row: SearchRow) -> tuple[str, int]:
        place = bisect_left(rhos[row.code], row.rho)
        return row.code, rhos[row.code][place] if place < len(rhos[row.code]) else row.rho

    ordered = sorted(rows, key=lambda row: (key(row), row.n))
    return [(code, list(group)) for (code, _), group in groupby(ordered, key)]


def columns_for(rows: Sequence[SearchRow]) -> list[tuple[Cell, Callable[[SearchRow], Cell]]]:
    """The columns for a reader, without those that would be empty."""
    columns: list[tuple[Cell, Callable[[SearchRow], Cell]]] = [
        (N, lambda row: row.n),
        ("class", lambda row: class_of(row) or None),
        ("verdict", lambda row: row.verdict),
        ("rank", lambda row: row.rank),
        ("excess", excess),
        ("dimension", dimension),
        ("distance", _distance),
        ("cover", _cover),
    ]
    return [(name, cell) for name, cell in columns if any(cell(row) is not None for row in rows)]


def as_markdown(rows: Sequence[SearchRow]) -> str:
    names, cells = zip(*columns_for(rows), strict=True)
    body: list[Cells] = [[row.code, row.rho, *(cell(row) for cell in cells)] for row in rows]
    return markdown_table(["code", RHO, *names], body)


def as_latex(rows: Sequence[SearchRow]) -> str:
    names, cells = zip(*columns_for(rows), strict=True)
    groups = []
    for code, group in series(rows):
        rho = Math("", rf"\rho = {max(row.rho for row in group)}")
        groups.append(((code, rho), [[cell(row) for cell in cells] for row in group]))
    return latex_table(names, groups)


def as_csv(rows: Sequence[SearchRow]) -> str:
    """For programs: the same columns whatever the rows, and only numbers in those for numbers."""
    header = ["code", "n", "class", "rho", "verdict", "rank", "excess", "distance", "cover"]
    body: list[Cells] = []
    for row in rows:
        least, most = distance_bounds(row) or (None, None)
        cover = " ".join(map(str, row.witness.cover)) if row.witness else None
        first = row.code, row.n, class_of(row), row.rho, row.verdict, row.rank, excess(row)
        body.append([*first, least if least == most else None, cover, dimension(row), least, most])
    return csv_table([*header, "dimension", "distance_at_least", "distance_at_most"], body)
