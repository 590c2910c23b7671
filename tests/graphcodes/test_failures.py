"""Named failures, further edges, avoidable failures and counts, against brute force."""

import copy
import csv
import json
from itertools import combinations, product
from math import comb

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import graphcodes
from graphcodes import InputError, InternalError, Witness, from_matrix, verify
from graphcodes.checkers.engines import edge_walk, rank_engine, tree_walk
from graphcodes.checkers.witness import objection
from graphcodes.codes.fields.finite_field import finite_field
from graphcodes.codes.graphs.failures import Failures
from graphcodes.codes.kernels.runtime import loader
from graphcodes.proofs import standalone_matrix
from tests import wide_oracle as wide
from tests.oracle import DATA

pytestmark = pytest.mark.filterwarnings("ignore::graphcodes.GraphCodesWarning")

BYTES = finite_field(256)


def lrc(points):
    """Two groups of six data disks, a local parity for each, and two global parities."""
    rows = [[1] * 6 + [0] * 6, [0] * 6 + [1] * 6, points, BYTES.multiply(points, points)]
    return from_matrix(np.array(rows), "lrc", graph="disks:12+4", q=256)


GOOD, NAIVE = lrc([1, 2, 3, 4, 5, 6, 16, 32, 48, 64, 80, 96]), lrc(list(range(1, 13)))
GROUPS = [[0, 1, 2, 3, 4, 5, 12], [6, 7, 8, 9, 10, 11, 13]]
LAYOUT = {"avoidable": True, "groups": GROUPS}


def sector_disk(n, r, exponents):
    cells = [(v, i) for v in range(n) for i in range(r)]
    rows = [[int(i == k) for _, i in cells] for k in range(r)]
    rows += [[int(BYTES.power(2, e * (i * n + v))) for v, i in cells] for e in exponents]
    return from_matrix(rows, **wide.declared(rows, f"disks:{n}x{r}", 256))


def is_matched(matrix, edges):
    """By Hall's theorem: any k of the edges lie in at least k checks."""
    subsets = (s for k in range(1, len(edges) + 1) for s in combinations(edges, k))
    return len(edges) <= len(matrix) and all(
        sum(any(row[e] for e in s) for row in matrix) >= len(s) for s in subsets
    )


def brute_force(pairs, q, matrix, covers, plus, avoidable):
    """For each failure set in order: its nodes, its further edges, and what becomes of it."""
    for cover in covers:
        erased = wide.erased(pairs, cover)
        for extra in combinations([e for e in range(len(pairs)) if e not in erased], plus):
            edges = [*erased, *extra]
            if wide.field(q).rank([[row[e] for row in matrix] for e in edges]) == len(edges):
                yield cover, extra, "passes"
            else:
                is_excused = avoidable and not is_matched(matrix, edges)
                yield cover, extra, "unavoidable" if is_excused else "fails"


@st.composite
def questions(draw, orders=(2, 3, 4, 5, 8, 9), most=4):
    kind, n, pairs, q, matrix = draw(wide.codes(orders, most))
    matrix = matrix[:8]
    sets = st.lists(st.integers(0, n - 1), min_size=1, max_size=2, unique=True)
    named = draw(
        st.none() | st.lists(sets.map(sorted).map(tuple), min_size=1, max_size=3, unique=True)
    )
    rho = draw(st.integers(0, 2))
    covers = named or list(combinations(range(n), rho))
    room = min(len(pairs) - len(wide.erased(pairs, cover)) for cover in covers)
    options = {"failed": named} if named else {"rho": rho}
    options |= {"plus": draw(st.integers(0, min(2, room)))}
    options |= {"avoidable": draw(st.booleans()), "count": draw(st.booleans())}
    code = (
        graphcodes.load_code(lambda _: np.array(matrix), n, **wide.declared(matrix, kind, q))
        if isinstance(kind, str)
        else from_matrix(matrix, **wide.declared(matrix, kind, q))
    )
    outcomes = list(brute_force(pairs, q, matrix, covers, options["plus"], options["avoidable"]))
    if options["avoidable"]:
        sizes = [] if named else product(range(rho + 1), range(options["plus"] + 1))
        smaller = (brute_force(pairs, q, matrix, combinations(range(n), r), s, 1) for r, s in sizes)
        fails = [each for some in smaller for each in some if each[2] == "fails"]
        outcomes += [(*each[:2], "smaller") for each in fails if each not in outcomes]
        try:
            verify(code, **options)
        except InputError:  # test_layouts.py has the causes
            options["avoidable"] = False
            outcomes = list(brute_force(pairs, q, matrix, covers, options["plus"], False))
    return code, options, outcomes


