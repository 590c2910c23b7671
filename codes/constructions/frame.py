"""`frame:R,J`: the undirected cone code on n - 1 nodes, as a code on the simple graph with n.

The last node stands for the vector y = sum w_v x_v of the others, with no weight w_v zero. The
products x_k x_l and y x_v are again a basis of the quadratic forms, and any n - 1 of the n vectors
are independent. So the cone's proof holds, and its excess C(r, 2) replaces the C(r + 1, 2) of
`cone:R,J` on simple graphs.
"""

from typing import Any, NamedTuple

import numpy as np

from graphcodes.codes.algebra.linear import row_reduce
from graphcodes.codes.base.arrays import Ints
from graphcodes.codes.code.code import Guarantee
from graphcodes.codes.code.formula_code import FormulaCode
from graphcodes.codes.constructions.base_codes import base_sources
from graphcodes.codes.constructions.cone import cone_code
from graphcodes.codes.fields.finite_field import FiniteField, Symbols
from graphcodes.codes.graphs.kinds import Simple, Undirected

_TRIES = 256  # for weights. It never changes, since it decides which base code a name takes


class FrameCode(FormulaCode):
    """`base` has n - 1 columns. With their weighted sum as one more, any `rho` must have rank J."""

    def __init__(
        self, name: str, field: FiniteField, rho: int, base: Symbols, weights: Symbols
    ) -> None:
        self.base, self.J, self.weights = base, len(base), weights
        self.cone = cone_code(name, Undirected(len(weights)), field, rho, base)
        super().__init__(name, Simple(len(weights) + 1), field, rho, self.cone.num_checks)
        self._to_last: dict[int, Symbols] = {}

    def recipe(self) -> list[Any]:
        return ["frame", self.rho, self.base.tolist(), self.weights.tolist()]

    def guarantee(self) -> Guarantee:
        # Where it has sums in K, the theorem needs the degree n - 1 - J not to be zero.
        is_stated = self.rho <= self.n and (self.rho == self.J or self.n - 1 > self.J)
        return Guarantee(self.rho, theorem="frame_simple" if is_stated else None)

    def columns(self, edges: Ints) -> Symbols:
        i, j = self.graph.ends(edges)
        found = self.cone.symbols(self.cone.graph.numbers(np.minimum(i, self.n - 2), j))
        for place in np.flatnonzero(i == self.n - 1):
            found[place] = self._column_to_last(int(j[place]))
        return found

    def _column_to_last(self, v: int) -> Symbols:
        """That of y x_v: the weighted sum of the cone's columns at v, with the loop."""
        if v not in self._to_last:
            star = self.cone.symbols(self.cone.graph.numbers(np.array(v), np.arange(self.n - 1)))
            weighted = self.field.multiply(star, self.weights[:, None])
            self._to_last[v] = self.field.sum(weighted, axis=0)
        return self._to_last[v]


class Frame(NamedTuple):
    edition: int  # of the source of its base code
    base: Symbols
    weights: Symbols


def frame_for(field: FiniteField, n: int, R: int, J: int) -> Frame | None:
    """From the first source of base codes that gives one."""
    if n <= J:
        return None
    for source in base_sources(field.q):
        # A base for one failure less stays one for R, whatever column joins it.
        if J < R and source.longest(R - 1, J) >= n - 1:
            return Frame(
                source.edition, source.generator(field, n - 1, J), np.ones(n - 1, field.dtype)
            )
        if source.longest(R, J) >= n:
            base = source.generator(field, n, J)
            if (weights := _weights(field, base)) is not None:
                return Frame(source.edition, base[:, :-1], weights)
    return None


def _weights(field: FiniteField, base: Symbols) -> Symbols | None:
    """By which the other columns sum to the last. They come from a dual word with no zero."""
    echelon, pivots = row_reduce(field, base)
    word = np.ones(base.shape[1], field.dtype)
    free = np.delete(np.arange(len(word)), pivots)
    varied = free[: _TRIES.bit_length()]
    for number in range(min(_TRIES, (field.q - 1) ** len(varied))):
        word[varied] = [
            1 + number // (field.q - 1) ** k % (field.q - 1) for k in range(len(varied))
        ]
        word[pivots] = field.negative(
            field.sum(field.multiply(echelon[:, free], word[free]), axis=1)
        )
        if word.all():
            return field.multiply(word[:-1], field.negative(field.inverse(word[-1])))
    return None
