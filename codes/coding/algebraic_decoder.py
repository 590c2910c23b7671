"""The decoder that the proof in docs/field-code.md gives, in Theta(n^2) steps for fixed rho.

It serves `field:R`, and C3 and `slopes:2,4,...` where 2 is a primitive root of n. Those are the
same construction with the points z_v = x^v modulo 1 + x + ... + x^(n-1).

Its core finds a_1, ..., a_r from the sums in the lemma. M is the Moore matrix of y, whose row s
holds the 2^s-th powers of y_1, ..., y_r, and N is that of a. The unknown is the matrix A = M^-1 N,
of which a = yA.
"""

from collections.abc import Iterable
from functools import reduce
from itertools import combinations
from operator import xor
from typing import NamedTuple

import numpy as np

from graphcodes.codes.base.arrays import Bytes, from_bits, to_bits
from graphcodes.codes.base.clock import checkpoint
from graphcodes.codes.code.code import Code
from graphcodes.codes.constructions.field_code import FieldCode
from graphcodes.codes.constructions.slopes import slopes_in
from graphcodes.codes.fields.gf2m import CyclicField, LargeField
from graphcodes.codes.fields.primes import classify
from graphcodes.codes.graphs.topology import Cover

NEEDS = "field:R, or c3 or slopes:2,4,... with 2 primitive, and no more failures than it corrects"
Matrix = list[list[int]]


def solve_lemma(field: LargeField, y: list[int], Q: int, B: list[int]) -> list[int]:
    """An a with sum y_w a_w = Q, and sum y_w a_w^(2^t) + y_w^(2^t) a_w = B[t - 1] for 0 < t < r.

    The y_w must be independent over GF(2). By the lemma, any two solutions differ by yA for an
    alternating matrix A of zeros and ones. If there is no solution, the result is none either.
    """
    r, times = len(y), field.times

    # The sums and their squares give M N^T up to an alternating matrix: this upper triangle.
    sums = [Q, *B]
    U = [[field.squared(sums[t - s], s) if t >= s else 0 for t in range(r)] for s in range(r)]

    # M^-1 is L with each row divided by its `scale`. So A is C up to an alternating matrix, where
    # C is the transpose of M^-1 U M^-T. That fixes the diagonal of A, and every A_vw + A_wv.
    L, scale = scaled_inverse(field, y)
    inverses = field.inverses([*scale, *(row[0] for row in L)])
    unscale, over_first = inverses[:r], inverses[r:]
    LU = [[_dot(field, row, column) for column in zip(*U, strict=True)] for row in L]

    def C(*places: tuple[int, int]) -> int:
        """The entry at a place (v, w), or its sum with the one at (w, v)."""
        scaled = reduce(xor, (_dot(field, LU[w], L[v]) for v, w in places))
        return times(scaled, *(unscale[k] for k in places[0]))

    # With A' for the squares of A's entries, the rows 1 to r - 1 of M annihilate A + A'. So each
    # column of A + A' is a multiple of column 0 of M^-1, and its entry on the diagonal says which.
    A = [[C((v, v)) if v == w else 0 for w in range(r)] for v in range(r)]
    for v, w in combinations(range(r), 2):
        ratio = times(L[v][0], scale[w], unscale[v], over_first[w])
        A[v][w] = field.root(times(ratio, A[w][w] ^ field.squared(A[w][w])))
        A[w][v] = A[v][w] ^ C((v, w), (w, v))
    return [_dot(field, y, column) for column in zip(*A, strict=True)]


def scaled_inverse(field: LargeField, y: list[int]) -> tuple[Matrix, list[int]]:
    """A matrix L and the diagonal of L M, which has zeros elsewhere. Nothing is divided.

    Row w holds the coefficients of the polynomial sum c_s X^(2^s) whose roots are the sums of
    the other y_v. If p has some of them, then p^2 + p(y_v) p has y_v too.
    """
    conjugates = [[field.squared(value, s) for s in range(len(y))] for value in y]
    L = []
    for w in range(len(y)):
        row = [1]
        for powers in conjugates[:w] + conjugates[w + 1 :]:
            value = _dot(field, row, powers[: len(row)])
            squares, multiples = map(field.squared, row), (field.times(value, c) for c in row)
            row = list(map(xor, [0, *squares], [*multiples, 0]))
        L.append(row)
    return L, [_dot(field, row, powers) for row, powers in zip(L, conjugates, strict=True)]


