"""A word's labels as a grid of cells, which all pictures of a code share."""

from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from graphcodes.codes.graphs.topology import Topology

LABELED = 19  # up to this many rows or columns, cells have room for their numbers
BLANK, INK = "#f1f3f6", "#0b4f85"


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