def agrees(result, options, outcomes):
    fates = [fate for _, _, fate in outcomes]
    assert (result.verdict, result.sets) == (
        "refuted" if {"fails", "smaller"} & {*fates} else "proved",
        len(fates) - fates.count("smaller"),
    )
    assert result.failing == (fates.count("fails") if options["count"] else None)
    is_counted = options["avoidable"] and (options["count"] or result.ok)
    assert result.unavoidable == (fates.count("unavoidable") if is_counted else None)
    if result.witness and (options["plus"] or options["avoidable"] or "failed" in options):
        loss = result.witness.cover, result.witness.extra
        assert (*loss, "fails") in outcomes or (*loss, "smaller") in outcomes
    return True


@settings(max_examples=150)
@given(questions())
def test_the_rank_engine_and_the_checker_agree_with_brute_force(tmp_path, question):
    code, options, outcomes = question
    result = verify(code, **options, certificate=tmp_path / "c.json")
    assert agrees(result, options, outcomes)
    question = {key: value for key, value in options.items() if key != "count"}
    checked = graphcodes.check(tmp_path / "c.json", code=code, expect=result.verdict, **question)
    assert (checked.valid, checked.verdict, checked.unavoidable) == (
        True,
        result.verdict,
        result.unavoidable,
    )


@settings(max_examples=80)
@given(question=questions(most=5))
def test_all_methods_of_a_way_give_the_same_right_answer(question):
    """So the answer does not depend on which kernels are in the cache."""
    code, options, outcomes = question
    assert loader.available(edge_walk.EdgeWalk(code, Failures(1)).module)
    assert loader.available("tree.kernel") and loader.available("sparse.kernel")
    answers = []
    for place in range(4):

        def one_method(question, place=place):
            way = rank_engine.way_by_sets(question)
            method = way.methods[place % len(way.methods)]
            return way._replace(methods=[method._replace(module=None)])

        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(rank_engine, "way_for", one_method)
            patch.setattr(loader, "is_loaded", lambda module, place=place: place % 2)
            patch.setattr(tree_walk, "_NOTED_FAILURES", 2)
            patch.setattr(edge_walk, "_TASK_SECONDS", 0)  # so that each run is cut as far as can be
            patch.setattr(
                edge_walk, "walk_seconds", lambda _, __, width, size, *more: width >= size
            )
            result = verify(code, **options)
        assert agrees(result, options, outcomes)
        answers.append(result.to_json())
    assert answers == 4 * answers[:1]


@pytest.mark.slow
@pytest.mark.parametrize("engine", ["sat", "smt"])
@settings(max_examples=25)
@given(question=questions(orders=(2, 3, 4), most=3))
def test_the_solvers_agree_with_brute_force(engine, question):
    code, options, outcomes = question
    assert agrees(verify(code, **options, engine=engine, jobs=1), options, outcomes)


def test_all_engines_count_alike():
    result = verify("c2", 4, rho=1, plus=1, count=True, engine="all", jobs=1)
    assert [run.engine for run in result.runs] == ["rank", "sat", "smt"]
    assert len({(run.failing, run.unavoidable) for run in result.runs}) == 1
    assert "any rho nodes" in result.skipped["enumerate"]


