import json
import shutil
import sys
from itertools import combinations

import pytest

import graphcodes
from graphcodes import InputError, search
from graphcodes.checkers.result_file import as_row, parse_row, read_results
from graphcodes.codes.loading.journal import open_journal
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


@pytest.mark.slow
def test_resuming_after_sigkill(spawn, tmp_path):
    out = tmp_path / "out.jsonl"
    process = spawn("search c3 2..220 --out out.jsonl")
    oracle.wait_for(lambda: out.exists() and out.read_bytes().count(b"\n") > 10)
    process.kill()
    process.wait()
    resumed = search("c3", "2..220", out=out)
    assert resumed.resumed > 10
    assert resumed.rows == search("c3", "2..220").rows
    assert [*map(as_row, read_results(out)[0])] == [row.to_json() for row in resumed.rows]
    assert out.read_bytes().count(b"\n") == 219


def test_unknown_rows_are_tried_again(tmp_path, cli):
    assert cli("search c3 11 13 --timeout 1e-9 --out out.jsonl")[0] == 3
    assert cli("search c3 11 13 --out out.jsonl")[0] == 0
    assert [row.verdict for row in read_results(tmp_path / "out.jsonl")[0]] == ["proved"] * 2


def test_other_questions_are_neither_reused_nor_lost(tmp_path):
    out, file = tmp_path / "out.jsonl", tmp_path / "code.json"
    assert search("c2", 7, out=out).rows[0].verdict == "proved"
    assert search("c3", 7, out=out).rows[0].verdict == "refuted"
    assert search("c3", 7, rho=2, out=out).rows[0].verdict == "proved"
    for name, verdict in ("slopes:3+loops", "proved"), ("c3", "refuted"):
        graphcodes.export(name, 7, output=file)
        assert search(file, rho=3, out=out).rows[0].verdict == verdict
    assert len(read_results(out)[0]) == 5


def test_a_second_run_on_one_file_is_refused(tmp_path):
    fcntl = pytest.importorskip("fcntl")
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
    resource = pytest.importorskip("resource")

    def small_disk():
        resource.setrlimit(resource.RLIMIT_FSIZE, (2000, 2000))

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


def test_a_family_with_gaps_keeps_its_other_rows(cli, tmp_path):
    (tmp_path / "f.py").write_text(
        "def odd(n):\n    if n % 2 == 0:\n        raise ValueError('n must be odd')\n"
        "    return [[(h, v) for v in range(n)] for h in range(n)]\n"
        "def broken(n):\n    return 1 / (n - 5) and []\n"
    )
    status, output, _ = cli("search f.py:odd 4..8 --rho 1")
    assert status == 0 and "2 proved" in output
    assert "at n = 4, 6, 8" in output and "line 3: ValueError: n must be odd" in output
    assert cli("search f.py:odd 4 6 --rho 1")[0] == 2
    assert cli("search f.py:broken 4..6 --rho 1")[0] == 2


def test_exact_distances_and_another_engine(tmp_path):
    out, sizes = tmp_path / "out.jsonl", (5, 7)
    assert {row.distance for row in graphcodes.search("c3", sizes, rho=1, out=out).rows} == {None}
    result = graphcodes.search("c3", sizes, rho=1, distance=True, engine="sat", out=out)
    expected = [
        int(row["distance"])
        for row in oracle.EXPECTED
        if row["code"] == "c3" and int(row["n"]) in sizes
    ]
    assert [(row.distance, row.engine) for row in result.rows] == [(d, "sat") for d in expected]
    assert result.resumed == 0
    assert graphcodes.search("c3", sizes, rho=1, distance=True, engine="sat", out=out).resumed == 2


def test_a_report_names_its_code_and_gives_one_distance(cli):
    assert cli("search field:3 7 --rho 2,3 --q 3 --graph simple --output r.jsonl")[0] == 0
    _, table, _ = cli("report r.jsonl --format latex --name", "A_1 & co")
    assert table.count(r"A\_1 \& co, simple graph, GF(3)") == 2
    assert table.count(r"$\geq 4$") == 2
    assert cli("report r.jsonl --name other=B")[0] == 2


@pytest.mark.parametrize("graph", ["directed", "disks:3x2", [(0, 1), (1, 2), (1, 2)]])
def test_rows_on_other_graphs_and_fields_come_back(graph, tmp_path):
    def one_check(n):
        return [{(1, 1, 0) if graph == "disks:3x2" else (0, 1): 2}]

    options = {"rho": 1, "graph": graph, "q": 9, "out": tmp_path / "out.jsonl"}
    first, again = (graphcodes.search(one_check, 3, **options) for _ in range(2))
    assert (again.resumed, again.rows) == (1, first.rows)
    assert json.loads(options["out"].read_text())["version"] == 4
    assert "GF(9)" in graphcodes.report(options["out"], format="html").text
    assert graphcodes.search(one_check, 3, **{**options, "q": 3}).resumed == 0


def test_the_frozen_results_of_version_2_open(tmp_path):
    out = shutil.copy(oracle.DATA / "v3" / "results.jsonl", tmp_path / "out.jsonl")
    result = graphcodes.search("product:2", "3..4", graph="directed", q=4, rho=3, out=out)
    assert result.resumed == 2
    assert [(row.verdict, row.rank) for row in result.rows] == [("refuted", 8), ("refuted", 12)]


def test_a_report_sets_the_rows_of_an_edited_code_apart(tmp_path):
    out = tmp_path / "out.jsonl"
    good, bad = (graphcodes.from_checks(5, oracle.slope_checks(5)[:k], "mine") for k in (10, 7))
    for code, current, earlier in (
        (good, "", ""),
        (bad, "refuted", "proved"),
        (good, "proved", "refuted"),
    ):
        search(code, rho=2, out=out)
        if earlier:
            with pytest.warns(graphcodes.GraphCodesWarning, match="edited since"):
                lines = graphcodes.report(out, format="csv").text.splitlines()[1:]
            verdicts = {line.split(",")[0]: line.split(",")[4] for line in lines}
            assert verdicts == {"mine": current, "mine (earlier version)": earlier}


@pytest.mark.parametrize("generator", [False, True])
@pytest.mark.parametrize("is_edited", [False, True])
@pytest.mark.filterwarnings("ignore:.*edited since")
def test_an_edit_outdates_the_rows_of_every_question(generator, is_edited, tmp_path):
    out, options = tmp_path / "out.jsonl", {"graph": "disks:5x1", "q": 7, "generator": generator}
    for last, avoidable in (3, True), (3 + is_edited, False):
        code = graphcodes.from_matrix([[1, 1, 1, 1, 0], [1, 2, last, 0, 1]], **options)
        search(code, rho=2, avoidable=avoidable, out=out)
    assert graphcodes.report(out, format="csv").text.count("earlier version") == is_edited


def test_each_code_is_built_once(tmp_path):
    built = []

    def family(n):
        built.append(n)
        return graphcodes.load_code("c3", n)

    for sizes, expected in ("5..7", [5, 6, 7]), ("5..8", [5, 6, 7, 8]):
        built.clear()
        graphcodes.search(family, sizes, out=tmp_path / "rows.jsonl")
        assert sorted(built) == expected
