"""Polynomials over GF(p), each held as the integer whose base-p digits are its coefficients.

A field's modulus is one of those: Conway's, that of a common tool, or one that a user gives. The
tests derive each of Conway's from the definition.
"""

import re
from functools import lru_cache
from math import isqrt
from typing import Any

from graphcodes.codes.base.errors import MAX_ORDER, InputError, brief, whole_number

MAX_TEXT = 400
_TERM = re.compile(
    r"(?P<sign>[+-]?)(?P<factor>[0-9]+)?(?:\*?(?P<letter>[^\W\d_])(?:\^(?P<power>[0-9]{1,2}))?)?"
)
# fmt: off
CONWAY = {
    4: 7, 8: 11, 9: 17, 16: 19, 25: 47, 27: 34, 32: 37, 49: 94, 64: 91, 81: 137, 121: 200, 125: 143,
    128: 131, 169: 327, 243: 250, 256: 285, 289: 564, 343: 641, 361: 705, 512: 529, 529: 1017,
    625: 747, 729: 908, 841: 1539, 961: 1863, 1024: 1135, 1331: 1362, 1369: 2592, 1681: 3245,
    1849: 3658, 2048: 2053, 2187: 2206, 2197: 2234, 2209: 4329, 2401: 2677, 2809: 5408,
    3125: 3148, 3481: 6905, 3721: 7383, 4096: 4331, 4489: 8712, 4913: 4944, 5041: 9947,
    5329: 10444, 6241: 12406, 6561: 7154, 6859: 6952, 6889: 13697, 7921: 15222, 8192: 8219,
    9409: 18726, 10201: 20000, 10609: 21120, 11449: 22472, 11881: 23659, 12167: 12231,
    12769: 24185, 14641: 15721, 15625: 16777, 16129: 32134, 16384: 16553, 16807: 16818,
    17161: 33800, 18769: 36719, 19321: 38505, 19683: 19759, 22201: 43808, 22801: 45306,
    24389: 24474, 24649: 48518, 26569: 52488, 27889: 55616, 28561: 29226, 29791: 29850,
    29929: 59168, 32041: 62831, 32761: 64800, 32768: 32821, 36481: 72790, 37249: 74310,
    38809: 76635, 39601: 78011, 44521: 88200, 49729: 99015, 50653: 50910, 51529: 101471,
    52441: 104659, 54289: 108348, 57121: 113771, 58081: 115446, 59049: 61160, 63001: 123749,
    65536: 65581,
}
# Other moduli in common use: those of Jerasure 2.0 and of galois.ReedSolomon, which follows MATLAB.
COMMON = {64: 0x43, 128: 0x89, 1024: 0x409, 4096: 0x1053, 16384: 0x4443, 32768: 0x8003}
COMMON |= {256: 0x11B, 65536: 0x1100B}  # those of AES, and also of PAR2

# ffgen in PARI 2.15, which writes elements as polynomials. It agrees with Conway on GF(4) alone.
PARI = {
    8: 0xD, 16: 0x1F, 32: 0x37, 64: 0x6D, 128: 0xD3, 256: 0x17B, 512: 0x373, 1024: 0x7FF,
    2048: 0xD1D, 4096: 0x1FFF, 8192: 0x3499, 16384: 0x6BC5, 32768: 0xA127, 65536: 0x178E7,
    9: 14, 25: 31, 27: 35, 49: 62, 81: 121, 121: 133, 125: 169, 169: 194, 243: 379,
}
# fmt: on


def coefficients(polynomial: int, p: int) -> list[int]:
    """The coefficients, the constant one first. The zero polynomial has none."""
    digits = []
    while polynomial:
        polynomial, digit = divmod(polynomial, p)
        digits.append(digit)
    return digits


def from_coefficients(digits: list[int], p: int) -> int:
    polynomial = 0
    for digit in reversed(digits):
        polynomial = polynomial * p + digit % p
    return polynomial


def product(a: int, b: int, p: int) -> int:
    left, right = coefficients(a, p), coefficients(b, p)
    digits = [0] * (len(left) + len(right))
    for i, x in enumerate(left):
        for j, y in enumerate(right):
            digits[i + j] += x * y
    return from_coefficients(digits, p)


