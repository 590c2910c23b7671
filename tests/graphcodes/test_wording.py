"""Results speak the user's language, and say each thing once."""

import re
import shlex

import pytest

import graphcodes

RAID = "raid.csv --graph disks:4+2 --q 256"
WIDE = "mds:2 --graph disks:4x3 --q 16"


@pytest.fixture(autouse=True)
def files(tmp_path):
    (tmp_path / "raid.csv").write_text("1,1,1,1,1,0\n1,2,4,8,0,1\n")
    (tmp_path / "checks.csv").write_text("1,0,1,0,0,1\n0,1,0,1,0,0\n0,1,0,0,1,0\n")
    (tmp_path / "data").write_text("some data")


@pytest.mark.parametrize("code", [RAID, WIDE])
@pytest.mark.parametrize(
    "lines",
    [
        "verify {}",
        "verify {} --rho 3 --count",
        "verify {} --rho 2 --plus 1",
        "verify {} --failed 0,1 --failed 0,1,2",
        "verify {} --rho 2 --plus 100",
        "verify {} --failed 0,99",
        "rank {}",
        "distance {}",
        "search {} --rho 2 --plus 1 --out s; report s",
        "prove {} --rho 3 -o proofs",
        "prove {} --rho 3 --format coq -o proofs",
        "verify {} --rho 3 --certificate c; check c; check c --rho 3 --plus 1",
        "crosscheck {} --rho 1 --samples 1 --jobs 1",
        "encode {} --random -o w.csv; decode {} w.csv --failed 0,1,2",
        "encode {} --data data --shards s; decode s --check",
    ],
)
def test_on_disks_no_text_speaks_of_nodes_or_edges(code, lines, cli):
    for line in lines.replace("{}", code).split("; "):
        text = "".join(cli(line)[1:])
        assert "disk" in text
        assert not re.search(r"\b(nodes?|edges?|(\d+)-\2)\b", text), text


@pytest.mark.parametrize(
    ("line", "size"),
    [
        (f"verify {RAID}", "on 4 data and 2 parity disks"),
        ("verify mds:1 --graph disks:6x1 --q 7", "on 5 data and 1 parity disk"),
        ("distance mds:3 --graph disks:7x1 --q 7", "on 4 data and 3 parity disks"),
        ("verify mds:1 --graph disks:3+1x3 --q 16", "on 3 data and 1 parity disk of 3 symbols"),
        ("verify mds:1 --graph disks:4x3 --q 16", "of 3 symbols (9 data and 3 parity symbols)"),
    ],
)
def test_the_first_line_counts_data_and_parity(line, size, cli):
    assert f"{size} " in cli(line)[1].splitlines()[0]


def test_a_witness_on_disks_names_each_symbol_with_its_label():
    checks = [{(0, 1): 1, (2, 0): 2}, {(0, 0): 1}, {(2, 1): 1}]
    code = graphcodes.from_checks(None, checks, graph="disks:3x2", q=3)
    result = graphcodes.verify(code, failed=[0, 2])
    label = result.witness.labels[0]  # 1 + 2 = 0, so both labels are the same
    assert f"disk 0: symbol 1={label}; disk 2: symbol 0={label}" in str(result)


@pytest.mark.parametrize(
    ("line", "facts"),
    [
        (f"verify {RAID}", ["GF(256)", "4 data"]),
        (f"verify {WIDE}", ["GF(16)", "4 disks"]),
        ("rank checks.csv", ["GF(2)", "undirected"]),
        ("verify field:2 5 --graph directed --q 3", ["GF(3)", "directed graph"]),
    ],
)
def test_the_graph_and_the_field_are_named_once(line, facts, cli):
    output = cli(line)[1]
    assert [output.count(fact) for fact in facts] == [1, 1]


@pytest.mark.parametrize(
    ("question", "why", "pointers"),
    [
        ("c2 9", "Theorem 2 needs n to be prime, but 9 = 3 * 3", 2),
        ("c2 2", "Theorem 2 needs an odd prime", 2),
        ("c3 2", "Theorem 5 needs n to be at least 5", 2),
        ("slopes:2 7", "all 6 nonzero numbers modulo 7, but they reach only 3", 2),
        ("c3 10 --rho 2", "10 = 2 * 5", 2),
        ("c3 5 --rho 4", "made for 3 failures", 1),
    ],
)
def test_a_refuted_code_of_the_paper_says_why_and_where_to_look(question, why, pointers, cli):
    output = cli(f"verify {question}")[1]
    assert why in output.splitlines()[1]
    commands = re.findall(r"  graphcodes (show .*|audit \d+)", output)
    assert len(commands) == pointers
    for command in commands:
        status, said, _ = cli("", *shlex.split(command))
        assert (status, "first break" in said or "wrote a picture" in said) == (0, True)


def test_no_command_is_suggested_past_its_limit(cli):
    assert "graphcodes audit" not in cli("verify c2 201")[1]
    assert "graphcodes show" not in cli("verify c2 2001")[1]


def test_the_help_starts_with_the_main_commands(cli):
    listed = re.findall(r"^  ([a-z]+)  ", cli("--help")[1], re.MULTILINE)
    assert listed[:4] == ["verify", "search", "check", "regress"]
