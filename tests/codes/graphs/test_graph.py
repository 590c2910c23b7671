import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from graphcodes import Graph, InputError
from graphcodes.codes.graphs.graph import small_cover
from graphcodes.codes.graphs.kinds import Undirected
from graphcodes.codes.graphs.labeling import checked_labeling
from tests import oracle

EDGES = st.sets(st.sampled_from(oracle.all_edges(9)))
NO_LOOPS = EDGES.map(lambda edges: {(i, j) for i, j in edges if i != j})


@given(EDGES | NO_LOOPS)
def test_weight_is_the_size_of_a_smallest_cover(edges):
    graph, weight = Graph(9, edges), oracle.weight(9, edges)
    assert graph.weight == weight
    assert all(set(edge) & set(graph.cover) for edge in edges)
    assert len(small_cover(edges, weight)) == weight
    assert not weight or small_cover(edges, weight - 1) is None


@given(EDGES, EDGES)
def test_sum_and_distance_follow_the_matrices(a, b):
    first, second = Graph(9, a), Graph(9, b)
    assert np.array_equal((first + second).matrix, first.matrix ^ second.matrix)
    assert first.distance(second) == oracle.weight(9, a ^ b)
    assert Graph.from_matrix(first.matrix) == first


def test_large_graphs_with_known_weight():
    assert Graph(3001, [(v, (v + 1) % 3001) for v in range(3001)]).weight == 1501
    assert Graph(60, [(i, j) for i in range(60) for j in range(i)]).weight == 59


@pytest.mark.parametrize("edges", [[(0, 3)], [(-1, 0)], [(0,)], [(0.5, 1)], [(True, 0)], [3]])
def test_a_bad_edge_is_refused(edges):
    with pytest.raises(InputError, match="edge"):
        Graph(3, edges)


def test_edge_numbers_invert_up_to_the_limit():
    i = np.repeat(np.arange(20_000), 2)
    j = np.where(np.arange(40_000) % 2, i, 0)
    assert np.array_equal(Undirected(20_000).numbers(j, i), i * (i + 1) // 2 + j)
    assert np.array_equal(Undirected(20_000).ends(Undirected(20_000).numbers(i, j)), (i, j))


@given(
    st.sampled_from([2, 7, 8, 9, 511, 512, 530, 1031]), st.integers(0, 10**6), st.integers(1, 10**6)
)
def test_any_single_asymmetry_is_found(n, row, step):
    lower = np.tril(np.random.default_rng(row).integers(2, size=(n, n), dtype=np.uint8))
    matrix = lower | lower.T
    assert np.array_equal(checked_labeling(matrix), matrix)
    i, j = row % n, (row + 1 + step % (n - 1)) % n
    matrix[i, j] ^= 1
    with pytest.raises(InputError, match=f"row {i}, column {j}"):
        checked_labeling(matrix)
