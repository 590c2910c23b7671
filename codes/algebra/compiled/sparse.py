"""The buffers of the sparse kernels, and the calls to them."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from graphcodes.codes.algebra.compiled.buffers import vectors, words
from graphcodes.codes.algebra.compiled.loader import is_loaded, kernel
from graphcodes.codes.algebra.compiled.sparse_buffers import BITS, TABLES, Batch, Columns, Core
from graphcodes.codes.algebra.compiled.stars import far_ends_of
from graphcodes.codes.algebra.gf2.peeling import Peeling
from graphcodes.codes.algebra.gf2.system import System
from graphcodes.codes.code import Code
from graphcodes.codes.graphs.edges import Cover
from graphcodes.codes.grid_code import GridCode

MODULE = "sparse_kernel"


def loaded() -> bool:
    return is_loaded(MODULE)


def _indices(count: int) -> Any:
    return np.zeros(count, dtype=np.int32)


def _peeling(unknowns: int, equations: int) -> Any:
    tallies: Any = words(2 * equations)
    order, pivots, settled = (_indices(unknowns) for _ in range(3))
    return Peeling(order, pivots, settled, tallies, *(_indices(equations + 1) for _ in range(2)))


def peeling_steps(system: System) -> tuple[list[int], list[int]]:
    """The order and the pivots, as `peel` gives them."""
    sizes = system.unknowns, system.equations
    kernel(MODULE, "peel")(*sizes, system.starts, system.entries, steps := _peeling(*sizes))
    return steps.order.tolist(), steps.pivots.tolist()


def shape_of(code: Code, rho: int) -> tuple[int, int, int]:
    """The arguments of a `Workspace` that fits the code's sets of rho nodes."""
    code.require_table(rho * code.graph.degree)
    return code.num_checks, rho * code.graph.degree, code.width


class Workspace:
    """Buffers for one thread, kept from one batch of failure sets to the next."""

    def __init__(self, equations: int, unknowns: int, width: int) -> None:
        self._shape = equations, unknowns, width
        self._system = Columns(equations, _indices(unknowns + 1), _indices(unknowns * width + 1))
        self._steps = _peeling(unknowns, equations)
        arrays: Any = (
            *(vectors(1), _indices(equations), vectors(equations), vectors(unknowns + 7)),
            vectors(max(TABLES << BITS, unknowns // 2 + 8)),
            *map(words, (unknowns, 64, 64, 8 * 256)),
        )
        self._core = Core(1, *arrays)

    def nullities(self, code: Code, covers: Sequence[Cover]) -> list[int]:
        """For sets of one size, the dimension of the codewords that it hides."""
        nodes, places = np.unique(np.array(covers, dtype=np.int64), return_inverse=True)
        far_ends, checks = _stars(code, nodes)
        rho = places.size // len(covers)
        if shape_of(code, rho) != self._shape or len(checks) > code.width:
            raise ValueError("the failure sets do not fit this workspace")
        parts: Any = places, len(nodes), nodes, far_ends.shape[1], far_ends, len(checks), checks
        batch, results = Batch(len(covers), rho, *parts), words(len(covers))
        run = kernel(MODULE, "nullities")
        while needed := run(batch, results, self._system, self._steps, self._core):
            matrix: Any = vectors(room := needed + needed // 4)
            self._core = self._core._replace(room=room, matrix=matrix)
        return list(results.tolist())


def _stars(code: Code, nodes: Any) -> tuple[Any, Any]:
    """The far ends and the checks of the edges at some nodes, as a `Batch` has them."""
    if isinstance(code, GridCode):  # several times faster than by the edges' numbers
        far_ends = np.tile(np.arange(code.n, dtype=np.int32), (len(nodes), 1))
        return far_ends, np.ascontiguousarray(code.checks_of(nodes[:, None], far_ends[:1]))
    edges = code.graph.stars(nodes)
    checks = code.table(np.maximum(edges, 0))
    return far_ends_of(code.graph, nodes, edges), np.ascontiguousarray(checks)
