"""The Python API has no trap: `ok`, short reprs, a tidy `Code`, and options as keywords."""

import inspect
import json
import re

import numpy as np
import pytest

import graphcodes
from graphcodes import InputError
from graphcodes._cli.console import emit
from graphcodes._results.result import Result
from tests import oracle

# Each command line, with the status that the manual gives for its outcome.
LINES = {
    "verify c3 11": 0,
    "verify c3 7": 1,
    "verify c3 4003 --no-symmetry --timeout 0.01": 3,
    "rank c3 7": 0,
    "distance c3 7": 0,
    "distance c3 4003 --timeout 0.001": 3,
    "search c3 5..7": 0,
    "search c3 4003 --timeout 0.02": 3,
    "check good.json": 0,
    "check good.json --rho 2": 1,
    "regress true.toml": 0,
    "regress false.toml": 1,
    "export c2 5 -o c2.csv": 0,
    "export c2 4 --cover 0,1 -o f.cnf --proof f.lrat": 1,
    "prove c2 5 -o proofs": 0,
    "prove c2 4 -o proofs": 1,
    "prove c2 4 --format coq -o proofs": 1,
    "theorems": 0,
    "audit 4 --jobs 1": 0,
    "table 6 --rho 3 -o table.csv": 0,
    "synthesize 6 --rho 2 -o code.json": 0,
    "synthesize 6 --rho 2 --redundancy 3 -o code.json": 1,
    "crosscheck c2 3 --samples 1 --jobs 1": 0,
    "show c2 5 -o c2.svg": 0,
    "encode c2 5 --random --json": 0,
    "decode shards --check": 1,
    "decode shards -o back": 0,
    "decode shards --repair": 0,
    "decode shards gone --repair -o back": 1,
}


@pytest.mark.parametrize(("line", "status"), LINES.items())
def test_ok_is_status_0_and_so_is_truth(line, status, cli, tmp_path, monkeypatch):
    graphcodes.verify("c3", 5, certificate="good.json")
    graphcodes.encode("c2", 3, data=b"some data", shards="shards")
    (tmp_path / "shards" / "0-0.shard").unlink()
    for name, n in (("true", 5), ("false", 4)):
        claim = f'[[claim]]\ncode = "c2"\nn = {n}\nverdict = "proved"'
        (tmp_path / f"{name}.toml").write_text(claim)
    results = []
    for module in ("deciding", "evidence", "finding", "coding"):
        monkeypatch.setattr(
            f"graphcodes._cli.{module}.emit",
            lambda result, *more, **named: results.append(result) or emit(result, *more, **named),
        )
    found = cli(line)[0]
    [result] = results
    assert (found, result.ok) == (status, status == 0)
    if line.startswith(
        ("search", "rank", "distance", "audit", "crosscheck", "show", "encode", "export c2 5")
    ):
        with pytest.raises(InputError, match=r"no truth value.* Test "):
            bool(result)
    else:
        assert bool(result) == result.ok
    assert re.fullmatch(rf"<{type(result).__name__} .{{10,}}>", repr(result))
    assert len(repr(result)) <= 160


def test_a_row_of_a_search_is_ok_if_it_is_proved():
    result = graphcodes.search("c3", "5..7")
    assert (result.ok, [row.ok for row in result.rows]) == (True, [True, False, False])
    assert not all(result.rows)


def test_a_refutation_passes_only_where_it_is_expected(cli, tmp_path):
    (tmp_path / "h.csv").write_text("1,1,1\n1,2,2\n")  # two of its columns are equal
    code = "h.csv --graph disks:3+2 --q 256"
    for name, question in ("bad", ""), ("one", "--rho 1"), ("set", "--failed 0"):
        cli(f"verify {code} {question} --certificate {name}.json")
        assert cli(f"check {name}.json --code {code}")[0] == 1
        assert cli(f"check {name}.json --code {code} {question}")[0] == (name == "bad")
        assert cli(f"check {name}.json --code {code} {question} --expect refuted")[0] == (
            name != "bad"
        )
    assert cli("check bad.json --expect proved")[0] == 1
    assert cli("check bad.json --expect true")[0] == 2
    assert graphcodes.check("bad.json", expect="refuted")
    with pytest.raises(InputError, match="no truth value"):
        bool(graphcodes.check("bad.json"))


