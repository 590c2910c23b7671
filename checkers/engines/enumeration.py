"""Every codeword of a tiny code with its exact weight, straight from the definition."""

from dataclasses import dataclass
from functools import reduce
from itertools import combinations
from math import comb
from operator import or_
from typing import NamedTuple

import numpy as np

from graphcodes.checkers.engines.engine import Engine, Question, Step, Steps
from graphcodes.checkers.running.resources import Resources
from graphcodes.codes.clock import checkpoint
from graphcodes.codes.code import Code
from graphcodes.codes.graphs.edges import Edge, Ints

MAX_NODES = 16
MAX_DIMENSION = 22
MAX_WORK = 31  # dimension + n: each word may be tried against each set of nodes

_LIMB = (1 << 64) - 1


class Census(NamedTuple):
    counts: dict[int, int]  # codewords of each weight
    lightest: list[Edge] | None  # a nonzero word of least weight
    distance: int | None


@dataclass(frozen=True)
class EnumerationEngine(Engine):
    name = "enumerate"

    @property
    def by_orbit(self) -> bool:
        return False

    def refusal(self, code: Code) -> str | None:
        return too_big(code)

    def steps(self, question: Question, resources: Resources) -> Steps:
        found = census(question.code)
        if found.distance is not None and found.distance <= question.rho:
            yield Step(0, 0, found.lightest)
        else:
            yield Step(comb(question.code.n, question.rho), 0)


def too_big(code: Code) -> str | None:
    """Why this code cannot be enumerated."""
    if code.n > MAX_NODES:
        return f"n = {code.n} is over its limit of {MAX_NODES}"
    dimension, limit = len(_basis(code, _all_edges(code.n))), min(MAX_DIMENSION, MAX_WORK - code.n)
    if dimension > limit:
        return f"2^{dimension} codewords are over its limit of 2^{limit} at this n"
    return None


def census(code: Code) -> Census:
    """For a code that is not `too_big`."""
    edges = _all_edges(code.n)
    limbs = (len(edges) + 63) // 64
    words = _split(0, limbs)
    for vector in _basis(code, edges):
        words = np.concatenate([words, words ^ _split(vector, limbs)], axis=1)
    at_node = [sum(1 << k for k, e in enumerate(edges) if v in e) for v in range(code.n)]

    counts, lightest, distance = {}, None, None
    for weight in range(code.n + 1):
        covered = np.zeros(words.shape[1], dtype=bool)
        for cover in combinations(at_node, weight):
            checkpoint()
            covered |= ~(words & ~_split(reduce(or_, cover, 0), limbs)).any(axis=0)
        if covered.any():
            counts[weight] = int(covered.sum())
            if weight and lightest is None:
                word = words[:, covered.argmax()].tolist()
                lightest = [e for k, e in enumerate(edges) if word[k // 64] >> k % 64 & 1]
                distance = weight
        words = words[:, ~covered]
        if not words.size:
            break
    return Census(counts, lightest, distance)


def _all_edges(n: int) -> list[Edge]:
    return [(i, j) for i in range(n) for j in range(i + 1)]


def _split(vector: int, limbs: int) -> Ints:
    return np.array([[vector >> 64 * k & _LIMB] for k in range(limbs)], dtype=np.uint64)


def _basis(code: Code, edges: list[Edge]) -> list[int]:
    """Start from all words, and keep at each check those that satisfy it."""
    checks = [0] * code.num_checks
    for k, pair in enumerate(edges):
        for check in code.column(*pair):
            checks[check] |= 1 << k
    basis = [1 << k for k in range(len(edges))]
    for check in set(checks):
        odd = [word for word in basis if (word & check).bit_count() % 2]
        even = [word for word in basis if not (word & check).bit_count() % 2]
        basis = even + [word ^ odd[0] for word in odd[1:]]
    return basis
