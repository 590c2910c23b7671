"""Codewords and fillings that a solver finds from the constraints alone."""

import random
from typing import NamedTuple

from graphcodes.checkers.engines.formula import differ_from, edges_touching, filling
from graphcodes.checkers.engines.solver_engine import SolverEngine
from graphcodes.codes.code import Code
from graphcodes.codes.graphs.edges import Cover, Edge

Word = frozenset[Edge]


class Filling(NamedTuple):
    word: Word | None  # None if no codeword fits the surviving edges
    unique: bool


def random_codeword(code: Code, task: tuple[SolverEngine, str]) -> Word:
    """Fix random labels away from some nodes and solve for the rest, freeing nodes as needed.

    The word is nonzero unless the code is zero.
    """
    engine, seed = task
    chance = random.Random(seed)
    nodes = chance.sample(range(code.n), code.n)
    for freed in range(min(code.n, code.num_checks // code.n), code.n + 1):
        unknown = edges_touching(code.n, nodes[:freed])
        rest = sorted(nodes[freed:])
        ones = [(i, j) for i in rest for j in rest if j <= i and chance.getrandbits(1)]
        question = filling(code, unknown, ones)
        if (found := engine.solve(question if ones else differ_from(question, ()))) is not None:
            return frozenset(ones + found)
    return frozenset()


def fill(code: Code, engine: SolverEngine, word: Word, failed: Cover) -> Filling:
    """One call fills in the erased edges; a second one asks for any other filling."""
    erased = edges_touching(code.n, failed)
    survivors = word.difference(erased)
    question = filling(code, erased, survivors)
    if (found := engine.solve(question)) is None:
        return Filling(None, True)
    return Filling(survivors.union(found), engine.solve(differ_from(question, set(found))) is None)
