import json
import os
import re
import subprocess
import sys

import numpy as np
import pytest

import graphcodes
from graphcodes._cli.app import build
from tests import oracle

VERDICT_KEYS = {"code", "n", "rho", "verdict", "rank", "engine", "witness"}


@pytest.mark.parametrize(
    ("line", "status", "lines", "keys"),
    [
        ("verify c3 11 13", 0, 2, VERDICT_KEYS),
        ("verify c3 5..7", 1, 3, VERDICT_KEYS),
        ("search c3 5..7", 0, 3, VERDICT_KEYS),
        ("rank c2 2..4", 0, 3, {"code", "n", "rank", "dimension"}),
        ("distance c3 3 7", 0, 2, {"code", "n", "distance", "witness"}),
        ("audit 5 7", 0, 48, {"n", "id", "status", "as_printed", "step"}),
        ("crosscheck c2 3", 0, 1, {"agree", "ambiguous"}),
        ("encode c2 5 --random", 0, 1, {"matrix"}),
        ("prove c2 5 -o proofs", 0, 1, {"path", "proofs"}),
    ],
)
def test_json_lines(line, status, lines, keys, cli):
    found, output, errors = cli(line + " --json")
    assert (found, errors, output.count("\n")) == (status, "", lines)
    assert all(keys <= json.loads(text).keys() for text in output.splitlines())


def test_a_witness_in_json(cli):
    witness = json.loads(cli("verify c3 7 --json")[1])["witness"]
    assert witness.keys() == {"cover", "edges", "columns", "labels", "extra"}
    assert oracle.refutes(oracle.c3_checks(7), 3, witness["cover"], witness["edges"])
    assert witness["columns"] == [oracle.all_edges(7).index(tuple(e)) for e in witness["edges"]]


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("verify c3 0", "from 1 to 20000, not 0"),
        ("verify c3 1000000000", "not 1000000000"),
        ("verify c3 5..1000000000", "not 1000000000"),
        ("verify c3 9..5", "empty"),
        ("verify c3 seven", "'seven'"),
        ("verify c3 7 --rho -1", "not -1"),
        ("verify c3 13 7 --rho 8", "not 8"),
        ("verify c3 7 --rho x", "rho is written like"),
        ("verify c3 7 --engine sat --solver best", "'best'"),
        ("verify c3 7 --engine magic", "'magic'"),
        ("verify c3 7 --solver cadical", "engine sat"),
        ("verify c3 7 --timeout 0", "positive"),
        ("verify c3 7 --timeout nan", "positive"),
        ("verify c3 7 --jobs 0", "jobs"),
        ("verify c3 4003 --engine sat --encoding oneshot", "1024"),
        ("verify c3 5 7 --certificate c.json", "{n}"),
        ("verify c3 7 --certificate no/c.json", "cannot write"),
        ("verify c3 7 --scheduler foo://127.0.0.1:1", "unknown address scheme"),
        ("show c3 7 --timeout 1 -o f.png", "witness"),
        ("verify c3", "needs n"),
        ("verify gone.json --rho 2", "gone.json"),
        ("verify . --rho 2", "cannot read"),
        ("verify", "CODE"),
        ("frobnicate", "frobnicate"),
        ("check gone.json", "cannot read"),
        ("encode c2 5", "exactly one"),
        ("export c3 7 -o f.xyz", "suffix"),
        ("export c3 7 --cover 0,9 -o f.cnf", "not 9"),
        ("export c3 7 -o f.smt2 --proof p", "dimacs"),
        ("export c3 11 -o f.cnf --proof f.cnf", "overwrite"),
        ("export c3 11 -o f.cnf --proof f.lrat", "needs a cover"),
        ("export c3 10037 -o f.mtx", "4096"),
        ("prove c3 4003 -o f", "4096"),
        ("crosscheck c3 1019", "320"),
        ("audit 5..5000", "200"),
        ("synthesize 7 --rho 1 --method slopes", "from 2"),
        ("show c3 13 --witness -o f.png", "no witness"),
        ("show c3 1019 -o f.png", "129"),
    ],
)
def test_bad_input_gets_one_line(line, cause, cli, tmp_path):
    status, output, errors = cli(line)
    assert (status, output, errors.count("\n"), list(tmp_path.iterdir())) == (2, "", 1, [])
    assert cause in errors


def test_a_file_needs_rho_and_finds_its_symmetry(cli):
    cli("export c3 29 -o c3.alist")
    assert "needs rho" in cli("verify c3.alist")[2]
    assert "has n = 29" in cli("verify c3.alist 13 --rho 3")[2]
    assert json.loads(cli("verify c3.alist --rho 3 --json")[1])["group_order"] == 29 * 28