@pytest.mark.parametrize(
    "line",
    [
        "verify {} --rho 1",
        "distance {}",
        "search {} --rho 1",
        "prove {} --rho 1 -o p",
        "export {} --rho 1 -o f.cnf",
        "check c.json --code {} --rho 1",
        "regress m.toml",
    ],
)
def test_a_code_that_stores_nothing_is_refused(line, cli, tmp_path):
    (tmp_path / "h.csv").write_text("1,0,0\n0,1,0\n0,0,1\n")
    (tmp_path / "m.toml").write_text('[[claim]]\ncode = "h.csv"\nrho = 1\nverdict = "proved"')
    claim = {"n": 2, "graph": "undirected", "q": 2, "modulus": None, "rho": 1, "rank": 3}
    claim |= {"matrix": np.eye(3, dtype=int).tolist(), "generators": [], "orbits": "all"}
    claim |= {"format": "graphcodes-certificate", "version": 3, "verdict": "proved"}
    (tmp_path / "c.json").write_text(json.dumps(claim))
    status, _, errors = cli(line.format("h.csv"))
    assert (status, "stores nothing" in errors) == (2, True)


def test_no_result_prints_all_its_fields():
    kinds = [getattr(graphcodes, name) for name in graphcodes.__all__]
    results = [kind for kind in kinds if inspect.isclass(kind) and issubclass(kind, Result)]
    assert {graphcodes.VerifyResult, graphcodes.SearchRow, graphcodes.Shards} <= set(results)
    assert {kind.__repr__ for kind in results} == {Result.__repr__}
    code = graphcodes.from_checks(300, [[(0, 0)]], "a long\nname " * 50)
    result = graphcodes.verify(code, rho=200)
    for text in repr(result), repr(result.witness), repr(graphcodes.table(9, rho=3)):
        assert (len(text) <= 160, "\n" in text, "None" in text) == (True, False, False)


def test_the_docstring_names_ten_public_things():
    named = re.findall(r"^    (\w+)  ", graphcodes.__doc__, re.MULTILINE)
    assert (len(named), named[:4]) == (10, ["verify", "search", "check", "regress"])
    assert set(named) <= set(graphcodes.__all__)


@pytest.mark.parametrize("row", oracle.EXPECTED[::9])
def test_a_code_knows_its_rank_and_dimension(row):
    code = graphcodes.load_code(row["code"], int(row["n"]))
    assert (code.rank, code.dimension) == (int(row["rank"]), int(row["dimension"]))


def test_a_code_shows_only_what_is_public():
    code = graphcodes.load_code("mds:2", graph="disks:6x1", q=256, modulus=0x11B)
    assert (code.modulus, graphcodes.load_code("c2", 5).modulus) == (0x11B, None)
    assert {"rank", "dimension", "modulus", "edge_names", "dual"} <= set(dir(code))
    assert not {"basis", "stream", "guarantee", "entries"} & set(dir(code))
    assert all(hasattr(code, name) for name in dir(code))


@pytest.mark.parametrize(
    "graph",
    [
        *("undirected", "simple", "directed", "array:2x2", "disks:4x1", "disks:4x3"),
        [(0, 1), (1, 0), (0, 1), (2, 2), (2, 2), (3, 2)],
    ],
)
def test_every_function_takes_the_names_of_the_edges(graph):
    names = graphcodes.load_code("mds:1", 4, graph=graph, q=17).edge_names()
    code = graphcodes.from_checks(4, [[name] for name in names], graph=graph)
    assert np.array_equal(code.parity_check_matrix(), np.eye(len(names)))
    parity = graphcodes.from_checks(4, [names], graph=graph)
    word = graphcodes.encode(parity, seed=1)
    for number, name in enumerate(names):
        assert code.column(*name) == code.violated([name]) == {number}
        assert np.array_equal(graphcodes.decode(parity, word.matrix, edges=[name]), word)
        with pytest.raises(graphcodes.AmbiguousErasure) as error:
            graphcodes.Decoder(parity, edges=[name, names[number - 1]]).decode(word.matrix)
        assert set(error.value.differences) == {name, names[number - 1]}


