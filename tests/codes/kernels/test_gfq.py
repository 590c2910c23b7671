"""The kernels for GF(q) against plain elimination, for each kind of arithmetic and back end."""

import os
import platform
import subprocess
import sys
from itertools import combinations
from math import comb, inf

import numpy as np
import pytest
from hypothesis import given

from graphcodes.codes.algebra.linear import _reduce_plainly
from graphcodes.codes.algebra.rank import row_space
from graphcodes.codes.base.errors import InternalError
from graphcodes.codes.code.code import code_of_rows
from graphcodes.codes.fields.finite_field import finite_field
from graphcodes.codes.graphs.naming import topology_of
from graphcodes.codes.kernels.gfq import calls as field_rows
from graphcodes.codes.kernels.gfq.calls import Columns, Root, Walker, tree_seconds
from tests import wide_oracle
from tests.oracle import ROOT

KINDS = {
    "bytes": [(2,), (4,), (32,), (256,), (256, 0x11B)],
    "byte_pairs": [(512,), (65_536,)],
    "small_prime": [(3,), (67,), (127,)],
    "prime": [(131,), (257,), (65_521,)],
    "spread": [(9,), (25,), (27,)],
    "logs": [(49,), (343,)],
}
# Parallel edges, loops, unequal degrees, and node 5 without any edge.
LISTED = [(0, 1), (1, 0), (0, 1), (2, 2), (3, 1), (4, 3), (6, 0), (6, 6), (6, 4), (2, 6)]
# The height and width of a matrix, the given columns, the first further one, and how many.
SUBSETS = [
    (1, 70, (), 3, 1),
    (2, 64, (), 0, 2),
    (2, 130, (), 1, 2),
    (3, 65, (), 0, 3),
    (5, 97, (), 33, 2),
    (4, 129, (0, 64), 65, 2),
    (6, 100, (2, 85), 36, 3),
    (4, 33, (), 0, 4),
    (3, 40, (7,), 39, 1),
    (2, 9, (0, 8), 9, 0),
]
GRAPHS = [
    *(topology_of(kind, 6) for kind in ("undirected", "simple", "directed")),
    *(topology_of(graph, None) for graph in ("array:3x4", "disks:8x1", "disks:6x5", LISTED)),
]


def walker_of(code, rho):
    return Walker(Root(code, row_space(code).independent_checks()), rho)


def erased(graph, cover):
    return np.flatnonzero(np.isin(graph.ends(np.arange(graph.num_edges)), cover).any(axis=0))


def plain_failures(field, graph, matrix, rho):
    for cover in combinations(range(graph.n), rho):
        columns = matrix[:, erased(graph, cover)].astype(field.dtype)
        if len(_reduce_plainly(field, columns)[1]) < columns.shape[1]:
            yield cover


def tree_failures(field, graph, matrix, rho, run):
    """One walker goes through all sets, `run` at a time, and on past each failure."""
    walker = walker_of(code_of_rows("test", graph, matrix.astype(field.dtype), field), rho)
    covers, at = list(combinations(range(graph.n), rho)), 0
    while at < len(covers):
        tested, last, failed = walker.walk(covers[at], run, room=2)
        yield from (covers[at + place] for place in failed)
        at += tested
        assert last == covers[at - 1]


def check_subsets(field):
    """Columns on both sides of the borders of vectors, with few and with many rows to spare."""
    chance = np.random.default_rng(field.q)
    for height, width, first, start, more in SUBSETS:
        # Columns repeat, so that some sets fail in a large field too.
        kinds = chance.integers(0, field.q, (height, 9)) * (chance.random((height, 9)) < 0.8)
        picks = chance.integers(0, 9, width)
        picks[list(first)] = range(len(first))
        scaled = field.multiply(kinds[:, picks], chance.integers(1, field.q, width))
        many, expected = np.bincount(picks[start:], minlength=9), 0
        for chosen in combinations(range(9), more):
            matrix = kinds[:, [*range(len(first)), *chosen]].astype(field.dtype)
            if len(_reduce_plainly(field, matrix)[1]) == len(first) + more:
                expected += int(many[list(chosen)].prod())
        starts = np.array([[-1, *first], [*first[::-1], -1]])
        assert Columns(field, scaled).independent(starts, start, more, True) == [expected] * 2


