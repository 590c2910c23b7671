"""The irreducible polynomial that each extension field is built from.

The choice never changes, since the checks of named codes depend on it.
"""

import hashlib
from collections.abc import Callable
from functools import cache, partial

import numpy as np

from graphcodes.codes.base import cache as disk
from graphcodes.codes.base.arrays import to_bits
from graphcodes.codes.fields.finite_field import BINARY, FiniteField, Symbols
from graphcodes.codes.fields.gf2m.search import search_least
from graphcodes.codes.fields.residues import Residues

_TAIL = 12  # coefficients below the leading one that may be nonzero, for q > 2

# Beyond these degrees, a search is worth doing only once on a machine.
_SLOW_BINARY_DEGREE, _SLOW_DEGREE = 500, 40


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
