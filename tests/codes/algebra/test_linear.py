import numpy as np
import pytest

from graphcodes.codes.algebra import linear
from graphcodes.codes.base.clock import time_limit
from graphcodes.codes.base.errors import Undecided
from graphcodes.codes.fields.finite_field import finite_field


@pytest.fixture(
    params=[
        pytest.param(False, id="plain"),
        pytest.param(True, id="compiled", marks=pytest.mark.slow),
    ],
    autouse=True,
)
def _either_way(request, monkeypatch):
    monkeypatch.setattr(linear, "_repays_kernel", lambda *_: request.param)


def with_known_form(field, rows, columns, rank):
    """A matrix, and the reduced echelon form and pivots that it was made from."""
    chance = np.random.default_rng([field.q, rows, columns])
    pivots = np.sort(chance.choice(columns, rank, replace=False))
    form = chance.integers(0, field.q, (rank, columns)) * (np.arange(columns) > pivots[:, None])
    form[:, pivots] = np.eye(rank)
    lower = np.tril(chance.integers(0, field.q, (rows, rank)), -1) + np.eye(rows, rank, dtype=int)
    upper = np.triu(chance.integers(0, field.q, (rank, rank)), 1) + np.eye(rank, dtype=int)
    matrix = field.matmul(chance.permutation(lower), field.matmul(upper, form))
    return matrix, form, pivots.tolist()


SHAPES = [(0, 0, 0), (0, 3, 0), (3, 0, 0), (4, 5, 0), (1, 1, 1), (9, 70, 7), (70, 65, 64)]


@pytest.mark.parametrize("q", [2, 3, 4, 9, 127, 131, 256, 65_521, 65_536])
def test_each_routine_on_matrices_of_known_form(q):
    field = finite_field(q)
    for rows, columns, rank in SHAPES:
        matrix, form, pivots = with_known_form(field, rows, columns, rank)
        matrix.flags.writeable = False
        reduced, found = linear.row_reduce(field, matrix)
        assert (found, reduced.dtype) == (pivots, field.dtype)
        assert np.array_equal(reduced, form)
        assert linear.matrix_rank(field, matrix) == linear.matrix_rank(field, matrix.T) == rank

        basis = linear.null_space(field, matrix)
        assert np.array_equal(np.delete(basis, pivots, axis=1), np.eye(columns - rank))
        assert not field.matmul(matrix, basis.T).any()

        right = field.matmul(matrix, np.arange(2 * columns).reshape(columns, 2) % q)
        for sides in right, right[:, 1]:
            assert np.array_equal(field.matmul(matrix, linear.solve(field, matrix, sides)), sides)


@pytest.mark.parametrize("q", [2, 5, 256])
def test_a_contradiction_has_no_solution(q):
    assert linear.solve(finite_field(q), [[1, 1], [1, 1]], [0, 1]) is None
    assert linear.solve(finite_field(q), [[1, 1], [1, 1]], [[1, 0], [1, 1]]) is None


@pytest.mark.parametrize("q", [2, 256])
def test_a_time_limit_stops_it(q):
    with time_limit(None) as deadline, pytest.raises(Undecided):
        deadline.expire()
        linear.row_reduce(finite_field(q), np.eye(4))
