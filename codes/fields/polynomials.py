"""Polynomials over GF(p), each held as the integer whose base-p digits are its coefficients."""

import re

from graphcodes.codes.base.errors import InputError, brief

MAX_TEXT = 400
_TERM = re.compile(
    r"(?P<sign>[+-]?)(?P<factor>[0-9]+)?(?:\*?(?P<letter>[^\W\d_])(?:\^(?P<power>[0-9]{1,2}))?)?"
)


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
