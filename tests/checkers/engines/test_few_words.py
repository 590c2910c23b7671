"""Weighing the words and growing the survivors, against the definition and the other engines."""

import pickle
import time
import warnings
from contextlib import contextmanager
from itertools import combinations, product

import networkx
import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from graphcodes import InternalError, distance, from_matrix, verify
from graphcodes.checkers.engines import rank_engine, word_search, word_walk
from graphcodes.checkers.engines.word_search import SurvivorWalk
from graphcodes.checkers.engines.word_walk import WordWalk
from graphcodes.checkers.run import Run
from graphcodes.checkers.task import Task
from graphcodes.codes.graphs.failures import Failures
from graphcodes.codes.kernels.covers import calls as covers
from graphcodes.codes.kernels.gfq import calls
from graphcodes.codes.kernels.runtime import loader
from tests import wide_oracle as wide

SEARCHES = [(WordWalk, True), (WordWalk, False), (SurvivorWalk, True)]


@contextmanager
def forced(kind, compiled, cut=False):
    """Make this search the rank engine's choice. With `cut`, its tasks and calls are tiny."""
    searches = rank_engine._searches

    def chosen(question, dimension, seconds):
        ways = searches(question, dimension, 1e300)
        ways = [way for way in ways if type(way.search) is kind]
        ways = [way for way in ways if bool(way.methods[0].module) == compiled]
        return [way._replace(methods=[way.methods[0]._replace(seconds=-1)]) for way in ways]

    with pytest.MonkeyPatch.context() as patch, warnings.catch_warnings(action="ignore"):
        patch.setattr(rank_engine, "_searches", chosen)
        patch.setattr(rank_engine, "seconds_by_sets", lambda *_: 1e9)
        patch.setattr(word_walk, "_SORTING_SECONDS", -1)
        if cut:
            patch.setattr(word_walk, "TASK_SECONDS", 2e-8)
            patch.setattr(word_walk, "_TABLE_ENTRIES", 64)
            patch.setattr(word_search, "TASK_SECONDS", 2e-8)
            patch.setattr(calls, "_WALK_SECONDS", 0)
            patch.setattr(covers, "_BUDGET", 0)
        yield


def spanned(rows, graph, q=2):
    return from_matrix(rows, **wide.declared(rows, graph, q, generator=True))


def by_the_definition(n, pairs, q, rows):
    """The least number of nodes without which the generator loses rank."""
    rank = wide.field(q).rank(rows)
    for size in range(1, n + 1):
        for cover in combinations(range(n), size):
            left = sorted(set(range(len(pairs))) - set(wide.erased(pairs, cover)))
            if wide.field(q).rank([row[e] for e in left] for row in rows) < rank:
                return size
    return None


def independence_number(n, edges):
    graph = networkx.empty_graph(n)
    graph.add_edges_from(edges)
    return networkx.max_weight_clique(networkx.complement(graph), weight=None)[1]


@pytest.mark.parametrize(("kind", "compiled"), SEARCHES)
@settings(max_examples=40)
@given(drawn=wide.codes(orders=(2, 3, 4, 9), most=7), cut=st.booleans())
def test_on_every_graph_and_field(kind, compiled, drawn, cut):
    graph, n, pairs, q, rows = drawn
    rows = rows[: {2: 6, 3: 4, 4: 3, 9: 2}[q]]
    expected, code = by_the_definition(n, pairs, q, rows), spanned(rows, graph, q)
    assume(code.dimension)
    checks = code.parity_check_matrix().tolist()
    with forced(kind, compiled, cut):
        assert distance(code).distance == expected
        for rho in range(1, n):
            result = verify(code, rho=rho)
            assert result.verdict == ("refuted" if expected and rho >= expected else "proved")
            if result.witness:
                assert wide.refutes(pairs, q, checks, rho, result.witness.to_json())
            else:
                assert result.runs[0].way.startswith("weigh" if kind is WordWalk else "grow")


