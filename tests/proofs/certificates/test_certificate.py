import ast
import json
import shutil
import subprocess
import sys
import tracemalloc
from contextlib import suppress
from functools import cache

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import graphcodes
from graphcodes.proofs import standalone, standalone_matrix
from graphcodes.proofs.certificates import writing as writer
from graphcodes.proofs.standalone import Invalid
from tests import oracle
from tests.proofs.claims import altered, places

BASELINE = oracle.ROOT / "proofs" / "baseline"
PROVED, REFUTED = (json.loads((BASELINE / f"c3-{n}.json").read_text()) for n in (13, 7))
LISTED = json.loads((oracle.DATA / "v1" / "listed-certificate.json").read_text())
NO_PROOFS = [
    "version https://git-lfs.github.com/spec/v1\noid sha256:4d7a0\nsize 120\n",
    "<!DOCTYPE html>\n<title>404 Not Found</title>\n",
    "[[claim]]\nrho = 0\n",
    "\0" * 99,
    "",
]


@cache
def truth(n, definition, rho):
    code = json.loads(definition)
    if "checks" in code:
        checks = [set(map(tuple, check)) for check in code["checks"]]
    else:
        checks = oracle.slope_checks(n)
        for slope in code["slopes"]:
            a = slope["slope"]
            checks += oracle.slope_checks(n, [a], [a] * slope["loops"])[2 * n :]
    verdict = "proved" if oracle.corrects(n, checks, rho) else "refuted"
    return verdict, oracle.column_rank(checks, oracle.all_edges(n))


def accepted(certificate):
    """Whether it is accepted. If so, what it states must be true."""
    try:
        found = standalone.check(certificate)
    except Invalid:
        return False
    definition = json.dumps(certificate["code"])
    assert (found.verdict, found.rank) == truth(certificate["n"], definition, certificate["rho"])
    return True


@given(oracle.small_codes(least=1), st.integers(0, 4), st.booleans())
def test_every_verdict_gets_a_certificate_that_checks(tmp_path, drawn, rho, symmetry):
    n, checks = drawn
    path, code = tmp_path / "c.json", graphcodes.from_checks(n, checks, graph="undirected")
    result = graphcodes.verify(code, rho=min(rho, n), symmetry=symmetry, certificate=path)
    assert accepted(json.loads(path.read_text()))
    oracle.confirmed(path, code, result.verdict, rho=min(rho, n))


def test_certificates_do_not_depend_on_engine_jobs_or_compiler(spawn, tmp_path):
    graphcodes.verify("c3", 1019)
    graphcodes.verify("c3", 29, jobs=1, certificate=tmp_path / "a.json")
    assert spawn("verify c3 29 --engine sat --certificate b.json").wait(60) == 0
    assert (tmp_path / "a.json").read_bytes() == (tmp_path / "b.json").read_bytes()


def test_unknown_writes_no_certificate(cli, tmp_path):
    assert cli("verify c3 101 --timeout 1e-9 --certificate c.json")[0] == 3
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("certificate", "path", "change", "cause"),
    [
        (PROVED, ("orbits", 2), None, "orbits hold only"),
        (PROVED, ("orbits",), lambda o: [o[0], o[0], o[2]], "ascend"),
        (PROVED, ("orbits", 2, "cover"), lambda _: [0, 2, 4], "not the least"),
        (PROVED, ("orbits", 0, "size"), lambda size: size + 1, "size of the orbit"),
        (PROVED, ("orbits", 0, "order"), lambda order: order[:-1], "unsettled"),
        (PROVED, ("orbits", 0, "order"), lambda order: order[::-1], "no single edge"),
        (PROVED, ("generators", 1), None, "size of the orbit"),
        (PROVED, ("generators", 1, "a"), lambda _: 5, "stated images"),
        (PROVED, ("generators", 1, "a"), lambda _: 0, "not a permutation"),
        (PROVED, ("generators", 0, "images"), lambda images: [[]] * len(images), "stated images"),
        (PROVED, ("generators",), lambda g: g * 9, "number of generators"),
        (PROVED, ("n",), lambda _: 19_997, "dependencies"),
        (PROVED, ("n",), lambda _: 10**9, "n must be"),
        (PROVED, ("rho",), lambda _: 4, "more erased edges"),
        (PROVED, ("rank",), lambda _: 38, "as many columns"),
        (PROVED, ("dependencies",), lambda d: [d[0], d[0]], "not independent"),
        (PROVED, ("dependencies", 0, 0), None, "does not sum to zero"),
        (PROVED, ("code", "slopes", 0, "slope"), lambda _: 3, "the rank"),
        (PROVED, ("verdict",), lambda _: "refuted", "keys"),
        (PROVED, ("version",), lambda _: 3, "version"),
        (REFUTED, ("witness", "edges"), lambda _: [], "zero word"),
        (REFUTED, ("witness", "edges"), lambda e: [e[0], e[0]], "twice"),
        (REFUTED, ("witness", "edges", 0), None, "not a codeword"),
        (REFUTED, ("witness", "cover"), lambda _: [0, 1, 3], "misses"),
        (REFUTED, ("rho",), lambda _: 2, "more than 2"),
    ],
)
def test_a_named_forgery_is_rejected(certificate, path, change, cause):
    with pytest.raises(Invalid, match=cause):
        standalone.check(altered(certificate, path, change))


