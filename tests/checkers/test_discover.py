import pytest

from graphcodes import synthesize
from tests import oracle


def slopes(n, rho):
    return synthesize(n, rho=rho, method="slopes")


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
    found = slopes(n, rho)
    assert (found.name, found.redundancy) == (code, rank)


@pytest.mark.parametrize(("rho", "rank"), [(4, 4 * 11 - 3), (5, 5 * 11 - 4)])
def test_more_failures_by_the_definition(rho, rank):
    found = slopes(11, rho)
    checks = oracle.slope_checks(11, map(int, found.name.removeprefix("slopes:").split(",")))
    assert oracle.corrects(11, checks, rho)
    assert found.redundancy == oracle.column_rank(checks, oracle.all_edges(11)) == rank


def test_the_slopes_in_the_manual_start_as_computed():
    page = (oracle.ROOT / "docs" / "constructions.md").read_text()
    for n in (17, 23, 31, 41, 43):
        assert f"| {n} | `{slopes(n, 3).name}` |" in page
    assert slopes(31, 4).outcome == "not found"


@pytest.mark.parametrize(
    ("line", "reason"),
    [("9", "no choice of slopes"), ("31 --tries 2", "limit of 2"), ("31 --timeout 1e-9", "time")],
)
def test_nothing_found_and_stopped_early_differ(line, reason, cli):
    assert not any(oracle.corrects(9, oracle.slope_checks(9, [a]), 3) for a in range(9))
    assert reason in cli(f"synthesize {line} --rho 3 --method slopes")[1]