def test_engines_that_count_differently_are_loud(monkeypatch):
    real = rank_engine.RankEngine.steps

    def steps(*arguments):
        return (step._replace(failing=2 * step.failing) for step in real(*arguments))

    monkeypatch.setattr(rank_engine.RankEngine, "steps", steps)
    with pytest.raises(InternalError, match="disagree"):
        verify("c2", 4, count=True, engine="all", jobs=1)


def test_the_known_answers():
    good, naive = (verify(code, **LAYOUT, count=True) for code in (GOOD, NAIVE))
    assert (good.verdict, good.sets, good.unavoidable, good.failing) == ("proved", 1820, 252, 0)
    assert (naive.verdict, naive.unavoidable, naive.failing) == ("refuted", 252, 33)
    assert verify(sector_disk(6, 4, (6, 12)), rho=1, plus=2).sets == 1140
    counted = [verify(sector_disk(8, 8, e), rho=1, plus=2, count=True) for e in ((1, 2), (1, -1))]
    assert [(result.sets, result.failing) for result in counted] == [(12_320, 50), (12_320, 0)]


def test_the_first_line_says_what_was_asked():
    lines = {
        "corrects every avoidable failure of 4 disks; of 1,820 sets, 252 are": {"avoidable": True},
        "corrects the failure of the disks {0, 6, 14}": {"failed": [14, 6, 0]},
        "corrects every failure among the sets of disks {0, 1}, {2}": {"failed": ["0,1", [2]]},
        "{4}, ... (9 in all) with the digest": {"failed": [[v] for v in range(9)]},
        "corrects every failure of 3 symbols": {"rho": 0, "plus": 3},
        "corrects every failure of 2 disks and 1 further symbol": {"rho": 2, "plus": 1},
        "does not correct every failure of the disk {3} and 3 further": {"failed": 3, "plus": 3},
    }
    for line, options in lines.items():
        text = str(verify(GOOD, **options))
        assert line in text.partition("\n")[0]
        assert not any(word in text for word in ("d >=", "d <=", "distance", "Singleton"))
    assert "d <= 4" in str(verify(GOOD, count=True))
    assert "theorem" not in str(verify("c3", 7, failed=[0, 1]))


def test_a_symmetry_is_used_only_where_it_keeps_the_question():
    # Swapping the two pairs keeps the code, but only the first of these ways to write it.
    for rows in ([[1, 1, 0, 0], [0, 0, 1, 1]], [[1, 1, 0, 0], [1, 1, 1, 1]]):
        code = from_matrix(rows, graph="disks:4x1").with_symmetries(["(0 1)", "(0 2)(1 3)"])
        options = {"rho": 2, "plus": 0, "avoidable": True, "count": True}
        outcomes = list(
            brute_force([(v, v) for v in range(4)], 2, rows, combinations(range(4), 2), 0, True)
        )
        assert agrees(result := verify(code, **options), options, outcomes)
        assert result.group_order == 1
    assert verify("c2", 9, failed=[[0, 1], [3, 6]]).witness.cover == (3, 6)
    with_group, without = (
        verify("c3", 7, rho=2, plus=3, count=True, symmetry=s) for s in (True, False)
    )
    assert (with_group.group_order, with_group.failing) == (42, without.failing)
    assert without.failing > 0


@pytest.mark.parametrize("q", [2, 256])
def test_a_systematic_generator_has_the_zeros_of_its_parity_part(q, tmp_path):
    parity = np.array([[1, 1, 0, 0], [0, 0, 1, 1], [1, 0, 0, 0]])
    words, order = np.hstack([np.eye(4, dtype=int), parity.T]), [6, 0, 1, 5, 2, 3, 4]
    checks = np.hstack([parity, np.eye(3, dtype=int)]).tolist()
    fates = [
        f
        for *_, f in brute_force(
            [(v, v) for v in range(7)], 2, checks, combinations(range(7), 3), 0, True
        )
    ]
    for matrix in (parity, words, words[:, order].T):
        code = from_matrix(matrix, graph="disks:4+3", q=q)
        result = verify(code, avoidable=True, count=True, certificate=tmp_path / "c.json")
        assert (result.unavoidable, "fails" in fates) == (fates.count("unavoidable"), False)
        assert graphcodes.check(tmp_path / "c.json", code=code, avoidable=True)
    with pytest.raises(InputError, match="without an identity"):
        verify(from_matrix([[1, 1, 1], [1, 2, 3]], graph="disks:2+1", q=5), avoidable=True)


