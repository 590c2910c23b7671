from functools import reduce
from operator import xor

import pytest
from hypothesis import given
from hypothesis import strategies as st

import graphcodes
from graphcodes.checkers.symmetry.finding import find_symmetry
from graphcodes.codes.algebra.rank import row_space
from graphcodes.codes.constructions.slopes import Slope, SlopeCode
from tests import oracle


@pytest.mark.parametrize("row", oracle.EXPECTED, ids=lambda row: f"{row['code']}-{row['n']}")
def test_expected_rank_dimension_and_distance(row):
    code = graphcodes.load_code(row["code"], int(row["n"]))
    found = graphcodes.rank(code)
    assert (found.rank, found.dimension) == (int(row["rank"]), int(row["dimension"]))
    assert graphcodes.distance(code).distance == (int(row["distance"] or 0) or None)


@given(oracle.small_codes(least=1, most=9))
def test_rank_with_its_evidence(drawn):
    n, checks = drawn
    edges, found = oracle.all_edges(n), graphcodes.rank(graphcodes.from_checks(n, checks))
    assert found.rank == oracle.column_rank(checks, edges)
    assert (
        oracle.column_rank(checks, found._code.graph.edge_list(found._space.columns)) == found.rank
    )
    dependencies = found.dependencies()
    assert all(not reduce(xor, (checks[k] for k in d)) for d in dependencies)
    assert oracle.rank(sum(1 << k for k in d) for d in dependencies) == len(checks) - found.rank
    basis = [set(word.edges) for word in found.basis()]
    assert all(oracle.is_codeword(checks, word) for word in basis)
    assert oracle.column_rank(basis, edges) == len(basis) == len(edges) - found.rank


@given(st.integers(2, 40), st.lists(st.integers(-2, 9), max_size=3))
def test_the_shift_only_saves_time(n, slopes):
    code = SlopeCode(n, [Slope(a) for a in slopes])
    plain, helped = row_space(code), row_space(code, find_symmetry(code).shift)
    assert plain.columns.tolist() == helped.columns.tolist()
    assert plain.dependencies() == helped.dependencies()


def test_the_shift_waits_for_edges_beyond_the_seed():
    # Each edge of a cycle is a check of its own, so the last node meets only two of them.
    code = graphcodes.from_checks(30, [[(v, (v + 1) % 30)] for v in range(30)])
    assert row_space(code, find_symmetry(code).shift).rank == 30


def test_one_edge_far_from_the_seed_raises_the_rank():
    checks = oracle.toggled(oracle.slope_checks(101), 5, (0, 0))
    assert graphcodes.rank(graphcodes.from_checks(101, checks)).rank == 2 * 101


def test_more_dependencies_than_fit_a_word():
    checks = oracle.c3_checks(13) * 40 + [set()] * 9
    found = graphcodes.rank(graphcodes.from_checks(13, checks), rho=3)
    assert (found.rank, found.excess, len(found.dependencies())) == (37, 1, len(checks) - 37)


def test_fifty_million_edges():
    assert graphcodes.rank("c3", 10037).rank == 3 * 10037 - 2