def test_calling_every_edge_free_does_not_prove_a_false_claim(tmp_path):
    graphcodes.verify("c3", 7, rho=2, certificate=tmp_path / "c.json")
    forged = {**json.loads((tmp_path / "c.json").read_text()), "rho": 3, "orbits": []}
    for cover, size in ([0, 1, 2], 21), ([0, 1, 3], 14):
        free = [k for k, edge in enumerate(oracle.all_edges(7)) if set(edge) & set(cover)]
        forged["orbits"].append({"cover": cover, "size": size, "free": free, "order": []})
    with pytest.raises(Invalid, match="columns are dependent"):
        standalone.check(forged)


@pytest.mark.slow
@pytest.mark.parametrize(
    "certificate", [PROVED, REFUTED, LISTED], ids=["proved", "refuted", "listed"]
)
def test_no_change_to_any_field_makes_a_false_statement_pass(certificate):
    assert accepted(certificate)
    for path in places(certificate):
        for step in (1, -1):
            accepted(altered(certificate, path, lambda x, s=step: x + s if type(x) is int else []))
        accepted(altered(certificate, path, None))


JSON = st.recursive(
    st.none()
    | st.booleans()
    | st.integers()
    | st.integers(0, 40)
    | st.floats()
    | st.text(max_size=3),
    lambda inner: (
        st.lists(inner, max_size=3) | st.dictionaries(st.text(max_size=3), inner, max_size=2)
    ),
    max_leaves=5,
)


@settings(max_examples=500)
@given(
    st.sampled_from([(c, p) for c in (PROVED, REFUTED, LISTED) for p in places(c) if len(p) < 4]),
    JSON,
)
def test_fuzzed_fields(place, value):
    assert accepted(altered(*place, lambda _: value)) in (True, False)


@settings(max_examples=300)
@given(st.integers(0, 10**6), st.binary(max_size=6), st.booleans())
def test_fuzzed_bytes(tmp_path, place, junk, truncate):
    data = (BASELINE / "c3-13.json").read_bytes()
    place %= len(data) - 2
    (path := tmp_path / "c").write_bytes(
        data[:place] + (b"" if truncate else junk + data[place + 1 :])
    )
    with suppress(graphcodes.InputError):
        if graphcodes.check(path).valid:
            assert not truncate
            assert accepted(json.loads(path.read_bytes()))


@pytest.mark.parametrize("text", ['{"n":' + "[" * 10**6, '{"n": 1, "n": 1}', "{\n"], ids=len)
def test_damaged_json_is_invalid(text, tmp_path):
    (tmp_path / "c").write_text(text)
    assert not graphcodes.check(tmp_path / "c").valid


@pytest.mark.parametrize("text", [*NO_PROOFS, "[" * 10**6, "9" * 10**5, '{"n": 5}', "[1]"], ids=len)
def test_what_is_no_certificate_at_all_is_not_called_invalid(text, cli, tmp_path):
    (tmp_path / "c.json").write_text(text)
    assert cli("check c.json")[:2] == (2, "")
    assert standalone.main(["c.json"]) == standalone_matrix.main(["c.json"]) == 2


@pytest.mark.parametrize("text", NO_PROOFS, ids=len)
@pytest.mark.parametrize(
    "name", ["folder.json", "certificate.json", "cover-0-1.cnf", "cover-0-1.lrat"]
)
def test_nor_is_it_in_a_folder(name, text, cli, tmp_path):
    shutil.copytree(oracle.DATA / "v1" / "proofs", tmp_path / "p")
    (tmp_path / "p" / name).write_text(text)
    status, output, errors = cli("check p")
    assert (status, output, name in errors) == (2, "", True)
    assert ("git lfs pull" in errors) == ("git-lfs" in text)


