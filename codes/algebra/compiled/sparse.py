"""The buffers of the sparse kernels, and the calls to them."""

import numpy as np
from numpy.typing import NDArray

from graphcodes.codes.algebra.compiled.buffers import BITS, LANES, TABLES, vectors, words
from graphcodes.codes.algebra.compiled.loader import is_loaded, kernel
from graphcodes.codes.algebra.gf2.system import System

_MODULE = "sparse_kernel"

Buffers = tuple[NDArray[np.int32] | NDArray[np.int64], ...]


def loaded() -> bool:
    return is_loaded(_MODULE)


def load() -> None:
    kernel(_MODULE, "peel")


def _indices(count: int) -> NDArray[np.int32]:
    return np.zeros(count, dtype=np.int32)


def _peeling_buffers(unknowns: int, equations: int) -> Buffers:
    order, pivots, settled = _indices(unknowns), _indices(unknowns), _indices(unknowns)
    tallies, squares = words(equations), words(equations)
    ones, twos = _indices(equations + 1), _indices(equations + 1)
    return order, pivots, tallies, squares, ones, twos, settled


def rank_buffers(rows: int) -> Buffers:
    """What `packed_rank` takes after its matrix."""
    tables, keys = vectors(TABLES << BITS), words(rows)
    basis, recipes, byte_keys = words(64), words(64), words(8 * 256)
    return tables, keys, basis, recipes, byte_keys


def peeling_steps(system: System) -> tuple[list[int], list[int]]:
    """The order and the pivots, as `peel` gives them."""
    buffers = _peeling_buffers(system.unknowns, system.equations)
    sizes = system.unknowns, system.equations
    kernel(_MODULE, "peel")(*sizes, system.starts, system.entries, *buffers)
    return buffers[0].tolist(), buffers[1].tolist()


class Workspace:
    """Buffers for one thread, kept from one batch of systems to the next."""

    def __init__(self, equations: int, unknowns: int, width: int) -> None:
        self._unknowns, self._width = unknowns, width
        starts, entries = _indices(unknowns + 1), _indices(unknowns * width + 1)
        spent, sums = _indices(equations), vectors(equations + 1)
        peeling = _peeling_buffers(unknowns, equations)
        self._sparse = unknowns, equations, starts, entries, *peeling, spent, sums
        self._core, self._dense = vectors(1), rank_buffers(equations)

    def nullities(self, tables: NDArray[np.uint16], used: NDArray[np.int64]) -> list[int]:
        """For each table, as in `System.from_table`, the nullity of its `used` columns."""
        if used.shape != (len(tables), self._unknowns) or tables.shape[1] > self._width:
            raise ValueError("the systems do not fit this workspace")
        results = words(len(tables))
        given = *tables.shape, tables, used, results, *self._sparse
        run = kernel(_MODULE, "nullities")
        while needed := run(*given, len(self._core) // LANES, self._core, *self._dense):
            self._core = vectors(needed + needed // 4)
        return list(results.tolist())
