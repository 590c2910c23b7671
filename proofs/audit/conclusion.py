"""Section V, second half: from the lemmas to Theorem 5."""

from typing import Any

from graphcodes.codes.algebra.rank import row_space
from graphcodes.codes.graphs.kinds import Undirected
from graphcodes.proofs.audit.double import D, S, code_objection, zero_graph
from graphcodes.proofs.audit.loops import lemma_8
from graphcodes.proofs.audit.parts import Either, Equations, Fact, Statement
from graphcodes.proofs.audit.preliminaries import decider, irreducible
from graphcodes.proofs.audit.quadratic import lemma_7a
from graphcodes.proofs.audit.ring import ONE
from graphcodes.proofs.audit.triple import lemma_6a, lemma_6b, own_checks
from graphcodes.proofs.audit.vocabulary import Notation, total
from graphcodes.proofs.predictions import not_primitive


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
            vacuous=lambda n: row_space(decider("c3", n).code).rank == Undirected(n).num_edges,
        ),
    ),
)
