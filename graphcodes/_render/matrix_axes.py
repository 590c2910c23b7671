"""A word's labels as a grid of cells, which all pictures of a code share."""

from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from graphcodes.codes.graphs.edges import Ints
from graphcodes.codes.graphs.topology import Topology

LABELED = 19  # up to this many rows or columns, cells have room for their numbers
BLANK = "#f1f3f6"

_AXES = {
    "directed": ("from node", "to node"),
    "array": ("row", "column"),
    "disks": ("disk", "symbol"),
}


def grid_shape(graph: Topology) -> tuple[int, int]:
    return (graph.n, graph.n) if graph.kind == "listed" else (graph.shape[0], graph.shape[1])


def grid_cells(graph: Topology, edges: Ints) -> tuple[Ints, ...]:
    """The row and the column of each edge. In a listed graph, parallel edges share a cell."""
    return graph.ends(edges) if graph.kind == "listed" else graph.cells(edges)


def set_axes(axes: Axes, graph: Topology) -> None:
    rows, columns = grid_shape(graph)
    axes.set(xlim=(-0.5, columns - 0.5), ylim=(rows - 0.5, -0.5))
    axes.set_aspect("equal" if max(rows, columns) <= max(32, 8 * min(rows, columns)) else "auto")
    for axis, size in ((axes.yaxis, rows), (axes.xaxis, columns)):
        if size <= 32:
            axis.set_ticks(range(size))
        else:
            axis.set_major_locator(MaxNLocator(integer=True))
    if graph.kind in _AXES:
        down, across = _AXES[graph.kind]
        across += f" c, which is node {rows} + c" * (graph.kind == "array")
        axes.set(ylabel=down, xlabel=across)
    axes.tick_params(length=0, labelsize=7 if LABELED < max(rows, columns) <= 32 else 9)
    axes.spines[:].set_visible(False)