@pytest.mark.parametrize(("kind", "compiled"), SEARCHES)
@pytest.mark.parametrize(("q", "k", "n"), [(2, 8, 11), (3, 4, 10), (4, 3, 10)])
def test_against_the_other_engines(kind, compiled, q, k, n):
    for seed in range(3):
        rows = np.random.default_rng(seed).integers(q, size=(k, n * (n - 1) // 2))
        code = spanned(rows, "simple", q)
        expected = distance(code, engine="enumerate").distance
        with forced(kind, compiled, cut=seed == 1):
            assert distance(code, jobs=2).distance == expected


@pytest.mark.parametrize("q", [5, 256, 257, 65536])
def test_survivors_in_each_kind_of_arithmetic(q):
    for seed in range(3):
        chance = np.random.default_rng(seed)
        rows = chance.integers(q, size=(7, 81)) * (chance.random((7, 81)) < 0.3)
        code = spanned(rows, "directed", q)
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(rank_engine, "_searches", lambda *_: [])
            expected = distance(code).distance
        with forced(SurvivorWalk, True):
            assert distance(code).distance == expected


@pytest.mark.parametrize("n", [63, 64, 65, 130])
def test_the_kernel_weighs_a_word_as_networkx_does(n):
    assert loader.available(covers.MODULE)
    for density in 0.3, 0.6, 0.9 if n < 100 else 0.7:
        edges = list(networkx.gnp_random_graph(n, density if n < 100 else density + 0.25, n).edges)
        weight = n - independence_number(n, edges)
        cover = covers.smallest_cover(n, edges, n)
        assert len(cover) == weight and all(i in cover or j in cover for i, j in edges)
        assert covers.smallest_cover(n, edges, weight - 1) is None


@pytest.mark.parametrize(("kind", "compiled"), [(WordWalk, True), (SurvivorWalk, True)])
@pytest.mark.parametrize("kept", [range(6), range(61, 67), range(64, 70), (0, 1, 63, 64, 68, 69)])
def test_the_only_light_word_is_found(kind, compiled, kept):
    """Edge e is zero just in the words that are orthogonal to column e."""
    chance, (i, j) = np.random.default_rng(0), np.tril_indices(70, -1)
    rows = chance.integers(1, 16, size=(2, len(i)))
    rows[1, np.isin(i, kept) & np.isin(j, kept)] = 0
    with forced(kind, compiled):
        result = distance(spanned(rows, "simple", 16))
    assert set(result.witness.cover) == set(range(70)) - set(kept)


def test_a_word_that_falls_into_parts():
    """Forty pentagons, whose searches would multiply."""
    i, j = np.tril_indices(200, -1)
    word = (i // 5 == j // 5) & np.isin(i - j, (1, 4))
    with forced(WordWalk, True):
        assert distance(spanned([word.astype(int)], "simple"), timeout=60).distance == 120


@pytest.mark.parametrize("q", [2, 5])
def test_one_word_of_each_orbit_is_weighed(q):
    """All words on four disks, under a symmetry that turns them and scales one."""
    scalars, turn = [1, 1, 1, q - 1], [1, 2, 3, 0]
    code = spanned(np.eye(4, dtype=int), "disks:4x1", q)
    question = Run().question(Task(code, Failures(1)))._replace(maps=[(turn, scalars)])

    def orbit(word):
        found = set()
        for _ in range(8):
            word = (word[3] * scalars[3] % q, *word[:3])
            found |= {sum(c * a % q * q**k for k, a in enumerate(word)) for c in range(1, q)}
        return found

    expected = sorted({min(orbit(word)) for word in product(range(q), repeat=4)} - {0})
    with forced(WordWalk, True):
        tasks = [task for _, task in WordWalk(question, 4).tasks(1, True, 1)]
    assert [low for task in tasks for low in task.lows] == expected


@pytest.mark.parametrize("kind", [WordWalk, SurvivorWalk])
def test_a_false_cover_is_loud(kind, monkeypatch):
    code = spanned(np.random.default_rng(0).integers(2, size=(3, 45)), "simple")
    monkeypatch.setattr(kind, "cover", lambda *_: (0,))
    with forced(kind, True), pytest.raises(InternalError, match="disagree"):
        verify(code, rho=2)


@pytest.mark.parametrize("kind", [WordWalk, SurvivorWalk])
def test_a_time_limit_leaves_bounds_and_progress_was_shown(kind):
    code = spanned(np.random.default_rng(0).integers(2, size=(40, 2016)), "simple")
    shown = []
    with forced(kind, True):
        started = time.monotonic()
        result = distance(code, timeout=2, progress=lambda *report: shown.append(report))
    assert time.monotonic() - started < 10
    assert (result.known, result.at_most) == (False, len(result.witness.cover))
    assert len([report for report in shown if report[2] == 10**12]) > 1


def test_a_search_travels_to_a_worker():
    code = spanned(np.random.default_rng(0).integers(2, size=(3, 45)), "simple")
    search = WordWalk(Run().question(Task(code, Failures(5))), 3)
    tasks = [task for _, task in search.tasks(9, False, 1)]
    found = [search.cover(task, 9, False) for task in tasks]
    assert all(found)
    assert [pickle.loads(pickle.dumps(search)).cover(task, 9, False) for task in tasks] == found


@pytest.mark.parametrize("is_sparse", [False, True])
def test_workers_with_and_without_the_kernel_miss_no_cover(is_sparse):
    """The dense word has one largest independent set, which lies in one share."""
    n, (i, j) = 60, np.tril_indices(60, -1)
    word = (i // 2 == j // 2) & (j < 54) if is_sparse else j < 54
    scales = covers.Scales(n, i, j, word[None].astype(np.uint8))
    row, zero, weight = np.zeros(1, int), np.zeros(len(i), np.uint8), 27 if is_sparse else 54
    for kernels in product([True, False], repeat=3):
        for most in weight - 1, weight:
            found = [scales.cover(row, zero, most, has, (k, 3)) for k, has in enumerate(kernels)]
            assert any(found) == (most == weight), kernels


def test_a_search_that_overruns_gives_way_to_the_sets():
    """In ten local groups, some word is zero on nearly every set of disks."""
    group = np.random.default_rng(0).integers(2, size=(20, 80))
    code = spanned(np.kron(np.eye(10, dtype=int), group), "disks:200x4")
    assert all(map(loader.available, ["gfq.bytes_kernel", "tree.kernel"]))
    result = verify(code, rho=3, symmetry=False, timeout=60)
    assert (result.verdict, result.runs[0].way) == ("proved", "taking every set")
    group[0] = np.arange(80) < 12
    code = spanned(np.kron(np.eye(10, dtype=int), group), "disks:200x4")
    assert verify(code, rho=2, count=True).failing == 0
    assert distance(code, symmetry=False, timeout=60).distance == 3
