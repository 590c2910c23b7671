"""Pictures of a code: its families of checks, and a witness against it."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import pairwise, product
from typing import Any

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.colors import ListedColormap
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from graphcodes.checkers.witness import Witness
from graphcodes.codes.base.wording import printable
from graphcodes.codes.code.code import Code
from graphcodes.codes.constructions.field_code import FieldCode
from graphcodes.codes.constructions.slopes import Slope, slopes_in
from graphcodes.codes.graphs.failures import Loss
from graphcodes.codes.graphs.topology import Topology

LABELED = 19  # up to this many rows or columns, cells have room for their numbers
BLANK, INK = "#f1f3f6", "#0b4f85"
# Corners of a cell and of its two halves, and where a label goes in each.
_WHOLE = np.array([(-0.5, -0.5), (0.5, -0.5), (0.5, 0.5), (-0.5, 0.5)])
_HALVES = _WHOLE[[0, 1, 3]], _WHOLE[[1, 2, 3]]

Patch = tuple[int, int, Any, int | None]  # row, column, shape, and the value in it
Panel = tuple[str, list[Patch]]  # with its title

_HOLDERS = "the number of checks that hold each edge"
MOST_CHECKS, _NAMED_EDGES = 72, 48  # that have room for their names
_NUMBERED = 50  # nodes in a witness that have room for their numbers; of more, some are numbered
_COVER, _PALE = "#d9690f", "#fde3cd"


def set_axes(axes: Axes, graph: Topology, transposed: bool = False) -> None:
    order = -1 if transposed else 1
    rows, columns = graph.grid[::order]
    axes.set(xlim=(-0.5, columns - 0.5), ylim=(rows - 0.5, -0.5))
    axes.set_aspect("equal" if max(rows, columns) <= max(32, 8 * min(rows, columns)) else "auto")
    for axis, size in ((axes.yaxis, rows), (axes.xaxis, columns)):
        if size <= 32:
            axis.set_ticks(range(size))
        else:
            axis.set_major_locator(MaxNLocator(integer=True))
    if graph.axis_names:
        down, across = graph.axis_names[::order]
        axes.set(ylabel=down, xlabel=across)
    axes.tick_params(length=0, labelsize=7 if LABELED < max(rows, columns) <= 32 else 9)
    axes.spines[:].set_visible(False)


def families_figure(code: Code) -> Figure:
    """Each family of checks on the labeling matrix; for other codes, the checks per edge."""
    heading = f"The checks of {printable(code.name)} at n = {code.n}"
    if (slopes := slopes_in(code)) is not None:
        panels = _slope_panels(code, slopes)
        heading += "\nEach colour is one check; a split cell lies in two."
    elif isinstance(code, FieldCode):
        panels = _field_panels(code)
    else:
        panels = [(_HOLDERS, _counting_patches(code, range(code.num_checks)))]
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
    titles = ["$S_h$ and $P$", "$Q$", *(f"$B_{{{t}}}$" for t in range(1, code.rho - 1))]
    borders = [0, *range(code.n + 1, code.num_checks + 1, code.n - 1)]
    return [
        (f"{title}: {_HOLDERS}", _counting_patches(code, range(start, stop)))
        for title, (start, stop) in zip(titles, pairwise(borders), strict=True)
    ]


def _counting_patches(code: Code, checks: range) -> list[Patch]:
    sizes = Counter[tuple[int, int]]()
    rows, columns = code.graph.grid_cells(np.arange(code.num_edges))
    for edge, cell in enumerate(zip(rows, columns, strict=True)):
        sizes[cell] += sum(check in checks for check in code.entries(edge))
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


def draw_sums(axes: Axes, code: Code, witness: Witness, touched: list[int]) -> None:
    """A row for each check and a column for each edge of the word. Of many checks, a sample."""
    field, noun, edges = code.field, code.graph.nouns.edge, witness.columns
    checks = touched[:: -(-len(touched) // MOST_CHECKS)]
    columns = map(code.entries, edges)
    coefficients = np.array([[column.get(c, 0) for c in checks] for column in columns], field.dtype)
    labels = np.array(witness.labels, field.dtype)
    terms = field.multiply(coefficients.T, labels)
    colours = ListedColormap([BLANK, INK])
    is_named = len(edges) <= _NAMED_EDGES
    sides = np.arange(len(edges) + 1) - 0.5, np.arange(len(checks) + 1) - 0.5
    style = {"ec": "white", "lw": 0.8} if is_named else {"rasterized": True}
    axes.pcolormesh(*sides, terms != 0, cmap=colours, vmin=0, vmax=1, **style)

    if field.is_binary:
        rule = f"each check holds an even number of its {noun}s"
        totals = [f"{held:,} {noun}s" for held in np.count_nonzero(terms, axis=1)]
    else:
        rule = f"in each check, coefficient times value adds up to 0 in {field.name}"
        rule += ", by XOR" if field.p == 2 else ""
        totals = [f"sum {total}" for total in field.sum(terms, axis=1)]
    for row, column in np.argwhere(terms) if is_named and not field.is_binary else ():
        text = str(terms[row, column])
        if len(edges) <= 8:
            text = f"{coefficients[column, row]} · {labels[column]} = {text}"
        font = min(10, 900 / len(edges) / (len(text) + 2))
        axes.text(column, row, text, ha="center", va="center", color="w", fontsize=font)

    axes.set_yticks(range(len(checks)), [_check_name(code, check) for check in checks])
    right = axes.secondary_yaxis("right")
    right.set_ticks(range(len(checks)), totals)
    if is_named:
        names = [code.graph.edge_text([edge]) for edge in edges]
        is_crowded = len(edges) * max(map(len, names)) > 110
        axes.set_xticks(range(len(edges)), names, rotation=90 if is_crowded else 0)
    else:
        axes.set(xticks=[], xlabel=f"its {len(edges):,} {noun}s")
    for each in axes, right:
        each.tick_params(length=0, labelsize=9)
        each.spines[:].set_visible(False)
    axes.invert_yaxis()
    if len(checks) < len(touched):
        rule += f"\n(these are {len(checks)} of the {len(touched):,} checks that it touches)"
    axes.set_title(f"why it is a codeword: {rule}")


def _check_name(code: Code, check: int) -> str:
    """C2 and C3 have the paper's names for their checks."""
    slopes = slopes_in(code)
    if slopes is None or len(slopes) > 1:
        return f"check {check}"
    return f"${'SDT'[check // code.n]}_{{{check % code.n}}}$"