def check_shared_starts(field):
    """Starts that begin alike, for any length and with dependent columns or gaps anywhere."""
    chance = np.random.default_rng(field.q)
    kinds = chance.integers(0, field.q, (9, 12)).astype(field.dtype)
    kinds[:, 1], kinds[:, 11] = kinds[:, 0], kinds[:, 3]
    starts = [chance.integers(-1, 8, 5)]
    for shared in chance.integers(0, 6, 40):
        starts.append(np.r_[starts[-1][:shared], chance.integers(-1, 8, 5 - shared)])
    starts = np.array(starts + [[*first, -1] for first in combinations(range(7), 4)])
    matrix = np.zeros((9, 12 * 15), field.dtype)  # so wide that a row takes several vectors
    matrix[:, ::15] = kinds
    for more in 1, 3:
        expected = [
            sum(
                len(_reduce_plainly(field, kinds[:, [*given, *rest]])[1]) == len(given) + more
                for rest in combinations(range(8, 12), more)
            )
            for given in (start[start >= 0] for start in starts)
        ]
        assert len(set(expected)) > 1
        assert Columns(field, matrix).independent(15 * starts, 8 * 15, more, True) == expected


def check_elimination(field):
    """Ranks and pivots on both sides of each border of a block and of a vector."""
    chance = np.random.default_rng(field.q)
    for rank, columns in (3, 31), (4, 32), (5, 33), (9, 64), (8, 65), (63, 129), (66, 66):
        for density in 0.1, 1:
            basis = chance.integers(0, field.q, (rank, columns))
            basis *= chance.random(basis.shape) < density
            mixed = field.matmul(chance.integers(0, field.q, (3, rank)), basis)
            matrix = chance.permutation(np.vstack([basis, mixed])).astype(field.dtype)
            reduced, pivots = _reduce_plainly(field, matrix.copy())
            found = field_rows.row_reduce(field, matrix)
            assert (found[0].tolist(), found[1]) == (reduced.tolist(), pivots)
            assert field_rows.rank(field, matrix) == len(pivots)
    for factor in 1, field.q - 1:  # the largest terms, before any reduction
        matrix = np.full((5, 70), field.q - 1, field.dtype)
        matrix[:4, :4], matrix[4, :4] = np.eye(4), factor
        expected = _reduce_plainly(field, matrix.copy())[0]
        assert np.array_equal(field_rows.row_reduce(field, matrix)[0], expected)


def check_planted_failure(field, graph, cover, word_size):
    """Random checks with some to spare, each made to hold on one word that needs all the cover."""
    rho, chance = len(cover), np.random.default_rng(cover)
    spare = 1 + 24 // (field.q.bit_length() - 1)
    matrix = chance.integers(0, field.q, (graph.singleton_bound(rho) + spare, graph.num_edges))
    loops = [int(graph.numbers(np.array(v), np.array(v))) for v in cover]
    others = np.union1d(loops[:-1], erased(graph, cover)[:word_size]).astype(int)
    others = others[others != loops[-1]]
    matrix[:, loops[-1]] = field.matmul(matrix[:, others], chance.integers(1, field.q, len(others)))
    assert list(tree_failures(field, graph, matrix, rho, 10**6)) == [cover]


def check_borders(field):
    """Stars that end just before, at and just after a block of four and a vector of 32 or 64."""
    for k, symbols in enumerate([3, 4, 5, 31, 32, 33, 63, 64, 65]):
        cover = list(combinations(range(5), 3))[k]
        check_planted_failure(field, topology_of(f"disks:5x{symbols}", None), cover, 3 * symbols)
    for cover in (0, 1, 2), (3, 4, 32), (30, 31, 32):
        check_planted_failure(field, topology_of("undirected", 33), cover, 96)


def check_kind(kind):
    for arguments in KINDS[kind]:
        field = finite_field(*arguments)
        assert field_rows.kernel_kind(field).module == f"gfq.{kind}_kernel"
        check_elimination(field)
        check_subsets(field)
        check_shared_starts(field)
    check_borders(field)


@pytest.mark.slow
@pytest.mark.parametrize("kind", KINDS)
def test_each_kind_of_arithmetic(kind):
    check_kind(kind)


