"""Searching for the least irreducible polynomial of a degree. `irreducible.py` keeps the result."""

from collections.abc import Iterator
from itertools import count

import numpy as np
from numpy.typing import NDArray

from graphcodes.codes.base.arrays import Ints
from graphcodes.codes.base.clock import checkpoint
from graphcodes.codes.fields.gf2m.polynomials import gcd_and_cofactor
from graphcodes.codes.fields.gf2m.quotients import LargeField

_PLAIN_DEGREE = 100  # up to here, each candidate is tested on its own


def is_irreducible(f: int) -> bool:
    """Rabin's test: f divides x^(2^m) - x, and has no factor whose degree properly divides m."""
    field = LargeField(f)
    x = power = field.reduced(0b10)
    for step in range(1, field.degree):
        power = field.squared(power)
        if field.degree % step == 0 and gcd_and_cofactor(power ^ x, f)[0] != 1:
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
