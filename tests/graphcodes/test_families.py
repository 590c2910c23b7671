"""A user's own family of codes, from a function, from files, or from equations."""

import csv
import json
import re
from functools import reduce
from itertools import combinations
from operator import xor

import numpy as np
import pytest

import graphcodes
from graphcodes import InputError, from_equations
from tests import oracle

STARS = """
def stars(n):
    print("chatter")
    open("ran", "w").close()
    return [[(h, v) for v in range(n)] for h in range(n)]

def broken(n):
    return 1 // 0

def leaves(n):
    raise SystemExit(0)
"""


def test_a_function_in_a_file_serves_as_a_code(cli, tmp_path):
    (tmp_path / "my.py").write_text(STARS)
    status, output, _ = cli("search my.py:stars 3..5 --rho 1 --json -o out.jsonl")
    assert (status, [json.loads(line)["rank"] for line in output.splitlines()]) == (0, [3, 4, 5])
    assert cli("verify my.py:stars 4 --rho 2 --engine all")[0] == 1
    assert cli("encode my.py:stars 4 --random -o w.csv")[0] == 0
    assert cli("decode my.py:stars w.csv --failed 2")[1] == (tmp_path / "w.csv").read_text()
    assert "overwrite" in cli("export my.py:stars 4 --format json -o my.py")[2]
    for function, cause in (
        ("broken", "line 8: ZeroDivision"),
        ("leaves", "Exit"),
        ("x", "no function"),
    ):
        status, _, errors = cli(f"rank my.py:{function} 4")
        assert (status, cause in errors) == (2, True)


def test_nothing_but_the_command_line_runs_a_file(cli, tmp_path):
    (tmp_path / "my.py").write_text("open('ran', 'w')" + STARS)
    cli("search my.py:stars 3 --rho 1 -o out.jsonl")
    (tmp_path / "ran").unlink()
    (tmp_path / "m.toml").write_text('[[claim]]\ncode = "my.py:stars"\nn = 3\nrank = 3')
    assert [cli(line)[0] for line in ("regress m.toml", "rank my.py", "report out.jsonl")] == [
        2,
        2,
        0,
    ]
    with pytest.raises(InputError):
        graphcodes.load_code("my.py:stars", 3)
    assert not (tmp_path / "ran").exists()


def test_a_file_for_each_n_to_a_table(cli, tmp_path):
    for n in (5, 6, 7):
        cli(f"export c2 {n} -o code{n}.json")
    (tmp_path / "m.toml").write_text('[[claim]]\ncode = "code{n}.json"\nn = [5, 7]\nrank = "2n-1"')
    assert cli("regress m.toml")[0] == 0
    assert "code8.json" in cli("verify code{n}.json 8 --rho 2")[2]
    found = graphcodes.search("code{n}.json", "5..7", rho=2)
    rows = list(csv.DictReader(graphcodes.report(found, format="csv").text.splitlines()))
    expected = [(row["dimension"], row["distance"]) for row in oracle.EXPECTED[3:6]]
    assert [(row["dimension"], row["distance"]) for row in rows] == expected
    for kind in ("csv", "markdown", "latex", "html"):
        assert not re.search("primitive|omposite", graphcodes.report(found, format=kind).text)
    assert r"$\geq 2$" in graphcodes.report(graphcodes.search("c3", 11, rho=1), format="latex").text


def test_equations_are_one_check_for_each_coordinate():
    def coefficients(i, j):
        return [i * j % 8, (i + 1) << 70]

    code = from_equations(5, coefficients)
    for word in combinations(oracle.all_edges(5), 3):
        sums = [reduce(xor, terms) for terms in zip(*(coefficients(*e) for e in word), strict=True)]
        assert bool(code.violated(word)) == any(sums)
    for bad, cause in (
        (lambda i, j: -1, "at least 0"),
        (lambda i, j: [1] * (i + 1), "2 coefficients"),
    ):
        with pytest.raises(InputError, match=cause):
            from_equations(3, bad)


