import json
import shutil
import subprocess

import pytest

import graphcodes
from graphcodes import InputError, load_code, report, search, table
from graphcodes.codes.constructions import known
from tests import oracle
from tests.codes.constructions.test_constructions import KINDS, bound


@pytest.mark.slow
@pytest.mark.parametrize(
    ("kind", "q", "sizes", "rhos"),
    [
        ("undirected", 2, "2..17", [1, 2, 3, 4, 6]),
        *((kind, 2, "2..9", "1..5") for kind in KINDS[1:]),
        *((kind, q, "2..10", "2..4") for kind, q in zip(KINDS, (4, 3, 4), strict=True)),
    ],
)
def test_each_row_is_borne_out(kind, q, sizes, rhos):
    for row in table(sizes, rho=rhos, graph=kind, q=q).rows:
        found = graphcodes.verify(row.code, row.n, rho=row.rho, graph=row.graph, q=row.q, jobs=1)
        assert (found.verdict, found.rank, row.graph, row.q) == ("proved", row.redundancy, kind, q)
        raised = (kind, q) == ("undirected", 2) and row.n == row.rho + 2 >= 8
        assert row.lower == bound(kind, row.n, row.rho) + raised <= row.redundancy
        assert (row.lower_evidence == "clausal proof") == raised


def test_no_simple_code_where_it_would_give_an_undirected_one():
    rows = table([8, 9], rho=[5, 6], graph="simple").rows
    assert [(row.n, row.rho) for row in rows if row.lower_evidence == "clausal proof"] == [(9, 6)]


@pytest.mark.parametrize("kind", KINDS)
def test_the_least_q_is_the_first_that_has_the_name_optimal(kind):
    def exists(row, q):
        try:
            return bool(load_code(f"optimal:{row.rho}", row.n, graph=kind, q=q))
        except InputError:
            return False

    for row in table([7, 10, 13, 21, 25], rho="1..5", graph=kind, least_q=True).rows:
        assert row.redundancy == bound(kind, row.n, row.rho)
        assert [q for q in range(2, row.q + 1) if exists(row, q)] == [row.q]


def test_a_large_table_computes_no_code(monkeypatch):
    monkeypatch.setattr("graphcodes.proofs.best_known.witness_against", None)
    rows = table("1000..1003", rho="1..3", least_q=True).rows
    assert [row.q for row in rows] == [2] * 8 + [499, 503, 503, 503]
    assert [row.evidence for row in rows] == ["argument"] * 4 + ["theorem"] * 8


def test_a_stored_code_that_is_wrong_is_loud(monkeypatch):
    lines = {(3, 20, 0): {"rho": 3, "excess": 0, "generators": [], "seeds": ["1"]}}
    monkeypatch.setattr(known, "found_codes", lambda kind: lines if kind == "undirected" else {})
    with pytest.raises(graphcodes.InternalError, match="not what its name says"):
        table(20, rho=3)


def test_a_timeout_keeps_the_old_file(cli, tmp_path):
    (tmp_path / "t.csv").write_text("old")
    status, _, errors = cli("table 4..64 --rho 3..5 --timeout 1e-9 -o t.csv")
    assert (status, "incomplete" in errors, (tmp_path / "t.csv").read_text()) == (3, True, "old")


@pytest.mark.parametrize("options", ["--graph array:3x3", "--q 6", "--least-q --q 3", "--rho x"])
def test_bad_options(cli, options):
    assert cli(f"table 9 --rho 3 {options}")[0] == 2


@pytest.mark.slow
def test_the_formats_and_the_table_in_the_manual(cli):
    row = json.loads(cli("table 12 --rho 3 --json")[1])
    assert row.items() >= {"n": 12, "lower": 33, "redundancy": 33, "code": "optimal:3"}.items()
    assert json.loads(cli("table 12 --rho 3 --format json")[1]) == row
    assert cli("table 12 --rho 3 --format csv")[1].split()[1].startswith("12,3,33,33,optimal:3")
    assert "12 & 3 & 33 & 33 & optimal:3" in cli("table 12 --rho 3 --format latex")[1]
    assert cli("table 4..9 --rho 3,4 -o t.svg")[0] == 0
    assert cli("table 4..9 --rho 3 --least-q -o t.svg")[0] == 0
    compact = cli("table 3..64 --rho 3,4,5 --compact --format markdown")[1]
    assert compact in (oracle.ROOT / "docs" / "formats/stored-codes.md").read_text()


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
def test_latex_fits_the_page_of_article(tmp_path):
    tables = [
        table("4..30", rho="3..5", compact=True, format="latex"),
        table("4..30", rho=[3, 6], graph="directed", format="latex"),
        table("4..30", rho="3..6", graph="directed", compact=True, least_q=True, format="latex"),
        table([8, 10000], rho=6, format="latex"),
        report(search("c3", "2..17, 100..103", rho=4), format="latex", name="Construction 2"),
    ]
    body = "".join(f"\\par\n{each.text}" for each in tables)
    head = "\\documentclass{article}\\usepackage{longtable}\\begin{document}\n"
    (tmp_path / "t.tex").write_text(head + body + "\\end{document}\n")
    done = subprocess.run(
        ["pdflatex", "-halt-on-error", "t.tex"], cwd=tmp_path, capture_output=True
    )
    assert (done.returncode, b"Overfull \\hbox" in done.stdout) == (0, False), done.stdout
