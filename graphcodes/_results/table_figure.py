"""The table of the best known codes as a picture."""

from collections.abc import Sequence

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from graphcodes.codes.constructions.base_codes import orders_from
from graphcodes.codes.fields.finite_field import finite_field
from graphcodes.proofs.best_known import COMPUTATION, TableRow

_BLUE, _ORANGE, _GREY = "#0b4f85", "#d9690f", "#7d8792"
_KINDS = {
    "meets the bound": (_BLUE, "o"),
    "above it, found by search": (_ORANGE, "D"),
    "above it, by a construction": (_GREY, "s"),
}


def best_known_figure(rows: Sequence[TableRow]) -> Figure:
    """For each rho, how far the least known redundancy lies above the lower bound."""
    groups, q = _by_rho(rows), rows[0].q
    gaps = [max(1, *(row.redundancy - row.lower for row in group)) for group in groups]
    figure, panels = _panels(groups, [1 + 0.2 * min(gap, 8) for gap in gaps])
    for axes, group, gap in zip(panels, groups, gaps, strict=True):
        for label, (colour, marker) in _KINDS.items():
            if chosen := [row for row in group if _kind_of(row) == label]:
                points = [row.n for row in chosen], [row.redundancy - row.lower for row in chosen]
                axes.scatter(*points, s=26, c=colour, marker=marker, zorder=3, label=label)
        axes.set(ylim=(-0.6, gap + 0.6), ylabel=f"{finite_field(q).unit}s")
        axes.yaxis.set_major_locator(MaxNLocator(7, integer=True))
    title = "The least known redundancy, above the proved lower bound"
    return _finished(figure, f"{title}: {rows[0].graph} graphs, GF({q})")


def _kind_of(row: TableRow) -> str:
    optimal, searched, constructed = _KINDS
    if row.redundancy == row.lower:
        return optimal
    return searched if row.evidence == COMPUTATION else constructed


def least_q_figure(rows: Sequence[TableRow]) -> Figure:
    """For each rho, the least q with a known optimal code, beside what the product code needs."""
    groups = _by_rho(rows)
    figure, panels = _panels(groups, [2.0] * len(groups))
    for axes, group in zip(panels, groups, strict=True):
        sizes = [row.n for row in group]
        product = [next(orders_from(n - 1)) for n in sizes]
        axes.step(
            sizes,
            product,
            ".-" if len(sizes) < 2 else "-",
            where="mid",
            c=_GREY,
            label="what the product code needs",
        )
        axes.scatter(
            sizes, [row.q for row in group], s=20, c=_BLUE, zorder=3, label="the least known q"
        )
        axes.set_yscale("log", base=2)
        axes.set(ylim=(1.6, 1.3 * max(product)), ylabel="q")
        axes.yaxis.set_major_formatter("{x:g}")
    return _finished(figure, f"The least field with a known optimal code: {rows[0].graph} graphs")


def _by_rho(rows: Sequence[TableRow]) -> list[list[TableRow]]:
    ordered = sorted(rows, key=lambda row: row.n)
    return [[row for row in ordered if row.rho == rho] for rho in sorted({row.rho for row in rows})]


def _panels(groups: list[list[TableRow]], heights: list[float]) -> tuple[Figure, list[Axes]]:
    figure = Figure(figsize=(10, sum(heights) + 1.1), layout="constrained")
    panels = figure.subplots(len(groups), squeeze=False, sharex=True, height_ratios=heights)[:, 0]
    for axes, group in zip(panels, groups, strict=True):
        axes.set_title(rf"$\rho$ = {group[0].rho}", loc="left", fontsize=11)
        axes.xaxis.set_major_locator(MaxNLocator(16, integer=True, steps=[1, 2, 5, 10]))
        axes.grid(color="#e3e6eb")
        axes.spines[["top", "right"]].set_visible(False)
    panels[-1].set_xlabel("n")
    return figure, list(panels)


def _finished(figure: Figure, title: str) -> Figure:
    pairs = (zip(*axes.get_legend_handles_labels(), strict=True) for axes in figure.axes)
    handles = {label: handle for each in pairs for handle, label in each}
    figure.suptitle(title)
    figure.legend(handles.values(), handles, loc="outside lower center", ncols=3, frameon=False)
    return figure
