"""A picture of the checks of a code."""

from collections import Counter
from collections.abc import Mapping, Sequence
from itertools import pairwise, product
from typing import Any

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure

from graphcodes._results.matrix_axes import BLANK, LABELED, set_axes
from graphcodes.codes.base.wording import printable
from graphcodes.codes.code.code import Code
from graphcodes.codes.constructions.field_code import FieldCode
from graphcodes.codes.constructions.slopes import Slope, slopes_in
from graphcodes.codes.graphs.topology import Topology

# Corners of a cell and of its two halves, and where a label goes in each.
_WHOLE = np.array([(-0.5, -0.5), (0.5, -0.5), (0.5, 0.5), (-0.5, 0.5)])
_HALVES = _WHOLE[[0, 1, 3]], _WHOLE[[1, 2, 3]]

Patch = tuple[int, int, Any, int | None]  # row, column, shape, and the value in it


Panel = tuple[str, list[Patch]]  # with its title
_HOLDERS = "the number of checks that hold each edge"


def families_figure(code: Code) -> Figure:
    """Each family of checks on the labeling matrix; for other codes, the checks per edge."""
    heading = f"The checks of {printable(code.name)} at n = {code.n}"
    if (slopes := slopes_in(code)) is not None:
        panels = _slope_panels(code, slopes)
        heading += "\nEach colour is one check; a split cell lies in two."
    elif isinstance(code, FieldCode):
        panels = _field_panels(code)
    else:
        panels = [_counting_panel(code)]
    columns = min(2, len(panels))
    rows = -(-len(panels) // columns)
    figure = Figure(figsize=(5.2 * columns, 5.2 * rows + 0.6), layout="constrained")
    for index, (title, patches) in enumerate(panels, start=1):
        axes = figure.add_subplot(rows, columns, index)
        _draw_patches(axes, patches, code.graph)
        axes.set_title(title)
    figure.suptitle(heading, parse_math=False)
    return figure


def _slope_panels(code: Code, slopes: Sequence[Slope]) -> list[Panel]:
    panels = [
        ("$S_h$: the edges at node $h$", _family_patches(code, 0)),
        (r"$D_m$: $k + \ell = m$", _family_patches(code, 1)),
    ]
    for family, (a, loops) in enumerate(slopes, start=2):
        title = rf"$T_s$: $k + {a}\ell = s$"
        if loops:
            title += ", with loops"
        whole = [
            (i, j, _WHOLE, (i + a * j) % code.n if i != j or loops else None)
            for i, j in product(range(code.n), repeat=2)
        ]
        panels.append((f"{title}, on the whole matrix", whole))
        panels.append((title, _family_patches(code, family)))
    return panels


def _family_patches(code: Code, family: int) -> list[Patch]:
    """A family of a slope code has n checks, of which at most two hold one edge."""
    patches: list[Patch] = []
    for i, j in code.edges():
        held = sorted(check % code.n for check in code.column(i, j) if check // code.n == family)
        if len(held) == 2:
            patches += [(i, j, _HALVES[0], held[0]), (i, j, _HALVES[1], held[1])]
        else:
            patches.append((i, j, _WHOLE, held[0] if held else None))
    return patches


def _field_panels(code: FieldCode) -> list[Panel]:
    columns = {edge: code.column(*edge) for edge in code.edges()}
    titles = ["$S_h$ and $P$", "$Q$", *(f"$B_{{{t}}}$" for t in range(1, code.rho - 1))]
    borders = [0, *range(code.n + 1, code.num_checks + 1, code.n - 1)]
    panels = []
    for title, (start, stop) in zip(titles, pairwise(borders), strict=True):
        sizes = {edge: len(held.intersection(range(start, stop))) for edge, held in columns.items()}
        panels.append((f"{title}: {_HOLDERS}", _sized_patches(sizes)))
    return panels


def _counting_panel(code: Code) -> Panel:
    sizes = Counter[tuple[int, int]]()
    rows, columns = code.graph.grid_cells(np.arange(code.num_edges))
    for edge, cell in enumerate(zip(rows, columns, strict=True)):
        sizes[cell] += len(code.entries(edge))
    return _HOLDERS, _sized_patches(sizes)


def _sized_patches(sizes: Mapping[tuple[int, int], int]) -> list[Patch]:
    return [(i, j, _WHOLE, size or None) for (i, j), size in sizes.items()]


def _draw_patches(axes: Axes, patches: list[Patch], graph: Topology) -> None:
    n = max(graph.grid)
    top = max(n, *(1 + (value or 0) for *_, value in patches))
    shades = 0.45 + 0.55 * colormaps["turbo"]((np.arange(top) + 0.5) / top)
    polygons = PolyCollection(
        [shape + (j, i) for i, j, shape, _ in patches],  # noqa: RUF005 (arrays, not lists)
        facecolors=[BLANK if value is None else shades[value] for *_, value in patches],
        edgecolors="white",
        linewidths=min(0.8, 10 / n),
    )
    axes.add_collection(polygons)
    for i, j, shape, value in patches:
        if n <= LABELED and value is not None:
            x, y = 1.15 * shape.mean(axis=0) + (j, i)
            size = min(13, (130 if len(shape) == 4 else 92) / n)
            axes.text(x, y, str(value), ha="center", va="center", fontsize=size)
    set_axes(axes, graph)