def _dot(field: LargeField, left: Iterable[int], right: Iterable[int]) -> int:
    checkpoint()
    return field.reduced(reduce(xor, map(field.times, left, right)))


class Syndrome(NamedTuple):
    """Of the surviving edges and so, since every check sums to zero, of the erased ones."""

    field: LargeField  # of the points
    relation: int  # as bits, the one set of nodes whose points sum to zero; its size is odd
    S: Bytes
    P: int
    Q: int
    B: list[int]


def applies(code: Code, failures: int) -> bool:
    if isinstance(code, FieldCode):
        return failures <= code.rho
    if (slopes := slopes_in(code)) is None or failures > 2 + len(slopes):
        return False
    needed = enumerate(slopes[: max(0, failures - 2)], start=1)
    doubling = all(not loops and (a - 2**t) % code.n == 0 for t, (a, loops) in needed)
    return doubling and classify(code.n) == "primitive"


def failed_rows(code: Code, syndrome: Bytes, nodes: Cover) -> Bytes:
    """The rows of the labeling matrix at the failed nodes, loops included."""
    if syndrome.ndim == 1:
        return _rows_of_bits(_sums_of(code, syndrome), nodes)
    # Each bit of a block is a word of its own. In an array of wide numbers, most are alike.
    planes = [plane.tobytes() for plane in np.unpackbits(syndrome, axis=1).T]
    found = {bits: failed_rows(code, np.frombuffer(bits, np.uint8), nodes) for bits in set(planes)}
    return np.packbits(np.stack([found[bits] for bits in planes], axis=2), axis=2)


def _sums_of(code: Code, syndrome: Bytes) -> Syndrome:
    n, S = code.n, syndrome[: code.n]
    if isinstance(code, FieldCode):
        Q, *B = from_bits(syndrome[n + 1 :].reshape(-1, n - 1))
        return Syndrome(code.points_field, 1 << n - 1, S, int(syndrome[n]), Q, B)
    # The checks D_m are the coefficients of Q, and their sum is P. Those of slope 2^t are B_t.
    Q, *B = from_bits(syndrome[n:].reshape(-1, n))
    return Syndrome(CyclicField(n), (1 << n) - 1, S, Q.bit_count() % 2, Q, B)


def _rows_of_bits(sums: Syndrome, nodes: Cover) -> Bytes:
    (field, relation, S, P, Q, B), n = sums, len(sums.S)
    u, *others = nodes

    def sum_of_points(bits: int) -> int:
        # In both codes z_v = x^v, but for a last node whose point follows from the relation.
        return field.reduced(bits ^ relation if bits >> n - 1 else bits)

    rows = np.zeros((len(nodes), n), dtype=np.uint8)
    if others:
        # Add c = z_u to every point. Then the edges at u drop out of Q and B_t.
        c, L = sum_of_points(1 << u), sum_of_points(from_bits(S[None])[0])
        Q ^= field.times(c, L ^ c * P)
        B = [
            B[t - 1] ^ field.times(c, field.squared(L, t)) ^ field.times(field.squared(c, t), L)
            for t in range(1, len(others))
        ]
        # a_w is the sum of the moved points at the far ends of the edges that were given to w.
        a = solve_lemma(field, [sum_of_points(1 << w | 1 << u) for w in others], Q, B)
        # Each moved point is z_l + z_u, so those ends and perhaps u are an even set of nodes.
        rows[1:] = to_bits([bits ^ relation if bits.bit_count() % 2 else bits for bits in a], n)
        # An edge between two failed nodes was given to one end, or shared in any way.
        inner = rows[1:, others]
        rows[1:, others] = inner ^ inner.T ^ np.diag(inner.diagonal())
        rows[1:, u] = 0

    # S gives the edges at u, and P its loop.
    loops = rows[range(1, len(nodes)), others]
    rows[0] = S ^ np.bitwise_xor.reduce(rows[1:], axis=0)
    rows[0, others] = rows[1:, u] = S[others] ^ np.bitwise_xor.reduce(rows[1:], axis=1) ^ loops
    rows[0, u] = 0
    counted_twice = np.count_nonzero(np.triu(rows[:, nodes], 1))
    rows[0, u] = (P + np.count_nonzero(rows) - counted_twice) % 2
    return rows
