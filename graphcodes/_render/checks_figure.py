"""A picture of the checks of a code."""

from collections import Counter
from typing import Any

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure

from graphcodes._render.matrix_axes import BLANK, LABELED, grid_cells, grid_shape, set_axes
from graphcodes._results.result import printable
from graphcodes.codes.code import Code
from graphcodes.codes.constructions.field_code import FieldCode
from graphcodes.codes.constructions.slopes import SlopeCode
from graphcodes.codes.graphs.topology import Topology

# Corners of a cell and of its two halves, and where a label goes in each.
_WHOLE = np.array([(-0.5, -0.5), (0.5, -0.5), (0.5, 0.5), (-0.5, 0.5)])
_HALVES = _WHOLE[[0, 1, 3]], _WHOLE[[1, 2, 3]]

Patch = tuple[int, int, Any, int | None]  # row, column, shape, and the value in it


def families_figure(code: Code) -> Figure:
    """Each family of checks on the labeling matrix; for other codes, the checks per edge."""
    n = code.n
    lower = code.edges()
    panels: list[tuple[str, list[Patch]]] = []
    if isinstance(code, SlopeCode):
        titles = ["$S_h$: the edges at node $h$", r"$D_m$: $k + \ell = m$"]
        titles += [rf"$T_s$: $k + {s.a}\ell = s$" + ", with loops" * s.loops for s in code.slopes]
        for family, title in enumerate(titles):
            patches: list[Patch] = []
            for i, j in lower:
                held = sorted(c % n for c in code.column(i, j) if c // n == family)
                if len(held) == 2:
                    patches += [(i, j, _HALVES[0], held[0]), (i, j, _HALVES[1], held[1])]
                else:
                    patches.append((i, j, _WHOLE, held[0] if held else None))
            panels.append((title, patches))
            if family >= 2:
                a, loops = code.slopes[family - 2]
                cells = ((i, j, i != j or loops) for i in range(n) for j in range(n))
                full = [(i, j, _WHOLE, (i + a * j) % n if held else None) for i, j, held in cells]
                panels.insert(-1, (title + ", on the whole matrix", full))
    elif isinstance(code, FieldCode):
        columns_of = {pair: code.column(*pair) for pair in lower}
        titles = ["$S_h$ and $P$", "$Q$", *(f"$B_{{{t}}}$" for t in range(1, code.rho - 1))]
        for family, title in enumerate(titles):
            own = range(2 + family * (n - 1) if family else 0, 2 + (family + 1) * (n - 1))
            sizes = [(pair, sum(c in own for c in columns_of[pair])) for pair in lower]
            patches = [(i, j, _WHOLE, size or None) for (i, j), size in sizes]
            panels.append((f"{title}: the number of checks that hold each edge", patches))
    else:
        totals = Counter[tuple[int, int]]()
        for edge, (i, j) in enumerate(
            zip(*grid_cells(code.graph, np.arange(len(lower))), strict=True)
        ):
            totals[i, j] += len(code.entries(edge))
        counts: list[Patch] = [(i, j, _WHOLE, size or None) for (i, j), size in totals.items()]
        panels.append(("the number of checks that hold each edge", counts))

    columns = min(2, len(panels))
    rows = -(-len(panels) // columns)
    figure = Figure(figsize=(5.2 * columns, 5.2 * rows + 0.6), layout="constrained")
    for index, (title, patches) in enumerate(panels, start=1):
        axes = figure.add_subplot(rows, columns, index)
        _draw_patches(axes, patches, code.graph)
        axes.set_title(title)
    note = "\nEach colour is one check; a split cell lies in two." * isinstance(code, SlopeCode)
    figure.suptitle(f"The checks of {printable(code.name)} at n = {n}{note}", parse_math=False)
    return figure


def _draw_patches(axes: Axes, patches: list[Patch], graph: Topology) -> None:
    n = max(grid_shape(graph))
    top = max(n, *(1 + (value or 0) for *_, value in patches))
    shades = 0.45 + 0.55 * colormaps["turbo"]((np.arange(top) + 0.5) / top)
    polygons = PolyCollection(
        [shape + (j, i) for i, j, shape, _ in patches],  # noqa: RUF005 (arrays, not lists)
        facecolors=[BLANK if value is None else shades[value] for *_, value in patches],
        edgecolors="white",
        linewidths=min(0.8, 10 / n),
    )
    axes.add_collection(polygons)
    for i, j, shape, value in patches if n <= LABELED else ():
        if value is not None:
            x, y = 1.15 * shape.mean(axis=0) + (j, i)
            size = min(13, (130 if len(shape) == 4 else 92) / n)
            axes.text(x, y, str(value), ha="center", va="center", fontsize=size)
    set_axes(axes, graph)
