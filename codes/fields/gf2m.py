"""GF(2^m) for any m, on Python integers: polynomials, their quotients, and the least modulus."""

from collections.abc import Iterator, Sequence
from functools import cached_property, reduce
from itertools import accumulate, count

import numpy as np
from numpy.typing import NDArray

from graphcodes.codes.base.arrays import Ints, from_bits, to_bits
from graphcodes.codes.base.clock import checkpoint

_FEW_TERMS = 100  # below this, shifting term by term beats a table
_PLAIN_DEGREE = 100  # up to here, each candidate is tested on its own


def exponents(a: int) -> Iterator[int]:
    """The places of its ones, the highest first."""
    while a:
        top = a.bit_length() - 1
        yield top
        a ^= 1 << top


def times(a: int, b: int) -> int:
    """The product.

    >>> bin(times(0b11, 0b111))
    '0b1001'
    """
    a, b = sorted((a, b), key=int.bit_count)
    total = 0
    if a.bit_count() < _FEW_TERMS:
        for k in exponents(a):
            total ^= b << k
        return total
    multiples = [0]
    for bit in range(8):
        shifted = b << bit
        multiples += [multiple ^ shifted for multiple in multiples]
    for byte in a.to_bytes((a.bit_length() + 7) // 8):
        total = total << 8 ^ multiples[byte]
    return total


def squared(a: int) -> int:
    """Squaring spreads the coefficients, as does reading the binary digits in base 4."""
    return int(f"{a:b}", 4)


def gcd_and_cofactor(a: int, modulus: int) -> tuple[int, int]:
    """The greatest common divisor g, and the c with c * a = g modulo the modulus."""
    low, high, low_factor, high_factor = a, modulus, 1, 0
    while low:
        size = low.bit_length()
        while (shift := high.bit_length() - size) >= 0:
            high ^= low << shift
            high_factor ^= low_factor << shift
        low, high, low_factor, high_factor = high, low, high_factor, low_factor
    return high, high_factor


def gcd(a: int, b: int) -> int:
    return gcd_and_cofactor(a, b)[0]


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


def is_irreducible(f: int) -> bool:
    """Rabin's test: f divides x^(2^m) - x, and has no factor whose degree properly divides m."""
    field = LargeField(f)
    x = power = field.reduced(0b10)
    for step in range(1, field.degree):
        power = field.squared(power)
        if field.degree % step == 0 and gcd(power ^ x, f) != 1:
            return False
    return field.squared(power) == x


def search_least(m: int) -> int:
    """Among those with the constant term 1, the least as an integer."""
    tails = count(1, 2) if m <= _PLAIN_DEGREE else _likely_tails(m)
    return next(1 << m | tail for tail in tails if is_irreducible(1 << m | tail))


def _likely_tails(m: int) -> Iterator[int]:
    """In ascending order. Only the tails of reducible polynomials are left out."""
    for bits in count(m.bit_length() + 3):
        tails = _without_small_factors(m, bits)
        if bits > m.bit_length() + 3:
            tails = tails[tails >> (bits - 1) > 0]  # the others were tried
        for start in range(0, len(tails), 64):
            yield from _fixing_x(m, tails[start : start + 64])


def _without_small_factors(m: int, bits: int) -> Ints:
    """A sieve: p divides x^m + g exactly if g is x^m mod p plus a multiple of p."""
    alive = np.ones(1 << bits, dtype=bool)
    alive[::2] = False
    for degree in range(1, min(bits, 15)):
        checkpoint()
        divisors = np.arange(1 << degree | 1, 2 << degree, 2)
        marks = _power_of_x(m, divisors, degree)
        for shift in range(bits - degree):
            marks = np.concatenate([marks, marks ^ np.tile(divisors << shift, 1 << shift)])
        alive[marks] = False
    return np.flatnonzero(alive)


def _power_of_x(m: int, moduli: Ints, degree: int) -> Ints:
    power = np.ones_like(moduli)
    for digit in f"{m:b}":
        wide = np.zeros_like(moduli)
        for k in range(degree):
            wide |= (power >> k & 1) << 2 * k + int(digit)
        for k in range(degree - 1, -1, -1):
            wide ^= (wide >> degree + k & 1) * (moduli << k)
        power = wide
    return power


def _fixing_x(m: int, tails: Ints) -> list[int]:
    """The tails for which x^(2^m) = x. Bit c of every word belongs to the tail number c."""
    lanes = np.uint64(1) << np.arange(len(tails), dtype=np.uint64)
    size = int(tails.max()).bit_length()
    coefficients = [np.bitwise_or.reduce(lanes[tails >> k & 1 == 1]) for k in range(size)]
    tail = np.array(coefficients)[:, None]
    x = np.zeros(m, dtype=np.uint64)
    x[1] = np.bitwise_or.reduce(lanes)

    # x^m is the tail, so the upper half of a square is multiplied by it, term by term.
    (terms, shifted), (spill, shifted_spill) = _sheared(size, m), _sheared(size, size)
    power, half = x, (m + 1) // 2
    for _ in range(m):
        checkpoint()
        np.bitwise_and(tail, power[half:], out=terms[:, m % 2 : m : 2][:, : m - half])
        wide = np.bitwise_xor.reduce(shifted)
        wide[: 2 * half : 2] ^= power[:half]
        np.bitwise_and(tail, wide[m:], out=spill[:, :size])  # what passed x^m again
        wide[: 2 * size] ^= np.bitwise_xor.reduce(shifted_spill)
        power = wide[:m]
    differing = np.bitwise_or.reduce(power ^ x)
    return list(tails[lanes & differing == 0].tolist())


def _sheared(rows: int, length: int) -> tuple[NDArray[np.uint64], NDArray[np.uint64]]:
    """Zeros to write rows of this length in; and the same with row k moved k places on."""
    cells = np.zeros((rows, length + rows + 1), dtype=np.uint64)
    return cells, cells.reshape(-1)[: rows * (length + rows)].reshape(rows, length + rows)


def prime_divisors(f: int) -> list[int]:
    """The irreducible factors, each once, by Cantor and Zassenhaus's method.

    >>> prime_divisors(times(0b1111111, 0b101))
    [3, 11, 13]
    """
    ring, power = LargeField(f), 0b10
    found: list[int] = []
    for degree in range(1, ring.degree + 1):
        power = ring.squared(power)
        parts = [gcd(power ^ 0b10, f)]  # the factors whose degree divides this one
        for each in found:
            parts = [quotient(part, gcd(each, part)) for part in parts]
        for k in range(ring.degree):  # the traces of the x^k tell any two of them apart
            if all(part.bit_length() <= degree + 1 for part in parts):
                break
            trace = 0
            for _ in range(degree):
                trace = ring.squared(trace) ^ 1 << k
            shared = [gcd(trace, part) for part in parts]
            parts = [*shared, *map(quotient, parts, shared)]
            parts = [part for part in parts if part > 1]
        found += sorted(part for part in parts if part > 1)
    return found


def quotient(a: int, b: int) -> int:
    total = 0
    while (shift := a.bit_length() - b.bit_length()) >= 0:
        a, total = a ^ b << shift, total | 1 << shift
    return total
