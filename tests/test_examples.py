"""The examples find what is known of their codes."""

import runpy

import pytest

import graphcodes
from tests import wide_oracle as wide
from tests.oracle import ROOT


def example(name):
    return runpy.run_path(str(ROOT / "examples" / name))


@pytest.mark.parametrize(("family", "extra"), [("evenodd", 2), ("rdp", 1)])
def test_the_array_codes_need_an_odd_prime(family, extra):
    sizes = range(2 + extra, 16 + extra)
    result = graphcodes.search(example("array_codes.py")[family], sizes[1:], rho=2)
    assert [row.n - extra for row in result.rows if row.verdict == "proved"] == [3, 5, 7, 11, 13]
    [nine] = (row for row in result.rows if row.n == 9 + extra)
    rows = example("array_codes.py")[family](nine.n).parity_check_matrix()
    assert wide.refutes(wide.pairs_of(nine.graph)[1], 2, rows, 2, nine.witness.to_json())


def test_the_limits_of_isa_l():
    """As its header erasure_code.h states them."""
    found = example("isa_l.py")
    assert [found["most_data_shards"](parity) for parity in (4, 5, 6)] == [21, 5, 4]
    for k, m, verdict in (30, 33, "proved"), (4, 25, "proved"), (4, 26, "refuted"):
        assert found["verify"](k, m).verdict == verdict
