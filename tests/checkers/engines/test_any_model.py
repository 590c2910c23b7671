"""Every engine on every kind of graph and field, against brute force from the definition."""

from itertools import combinations

import networkx
import numpy as np
import pytest
from hypothesis import given, settings

import graphcodes
from graphcodes import InputError, from_checks, from_equations, from_matrix
from graphcodes.checkers.engines import formula, solvers
from graphcodes.checkers.engines.enumeration import too_big
from graphcodes.checkers.witness import Witness, objection
from graphcodes.codes.graphs.failures import Failures
from tests import wide_oracle as wide

pytestmark = pytest.mark.filterwarnings("ignore::graphcodes.GraphCodesWarning")
SOLVERS = solvers.SatEngine(), solvers.SatEngine(solver="cadical195"), solvers.SmtEngine()


def built(kind, pairs, q, rows):
    return from_matrix(np.array(rows), **wide.declared(rows, kind, q))


@settings(max_examples=120)
@given(wide.codes())
def test_rank_distance_and_witness(drawn):
    kind, n, pairs, q, rows = drawn
    code, field = built(kind, pairs, q, rows), wide.field(q)
    ranked, expected = graphcodes.rank(code), wide.distance(n, pairs, q, rows)
    assert (ranked.rank, code.edges()) == (field.rank(rows), pairs)
    assert len(ranked.dependencies()) == len(rows) - ranked.rank
    for terms in ranked.dependencies():
        factors = [terms[c] if q > 2 else 1 for c in terms]
        assert not any(field.dot(factors, [rows[c][e] for c in terms]) for e in range(len(pairs)))
    for engine in ["rank"] + ["enumerate"] * (too_big(code) is None):
        result = graphcodes.distance(code, engine=engine)
        assert result.distance == expected
        assert not expected or wide.refutes(pairs, q, rows, expected, result.witness.to_json())


@settings(max_examples=40)
@given(wide.codes(orders=(2, 3, 4, 5, 7, 8, 9), most=3))
def test_the_formulas_have_a_model_exactly_if_a_word_hides(drawn):
    kind, n, pairs, q, rows = drawn
    code, failing = built(kind, pairs, q, rows), wide.failing_sets(n, pairs, q, rows, 1)
    for solver in SOLVERS:
        for node in range(n):
            word = solver.solve(formula.hidden_word_formula(code, (node,)))
            assert (word is not None) == ((node,) in failing)
            labels = [(word or {}).get(e, 0) for e in range(len(pairs))]
            assert word != {} and not any(wide.field(q).dot(row, labels) for row in rows)
        assert (solver.solve(formula.light_word_formula(code, 1)) is not None) == bool(failing)


@pytest.mark.parametrize("q", [3, 4, 9])
def test_solvers_fill_in_known_labels(q):
    code = graphcodes.load_code("mds:2", graph="disks:4x1", q=q)
    word = dict(enumerate(code.generator_matrix()[0].tolist()))
    for solver in SOLVERS:
        question = formula.filling(code, [2, 3], {0: word[0], 1: word[1]})
        assert solver.solve(question) == {2: word[2], 3: word[3]}
        assert solver.solve(formula.differ_from(question, word)) is None


@pytest.mark.slow
@pytest.mark.parametrize(
    ("kind", "n", "q", "cover"),
    [
        ("undirected", 4, 3, (1, 3)),
        ("simple", 5, 2, (3, 4)),
        ("directed", 3, 4, (0, 2)),
        ("array:3x3", None, 5, (1, 4)),
        ("disks:5x2", None, 9, (2, 4)),
        ([(0, 1), (1, 2), (2, 1), (3, 3), (2, 4), (1, 4), (0, 2)], None, 7, (1, 3)),
    ],
)
def test_a_code_that_fails_on_exactly_one_set(kind, n, q, cover):
    n, pairs = wide.pairs_of(kind, n)
    rows = wide.planted(n, pairs, q, cover)
    assert wide.failing_sets(n, pairs, q, rows, 2) == [cover]
    code = built(kind, pairs, q, rows)
    result = graphcodes.verify(code, rho=2, engine="all")
    assert {run.witness.cover for run in result.runs} == {cover}
    assert len(result.runs) >= 2
    assert wide.refutes(pairs, q, rows, 2, result.to_json()["witness"])
    assert (result.to_json()["q"], result.graph) == (q, kind if isinstance(kind, str) else "listed")
    assert graphcodes.verify(code, rho=1, engine="all").verdict == "proved"


