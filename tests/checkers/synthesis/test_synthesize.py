from math import comb
from time import process_time
from types import SimpleNamespace

import dratify
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import graphcodes
from graphcodes import InternalError, load_code, synthesize
from graphcodes.checkers.synthesis import groups, random_search
from graphcodes.checkers.synthesis.groups import ListedGroup
from graphcodes.checkers.synthesis.random_search import Found
from graphcodes.codes.kernels.candidates.calls import Candidates, Layout
from tests import oracle
from tests.codes.constructions.test_constructions import bound, excess_by_brute_force


def checks_of(code):
    edges = oracle.all_edges(code.n)
    return [{e for e in edges if k in code.column(*e)} for k in range(code.num_checks)]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("n", "rho", "options"),
    [
        *((n, 3, {}) for n in (4, 5, 6, 8, 10, 12)),
        *((7, 4, {}), (6, 2, {}), (5, 1, {}), (5, 5, {}), (6, 3, {"method": "groups"})),
        *((11, 4, {"redundancy": 40}), (8, 3, {"redundancy": 27})),
        (8, 6, {"redundancy": 34, "method": "sat"}),
    ],
)
def test_the_file_holds_a_code_of_that_redundancy(n, rho, options, tmp_path):
    assert synthesize(n, rho=rho, output=tmp_path / "c.json", **options).outcome == "found"
    checks = checks_of(load_code(tmp_path / "c.json"))
    redundancy = options.get("redundancy", rho * n - comb(rho, 2))
    assert oracle.column_rank(checks, oracle.all_edges(n)) == redundancy
    assert oracle.corrects(n, checks, rho)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("n", "rho", "options"),
    [
        (8, 2, {"graph": "simple"}),
        (6, 2, {"graph": "directed", "q": 3, "redundancy": 22}),
        (7, 3, {"graph": "simple", "method": "sat"}),
        (3, 1, {"graph": "directed", "method": "sat"}),
        (7, 2, {"graph": "directed", "method": "groups"}),
        (11, 3, {"q": 3}),
    ],
)
def test_other_graphs_and_fields(n, rho, options, tmp_path):
    found = synthesize(n, rho=rho, output=tmp_path / "c.json", jobs=1, **options)
    code, kind = load_code(tmp_path / "c.json"), options.get("graph", "undirected")
    assert (code.graph.kind, code.q) == (kind, options.get("q", 2))
    excess = options.get("redundancy", bound(kind, n, rho)) - bound(kind, n, rho)
    assert excess_by_brute_force(code, rho) == excess
    assert [tuple(nodes) for nodes, _ in code.symmetries] == list(found.generators)


def test_the_search_goes_on_without_its_kernel(monkeypatch):
    monkeypatch.setattr("graphcodes.checkers.synthesis.plans.wait_for", lambda _: False)
    monkeypatch.setattr("graphcodes.checkers.synthesis.plans.Candidates", None)
    assert (
        excess_by_brute_force(synthesize(7, rho=2, graph="directed", method="groups").code, 2) == 0
    )


def test_slopes_and_ranges(cli, tmp_path):
    assert cli("synthesize 16..19 --only prime --rho 3 --method slopes -o c{n}.json")[0] == 0
    assert sorted(path.name for path in tmp_path.iterdir()) == ["c17.json", "c19.json"]
    assert checks_of(load_code(tmp_path / "c17.json")) == checks_of(load_code("slopes:3", 17))
    assert synthesize(7, rho=3, method="slopes").excess == 2
    assert synthesize(7, rho=3, method="slopes", redundancy=19).outcome == "not found"
    for line in ("5 6 --rho 2 -o c.json", "5 --rho 2", "7 --rho 3 --method slopes --q 3"):
        assert cli(f"synthesize {line}")[0] == 2


@pytest.mark.parametrize(("n", "rho"), [(64, 63), (128, 3), (128, 126), (128, 2)])
def test_a_timeout_is_looked_at_often(n, rho, monkeypatch):
    """The clock is the CPU time, so that a busy machine does not matter."""
    monkeypatch.setattr("graphcodes.codes.base.clock.time", SimpleNamespace(monotonic=process_time))
    start = process_time()
    synthesize(n, rho=rho, timeout=0.3, jobs=1)
    assert process_time() - start < 3


