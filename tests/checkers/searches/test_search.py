import fcntl
import json
import resource
import sys
from itertools import combinations

import pytest

import graphcodes
from graphcodes import InputError, search
from graphcodes.checkers.searches.search_rows import parse_row, read_results
from graphcodes.codes.formats.journal import open_journal
from tests import oracle


@pytest.mark.parametrize("name", ["c2", "c3"])
def test_rows_match_the_expected_values(name):
    result = search(name, "2..40")
    expected = [row for row in oracle.EXPECTED if row["code"] == name]
    for row, known in zip(result.rows, expected, strict=True):
        distance = int(known["distance"] or 99)
        assert row.rank == int(known["rank"])
        assert (row.verdict, row.distance) == (
            ("refuted", distance) if distance <= row.rho else ("proved", None)
        )
        if row.witness:
            checks = oracle.slope_checks(row.n, [2] * (name == "c3"))
            assert oracle.refutes(checks, distance, row.witness.cover, row.witness.edges)
    assert (result.failures_inside, result.successes_outside) == ((), (3,) if name == "c3" else ())


@pytest.mark.parametrize(
    ("only", "sizes"),
    [
        ("composite", [6, 8, 9, 10]),
        ("prime", [5, 7, 11]),
        ("primitive", [5, 11]),
        ("non-primitive", [7]),
    ],
)
def test_classes(only, sizes):
    assert [row.n for row in search("c3", "5..11", only=only).rows] == sizes


def test_failing_orbits_account_for_every_failing_set():
    [row] = search("c3", 10, failing_orbits=True).rows
    dimensions = [
        oracle.hidden_dimension(10, oracle.c3_checks(10), c) for c in combinations(range(10), 3)
    ]
    listed = [orbit.dimension for orbit in row.failing_orbits for _ in range(orbit.size)]
    assert sorted(listed) == sorted(filter(None, dimensions))


def test_a_family_is_a_function_of_n():
    rows = search(lambda n: oracle.slope_checks(n), range(4, 8), rho=2).rows
    assert [row.verdict for row in rows] == ["refuted", "proved", "refuted", "proved"]


def test_resuming_from_a_cut_at_any_byte(tmp_path):
    out = tmp_path / "out.jsonl"
    whole = search("c3", "5..7", out=out).rows
    data = out.read_bytes()
    for cut in {*range(0, len(data), 23), 1, data.index(b"\n"), len(data) - 1, len(data)}:
        for padding in (b"", b"\0\0\0"):
            out.write_bytes(data[:cut] + padding)
            result = search("c3", "5..7", out=out)
            assert (result.rows, out.read_bytes()) == (whole, data)
            assert result.resumed == data[: cut + 1].count(b"\n")


def test_resuming_after_sigkill(spawn, tmp_path):
    out = tmp_path / "out.jsonl"
    process = spawn("search c3 2..220 --out out.jsonl")
    oracle.wait_for(lambda: out.exists() and out.read_bytes().count(b"\n") > 10)
    process.kill()
    process.wait()
    resumed = search("c3", "2..220", out=out)
    assert resumed.resumed > 10
    assert list(resumed.rows) == read_results(out) == list(search("c3", "2..220").rows)
    assert out.read_bytes().count(b"\n") == 219


def test_unknown_rows_are_tried_again(tmp_path, cli):
    assert cli("search c3 11 13 --timeout 1e-9 --out out.jsonl")[0] == 3
    assert cli("search c3 11 13 --out out.jsonl")[0] == 0
    assert [row.verdict for row in read_results(tmp_path / "out.jsonl")] == ["proved"] * 2


def test_other_questions_are_neither_reused_nor_lost(tmp_path):
    out, file = tmp_path / "out.jsonl", tmp_path / "code.json"
    assert search("c2", 7, out=out).rows[0].verdict == "proved"
    assert search("c3", 7, out=out).rows[0].verdict == "refuted"
    assert search("c3", 7, rho=2, out=out).rows[0].verdict == "proved"
    for name, verdict in ("slopes:3+loops", "proved"), ("c3", "refuted"):
        graphcodes.export(name, 7, output=file)
        assert search(file, rho=3, out=out).rows[0].verdict == verdict
    assert len(read_results(out)) == 5


def test_a_second_run_on_one_file_is_refused(tmp_path):
    with open(out := tmp_path / "out.jsonl", "w") as held:
        fcntl.flock(held, fcntl.LOCK_EX)
        with pytest.raises(InputError, match="another run"):
            search("c3", 5, out=out)


@pytest.mark.parametrize(
    "text", ["my notes", '{"n": 7, "checks": []}', '{"title": "unfinished', "{\n}"]
)
def test_another_kind_of_file_is_left_alone(text, tmp_path):
    (out := tmp_path / "file").write_text(text)
    with pytest.raises(InputError, match="line 1"):
        search("c3", 5, out=out)
    assert out.read_text() == text


def test_a_full_disk_is_a_clear_error_and_tears_nothing(spawn, tmp_path):
    def small_disk():
        resource.setrlimit(resource.RLIMIT_FSIZE, (1500, 1500))

    process = spawn("search c3 2..30 --out out.jsonl", preexec_fn=small_disk)
    errors = process.communicate(timeout=60)[1]
    assert (process.returncode, errors) == (2, "error: cannot write out.jsonl: File too large\n")
    lines = (tmp_path / "out.jsonl").read_text().splitlines()
    assert [json.loads(line)["n"] for line in lines[:3]] == [2, 3, 4]
    assert lines[-1].endswith("}")


def test_results_are_kept_and_locked_without_fcntl(tmp_path, monkeypatch):
    import filelock  # noqa: F401 (before fcntl is hidden, so that it has a real lock to offer)

    monkeypatch.setitem(sys.modules, "fcntl", None)
    out = tmp_path / "out.jsonl"
    assert [graphcodes.search("c3", "5..7", out=out).resumed for _ in range(2)] == [0, 3]
    with open_journal(out, parse_row), pytest.raises(InputError, match="another run"):
        graphcodes.search("c3", "5..7", out=out)
