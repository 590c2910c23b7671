"""The buffers of the search in `survivors.py`, and the calls to it."""

from itertools import pairwise
from typing import Any

import numpy as np

from graphcodes.codes.base.clock import checkpoint
from graphcodes.codes.base.errors import InternalError
from graphcodes.codes.fields.finite_field import FiniteField, Symbols
from graphcodes.codes.graphs.edges import Cover
from graphcodes.codes.graphs.kinds import Undirected
from graphcodes.codes.graphs.topology import Topology
from graphcodes.codes.kernels.gfq.buffers import Growth, Matrix
from graphcodes.codes.kernels.gfq.rows import kernel_kind, padded, tables_of, zero_rows
from graphcodes.codes.kernels.runtime.buffers import words
from graphcodes.codes.kernels.runtime.loader import kernel

_CALL_SECONDS = 0.1  # at most, between two checkpoints


class Grower:
    """For one thread. `basis` has independent rows, at least one, and a column for each edge."""

    def __init__(self, graph: Topology, field: FiniteField, basis: Symbols) -> None:
        self._field, self._n, height = field, graph.n, len(basis)
        complete = Undirected(graph.n)
        pairs = complete.numbers(*graph.ends(np.arange(graph.num_edges)))
        order = np.argsort(pairs, kind="stable")
        rows, padding = padded(field, basis[:, order])
        starts = np.searchsorted(pairs[order], np.arange(complete.num_edges + 1))
        levels = zero_rows(field, height * (height - 1) // 2, graph.num_edges)
        unused: Any = np.zeros(1, np.int32)
        self._matrix = Matrix(rows.view(np.int64), height, rows.shape[1], 0, unused)
        self._buffers: Any = (starts + padding).astype(np.int32), levels.view(np.int64)
        each = (2 + height * height) * (1e-9 + rows.shape[1] * kernel_kind(field).product_seconds)
        self._budget = 1 + int(_CALL_SECONDS / each)

    def survivors(self, kept: Cover, start: int, target: int) -> Cover | None:
        """`target` nodes on which a nonzero word is zero: `kept`, then some from `start` on."""
        path = [*kept, start]
        if not 0 < target <= self._n or any(a >= b for a, b in pairwise([-1, *path])):
            raise InternalError(f"the search cannot start at {path}")
        nodes: Any = np.concatenate([path, words(target)])
        heights: Any = words(target + 1) + self._matrix.height
        growth = Growth._make([self._n, target, nodes, heights, *self._buffers])
        grow, depth = kernel(kernel_kind(self._field).module, "grow"), 0
        while 0 <= depth < target:
            checkpoint()
            depth = grow(
                tables_of(self._field), self._matrix, growth, len(kept), depth, self._budget
            )
        return tuple(nodes[:target].tolist()) if depth == target else None