@pytest.mark.slow
def test_a_seed_gives_one_code_whatever_the_jobs():
    runs = [synthesize(18, rho=3, seed=seed, jobs=jobs) for seed, jobs in ((1, 1), (1, 2), (2, 1))]
    assert runs[0] == runs[1]
    assert runs[0].seeds != runs[2].seeds


def test_none_comes_with_a_proof_that_an_outside_checker_accepts(cli, tmp_path):
    status, output, _ = cli("synthesize 8 --rho 6 -o c.json")
    assert (status, output.split(":")[0], (tmp_path / "c.json").exists()) == (1, "NONE", False)
    formula = dratify.parse_dimacs((tmp_path / "c.json.cnf").read_text())
    assert dratify.check_proof(formula, (tmp_path / "c.json.drat").read_text()).ok
    assert "Singleton bound is 24" in cli("synthesize 9 --rho 3 --redundancy 23 -o c.json")[1]


def test_the_complete_search_agrees_with_counting():
    """With two survivors, the loops need n different nonzero vectors of three bits."""
    outcomes = [synthesize(n, rho=n - 2, method="sat").outcome for n in range(3, 10)]
    assert outcomes == ["found" if n <= 7 else "none" for n in range(3, 10)]


@pytest.mark.slow
def test_giving_up_is_never_none(cli, tmp_path):
    for options in ("8 --rho 6 --method groups --tries 9999", "21 --rho 3 --timeout 1"):
        status, output, _ = cli(f"synthesize {options} -o c.json")
        assert (status, output.split(":")[0]) == (3, "NOT FOUND")
    status, output, _ = cli("synthesize 9 --rho 5 --method sat --timeout 0.5 -o c.json")
    assert (status, output.split(":")[0], list(tmp_path.iterdir())) == (3, "UNKNOWN", [])


def test_a_false_find_or_a_false_proof_is_loud(monkeypatch):
    noise = np.random.default_rng(0).integers(2, size=(30, 66), dtype=np.uint8)
    monkeypatch.setattr(random_search, "_if_invariant", lambda *_: [Found([], "none", noise)])
    with pytest.raises(InternalError, match="does not confirm"):
        synthesize(11, rho=3)
    monkeypatch.setattr("graphcodes.proofs.clausal.derive.solver_proof", lambda *_: ["0\n"])
    with pytest.raises(InternalError, match="is false"):
        synthesize(8, rho=6)


@pytest.mark.parametrize("points", [6, 8, 9, 10, 12, 16])
def test_the_groups_have_their_orders(points):
    for core in groups.cores(points):
        group = ListedGroup(core.generators)
        assert len(group) == core.order, core.name


@given(st.integers(0, 10**6), st.sampled_from([6, 61, 62, 63, 64, 65, 130]), st.integers(0, 3))
def test_the_kernel_solves_for_a_last_check_where_there_is_one(seed, erased, tags):
    chance, edges = np.random.default_rng(seed), erased + 3
    layout = Layout(erased - bool(tags), tags)
    bits = np.zeros((2, edges, 64 * layout.words), dtype=np.uint8)
    bits[..., : layout.checks] = chance.integers(2, size=(2, edges, layout.checks))
    marks = (1 << chance.integers(max(1, tags), size=edges)) * bool(tags)
    sets = np.array([chance.permutation(edges)[:erased] for _ in range(2)], dtype=np.int32)
    basis = np.packbits(bits, axis=2, bitorder="little").view(np.int64)
    candidates = Candidates(layout, basis, marks, erased)
    candidates.draw(6, 1, chance)

    def passes(rows):
        columns = [int.from_bytes(np.packbits(column).tobytes()) for column in rows.T]
        return all(oracle.rank(columns[e] for e in erasure) == erased for erasure in sets)

    drawn = [b[:, : layout.checks].T for b in (bits[0], bits[1], bits[0] ^ bits[1])]
    lasts = (
        [[marks & choice > 0] for choice in range(1 << tags)] if tags else [np.zeros((0, edges))]
    )
    exists = any(passes(np.vstack([rows, last]) > 0) for rows in drawn for last in lasts)
    found = candidates.search(sets).checks
    assert (found is not None) == exists
    assert found is None or passes(found)


@pytest.mark.parametrize("n", [8, 9, 12])
def test_two_survivors_need_one_bit_more_than_the_bound(n):
    [row] = graphcodes.table(n, rho=n - 2).rows
    assert row.lower == row.redundancy == n * (n + 1) // 2 - 2
    assert graphcodes.verify(row.code, n, engine="enumerate").verdict == "proved"
