"""Every codeword of a tiny code with its exact weight, straight from the definition."""

from dataclasses import dataclass
from itertools import combinations
from math import comb
from typing import NamedTuple

import numpy as np

from graphcodes.checkers.engines.engine import Engine, Question, Step, Steps
from graphcodes.codes.base.arrays import Ints
from graphcodes.codes.base.clock import checkpoint
from graphcodes.codes.code.code import Code
from graphcodes.codes.fields.finite_field import Symbols
from graphcodes.codes.parity.checks import Word

MAX_NODES = 16
MAX_EDGES = 512
MAX_DIMENSION = 22  # in bits
MAX_WORK = 31  # that dimension + n: each word may be tried against each set of nodes


class Census(NamedTuple):
    counts: dict[int, int]  # codewords of each weight
    lightest: Word | None  # a nonzero word of least weight
    distance: int | None


@dataclass(frozen=True)
class EnumerationEngine(Engine):
    name = "enumerate"

    @property
    def by_orbit(self) -> bool:
        return False

    def refusal(self, code: Code) -> str | None:
        return too_big(code)

    def steps(self, question: Question) -> Steps:
        found = census(question.code)
        if found.distance is not None and found.distance <= question.rho:
            yield Step(0, 0, found.lightest)
        else:
            yield Step(comb(question.code.n, question.rho), 0)


def too_big(code: Code) -> str | None:
    """Why this code cannot be enumerated."""
    if code.n > MAX_NODES:
        return f"n = {code.n} is over its limit of {MAX_NODES}"
    if code.num_edges > MAX_EDGES:
        return f"{code.num_edges} edges are over its limit of {MAX_EDGES}"
    dimension, limit = len(_basis(code)), min(MAX_DIMENSION, MAX_WORK - code.n)
    if code.q**dimension > 1 << limit:
        return f"{code.q}^{dimension} codewords are over its limit of 2^{limit} at this n"
    return None


def census(code: Code) -> Census:
    """For a code that is not `too_big`."""
    field, basis = code.field, _basis(code)
    # Word number a * len(low) + b is high[a] + low[b]. Only its support is kept, as bits.
    half = (len(basis) + 1) // 2
    low, high = field.span(basis[:half]), field.span(basis[half:])
    supports = np.concatenate([_support(field.add(word, low)) for word in high], axis=1)
    numbers = np.arange(supports.shape[1])
    at_node = np.array([[v in edge for edge in code.edges()] for v in range(code.n)])

    counts, lightest, distance = {}, None, None
    for weight in range(code.n + 1):
        covered = np.zeros(len(numbers), dtype=bool)
        for cover in combinations(range(code.n), weight):
            checkpoint()
            surviving = _support(at_node[list(cover)].sum(axis=0, keepdims=True) == 0)
            covered |= ~(supports & surviving).any(axis=0)
        if covered.any():
            counts[weight] = int(covered.sum())
            if weight and lightest is None:
                a, b = divmod(int(numbers[covered.argmax()]), len(low))
                labels = field.add(high[a], low[b]).tolist()
                lightest = {edge: label for edge, label in enumerate(labels) if label}
                distance = weight
        supports, numbers = supports[:, ~covered], numbers[~covered]
        if not len(numbers):
            break
    return Census(counts, lightest, distance)


def _support(words: Symbols) -> Ints:
    """A column for each word, with a bit for each of its labels that is not zero."""
    checkpoint()
    bits = np.zeros((len(words), -(-words.shape[1] // 64) * 64), dtype=bool)
    bits[:, : words.shape[1]] = words != 0
    return np.packbits(bits, axis=1).view(np.uint64).T


def _basis(code: Code) -> Symbols:
    """Start from all words, and keep at each check those that satisfy it."""
    field = code.field
    checks = np.zeros((code.num_checks, code.num_edges), dtype=field.dtype)
    for edge in range(code.num_edges):
        for check, value in code.entries(edge).items():
            checks[check, edge] = value
    basis = np.eye(code.num_edges, dtype=field.dtype)
    for row in checks:
        checkpoint()
        sums = field.sum(field.multiply(basis, row), axis=1)
        if sums.any():
            pivot = int((sums != 0).argmax())
            factors = field.multiply(sums, field.inverse(sums[pivot]))
            cleared = field.subtract(basis, field.multiply(factors[:, None], basis[pivot]))
            basis = np.delete(cleared, pivot, axis=0)
    return basis
