"""Many failed disks, and codes of which few nodes survive, beside short programs in C."""

import runpy
from functools import partial
from pathlib import Path

import numpy as np

import graphcodes
from benchmarks.measure import HERE, SCRATCH, compiled, figure, in_turns, ours, run, table
from graphcodes.codes.fields.finite_field import finite_field
from graphcodes.codes.kernels.runtime.loader import available

EXAMPLES = HERE.parent / "examples"
HEADER = ["Seconds", "Peak MiB", "Speed of two jobs over one", "Its seconds", "Its time over ours"]


def _cells(line, peer, given, rounds):
    mine = (partial(run, ours(f"{line} --jobs {jobs}")) for jobs in (1, 2))
    theirs, one, two = in_turns(partial(run, peer, given), *mine, rounds=rounds)
    gains = one.seconds / two.seconds, theirs.seconds, theirs.seconds / one.seconds
    return [figure(one.seconds), f"{one.mebibytes:.0f}", *map(figure, gains)]


def _in_the_field_of_gfni(rows):
    """x goes to x + 1, which is a root of our modulus there."""
    ours, theirs = finite_field(256), finite_field(256, 0x11B)
    return theirs.sum(theirs.multiply(ours.digits(rows), theirs.power(3, np.arange(8))), axis=-1)


def disks():
    def cauchy(data, parity):
        return finite_field(256).inverse(np.arange(parity)[:, None] ^ parity + np.arange(data))

    snapraid = np.array(runpy.run_path(EXAMPLES / "snapraid.py")["parity_rows"](251))
    available("gfq.bytes_kernel")
    rows = []
    for title, part, option in (
        ("Cauchy", cauchy(24, 12), " --no-symmetry"),
        ("Cauchy", cauchy(170, 6), " --no-symmetry"),
        ("SnapRAID", snapraid, " --no-symmetry"),
        ("SnapRAID", snapraid, ""),
    ):
        parity, data = part.shape
        np.save(Path(SCRATCH.name, "part.npy"), part)
        whole = _in_the_field_of_gfni(np.hstack([part, np.eye(parity, dtype=int)]))
        line = f"verify part.npy --graph disks:{data}+{parity} --q 256{option}"
        peer = [compiled("columns_peer"), parity, data + parity]
        title += f" {data}+{parity}, {'every set' if option else 'recognised'}"
        rows.append([title, *_cells(line, peer, whole.tobytes(), rounds=3)])
    return table(["Work", *HEADER], rows)


def words():
    def random(n, k):
        return np.random.default_rng(0).integers(2, size=(k, n * (n - 1) // 2)).astype(np.uint8)

    trace, rows = runpy.run_path(EXAMPLES / "trace_codes.py")["generator"], []
    available("covers.kernel")
    available("gfq.bytes_kernel")
    for title, n, generator, way in (
        ("Trace, exponents 3 and 5", 64, trace(64, (3, 5)), "cliquer"),
        ("Trace, exponent 3", 128, trace(128, (3,)), "cliquer"),
        ("Trace, exponents 3 and 5", 128, trace(128, (3, 5)), "cliquer"),
        ("Trace, exponent 3", 256, trace(256, (3,)), "cliquer"),
        ("Random", 64, random(64, 16), "cliquer"),
        ("Random", 32, random(32, 30), "survivors"),
    ):
        np.save(Path(SCRATCH.name, "words.npy"), generator)
        code = graphcodes.from_matrix(generator, generator=True, graph="simple", edge_order="lower")
        d, k = graphcodes.distance(code).distance, len(generator)  # which the peer must confirm
        peer = [compiled("words_peer", "-lcliquer"), way, k, n, d]
        line = "distance words.npy --generator --graph simple --edge-order lower"
        rows.append([title, n, k, d, *_cells(line, peer, generator.tobytes(), rounds=5)])
    return table(["Code", "n", "Dimension", "d", *HEADER], rows)
