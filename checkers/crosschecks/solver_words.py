"""Codewords and fillings that a solver finds from the constraints alone."""

import random
from itertools import combinations
from typing import NamedTuple

from graphcodes.checkers.engines.formula import differ_from, filling, hidden_word_formula
from graphcodes.checkers.engines.solver_engine import SolverEngine
from graphcodes.codes.code.code import Code
from graphcodes.codes.graphs.edges import Cover
from graphcodes.codes.parity.checks import Word


class Filling(NamedTuple):
    word: Word | None  # None if no codeword fits the surviving edges
    unique: bool


class Damage(NamedTuple):
    """A codeword whose labels at `corrupted` further nodes were replaced."""

    word: Word
    failed: Cover
    corrupted: int


class Diagnosis(NamedTuple):
    sets: list[Cover]  # the smallest sets of further nodes whose erasure leaves a filling
    word: Word | None  # that filling, if no set of this size could ever leave another


def random_codeword(code: Code, task: tuple[SolverEngine, str]) -> Word:
    """Fix random labels away from some nodes and solve for the rest, freeing nodes as needed.

    The word is nonzero unless the code is zero.
    """
    engine, seed = task
    chance = random.Random(seed)
    nodes = chance.sample(range(code.n), code.n)
    for freed in range(min(code.n, code.num_checks // code.graph.degree), code.n + 1):
        unknown = code.graph.edges_at(nodes[:freed]).tolist()
        rest = sorted(set(range(code.num_edges)).difference(unknown))
        known = {edge: label for edge in rest if (label := chance.randrange(code.q))}
        question = filling(code, unknown, known)
        if (found := engine.solve(question if known else differ_from(question, {}))) is not None:
            return known | found
    return {}


def fill(code: Code, engine: SolverEngine, word: Word, failed: Cover) -> Filling:
    """One call fills in the erased edges; a second one asks for any other filling."""
    erased = code.graph.edges_at(failed).tolist()
    survivors = {edge: word[edge] for edge in word.keys() - erased}
    question = filling(code, erased, survivors)
    if (found := engine.solve(question)) is None:
        return Filling(None, True)
    return Filling(survivors | found, engine.solve(differ_from(question, found)) is None)


def diagnose(code: Code, task: tuple[SolverEngine, Damage]) -> Diagnosis:
    """Try every set of nodes as the corrupted ones, from the smallest up."""
    engine, (word, failed, corrupted) = task
    others = [v for v in range(code.n) if v not in failed]
    for size in range(corrupted + 1):
        sets = list(combinations(others, size))
        fillings = {nodes: fill(code, engine, word, failed + nodes).word for nodes in sets}
        if fitting := [nodes for nodes in sets if fillings[nodes] is not None]:
            suspects = combinations(others, max(1, size))
            rivals = (hidden_word_formula(code, failed + fitting[0] + rival) for rival in suspects)
            is_sure = all(engine.solve(formula) is None for formula in rivals)
            return Diagnosis(fitting, fillings[fitting[0]] if is_sure else None)
    return Diagnosis([], None)