@pytest.mark.parametrize(
    "line",
    [
        "verify c.json --rho 2 --certificate ./c.json",
        "export c.json --format dimacs --rho 2 -o c.json",
        "export c.json --cover 0 -o f.cnf --proof c.json",
        "regress m.toml --junit m.toml",
        "regress m.toml --junit c.json",
        "encode c.json --random -o c.json",
        "encode c2 5 --message w.csv -o w.csv",
        "decode c2 w.csv --message-out w.csv",
        "decode c2 w.csv -o same --message-out same",
    ],
)
def test_no_output_replaces_an_input(line, cli, tmp_path):
    cli("export c2 5 -o c.json")
    cli("encode c2 5 --random -o w.csv")
    (tmp_path / "m.toml").write_text('[[claim]]\ncode = "c.json"\nrank = 9')
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    status, _, errors = cli(line)
    assert (status, "overwrite" in errors) == (2, True)
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before


def test_a_time_limit_still_gives_a_line_for_each_n(cli):
    status, output, _ = cli("crosscheck c2 5 7 --timeout 1e-9 --json")
    rows = [json.loads(line) for line in output.splitlines()]
    assert (status, [(row["n"], row["agree"]) for row in rows]) == (3, [(5, False), (7, False)])


def test_a_users_codes_py_hides_nothing(spawn, tmp_path):
    (tmp_path / "codes.py").touch()
    assert spawn("verify c3 5 --engine sat").wait(60) == 0


def test_encode_damage_decode(cli, tmp_path):
    (tmp_path / "bits").write_text("10" * 17 + "1\n")
    word = cli("encode c3 11 --message bits")[1]
    cells = np.array([line.split(",") for line in word.split()])
    cells[[1, 4, 9]] = cells[:, [1, 4, 9]] = "?"
    np.savetxt(tmp_path / "damaged.csv", cells, fmt="%s", delimiter=";")
    assert cli("decode c3 damaged.csv --message-out back") == (0, word, "")
    assert (tmp_path / "back").read_text() == (tmp_path / "bits").read_text()
    assert cli("decode c3 damaged.csv -o word.npy")[:2] == (0, "")
    assert cli("decode c3 word.npy --failed 0,2")[1] == word
    status, output, errors = cli("decode c3 damaged.csv --failed 0")
    assert (status, output, "ambiguous" in errors) == (1, "", True)
    assert "contradict" in cli("decode slopes:3 word.npy")[2]


def test_check_takes_several_files(cli, tmp_path):
    assert cli("verify c3 5 7 --certificate c{n}.json")[0] == 1
    assert cli("check c5.json c7.json")[0] == 0
    (tmp_path / "c7.json").write_text("{")
    status, output, _ = cli("check c7.json c5.json")
    assert (status, [line.split()[0] for line in output.splitlines()]) == (1, ["INVALID", "VALID"])


@pytest.mark.parametrize("command", build().commands)
def test_help_has_examples(command, cli):
    status, output, _ = cli(f"{command} --help")
    assert status == 0
    assert not re.search(r"<\w|\{[A-Z]|\.{6}", output)
    assert f"  graphcodes {command}" in output.partition("Examples:")[2]


def test_small_jobs_load_no_compiler_and_help_no_numpy():
    script = """
import sys
from graphcodes._cli.app import run
run(["--help"])
assert "numpy" not in sys.modules
run(["verify", "c3", "13"])
assert not {"numba", "z3", "pysat", "matplotlib"} & set(sys.modules)
"""
    assert subprocess.run([sys.executable, "-c", script], capture_output=True).returncode == 0


def test_an_ascii_locale_and_a_foreign_name(spawn, tmp_path):
    graphcodes.export("c3", 7, output=tmp_path / "größe.json")
    environment = {**os.environ, "LC_ALL": "C", "PYTHONIOENCODING": "ascii", "PYTHONUTF8": "0"}
    process = spawn("verify größe.json --rho 3", env=environment)
    output, errors = process.communicate(timeout=60)
    assert (process.returncode, errors, output.isascii(), "\x1b" in output) == (1, "", True, False)


def test_a_closed_pipe_is_quiet_and_not_a_verdict(spawn):
    process = spawn("rank c3 2..2000 --json")
    process.stdout.readline()
    process.stdout.close()
    assert (process.wait(60), process.stderr.read()) == (141, "")


@pytest.mark.parametrize("width", [24, 40, 80])
def test_text_fits_a_narrow_terminal(width):
    result = graphcodes.verify("c3", 7)
    assert max(map(len, result._text(width).splitlines())) <= width
    assert result._text(width).split() == str(result).split()


@pytest.mark.parametrize("package", ["click", "numpy"])
@pytest.mark.parametrize(
    "fault",
    ["raise RuntimeError", "raise SystemExit(0)", "import ctypes; ctypes.CDLL(None).exit(1)"],
)
def test_no_early_fault_passes_for_a_verdict(package, fault, spawn, tmp_path):
    (tmp_path / f"{package}.py").write_text(fault)
    assert spawn("verify c3 7").wait(60) == 4


@pytest.mark.posix
def test_a_working_folder_that_is_gone(tmp_path):
    (folder := tmp_path / "gone").mkdir()
    line = f"rmdir ../gone && exec {sys.executable} -m graphcodes verify c3 11 --engine all"
    assert subprocess.run(line, shell=True, cwd=folder, capture_output=True).returncode == 0
