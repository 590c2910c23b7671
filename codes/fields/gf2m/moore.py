"""Finding a_1, ..., a_r from the sums in the lemma of docs/field-code.md.

M is the Moore matrix of y, whose row s holds the 2^s-th powers of y_1, ..., y_r, and N is that of
a. The unknown is the matrix A = M^-1 N, of which a = yA.
"""

from collections.abc import Iterable
from functools import reduce
from itertools import combinations
from operator import xor

from graphcodes.codes.base.clock import checkpoint
from graphcodes.codes.fields.gf2m.quotients import LargeField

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
