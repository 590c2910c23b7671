import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from graphcodes import InputError, from_checks, load_code
from graphcodes.codes.constructions.slopes import Slope, SlopeCode
from graphcodes.codes.parity.checks import rows_of
from tests import oracle


@given(st.integers(2, 16), st.dictionaries(st.integers(-3, 20), st.booleans(), max_size=3))
def test_every_view_of_a_code_is_its_definition(n, slopes):
    checks = oracle.slope_checks(n, slopes, [a for a in slopes if slopes[a]])
    nodes = np.arange(n)
    lower = np.random.default_rng(n).integers(256, size=(n, n, 2), dtype=np.uint8)
    labels = lower ^ lower.swapaxes(0, 1)
    labels[nodes, nodes] = lower[0]
    sums = [np.bitwise_xor.reduce([0 * lower[0, 0], *(labels[e] for e in c)]) for c in checks]
    for code in SlopeCode(n, [Slope(*s) for s in slopes.items()]), from_checks(n, checks):
        assert [set(code.graph.edge_list(row)) for row in rows_of(code)] == checks
        assert np.array_equal(code.syndrome(labels), sums)
        table = code.table(code.graph.numbers(nodes[:, None], nodes))
        for i, j in oracle.all_edges(n):
            column = [k for k, check in enumerate(checks) if (i, j) in check]
            for u, v in (i, j), (j, i):
                assert sorted(code.column(u, v)) == column
                assert sorted(k for k in table[:, u, v] if k < len(checks)) == column


def test_sixteen_bits_do_not_overflow_at_the_limits():
    for code in load_code("slopes:19999", 20_000), load_code("slopes:2,4,-1+loops", 13_107):
        i, j = np.random.default_rng(0).integers(code.n - 300, code.n, size=(2, 500))
        for u, v, checks in zip(i.tolist(), j.tolist(), code.checks_of(i, j).T, strict=True):
            assert set(checks.tolist()) - {code.num_checks} == code.column(u, v)


@pytest.mark.parametrize(
    ("name", "n", "cause"),
    [
        ("c2", 1, "n must be from 2"),
        ("c3", 10**9, "20000"),
        ("c3", 7.0, "integer"),
        ("c3", None, "needs n"),
        ("slopes:", 7, "a slope"),
        ("slopes:2,x", 7, "'x'"),
        ("slopes:2,4,8", 20_000, "number of checks"),
        ("c4", 7, "'c4'"),
    ],
)
def test_bad_codes_are_refused(name, n, cause):
    with pytest.raises(InputError, match=cause):
        load_code(name, n)
