"""Functions with several arguments, in every command that takes a code."""

import csv
import json
import shutil

import numpy as np
import pytest

import graphcodes
from tests.oracle import ROOT

# The checks with the powers 0 to r - 1 of k points modulo p correct r failures just if k <= p.
FAMILY = """
import graphcodes

def powers(k, r, p=5):
    open("ran", "w").close()
    if r >= k:
        raise ValueError("no data")
    rows = [[pow(x, e, p) for x in range(k)] for e in range(r)]
    return graphcodes.from_matrix(rows, graph=f"disks:{k}x1", q=p, generator=False)

def same_size(c):
    return graphcodes.from_matrix([[1, c]], graph="disks:1+1", q=7)
"""


@pytest.fixture(autouse=True)
def family(tmp_path):
    (tmp_path / "f.py").write_text(FAMILY)
    shutil.copy(ROOT / "examples" / "evenodd.py", tmp_path)


def test_a_sweep_resumes_in_any_order(cli):
    _, output, _ = cli("search f.py:powers k=3..7 r=2,3 --rho 2 --only odd --json -o out.jsonl")
    rows = [(*r["arguments"].values(), r["verdict"]) for r in map(json.loads, output.splitlines())]
    expected = [(k, r) for k in (3, 5, 7) for r in (2, 3) if r < k]
    assert rows == [(k, r, "proved" if k <= 5 else "refuted") for k, r in expected]
    output = cli("search f.py:powers r=2,3 k=3..7 --rho 2 -o out.jsonl")[1]
    assert "5 rows came from" in output
    assert "at (r = 3, k = 3)" in output


def test_the_grid_in_every_format(cli):
    cli("search evenodd.py:evenodd p=5..7 r=3,4 --only prime -o out.jsonl")
    # Blaum, Bruck and Vardy: three parities do for every prime, and four for 5 but not for 7.
    table = list(csv.reader(cli("report out.jsonl --format csv")[1].splitlines()))
    assert [row[2:] for row in table] == [
        ["p", "r = 3", "r = 4"],
        ["5", "proved", "proved"],
        ["7", "proved", "refuted"],
    ]
    assert "| 7 | proved | refuted |" in cli("report out.jsonl")[1]
    assert r"7 & $\surd$ & $\times$" in cli("report out.jsonl --format latex")[1]
    page = cli("report out.jsonl --format html --name <b>")[1]
    assert ('href="#r0-3">refuted' in page, "<b>" in page) == (True, False)


def test_a_cell_never_mixes_questions(cli):
    cli("search f.py:powers k=3,4 r=1..3 p=5,7 --rho 1,2 -o out.jsonl")
    lines = cli("report out.jsonl --format csv")[1].splitlines()
    cells = {(row[1], row[2]): row[3:] for row in csv.reader(lines) if row}
    assert cells["p = 7, rho = 1, disks, GF(7)", "3"] == ["proved", "proved", "raised"]
    assert cells["p = 5, rho = 2, disks, GF(5)", "4"] == ["refuted", "proved", "proved"]
    cli("search f.py:powers k=3 r=1,2 --rho 1 -o two.jsonl")
    cli("search f.py:powers k=4 r=1,2 --rho 2 -o two.jsonl")
    assert "| 4 | refuted (rho = 2) | proved (rho = 2) |" in cli("report two.jsonl")[1]


def test_a_grid_shows_the_code_as_it_is_now(cli, tmp_path):
    def cells_after(row):
        body = f"from_matrix([row := {row}], graph=f'disks:{{len(row)}}x1', generator=False)"
        (tmp_path / "e.py").write_text(f"from graphcodes import *\ndef f(p, r): return {body}")
        cli("search e.py:f p=3,4 r=1,2 --rho 1 -o e.jsonl")
        table = csv.reader(cli("report e.jsonl --format csv")[1].splitlines())
        return [row[3:] for row in table if row[:1] == ["e.py:f"]]

    for row, verdict in ("[1] * p + [0]", "refuted"), ("[1] * p", "proved"):
        assert cells_after(row) == [[verdict] * 2] * 2
    assert cells_after("[1] * p + [0]") == [["refuted"] * 2] * 2
    raises_at_4 = "[1] * p + [0] * int('x' * (p - 3) + '1')"
    assert cells_after(raises_at_4) == [["refuted"] * 2, ["raised"] * 2]


def test_names_of_files(cli, tmp_path):
    code = "evenodd.py:evenodd p=3,5 r=2"
    assert cli(f"verify {code} --certificate c{{p}}-{{n}}.json")[0] == 0
    assert cli(f"export {code} -o e{{p}}-{{r}}.json")[0] == 0
    assert cli("verify e{p}-{r}.json p=3,5 r=2 --rho 2 --certificate d{p}.json")[0] == 0
    assert cli(f"check d{{p}}.json --code {code}")[0] == 0
    assert cli("check c5-7.json --code evenodd.py:evenodd p=5 r=2")[0] == 0
    assert cli("check c3-5.json --code evenodd.py:evenodd p=5 r=2")[0] == 1
    assert cli("export evenodd.py:evenodd p=2,22 r=2,22 -o {p}{r}.json")[2].count("overwrite")
    assert "needs {p}" in cli(f"verify {code} --certificate c.json")[2]
    assert cli("verify f.py:same_size 1 3 --certificate s{n}.json")[0] == 2
    assert json.loads((tmp_path / "s2.json").read_text())["matrix"][0][0] == 1


