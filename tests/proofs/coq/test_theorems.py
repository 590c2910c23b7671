"""The binary statements are about our codes, and what they give is true."""

import json
import re
import subprocess

import numpy as np
import pytest

from graphcodes import InternalError, load_code
from graphcodes.checkers import coverage
from graphcodes.checkers.task import EngineRun, Verdict
from graphcodes.proofs.coq.statements import FOLDER, THEOREMS
from tests import oracle
from tests.proofs.coq.marks import needs_coq

STATEMENTS = (FOLDER / "Statements.v").read_text()
CONE = (FOLDER / "ConeStatements.v").read_text()
MDS = (FOLDER / "MdsStatements.v").read_text()


def cases():
    """Our name and n, and the same code in the terms of Statements.v."""
    for n in range(2, 13):
        yield "c2", n, f"C2 {n}"
        yield "c3", n, f"C3 {n}"
        yield "slopes:2,4,8", n, f"doubling_code {n} 5"
        yield "slopes:3,5", n, f"slope_code {n} [3; 5]"
        modulus = load_code("field:2", n).points_field.modulus
        f = "; ".join(["false", "true"][int(bit)] for bit in f"{modulus:b}"[::-1])
        yield from ((f"field:{rho}", n, f"field_code {n} {rho} [{f}]") for rho in (2, 3, 5))


def matrices_in_coq(statements, terms, folder):
    row = "fun c : check => map (fun e => c (fst e) (snd e))"
    script = "".join(f"Eval vm_compute in map ({row} (edges {n})) ({term}).\n" for n, term in terms)
    (folder / "Tie.v").write_text(f"{statements}\nSet Printing Depth 10000000.\n{script}")
    printed = subprocess.check_output(["coqc", "Tie.v"], cwd=folder, text=True)
    values = re.findall(r"= (.*?): list \(list bool\)", printed, flags=re.DOTALL)
    return [json.loads(value.replace(";", ",")) for value in values]


def our_matrix(name, n):
    code = load_code(name, n)
    table = code.table(np.arange(code.num_edges))
    plain = [[k in code.column(*e) for e in oracle.all_edges(n)] for k in range(code.num_checks)]
    assert plain == [(table == k).any(axis=0).tolist() for k in range(code.num_checks)]
    return plain


@needs_coq
def test_coq_computes_the_products_check_matrices(tmp_path):
    found = matrices_in_coq(STATEMENTS, [(n, term) for _, n, term in cases()], tmp_path)
    assert found == [our_matrix(name, n) for name, n, _ in cases()]


@needs_coq
@pytest.mark.parametrize(
    ("old", "new"), [("negb (i =? j) && (((i + a", "true && (((i + a"), ("v <? n - 1", "v <? n")]
)
def test_a_changed_statement_no_longer_matches(old, new, tmp_path):
    chosen = [case for case in cases() if case[1] == 5]
    found = matrices_in_coq(STATEMENTS.replace(old, new), [case[1:] for case in chosen], tmp_path)
    assert len(found) == len(chosen)
    assert found != [our_matrix(name, n) for name, n, _ in chosen]


def test_every_statement_is_listed_and_the_sources_can_be_exported(cli, tmp_path, monkeypatch):
    names = re.findall(r"^Definition (\w+) : Prop", STATEMENTS + CONE + MDS, flags=re.MULTILINE)
    assert names == [theorem.name for theorem in THEOREMS]
    monkeypatch.setenv("PATH", "")
    status, output, _ = cli("theorems --export out")
    assert (status, all(name in output for name in names)) == (0, True)
    assert {path.name for path in (tmp_path / "out").iterdir()} == {
        "_CoqProject", *(path.name for path in FOLDER.rglob("*.v"))
    }  # fmt: skip
    status, _, errors = cli("theorems --check")
    assert (status, "apt-get install coq" in errors) == (2, True)


@pytest.mark.parametrize("name", ["c2", "c3", "slopes:2,4", "field:3"])
def test_what_the_theorems_give_is_true_by_the_definition(name):
    for n in range(2, 9):
        code = load_code(name, n)
        checks = [{e for e in oracle.all_edges(n) if k in code.column(*e)} for k in range(4 * n)]
        rank = oracle.column_rank(checks, oracle.all_edges(n))
        for rho in range(min(n, 5) + 1):
            if theorem := coverage.covering_theorem(code, rho, rank):
                assert (theorem.verdict == "proved") == oracle.corrects(n, checks, rho), (n, rho)


def test_a_verdict_against_a_theorem_is_an_internal_fault(cli, monkeypatch):
    assert json.loads(cli("verify c3 7 --json")[1])["theorem"]["name"] == "c3_corrects_iff"
    proved = EngineRun("rank", "rank", "proved", covered=35)
    monkeypatch.setattr("graphcodes.checkers.run.run_engine", lambda *_: proved)
    assert cli("verify c3 7")[:2] == (4, "")
    with pytest.raises(InternalError, match="c2_rank"):
        coverage.require_consistent(load_code("c2", 7), Verdict(rho=2, verdict="proved", rank=14))
