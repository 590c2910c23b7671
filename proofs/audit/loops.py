"""Appendix C on the edges (Claims 11 and 12, Corollary 9, Lemma 8), and from there Theorem 5."""

from itertools import accumulate, permutations
from operator import xor
from typing import Any

from graphcodes.codes.graphs.kinds import Undirected
from graphcodes.proofs.audit.counting import counts
from graphcodes.proofs.audit.double import D, S, code_named, code_objection, irreducible, zero_graph
from graphcodes.proofs.audit.quadratic import lemma_7a
from graphcodes.proofs.audit.triple import equation_7, lemma_6a, lemma_6b, own_checks
from graphcodes.proofs.audit.vocabulary import (
    ONE,
    Either,
    Equations,
    Fact,
    Notation,
    Statement,
    half,
    total,
)
from graphcodes.proofs.predictions import not_primitive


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


def equation_11(g: Notation) -> Any:
    return [g.e(g.j, s) ^ g.e(g.j, 2 * s) ^ g.e(g.j, 2 * s - g.i) for s in g.Z]


def equation_12(g: Notation) -> Any:
    return {form for by_t in unrolled(g) for form in by_t[1:]}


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


def claim_12(g: Notation) -> Any:
    e, i, j, t = g.e, g.i, g.j, g.n // 2
    return [e(j, s) ^ e(j, i - s) ^ e(j, j) * ((1 + counts(g.n, i, s)[t]) % 2) for s in g.Z]


def claim_12_at_i(g: Notation) -> Any:
    """With s = i, where Corollary 10 makes I even; and "by symmetry" for the other two nodes."""
    g.half(1)
    return [g.e(w, u) ^ g.e(w, v) ^ g.e(w, w) for w, u, v in permutations(g.nodes)]


def minus_one(n: int) -> str | None:
    power = 2 * half(n, pow(2, n // 2, n)) % n
    return None if power == n - 1 else f"2^{n // 2} mod {n} = {power}"


def lemma_8(g: Notation) -> Any:
    e, i, j = g.e, g.i, g.j
    return [e(0, 0) ^ e(i, i) ^ e(j, j), e(i, 0) ^ e(j, 0) ^ e(j, i)]


def lemma_8_printed(g: Notation) -> Any:
    e, i, j = g.e, g.i, g.j
    return [e(0, 0) ^ e(i, i) ^ e(j, j), e(j, 0) ^ e(j, 0) ^ e(j, i)]


CLAIM_11 = Statement(
    "claim-11",
    "Equation (10) unrolls into sums of edges at j",
    not_primitive,
    (
        Equations(
            "equation (11)",
            "given (10), e_{j,s} = e_{j,2s} + e_{j,2s-i}",
            "triple",
            equation_11,
            (),
            given=equation_10,
        ),
        Equations(
            "equation (12)",
            "given (10), e_{j,s} is the sum of e_{j, 2^t s - l i} over l < 2^t",
            "triple",
            equation_12,
            [equation_11],
            given=equation_10,
        ),
    ),
)

COROLLARY_9 = Statement(
    "corollary-9",
    "Lemma 7(a) unrolls in the same way, with the loop counted",
    not_primitive,
    (
        Equations(
            "statement",
            "equation (12) holds with e_jj I_{i,t,s} added",
            "triple",
            corollary_9,
            [lemma_7a],
        ),
    ),
)

CLAIM_12 = Statement(
    "claim-12",
    "The edges at j are symmetric about i/2",
    not_primitive,
    (
        Fact("power of 2", "2^((n-1)/2) = -1 modulo n", minus_one, stated=False),
        Equations(
            "statement",
            "e_{j,s} = e_{j,i-s} + e_jj (1 + I_{i,(n-1)/2,s})",
            "triple",
            claim_12,
            [corollary_9_halfway, lambda g: g.S[g.j]],
        ),
    ),
)

LEMMA_8 = Statement(
    "lemma-8",
    "The three loops sum to 0, and so do the three edges between them",
    not_primitive,
    (
        Equations(
            "statement",
            "e_00 + e_ii + e_jj = e_{i,0} + e_{j,0} + e_{j,i} = 0",
            "triple",
            lemma_8,
            [claim_12_at_i, equation_7],
            printed=lemma_8_printed,
            erratum="printed with e_{j,0} twice, and no e_{i,0}",
        ),
    ),
)


def some_loop_vanishes(g: Notation) -> Any:
    return Either(*(g.e(node, node) for node in g.nodes))


def loop_j(g: Notation) -> Any:
    return g.e(g.j, g.j)


def other_root(g: Notation) -> Any:
    return g.a(g.j) + 1 + g.x(g.i)


def two_roots(g: Notation) -> Any:
    return Either(g.a(g.j), other_root(g))


def _step(part: str, says: str, claim: Any, cites: Any, given: Any = None) -> Equations:
    return Equations(part, says, "triple", claim, cites, given, stated=False)


THEOREM_5 = Statement(
    "theorem-5",
    "C3 corrects three failures, at most one bit from optimal",
    not_primitive,
    (
        _step("sum of T", "the checks T_s sum to zero", lambda g: total(g.T), ()),
        _step("a loop", "one of the three loops is 0", some_loop_vanishes, [lemma_8]),
        Fact("irreducible", "M_n(x) is irreducible", irreducible, stated=False),
        _step(
            "two roots",
            "if e_jj = 0, then a_j = 0 or a_j = 1 + x^i",
            two_roots,
            [lemma_7a, lambda g: g.S[g.j]],
            given=loop_j,
        ),
        _step(
            "other root",
            "e_jj = 0 and a_j = 1 + x^i lead to a contradiction",
            lambda g: ONE,
            [lemma_6a, lemma_6b, lemma_8, own_checks],
            given=lambda g: [loop_j(g), other_root(g)],
        ),
        _step(
            "end",
            "if e_jj = 0 and a_j = 0, then G is zero, as in C2",
            zero_graph,
            [S, D],
            given=lambda g: [loop_j(g), g.a(g.j)],
        ),
        Fact(
            "statement",
            "d >= 4 and the rank is at most 3n - 2",
            lambda n: code_objection("c3", n, rho=3, excess=1),
            vacuous=lambda n: code_named("c3", n).rank == Undirected(n).num_edges,
        ),
    ),
)
