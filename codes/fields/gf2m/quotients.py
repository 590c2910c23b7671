"""GF(2)[x] modulo an irreducible polynomial."""

from collections.abc import Sequence
from functools import cached_property, reduce
from itertools import accumulate

import numpy as np

from graphcodes.codes.base.arrays import from_bits, to_bits
from graphcodes.codes.base.clock import checkpoint
from graphcodes.codes.fields.gf2m.polynomials import exponents, gcd_and_cofactor, squared, times


class LargeField:
    """It is quick where the modulus is x^m plus a few low terms, its tail.

    >>> field = LargeField(0b1011)
    >>> field.times(0b010, 0b100), field.inverses([0b010])
    (3, [5])
    """

    def __init__(self, modulus: int) -> None:
        self.modulus, self.degree = modulus, modulus.bit_length() - 1
        self._mask = (1 << self.degree) - 1

    @cached_property
    def tail(self) -> list[int]:
        return list(exponents(self.modulus & self._mask))

    def reduced(self, a: int) -> int:
        while high := a >> self.degree:
            a &= self._mask
            for k in self.tail:
                a ^= high << k
        return a

    def times(self, *factors: int) -> int:
        return reduce(lambda a, b: self.reduced(times(a, b)), factors)

    def squared(self, a: int, repeats: int = 1) -> int:
        """a^(2^repeats)"""
        for _ in range(repeats):
            a = self.reduced(squared(a))
        return a

    def inverses(self, elements: Sequence[int]) -> list[int]:
        """Of nonzero elements, from a single inversion: that of their product."""
        products = list(accumulate(elements, self.times, initial=1))
        found, rest = [], gcd_and_cofactor(products.pop(), self.modulus)[1]
        for element, before in zip(elements[::-1], products[::-1], strict=True):
            found.append(self.times(rest, before))
            rest = self.times(rest, element)
        return found[::-1]

    def root(self, c: int) -> int:
        """A t with t^2 + t = c, if there is one; the other is t + 1.

        With any h of trace 1, one t is the sum of h^(2^i) c^(2^j) over i < j < m, which Horner's
        rule sums. By Newton's identities, x^k has trace 1 for the least odd
        k at which the modulus has the term x^(m - k). For odd m, 1 has.
        """
        m = self.degree
        k = 0 if m % 2 else min(m - term for term in self.tail if term % 2)
        t, partial_trace = 0, c
        for _ in range(m - 1):
            checkpoint()
            partial_trace = self.squared(partial_trace)
            t = self.reduced(squared(t) ^ partial_trace << k)
            partial_trace ^= c
        return t


class CyclicField(LargeField):
    """Modulo 1 + x + ... + x^(n-1), for a prime n of which 2 is a primitive root.

    Here x^n = 1, so squaring only moves the coefficient of x^i to x^(2i). An element is kept with
    up to n coefficients: of its two forms, which are complements, the one with fewer terms.
    """

    def __init__(self, n: int) -> None:
        super().__init__((1 << n) - 1)
        self._n = n

    def reduced(self, a: int) -> int:
        while high := a >> self._n:
            a = a & self.modulus ^ high
        return a ^ self.modulus if 2 * a.bit_count() > self._n else a

    def root(self, c: int) -> int:
        """Along i = 1, 2, 4, ..., each coefficient of t is the one before plus that of c."""
        n = self._n
        [bits] = to_bits([c ^ self.modulus if c & 1 else c], n)
        cycle = np.ones(1, dtype=np.int64)
        while len(cycle) < n - 1:
            cycle = np.concatenate([cycle, cycle * pow(2, len(cycle), n) % n])[: n - 1]
        bits[cycle] = np.bitwise_xor.accumulate(bits[cycle])
        return self.reduced(from_bits(bits[None])[0])