def test_a_file_of_groups_for_each_code(cli, tmp_path):
    for k in 2, 3:
        rows = [[1] * k + [0] * k, [0] * k + [1] * k, range(1, 2 * k + 1)]
        (tmp_path / f"m{k}.csv").write_text("".join(f"{','.join(map(str, r))}\n" for r in rows))
        (tmp_path / f"g{k}.txt").write_text(f"0..{k - 1}\n{k}..{2 * k - 1}\n")
    (tmp_path / "l.py").write_text(
        "import graphcodes\ndef lrc(k):\n    return graphcodes.load_code(f'm{k}.csv', "
        "graph=f'disks:{2 * k}x1', q=7, generator=False)"
    )
    output = cli("search l.py:lrc k=2,3 --avoidable --group g{k}.txt --json")[1]
    rows = list(map(json.loads, output.splitlines()))
    assert [(row["groups"][1], row["verdict"]) for row in rows] == [
        ([2, 3], "proved"),
        ([3, 4, 5], "proved"),
    ]


def test_decode(cli, tmp_path):
    cli("encode evenodd.py:evenodd p=5 r=2 --random -o word.csv")
    assert cli("decode evenodd.py:evenodd p=5 word.csv r=2 --failed 0,3 -o back.csv")[0] == 0
    assert (tmp_path / "back.csv").read_text() == (tmp_path / "word.csv").read_text()


def test_a_manifest_runs_python_only_if_told_to(cli, tmp_path):
    claim = '[[claim]]\ncode = "f.py:powers"\nrho = 2\nverdict = "proved"\n'
    (tmp_path / "m.toml").write_text(claim + 'arguments = { k = "3..6", r = 2 }')
    status, _, errors = cli("regress m.toml")
    assert (status, "--run-python" in errors, (tmp_path / "ran").exists()) == (2, True, False)
    status, output, _ = cli("regress m.toml --run-python")
    assert (status, "3 passed, 1 failed" in output, "k = 6, r = 2" in output) == (1, True, True)
    assert cli("regress m.toml --run-python --junit f.py")[0] == 2
    assert (tmp_path / "f.py").read_text() == FAMILY


def test_in_python():
    def repetition(k, q):
        return graphcodes.from_matrix([[1]] * k, graph=f"disks:1+{k}", q=q)

    found = graphcodes.search(repetition, arguments={"k": "2..3", "q": [2, 3]})
    assert [(row.n, row.q, row.ok) for row in found.rows][1:3] == [(3, 3, True), (4, 2, True)]
    result = graphcodes.verify(repetition, k=2, arguments={"q": 3})
    assert result.to_json()["arguments"] == {"k": 2, "q": 3}
    assert graphcodes.load_code(repetition, k=3, arguments={"q": 2}).n == 4
    rows = graphcodes.search(lambda k: np.ones((1, k), int), k="2..3", graph="disks:{k}+1").rows
    assert [(row.n, row.ok) for row in rows] == [(3, True), (4, True)]


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("verify evenodd.py:evenodd p=5", "missing a required argument: 'r'"),
        ("verify evenodd.py:evenodd 5", "by name: p=... r=..."),
        ("verify evenodd.py:evenodd p=5 r=2 s=1", "unexpected keyword argument 's'"),
        ("verify evenodd.py:evenodd 5 r=2", "either N or arguments"),
        ("verify evenodd.py:evenodd p=5 p=7 r=2", "given twice"),
        ("verify evenodd.py:evenodd p=five r=2", "p is written like"),
        ("check c.json --code evenodd.py:evenodd p=5,7 r=2", "needs {p}"),
        ("verify c3 5 --graph disks:{p}x1", "needs arguments by name"),
        ("verify c3 p=5", "p would be ignored"),
        ("encode evenodd.py:evenodd p=5,7 r=2 --random", "one value"),
        ("search evenodd.py:evenodd p=1..999999999 r=2", "number of values of p"),
        ("search evenodd.py:evenodd p=1..1000 r=1..1000", "combinations"),
    ],
)
def test_bad_arguments(cli, line, cause):
    status, _, errors = cli(line)
    assert (status, cause in errors) == (2, True), errors


def test_stored_results_with_arguments():
    text = graphcodes.report(ROOT / "tests" / "data" / "v7" / "results.jsonl").text
    assert "| 6 | raised | raised |\n| 7 | proved | refuted |" in text
