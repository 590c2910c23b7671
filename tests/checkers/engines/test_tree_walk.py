"""The tree of failure sets against plain elimination."""

from itertools import combinations
from math import comb

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import graphcodes
from graphcodes import InternalError, from_matrix, verify
from graphcodes.checkers.engines.tree_walk import Tree, set_at
from graphcodes.codes.algebra.compiled.target import processor
from graphcodes.codes.algebra.compiled.tree import Walker
from tests import oracle
from tests.codes.algebra.compiled.test_loader import run_on


def erased(n, rho):
    return rho * n - rho * (rho - 1) // 2


def number(u, v):
    return max(u, v) * (max(u, v) + 1) // 2 + min(u, v)


def plain_failures(matrix, n, covers):
    columns = [int.from_bytes(np.packbits(column).tobytes()) for column in matrix.T]
    for cover in covers:
        edges = {number(w, v) for w in cover for v in range(n)}
        if oracle.rank(columns[edge] for edge in edges) < len(edges):
            yield cover


def tree_failures(matrix, n, rho, start, sets):
    """After each failure the walk starts again at the next set."""
    tree, stop = Tree(from_matrix(matrix), rho), start + sets
    while start < stop:
        passed, cover = tree.test((start, stop - start))
        start += passed + 1
        yield from [cover] if cover else []


def agrees_with_plain_elimination(seed, n, rho, spare, density):
    chance, rho = np.random.default_rng(seed), min(rho, n)
    matrix = chance.random((max(1, erased(n, rho) + spare), n * (n + 1) // 2)) < density
    matrix = np.vstack([matrix[:2], matrix[0] ^ matrix[-1], matrix])  # some checks are redundant
    total = comb(n, rho)
    sets = min(total, 12)
    start = int(chance.integers(total - sets + 1))
    covers = [set_at(n, rho, index) for index in range(start, start + sets)]
    return list(tree_failures(matrix, n, rho, start, sets)) == list(
        plain_failures(matrix, n, covers)
    )


NODES = [1, 2, 5, 7, 8, 9, 16, 17, 31, 32, 33, 43, 63, 64, 65, 66]


@pytest.mark.filterwarnings("ignore")
@settings(max_examples=150)
@given(
    st.integers(0, 10**6),
    st.sampled_from(NODES),
    st.integers(1, 5),
    st.sampled_from([-1, 0, 0, 1, 1, 2, 3, 63, 64]),
    st.sampled_from([0.5, 0.5, 0.08]),
)
def test_random_codes_around_word_boundaries(seed, n, rho, spare, density):
    assert agrees_with_plain_elimination(seed, n, rho, spare, density)


@pytest.mark.parametrize("n", [127, 128, 129, 130, 193])
def test_leaves_of_several_words(n):
    assert all(agrees_with_plain_elimination(n, n, rho, 1, 0.5) for rho in (1, 2, 3))


@pytest.mark.parametrize(("cpu", "features"), [("generic", ""), ("haswell", "+gfni,+avx2")])
def test_on_a_cpu_without_avx512(cpu, features):
    if features and "+gfni" not in processor()[1]:
        pytest.skip("this CPU has no GFNI")
    script = (
        "from tests.checkers.engines.test_tree_walk import *\n"
        "print(all(agrees_with_plain_elimination(n, n, rho, spare, 0.5)"
        " for n in (7, 33, 65) for rho in range(1, 6) for spare in (0, 1)))"
    )
    settings = {"NUMBA_CPU_NAME": cpu, "NUMBA_CPU_FEATURES": features}
    assert run_on(settings, script, oracle.ROOT) == ["True"]


def failing_only_on(n, cover):
    """Random checks with bits to spare, each made to hold on the word of the cover's loops."""
    matrix = np.random.default_rng(n).integers(2, size=(erased(n, len(cover)) + 40, comb(n + 1, 2)))
    first, *others = (number(w, w) for w in cover)
    matrix[:, first] = matrix[:, others].sum(axis=1) % 2
    return matrix


@pytest.mark.parametrize(("n", "rho"), [(17, 1), (19, 2), (17, 3), (15, 4)])
def test_one_failing_set_is_found_wherever_it_lies(n, rho):
    covers = list(combinations(range(n), rho))
    assert [set_at(n, rho, index) for index in range(len(covers))] == covers
    for cover in covers[:: 1 if rho < 3 else 7] + covers[-1:]:
        assert list(tree_failures(failing_only_on(n, cover), n, rho, 0, len(covers))) == [cover]


@pytest.mark.parametrize("cover", [(0, 1, 2), (7, 8, 63), (31, 47, 48), (61, 62, 63), (40, 41)])
def test_the_engine_walks_the_tree_to_a_witness(cover):
    matrix = np.vstack([failing_only_on(64, cover), np.zeros((64, 2080), dtype=int)])
    result = verify(from_matrix(matrix), rho=len(cover), jobs=2)
    assert (result.witness.cover, result.witness.edges) == (cover, tuple((w, w) for w in cover))
    assert result.covered == list(combinations(range(64), len(cover))).index(cover)
    assert graphcodes.distance(from_matrix(matrix)).distance == len(cover)


def test_every_set_is_counted_and_a_time_limit_holds():
    result = verify("c3", 101, symmetry=False)
    assert (result.verdict, result.covered, result.orbits) == ("proved", 166_650, 166_650)
    late = verify("c3", 419, symmetry=False, timeout=1.5, jobs=1)
    assert (late.verdict, 0 < late.covered < comb(419, 3)) == ("unknown", True)


def test_a_miscounted_or_false_result_of_the_kernel_is_loud(monkeypatch):
    monkeypatch.setattr(Walker, "walk", lambda self, first, sets: (sets, first))
    with pytest.raises(InternalError, match="walk counted"):
        verify("c3", 101, symmetry=False)
    monkeypatch.setattr(Walker, "walk", lambda self, first, sets: (0, first))
    with pytest.raises(InternalError, match="compiled and plain"):
        verify("c3", 101, symmetry=False)
