import json
from math import comb

import numpy as np
import pytest

import graphcodes
from graphcodes import load_code, verify
from graphcodes.codes.code.code import Code
from graphcodes.codes.fields import extension
from graphcodes.proofs import standalone
from tests import oracle


@pytest.mark.parametrize(
    ("n", "rho"), [(n, r) for n in (2, 3, 4, 5, 9, 12, 17, 26) for r in (2, 3, 4, 9)]
)
def test_every_view_is_the_definition(n, rho):
    code, checks = load_code(f"field:{rho}", n), oracle.field_checks(n, rho)
    independent = standalone.Code(n, {"field": rho})
    table = code.table(np.arange(code.num_edges))
    for number, edge in enumerate(oracle.all_edges(n)):
        column = {k for k, check in enumerate(checks) if edge in check}
        assert code.column(*edge) == code.column(*edge[::-1]) == independent.column(*edge) == column
        assert set(table[:, number]) - {len(checks)} == column
    assert graphcodes.rank(code).rank == oracle.column_rank(checks, oracle.all_edges(n))


@pytest.mark.parametrize(
    ("name", "n"),
    [("field:2", 2), ("field:5", 9), ("field:9", 10), ("field:4", 171), ("slopes:2,3,-1", 171)],
)
@pytest.mark.parametrize("block", [(), (2,)])
def test_sums_along_lines_are_the_checks(name, n, block):
    code = load_code(name, n)
    labels = np.random.default_rng(n).integers(256 if block else 2, size=(n, n, *block), dtype="u1")
    labels = np.maximum(labels, labels.swapaxes(0, 1))
    assert np.array_equal(code.syndrome(labels), Code.syndrome(code, labels))


def test_the_least_irreducible_polynomial():
    assert all(extension.least_irreducible(m) == oracle.least_irreducible(m) for m in range(1, 24))
    for m in (101, 102, 127, 128, 163, 200):  # these come from the sieve
        plain = next(f for f in range(1 << m | 1, 2 << m, 2) if standalone.is_irreducible(f))
        assert extension.least_irreducible(m) == plain


@pytest.mark.parametrize("rho", [2, 3, 4, 5])
def test_it_corrects_r_failures_at_every_small_n(rho):
    for n in range(rho, 15):
        result = verify(f"field:{rho}", n)
        assert (result.verdict, result.covered) == ("proved", comb(n, rho))
        assert result.rank == rho * (n - 1) + 1 or 2 * rho > n + 2
    assert oracle.corrects(8, oracle.field_checks(8, rho), rho)


@pytest.mark.slow
def test_it_works_in_every_command(cli, tmp_path):
    for line in (
        *("verify field:3 6 --engine all --certificate c.json", "check c.json --code field:3"),
        *("verify field:3 40 --certificate big.json", "check big.json", "search field:4 2..9"),
        *(
            "prove field:2 6 -o p",
            "check p",
            "export field:3 6 -o h.mtx",
            "show field:4 9 -o f.png",
        ),
        *("crosscheck field:4 7 --exhaustive --samples 1", "distance field:3 12"),
    ):
        assert cli(line)[0] == 0, line
    assert cli("verify field:3 12 --rho 4 --certificate no.json")[0] == 1
    assert "does not correct" in cli("check no.json")[1]
    forged = json.loads((tmp_path / "big.json").read_text()) | {"code": {"field": 2}}
    with pytest.raises(standalone.Invalid):
        standalone.check(forged)
    assert [cli(f"rank field:{r} 9")[0] for r in ("1", "x", "", "999")] == [2] * 4


def test_a_failing_built_in_code_points_to_one_that_works(cli):
    for line in ("verify c3 17", "search c3 7..9", "prove c3 7 -o p"):
        assert "field:3" in cli(line)[1], line
    assert "field:3 does" in cli("encode c3 17 --random --rho 3")[2]


@pytest.mark.parametrize(("function", "rho"), [("two_failures", 2), ("three_failures", 3)])
def test_the_example_has_the_rank_metric_parameters(function, rho, cli):
    example = oracle.ROOT / "examples" / "symmetric_rank_metric.py"
    output = cli(f"search --rho {rho} --json", f"{example}:{function}", 7, 9, 13, 15)[1]
    rows = [json.loads(line) for line in output.splitlines()]
    assert [(row["verdict"], row["rank"]) for row in rows] == [
        ("proved", rho * n) for n in (7, 9, 13, 15)
    ]
