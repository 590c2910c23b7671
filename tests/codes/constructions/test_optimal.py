import json
from math import comb

import pytest

from graphcodes import InputError, load_code
from graphcodes.codes.constructions.stored import found_codes, stored_name
from graphcodes.proofs.regression.manifest import BASELINE, read_manifest
from tests import oracle
from tests.checkers.synthesis.test_synthesize import checks_of

NAMES = {(stored_name(rho, excess), n): (rho, excess) for rho, n, excess in found_codes()}


def test_no_shipped_code_ever_changes_and_the_baseline_has_them_all():
    frozen = json.loads((oracle.DATA / "v2" / "found-fingerprints.json").read_text())
    frozen = {f"{key} undirected": value for key, value in frozen.items()}
    frozen |= json.loads((oracle.DATA / "v3" / "found-fingerprints.json").read_text())
    shipped = {
        (stored_name(rho, excess), n, kind)
        for kind in ("undirected", "simple", "directed")
        for rho, n, excess in found_codes(kind)
    }
    assert frozen == {
        f"{name} {n} {kind}": load_code(name, n, graph=kind).fingerprint()
        for name, n, kind in shipped
    }
    claims = [
        claim for claim in read_manifest(BASELINE) if claim.verdict == "proved" and claim.rank
    ]
    assert shipped <= {
        (claim.code.name, n, claim.code.graph or "undirected")
        for claim in claims
        for n in claim.sizes
    }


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


@pytest.mark.slow
def test_the_stored_command_finds_the_stored_code(cli):
    assert cli(found_codes()[3, 18, 0]["command"].removeprefix("graphcodes"))[0] == 0
    assert load_code("code.json").fingerprint() == load_code("optimal:3", 18).fingerprint()


@pytest.mark.slow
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
