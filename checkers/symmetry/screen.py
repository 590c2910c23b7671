"""Ruling out most affine maps of a dense code at once. It only ever rejects."""

import numpy as np

from graphcodes.codes.algebra.linear import null_space
from graphcodes.codes.clock import checkpoint
from graphcodes.codes.dense_code import DenseCode
from graphcodes.codes.graphs.edges import edge_ends, edge_numbers


class Screen:
    """A map that preserves the code takes a codeword to a codeword, and so do its powers."""

    def __init__(self, code: DenseCode) -> None:
        self._n, self._offsets = code.n, dict[int, list[int]]()
        edges = np.arange(min(code.num_edges, code.num_checks + 1))
        word = null_space(code.field, code.symbols(edges).T)[:1]
        self._ends = edge_ends(np.flatnonzero(word))
        # A column is folded into one word. A sum of columns that is zero stays zero.
        padded = np.pad(code.columns, ((0, 0), (0, -code.columns.shape[1] % 8)))
        self._folded = np.bitwise_xor.reduce(padded.view(np.uint64), axis=1)

    def offsets(self, a: int) -> list[int]:
        """The b for which v -> a*v + b may preserve the code."""
        n = self._n
        if a not in self._offsets:
            checkpoint()
            order = next(k for k in range(1, n + 1) if pow(a, k, n) == 1 % n)
            powers = (pow(a, k, n) for k in range(order - 1, 1, -1) if order % k == 0)
            self._offsets[a] = self._tested(a) if all(map(self.offsets, powers)) else []
        return self._offsets[a]

    def _tested(self, a: int) -> list[int]:
        b = np.arange(self._n)[:, None]
        images = edge_numbers(*((a * end + b) % self._n for end in self._ends))
        return list(
            np.flatnonzero(np.bitwise_xor.reduce(self._folded[images], axis=1) == 0).tolist()
        )
