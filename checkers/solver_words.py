"""Codewords and fillings that a solver finds from the constraints alone."""

import random
from typing import NamedTuple

from checkers.engines import Method, solve
from checkers.formula import differ_from, edges_touching, filling
from codes.code import Code
from codes.edges import Cover, Edge

Word = frozenset[Edge]


class Filling(NamedTuple):
    word: Word | None  # None if no codeword fits the surviving edges
    unique: bool


def random_codeword(code: Code, task: tuple[Method, str]) -> Word:
    """Fix random labels away from some nodes and solve for the rest, freeing nodes as needed.

    The word is nonzero unless the code is zero.
    """
    method, seed = task
    chance = random.Random(seed)
    nodes = chance.sample(range(code.n), code.n)
    for freed in range(min(code.n, code.num_checks // code.n), code.n + 1):
        unknown = edges_touching(code.n, nodes[:freed])
        rest = sorted(nodes[freed:])
        ones = [(i, j) for i in rest for j in rest if j <= i and chance.getrandbits(1)]
        question = filling(code, unknown, ones)
        if (found := solve(question if ones else differ_from(question, ()), method)) is not None:
            return frozenset(ones + found)
    return frozenset()


def fill(code: Code, method: Method, word: Word, failed: Cover) -> Filling:
    """One call fills in the erased edges; a second one asks for any other filling."""
    erased = edges_touching(code.n, failed)
    survivors = word.difference(erased)
    question = filling(code, erased, survivors)
    if (found := solve(question, method)) is None:
        return Filling(None, True)
    return Filling(survivors.union(found), solve(differ_from(question, set(found)), method) is None)