VECTOR_KINDS = "bytes", "byte_pairs", "small_prime", "prime"
BACK_ENDS = {
    "generic": VECTOR_KINDS,
    "haswell": (*VECTOR_KINDS, "spread"),  # AVX2
    # These differ only in an instruction that two kinds share, so one of the two is enough.
    "nehalem": ("bytes", "small_prime"),  # SSSE3
    "alderlake": ("bytes",),  # AVX2 and GFNI
    "skylake-avx512": ("bytes",),  # no GFNI
}


@pytest.mark.slow
@pytest.mark.parametrize("cpu", BACK_ENDS)
def test_other_back_ends(cpu):
    if cpu != "generic" and platform.machine() not in ("x86_64", "AMD64"):
        pytest.skip("not an x86 CPU")
    script = (
        "from tests.codes.kernels.test_gfq import check_kind\n"
        f"for kind in {BACK_ENDS[cpu]}: check_kind(kind)"
    )
    environment = {**os.environ, "NUMBA_CPU_NAME": cpu}
    subprocess.run([sys.executable, "-c", script], env=environment, cwd=ROOT, check=True)


@pytest.mark.parametrize(
    "q", [3, 4, *(pytest.param(q, marks=pytest.mark.slow) for q in (2, 9, 131, 512))]
)
@pytest.mark.parametrize("graph", GRAPHS, ids=lambda graph: graph.name)
def test_the_walk_finds_the_failures_of_plain_elimination(graph, q):
    """Sparse checks scatter the pivots, so that stars share few of them."""
    field, chance, verdicts = finite_field(q), np.random.default_rng(q), set()
    for rho, spare, density in (1, 0, 1), (2, -1, 1), (2, 40, 0.06), (3, 0, 1), (4, 3, 0.3):
        shape = graph.singleton_bound(rho) + spare, graph.num_edges
        matrix = chance.integers(0, q, shape) * (chance.random(shape) < density)
        matrix = np.vstack([matrix[:1], matrix])  # a check that says nothing new
        expected = list(plain_failures(field, graph, matrix, rho))
        for run in 1, 4, 10**6:
            assert list(tree_failures(field, graph, matrix, rho, run)) == expected
        verdicts |= {len(expected) > 0, len(expected) == comb(graph.n, rho)}
    assert verdicts == {True, False}


@given(wide_oracle.codes())
def test_the_walk_agrees_with_brute_force(drawn):
    kind, n, pairs, q, rows = drawn
    for rho in range(1, n + 1):
        found = tree_failures(finite_field(q), topology_of(kind, n), np.array(rows), rho, 3)
        assert list(found) == wide_oracle.failing_sets(n, pairs, q, rows, rho)


@pytest.mark.parametrize("rho", [1, 2, 3, 5, 7])
def test_one_failing_set_is_found_wherever_it_lies(rho):
    for cover in combinations(range(7), rho):
        check_planted_failure(finite_field(67), topology_of("undirected", 7), cover, 0)


def test_a_walker_may_jump_back_and_forth():
    field, graph, chance = finite_field(3), GRAPHS[0], np.random.default_rng(0)
    matrix = chance.integers(0, 3, (graph.singleton_bound(4), graph.num_edges), field.dtype)
    failures = set(plain_failures(field, graph, matrix, 4))
    walker = walker_of(code_of_rows("test", graph, matrix, field), 4)
    covers = list(combinations(range(6), 4))
    assert 0 < len(failures) < len(covers)
    for index in chance.integers(len(covers), size=300):
        assert walker.walk(covers[index], 1) == (
            1,
            covers[index],
            [0] * (covers[index] in failures),
        )
    for bad in (0, 1, 2), (0, 2, 1, 3):
        with pytest.raises(InternalError):
            walker.walk(bad, 1)


def test_checks_of_rank_zero():
    field, graph = finite_field(4), GRAPHS[-1]
    found = list(tree_failures(field, graph, np.zeros((1, 10)), 1, 9))
    assert found == [(0,), (1,), (2,), (3,), (4,), (6,)]


def test_levels_that_would_not_fit():
    field = finite_field(4)
    graph = topology_of("disks:4096x2", None)
    code = code_of_rows("test", graph, np.ones((2, 8192), field.dtype), field)
    assert tree_seconds(code, 2) < inf == tree_seconds(code, 4095)


def test_a_large_elimination_in_several_calls(monkeypatch):
    monkeypatch.setattr(field_rows, "_CALL_SECONDS", 0)
    check_elimination(finite_field(256))