CALLS = {
    "verify": lambda file, **o: graphcodes.verify(file, rho=2, **o).rank,
    "rank": lambda file, **o: graphcodes.rank(file, **o).rank,
    "distance": lambda file, **o: graphcodes.distance(file, **o).distance,
    "search": lambda file, **o: graphcodes.search(file, rho=2, **o).rows[0].rank,
    "export": lambda file, **o: graphcodes.export(file, output="out.csv", **o).n,
    "prove": lambda file, **o: graphcodes.prove(file, rho=2, output="proofs", **o).proofs,
    "show": lambda file, **o: graphcodes.show(file, **o).n,
    "crosscheck": lambda file, **o: graphcodes.crosscheck(file, rho=1, jobs=1, **o).agree,
    "check": lambda file, **o: graphcodes.check("c2.json", code=file, rho=2, **o).valid,
    "encode": lambda file, **o: len(graphcodes.encode(file, **o).message()),
    "decode": lambda file, **o: graphcodes.decode(file, np.zeros((5, 5), "u1"), **o).n,
    "protect": lambda file, **o: graphcodes.protect(np.eye(3), code=file, rho=2, **o).n,
    "recover": lambda file, **o: len(
        graphcodes.recover(file, graphcodes.encode("c2", 5, seed=1).matrix, nodes=3, **o)
    ),
}
ANSWERS = 9, 9, 3, 9, 5, 1, 5, True, True, 6, 5, 5, 3


def test_every_function_that_takes_a_code_is_tried():
    functions = filter(inspect.isfunction, (getattr(graphcodes, n) for n in graphcodes.__all__))
    taking = {each.__name__ for each in functions if "code" in inspect.signature(each).parameters}
    assert taking == {*CALLS, "load_code"}


@pytest.mark.parametrize(("name", "answer"), list(zip(CALLS, ANSWERS, strict=True)))
def test_the_options_for_a_matrix_are_keywords(name, answer, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    upper = [(j, i) for i in range(5) for j in range(i, 5)]
    np.savetxt("h.txt", [[edge in c for c in oracle.slope_checks(5)] for edge in upper], "%d")
    graphcodes.verify("c2", 5, certificate="c2.json")
    (tmp_path / "m").write_text("v 1 0\n")
    assert CALLS[name]("h.txt", transpose=True, edge_order="upper", generator=False) == answer
    with pytest.raises(TypeError, match="unexpected keyword argument 'transposed'"):
        CALLS[name]("h.txt", transposed=True)
    with pytest.raises(InputError, match="for files, not for c2"):
        CALLS[name]("c2", transpose=True)


@pytest.mark.parametrize("function", [graphcodes.check, graphcodes.decode, graphcodes.protect])
def test_options_for_a_matrix_are_never_ignored(function):
    with pytest.raises(InputError, match=r"need a code|takes no options"):
        function("some-path", transpose=True)
    with pytest.raises(TypeError, match="'timout'"):
        function("some-path", timout=1)


def test_a_list_is_told_how_to_become_a_code():
    with pytest.raises(InputError, match="from_matrix or from_checks"):
        graphcodes.verify([[1, 0, 1]], rho=1)


def test_a_matrix_may_hold_integers_as_objects():
    code = graphcodes.from_matrix(np.array([[1, 0, 2]], dtype=object), q=3)
    assert code.parity_check_matrix().tolist() == [[1, 0, 2]]
    with pytest.raises(InputError, match="must hold numbers"):
        graphcodes.from_matrix(np.array([[1, 0, 0.5]], dtype=object), q=3)