def test_a_galois_array_gives_its_degree_and_its_characteristic():
    """These are the attributes that galois puts on the class of an array."""
    even = type("GF16", (np.ndarray,), {"characteristic": 2, "degree": 4, "order": 16})
    odd = type("GF9", (np.ndarray,), {"characteristic": 3, "degree": 2, "order": 9})
    assert from_equations(3, lambda i, j: np.array([i, j]).view(even)).num_checks == 8
    with pytest.raises(InputError, match=r"GF\(9\)"):
        from_equations(3, lambda i, j: np.array(1).view(odd))


ARRAYS = """
import graphcodes

def rdp(p):
    if p == 6:
        raise ValueError("p <b> 6")
    rows = [[(v, s) for v in range(p)] for s in range(p - 1)]
    cells = [cell for row in rows for cell in row]
    diagonals = [[c for c in cells if sum(c) % p == d] + [(p, d)] for d in range(p - 1)]
    return graphcodes.from_checks(None, rows + diagonals, graph=f"disks:{p - 1}+2x{p - 1}")

def stars(m):
    return graphcodes.from_checks(m + 1, [[(h, v) for v in range(m + 1)] for h in range(m + 1)])

def parity(n):
    return [[(v, v) for v in range(n // (n != 4))]]
"""


def test_a_family_by_its_own_parameter(cli, tmp_path):
    (tmp_path / "my.py").write_text(ARRAYS)
    status, output, _ = cli("search my.py:rdp 3..9 --only odd --json -o out.jsonl")
    found = [(r["argument"], r["n"], r["verdict"]) for r in map(json.loads, output.splitlines())]
    # RDP corrects two failures just if p is prime.
    assert found == [(3, 4, "proved"), (5, 6, "proved"), (7, 8, "proved"), (9, 10, "refuted")]
    status, output, _ = cli("search my.py:rdp 3..9 -o out.jsonl")
    assert (status, "4 rows came from" in output, "5: n = 6 " in output) == (0, True, True)
    table = csv.DictReader(cli("report out.jsonl --format csv")[1].splitlines())
    assert [(row["argument"], row["n"]) for row in table][2:5] == [
        ("5", "6"),
        ("6", ""),
        ("7", "8"),
    ]
    assert "| argument | n |" in cli("report out.jsonl")[1]

    result = json.loads(
        cli("verify my.py:rdp 5 --graph disks:4+2x4 --certificate {n}.json --json")[1]
    )
    assert (result["argument"], result["n"], cli("check 6.json")[0]) == (5, 6, 0)
    assert cli("search my.py:rdp 3 --rho 4")[0] == 0
    assert "rho at n = 4" in cli("search my.py:rdp 3 --rho 5")[2]


def test_a_word_is_not_decoded_by_the_code_of_another_argument(cli, tmp_path):
    (tmp_path / "my.py").write_text(ARRAYS)
    cli("encode my.py:stars 3 --random -o w.csv")
    cli("verify my.py:rdp 3 --certificate c.json")
    for line in ("decode my.py:stars w.csv --failed 0", "check c.json --code my.py:rdp"):
        status, _, errors = cli(line)
        assert (status, "by name" in errors) == (2, True)


def test_a_matrix_of_another_width_is_still_an_error():
    with pytest.raises(InputError, match="has n = 2, not 3"):
        graphcodes.load_code(lambda n: np.ones((1, 3)), 3)


def test_an_exception_stays_in_the_report_until_it_is_mended(cli, tmp_path):
    (tmp_path / "my.py").write_text(ARRAYS)
    for _ in range(2):
        assert cli("search my.py:rdp 5..7 --rho 1,2 -o out.jsonl")[0] == 0
    assert (tmp_path / "out.jsonl").read_text().count("ValueError") == 1
    for kind in ("markdown", "csv", "latex", "html"):
        text = cli(f"report out.jsonl --format {kind}")[1]
        assert (text.count("raised") >= 2, "<b>" in text) == (True, kind == "csv")
    (tmp_path / "my.py").write_text(ARRAYS.replace("p == 6", "p == 0"))
    cli("search my.py:rdp 5..7 -o out.jsonl")
    assert "raised" not in cli("report out.jsonl")[1]

    assert cli("search my.py:parity 3..5 --rho 1 --jobs 1 -o bug.jsonl")[0] == 2
    assert re.search(r"\| 4 \| raised .*ZeroDivisionError", cli("report bug.jsonl")[1])
