"""Section III: Claims 1 and 2, and Theorem 2. G is in C2 and is covered by the nodes 0 and i."""

from typing import Any

from graphcodes.codes.graphs.kinds import Undirected
from graphcodes.proofs.audit.preliminaries import EQUATION_2, code_named, witness_against
from graphcodes.proofs.audit.vocabulary import Equations, Fact, Notation, Statement, total
from graphcodes.proofs.predictions import not_odd_prime


def S(g: Notation) -> Any:
    return g.S


def D(g: Notation) -> Any:
    return g.D


def claim_1a(g: Notation) -> Any:
    return [g.e(h, 0) ^ g.e(h, g.i) for h in g.Z if h not in (0, g.i)]


def claim_1b(g: Notation) -> Any:
    return [g.e(0, h) ^ g.e(g.i, h - g.i) for h in g.Z if h != g.i]


def claim_1c(g: Notation) -> Any:
    return g.e(0, g.i)


def claim_2a(g: Notation) -> Any:
    return [g.a(h).at_one() for h in g.Z]


def claim_2b(g: Notation) -> Any:
    return g.a(0) + g.a(g.i)


def claim_2c(g: Notation) -> Any:
    a, x, E, i = g.a, g.x, g.E, g.i
    return a(0) + a(i) * x(i) + E(0, 0) + E(i, i) * x(2 * i)


def summed(g: Notation) -> Any:
    a, x, E, i = g.a, g.x, g.E, g.i
    return a(i) * (1 + x(i)) + E(0, 0) + E(i, i) * x(2 * i)


def loops_vanish(g: Notation) -> Any:
    return [g.e(0, 0), g.e(g.i, g.i)]


def a_i_vanishes(g: Notation) -> Any:
    return g.a(g.i)


def zero_graph(g: Notation) -> Any:
    return [g.e(u, v) for u, v in g.edges]


def code_objection(name: str, n: int, rho: int, excess: int) -> str | None:
    """Why the code does not correct rho failures within `excess` bits of the Singleton bound."""
    if witness := witness_against(name, n, rho):
        edges = " ".join(f"{i}-{j}" for i, j in witness.edges[:24])
        more = " ..." if len(witness.edges) > 24 else ""
        return f"the nodes {list(witness.cover)} cover the codeword {edges}{more}"
    rank, bound = code_named(name, n).rank, Undirected(n).singleton_bound(rho)
    return f"the rank is {rank}, and the bound {bound}" if rank > bound + excess else None


CLAIM_1 = Statement(
    "claim-1",
    "The checks of C2, on a graph covered by two nodes",
    not_odd_prime,
    (
        Equations("(a)", "e_{h,0} + e_{h,i} = 0 for h not 0 or i", "pair", claim_1a, [S]),
        Equations("(b)", "e_{0,h} + e_{i,h-i} = 0 for h not i", "pair", claim_1b, [D]),
        Equations("(c)", "e_{0,i} = 0", "pair", claim_1c, [lambda g: g.D[g.i]]),
    ),
)

CLAIM_2 = Statement(
    "claim-2",
    "The same checks, as polynomials",
    not_odd_prime,
    (
        Equations("(a)", "a_h(1) = 0", "pair", claim_2a, [S]),
        Equations("(b)", "a_0 + a_i = 0", "pair", claim_2b, [claim_1a, claim_1c]),
        Equations("(c)", "a_0 + a_i x^i = e_00 + e_ii x^2i", "pair", claim_2c, [claim_1b]),
    ),
)


def _step(part: str, says: str, claim: Any, *cites: Any) -> Equations:
    return Equations(part, says, "pair", claim, cites, stated=False)


THEOREM_2 = Statement(
    "theorem-2",
    "C2 corrects two failures, and is optimal",
    not_odd_prime,
    (
        Equations(
            "equation (5)",
            "the checks S_h sum to zero",
            "failure",
            lambda g: total(g.S),
            (),
            stated=False,
        ),
        EQUATION_2,
        _step("sum", "a_i (1 + x^i) = e_00 + e_ii x^2i", summed, claim_2b, claim_2c),
        _step("loops", "e_00 = e_ii = 0", loops_vanish, summed, claim_2a),
        _step("a_i", "a_i = 0", a_i_vanishes, summed, loops_vanish, claim_2a),
        _step("end", "G is zero", zero_graph, loops_vanish, a_i_vanishes, claim_2b),
        Fact(
            "statement",
            "d >= 3 and the rank is 2n - 1, for every odd prime n",
            lambda n: code_objection("c2", n, rho=2, excess=0),
            erratum="printed for every prime, which includes n = 2",
        ),
    ),
)
