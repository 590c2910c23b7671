"""The tree of failure sets against plain elimination."""

import warnings
from itertools import chain, combinations
from math import comb

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import graphcodes
from graphcodes import InternalError, verify
from graphcodes.checkers.engines import orbit_walk, tree_walk
from graphcodes.checkers.engines.engine import Question, Step
from graphcodes.checkers.engines.tree_walk import Tree, set_at
from graphcodes.codes.code.code import code_of_rows
from graphcodes.codes.graphs.failures import Failures, Loss
from graphcodes.codes.graphs.naming import topology_of
from graphcodes.codes.kernels.runtime import loader
from graphcodes.codes.kernels.tree.calls import Walker
from tests import oracle


@pytest.fixture(autouse=True)
def with_kernel():
    assert loader.available("tree.kernel")


def graph_of(kind, n, chance):
    """A graph on about n nodes. The listed one has loops, parallel edges and a node without any."""
    if kind == "listed":
        skewed = chance.random((4 * n, 2)) ** 2 * max(1, n - 1)
        return topology_of(skewed.astype(int).tolist(), n)
    named = {"array": f"array:{1 + n // 3}x{n - n // 3}", "disks": f"disks:{n}x{1 + n % 11}"}
    return topology_of(named[kind], None) if kind in named else topology_of(kind, max(2, n))


def erased_by(graph, cover):
    return [
        e for e, ends in enumerate(graph.edge_list(range(graph.num_edges))) if {*ends} & {*cover}
    ]


def code_of(graph, matrix):
    with warnings.catch_warnings(action="ignore"):
        return code_of_rows("test", graph, matrix.astype(np.uint8))


def plain_nullities(graph, matrix, covers):
    columns = [int.from_bytes(row.tobytes()) for row in np.packbits(matrix, axis=0).T]
    for cover in covers:
        edges = erased_by(graph, cover)
        yield len(edges) - oracle.rank(columns[edge] for edge in edges)


def tree_failures(code, rho, start, sets):
    found = chain.from_iterable(Tree(code, rho).failures((start, sets), room=3))
    return (set_at(code.n, rho, place) for place in found)


def agrees_with_plain_elimination(seed, kind, n, rho, spare, density):
    """With hardly more checks than erased edges, about half of the sets fail."""
    graph = graph_of(kind, n, chance := np.random.default_rng(seed))
    rho = min(rho, graph.n)
    sets = min(total := comb(graph.n, rho), 12)
    start = int(chance.integers(total - sets + 1))
    covers = [set_at(graph.n, rho, index) for index in range(start, start + sets)]
    checks = max(1, len(erased_by(graph, covers[0])) + spare)
    matrix = chance.random((checks, graph.num_edges)) < density
    matrix = np.vstack([matrix[:2], matrix[0] ^ matrix[-1], matrix])  # some checks are redundant
    code, nullities = code_of(graph, matrix), list(plain_nullities(graph, matrix, covers))
    failing = [cover for cover, nullity in zip(covers, nullities, strict=True) if nullity]
    return (
        list(tree_failures(code, rho, start, sets)) == failing
        and list(orbit_walk.hidden_dimensions(code, covers, compiled=True)) == nullities
    )


KINDS = ["undirected", "simple", "directed", "array", "disks", "listed"]
NODES = [1, 2, 5, 7, 8, 9, 16, 17, 31, 32, 33, 43, 63, 64, 65, 66]


@pytest.mark.slow
@settings(max_examples=200)
@given(
    st.integers(0, 10**6),
    st.sampled_from(KINDS),
    st.sampled_from(NODES),
    st.integers(1, 5),
    st.sampled_from([-1, 0, 0, 1, 1, 2, 3, 63, 64]),
    st.sampled_from([0.5, 0.5, 0.08]),
)
def test_random_codes_around_word_boundaries(seed, kind, n, rho, spare, density):
    assert agrees_with_plain_elimination(seed, kind, n, rho, spare, density)


@pytest.mark.parametrize("n", [127, 128, 129, 193])
def test_leaves_of_several_words(n):
    assert all(agrees_with_plain_elimination(n, "undirected", n, rho, 1, 0.5) for rho in (1, 2, 3))


def hiding(graph, rho, edges):
    """Random checks with bits to spare, each made to hold on the word with these edges."""
    shape = graph.most_erased(rho) + 40, graph.num_edges
    matrix = np.random.default_rng(graph.n).integers(2, size=shape, dtype=np.uint8)
    matrix[:, edges[0]] = matrix[:, edges[1:]].sum(axis=1) % 2
    return matrix


def failing_only_on(graph, cover):
    loops = graph.numbers(np.array(cover), np.array(cover))
    return hiding(graph, len(cover), loops)