def witness_figure(code: Code, witness: Witness) -> Figure:
    """The word as a graph and as a labeling matrix, where each says much; and its sums below."""
    graph = code.graph
    touched = sorted({check for edge in witness.columns for check in code.entries(edge)})
    # On disks every edge is a loop, and a listed graph has no labeling matrix.
    only_one = {"disks": [_draw_matrix], "listed": [_draw_graph]}
    panels = only_one.get(graph.kind, [_draw_graph, _draw_matrix])
    heights = [1.6 + min(3.9, 0.5 * graph.degree) if graph.kind == "disks" else 5.5]
    if touched:
        heights.append(1.4 + 0.2 * min(len(touched), MOST_CHECKS))
    figure = Figure(figsize=(10.4, 0.5 + sum(heights)), layout="constrained")
    rows = figure.subfigures(len(heights), squeeze=False, height_ratios=heights)[:, 0]
    for place, draw in enumerate(panels, start=1):
        draw(rows[0].add_subplot(1, len(panels), place), code, witness)
    if touched:
        draw_sums(rows[1].add_subplot(), code, witness, touched)
    title = f"A codeword of {printable(code.name)} {graph.size_text(split=code.split)}"
    if graph.kind != "disks" and graph.option:
        title += f" ({graph.name if ':' in graph.name else f'{graph.name} graph'})"
    lost = [graph.nouns.nodes(witness.cover)] if witness.cover else []
    lost += [graph.edge_text(witness.extra, most=8)] if witness.extra else []
    title += f"\nthat vanishes with the loss of {' and '.join(lost)}"
    if not touched:
        title += f"; no check holds any of its {graph.nouns.edge}s"
    figure.suptitle(title, parse_math=False, fontsize=14, wrap=True)
    return figure


