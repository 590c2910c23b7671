"""Polynomials whose coefficients are linear forms in the edges.

A form is an integer: bit 0 is the constant 1, and each higher bit is a variable. A polynomial
that appears in a statement is read as "is zero", so an equation is written as the sum of its
two sides.
"""

from collections.abc import Iterable
from typing import Any

ONE = 1

# In the free ring, three more bits stand for whole polynomials, and the next three for their
# squares. Edge labels, being bits, are their own squares.
POLYNOMIAL_BIT = 8


class Poly:
    """An element of F2[x]/(x^n - 1), or with n = None of the free ring F2[x^i, x^j].

    In the free ring the exponent p*i + q*j is the complex number p + q*1j, which is exact.

    >>> x = lambda k: Poly(5, [(k, ONE)])
    >>> (1 + x(3)) ** 2 == 1 + x(1)
    True
    """

    __slots__ = ("n", "terms")

    def __init__(self, n: int | None, terms: Iterable[tuple[Any, int]] = ()) -> None:
        self.n = n
        self.terms: dict[Any, int] = {}
        found = self.terms
        for exponent, form in terms:
            exponent = exponent % n if n else exponent
            found[exponent] = found.get(exponent, 0) ^ form

    def __getitem__(self, exponent: int) -> int:
        return self.terms.get(exponent % self.n if self.n else exponent, 0)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Poly) and not (self + other).forms()

    def __add__(self, other: "Poly | int") -> "Poly":
        total = Poly(self.n)
        found = total.terms = self.terms.copy()
        for exponent, form in self._lift(other).terms.items():
            found[exponent] = found.get(exponent, 0) ^ form
        return total

    __radd__ = __add__

    def __mul__(self, other: "Poly") -> "Poly":
        known, varying = (other, self) if other._is_known() else (self, other)
        if not known._is_known():
            raise TypeError("the product of two polynomials in the edges is not linear")
        shifts = [shift for shift, bit in known.terms.items() if bit]
        return Poly(self.n, [(k + s, form) for s in shifts for k, form in varying.terms.items()])

    def __pow__(self, power: int) -> "Poly":
        if power != 2:
            return self if power == 1 else self * self ** (power - 1)
        # Over GF(2), squaring is linear: it doubles each exponent.
        if self.n:
            return Poly(self.n, [(2 * k, form) for k, form in self.terms.items()])
        labels = (1 << POLYNOMIAL_BIT) - 1
        return Poly(None, [(2 * k, f & labels | (f & ~labels) << 3) for k, f in self.terms.items()])

    def at_one(self) -> "Poly":
        """The value at x = 1."""
        return Poly(self.n, [(0, form) for form in self.terms.values()])

    def forms(self) -> list[int]:
        return [form for form in self.terms.values() if form]

    def _is_known(self) -> bool:
        return all(form <= ONE for form in self.terms.values())

    def _lift(self, other: "Poly | int") -> "Poly":
        return other if isinstance(other, Poly) else Poly(self.n, [(0, other)])


def remainder(a: int, b: int) -> int:
    """In F2[x], with a polynomial as the integer of its coefficients."""
    while a.bit_length() >= b.bit_length():
        a ^= b << a.bit_length() - b.bit_length()
    return a


def gcd(a: int, b: int) -> int:
    while b:
        a, b = b, remainder(a, b)
    return a


def show(polynomial: int) -> str:
    powers = [k for k in range(polynomial.bit_length()) if polynomial >> k & 1]
    names = [{0: "1", 1: "x"}.get(k, f"x^{k}") for k in powers]
    has_gaps = len(powers) < polynomial.bit_length()  # then dots would stand for other terms
    return " + ".join(names if has_gaps or len(names) <= 12 else [*names[:3], "...", names[-1]])
