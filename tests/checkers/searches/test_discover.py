import pytest

from graphcodes import discover
from tests import oracle


@pytest.mark.parametrize(
    ("n", "rho", "code", "rank"),
    [
        (7, 2, "c2", 13),
        (7, 3, "slopes:3+loops", 20),
        (17, 3, "slopes:3", 49),
        (23, 3, "slopes:5", 67),
        (31, 3, "slopes:22", 91),
        (41, 3, "slopes:6", 121),
    ],
)
def test_the_known_codes_are_found(n, rho, code, rank):
    found = discover(n, rho=rho)
    assert (found.code, found.rank, found.rank_metric) == (code, rank, rho * n)


@pytest.mark.parametrize(("rho", "rank"), [(4, 4 * 11 - 3), (5, 5 * 11 - 4)])
def test_more_failures_by_the_definition(rho, rank):
    found = discover(11, rho=rho)
    parts = found.code.removeprefix("slopes:").split(",")
    checks = oracle.slope_checks(11, map(int, parts))
    assert oracle.corrects(11, checks, rho)
    assert found.rank == oracle.column_rank(checks, oracle.all_edges(11)) == rank


def test_the_zero_code_is_marked():
    assert "zero code" in str(discover(5, rho=4))


def test_the_slopes_in_the_manual_start_as_computed():
    page = (oracle.ROOT / "docs" / "constructions.md").read_text()
    for n in (17, 23, 31, 41, 43):
        assert f"| {n} | `{discover(n, rho=3).code}` |" in page
    assert (discover(31, rho=4).code, discover(31, rho=4).alternative) == (None, "field:4")


def test_nothing_found_and_stopped_early_differ(cli):
    assert not any(oracle.corrects(9, oracle.slope_checks(9, [a]), 3) for a in range(9))
    assert cli("discover 9 --rho 3")[0] == 1
    assert cli("discover 31 --rho 3 --candidates 2")[0] == 3
    assert cli("discover 31 --rho 3 --timeout 1e-9")[0] == 3
