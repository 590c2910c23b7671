"""A modulus as a user gives it, and the check that it makes a field."""

from functools import lru_cache
from math import isqrt
from typing import Any

from graphcodes.codes.base.errors import InputError, brief, whole_number
from graphcodes.codes.base.limits import MAX_ORDER
from graphcodes.codes.fields import polynomials


def modulus_as_integer(modulus: Any, p: int) -> int:
    if isinstance(modulus, str):
        return polynomials.from_text(modulus, p)
    if hasattr(modulus, "coeffs") and hasattr(modulus, "field"):
        if modulus.field.order != p:
            raise InputError(f"modulus must be over GF({p}), not over GF({modulus.field.order})")
        return int(modulus)
    return whole_number("modulus", modulus, 0)


@lru_cache(maxsize=64)
def checked_modulus(q: int, modulus: int) -> int:
    factors = prime_factors(q)
    p, m = factors[0], len(factors)
    if not q <= modulus < 2 * q:
        given = brief(modulus)
        if modulus < MAX_ORDER**2:
            given += f" = {polynomials.as_text(modulus, p)}"
        rule = f"the modulus of GF({q}) must have degree {m} and the leading coefficient 1"
        if m > 1 and modulus < q and polynomials.proper_factor(q + modulus, p) is None:
            given += f"; with the term x^{m} it is {q + modulus}"
        raise InputError(f"{rule}, not {given}")
    if factor := polynomials.proper_factor(modulus, p):
        raise InputError(
            f"the modulus of GF({q}) must be irreducible, but {polynomials.as_text(modulus, p)} "
            f"has the factor {polynomials.as_text(factor, p)}"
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
