"""Section IV: Claims 3 to 7, Corollary 4, Theorem 3. G is any word of C2; 0 and i have failed."""

from functools import partial
from typing import Any

import numpy as np

from graphcodes.codes.coding.paper_decoder import two_nodes
from graphcodes.proofs.audit.double import D, S
from graphcodes.proofs.audit.vocabulary import Notation, Poly, Statement
from graphcodes.proofs.predictions import not_odd_prime

_statement = partial(Statement, hypothesis=not_odd_prime, situation="failure")
CLAIM_3 = _statement("claim-3", "Two sums of all neighbourhood polynomials vanish")
COROLLARY_4 = _statement("corollary-4", "The syndromes in terms of the failed nodes")
CLAIM_4 = _statement("claim-4", "S1 can be computed")
CLAIM_5 = _statement("claim-5", "S2 can be computed but for two coefficients")
CLAIM_6 = _statement("claim-6", "Given the two loops, the failed nodes can be decoded")
CLAIM_7 = _statement("claim-7", "Algorithm 1 is correct")
THEOREM_3 = _statement("theorem-3", "The decoder recovers any two failed nodes")


def S1(g: Notation) -> Poly:
    return sum((g.a(ell) for ell in g.Z if ell not in (0, g.i)), Poly(g.n))


def S2(g: Notation) -> Poly:
    return sum((g.a(ell) * g.x(ell) for ell in g.Z if ell not in (0, g.i)), Poly(g.n))


@CLAIM_3.states("(a)", "the sum of all a_l is 0", cites=[S])
def claim_3a(g: Notation) -> Any:
    return sum(g.a(ell) for ell in g.Z)


@CLAIM_3.states("(b)", "the sum of all a_l x^l is 0", cites=[])
def claim_3b(g: Notation) -> Any:
    return sum(g.a(ell) * g.x(ell) for ell in g.Z)


@COROLLARY_4.states("S1", "S1 = a_0 + a_i", cites=[claim_3a])
def corollary_4_S1(g: Notation) -> Any:
    return S1(g) + g.a(0) + g.a(g.i)


@COROLLARY_4.states("S2", "S2 = a_0 + a_i x^i", cites=[claim_3b])
def corollary_4_S2(g: Notation) -> Any:
    return S2(g) + g.a(0) + g.a(g.i) * g.x(g.i)


@CLAIM_4.states(
    "statement",
    "each coefficient of S1 is a sum of surviving edges",
    cites=[lambda g: [g.S[0], g.S[g.i], g.D[g.i]]],
)
def claim_4(g: Notation) -> Any:
    s1, e_0_i = S1(g), g.known(g.D[g.i])
    return [s1[k] ^ (e_0_i if k in (0, g.i) else g.known(s1[k])) for k in g.Z]


@CLAIM_5.derives(
    "diagonals",
    "e_{0,l} + e_{i,l-i} is the sum of the surviving edges of D_l, for l not i",
    cites=[D],
    erratum="printed for all l; at l = i the two edges are one",
)
def diagonal_pairs(g: Notation, printed: bool = False) -> Any:
    return [g.e(0, k) ^ g.e(g.i, k - g.i) ^ g.known(g.D[k]) for k in g.Z if printed or k != g.i]


@CLAIM_5.states(
    "known",
    "the coefficients other than those of x^0 and x^2i are sums of surviving edges",
    cites=[corollary_4_S2, D],
)
def claim_5_known(g: Notation) -> Any:
    s2, i = S2(g), g.i
    return [s2[k] ^ (0 if k == i else g.known(g.D[k])) for k in g.Z if k not in (0, 2 * i % g.n)]