def remainder(polynomial: int, monic: int, p: int) -> int:
    digits, divisor = coefficients(polynomial, p), coefficients(monic, p)
    for shift in range(len(digits) - len(divisor), -1, -1):
        if lead := digits[shift + len(divisor) - 1] % p:
            for i, digit in enumerate(divisor):
                digits[shift + i] -= lead * digit
    return from_coefficients(digits, p)


def proper_factor(polynomial: int, p: int) -> int | None:
    """A monic factor of lower degree, or None if the polynomial is irreducible."""
    for degree in range(1, (len(coefficients(polynomial, p)) - 1) // 2 + 1):
        for monic in range(p**degree, 2 * p**degree):
            if not remainder(polynomial, monic, p):
                return monic
    return None


def as_text(polynomial: int, p: int) -> str:
    """
    >>> as_text(17, 3)
    'x^2 + 2x + 2'
    """
    terms = []
    for power, digit in enumerate(coefficients(polynomial, p)):
        if digit:
            factor = str(digit) if digit > 1 or power == 0 else ""
            terms.append(factor + {0: "", 1: "x"}.get(power, f"x^{power}"))
    return " + ".join(reversed(terms)) or "0"


def from_text(text: str, p: int) -> int:
    """Read an integer in any of Python's bases, or a sum of terms in one letter.

    >>> from_text("0x13", 2), from_text("x^4 + x + 1", 2), from_text("a**2 - a - 1", 3)
    (19, 19, 17)
    """
    refusal = InputError(
        "modulus must be an integer such as 0x11B or a polynomial such as x^8+x^4+x^3+x+1, "
        f"not {brief(text)}"
    )
    if len(text) > MAX_TEXT or re.search(r"[0-9]\s+[0-9]", text):
        raise refusal
    compact = "".join(text.split()).replace("**", "^")
    if re.fullmatch(r"0[xX][0-9a-fA-F]+|0[bB][01]+|0[oO][0-7]+|[1-9][0-9]*|0", compact):
        return int(compact, 0)
    digits: dict[int, int] = {}
    letters = set()
    for piece in re.split(r"(?<=.)(?=[+-])", compact):
        term = _TERM.fullmatch(piece)
        if term is None or not (term["factor"] or term["letter"]):
            raise refusal
        power = int(term["power"] or 1) if term["letter"] else 0
        factor = int(term["factor"] or 1)
        if factor >= p:
            raise InputError(f"the modulus {brief(text)} has a coefficient outside GF({p})")
        if power in digits:
            raise InputError(f"the modulus {brief(text)} has two terms of degree {power}")
        digits[power] = (-factor if term["sign"] == "-" else factor) % p
        letters.add(term["letter"])
    if len(letters - {None}) != 1:
        raise refusal
    return int(sum(digit * p**power for power, digit in digits.items()))


def modulus_as_integer(modulus: Any, p: int) -> int:
    if isinstance(modulus, str):
        return from_text(modulus, p)
    if hasattr(modulus, "coeffs") and hasattr(modulus, "field"):
        if modulus.field.order != p:
            raise InputError(f"modulus must be over GF({p}), not over GF({modulus.field.order})")
        return int(modulus)
    return whole_number("modulus", modulus, 0)


@lru_cache(maxsize=64)
def checked_modulus(p: int, m: int, modulus: int) -> int:
    q = p**m
    if not q <= modulus < 2 * q:
        given = brief(modulus)
        if modulus < MAX_ORDER**2:
            given += f" = {as_text(modulus, p)}"
        rule = f"the modulus of GF({q}) must have degree {m} and the leading coefficient 1"
        if m > 1 and modulus < q and proper_factor(q + modulus, p) is None:
            given += f"; with the term x^{m} it is {q + modulus}"
        raise InputError(f"{rule}, not {given}")
    if factor := proper_factor(modulus, p):
        raise InputError(
            f"the modulus of GF({q}) must be irreducible, but {as_text(modulus, p)} "
            f"has the factor {as_text(factor, p)}"
        )
    return modulus


def prime_factors(n: int) -> list[int]:
    """In ascending order, each as often as it divides n."""
    factors = []
    for prime in range(2, isqrt(n) + 1):
        while n % prime == 0:
            factors.append(prime)
            n //= prime
    return [*factors, n] if n > 1 else factors
