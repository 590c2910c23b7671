"""Recognising a generalized Reed-Solomon code from its entries, after Roth and Seroussi (1985).

Reduce the checks to [I | A]. Suppose that each edge e has a vector P_e of two elements, no two of
them proportional, with A_ij det(P_i, P_j) = 1 throughout. Then every square part of A is a Cauchy
matrix up to factors, so any columns up to the rank are independent. That is `cauchy_corrects` in
MdsStatements.v. The P_e exist just if the inverses of A's entries form a matrix of rank 2 in which
no two rows and no two columns are proportional.
"""

from dataclasses import dataclass
from weakref import WeakKeyDictionary

import numpy as np

from graphcodes.codes.algebra.linear import row_reduce, solve
from graphcodes.codes.base.clock import checkpoint
from graphcodes.codes.fields.finite_field import FiniteField, Symbols
from graphcodes.codes.parity.checks import ParityChecks

_MAX_ENTRIES = 1 << 26


@dataclass(frozen=True)
class ReedSolomon:
    field: FiniteField
    rank: int
    x: Symbols  # P_e is (x[e], y[e])
    y: Symbols

    def determinants(self, edge: int) -> Symbols:
        """det(P_edge, P_e) for each e."""
        times = self.field.multiply
        return self.field.subtract(times(self.x[edge], self.y), times(self.y[edge], self.x))

    def points(self) -> list[int]:
        """x / y for each edge, where q stands for infinity."""
        ratios = self.field.multiply(self.x, self.field.inverse(self._last())).tolist()
        return [ratio if y else self.field.q for ratio, y in zip(ratios, self.y, strict=True)]

    def multipliers(self) -> Symbols:
        """The v_e for which the rows v_e a_e^t, with the `points` a_e and t < rank, are checks.

        They follow from Lagrange's interpolation at the first `rank` points.
        """
        field, product, scale = self.field, self._last(), self.field.inverse(self._last())
        for edge in range(self.rank):
            checkpoint()
            factors = self.determinants(edge)
            factors[edge] = 1
            product = field.multiply(product, field.multiply(factors, scale))
        return field.inverse(product)

    def _last(self) -> Symbols:
        """The last coordinate of each P_e that is not zero."""
        return np.where(self.y == 0, self.x, self.y)


_known: WeakKeyDictionary[ParityChecks, ReedSolomon | None] = WeakKeyDictionary()


def as_reed_solomon(code: ParityChecks) -> ReedSolomon | None:
    """None also where the rank or the dimension is below 2, and for a very large matrix."""
    edges, checks = code.num_edges, code.num_checks
    if edges > code.q + 1 or edges * checks > _MAX_ENTRIES:
        return None
    if code not in _known:
        # Most other codes show themselves in their first columns.
        first = np.arange(min(edges, checks + 3))
        found = recognised(code.field, code.symbols(first).T)
        if found and len(first) < edges:
            found = recognised(code.field, code.parity_check_matrix())
        _known[code] = found
    return _known[code]


def recognised(field: FiniteField, checks: Symbols) -> ReedSolomon | None:
    reduced, pivots = row_reduce(field, checks)
    rank, part = len(pivots), reduced[:, len(pivots) :]
    if min(part.shape) < 2 or pivots != list(range(rank)) or not part.all():
        return None
    # The first two rows of inverses are the P_j. The first two columns then fix the P_i.
    later, columns = field.inverse(part[:2]), field.inverse(part[:, :2])
    if (earlier := solve(field, later[:, :2].T, columns.T)) is None:
        return None
    x = np.concatenate([earlier[1], later[0]])
    y = np.concatenate([field.negative(earlier[0]), later[1]])
    found = ReedSolomon(field, rank, x, y)
    for edge, row in enumerate(part):
        checkpoint()
        if (field.multiply(row, found.determinants(edge)[rank:]) != 1).any():
            return None
    return found if len(set(found.points())) == len(x) else None
