"""Drawing with matplotlib, without pyplot and its global state."""

from typing import Any

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.colors import ListedColormap
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from graphcodes._results.result import node_set, printable
from graphcodes.checkers.witness import Witness
from graphcodes.codes.code import Code
from graphcodes.codes.constructions.field_code import FieldCode
from graphcodes.codes.constructions.slopes import SlopeCode

_LABELED = 19  # up to this n, cells have room for their numbers
_NUMBERED = 50  # nodes in a witness that have room for their numbers; of more, some are numbered
_INK, _COVER, _PALE, _BLANK = "#0b4f85", "#d9690f", "#fde3cd", "#f1f3f6"

# Corners of a cell and of its two halves, and where a label goes in each.
_WHOLE = np.array([(-0.5, -0.5), (0.5, -0.5), (0.5, 0.5), (-0.5, 0.5)])
_HALVES = _WHOLE[[0, 1, 3]], _WHOLE[[1, 2, 3]]

Patch = tuple[int, int, Any, int | None]  # row, column, shape, and the value in it


def families_figure(code: Code) -> Figure:
    """Each family of checks on the labeling matrix; for a listed code, the checks per edge."""
    n = code.n
    lower = [(i, j) for i in range(n) for j in range(i + 1)]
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
        counts: list[Patch] = [(i, j, _WHOLE, len(code.column(i, j)) or None) for i, j in lower]
        panels.append(("the number of checks that hold each edge", counts))

    columns = min(2, len(panels))
    rows = -(-len(panels) // columns)
    figure = Figure(figsize=(5.2 * columns, 5.2 * rows + 0.6), layout="constrained")
    for index, (title, patches) in enumerate(panels, start=1):
        axes = figure.add_subplot(rows, columns, index)
        _draw_patches(axes, patches, n)
        axes.set_title(title)
    note = "\nEach colour is one check; a split cell lies in two." * isinstance(code, SlopeCode)
    figure.suptitle(f"The checks of {printable(code.name)} at n = {n}{note}", parse_math=False)
    return figure


def _draw_patches(axes: Axes, patches: list[Patch], n: int) -> None:
    top = max(n, *(1 + (value or 0) for *_, value in patches))
    shades = 0.45 + 0.55 * colormaps["turbo"]((np.arange(top) + 0.5) / top)
    polygons = PolyCollection(
        [shape + (j, i) for i, j, shape, _ in patches],  # noqa: RUF005 (arrays, not lists)
        facecolors=[_BLANK if value is None else shades[value] for *_, value in patches],
        edgecolors="white",
        linewidths=min(0.8, 10 / n),
    )
    axes.add_collection(polygons)
    for i, j, shape, value in patches if n <= _LABELED else ():
        if value is not None:
            x, y = 1.15 * shape.mean(axis=0) + (j, i)
            size = min(13, (130 if len(shape) == 4 else 92) / n)
            axes.text(x, y, str(value), ha="center", va="center", fontsize=size)
    _matrix_axes(axes, n)


def _matrix_axes(axes: Axes, n: int) -> None:
    axes.set(xlim=(-0.5, n - 0.5), ylim=(n - 0.5, -0.5), aspect="equal")
    for axis in (axes.xaxis, axes.yaxis):
        if n <= 32:
            axis.set_ticks(range(n))
        else:
            axis.set_major_locator(MaxNLocator(integer=True))
    axes.tick_params(length=0, labelsize=7 if _LABELED < n <= 32 else 9)
    axes.spines[:].set_visible(False)


def witness_figure(code: Code, witness: Witness) -> Figure:
    """The word as a graph with its cover marked, and as a labeling matrix."""
    figure = Figure(figsize=(10.4, 6), layout="constrained")
    graph, matrix = figure.add_subplot(1, 2, 1), figure.add_subplot(1, 2, 2)
    _draw_graph(graph, witness)
    graph.set_title("its edges: the failed nodes, and the nodes that they reach")

    n, cover = code.n, list(witness.cover)
    shade = np.zeros((n, n), dtype=np.uint8)
    shade[cover] = shade[:, cover] = 1
    shade[witness.graph.matrix == 1] = 2
    colours = ListedColormap([_BLANK, _PALE, _INK])
    if n <= 60:
        sides = np.arange(n + 1) - 0.5
        matrix.pcolormesh(sides, sides, shade, cmap=colours, vmin=0, vmax=2, ec="white", lw=10 / n)
    else:
        matrix.imshow(shade, cmap=colours, vmin=0, vmax=2, interpolation_stage="rgba")
    _matrix_axes(matrix, n)
    if n > 60:  # a frame of white, since the cover often lies on the very edge
        matrix.set(xlim=(-n / 50, n * 1.02), ylim=(n * 1.02, -n / 50))
    matrix.set_title("its labeling matrix: 1 is dark, an erased 0 is orange")
    title = f"A codeword of {printable(code.name)} at n = {n} that vanishes when the nodes"
    figure.suptitle(f"{title} {node_set(cover)} fail", parse_math=False, fontsize=14)
    return figure


def _draw_graph(axes: Axes, witness: Witness) -> None:
    """The cover in one column and the other nodes in a second, so that no edge passes a node."""
    cover = list(witness.cover)
    others = sorted({v for edge in witness.edges for v in edge} - {*cover})
    places = {v: (0.0, y) for v, y in zip(cover, _spread(len(cover)), strict=True)}
    places |= {v: (1.0, y) for v, y in zip(others, _spread(len(others)), strict=True)}
    turn = np.linspace(0, np.pi, 40)
    lines: list[Any] = []
    for i, j in witness.edges:
        (x, y), (_, z) = places[i], places[j]
        if i == j:  # a small loop above its node
            lines.append(np.stack([x + 0.03 * np.sin(2 * turn), y - 0.075 * np.sin(turn)], axis=1))
        elif i in cover and j in cover:  # an arc to the left, wider for nodes further apart
            bulge = (0.08 + 0.3 * abs(y - z)) * np.sin(turn)
            lines.append(np.stack([-bulge, (y + z) / 2 + (y - z) / 2 * np.cos(turn)], axis=1))
        else:
            lines.append([places[i], places[j]])
    rows = max(1, len(others))
    axes.add_collection(
        LineCollection(lines, colors=_INK, linewidths=min(1.6, max(0.1, 24 / rows)))
    )

    size = min(620, 40_000 / max(1, len(cover)) ** 2)
    xs, ys = np.transpose([places[v] for v in cover])
    axes.scatter(xs, ys, s=size, c=_COVER, ec=_INK, zorder=3)
    for v in cover:
        font = min(11, 0.45 * size**0.5)
        axes.text(*places[v], str(v), ha="center", va="center", color="w", fontsize=font)
    if others:
        xs, ys = np.transpose([places[v] for v in others])
        axes.scatter(
            xs, ys, s=min(60, 40_000 / rows**2), c="w", ec=_INK, lw=min(1, 40 / rows), zorder=3
        )
    for v in others[:: -(-rows // _NUMBERED)]:
        axes.text(1.04, places[v][1], str(v), va="center", fontsize=min(11, max(6.5, 300 / rows)))
    axes.set(xlim=(-0.42, 1.14), ylim=(1.02, -0.04))
    axes.set_axis_off()


def _spread(count: int) -> list[float]:
    return [(k + 0.5) / count for k in range(count)]
