"""The rank engine over GF(q), beside M4RIE, FLINT and FFLAS-FFPACK on the same failure sets."""

import os
import subprocess
from functools import cache, partial
from math import ceil, comb, log
from pathlib import Path

import numpy as np

from benchmarks.measure import AS_IT_STANDS, HEADER, HERE, SCRATCH, against, compile_kernels, table
from graphcodes.codes.fields.finite_field import finite_field
from graphcodes.codes.graphs.naming import topology_of
from graphcodes.codes.kernels.gfq.calls import kernel_kind

RHO = 3
SAMPLE = 100  # failure sets that a peer is timed on
PEERS = {
    "M4RIE": ("m4rie-default", "m4rie-newton-john", "m4rie-sliced"),
    "FLINT": ("flint-default", "flint-delayed"),
    "FFLAS-FFPACK": (
        "ffpack-pluq",
        "ffpack-ludivine",
        "ffpack-balanced-pluq",
        "ffpack-balanced-ludivine",
    ),
}
WORK = (256, 96, ["M4RIE"]), (4, 128, ["M4RIE"]), (67, 64, ["FFLAS-FFPACK", "FLINT"])
WORK += ((9, 64, []),)  # an odd prime power, to set against GF(67)


@cache
def _peers_program():
    program = Path(SCRATCH.name, "field_peers")
    flags = subprocess.check_output(["pkg-config", "--cflags", "--libs", "fflas-ffpack"], text=True)
    command = ["c++", "-O3", "-march=native", HERE / "field_peers.cpp", "-o", program]
    subprocess.run([*command, "-lm4rie", "-lm4ri", "-lflint", *flags.split()], check=True)
    return program


def _random_code(q, n):
    """Random checks, so far above the Singleton bound that no set is likely to fail."""
    graph = topology_of("undirected", n)
    spare = ceil(log(100 * comb(n, RHO), q)) - 1
    shape = graph.singleton_bound(RHO) + spare, graph.num_edges
    return graph, np.random.default_rng(0).integers(0, q, shape, dtype=np.uint8)


def _on_all_sets(peer, q, graph, checks):
    """The peer's fastest routine on a random sample of the sets, scaled to all."""
    chance = np.random.default_rng(0)
    covers = [chance.choice(graph.n, RHO, replace=False) for _ in range(SAMPLE)]
    matrices = np.array([checks.T[graph.edges_at(cover)] for cover in covers])
    arguments = [str(value) for value in (q, finite_field(q).modulus or 0, *matrices.shape[1:])]

    def seconds(routine):
        mean = subprocess.check_output(
            [_peers_program(), routine, *arguments],
            input=matrices.tobytes(),
            env={**os.environ, "OPENBLAS_NUM_THREADS": "1"},
        )
        return float(mean) * comb(graph.n, RHO)

    fastest = min(PEERS[peer], key=lambda routine: min(seconds(routine) for _ in range(2)))
    return partial(seconds, fastest)


def fields():
    rows = []
    for q, n, peers in WORK:
        graph, checks = _random_code(q, n)
        name = f"random-{q}-{n}.npy"
        np.save(Path(SCRATCH.name, name), checks)
        line = f"verify {name} --q {q} --rho {RHO} {AS_IT_STANDS}"
        if modulus := finite_field(q).modulus:
            line += f" --modulus {modulus} --entries decimal"
        theirs = {peer: [_on_all_sets(peer, q, graph, checks)] for peer in peers}
        compile_kernels(kernel_kind(finite_field(q)).module)
        title = f"dense GF({q}), n = {n}, rho = {RHO}"
        rows += [[title, *cells] for cells in against(line, theirs, rounds=3 if n > 100 else 5)]
    return table(["Work", *HEADER], rows)
