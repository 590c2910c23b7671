"""GF(2^m) for m up to 64, which is too large for tables. Only the rank engine meets one."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from graphcodes.codes.base.errors import MAX_ORDER
from graphcodes.codes.fields.finite_field import FiniteField, Symbols, finite_field
from graphcodes.codes.fields.gf2m import gcd_and_cofactor

MAX_DEGREE = 64


class WideField(FiniteField):
    """It has sums, products and inverses."""

    modulus: int

    def __init__(self, modulus: int) -> None:
        super().__init__(2, modulus.bit_length() - 1, modulus)
        self.dtype = np.dtype(np.uint64)

    def __reduce__(self) -> tuple[Any, ...]:
        return WideField, (self.modulus,)

    def multiply(self, a: ArrayLike, b: ArrayLike) -> Symbols:
        a, b = sorted((self._symbols(a), self._symbols(b)), key=np.size)
        total, tail = self._symbols(0), np.uint64(self.modulus % 2**64)
        for bit in range(self.m):
            total = total ^ a * (b >> bit & 1)
            a = a << 1 ^ (a >> self.m - 1) * tail
        return total

    def inverse(self, a: ArrayLike) -> Symbols:
        inverses = [gcd_and_cofactor(x, self.modulus)[1] for x in np.ravel(a).tolist()]
        return self._symbols(inverses).reshape(np.shape(a))


def field_modulo(modulus: int) -> FiniteField:
    """For an irreducible polynomial over GF(2)."""
    q = 1 << modulus.bit_length() - 1
    return finite_field(q, modulus) if q <= MAX_ORDER else WideField(modulus)