@pytest.mark.parametrize(
    ("kind", "n", "rho"),
    [("undirected", 17, 1), ("directed", 19, 2), ("undirected", 17, 3), ("disks", 15, 4)],
)
def test_one_failing_set_is_found_wherever_it_lies(kind, n, rho):
    graph, covers = graph_of(kind, n, None), list(combinations(range(n), rho))
    assert [set_at(n, rho, index) for index in range(len(covers))] == covers
    for cover in covers[:: 1 if rho < 3 else 7] + covers[-1:]:
        code = code_of(graph, failing_only_on(graph, cover))
        assert list(tree_failures(code, rho, 0, len(covers))) == [cover]


def finds_failures_planted_at_borders():
    """The last node is at the border of a group, and its edge at the border of a tile or word."""
    graph, covers = topology_of("undirected", 73), list(combinations(range(73), 3))
    for last, far_end in (7, 0), (8, 7), (15, 8), (16, 31), (63, 32), (64, 63), (71, 64), (72, 72):
        edges = graph.numbers(np.array([1, 2, last, last]), np.array([1, 2, far_end, 40]))
        code = code_of(graph, hiding(graph, 3, edges))
        start = covers.index((1, 2, 3))
        if list(tree_failures(code, 3, start, 140)) != [(1, 2, last)]:
            return False
    return True


def test_failures_planted_at_the_borders_of_lanes_and_blocks():
    assert finds_failures_planted_at_borders()


def test_a_walker_forgets_the_levels_of_another_path():
    graph = topology_of("undirected", 12)
    tree = Tree(code_of(graph, failing_only_on(graph, (1, 3, 5, 8, 9))), 5)
    covers = list(combinations(range(12), 5))
    for index in np.random.default_rng(0).permutation(len(covers)).tolist():
        assert any(tree.failures((index, 1), 1)) == (covers[index] == (1, 3, 5, 8, 9))


@pytest.mark.parametrize("cover", [(0, 1, 2), (7, 8, 63), (31, 47, 48), (61, 62, 63), (40, 41)])
def test_the_engine_walks_the_tree_to_a_witness(cover):
    graph = topology_of("undirected", 64)
    code = code_of(graph, np.vstack([failing_only_on(graph, cover), np.zeros((64, 2080))]))
    result = verify(code, rho=len(cover), jobs=2)
    assert (result.witness.cover, result.witness.edges) == (cover, tuple((w, w) for w in cover))
    assert result.covered == list(combinations(range(64), len(cover))).index(cover)
    assert graphcodes.distance(code).distance == len(cover)


def test_every_set_is_counted_and_a_time_limit_holds():
    result = verify("c3", 101, symmetry=False)
    assert (result.verdict, result.covered, result.orbits) == ("proved", 166_650, 166_650)
    late = verify("c3", 419, symmetry=False, timeout=2, jobs=1)
    assert (late.verdict, late.covered < comb(419, 3)) == ("unknown", True)


def test_the_tasks_are_all_sets_in_order():
    tasks = list(Tree(graphcodes.load_code("c3", 211), 3).tasks())
    assert [start for start, _ in tasks] == np.cumsum([0] + [s for _, s in tasks])[:-1].tolist()
    assert (len(tasks) > 5, sum(size for _, size in tasks)) == (True, comb(211, 3))


def test_a_worker_without_the_kernel_tests_its_run_plainly(monkeypatch):
    graph = topology_of("undirected", 9)
    tree = Tree(code_of(graph, failing_only_on(graph, (0, 2, 4))), 3)
    shared = Question(tree.code, Failures(3), None), tree
    steps = [tree_walk._test_run(shared, task) for task in ((1, 7), (3, 20))]
    monkeypatch.setattr(loader, "available", lambda module: module != tree.module)
    monkeypatch.setattr(Walker, "walk", None)
    assert [tree_walk._test_run(shared, task) for task in ((1, 7), (3, 20))] == steps
    assert steps == [Step(7, 7), Step(5, 5, None, Loss((0, 2, 4)))]


def test_a_miscounted_or_false_result_of_the_kernel_is_loud(monkeypatch):
    monkeypatch.setattr(Walker, "walk", lambda self, first, sets, room: (sets, first, []))
    with pytest.raises(InternalError, match="walk counted"):
        verify("c3", 101, symmetry=False)
    monkeypatch.setattr(Walker, "walk", lambda self, first, sets, room: (1, first, [0]))
    with pytest.raises(InternalError, match="eliminations disagree"):
        verify("c3", 101, symmetry=False)


def test_a_hub_does_not_pad_the_other_stars():
    pairs = [(v, (v + 1) % 199) for v in range(199)] + [(199, v % 199) for v in range(800)]
    graph = topology_of(pairs, 200)
    matrix = np.random.default_rng(0).integers(2, size=(14, len(pairs)))
    assert graph.stars(np.arange(199)).shape == (199, 7)
    code, covers = code_of(graph, matrix), list(combinations(range(200), 2))[:400]
    assert loader.available(Tree(code, 2).module) and Tree(code, 2).module != "tree.kernel"
    nullities = plain_nullities(graph, matrix, covers)
    failing = [cover for cover, nullity in zip(covers, nullities, strict=True) if nullity]
    assert list(tree_failures(code, 2, 0, 400)) == failing and 2 < len(failing) < 400
