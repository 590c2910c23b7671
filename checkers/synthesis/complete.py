"""The complete search: one formula that is satisfiable exactly if a code exists.

A code of dimension k is a word for each of the 2^k - 1 nonzero messages, linear in the message. It
corrects rho failures exactly if each of those words has a 1 among any n - rho surviving nodes.
docs/optimal-codes.md specifies the formula.
"""

from itertools import combinations, product
from math import comb

import numpy as np

from graphcodes.checkers.engines.formula import Formula
from graphcodes.checkers.engines.sat import FALLBACK, SatEngine
from graphcodes.codes.clock import checkpoint
from graphcodes.codes.graphs.edges import Bytes, num_edges

MAX_DIMENSION = 12
MAX_CLAUSES = 2_000_000


def too_big(n: int, rho: int, dimension: int) -> str | None:
    if dimension > MAX_DIMENSION:
        return f"the dimension {dimension} is over its limit of {MAX_DIMENSION}"
    if (4 * num_edges(n) + comb(n, rho)) << dimension > MAX_CLAUSES:
        return f"its formula would pass the limit of {MAX_CLAUSES:,} clauses"
    return None


def existence(n: int, rho: int, dimension: int) -> Formula:
    """`label[message, edge]` is the label on an edge, by its number, in the word of a message."""
    messages, edges = range(1, 1 << dimension), range(num_edges(n))
    label = {pair: number for number, pair in enumerate(product(messages, edges), start=1)}
    formula = Formula(len(label))
    for message in messages:
        checkpoint()
        if rest := message & (message - 1):  # without its lowest bit
            parts = message, rest, message ^ rest
            formula.xors += [([label[part, edge] for part in parts], False) for edge in edges]
    for nodes in combinations(range(n), n - rho):
        checkpoint()
        surviving = [num_edges(i) + j for i in nodes for j in nodes if j <= i]
        formula.clauses += [[label[message, edge] for edge in surviving] for message in messages]
    # At the bound, the edges among the first nodes carry each message once, so they can be named
    # for it. That only chooses a basis of the code, and is all the symmetry that is broken.
    if dimension == num_edges(n - rho):
        for bit, edge in product(range(dimension), repeat=2):
            formula.clauses.append([label[1 << bit, edge] * (1 if bit == edge else -1)])
    return formula


def generator_of_model(sizes: tuple[int, int], dimension: int) -> Bytes | None:
    """A generator matrix, or None if the solver finds that there is no code."""
    n, rho = sizes
    ones = SatEngine(solver=FALLBACK).model(existence(n, rho, dimension))
    if ones is None:
        return None
    rows = np.zeros((dimension, num_edges(n)), dtype=np.uint8)
    for variable, (message, edge) in enumerate(
        product(range(1, 1 << dimension), range(num_edges(n))), start=1
    ):
        if variable in ones and message.bit_count() == 1:
            rows[message.bit_length() - 1, edge] = 1
    return rows
