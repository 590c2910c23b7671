import json
from math import comb

import pytest

import graphcodes
from graphcodes import InputError, load_code, table
from graphcodes.codes.constructions.optimal import found_codes
from graphcodes.proofs.regression.manifest import BASELINE, read_manifest
from tests import oracle
from tests.checkers.synthesis.test_synthesize import checks_of

NAMES = {
    (f"near:{rho}+{excess}" if excess else f"optimal:{rho}", n): (rho, excess)
    for rho, n, excess in found_codes()
}


def test_no_shipped_code_ever_changes_and_the_baseline_has_them_all():
    frozen = json.loads((oracle.DATA / "v2" / "found-fingerprints.json").read_text())
    assert {f"{name} {n}": load_code(name, n).fingerprint() for name, n in NAMES} == frozen
    claims = [
        claim for claim in read_manifest(BASELINE) if claim.verdict == "proved" and claim.rank
    ]
    assert NAMES.keys() <= {(claim.code, n) for claim in claims for n in claim.sizes}


@pytest.mark.parametrize(("name", "n"), [key for key in NAMES if key[1] <= 12])
def test_a_small_stored_code_by_the_definition(name, n):
    (rho, excess), checks = NAMES[name, n], checks_of(load_code(name, n))
    assert oracle.column_rank(checks, oracle.all_edges(n)) == rho * n - comb(rho, 2) + excess
    assert oracle.corrects(n, checks, rho)


@pytest.mark.parametrize(("rho", "n"), [(1, 2), (1, 6), (2, 2), (2, 8), (3, 3), (3, 4), (6, 7)])
def test_those_that_need_no_search(rho, n):
    checks = checks_of(load_code(f"optimal:{rho}", n))
    assert oracle.column_rank(checks, oracle.all_edges(n)) == rho * n - comb(rho, 2)
    assert oracle.corrects(n, checks, rho)


def test_the_stored_command_finds_the_stored_code(cli):
    assert cli(found_codes()[3, 18, 0]["command"].removeprefix("graphcodes"))[0] == 0
    assert load_code("code.json").fingerprint() == load_code("optimal:3", 18).fingerprint()


def test_it_works_in_every_command_or_names_the_best(cli, tmp_path):
    for line in (
        *("verify optimal:3 12 --engine all --certificate c.json", "check c.json --code optimal:3"),
        *("verify optimal:3 48 --certificate d.json", "check d.json --code optimal:3"),
        *(
            "encode optimal:3 30 --random -o w.csv",
            "decode optimal:3 w.csv --failed 0,7,29 -o x.csv",
        ),
        *("prove optimal:3 6 -o p", "crosscheck optimal:3 6", "show optimal:3 12 -o f.png"),
    ):
        status, _, errors = cli(line)
        assert (status, "warning" in errors) == (0, False), line
    assert (tmp_path / "w.csv").read_text() == (tmp_path / "x.csv").read_text()
    with pytest.raises(InputError, match="best there is field:3"):
        load_code("optimal:3", 1000)


@pytest.mark.parametrize("rho", [1, 2, 3, 4, 6])
def test_each_row_of_the_table_is_borne_out(rho):
    for row in table("2..17", rho=rho).rows:
        found = graphcodes.verify(row.code, row.n, rho=rho)
        assert (found.verdict, found.rank) == ("proved", row.redundancy)
        raised = row.n == rho + 2 >= 8
        assert row.lower == rho * row.n - comb(rho, 2) + raised <= row.redundancy
        assert (row.lower_evidence == "clausal proof") == raised


def test_the_formats_and_the_table_in_the_manual(cli):
    row = json.loads(cli("table 12 --rho 3 --json")[1])
    assert row.items() >= {"n": 12, "lower": 33, "redundancy": 33, "code": "optimal:3"}.items()
    assert json.loads(cli("table 12 --rho 3 --format json")[1]) == row
    assert cli("table 12 --rho 3 --format csv")[1].split()[1].startswith("12,3,33,33,optimal:3")
    assert "12 & 3 & 33 & 33 & optimal:3" in cli("table 12 --rho 3 --format latex")[1]
    assert cli("table 4..9 --rho 3,4 -o t.svg")[0] == 0
    compact = cli("table 3..64 --rho 3,4,5 --compact --format markdown")[1]
    assert compact in (oracle.ROOT / "docs" / "optimal-codes.md").read_text()