def test_a_report_does_not_take_the_checks_of_a_generator_for_an_edit(cli, tmp_path):
    (tmp_path / "g.txt").write_text("1 1 0 1 0\n0 1 1 0 1")
    for options in ("", "--avoidable"):
        cli(f"search g.txt --generator --graph disks:2+3 --q 4 {options} -o out.jsonl")
    assert cli("report out.jsonl")[::2] == (0, "")


def test_few_dependent_sets_among_many_supports():
    chance = np.random.default_rng(0)
    matrix = chance.integers(1, 256, (8, 30)) * (chance.random((8, 30)) < 0.7)
    matrix[2:, [3, 17, 29]] = 0  # three edges in two checks, and no other set is short of checks
    matrix[:2, [3, 17, 29]] = [[1, 1, 1], [1, 2, 4]]
    result = verify(from_matrix(matrix, graph="disks:30x1", q=256), rho=3, avoidable=True)
    expected = sum(not is_matched(matrix.tolist(), s) for s in combinations(range(30), 3))
    assert (result.verdict, result.unavoidable, expected) == ("proved", 1, 1)


def test_a_witness_is_checked_against_the_question():
    found = verify(NAIVE, rho=3, plus=1, **LAYOUT).witness
    asked = Failures(3, plus=1, avoidable=True)
    assert objection(NAIVE, found, asked) is None
    word = found.edges, found.columns, found.labels
    for cover, extra, failures, cause in (
        (found.cover, (), Failures(3, plus=1), "1 further edges"),
        (found.cover, found.cover[:1], asked, "none of them at its cover"),
        (found.cover, (15,), asked, "misses|unavoidable"),
        (found.cover[:2], (*found.cover[2:], *found.extra), Failures(3, plus=2), "fewer than"),
        (found.cover, found.extra, Failures(3, ((0, 1, 2),), 1), "none of the named"),
    ):
        said = objection(NAIVE, Witness(16, cover, *word, extra=extra), failures)
        assert any(part in said for part in cause.split("|"))
    assert "unavoidable" in objection(GOOD, verify(GOOD).witness, Failures(4, avoidable=True))


def test_a_count_that_runs_out_of_time_keeps_its_witness():
    checks = np.random.default_rng(0).integers(4, size=(12, 200))
    code = from_matrix(checks, graph="disks:200x1", q=4, generator=False)
    loader.available("gfq.bytes_kernel")
    result = verify(code, rho=12, count=True, timeout=1)
    assert (result.verdict, result.failing, result.sets) == ("refuted", None, comb(200, 12))
    assert "not to the end: time limit" in str(result)
    assert verify("c2", 41, rho=20, count=True, timeout=1).verdict == "refuted"


@pytest.mark.parametrize(
    "text",
    [
        "0,3\n1 2 4\n",
        "\ufeffLost disks\r\n\r\n{3, 0}  # in May\r\n4;2;1;;\r\n",
        'first,second,third\n"0","3",\n1,2,4\n0,3',
        "[[0, 3],\n [1, 2, 4]]",
        "[0, 3]\n(1, 2, 4)",
    ],
    ids=range(5),
)
def test_a_file_of_sets(text, tmp_path):
    (tmp_path / "sets").write_bytes(text.encode())
    assert verify("c2", 5, failed=tmp_path / "sets").failed == ((0, 3), (1, 2, 4))