@CLAIM_5.states(
    "unknown",
    "the coefficients of x^0 and x^2i are e_{i,n-i} and e_{0,2i}",
    cites=[corollary_4_S2, D],
    erratum="printed as e_{0,0} and e_{i,i}",
)
def claim_5_unknown(g: Notation, printed: bool = False) -> Any:
    s2, i = S2(g), g.i
    if printed:
        return [s2[0] ^ g.e(0, 0), s2[2 * i] ^ g.e(i, i)]
    return [s2[0] ^ g.e(i, -i), s2[2 * i] ^ g.e(0, 2 * i)]


def loop_diagonals(g: Notation) -> Any:
    return [g.D[0], g.D[2 * g.i % g.n]]


def survivors(g: Notation) -> Any:
    return [g.known(g.e(u, v)) for u, v in g.edges]


@CLAIM_6.derives(
    "system",
    "the coefficients of S1 + S2 give n equations for the edges at i",
    cites=[corollary_4_S1, corollary_4_S2],
)
def system_for_a_i(g: Notation) -> Any:
    s, e, i = S1(g) + S2(g), g.e, g.i
    general = [e(i, k) ^ e(i, k - i) ^ s[k] for k in g.Z if k not in (i, 2 * i % g.n)]
    return [general, e(i, 0) ^ s[i], e(i, 2 * i) ^ s[2 * i]]


@CLAIM_6.states(
    "statement",
    "the surviving edges, e_00 and e_ii determine a_0 and a_i",
    cites=[corollary_4_S1, corollary_4_S2, claim_4, claim_5_known, claim_5_unknown, loop_diagonals],
    knowing=lambda g: [survivors(g), g.e(0, 0), g.e(g.i, g.i)],
)
def both_polynomials(g: Notation) -> Any:
    return [g.a(0), g.a(g.i)]


def algorithm_1(g: Notation, mirrored: bool = False) -> tuple[list[int], int]:
    """For each value that it computes, the error made; and the error of its result."""
    n, i = g.n, g.i

    def v(k: int) -> int:
        return (i - k if mirrored else k) % n

    def e(k: int, ell: int) -> int:
        return g.e(v(k), v(ell))

    def from_diagonal(m: int) -> int:
        return g.known(g.D[(v(0) + v(m)) % n])

    errors, result = [e(0, i) ^ from_diagonal(i)], e(0, i)
    for ell in range(3, n - 1, 2):
        d = e(0, ell * i) ^ e(i, ell * i)
        f = e(i, ell * i) ^ e(0, (ell + 1) * i)
        errors += [d ^ g.known(g.S[v(ell * i)]), f ^ from_diagonal((ell + 1) * i)]
        result ^= d ^ f
    return errors, result ^ e(0, 2 * i)


@CLAIM_7.states("steps", "e_{0,i}, d_l and f_l are sums of surviving edges", cites=[S, D])
def claim_7_steps(g: Notation) -> Any:
    return algorithm_1(g)[0]


@CLAIM_7.states("sum", "its result is e_{0,2i}", cites=[lambda g: g.S[0]])
def claim_7_sum(g: Notation) -> Any:
    return algorithm_1(g)[1]


@THEOREM_3.derives("mirror image", "Algorithm 1 with 0 and i swapped gives e_{i,n-i}", cites=[S, D])
def mirror_image(g: Notation) -> Any:
    return algorithm_1(g, mirrored=True)


@THEOREM_3.derives(
    "loops",
    "the surviving edges determine e_00 and e_ii",
    cites=[claim_7_steps, claim_7_sum, mirror_image, loop_diagonals],
    knowing=survivors,
)
def both_loops(g: Notation) -> Any:
    return [g.e(0, 0), g.e(g.i, g.i)]


@THEOREM_3.states("statement", "the decoder returns every erased edge")
def decoder_errors(g: Notation) -> Any:
    """Run the shipped decoder on forms in place of bits."""
    sums = (np.array([g.known(check) for check in family], dtype=object) for family in (g.S, g.D))
    rows = two_nodes(next(sums), next(sums), g.i)
    return [row[k] ^ g.e(node, k) for node, row in zip(g.nodes, rows, strict=True) for k in g.Z]
