from dataclasses import dataclass
from itertools import combinations, islice, product
from math import comb

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import graphcodes
from graphcodes import InputError, InternalError, from_checks, load_code, verify
from graphcodes.checkers.engines import orbit_walk, solvers
from graphcodes.checkers.engines.engine import Engine, Question, Step
from graphcodes.checkers.engines.solvers import SmtEngine, SolverEngine
from graphcodes.checkers.run import ENGINES
from graphcodes.checkers.running.pools import Inline
from graphcodes.checkers.symmetry.orbits import orbits
from graphcodes.checkers.witness import Witness, objection
from graphcodes.codes.graphs.failures import Failures
from tests import oracle

METHODS = [
    {"engine": "rank"},
    {"engine": "enumerate"},
    *({"engine": e, "encoding": x} for e in ("sat", "smt") for x in ("split", "oneshot")),
    *({"engine": "sat", "solver": "cadical195", "encoding": x} for x in ("split", "oneshot")),
]


@pytest.fixture
def in_process(monkeypatch):
    monkeypatch.setattr(solvers, "Processes", lambda jobs: Inline())


@settings(max_examples=120)
@given(oracle.small_codes(), st.integers(1, 4), st.booleans())
def test_all_engines_agree_with_the_definition(in_process, drawn, rho, symmetry):
    n, checks = drawn
    rho, code = min(rho, n), from_checks(n, checks)
    expected = "proved" if oracle.corrects(n, checks, rho) else "refuted"
    for method in METHODS:
        result = verify(code, rho=rho, symmetry=symmetry, **method)
        assert result.verdict == expected, method
        if result.witness:
            assert oracle.refutes(checks, rho, result.witness.cover, result.witness.edges)
        else:
            assert result.covered == comb(n, rho)


@given(oracle.small_codes(most=4))
def test_distance_and_weights_by_listing_every_graph(in_process, drawn):
    n, checks = drawn
    edges, counts = oracle.all_edges(n), {}
    for labels in product((0, 1), repeat=len(edges)):
        word = [edge for edge, label in zip(edges, labels, strict=True) if label]
        if oracle.is_codeword(checks, word):
            weight = oracle.weight(n, word)
            counts[weight] = counts.get(weight, 0) + 1
    result = graphcodes.distance(from_checks(n, checks), engine="all")
    assert result.weights == counts
    assert result.distance == min(counts.keys() - {0}, default=None)
    assert result.distance == (result.witness and oracle.weight(n, result.witness.edges))


@given(oracle.small_codes(most=7), st.integers(1, 4))
def test_compiled_hidden_dimensions(drawn, rho):
    n, checks = drawn
    covers = list(combinations(range(n), min(rho, n)))
    found = orbit_walk.hidden_dimensions(from_checks(n, checks), covers, compiled=True)
    assert list(found) == [oracle.hidden_dimension(n, checks, cover) for cover in covers]


