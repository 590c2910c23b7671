"""`cone:R,J`: a code over graphs from an ordinary [n, J, >= n-R+1] code, its base.

Node v stands for the vector x_v = (column v of the base, z_v), where z_v lies in the field K of
degree n - J. A word is then a form in the x_v. The checks at the nodes confine it to K, and the
sums in K rule out what r = R - J vectors can cover. docs/formats/built-in-codes.md has more.

`frame:R,J`: the undirected cone code on n - 1 nodes, as a code on the simple graph with n.

The last node stands for the vector y = sum w_v x_v of the others, with no weight w_v zero. The
products x_k x_l and y x_v are again a basis of the quadratic forms, and any n - 1 of the n vectors
are independent. So the cone's proof holds, and its excess C(r, 2) replaces the C(r + 1, 2) of
`cone:R,J` on simple graphs.
"""

from collections.abc import Callable
from functools import cached_property
from itertools import islice, product
from math import comb
from typing import NamedTuple

import numpy as np

from graphcodes.codes.algebra.linear import row_reduce
from graphcodes.codes.base.arrays import Ints
from graphcodes.codes.code.code import Code, Guarantee
from graphcodes.codes.code.formula_code import FormulaCode
from graphcodes.codes.constructions.base_codes import base_sources
from graphcodes.codes.constructions.field_code import FieldCode, remainder_sums
from graphcodes.codes.constructions.slopes import sheared_sums
from graphcodes.codes.fields.extension import Extension, extension
from graphcodes.codes.fields.finite_field import FiniteField, Symbols
from graphcodes.codes.graphs.kinds import Simple, Undirected
from graphcodes.codes.graphs.topology import Topology
from graphcodes.codes.parity.checks import is_default_model

_ZERO = -1  # in place of an exponent, for z_v = 0
_TRIES = 256  # for weights. It never changes, since it decides which base code a name takes


class ConeCode(FormulaCode):
    """The caller vouches that any `rho` columns of `base` have its full rank J."""

    def __init__(
        self, name: str, graph: Topology, field: FiniteField, rho: int, base: Symbols
    ) -> None:
        self.base, self.J = base, len(base)
        super().__init__(name, graph, field, rho, cone_checks(graph, rho, self.J))
        self.recipe = ["cone", rho, base.tolist()]

    def guarantee(self) -> Guarantee:
        theorem = _SHAPES[self.graph.kind].theorem
        return Guarantee(self.rho, theorem=theorem if self.rho <= self.n else None)

    def known_rank(self) -> int:
        return self.num_edges - cone_dimension(self.graph, self.rho, self.J)

    @cached_property
    def extension(self) -> Extension:
        return extension(self.field, self.n - self.J)

    @cached_property
    def _exponents(self) -> Ints:
        """z_v is x to this power. It is zero at J nodes with independent columns: the last such."""
        has_point = np.ones(self.n, dtype=bool)
        has_point[::-1][row_reduce(self.field, self.base[:, ::-1])[1]] = False
        return np.where(has_point, np.cumsum(has_point) - 1, _ZERO)

    def columns(self, edges: Ints) -> Symbols:
        return np.hstack(_SHAPES[self.graph.kind].parts(self, *self.graph.ends(edges)))

    @property
    def r(self) -> int:
        """The failures that are left to the sums in K. There are none if every z_v is zero."""
        return self.rho - self.J if self.n > self.J else 0

    def products(self, i: Ints, j: Ints, t: int) -> Symbols:
        """z_i z_j^(q^t)"""
        plain, raised = self._exponents[i], self._exponents[j]
        products = self.extension.products(np.maximum(plain, 0), np.maximum(raised, 0), t)
        products[(plain == _ZERO) | (raised == _ZERO)] = 0
        return products

    def syndrome(self, labels: Symbols) -> Symbols:
        """For directed bits, each sum in K is a sum along lines of the matrix, then reduced."""
        powers = 2 * self.r
        is_steep = 1 << powers > 8 * self.n  # the lines would be longer than the columns are
        if self.graph.mirrored or not self.field.is_binary or is_steep:
            return super().syndrome(labels)
        sides, has_point = (labels, labels.swapaxes(0, 1)), self._exponents != _ZERO
        sums = [np.bitwise_xor.reduce(side[:, g != 0], axis=1) for side in sides for g in self.base]
        inner = np.ascontiguousarray(sides[1][has_point][:, has_point])
        for t in range(powers):
            sums.append(remainder_sums(sheared_sums(inner, 1 << t), self.n - self.J))
        return np.concatenate(sums)