def test_a_certificate_about_another_code():
    assert graphcodes.check(BASELINE / "c3-13.json", code="c3").valid
    assert "not slopes:3" in graphcodes.check(BASELINE / "c3-13.json", code="slopes:3").reason


def test_the_checker_stands_alone(tmp_path):
    tree = ast.parse((copied := shutil.copy(standalone.__file__, tmp_path / "c.py")).read_text())
    imported = {node.module for node in ast.walk(tree) if isinstance(node, ast.ImportFrom)}
    imported |= {node.names[0].name for node in ast.walk(tree) if isinstance(node, ast.Import)}
    assert {name.split(".")[0] for name in imported} <= sys.stdlib_module_names
    (tmp_path / "bad.json").write_text(json.dumps({**PROVED, "rho": 2}))
    for path, status, word in (BASELINE / "c3-13.json", 0, b"VALID"), ("bad.json", 1, b"INVALID"):
        done = subprocess.run(
            [sys.executable, "-IS", copied, path], cwd=tmp_path, capture_output=True
        )
        assert (done.returncode, done.stdout.split()[0]) == (status, word)


@given(st.lists(st.sets(st.integers(0, 7), max_size=4), max_size=9))
def test_sparse_independence_is_the_plain_one(sets):
    vectors = [sum(1 << member for member in members) for members in sets]
    assert standalone.rank_of(vectors) == oracle.rank(vectors)
    assert standalone.are_independent(list(map(list, sets))) == (oracle.rank(vectors) == len(sets))


@pytest.mark.slow
@pytest.mark.parametrize("shape", ["single", "chain", "cycle"])
def test_many_dependencies_cost_in_proportion(shape):
    size = 65_535
    sets = [[k] if shape == "single" else [k, (k + 1) % size] for k in range(size)]
    sets[-1] = [0] if shape == "chain" else sets[-1]
    certificate = {**REFUTED, "n": 1, "rho": 1, "rank": 0, "code": {"checks": [[]] * size}}
    certificate |= {"columns": {"edges": [], "free": [], "order": []}, "dependencies": sets}
    certificate["witness"] = {"cover": [0], "edges": [[0, 0]]}
    tracemalloc.start()
    try:
        assert accepted(certificate) == (shape != "cycle")
        assert tracemalloc.get_traced_memory()[1] < 80 << 20
    finally:
        tracemalloc.stop()


def test_one_failure_keeps_no_columns_in_memory():
    tracemalloc.start()
    try:
        standalone.check_every_set(standalone.Code(150, {"slopes": []}), 1)
        assert tracemalloc.get_traced_memory()[1] < 200_000  # all columns take 1,500,000 bytes
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize("room", [0, 10**9], ids=["one by one", "shared"])
@given(oracle.small_codes(least=1), st.integers(0, 4))
def test_eliminating_every_set_is_brute_force(room, monkeypatch, drawn, rho):
    monkeypatch.setattr(standalone, "MAX_SHARED_BITS", room)
    (n, checks), passes = drawn, False
    code = standalone.Code(n, {"checks": [list(map(list, check)) for check in checks]})
    with suppress(Invalid):
        standalone.check_every_set(code, min(rho, n))
        passes = True
    assert passes == oracle.corrects(n, checks, min(rho, n))


def test_a_certificate_that_cannot_fit_is_refused_before_the_work(monkeypatch, tmp_path):
    monkeypatch.setattr(writer, "MAX_TEXT_BYTES", 100_000)
    monkeypatch.setattr(writer, "MAX_WORK", 0)
    assert graphcodes.verify("c3", 223, certificate=tmp_path / "c.json").verdict == "refuted"
    with pytest.raises(graphcodes.InputError, match="would pass the limit"):
        graphcodes.verify("c3", 269, certificate=tmp_path / "c.json")
    monkeypatch.setattr(writer, "_SHORT_SECONDS", 0)
    monkeypatch.setattr(
        "graphcodes._commands.verify.decide", lambda *_: pytest.fail("the work began")
    )
    with pytest.raises(graphcodes.InputError, match="would pass the limit"):
        graphcodes.verify("c3", 269, certificate=tmp_path / "c.json")


def test_an_oversized_file_is_not_called_invalid(cli, tmp_path):
    with open(tmp_path / "big.json", "wb") as file:
        file.truncate(standalone.MAX_BYTES + 1)
    assert (cli("check big.json")[0], standalone.main(["big.json"])) == (2, 2)
