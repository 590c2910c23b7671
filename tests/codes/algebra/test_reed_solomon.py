"""Recognising a Reed-Solomon code, against the walk through all sets and the definition."""

import json
import random
from copy import deepcopy
from itertools import combinations, product
from math import comb

import pytest
from hypothesis import given
from hypothesis import strategies as st

import graphcodes
from graphcodes import from_matrix, load_code, verify
from graphcodes.checkers.engines import rank_engine
from graphcodes.codes.algebra.reed_solomon import as_reed_solomon
from graphcodes.proofs import standalone_matrix as checker
from graphcodes.proofs.certificates import writing
from tests import wide_oracle as wide

WAY = "recognising a generalized Reed-Solomon code"


@pytest.fixture(autouse=True)
def even_for_small_jobs(monkeypatch):
    monkeypatch.setattr(rank_engine, "_SETUP_SECONDS", -1e9)
    monkeypatch.setattr(rank_engine, "word_ways", lambda *_: [])
    monkeypatch.setattr(writing, "_MANY_SETS", 0)


def disguised(q, length, rank, chance):
    """Random points and multipliers, after row operations and with a spare row."""
    field, columns = wide.field(q), []
    for point in chance.sample(range(q + 1), length):
        column = [chance.randrange(1, q)]
        for _ in range(rank - 1):
            column.append(field.times(column[-1], point % q))
        columns.append(column[::-1] if point == q else column)
    rows = [*map(list, zip(*columns, strict=True)), [0] * length]
    for row, other in (chance.sample(rows, 2) for _ in range(4 * rank)):
        row[:] = map(field.add, row, other)
    return rows


def on_disks(rows, q):
    return from_matrix(rows, **wide.declared(rows, f"disks:{len(rows[0])}x1", q))


@given(st.sampled_from([4, 5, 7, 8, 9, 16, 256]), st.integers(0, 10**6))
def test_each_is_recognised_and_gets_a_certificate(tmp_path, q, seed):
    chance = random.Random(seed)
    length = chance.randint(4, min(12, q + 1))
    rank = chance.randint(2, length - 2)
    code = on_disks(disguised(q, length, rank, chance), q)
    result = verify(code, rho=rank, certificate=tmp_path / "c.json")
    assert (result.verdict, result.runs[0].way) == ("proved", WAY)
    assert result.covered == comb(length, rank) and "one by one" not in str(result)
    checked = graphcodes.check(tmp_path / "c.json", code=code, rho=rank)
    assert checked.valid and "Reed-Solomon" in checked.statement
    assert verify(code, rho=rank + 1).verdict == "refuted"
    assert verify(code, rho=rank, symmetry=False).runs[0].way != WAY


@pytest.mark.parametrize(("q", "length", "rank"), [(8, 7, 3), (9, 6, 2), (13, 9, 3), (7, 6, 4)])
def test_with_one_entry_changed_it_agrees_with_the_walk(q, length, rank):
    field, verdicts = wide.field(q), set()
    part = [
        [field.inverse(field.add(i, field.times(field.p - 1, j))) for j in range(rank, length)]
        for i in range(rank)
    ]
    for i, j, value in product(range(rank), range(length - rank), range(q)):
        rows = [[*row, *(int(k == r) for k in range(rank))] for r, row in enumerate(part)]
        rows[i][j] = value
        code = on_disks(rows, q)
        quick, walked = verify(code, rho=rank), verify(code, rho=rank, symmetry=False)
        assert quick.verdict == walked.verdict
        verdicts.add((quick.verdict, quick.runs[0].way == WAY))
    assert verdicts >= {("proved", True), ("refuted", False)}


def test_every_small_matrix_that_is_recognised_is_mds():
    recognised = 0
    for entries in product(range(4), repeat=6):
        rows = [[1, 0, *entries[:3]], [0, 1, *entries[3:]]]
        is_mds = not wide.failing_sets(*wide.pairs_of("disks:5x1"), 4, rows, 2)
        assert bool(as_reed_solomon(on_disks(rows, 4))) == is_mds  # all with two checks are such
        recognised += is_mds
    assert recognised == 3**3 * 3 * 2


def test_a_safe_code_of_another_kind_is_left_to_the_walk():
    powers = [1]
    for _ in range(60):
        powers.append(wide.field(256).times(powers[-1], 2))
    code = from_matrix(
        [[powers[i * j] for j in range(21)] for i in range(4)], graph="disks:21+4", q=256
    )
    result = verify(code)
    assert (as_reed_solomon(code), result.verdict, result.covered) == (None, "proved", comb(25, 4))


@given(wide.graphs(most=5), st.integers(0, 10**6))
def test_on_any_graph_and_with_further_edges(tmp_path, drawn, seed):
    (graph, n, pairs), chance = drawn, random.Random(seed)
    if len(pairs) < 4:
        return
    rank, rho = chance.randint(2, len(pairs) - 2), chance.randint(0, n)
    erased = wide.singleton_bound(n, pairs, rho)
    plus = min(chance.randint(0, 2), len(pairs) - erased)
    code = from_matrix(disguised(17, len(pairs), rank, chance), graph=graph, q=17, generator=False)
    result = verify(code, rho=rho, plus=plus, certificate=tmp_path / "c.json")
    assert (result.verdict == "proved") == (result.runs[0].way == WAY) == (erased + plus <= rank)
    assert graphcodes.check(
        tmp_path / "c.json", code=code, rho=rho, plus=plus, expect=result.verdict
    )


@given(wide.graphs(most=6))
def test_the_checkers_bound_on_the_erased_edges(drawn):
    graph, n, pairs = drawn
    listed = graph if isinstance(graph, str) else [list(pair) for pair in graph]
    code = checker.Code(n, listed, checker.Field(2, None), [])
    for rho in range(n + 1):
        most = max(len(wide.erased(pairs, cover)) for cover in combinations(range(n), rho))
        bound = checker.most_erased(code, rho)
        assert bound == most if isinstance(graph, str) else bound >= most


@pytest.mark.parametrize(
    ("path", "change", "complaint"),
    [
        (("rho",), lambda rho: rho + 1, "erase too much"),
        (("question", "plus"), lambda _: 1, "erase too much"),
        (("verdict",), lambda _: "refuted", "only proofs"),
        (("points",), lambda points: [points[1], *points[1:]], "twice"),
        (("points",), lambda points: [points[1], points[0], *points[2:]], "not the Reed-Solomon"),
        (("multipliers",), lambda values: [0] * len(values), "multipliers"),
        (("multipliers", 5), lambda value: value % 15 + 1, "not the Reed-Solomon"),
        (("matrix", 6, 9), lambda entry: entry ^ 1, "not the Reed-Solomon"),
    ],
)
def test_the_checker_says_no(tmp_path, path, change, complaint):
    verify(load_code("mds:2", 5, q=16), certificate=tmp_path / "c.json")
    good = json.loads((tmp_path / "c.json").read_text())
    assert (good["version"], checker.check(good).verdict) == (5, "proved")
    parent = bad = deepcopy(good)
    for key in path[:-1]:
        parent = parent[key]
    parent[path[-1]] = change(parent[path[-1]])
    with pytest.raises(checker.Invalid, match=complaint):
        checker.check(bad)
