"""What is taken as known without a computation must be true."""

import pytest

from graphcodes import load_code
from graphcodes.checkers import decide
from graphcodes.checkers.run import Run
from tests import wide_oracle as oracle


@pytest.mark.parametrize(
    ("name", "n", "graph", "q", "rho"),
    [
        ("mds:2", 4, "directed", 16, 2),
        ("gabidulin:2", None, "array:3x4", 3, 2),
        ("field:6", 4, "simple", 3, 4),
        ("frame:3,2", 3, "simple", 3, 3),
        ("loops:frame:2,1", 5, "undirected", 3, 2),
        ("triangles:field:3/frame:2,1", 5, "directed", 2, 2),
        ("triangles:c2/frame:2,1", 6, "directed", 2, None),
    ],
)
def test_a_code_is_known_to_correct_what_it_was_built_for(name, n, graph, q, rho, monkeypatch):
    monkeypatch.setattr(decide, "witness_against", lambda *_: "a witness")
    code = load_code(name, n, graph=graph, q=q)
    known = [k for k in range(2, code.n + 1) if decide.corrects(code, k, Run())]
    assert max(known, default=None) == rho
    matrix = code.parity_check_matrix().tolist()
    assert not any(oracle.failing_sets(*oracle.pairs_of(graph, n), q, matrix, k) for k in known)
