"""Appendix C on the edges (Claims 11 and 12, Corollary 9, Lemma 8), and from there Theorem 5."""

from functools import partial
from itertools import accumulate, permutations
from operator import xor
from typing import Any

from graphcodes.codes.graphs.kinds import Undirected
from graphcodes.proofs.audit.counting import counts
from graphcodes.proofs.audit.double import D, S, code_named, code_objection, common_factor, show
from graphcodes.proofs.audit.quadratic import lemma_7a
from graphcodes.proofs.audit.triple import equation_7, lemma_6a, lemma_6b, own_checks
from graphcodes.proofs.audit.vocabulary import ONE, Either, Notation, Statement, half, total
from graphcodes.proofs.predictions import not_primitive

_statement = partial(Statement, hypothesis=not_primitive, situation="triple")
CLAIM_11 = _statement("claim-11", "Equation (10) unrolls into sums of edges at j")
COROLLARY_9 = _statement("corollary-9", "Lemma 7(a) unrolls in the same way, with the loop counted")
CLAIM_12 = _statement("claim-12", "The edges at j are symmetric about i/2")
LEMMA_8 = _statement("lemma-8", "The three loops sum to 0, and so do the three edges between them")
THEOREM_5 = _statement("theorem-5", "C3 corrects three failures, at most one bit from optimal")


def unrolled(g: Notation) -> list[list[int]]:
    """At [s][t]: e_{j,s} plus the sum of e_{j, 2^t s - l i} over l < 2^t.

    The terms repeat with period n, so 2^t counts only modulo 2n.
    """

    def compute() -> list[list[int]]:
        n, row = g.n, [g.e(g.j, v) for v in g.Z]
        walks = ([row[(start - ell * g.i) % n] for ell in g.Z] for start in g.Z)
        sums = [list(accumulate(walk + walk, xor, initial=0)) for walk in walks]
        powers = [pow(2, t, 2 * n) for t in g.Z]
        return [[row[s] ^ sums[power * s % n][power] for power in powers] for s in g.Z]

    return list(g.once(unrolled, compute))


def equation_10(g: Notation) -> Any:
    a, x, i, j = g.a(g.j), g.x, g.i, g.j
    return a * (1 + x(i)) + a**2 + g.E(j, j) * (x(j) + x(i + j) + x(2 * j))


@CLAIM_11.states(
    "equation (11)", "given (10), e_{j,s} = e_{j,2s} + e_{j,2s-i}", cites=[], given=equation_10
)
def equation_11(g: Notation) -> Any:
    return [g.e(g.j, s) ^ g.e(g.j, 2 * s) ^ g.e(g.j, 2 * s - g.i) for s in g.Z]


@CLAIM_11.states(
    "equation (12)",
    "given (10), e_{j,s} is the sum of e_{j, 2^t s - l i} over l < 2^t",
    cites=[equation_11],
    given=equation_10,
)
def equation_12(g: Notation) -> Any:
    return {form for by_t in unrolled(g) for form in by_t[1:]}


@COROLLARY_9.states("statement", "equation (12) holds with e_jj I_{i,t,s} added", cites=[lemma_7a])
def corollary_9(g: Notation, ts: slice = slice(1, None)) -> Any:
    g.half(1)
    loop = g.e(g.j, g.j)
    return {
        form ^ loop if count & 1 else form
        for s, by_t in enumerate(unrolled(g))
        for form, count in zip(by_t[ts], counts(g.n, g.i, s)[ts], strict=True)
    }


def corollary_9_halfway(g: Notation) -> Any:
    return corollary_9(g, slice(g.n // 2, g.n // 2 + 1))


@CLAIM_12.fact("power of 2", "2^((n-1)/2) = -1 modulo n")
def minus_one(n: int) -> str | None:
    power = 2 * half(n, pow(2, n // 2, n)) % n
    return None if power == n - 1 else f"2^{n // 2} mod {n} = {power}"


@CLAIM_12.states(
    "statement",
    "e_{j,s} = e_{j,i-s} + e_jj (1 + I_{i,(n-1)/2,s})",
    cites=[corollary_9_halfway, lambda g: g.S[g.j]],
)
def claim_12(g: Notation) -> Any:
    e, i, j, t = g.e, g.i, g.j, g.n // 2
    return [e(j, s) ^ e(j, i - s) ^ e(j, j) * ((1 + counts(g.n, i, s)[t]) % 2) for s in g.Z]


def claim_12_at_i(g: Notation) -> Any:
    """With s = i, where Corollary 10 makes I even; and "by symmetry" for the other two nodes."""
    g.half(1)
    return [g.e(w, u) ^ g.e(w, v) ^ g.e(w, w) for w, u, v in permutations(g.nodes)]


@LEMMA_8.states(
    "statement",
    "e_00 + e_ii + e_jj = e_{i,0} + e_{j,0} + e_{j,i} = 0",
    cites=[claim_12_at_i, equation_7],
    erratum="printed with e_{j,0} twice, and no e_{i,0}",
)
def lemma_8(g: Notation, printed: bool = False) -> Any:
    e, i, j = g.e, g.i, g.j
    return [e(0, 0) ^ e(i, i) ^ e(j, j), e(j if printed else i, 0) ^ e(j, 0) ^ e(j, i)]


@THEOREM_5.derives("sum of T", "the checks T_s sum to zero", cites=[])
def sum_of_T(g: Notation) -> Any:
    return total(g.T)


@THEOREM_5.derives("a loop", "one of the three loops is 0", cites=[lemma_8])
def some_loop_vanishes(g: Notation) -> Any:
    return Either(*(g.e(node, node) for node in g.nodes))


@THEOREM_5.fact("irreducible", "M_n(x) is irreducible")
def irreducible(n: int) -> str | None:
    """Berlekamp: for odd n, the sums over doubling orbits of exponents separate all factors."""
    sums = [sum({1 << s * 2**k % n for k in range(n)}) for s in range(n)]
    for candidate in (0b11, *sums):
        if 1 < (factor := common_factor(candidate, n)).bit_length() < n:
            return f"M_{n}(x) is reducible: it has the factor {show(factor)}"
    return None


def other_root(g: Notation) -> Any:
    return g.a(g.j) + 1 + g.x(g.i)


@THEOREM_5.derives(
    "two roots",
    "if e_jj = 0, then a_j = 0 or a_j = 1 + x^i",
    cites=[lemma_7a, lambda g: g.S[g.j]],
    given=lambda g: g.e(g.j, g.j),
)
def two_roots(g: Notation) -> Any:
    return Either(g.a(g.j), other_root(g))


@THEOREM_5.derives(
    "other root",
    "e_jj = 0 and a_j = 1 + x^i lead to a contradiction",
    cites=[lemma_6a, lemma_6b, lemma_8, own_checks],
    given=lambda g: [g.e(g.j, g.j), other_root(g)],
)
def contradiction(g: Notation) -> Any:
    return ONE


@THEOREM_5.derives(
    "end",
    "if e_jj = 0 and a_j = 0, then G is zero, as in C2",
    cites=[S, D],
    given=lambda g: [g.e(g.j, g.j), g.a(g.j)],
)
def zero_graph(g: Notation) -> Any:
    return [g.e(u, v) for u, v in g.edges]


@THEOREM_5.fact(
    "statement",
    "d >= 4 and the rank is at most 3n - 2",
    vacuous=lambda n: code_named("c3", n).rank == Undirected(n).num_edges,
)
def theorem_5(n: int) -> str | None:
    return code_objection("c3", n, rho=3, excess=1)
