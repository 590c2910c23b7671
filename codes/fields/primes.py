"""The number theory in the paper's hypotheses. No engine uses it."""

from math import gcd, isqrt

CLASSES = ("composite", "prime", "primitive", "non-primitive")


def least_factor(n: int) -> int:
    return next((p for p in range(2, isqrt(n) + 1) if n % p == 0), n)


def is_prime(n: int) -> bool:
    return n >= 2 and least_factor(n) == n


def order_of_two(n: int) -> int | None:
    """The multiplicative order of 2 modulo n, or None where 2 is no unit.

    >>> order_of_two(7), order_of_two(13), order_of_two(8)
    (3, 12, None)
    """
    if gcd(2, n) != 1:
        return None
    order, power = 1, 2 % n
    while power != 1 % n:
        order, power = order + 1, 2 * power % n
    return order


def classify(n: int) -> str:
    """`composite`, `primitive` (prime, and 2 generates the units) or `non-primitive`."""
    if not is_prime(n):
        return "composite"
    return "primitive" if order_of_two(n) == n - 1 else "non-primitive"


def in_class(n: int, name: str) -> bool:
    return is_prime(n) if name == "prime" else classify(n) == name
