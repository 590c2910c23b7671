"""Polynomials over GF(q) modulo one polynomial, and whether they form a field.

A polynomial is an array of its coefficients, the constant one first.
"""

from functools import cached_property

import numpy as np

from graphcodes.codes.base.arrays import Ints
from graphcodes.codes.base.clock import checkpoint
from graphcodes.codes.fields.finite_field import FiniteField, Symbols

_FEW_TERMS = 16


class Residues:
    """Polynomials over a field modulo x^degree + tail. It is quick where the tail is short."""

    def __init__(self, field: FiniteField, degree: int, tail: Symbols) -> None:
        self.field, self.degree, self.tail = field, degree, np.trim_zeros(tail, "b")

    @property
    def modulus(self) -> Symbols:
        return self.field.add(padded(self.tail, self.degree + 1), monomial(self.degree))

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

    @cached_property
    def _wrapped(self) -> list[tuple[int, int]]:
        """The nonzero terms of x^degree, which is minus the tail."""
        return [(k, c) for k, c in enumerate(self.field.negative(self.tail).tolist()) if c]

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
        x = power = self.reduced(monomial(1).astype(field.dtype))
        product = padded(np.ones(1, field.dtype), self.degree)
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


def monomial(exponent: int) -> Symbols:
    return np.eye(1, exponent + 1, exponent, dtype=np.uint8).ravel()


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
