"""The ordinary codes that cone codes are built on.

A base code for R failures is a J x n matrix in which any R columns have rank J. That is, it
generates an [n, J, >= n-R+1] code. A name takes its base code from the first source that has one.
Sources are only ever added at the end of base_codes.jsonl, so a name keeps its checks.
"""

import json
from collections.abc import Callable, Iterator
from functools import cache, partial
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from graphcodes.codes.base.arrays import Ints
from graphcodes.codes.base.errors import MAX_ORDER
from graphcodes.codes.base.json_data import require_version
from graphcodes.codes.fields.finite_field import FiniteField, Symbols, finite_field
from graphcodes.codes.fields.primes import least_factor

FORMAT, VERSION = "graphcodes-base", 1
STORED = Path(__file__).with_name("base_codes.jsonl")


class BaseSource(NamedTuple):
    """A family of base codes over one field."""

    name: str
    longest: Callable[[int, int], int]  # the greatest n for R and J
    generator: Callable[[FiniteField, int, int], Symbols]  # the matrix for n and J
    edition: int = 1  # see `known.py`


@cache
def base_sources(q: int) -> tuple[BaseSource, ...]:
    return (
        BaseSource("repetition", lambda _, J: 1 << 30 if J <= 1 else 0, _repetition),
        BaseSource(
            "Reed-Solomon", lambda *_: q + 1, lambda f, n, J: reed_solomon(f, np.arange(n), J)
        ),
        BaseSource("single parity check", lambda R, _: R + 1, _parity_check),
        BaseSource("repeated simplex", partial(_simplex_length, q), _simplex),
        *(_stored(entry) for entry in stored_bases() if entry["q"] == q),
    )


def source_for(q: int, n: int, R: int, J: int) -> BaseSource | None:
    return next((source for source in base_sources(q) if source.longest(R, J) >= n), None)


def orders_from(least: int) -> Iterator[int]:
    """The prime powers that q may be, in ascending order."""
    for q in range(max(2, least), MAX_ORDER + 1):
        if least_factor(q) ** q.bit_length() % q == 0:  # so q has no other prime factor
            yield q


def field_advice(suffices: Callable[[int], object]) -> str | None:
    """The option for a larger field. It names a power of two, since shards take no other.

    >>> field_advice(lambda q: q >= 11), field_advice(lambda q: q >= 14)
    ('--q 16 (or 11, if no shards are needed)', '--q 16')
    """
    even = next((q for m in range(1, MAX_ORDER.bit_length()) if suffices(q := 1 << m)), None)
    if even is None:
        return None
    least = next(filter(suffices, orders_from(2)))
    return f"--q {even}" + (f" (or {least}, if no shards are needed)" if least < even else "")


def reed_solomon(field: FiniteField, places: Ints, rows: int) -> Symbols:
    """Column a is 1, a, a^2, ... for the element a. Column q, for infinity, is 0, ..., 1."""
    exponents = np.arange(rows)[:, None]
    columns = field.power(places % field.q, exponents)
    return np.where(places == field.q, exponents == rows - 1, columns).astype(field.dtype)


def _repetition(field: FiniteField, n: int, J: int) -> Symbols:
    return np.ones((J, n), field.dtype)


def _parity_check(field: FiniteField, n: int, J: int) -> Symbols:
    """J rows of the code whose words sum to zero. With J = n it is the whole space."""
    rows = np.eye(J, n, dtype=field.dtype)
    if n > J:
        rows[:, -1] = field.negative(1)
    return rows


def _simplex_length(q: int, R: int, J: int) -> int:
    """With t copies of each point, a hyperplane must hold fewer than R columns."""
    if J < 2 or 1 << J - 2 >= R:
        return 0
    in_hyperplane: int = (q ** (J - 1) - 1) // (q - 1)
    return (R - 1) // in_hyperplane * (q * in_hyperplane + 1)


def _simplex(field: FiniteField, n: int, J: int) -> Symbols:
    """The points of the projective space, over and over. For J = 2 that is the projective line."""
    # A point is a number in base q with the leading digit 1. Those with the most digits come first.
    places = field.q ** np.arange(J)[::-1]
    once = np.concatenate([lead + np.arange(min(lead, n)) for lead in places])
    return np.asarray(once[np.arange(n) % len(once)] // places[:, None] % field.q, field.dtype)


@cache
def stored_bases() -> list[dict[str, Any]]:
    entries = [json.loads(line) for line in STORED.read_text().splitlines()]
    for entry in entries:
        require_version(entry, FORMAT, VERSION)
    return entries


def _stored(entry: dict[str, Any]) -> BaseSource:
    if "curve" in entry:
        return BaseSource(
            "elliptic",
            lambda R, J: entry["length"] if J < R else 0,
            partial(_elliptic, entry["curve"]),
            entry["edition"],
        )
    return BaseSource(
        "stored",
        lambda R, J: entry["length"] if entry["J"] >= J and entry["R"] <= R else 0,
        partial(_listed, entry["columns"]),
        entry["edition"],
    )


def _listed(columns: list[int], field: FiniteField, n: int, J: int) -> Symbols:
    """The first n columns and J rows. A column's entries are the base-q digits of a number."""
    return from_conway(field, np.array(columns[:n]) // field.q ** np.arange(J)[:, None] % field.q)


def _elliptic(curve: list[int], field: FiniteField, n: int, J: int) -> Symbols:
    """The functions 1, x, y, x^2, xy, ... at the points of y^2 + axy + cy = x^3 + bx^2 + dx + e.

    A sum of the first J has at most J zeros. The point at infinity comes last.
    """
    a, b, c, d, e = from_conway(field, np.array(curve))
    add, times = field.add, field.multiply
    x, y = np.ogrid[: field.q, : field.q]
    left = times(add(add(y, times(a, x)), c), y)
    x, y = np.nonzero(left == add(times(add(times(add(x, b), x), d), x), e))
    poles = np.array([0, *range(2, J + 1)])[:, None]  # x has a pole of order 2, and y of order 3
    values = times(field.power(x, (poles - 3 * (poles % 2)) // 2), field.power(y, poles % 2))
    return np.hstack([values, poles == poles[-1]]).astype(field.dtype)[:, :n]


def from_conway(field: FiniteField, elements: Ints) -> Symbols:
    """Stored elements assume the Conway modulus. Under another, x becomes its least root."""
    conway = finite_field(field.q)
    if field == conway or conway.modulus is None:
        return elements.astype(field.dtype)
    exponents = np.arange(field.m + 1)
    powers = field.power(np.arange(field.q)[:, None], exponents)
    values = field.matmul(powers, conway.modulus // field.p**exponents % field.p)
    basis = powers[np.flatnonzero(values == 0)[0], :-1]
    return field.sum(field.multiply(conway.digits(elements), basis), axis=-1)
