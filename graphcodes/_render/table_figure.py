"""The table of the best known codes as a picture."""

from collections.abc import Sequence

from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from graphcodes.proofs.best_known import TableRow

_KINDS = {
    "optimal": ("meets the bound", "#0b4f85", "o"),
    "near": ("found by search", "#d9690f", "D"),
    "field": ("the field code", "#9aa3ad", "s"),
}


def best_known_figure(rows: Sequence[TableRow]) -> Figure:
    """For each rho, how far the least known redundancy lies above the lower bound."""
    rhos = sorted({row.rho for row in rows})
    gaps = [max(1, *(r.redundancy - r.lower for r in rows if r.rho == rho)) for rho in rhos]
    heights = [1 + 0.2 * min(gap, 8) for gap in gaps]
    figure = Figure(figsize=(10, sum(heights) + 1.1), layout="constrained")
    panels = figure.subplots(len(rhos), squeeze=False, sharex=True, height_ratios=heights)[:, 0]
    handles = {}
    for axes, rho, gap in zip(panels, rhos, gaps, strict=True):
        for kind, (label, colour, marker) in _KINDS.items():
            chosen = [row for row in rows if row.rho == rho and row.code.startswith(kind)]
            if chosen:
                points = [row.n for row in chosen], [row.redundancy - row.lower for row in chosen]
                handles[label] = axes.scatter(*points, s=26, c=colour, marker=marker, zorder=3)
        axes.set(ylim=(-0.6, gap + 0.6), ylabel="bits")
        axes.set_title(rf"$\rho$ = {rho}", loc="left", fontsize=11)
        axes.yaxis.set_major_locator(MaxNLocator(7, integer=True))
        axes.xaxis.set_major_locator(MaxNLocator(16, integer=True, steps=[1, 2, 5, 10]))
        axes.grid(color="#e3e6eb")
        axes.spines[["top", "right"]].set_visible(False)
    panels[-1].set_xlabel("n")
    figure.suptitle("The least known redundancy, above the proved lower bound")
    figure.legend(handles.values(), handles, loc="outside lower center", ncols=3, frameon=False)
    return figure