def _draw_matrix(axes: Axes, code: Code, witness: Witness) -> None:
    graph, (rows, columns) = code.graph, code.graph.grid
    size, cells = max(rows, columns), graph.grid_cells(np.array(witness.columns))
    shade, labels = np.zeros((2, rows, columns), dtype=np.uint16)
    shade[graph.grid_cells(Loss(witness.cover, witness.extra).edges(graph))] = 1
    shade[cells], labels[cells] = 2, witness.labels
    if graph.mirrored:
        shade, labels = np.maximum(shade, shade.T), np.maximum(labels, labels.T)
    if graph.kind == "disks":  # side by side, as the columns of the sums below them
        shade, labels, rows, columns = shade.T, labels.T, columns, rows
    colours = ListedColormap([BLANK, _PALE, INK])
    if size <= 60:
        sides = np.arange(columns + 1) - 0.5, np.arange(rows + 1) - 0.5
        axes.pcolormesh(*sides, shade, cmap=colours, vmin=0, vmax=2, ec="white", lw=10 / size)
    else:
        axes.imshow(shade, cmap=colours, vmin=0, vmax=2, interpolation_stage="rgba")
    font = min(13, 330 / size / max(2, len(str(code.q))))
    if code.q > 2 and size <= LABELED:
        for i, j in np.argwhere(labels):
            axes.text(j, i, str(labels[i, j]), ha="center", va="center", color="w", fontsize=font)
    set_axes(axes, graph, transposed=graph.kind == "disks")
    if min(rows, columns) > 60:  # a frame of white, since the cover often lies on the very edge
        axes.set(xlim=(-columns / 50, columns * 1.02), ylim=(rows * 1.02, -rows / 50))
    dark = "1" if code.q == 2 else "nonzero"
    erased = ", an erased 0 is orange" if (shade == 1).any() else ""
    axes.set_title(f"its values in {code.field.name}: {dark} is dark{erased}")


def _draw_graph(axes: Axes, code: Code, witness: Witness) -> None:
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
        elif (i in cover) == (j in cover):  # an arc to the left, wider for nodes further apart
            bulge = (0.08 + 0.3 * abs(y - z)) * np.sin(turn)
            lines.append(np.stack([x - bulge, (y + z) / 2 + (y - z) / 2 * np.cos(turn)], axis=1))
        else:
            lines.append(np.linspace(places[i], places[j], len(turn)))
    mark = {"directed": _draw_arrowheads, "listed": _number_edges}.get(code.graph.kind)
    if mark and len(lines) <= _NUMBERED:
        mark(axes, code, witness, lines)
    rows = max(1, len(others))
    axes.add_collection(LineCollection(lines, colors=INK, linewidths=min(1.6, max(0.1, 24 / rows))))

    size = min(620, 40_000 / max(1, len(cover)) ** 2)
    xs, ys = np.reshape([places[v] for v in cover], (-1, 2)).T
    axes.scatter(xs, ys, s=size, c=_COVER, ec=INK, zorder=3)
    for v in cover:
        font = min(11, 0.45 * size**0.5)
        axes.text(*places[v], str(v), ha="center", va="center", color="w", fontsize=font)
    if others:
        xs, ys = np.transpose([places[v] for v in others])
        axes.scatter(
            xs, ys, s=min(60, 40_000 / rows**2), c="w", ec=INK, lw=min(1, 40 / rows), zorder=3
        )
    for v in others[:: -(-rows // _NUMBERED)]:
        axes.text(1.04, places[v][1], str(v), va="center", fontsize=min(11, max(6.5, 300 / rows)))
    axes.set(xlim=(-0.42, 1.14), ylim=(1.02, -0.04))
    axes.set_axis_off()
    axes.set_title("its edges, with the failed nodes on the left")


def _draw_arrowheads(axes: Axes, code: Code, witness: Witness, lines: list[Any]) -> None:
    arrow = {"arrowstyle": "-|>", "color": INK, "mutation_scale": 16}
    for line, (i, j) in zip(lines, witness.edges, strict=True):
        if i != j:
            axes.annotate("", line[33], line[31], arrowprops=arrow)


def _number_edges(axes: Axes, code: Code, witness: Witness, lines: list[Any]) -> None:
    """A listed graph has no matrix, so its edges carry their numbers."""
    notes = defaultdict(list)
    for k, ends in enumerate(witness.edges):
        label = f" = {witness.labels[k]}" if code.q > 2 else ""
        notes[frozenset(ends)].append((k, f"edge {witness.columns[k]}{label}"))
    for parallel in notes.values():
        line, text = lines[parallel[0][0]], ", ".join(note for _, note in parallel)
        x, y = max(line[12], line[27], key=lambda point: point[0])
        box = {"fc": "w", "ec": "none", "pad": 1}
        axes.text(x, y, text, ha="center", va="center", fontsize=8, bbox=box)


def _spread(count: int) -> list[float]:
    return [(k + 0.5) / count for k in range(count)]