@pytest.mark.parametrize(
    ("line", "text", "cause"),
    [
        ("verify c2 5 --failed 0,5", "", "from 0 to 4, not 5"),
        ("verify c2 5 --failed 0,0", "", "twice"),
        ("verify c3 7 --failed 0 3 5", "", "could name nodes or values of n"),
        ("verify c3 7 --failed=0, 3 --json", "", "could name nodes or values of n"),
        ("search c3 --failed 0,1 --failed 2 11", "", "could name nodes or values of n"),
        ("verify c2 5 --failed 0,x", "", "or a file that exists"),
        ("verify c2 5 --failed ,", "", "none may be empty"),
        ("verify c2 5 --failed 0,1;2,3", "", "like 0,3,5"),
        ("verify c2 5 --failed sets", "2,3\nD0,D1", "line 2"),
        ("verify c2 5 --failed sets --certificate sets", "0 1", "overwrite"),
        ("search c2 3..9 --failed 0,4", "", "at n = 3"),
        ("verify c2 5 --failed sets", "# none yet\n", "holds no set"),
        ("verify c2 5 --failed sets", "[]", "a set is the numbers"),
        ("verify c2 5 --failed sets", "0 1\nand so on", "line 2"),
        ("verify c2 5 --failed sets", "rack A: 0 1\n2 3", "line 1"),
        ("verify c2 5 --failed sets", "0-3", "line 1"),
        ("verify c2 5 --failed 0,1 --rho 3", "", "leave out rho"),
        ("verify c2 5 --plus 7", "", "only 6 of the 15 edges"),
        ("verify c2 5 --plus -1", "", "plus must be"),
        ("verify c2 5 --plus 1 --engine enumerate", "", "any rho nodes"),
        ("verify c2 5 --count --engine sat --encoding oneshot", "", "any rho nodes"),
        ("search c2 5 --plus 1 --distance", "", "any rho nodes"),
        ("prove c2 5 --plus 1 -o out", "", "--plus"),
        ("export c2 5 --failed 0 --failed 1 --format smt2 -o out", "", "any rho nodes"),
    ],
)
def test_a_bad_question_is_refused(line, text, cause, cli, tmp_path):
    (tmp_path / "sets").write_text(text)
    status, _, errors = cli(line)
    assert (status, cause in errors, (tmp_path / "out").exists()) == (2, True, False)


def test_further_edges_that_only_some_nodes_leave_are_refused():
    star = from_matrix(np.eye(3, 4, dtype=int), graph=[(0, 1), (0, 2), (0, 3), (1, 2)])
    assert verify(star, rho=1, plus=1).sets == 1 + 2 + 2 + 3
    with pytest.raises(InputError, match="only 1 of"):
        verify(star, rho=1, plus=2)


def test_one_named_set_is_a_cover_for_export(cli, tmp_path):
    cli("export c2 5 --failed 0,2 -o a.cnf"), cli("export c2 5 --cover 0,2 -o b.cnf")
    assert (tmp_path / "a.cnf").read_text() == (tmp_path / "b.cnf").read_text()


def forgeries(good, naive):
    def changed(certificate, **parts):
        forged = copy.deepcopy(certificate)
        for key, value in parts.items():
            forged[key] = forged[key] | value if isinstance(value, dict) else value
        return forged

    yield changed(good, question={"avoidable": False}), "hide a codeword"
    yield changed(good, counts={"unavoidable": 251}), "counts are wrong"
    yield changed(good, counts={"sets": 1819}), "counts are wrong"
    yield changed(good, counts=None), "a proof has counts"
    yield changed(good, question={"failed": []}), "largest set"
    yield changed(good, question={"failed": [[0, 1, 2, 16]]}), "from 0 to 15"
    yield changed(good, question={"plus": 13}), "too few edges"
    yield changed(good, question={"avoidable": 1}), "true or false"
    excused = {"unavoidable": 285, "failing": 0}
    yield changed(naive, verdict="proved", witness=None, counts=excused), "hide a codeword"
    yield changed(naive, counts={"failing": 32}), "counts are wrong"
    yield changed(naive, question={"failed": [[0, 1, 2, 3]]}, counts=None), "none of the named"
    yield changed(naive, question={"plus": 1, "avoidable": False}, counts=None), "must have 1 items"
    unavoidable = verify(NAIVE).witness
    word = {key: list(getattr(unavoidable, key)) for key in ("cover", "columns", "labels")}
    yield changed(naive, witness=word), "unavoidable"


