"""The field K = GF(q)[x]/f of a given degree over GF(q), in which the cone codes take their sums.

An element is an array of its coefficients, the constant one first. The choice of f never changes,
since the checks of named codes depend on it.
"""

import hashlib
from collections.abc import Callable
from functools import cache, lru_cache, partial

import numpy as np

from graphcodes.codes.base import cache as disk
from graphcodes.codes.base.arrays import Ints, to_bits
from graphcodes.codes.base.clock import checkpoint
from graphcodes.codes.fields.finite_field import BINARY, FiniteField, Symbols
from graphcodes.codes.fields.gf2m import search_least

_FEW_TERMS = 16
_TAIL = 12  # coefficients below the leading one that may be nonzero, for q > 2

# Beyond these degrees, a search is worth doing only once on a machine.
_SLOW_BINARY_DEGREE, _SLOW_DEGREE = 500, 40


class Residues:
    """Polynomials over a field modulo x^degree + tail. It is quick where the tail is short."""

    def __init__(self, field: FiniteField, degree: int, tail: Symbols) -> None:
        self.field, self.degree, self.tail = field, degree, np.trim_zeros(tail, "b")
        # The nonzero terms of x^degree, which is minus the tail.
        self._wrapped = [(k, c) for k, c in enumerate(field.negative(self.tail).tolist()) if c]

    @property
    def modulus(self) -> Symbols:
        return np.append(padded(self.tail, self.degree), self.field.dtype.type(1))

    def monomial(self, exponent: int) -> Symbols:
        """x to an exponent below the degree."""
        return np.eye(1, self.degree, exponent, dtype=self.field.dtype).ravel()

    def reduced(self, wide: Symbols) -> Symbols:
        """The remainders of the polynomials along the last axis."""
        field, degree = self.field, self.degree
        while wide.shape[-1] > degree:
            checkpoint()
            high = wide[..., degree:]
            size = high.shape[-1]
            wide = padded(wide[..., :degree], max(degree, size + len(self.tail) - 1))
            for k, coefficient in self._wrapped:
                part = wide[..., k : k + size]
                part[:] = field.add(part, field.multiply(high, coefficient))
        return padded(wide, degree)

    def times(self, a: Symbols, b: Symbols) -> Symbols:
        field = self.field
        a, b = sorted((a, b), key=np.count_nonzero)
        terms = np.flatnonzero(a)
        if field.m == 1 and len(terms) > _FEW_TERMS:
            product = np.convolve(a.astype(np.int64), b.astype(np.int64)) % field.q
            return self.reduced(product.astype(field.dtype))
        return self.reduced(field.sum(shifted(field.multiply(a[terms, None], b), terms), axis=0))

    def frobenius(self, a: Symbols) -> Symbols:
        """a^q"""
        power = a
        for bit in f"{self.field.q:b}"[1:]:
            power = self.times(power, power)
            if bit == "1":
                power = self.times(power, a)
        return power

    def is_field(self) -> bool:
        """Ben-Or's test: the modulus shares no factor with x^(q^i) - x, for 2i <= degree."""
        field, last = self.field, self.degree // 2
        if not (len(self.tail) and self.tail[0]) or (last and self._has_root()):
            return False
        x = power = self.monomial(1)
        product = self.monomial(0)
        for step in range(1, last + 1):
            power = self.frobenius(power)
            product = self.times(product, field.subtract(power, x))
            # One gcd answers for all the steps so far, and small factors are the likeliest.
            is_due = step == last or (step > 1 and step.bit_count() == 1)
            if is_due and not _coprime(field, self.modulus, product):
                return False
        return True

    def _has_root(self) -> bool:
        field, points = self.field, np.arange(self.field.q)
        values = np.zeros(field.q, field.dtype)
        for coefficient in self.tail[::-1]:
            values = field.add(field.multiply(values, points), coefficient)
        return not field.add(values, field.power(points, self.degree)).all()


def shifted(rows: Symbols, shifts: Ints) -> Symbols:
    """Each row, as a polynomial, times x to the power of its shift."""
    most, length = int(shifts.max(initial=0)), rows.shape[1]
    framed = np.zeros((len(rows), 2 * most + length), rows.dtype)
    framed[:, most : most + length] = rows
    windows = np.lib.stride_tricks.sliding_window_view(framed, most + length, axis=1)
    return np.asarray(windows[np.arange(len(rows)), most - shifts])


def padded(polynomials: Symbols, length: int) -> Symbols:
    longer = np.zeros((*polynomials.shape[:-1], length), polynomials.dtype)
    longer[..., : polynomials.shape[-1]] = polynomials
    return longer


def _coprime(field: FiniteField, a: Symbols, b: Symbols) -> bool:
    """By Euclid's algorithm."""
    a = a.copy()
    while len(terms := np.flatnonzero(b)):
        checkpoint()
        size = int(terms[-1]) + 1
        b = field.multiply(b[:size], field.inverse(b[size - 1]))
        for top in range(len(a), size - 1, -1):
            a[top - size : top] = field.subtract(a[top - size : top], field.multiply(b, a[top - 1]))
        a, b = b, a[: size - 1]
    return len(a) == 1


@cache
def least_irreducible(m: int) -> int:
    """Over GF(2): among those with the constant term 1, the least as an integer.

    >>> [bin(least_irreducible(m)) for m in (1, 4, 8)]
    ['0b11', '0b10011', '0b100011011']
    """
    return _remembered(BINARY, m, m > _SLOW_BINARY_DEGREE, partial(search_least, m))


def irreducible_tail(field: FiniteField, degree: int) -> Symbols:
    """Its coefficients below x^degree. Beyond GF(2), it is the first irreducible `_candidate`."""
    if field.is_binary:
        return to_bits([least_irreducible(degree) ^ 1 << degree], degree).ravel()
    search = partial(_first_irreducible, field, degree)
    return _candidate(field, degree, _remembered(field, degree, degree > _SLOW_DEGREE, search))


def _remembered(field: FiniteField, degree: int, is_slow: bool, search: Callable[[], int]) -> int:
    if not is_slow:
        return search()
    name = f"irreducible-{field.q}-{field.modulus}-{degree}.hex"
    if stored := disk.read(name):
        return int(stored, 16)
    found = search()
    disk.write(name, b"%x" % found)
    return found


def _first_irreducible(field: FiniteField, degree: int) -> int:
    number = 0
    while not Residues(field, degree, _candidate(field, degree, number)).is_field():
        number += 1
    return number


def _candidate(field: FiniteField, degree: int, number: int) -> Symbols:
    """A tail from a hash. Counting would not do: over GF(256), no x^8 + ax^2 + bx + c is prime."""
    stream = hashlib.shake_128(f"{field.q},{degree},{number}".encode())
    words = np.frombuffer(stream.digest(4 * min(degree, _TAIL)), "<u4")
    return np.asarray(words % field.q, dtype=field.dtype)


class Extension(Residues):
    """K, with the products x^k (x^l)^(q^t) that the checks are made of.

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
            return self.monomial(exponent)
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
