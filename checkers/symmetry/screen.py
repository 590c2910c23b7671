"""Ruling out most affine maps of a dense code at once. It only ever rejects."""

import random

import numpy as np

from graphcodes.codes.algebra.linear import null_space
from graphcodes.codes.algebra.rank import row_space
from graphcodes.codes.base.clock import checkpoint
from graphcodes.codes.code.code import Code
from graphcodes.codes.fields.finite_field import Symbols
from graphcodes.codes.parity.dense import DenseBits

_BITS = 24  # of a folded column; a wrong map passes with a chance of about 2^-24


class Screen:
    """A map that preserves the code takes a codeword to a codeword, and so do its powers."""

    def __init__(self, code: Code) -> None:
        self._code, self._offsets, space = code, dict[int, list[int]](), row_space(code)
        # A basis of the columns and a few more hold some codewords, whose sum is the one to move.
        further = random.Random(0).choices(range(code.num_edges), k=8)
        edges = np.array(sorted({*space.columns.tolist(), *further}))
        word = code.field.sum(null_space(code.field, code.symbols(edges).T), axis=0)
        edges, self._labels = edges[word != 0], word[word != 0]
        self._ends = code.graph.ends(edges)
        self._places = edges - code.graph.numbers(*self._ends)  # among parallel edges
        self._folded = _folded(code)

    def offsets(self, a: int) -> list[int]:
        """The b for which v -> a*v + b may preserve the code."""
        n = self._code.n
        if a not in self._offsets:
            checkpoint()
            order = next(k for k in range(1, n + 1) if pow(a, k, n) == 1 % n)
            powers = (pow(a, k, n) for k in range(order - 1, 1, -1) if order % k == 0)
            self._offsets[a] = self._tested(a) if all(map(self.offsets, powers)) else []
        return self._offsets[a]

    def _tested(self, a: int) -> list[int]:
        graph, field, b = self._code.graph, self._code.field, np.arange(self._code.n)
        for folded in self._folded:
            ends = ((a * end + b[:, None]) % graph.n for end in self._ends)
            terms = folded[graph.numbers(*ends) + self._places]
            if isinstance(self._code, DenseBits):  # each bit of a term is a check of its own
                b = b[np.bitwise_xor.reduce(terms, axis=1) == 0]
            else:
                b = b[field.sum(field.multiply(terms, self._labels), axis=1) == 0]
        return list(b.tolist())


def _folded(code: Code) -> Symbols:
    """A few combinations of the checks, each as a row. For bits, 64 of them share one row."""
    if isinstance(code, DenseBits):
        padded = np.pad(code.columns, ((0, 0), (0, -code.columns.shape[1] % 8)))
        return np.asarray(np.bitwise_xor.reduce(padded.view(np.uint64), axis=1)[None])
    size = code.num_checks, -(-_BITS // (code.q.bit_length() - 1))
    drawn = random.Random(0).choices(range(code.q), k=size[0] * size[1])
    mix = np.array(drawn, dtype=code.field.dtype).reshape(size)
    blocks = [code.field.matmul(code.symbols(edges), mix) for edges in code.edge_blocks()]
    return np.concatenate(blocks)[::-1].T
