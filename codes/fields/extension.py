"""The field K = GF(q)[x]/f of a given degree over GF(q), in which the cone codes take their sums.

An element is an array of its coefficients, the constant one first. The choice of f never changes,
since the checks of named codes depend on it.
"""

from functools import lru_cache

import numpy as np

from graphcodes.codes.base.arrays import Ints
from graphcodes.codes.fields.finite_field import FiniteField, Symbols
from graphcodes.codes.fields.irreducible import irreducible_tail
from graphcodes.codes.fields.residues import Residues, monomial, padded, shifted


class Extension(Residues):
    """K, with the products x^k (x^l)^(q^t) that the checks are made of.

    >>> from graphcodes.codes.fields.finite_field import BINARY
    >>> K = extension(BINARY, 3)
    >>> K.modulus.tolist(), K.products(np.array([1]), np.array([1]), 1).tolist()
    ([1, 1, 0, 1], [[1, 1, 0]])
    """

    def __init__(self, field: FiniteField, degree: int) -> None:
        super().__init__(field, degree, irreducible_tail(field, degree))
        self._conjugates: dict[tuple[int, int], Symbols] = {}

    def conjugate(self, exponent: int, t: int) -> Symbols:
        """x^exponent raised to the power q^t, for an exponent below the degree."""
        if not t or not exponent:
            return padded(monomial(exponent).astype(self.field.dtype), self.degree)
        if (exponent, t) not in self._conjugates:
            if exponent == 1:
                value = self.frobenius(self.conjugate(1, t - 1))
            else:
                half = exponent // 2
                value = self.times(self.conjugate(half, t), self.conjugate(exponent - half, t))
            self._conjugates[exponent, t] = value
        return self._conjugates[exponent, t]

    def products(self, plain: Ints, raised: Ints, t: int) -> Symbols:
        """x^k (x^l)^(q^t) in one row for each k of `plain` and l of `raised`."""
        if not t:
            monomials = np.zeros((len(plain), 2 * self.degree - 1), self.field.dtype)
            monomials[np.arange(len(plain)), plain + raised] = 1
            return self.reduced(monomials)
        exponents, places = np.unique(raised, return_inverse=True)
        rows = np.zeros((len(exponents), self.degree), self.field.dtype)
        for row, exponent in zip(rows, exponents.tolist(), strict=True):
            row[:] = self.conjugate(exponent, t)
        return self.reduced(shifted(rows[places], plain))


@lru_cache(maxsize=16)
def extension(field: FiniteField, degree: int) -> Extension:
    return Extension(field, degree)
