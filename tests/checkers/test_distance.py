from itertools import pairwise

import pytest
from hypothesis import given
from hypothesis import strategies as st

import graphcodes
from graphcodes import from_checks
from tests import oracle


def spanned_by_one_word(n, word):
    word = sorted(word)
    zeros = [{edge} for edge in oracle.all_edges(n) if edge not in word]
    return from_checks(n, zeros + [set(pair) for pair in pairwise(word)])


@given(oracle.small_codes(least=1, most=7), st.booleans())
def test_the_distance_is_the_least_rho_that_fails(drawn, symmetry):
    n, checks = drawn
    expected = next((r for r in range(1, n + 1) if not oracle.corrects(n, checks, r)), None)
    result = graphcodes.distance(from_checks(n, checks), symmetry=symmetry)
    assert (result.distance, result.at_most) == (expected, expected)
    if expected:
        assert oracle.refutes(checks, expected, result.witness.cover, result.witness.edges)


@pytest.mark.parametrize("engine", ["rank", "sat"])
def test_a_heavy_word_is_reached_from_the_top(engine):
    code = spanned_by_one_word(24, oracle.all_edges(24))
    assert graphcodes.distance(code, engine=engine, timeout=100).distance == 24


def test_few_words_are_weighed_rather_than_all_failure_sets_tried():
    matching = [(2 * k + 1, 2 * k) for k in range(20)]
    assert graphcodes.distance(spanned_by_one_word(40, matching), timeout=100).distance == 20


def test_unknown_gives_both_bounds():
    result = graphcodes.distance("c3", 653, symmetry=False, timeout=1.5)
    assert (result.known, result.distance, result.at_most) == (False, None, 4)
    assert f"d >= {result.at_least} and d <= 4" in str(result)
    code = graphcodes.load_code("c3", 653)
    assert len(result.witness.cover) == 4
    assert not code.violated(result.witness.edges)