@pytest.mark.parametrize("n", [7, 17, 31, 73, 127])
def test_hidden_dimension_where_two_is_not_primitive(n):
    order = next(k for k in range(1, n) if pow(2, k, n) == 1)
    found = orbit_walk.hidden_dimensions(load_code("c3", n), [(0, 1, 3), (2, 4, 5)], True)
    assert list(found) == [(n - 1) // order - 1] * 2


@pytest.mark.parametrize("method", METHODS[:1] + METHODS[2:], ids=str)
def test_a_code_that_fails_on_the_last_set_only(method):
    word = {(4, 4), (5, 5), (6, 6)}
    checks = [{e} for e in oracle.all_edges(7) if e not in word] + [
        {(4, 4), e} for e in word - {(4, 4)}
    ]
    result = verify(from_checks(7, checks), rho=3, **method)
    assert (result.verdict, set(result.witness.edges)) == ("refuted", word)


def test_a_symmetric_code_that_fails_on_one_orbit_only():
    checks = oracle.slope_checks(9)
    failing = [c for c in combinations(range(9), 2) if oracle.hidden_dimension(9, checks, c)]
    assert {j - i for i, j in failing} == {3, 6}
    result = verify("c2", 9, engine="all")
    assert [run.witness.cover for run in result.runs] == [(0, 3)] * 3


def test_all_says_what_ran():
    result = verify("c3", 13, engine="all")
    assert (result.verdict, result.rank, result.orbits, result.covered) == ("proved", 37, 3, 286)
    assert [run.engine for run in result.runs] == ["rank", "sat", "smt"]
    assert list(result.skipped) == ["enumerate"]
    assert list(verify("c3", 1019, engine="all").skipped) == ["sat", "smt", "enumerate"]


def test_redundant_checks_change_nothing():
    checks = oracle.c3_checks(11)
    padded = [set(), *checks, *checks[:7], checks[0] ^ checks[20], set()]
    result = verify(from_checks(11, padded), rho=3, engine="all")
    assert (result.verdict, result.rank, result.group_order) == ("proved", 31, 110)


def test_the_zero_code_passes_vacuously():
    assert verify("c3", 3, engine="all").vacuous
    assert "vacuously" in str(verify("c3", 3))
    assert not verify("c3", 5).vacuous


def test_more_failures_than_checks_allow():
    result = verify("c3", 101, rho=90)
    assert oracle.refutes(oracle.c3_checks(101), 90, result.witness.cover, result.witness.edges)


def test_enumeration_refuses_a_big_code():
    with pytest.raises(InputError, match=r"2\^54"):
        verify("c3", 13, engine="enumerate")


def test_disagreement_is_loud(in_process, monkeypatch, cli):
    monkeypatch.setattr(SolverEngine, "solve", lambda self, formula: None)
    status, output, errors = cli("verify c3 7 --engine all")
    assert (status, output) == (4, "")
    assert "engines disagree" in errors


def test_a_false_witness_is_loud(in_process, monkeypatch):
    monkeypatch.setattr(SolverEngine, "solve", lambda self, formula: {1: 1})
    with pytest.raises(InternalError, match="false witness"):
        verify("c3", 11, engine="sat")


def test_a_proof_below_the_singleton_bound_is_loud(in_process, monkeypatch):
    monkeypatch.setattr(SolverEngine, "solve", lambda self, formula: None)
    with pytest.raises(InternalError, match="Singleton"):
        verify("c3", 8, engine="sat")


def test_a_compiled_failure_without_a_word_is_loud(monkeypatch):
    monkeypatch.setattr(orbit_walk, "hidden_dimensions", lambda *_: [1])
    with pytest.raises(InternalError, match="eliminations disagree"):
        verify("c3", 11)


def test_a_lost_orbit_is_loud(monkeypatch):
    monkeypatch.setattr(Question, "covers", lambda asked: islice(orbits(asked.group, asked.rho), 2))
    with pytest.raises(InternalError, match="of 286"):
        verify("c3", 13)


def test_a_solver_that_gives_up_is_unknown(in_process, monkeypatch):
    import z3

    monkeypatch.setattr(z3.Solver, "check", lambda self: z3.unknown)
    assert verify("c3", 11, engine="smt").verdict == "unknown"
    assert verify("c3", 11, engine="all").verdict == "unknown"
    assert str(SmtEngine()) in str(verify("c3", 11, engine="all"))


def test_objections_to_witnesses():
    code = load_code("c3", 7)
    word = tuple(
        (int(i), int(j)) for i, j in ["11", "20", "31", "32", "40", "42", "50", "52", "60", "61"]
    )
    assert objection(code, Witness(7, (0, 1, 2), word), Failures(3)) is None
    assert "more than 2" in objection(code, Witness(7, (0, 1, 2), word), Failures(2))
    assert "misses" in objection(code, Witness(7, (0, 1, 3), word), Failures(3))
    assert "violates" in objection(code, Witness(7, (0, 1, 2), word[1:]), Failures(3))
    assert "zero" in objection(code, Witness(7, (0, 1, 2), ()), Failures(3))
    assert "twice" in objection(code, Witness(7, (0, 1, 2), word[:1] * 2), Failures(3))


def test_sat_without_cryptominisat_says_what_it_uses(monkeypatch):
    monkeypatch.setattr(solvers, "has_cryptominisat", lambda: False)
    results = [verify("c3", n, engine="sat") for n in (7, 11)]
    assert [result.verdict for result in results] == ["refuted", "proved"]
    assert "cadical195, split; CryptoMiniSat is not installed" in str(results[1])
    with pytest.raises(InputError, match="pycryptosat"):
        verify("c3", 7, engine="sat", solver="cryptominisat")


def test_a_new_engine_needs_only_its_class(monkeypatch):
    @dataclass(frozen=True)
    class Plain(Engine):
        name = "plain"

        def refusal(self, code):
            return "n is over 11" if code.n > 11 else None

        def steps(self, question):
            for cover, size in orbits(question.group, question.rho):
                word = orbit_walk.hidden_word(question.code, cover)
                yield Step(size, 1) if word is None else Step(0, 0, word)

    monkeypatch.setitem(ENGINES, "plain", Plain)
    assert [verify("c3", n, engine="plain").verdict for n in (7, 11)] == ["refuted", "proved"]
    assert verify("c3", 13, engine="all").skipped["plain"] == "n is over 11"
    with pytest.raises(InputError, match="n is over 11"):
        verify("c3", 13, engine="plain")
