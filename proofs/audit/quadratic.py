"""Appendix B: Claims 9 and 10, and Lemma 7, the quadratic equation for each a(x)."""

from functools import partial
from typing import Any

from graphcodes.proofs.audit.double import EQUATION_2
from graphcodes.proofs.audit.triple import equation_7, lemma_6a, lemma_6b, lemma_6c, own_checks, s
from graphcodes.proofs.audit.vocabulary import ONE, Notation, Poly, Statement
from graphcodes.proofs.predictions import not_primitive

CLAIM_9 = Statement("claim-9", "An identity in x^i and x^j")
CLAIM_10 = Statement("claim-10", "An identity for p(x), q(x) and s(x)")
LEMMA_7 = Statement(
    "lemma-7", "Each of a_0, a_i and a_j meets a quadratic equation", not_primitive, "triple"
)
_LEMMA_6 = [lemma_6a, lemma_6b, lemma_6c, equation_7, own_checks]
_algebra = partial(LEMMA_7.derives, situation="identity", cites=[equation_7])


def p(g: Notation) -> Poly:
    x, E, i, j = g.x, g.E, g.i, g.j
    return E(i, i) * (1 + x(2 * i)) + E(j, j) * (1 + x(2 * j)) + E(j, i) * (1 + x(i)) * (1 + x(j))


def q(g: Notation) -> Poly:
    x, E, i, j = g.x, g.E, g.i, g.j
    loops = E(0, 0) * (1 + x(2 * i)) + E(j, j) * (x(2 * i) + x(2 * j))
    return loops + E(j, 0) * (x(i) + x(j)) * (1 + x(i))


@CLAIM_9.states("statement", "both sides are the same polynomial")
def claim_9(g: Notation) -> Any:
    X, Y = g.x(g.i), g.x(g.j)
    left = (X**2 + Y**2) * (1 + X) + (1 + Y**2) * (1 + X) * X**2
    left += (X**2 + Y**2) ** 2 + (1 + Y**2) ** 2 * X
    return left + (1 + X) * (1 + Y**2) * (X**2 + Y**2) + (1 + X) ** 3 * X


@CLAIM_10.fact("expansion", "the term of e_ii holds (1 + x^i)^4", erratum="printed as (1 + x)^4i")
def fourth_power(n: int, printed: bool = False) -> str | None:
    """The factor of e_ii x^i in p(x)^2 x^i."""
    one_plus_x = Poly(n, [(0, ONE), (1, ONE)])
    power = Poly(n, [(0, ONE)])
    for i in range(1, n):
        X = Poly(n, [(i, ONE)])
        power *= one_plus_x**4
        if (power if printed else (1 + X) ** 4) != (1 + X**2) ** 2:
            return f"it differs from (1 + x^2i)^2 for i = {i}"
    return None


@CLAIM_10.states("statement", "both sides agree, given equation (7)", cites=[equation_7])
def claim_10(g: Notation) -> Any:
    X, Y = g.x(g.i), g.x(g.j)
    left = q(g) * (1 + X) + p(g) * (1 + X) * X**2 + q(g) ** 2 + p(g) ** 2 * X + s(g) * (1 + X) ** 2
    return left + g.E(g.j, g.j) * (1 + X) * (1 + Y**2) * (X**2 + Y**2)


def equation_8(g: Notation) -> Any:
    return g.a(g.i) * (1 + g.x(g.i)) + g.a(g.j) * (1 + g.x(g.j)) + p(g)


def equation_9(g: Notation) -> Any:
    return g.a(0) * (1 + g.x(g.i)) + g.a(g.j) * (g.x(g.i) + g.x(g.j)) + q(g)


def quadratic(g: Notation, w: Any, u: Any, v: Any) -> Poly:
    """Lemma 7 for the node w, where u and v are the other two."""
    a, x = g.a(w), g.x
    return a * (x(u) + x(v)) + a**2 + g.E(w, w) * (x(u) + x(w)) * (x(v) + x(w))


@_algebra("equation (8)", "it is Lemma 6(a) plus Lemma 6(b)")
def origin_of_8(g: Notation) -> Any:
    return equation_8(g) + lemma_6a(g) + lemma_6b(g)


@_algebra("equation (9)", "it is x^i times Lemma 6(a), plus Lemma 6(b)")
def origin_of_9(g: Notation) -> Any:
    return equation_9(g) + lemma_6a(g) * g.x(g.i) + lemma_6b(g)


@_algebra("elimination", "these and Lemma 6(c) give (a) times (1 + x^i)(1 + x^j)(x^i + x^j)")
def elimination(g: Notation) -> Any:
    """Substituting equations (8) and (9) into (1 + x^i)^2 times Lemma 6(c)."""
    X, Y, e8, e9 = g.x(g.i), g.x(g.j), equation_8(g), equation_9(g)
    left = lemma_6c(g) * (1 + X) ** 2 + e9 * (1 + X) + e8 * (1 + X) * X**2 + e9**2 + e8**2 * X
    return left + lemma_7a(g) * (1 + X) * (1 + Y) * (X + Y)


LEMMA_7.parts.append(EQUATION_2)  # by which those factors cancel


@LEMMA_7.states("(a)", "a_j (1 + x^i) + a_j^2 = e_jj (1 + x^j)(x^i + x^j)", cites=_LEMMA_6)
def lemma_7a(g: Notation) -> Any:
    return quadratic(g, g.j, 0, g.i)


@LEMMA_7.states("(b)", "the same for a_i", cites=_LEMMA_6)
def lemma_7b(g: Notation) -> Any:
    return quadratic(g, g.i, 0, g.j)


@LEMMA_7.states("(c)", "the same for a_0", cites=_LEMMA_6)
def lemma_7c(g: Notation) -> Any:
    return quadratic(g, 0, g.i, g.j)