def at_nodes(base: Symbols, near: Ints, far: Ints) -> Symbols:
    """Check gn + h holds the edges whose near end is h, with row g's entry at the far end."""
    checks = np.zeros((len(near), *base.shape), base.dtype)
    checks[np.arange(len(near)), :, near] = base[:, far].T
    return checks.reshape(len(near), base.size)


def _undirected_parts(code: ConeCode, i: Ints, j: Ints) -> list[Symbols]:
    field, base, p = code.field, code.base, code.products
    parts = [
        field.add(at_nodes(base, i, j), at_nodes(base, j, i)),
        field.multiply(base[:, i], base[:, j]).T,
    ]
    if code.r:
        parts.append(p(i, j, 0))
    return parts + [field.add(p(i, j, t), p(j, i, t)) for t in range(1, code.r)]


def _simple_parts(code: ConeCode, i: Ints, j: Ints) -> list[Symbols]:
    field, base, p = code.field, code.base, code.products
    sums = [field.subtract(p(i, j, t), p(j, i, t)) for t in range(1, code.r + 1)]
    return [field.subtract(at_nodes(base, i, j), at_nodes(base, j, i)), *sums]


def _directed_parts(code: ConeCode, i: Ints, j: Ints) -> list[Symbols]:
    sums = [code.products(i, j, t) for t in range(2 * code.r)]
    return [at_nodes(code.base, i, j), at_nodes(code.base, j, i), *sums]


class _Shape(NamedTuple):
    """The cone code on one kind of graph, whose words are quadratic, alternating or any forms."""

    parts: Callable[[ConeCode, Ints, Ints], list[Symbols]]  # of the columns, from the edges' ends
    forms: Callable[[int], int]  # the dimension of those on a space of this dimension
    sides: int  # 2 where rows and columns each have their own checks
    base_checks: int  # further checks for each row of the base
    theorem: str


_SHAPES = {
    "undirected": _Shape(_undirected_parts, lambda m: comb(m + 1, 2), 1, 1, "cone_undirected"),
    "simple": _Shape(_simple_parts, lambda m: comb(m, 2), 1, 0, "cone_simple"),
    "directed": _Shape(_directed_parts, lambda m: m * m, 2, 0, "cone_directed"),
}


def cone_code(name: str, graph: Topology, field: FiniteField, rho: int, base: Symbols) -> Code:
    """The binary undirected case on the repetition code has a faster class with the same checks."""
    repeats = len(base) == 1 and base.all()
    if is_default_model(graph, field) and repeats and min(rho, graph.n) >= 2:
        return FieldCode(graph.n, rho).replaced(name=name)
    return ConeCode(name, graph, field, rho, base)


def cone_checks(graph: Topology, rho: int, J: int) -> int:
    """How many checks there are. Some depend on others."""
    shape, n = _SHAPES[graph.kind], graph.n
    return shape.sides * (J * n + (rho - J) * (n - J)) + shape.base_checks * J


def cone_dimension(graph: Topology, rho: int, J: int) -> int:
    """The checks at the nodes leave the forms on K. Each sum in K then takes n - J dimensions.

    >>> cone_dimension(Undirected(12), 3, 1)
    44
    """
    shape, m = _SHAPES[graph.kind], graph.n - J
    return max(0, shape.forms(m) - shape.sides * m * (rho - J))


class FrameCode(FormulaCode):
    """`base` has n - 1 columns. With their weighted sum as one more, any `rho` must have rank J."""

    def __init__(
        self, name: str, field: FiniteField, rho: int, base: Symbols, weights: Symbols
    ) -> None:
        self.base, self.J, self.weights = base, len(base), weights
        self.cone = cone_code(name, Undirected(len(weights)), field, rho, base)
        super().__init__(name, Simple(len(weights) + 1), field, rho, self.cone.num_checks)
        self._to_last: dict[int, Symbols] = {}
        self.recipe = ["frame", rho, base.tolist(), weights.tolist()]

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
            base = source.generator(field, n - 1, J)
            return Frame(source.edition, base, np.ones(n - 1, field.dtype))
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
    for labels in islice(product(range(1, field.q), repeat=len(varied)), _TRIES):
        word[varied] = labels[::-1]
        terms = field.multiply(echelon[:, free], word[free])
        word[pivots] = field.negative(field.sum(terms, axis=1))
        if word.all():
            return field.multiply(word[:-1], field.negative(field.inverse(word[-1])))
    return None
