"""Counting and further edges over GF(256), beside plain `verify` on a job of the same shape."""

from functools import partial

import numpy as np

import graphcodes
from benchmarks.measure import figure, in_turns, seconds_of, table
from graphcodes.codes.fields.finite_field import finite_field
from graphcodes.codes.graphs.naming import topology_of
from graphcodes.codes.kernels.runtime.loader import available


def _code(graph, rows):
    return graphcodes.from_matrix(
        rows, graph=graph, q=256, modulus=0x11D, generator=False, edge_order="lower"
    )


def _cauchy(graph, checks):
    """Any `checks` of its columns are independent."""
    edges = topology_of(graph, None).num_edges
    part = finite_field(256).inverse(np.arange(checks)[:, None] ^ np.arange(checks, edges))
    return _code(graph, np.hstack([part, np.eye(checks, dtype=np.uint8)]))


def _random(graph, n, checks):
    """With no check to spare, about one set in 255 fails."""
    shape = checks, topology_of(graph, n).num_edges
    return _code(graph, np.random.default_rng(0).integers(256, size=shape))


def _pairs():
    """A title, the job, and a plain job that is proved."""
    disks = _cauchy("disks:106x1", 6), {"rho": 6}
    yield "`--count`, Cauchy 100+6", (disks[0], {"rho": 6, "count": True}), disks
    faulty = _random("disks:106x1", None, 6), {"rho": 6, "count": True}
    yield "`--count`, random 100+6", faulty, disks
    tight = _random("undirected", 64, 189), {"rho": 3, "count": True}
    yield "`--count`, random, n = 64, rho = 3", tight, (_random("undirected", 64, 192), {"rho": 3})
    for n, r, rho, plus in (16, 15, 1, 4), (24, 10, 2, 3), (32, 8, 4, 2):
        job = _cauchy(f"disks:{n}x{r}", rho * r + plus), {"rho": rho, "plus": plus}
        yield f"`--plus {plus}`, disks:{n}x{r}, rho = {rho}", job, disks


def failures():
    available("gfq.bytes_kernel")
    rows = []
    for title, *jobs in _pairs():
        calls = [partial(graphcodes.verify, c, **more, symmetry=False, jobs=1) for c, more in jobs]
        ours, plain = (call() for call in calls)
        if plain.verdict != "proved" or (ours.verdict != "proved" and ours.failing is None):
            raise RuntimeError(f"{title} did not go through all sets")
        mine, theirs = in_turns(*(partial(seconds_of, call) for call in calls))
        each, plain_each = 1e9 * mine / ours.sets, 1e9 * theirs / plain.sets
        figures = map(figure, (mine, each, plain_each, each / plain_each))
        rows.append([title, f"{ours.sets:,}", f"{ours.failing or 0:,}", *figures])
    header = ["Work", "Sets", "Failing", "Seconds", "Nanoseconds for a set"]
    return table([*header, "The same in plain `verify`", "Ratio"], rows)
