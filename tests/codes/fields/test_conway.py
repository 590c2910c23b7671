"""The listed polynomials against Conway's definition, with arithmetic of the test's own."""

from itertools import product

import numpy as np

from graphcodes.codes.fields.polynomials import CONWAY

PRIMES = [p for p in range(2, 256) if all(p % d for d in range(2, p))]


def power(matrix, exponent, p):
    result = np.eye(len(matrix), dtype=np.int64)
    for bit in f"{exponent:b}":
        result = result @ result % p
        if bit == "1":
            result = result @ matrix % p
    return result


def is_primitive(x, p):
    """x is the companion matrix of a polynomial, and so a root of it."""
    order, one = p ** len(x) - 1, np.eye(len(x))
    divisors = np.flatnonzero(order % np.arange(1, order + 1) == 0) + 1
    primes = [int(d) for d in divisors[1:] if (d % divisors == 0).sum() == 2]
    return (power(x, order, p) == one).all() and all(
        (power(x, order // prime, p) != one).any() for prime in primes
    )


def is_root(x, coefficients, p):
    value = np.zeros_like(x)
    for coefficient in reversed(coefficients):
        value = (value @ x + coefficient * np.eye(len(x), dtype=np.int64)) % p
    return not value.any()


def conway(p, m, lower):
    """The first primitive polynomial whose root's norms are roots of those of the subfields."""
    for word in product(range(p), repeat=m):
        coefficients = [(-1) ** (m - i) * a % p for i, a in enumerate(reversed(word))]
        if m > 1 and word[-1] != -lower[1][0] % p:  # that is the norm in GF(p)
            continue
        x = np.eye(m, k=1, dtype=np.int64)
        x[-1] = np.negative(coefficients) % p
        subfields = [d for d in lower if m % d == 0]
        norms = ((power(x, (p**m - 1) // (p**d - 1), p), lower[d]) for d in subfields[::-1])
        if all(is_root(norm, polynomial, p) for norm, polynomial in norms) and is_primitive(x, p):
            return [*coefficients, 1]
    raise AssertionError(f"no Conway polynomial for {p}^{m}")


def test_the_list_is_complete_and_follows_from_the_definition():
    derived = {}
    for p in PRIMES:
        lower = {}
        while p ** (m := len(lower) + 1) <= 65_536:
            lower[m] = conway(p, m, lower)
            if m > 1:
                derived[p**m] = sum(a * p**i for i, a in enumerate(lower[m]))
    assert derived == CONWAY
