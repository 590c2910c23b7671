"""How a group may act on the checks of a code that it preserves.

The columns of such a code lie in a module of the group, and g takes the column of e to that of
g(e). The search takes direct sums of pieces, each cut from the vectors over some set of points.
"""

import random
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from graphcodes.checkers.synthesis.groups import Action, ListedGroup, Permutation, paired
from graphcodes.codes.algebra.gf2 import Span, spin
from graphcodes.codes.algebra.linear import null_space
from graphcodes.codes.base.arrays import Bytes, Ints, from_bits, to_bits, to_bytes
from graphcodes.codes.fields.finite_field import BINARY, FiniteField, Symbols


class Factor(NamedTuple):
    """Vectors over the points of an action: the `basis`, told apart by their `coordinates`.

    The group keeps the span of the basis, up to vectors whose coordinates are zero.
    """

    action: Action
    basis: Symbols  # dimension x points
    coordinates: Symbols  # points x dimension


class Piece:
    """The tensor product of two factors."""

    def __init__(self, field: FiniteField, left: Factor, right: Factor) -> None:
        self._field, self._actions = field, (left.action, right.action)
        self._basis = _tensor(field, left.basis, right.basis)
        self._coordinates = _tensor(field, left.coordinates, right.coordinates)
        self.dimension = len(self._basis)

    def _moved(self, elements: Ints) -> Action:
        return paired(*(action[elements] for action in self._actions))

    def fixed_vectors(self, elements: Ints) -> Symbols:
        """A basis, over the points, of the vectors that all these elements fix."""
        field, coordinates = self._field, self._coordinates
        changes = [field.subtract(coordinates[move], coordinates) for move in self._moved(elements)]
        moved = field.matmul(self._basis, np.hstack(changes))
        return field.matmul(null_space(field, moved.T), self._basis)

    def symbols(self, vectors: Symbols, elements: Ints) -> Symbols:
        """The coordinates of each vector under each element."""
        moved = self._coordinates[self._moved(elements).T]
        sums = self._field.matmul(vectors, moved.reshape(len(moved), -1))
        return sums.reshape(len(vectors), len(elements), self.dimension)

    def columns(
        self, vectors: Bytes, elements: Ints, first_bit: int, words: int
    ) -> NDArray[np.int64]:
        """`symbols` over GF(2), packed from this bit on."""
        shifted = [bits << first_bit for bits in from_bits(self._coordinates)]
        moved = to_bytes(shifted, 8 * words).view("<i8")[self._moved(elements).T]
        sums = [np.bitwise_xor.reduce(moved[vector == 1]) for vector in vectors]
        return np.array(sums, dtype=np.int64).reshape(len(vectors), len(elements), words)


def _tensor(field: FiniteField, a: Symbols, b: Symbols) -> Symbols:
    products = field.multiply(a[:, None, :, None], b[None, :, None, :])
    return products.reshape(len(a) * len(b), a.shape[1] * b.shape[1])


def whole(action: Action) -> Factor:
    identity = np.eye(action.shape[1], dtype=np.uint8)
    return Factor(action, identity, identity)


def _submodule(action: Action, basis: Bytes) -> Factor:
    """In echelon form, a vector is told by its entries at the leading places."""
    leads = [lead - 1 for lead in Span(from_bits(basis)).rows]
    return Factor(action, basis, np.eye(action.shape[1], dtype=np.uint8)[:, leads])


def _dual(factor: Factor) -> Factor:
    """Of a submodule: all vectors, told apart by their products with it."""
    return Factor(factor.action, factor.coordinates.T, factor.basis.T)


def factors(field: FiniteField, group: ListedGroup, action: Action) -> Iterator[Factor]:
    """The plainest first: the even vectors and their dual, all vectors, and then other parts."""
    points = action.shape[1]
    if not field.is_binary:
        yield from _plain_factors(field, action)
        return
    generators = [tuple(move) for move in action[group.generators].tolist()]
    seen = [Span(1 << k for k in range(points)), Span([(1 << points) - 1]), Span()]
    even = Span(3 << k for k in range(points - 1))
    for number, span in enumerate([even, *_submodules(action, generators)]):
        if not any(len(span) == len(s) and all(v in s for v in span.rows.values()) for s in seen):
            seen.append(span)
            part = _submodule(action, to_bits(list(span.rows.values()), points))
            yield part
            if len(Span(from_bits(BINARY.matmul(part.basis, part.basis.T)))) < len(span):
                yield _dual(part)  # otherwise the two are the same
        if not number:
            yield whole(action)


def _plain_factors(field: FiniteField, action: Action) -> Iterator[Factor]:
    """The vectors that sum to zero, their dual, and all vectors."""
    identity = np.eye(action.shape[1], dtype=field.dtype)
    part = Factor(action, field.subtract(identity[1:], identity[0]), identity[:, 1:])
    yield part
    if len(identity) % field.p == 0:  # otherwise the two are the same
        yield _dual(part)
    yield whole(action)


def _submodules(action: Action, generators: list[Permutation]) -> list[Span]:
    """As in the MeatAxe: what a vector generates that a random sum of elements annihilates."""
    chance, points = random.Random(0), action.shape[1]
    found = []
    for _ in range(16):
        total = np.zeros((points, points), dtype=np.uint8)
        for element in chance.choices(range(len(action)), k=chance.randint(2, 5)):
            total[range(points), action[element]] ^= 1
        for vector in null_space(BINARY, total.T)[:2]:
            span = Span(from_bits(spin(generators, vector[None])))
            found += [span, Span(span.orthogonal((1 << points) - 1))]
    return found
