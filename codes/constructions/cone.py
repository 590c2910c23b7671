"""`cone:R,J`: a code over graphs from an ordinary [n, J, >= n-R+1] code, its base.

Node v stands for the vector x_v = (column v of the base, z_v), where z_v lies in the field K of
degree n - J. A word is then a form in the x_v. The checks at the nodes confine it to K, and the
sums in K rule out what r = R - J vectors can cover. docs/constructions.md has the details.
"""

from functools import cached_property
from math import comb
from typing import Any

import numpy as np

from graphcodes.codes.algebra.extension import Extension, extension
from graphcodes.codes.algebra.linear import row_reduce
from graphcodes.codes.code import Code
from graphcodes.codes.constructions.field_code import FieldCode
from graphcodes.codes.constructions.formula_code import FormulaCode
from graphcodes.codes.constructions.line_sums import sheared_sums
from graphcodes.codes.fields.finite_field import FiniteField, Symbols
from graphcodes.codes.graphs.edges import Ints
from graphcodes.codes.graphs.topology import Topology

_ZERO = -1  # in place of an exponent, for z_v = 0


class ConeCode(FormulaCode):
    """The caller vouches that any `rho` columns of `base` have its full rank J."""

    def __init__(
        self, name: str, graph: Topology, field: FiniteField, rho: int, base: Symbols
    ) -> None:
        self.base, self.J = base, len(base)
        super().__init__(name, graph, field, rho, cone_checks(graph.kind, graph.n, rho, self.J))

    def recipe(self) -> list[Any]:
        return ["cone", self.rho, self.base.tolist()]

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
        field, (i, j) = self.field, self.graph.ends(edges)
        at_i, at_j = at_nodes(self.base, i, j), at_nodes(self.base, j, i)
        r = (self.rho - self.J) * (self.n > self.J)

        def p(k: Ints, l: Ints, t: int) -> Symbols:  # noqa: E741
            """z_k z_l^(q^t)"""
            plain, raised = self._exponents[k], self._exponents[l]
            products = self.extension.products(np.maximum(plain, 0), np.maximum(raised, 0), t)
            products[(plain == _ZERO) | (raised == _ZERO)] = 0
            return products

        if self.graph.kind == "undirected":
            parts = [field.add(at_i, at_j), field.multiply(self.base[:, i], self.base[:, j]).T]
            parts += [field.add(p(i, j, t), p(j, i, t)) if t else p(i, j, 0) for t in range(r)]
        elif self.graph.kind == "simple":
            parts = [field.subtract(at_i, at_j)]
            parts += [field.subtract(p(i, j, t), p(j, i, t)) for t in range(1, r + 1)]
        else:
            parts = [at_i, at_j, *(p(i, j, t) for t in range(2 * r))]
        return np.hstack(parts)

    def syndrome(self, labels: Symbols) -> Symbols:
        """For directed bits, each sum in K is a sum along lines of the matrix, then reduced."""
        powers = 2 * (self.rho - self.J) * (self.n > self.J)
        is_steep = 1 << powers > 8 * self.n  # the lines would be longer than the columns are
        if self.graph.kind != "directed" or not self.field.is_binary or is_steep:
            return super().syndrome(labels)
        sides, has_point = (labels, labels.swapaxes(0, 1)), self._exponents != _ZERO
        sums = [np.bitwise_xor.reduce(side[:, g != 0], axis=1) for side in sides for g in self.base]
        inner = np.ascontiguousarray(sides[1][has_point][:, has_point])
        for t in range(powers):
            lines = sheared_sums(inner, 1 << t)
            planes = np.unpackbits(lines.reshape(len(lines), -1), axis=1).T
            reduced = np.packbits(self.extension.reduced(planes).T, axis=1)
            sums.append(reduced.reshape(-1, *labels.shape[2:]))
        return np.concatenate(sums)


def at_nodes(base: Symbols, near: Ints, far: Ints) -> Symbols:
    """Check gn + h holds the edges whose near end is h, with row g's entry at the far end."""
    checks = np.zeros((len(near), *base.shape), base.dtype)
    checks[np.arange(len(near)), :, near] = base[:, far].T
    return checks.reshape(len(near), base.size)


def cone_code(name: str, graph: Topology, field: FiniteField, rho: int, base: Symbols) -> Code:
    """The binary undirected case on the repetition code has a faster class with the same checks."""
    repeats = len(base) == 1 and base.all()
    if graph.kind == "undirected" and field.is_binary and repeats and min(rho, graph.n) >= 2:
        code = FieldCode(graph.n, rho)
        code.name = name
        return code
    return ConeCode(name, graph, field, rho, base)


def cone_checks(kind: str, n: int, rho: int, J: int) -> int:
    """How many checks there are. Some depend on others."""
    one_side = J * n + (rho - J) * (n - J)
    return {"undirected": one_side + J, "simple": one_side, "directed": 2 * one_side}[kind]


def cone_dimension(kind: str, n: int, rho: int, J: int) -> int:
    """The checks at the nodes leave the forms on K. Each sum in K then takes n - J dimensions.

    >>> cone_dimension("undirected", 12, 3, 1)
    44
    """
    m, r = n - J, rho - J
    forms = {"undirected": comb(m + 1, 2), "simple": comb(m, 2), "directed": m * m}[kind]
    return max(0, forms - m * r * (1 + (kind == "directed")))
