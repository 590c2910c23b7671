"""Time limits on a large listed graph and for a large rho.

No test measures time. Each counts the work that is done between checkpoints.
"""

import random
import sys

import numpy as np
import pytest

import graphcodes
from graphcodes.checkers.engines import orbit_walk
from graphcodes.codes.algebra.gf2 import Elimination
from graphcodes.codes.algebra.rank import column_system
from graphcodes.codes.base import clock
from graphcodes.codes.base.errors import Undecided
from graphcodes.codes.graphs.naming import ListedGraph
from graphcodes.codes.kernels.runtime import loader
from graphcodes.codes.kernels.sparse import calls as sparse

MOST_CALLS = 60_000  # of Python functions: a few for each node, where n * rho is 4,000,000

LINES = [
    "verify ring.json --rho 2000 --count",
    "verify ring.json --rho 2000 --avoidable",
    "verify ring.json --rho 1000 --plus 3",
    "verify ring.json --rho 2000 --engine sat",
    "verify tangle.json --rho 300",
    "verify tangle.json --rho 300 --engine smt",
    "verify ring.json --rho 2 --certificate c.json",
    "rank tangle.json --rho 300",
    "distance ring.json --engine sat",
    "search ring.json --rho 2000 --failing-orbits",
    "search tangle.json --rho 300 --distance",
    "prove ring.json --rho 1 -o proofs",
    "export tangle.json --rho 300 -o f.cnf",
    "show tangle.json --rho 300 --witness -o w.svg",
    "check proved.json --code ring.json --rho 1",
    "encode tangle.json --rho 300 --random",
    "regress claims.toml",
    "crosscheck small.json --rho 150",
    "table 2..300 --rho 200 --least-q",
    "synthesize 60 --rho 57 -o code.json",
    "synthesize 211 --rho 25 --method slopes",
    "audit 199",
    "theorems --check",
]


def ring(n):
    edges = [(v, (v + 1) % n) for v in range(n)]
    return graphcodes.from_checks(n, [edges[v : v + 2] for v in range(n - 1)], graph=edges)


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    """The tangle's Singleton bound is too hard to find."""
    path, chance = tmp_path_factory.mktemp("large"), random.Random(1)
    edges = sorted({tuple(sorted(chance.sample(range(1000), 2))) for _ in range(3000)})
    tangle = graphcodes.from_checks(
        1000, [chance.sample(edges, 12) for _ in edges[20:]], graph=edges
    )
    for name, code in {"ring": ring(4000), "small": ring(300), "tangle": tangle}.items():
        graphcodes.export(code, output=path / f"{name}.json")
    graphcodes.verify(path / "ring.json", rho=1, certificate=path / "proved.json")
    (path / "claims.toml").write_text(
        '[[claim]]\ncode = "tangle.json"\nrho = 300\nverdict = "proved"'
    )
    return path


@pytest.mark.slow
@pytest.mark.parametrize("line", LINES)
def test_little_is_done_without_a_look_at_the_clock(line, folder, cli, tmp_path, monkeypatch):
    """The longest stretch counts, so the outcome does not hang on where the time runs out."""
    stretches, under = [], clock.under

    def noting(deadline):
        if deadline.reason.startswith("time limit"):
            stretches.append(0)
        return under(deadline)

    def watch(frame, event, _):
        is_ours = event == "call" and frame.f_globals.get("__name__", "").startswith("graphcodes")
        if is_ours and stretches and frame.f_code is clock.checkpoint.__code__:
            stretches.append(0)
        elif is_ours and stretches:
            stretches[-1] += 1

    for file in folder.iterdir():
        (tmp_path / file.name).write_bytes(file.read_bytes())
    monkeypatch.setattr(clock, "under", noting)
    sys.setprofile(watch)
    try:
        status, _, errors = cli(f"{line} --timeout 2")
    finally:
        sys.setprofile(None)
    if "not on the PATH" in errors:
        pytest.skip("Coq is not installed")
    assert (status in (0, 1, 3), bool(stretches)) == (True, True), errors
    assert max(stretches) < MOST_CALLS


def test_the_greedy_choice_is_made_once_for_all_rho(monkeypatch):
    steps, after = [], ListedGraph._after
    monkeypatch.setattr(ListedGraph, "_after", lambda *given: steps.append(1) or after(*given))
    graph = ring(400).graph
    assert [graph.erased_range(r)[0] for r in (200, *range(201))] == [400, *range(0, 401, 2)]
    assert len(steps) == 200


@pytest.mark.parametrize("command", [graphcodes.verify, graphcodes.rank])
def test_the_singleton_bound_is_sought_only_within_the_limit(command, monkeypatch):
    left = []

    def interrupted(graph, rho):
        left.append(clock.seconds_left())
        raise Undecided("time limit")

    monkeypatch.setattr(ListedGraph, "_searched", interrupted)
    text = str(command(ring(9), rho=2, timeout=1000))
    assert "the bound for rho = 2 lies from 4 to 4" in text
    assert 0 < max(left) <= 1000


def test_a_large_elimination_stops_while_it_peels(monkeypatch):
    code = graphcodes.load_code("c3", 401)
    system = column_system(code, np.arange(code.num_edges))
    monkeypatch.setattr(type(system), "columns", None)  # which comes after the peeling
    with clock.time_limit(None) as deadline, pytest.raises(Undecided):
        deadline.expire()
        Elimination(system)


@pytest.mark.slow
def test_a_kernel_that_is_left_behind_keeps_its_workspace(monkeypatch):
    assert loader.available(sparse.MODULE)
    code, used, plain = graphcodes.load_code("c3", 11), [], sparse.Workspace.nullities

    def interrupted(self, *given):
        used.append(self)
        if len(used) == 1:
            raise Undecided("time limit")
        return plain(self, *given)

    monkeypatch.setattr(sparse.Workspace, "nullities", interrupted)
    with pytest.raises(Undecided):
        list(orbit_walk.hidden_dimensions(code, [(0, 1, 2)], True))
    for _ in range(2):
        assert list(orbit_walk.hidden_dimensions(code, [(0, 1, 2)], True)) == [0]
    assert used[0] is not used[1] is used[2]
