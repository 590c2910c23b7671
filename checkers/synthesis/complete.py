"""The complete search: one formula that is satisfiable exactly if a code exists.

A binary code of dimension k is a word for each of the 2^k - 1 nonzero messages, linear in the
message. It corrects rho failures exactly if each word has a 1 among any n - rho surviving nodes.
docs/internals/synthesis.md specifies the formula.
"""

from collections.abc import Iterable
from itertools import combinations, product
from math import comb

import numpy as np

from graphcodes.checkers.engines.formula import Formula
from graphcodes.checkers.engines.solvers import FALLBACK, SatEngine
from graphcodes.codes.base.arrays import Bytes
from graphcodes.codes.base.clock import checkpoint
from graphcodes.codes.graphs.topology import NO_EDGE, Topology

MAX_DIMENSION = 12
MAX_CLAUSES = 2_000_000


def too_big(graph: Topology, rho: int, dimension: int) -> str | None:
    if dimension > MAX_DIMENSION:
        return f"the dimension {dimension} is over its limit of {MAX_DIMENSION}"
    if (4 * graph.num_edges + comb(graph.n, rho)) << dimension > MAX_CLAUSES:
        return f"its formula would pass the limit of {MAX_CLAUSES:,} clauses"
    return None


def existence(graph: Topology, rho: int, dimension: int) -> Formula:
    """`label[message, edge]` is the label on an edge, by its number, in the word of a message."""
    n = graph.n
    messages, edges = range(1, 1 << dimension), range(graph.num_edges)
    label = {pair: number for number, pair in enumerate(product(messages, edges), start=1)}
    formula = Formula(len(label))
    for message in messages:
        checkpoint()
        if rest := message & (message - 1):  # without its lowest bit
            parts = message, rest, message ^ rest
            formula.xors += [([label[part, edge] for part in parts], False) for edge in edges]
    for nodes in combinations(range(n), n - rho):
        checkpoint()
        surviving = _edges_among(graph, nodes)
        formula.clauses += [[label[message, edge] for edge in surviving] for message in messages]
    # At the bound, the edges among the first nodes carry each message once, so they can be named
    # for it. That only chooses a basis of the code, and is all the symmetry that is broken.
    first = _edges_among(graph, range(n - rho))
    if dimension == len(first):
        for bit, (place, edge) in product(range(dimension), enumerate(first)):
            variable = label[1 << bit, edge]
            formula.clauses.append([variable if bit == place else -variable])
    return formula


def _edges_among(graph: Topology, nodes: Iterable[int]) -> list[int]:
    ends = np.fromiter(nodes, np.int64)
    return sorted(set(graph.numbers(ends[:, None], ends).ravel().tolist()) - {NO_EDGE})


def generator_of_model(question: tuple[Topology, int], dimension: int) -> Bytes | None:
    """A generator matrix, or None if the solver finds that there is no code."""
    graph, rho = question
    ones = SatEngine(solver=FALLBACK).model(existence(graph, rho, dimension))
    if ones is None:
        return None
    # The word of the message x starts at the variable (x - 1) * edges + 1.
    starts = ((1 << np.arange(dimension)) - 1) * graph.num_edges + 1
    return np.isin(starts[:, None] + np.arange(graph.num_edges), list(ones)).view(np.uint8)
