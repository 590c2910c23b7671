"""Section V, first half: Claim 8 and Lemma 6. G is in C3 and is covered by the nodes 0, i, j."""

from itertools import permutations
from typing import Any

from graphcodes.codes.graphs.topology import edge
from graphcodes.proofs.audit.double import D, S
from graphcodes.proofs.audit.vocabulary import Notation, Poly, Statement, half, total
from graphcodes.proofs.predictions import not_primitive

CLAIM_8 = Statement(
    "claim-8", "The checks of C3, on a graph covered by three nodes", not_primitive, "triple"
)
LEMMA_6 = Statement("lemma-6", "The same checks, as polynomials", not_primitive, "triple")


def T(g: Notation) -> Any:
    return g.T


def own_checks(g: Notation) -> Any:
    """a_0(1) = a_i(1) = a_j(1) = 0. The proofs use this tacitly whenever they set x = 1."""
    return [g.S[node] for node in g.nodes]


def H(n: int, i: int, j: int) -> list[int]:
    return [value % n for value in (i, j, 2 * i, 2 * j, 2 * i + j, 2 * j + i)]


def B(n: int, i: int, j: int, ell: int) -> list[tuple[int, int]]:
    """Equation (6), as six pairs that need not be six edges."""
    return [pair for w in (0, i, j) for pair in ((w, (ell - 2 * w) % n), (w, half(n, ell - w)))]


def six_terms(g: Notation, ell: int) -> int:
    return total([g.e(u, v) for u, v in B(g.n, g.i, g.j, ell)])


def s(g: Notation) -> Poly:
    x, E, i, j = g.x, g.E, g.i, g.j
    return (
        E(i, 0) * (x(i) + x(2 * i))
        + E(j, 0) * (x(j) + x(2 * j))
        + E(j, i) * (x(2 * i + j) + x(i + 2 * j))
    )


@CLAIM_8.states("(a)", "e_{0,l} + e_{i,l} + e_{j,l} = 0 off the cover", cites=[S])
def claim_8a(g: Notation) -> Any:
    return [g.e(0, ell) ^ g.e(g.i, ell) ^ g.e(g.j, ell) for ell in g.Z if ell not in g.nodes]


@CLAIM_8.derives(
    "proof of (b)",
    "it ends in e_{0,m} + e_{i,m-i} + e_{j,m-j} = 0",
    cites=[D],
    erratum="printed with e_{i,m-i} twice",
)
def general_diagonals(g: Notation, printed: bool = False) -> Any:
    e, i, j = g.e, g.i, g.j
    last = i if printed else j
    general = [m for m in g.Z if m not in (i, j, (i + j) % g.n)]
    return [e(0, m) ^ e(i, m - i) ^ e(last, m - last) for m in general]


@CLAIM_8.states("(b)", "the three edges of a general D_l sum to 0", cites=[D])
def claim_8b(g: Notation) -> Any:
    return general_diagonals(g)


@CLAIM_8.states("(c)", "the two edges of D_i, D_j and D_{i+j} are equal", cites=[D])
def claim_8c(g: Notation) -> Any:
    e, i, j = g.e, g.i, g.j
    return [e(0, i) ^ e(j, i - j), e(0, j) ^ e(i, j - i), e(j, i) ^ e(0, i + j)]


@CLAIM_8.fact(
    "equation (6)",
    "B_l has 6 edges, less one for each way in which l is 0, 3i, 3j or in H",
    erratum="printed as 5 for each such l, but the nine values can coincide",
)
def sizes_of_B(n: int, printed: bool = False) -> str | None:
    half(n, 1)
    for i, j in permutations(range(1, n), 2):
        if n % i == 0:  # each pair is a multiple of one of these
            special = [*H(n, i, j), 0, 3 * i % n, 3 * j % n]
            for ell in range(n):
                size = len({edge(*pair) for pair in B(n, i, j, ell)})
                ways = special.count(ell)
                if size != 6 - (min(ways, 1) if printed else ways):
                    return f"for i = {i} and j = {j}, B_{ell} has {size} edges"
    return None


@CLAIM_8.states("(d)", "the six terms of T_l sum to 0 for l outside H", cites=[T])
def claim_8d(g: Notation) -> Any:
    g.half(1)  # without meaning for even n, even if H leaves no l
    special = H(g.n, g.i, g.j)
    return [six_terms(g, ell) for ell in g.Z if ell not in special]


@CLAIM_8.derives(
    "proof of (e)",
    "for l in H, the six terms sum to one inner edge for each way in which l is in H",
    cites=[T],
    erratum="printed as a single edge, but values of H can coincide",
)
def coefficients_on_H(g: Notation, printed: bool = False) -> Any:
    """Each of the six values of H brings one inner edge; equal values bring theirs together."""
    e, i, j, values = g.e, g.i, g.j, H(g.n, g.i, g.j)
    brought = list(zip(values, (e(i, 0), e(j, 0), e(i, 0), e(j, 0), e(j, i), e(j, i)), strict=True))
    return [
        six_terms(g, ell) ^ (own if printed else total(f for k, f in brought if k == ell))
        for ell, own in brought
    ]


@CLAIM_8.states("(e)", "over the set H, those sums make up s(x)", cites=[T])
def claim_8e(g: Notation) -> Any:
    return Poly(g.n, [(ell, six_terms(g, ell)) for ell in set(H(g.n, g.i, g.j))]) + s(g)


@LEMMA_6.states("(a)", "the value of a_0 + a_i + a_j", cites=[claim_8a])
def lemma_6a(g: Notation) -> Any:
    a, x, E, i, j = g.a, g.x, g.E, g.i, g.j
    right = E(i, 0) * (1 + x(i)) + E(j, 0) * (1 + x(j)) + E(j, i) * (x(i) + x(j))
    return a(0) + a(i) + a(j) + right


@LEMMA_6.states("(b)", "the value of a_0 + a_i x^i + a_j x^j", cites=[claim_8b, claim_8c])
def lemma_6b(g: Notation) -> Any:
    a, x, E, i, j = g.a, g.x, g.E, g.i, g.j
    loops = E(0, 0) + E(i, i) * x(2 * i) + E(j, j) * x(2 * j)
    inner = E(i, 0) * x(i) + E(j, 0) * x(j) + E(j, i) * x(i + j)
    return a(0) + a(i) * x(i) + a(j) * x(j) + loops + inner


@LEMMA_6.states("(c)", "the equation with the squares", cites=[claim_8d, claim_8e])
def lemma_6c(g: Notation) -> Any:
    a, x, i, j = g.a, g.x, g.i, g.j
    squares = a(0) ** 2 + a(i) ** 2 * x(i) + a(j) ** 2 * x(j)
    return a(0) + a(i) * x(2 * i) + a(j) * x(2 * j) + squares + s(g)


@LEMMA_6.derives(
    "equation (7)", "the six edges among 0, i and j sum to 0", cites=[lemma_6b, own_checks]
)
def equation_7(g: Notation) -> Any:
    e, i, j = g.e, g.i, g.j
    return e(0, 0) ^ e(i, i) ^ e(j, j) ^ e(i, 0) ^ e(j, 0) ^ e(j, i)
