"""Arithmetic of polynomials over GF(2)."""

from collections.abc import Iterator

_FEW_TERMS = 100  # below this, shifting term by term beats a table


def exponents(a: int) -> Iterator[int]:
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