def test_the_checker_rejects_forged_questions_and_counts():
    good, naive = (
        json.loads((DATA / "v4" / f"{name}.json").read_text()) for name in ("lrc", "naive")
    )
    assert standalone_matrix.check(good).counts == {"sets": 1820, "unavoidable": 252, "failing": 0}
    assert standalone_matrix.check(naive).counts["failing"] == 33
    for forged, cause in forgeries(good, naive):
        with pytest.raises(standalone_matrix.Invalid, match=cause):
            standalone_matrix.check(forged)


def test_a_certificate_answers_only_its_own_question(cli):
    cli("verify c2 9 --failed 0,1 --failed 2,4 --certificate c.json")
    lines = (
        "",
        "--failed 4,2 --failed 0,1",
        "--rho 2",
        "--failed 0,1",
        "--failed 0,1 --failed 2,4 --plus 1",
    )
    assert [cli(f"check c.json {line}")[0] for line in lines] == [0, 0, 1, 1, 1]
    cli("verify c2 5 --certificate any.json")
    assert [cli(f"check any.json {line}")[0] for line in ("--rho 2", "--avoidable")] == [0, 1]


def test_a_manifest_pins_the_verdict_and_the_counts(cli, tmp_path):
    graphcodes.export(NAIVE, output=tmp_path / "lrc.json")
    verify(tmp_path / "lrc.json", rho=4, avoidable=True, certificate=tmp_path / "c.json")
    (tmp_path / "sets.txt").write_text("0 1 2\n0 6 12 14")

    def status(lines):
        (tmp_path / "m.toml").write_text(
            '[[claim]]\ncode = "lrc.json"\n' + lines.replace("; ", "\n")
        )
        return cli("regress m.toml")[0]

    pinned = 'rho = 4; avoidable = true; verdict = "refuted"; sets = 1820; unavoidable = 252'
    assert status(f'{pinned}; failing = 33; certificate = "c.json"') == 0
    assert status(f"{pinned}; failing = 32") == status(pinned.replace("252", "251")) == 1
    assert status('rho = 4; certificate = "c.json"') == 1
    assert status('failed = "sets.txt"; verdict = "proved"; sets = 2') == 0
    assert status('failed = [[0, 1, 2]]; plus = 1; verdict = "proved"') == 1
    assert status("rho = 4; unavoidable = 252") == status('plus = 1; verdict = "theorem"') == 2


def test_a_search_keeps_its_questions_apart(cli, tmp_path):
    for options in ("", "--plus 1", "--failed 0,1", "--plus 2", "--plus 1 --count"):
        status, output, _ = cli(f"search c2 5..6 {options} -o out.jsonl")
        assert (status, "resumed" in output) == (0, False)
    assert "2 rows came from" in cli("search c2 5..6 --plus 1 -o out.jsonl")[1]
    rows = list(csv.DictReader(cli("report out.jsonl --format csv")[1].splitlines()))
    assert [bool(row["distance_at_least"]) for row in rows] == [
        row["question"] == "every failure of 2 nodes" for row in rows
    ]
    # The rank of C2 at n = 5 meets the Singleton bound, so that any further edge is too many.
    assert next((r["sets"], r["failing"]) for r in rows if r["plus"] == "1") == ("60", "60")
    for kind in ("markdown", "latex", "html"):
        text = cli(f"report out.jsonl --format {kind}")[1]
        assert all(words in text for words in ("1 further edge", "failing"))
    lines = map(json.loads, (tmp_path / "out.jsonl").read_text().splitlines())
    assert [line["version"] for line in lines] == [4] * 10


def test_stored_results_of_other_failures_resume(tmp_path):
    (out := tmp_path / "out.jsonl").write_text((DATA / "v4" / "questions.jsonl").read_text())
    found = graphcodes.search("c3", "5..6", rho=2, plus=2, count=True, out=out)
    assert (found.resumed, [row.failing for row in found.rows]) == (2, [0, 675])
