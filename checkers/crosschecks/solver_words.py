"""Codewords and fillings that a solver finds from the constraints alone."""

import random
from collections.abc import Iterable
from typing import NamedTuple

from graphcodes.checkers.engines.formula import differ_from, filling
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
        unknown = code.graph.edges_at(nodes[:freed]).tolist()
        rest = sorted(nodes[freed:])
        ones = [(i, j) for i in rest for j in rest if j <= i and chance.getrandbits(1)]
        question = filling(code, unknown, _numbered(code, ones))
        if (found := engine.solve(question if ones else differ_from(question, {}))) is not None:
            return frozenset(ones + code.graph.edge_list(found))
    return frozenset()


def fill(code: Code, engine: SolverEngine, word: Word, failed: Cover) -> Filling:
    """One call fills in the erased edges; a second one asks for any other filling."""
    erased = code.graph.edges_at(failed).tolist()
    survivors = word.difference(code.graph.edge_list(erased))
    question = filling(code, erased, _numbered(code, survivors))
    if (found := engine.solve(question)) is None:
        return Filling(None, True)
    return Filling(
        survivors.union(code.graph.edge_list(found)),
        engine.solve(differ_from(question, found)) is None,
    )


def _numbered(code: Code, edges: Iterable[Edge]) -> dict[int, int]:
    return {code.graph.number_of(edge): 1 for edge in edges}
