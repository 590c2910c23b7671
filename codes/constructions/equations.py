"""Checks given as equations over GF(2^m)."""

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from graphcodes.codes.algebra.gf2.dense import to_bits
from graphcodes.codes.clock import checkpoint
from graphcodes.codes.code import Code
from graphcodes.codes.constructions.listed import code_of_rows
from graphcodes.codes.errors import InputError, whole_number
from graphcodes.codes.limits import MAX_CHECKS, MAX_LISTED_NODES


def from_equations(
    n: int,
    coefficients: Callable[[int, int], Any],
    name: str = "custom",
    *,
    bits: int | None = None,
) -> Code:
    """The code in which, for each t, the sum of e_ij * coefficients(i, j)[t] is zero.

    `coefficients(i, j)` is called for i >= j. It gives one field element or a list of them, as
    integers whose bits are the coordinates, or as a galois array. The labels e_ij are bits, so no
    modulus is needed: an equation is m checks, one for each coordinate, from the lowest up. m is
    `bits`, or else that of the galois field or of the largest integer.

    >>> from_equations(3, lambda i, j: [1, (i + 1) ^ (j + 1)], bits=2)
    <Code custom, n = 3, checks: 4>
    """
    n = whole_number("n of a listed code", n, 1, MAX_LISTED_NODES)
    columns, degree = [], 0
    for i in range(n):
        checkpoint()
        for j in range(i + 1):
            elements, own_degree = _elements(coefficients(i, j), f"the edge ({i}, {j})")
            columns.append(elements)
            degree = max(degree, own_degree)
            if len(elements) != len(columns[0]):
                raise InputError(
                    f"the edge ({i}, {j}) has {len(elements)} coefficients, "
                    f"but the edge (0, 0) has {len(columns[0])}"
                )
    m = degree if bits is None else whole_number("bits", bits, degree)
    checks = whole_number("the number of checks", m * len(columns[0]), 0, MAX_CHECKS)
    vectors = [sum(x << m * t for t, x in enumerate(column)) for column in columns]
    return code_of_rows(name, n, to_bits(vectors, checks).T)


def _elements(value: Any, where: str) -> tuple[list[int], int]:
    """The elements as integers, and the bits that they need."""
    is_list = isinstance(value, list | tuple | Iterator) or getattr(value, "ndim", 0) > 0
    items = list(value) if is_list and not hasattr(type(value), "degree") else [value]
    elements, degree = [], 0
    for item in items:
        if getattr(type(item), "characteristic", 2) != 2:
            raise InputError(f"{where} has a coefficient in GF({type(item).order}), not GF(2^m)")
        degree = max(degree, getattr(type(item), "degree", 0))
        for element in np.asarray(item).ravel().tolist() if hasattr(item, "ndim") else [item]:
            number = int(element) if isinstance(element, bool) else element
            elements.append(whole_number(f"a coefficient of {where}", number, 0))
    return elements, max([degree, *(element.bit_length() for element in elements)])