def test_a_false_witness_over_a_field_is_objected_to():
    code = from_checks(2, [{(0, 1): 1, (1, 0): 2}], graph="directed", q=5)
    arcs = (0, 1), (1, 0)
    assert objection(code, Witness(2, (0,), arcs, (1, 2), (1, 2)), Failures(1)) is None
    assert "violates" in objection(code, Witness(2, (0,), arcs, (1, 2), (1, 1)), Failures(1))
    assert "no nonzero element" in objection(
        code, Witness(2, (0,), arcs, (1, 2), (5, 5)), Failures(1)
    )
    assert "not that of column" in objection(
        code, Witness(2, (0,), arcs, (2, 1), (2, 1)), Failures(1)
    )


def test_solvers_refuse_a_large_characteristic():
    with pytest.raises(InputError, match="characteristic up to 13"):
        graphcodes.verify("mds:2", graph="disks:5x1", q=17, engine="sat")
    result = graphcodes.verify("mds:2", graph="disks:5x1", q=17, engine="all")
    assert (result.verdict, set(result.skipped)) == ("proved", {"sat", "smt"})


def test_a_directed_code_is_not_folded():
    def leaving(n):
        return [[(h, v) for v in range(n)] for h in range(n)]

    folded = graphcodes.verify(leaving, 5, rho=1)
    assert folded.verdict == "proved" and "the undirected graph" in str(folded)
    assert graphcodes.verify(leaving, 5, rho=1, graph="directed").verdict == "refuted"
    with pytest.raises(InputError, match="undirected"):
        graphcodes.verify("c3", 5, graph="directed")


def test_equations_say_what_their_labels_are():
    def coefficients(i, j):
        return [1 << (i + j) % 8, 1 << i | 1 << j]

    on_bits = graphcodes.verify(from_equations(7, coefficients, bits=8), rho=1)
    assert on_bits.verdict == "proved" and "give from_equations q=256" in str(on_bits)
    assert graphcodes.verify(from_equations(7, coefficients, q=256), rho=1).verdict == "refuted"
    with pytest.raises(InputError, match="q=256"):
        graphcodes.verify(from_equations(7, coefficients, bits=8), rho=1, q=256)


def test_a_networkx_graph_is_a_listed_one():
    def at_each_node(n):
        return [[edge for edge in petersen.edges if v in edge] for v in range(n)]

    petersen = networkx.petersen_graph()
    # The words are unions of cycles, and the least cover of a cycle of 5 or 6 edges has 3 nodes.
    assert graphcodes.distance(at_each_node, graph=petersen).distance == 3


@given(wide.codes())
def test_the_matrices_and_the_dual(drawn):
    kind, _, pairs, q, rows = drawn
    code, field = built(kind, pairs, q, rows), wide.field(q)
    generator = code.generator_matrix()
    assert code.parity_check_matrix().tolist() == rows
    assert len(generator) == field.rank(generator) == len(pairs) - field.rank(rows)
    assert not any(field.dot(row, word) for row in rows for word in generator)
    assert field.rank([*code.dual().generator_matrix(), *rows]) == field.rank(rows)
    assert len(code.dual().generator_matrix()) == field.rank(rows)


@given(wide.graphs(most=7))
def test_each_graph_knows_its_edges(drawn):
    kind, n, pairs = drawn
    graph = from_checks(n, [], graph=kind).graph
    names = graph.edge_names(range(len(pairs)))
    assert [graph.number_of(name) for name in names] == list(range(len(pairs)))
    assert [name[:2] for name in names] == pairs
    for rho in range(n + 1):
        low, high = graph.erased_range(rho)
        assert low <= graph.singleton_bound(rho) == wide.singleton_bound(n, pairs, rho) <= high
        for cover in combinations(range(n), min(rho, 2)):
            assert graph.edges_at(cover).tolist() == wide.erased(pairs, cover)
