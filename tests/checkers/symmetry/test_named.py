import warnings

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import graphcodes
from graphcodes import GraphCodesWarning, InputError, from_checks
from graphcodes.checkers.symmetry.check_images import DenseImages, SparseImages
from graphcodes.checkers.symmetry.finding import find_symmetry
from graphcodes.codes.code.code import code_of_rows
from graphcodes.codes.fields.finite_field import finite_field
from graphcodes.codes.graphs.naming import topology_of
from tests import wide_oracle as wide


@settings(max_examples=150)
@given(wide.codes(most=6), st.booleans(), st.data())
def test_a_named_map_is_used_exactly_if_it_preserves_the_code(drawn, close, data):
    kind, n, pairs, q, rows = drawn
    graph, field = topology_of(kind, n), wide.field(q)
    nodes = data.draw(st.permutations(range(n)))
    scalars = data.draw(st.lists(st.integers(1, q - 1), min_size=len(pairs), max_size=len(pairs)))
    edges = graph.permuted(np.array(nodes))
    moved_pairs = sorted(sorted(nodes[v] for v in pair) for pair in pairs)
    assert (edges is not None) == (moved_pairs == sorted(map(sorted, pairs)))

    def pulled_back(row):
        return [field.times(scalars[e], row[edges[e]]) for e in range(len(pairs))]

    preserves = False
    if edges is not None:
        assert sorted(edges) == list(range(len(pairs)))
        assert all({nodes[v] for v in pairs[e]} == set(pairs[to]) for e, to in enumerate(edges))
        rows = rows[:1] if close else rows
        while close and field.rank([*rows, pulled_back(rows[-1])]) > field.rank(rows):
            rows = [*rows, pulled_back(rows[-1])]
        preserves = field.rank([*rows, *map(pulled_back, rows)]) == field.rank(rows)
    code = code_of_rows("c", graph, np.array(rows, dtype=np.uint8), finite_field(q))
    code = code.with_symmetries([{"nodes": nodes, "scalars": scalars}])
    if edges is not None:
        answer = DenseImages(code).images(edges.take, np.array(scalars, dtype=np.uint8))
        assert (answer is not None) == preserves
    with warnings.catch_warnings(action="ignore", category=GraphCodesWarning):
        assert bool(find_symmetry(code).rejected) != preserves
        assert not code.dimension or graphcodes.distance(code).distance == wide.distance(
            n, pairs, q, rows
        )


def test_affine_maps_are_found_on_other_graphs_and_fields():
    lines = [
        {(i, j): 1 for i in range(7) for j in range(7) if (a * i + b * j) % 7 == s}
        for a, b in ((1, 0), (0, 1), (1, 1))
        for s in range(7)
    ]
    for q in (2, 5):
        assert find_symmetry(from_checks(7, lines, graph="directed", q=q)).group.order == 42


def test_a_false_symmetry_is_named_and_cannot_hide_the_failing_set():
    n, pairs = wide.pairs_of("undirected", 7)
    checks = wide.planted(n, pairs, 2, (4, 6))
    code = graphcodes.from_matrix(checks, **wide.declared(checks))
    with pytest.warns(GraphCodesWarning, match=r"symmetry 2, \(0 4\)\(1 6\), does not preserve"):
        result = graphcodes.verify(code.with_symmetries(["(4 6)", "(0 4)(1 6)"]), rho=2)
    assert result.witness.cover == (4, 6)


@pytest.mark.parametrize(
    ("symmetry", "cause"),
    [
        ([0, 1, 1], "two nodes to the same"),
        ("0,1", "list of 3 numbers"),
        ("(1,2,3)", "count from 0"),
        ("(0 1)(1 2)", "node 1 twice"),
        ("swap", "is written like"),
        ({"nodes": "(0 1)", "scalars": [1, 1, 0, 1, 1, 1]}, "edge number 2 is zero"),
        ({"perm": [0, 1, 2]}, "its keys"),
    ],
)
def test_what_is_no_permutation_is_refused(symmetry, cause):
    with pytest.raises(InputError, match=cause):
        from_checks(3, [[(0, 0)]], q=3).with_symmetries([symmetry])


@pytest.mark.parametrize("q", [2, 256])
def test_few_maps_are_tried_in_full_on_a_code_without_symmetry(q, monkeypatch):
    """Over GF(256) it has two words. Over GF(2) its checks are sparse."""
    chance, tried = np.random.default_rng(0), []
    if q == 2:
        code = graphcodes.from_matrix(chance.random((40, 630)) < 0.02)
    else:
        code = graphcodes.from_matrix(chance.integers(q, size=(2, 630)), generator=True, q=q)
    for kind in DenseImages, SparseImages:
        monkeypatch.setattr(kind, "images", lambda *_: tried.append(1))
    assert (find_symmetry(code).group.order, len(tried) < 10) == (1, True)
