"""Many failed disks, and codes of which few nodes survive, beside short programs in C."""

import runpy
from pathlib import Path

import numpy as np

import graphcodes
from benchmarks.measure import (
    HEADER,
    HERE,
    SCRATCH,
    against,
    compile_kernels,
    compiled,
    machine,
    run,
    table,
)
from graphcodes.codes.fields.finite_field import finite_field

EXAMPLES = HERE.parent / "examples"
AS_BYTES = "--q 256 --modulus 0x11d"


def _timer(peer, given):
    return lambda: run(peer, given).seconds


def _cauchy(data, parity):
    return finite_field(256).inverse(np.arange(parity)[:, None] ^ parity + np.arange(data))


def _in_the_field_of_gfni(rows):
    """x goes to x + 1, which is a root of our modulus there."""
    ours, theirs = finite_field(256), finite_field(256, 0x11B)
    return theirs.sum(theirs.multiply(ours.digits(rows), theirs.power(3, np.arange(8))), axis=-1)


def _every_set_in_c(part):
    """The timers of the programs that this processor can run. The last needs only AVX2."""
    parity, data = part.shape
    logarithms = np.argsort(finite_field(256).power(2, np.arange(255))).astype(np.uint8)
    timers = [_timer([compiled("minors_peer"), parity, data], logarithms[part - 1].tobytes())]
    if "AVX-512 and GFNI" in machine() and parity <= 6:  # with more, it is far the slower one
        whole = _in_the_field_of_gfni(np.hstack([part, np.eye(parity, dtype=int)]))
        timers.insert(0, _timer([compiled("columns_peer"), parity, data + parity], whole.tobytes()))
    return {"C": timers}


def disks():
    snapraid = np.array(runpy.run_path(EXAMPLES / "snapraid.py")["parity_rows"](251))
    compile_kernels("gfq.bytes_kernel", "minors.logs_kernel")
    shapes, rows = ((24, 12), (16, 16), (20, 20), (170, 6)), []
    every_set = [("Cauchy", _cauchy(*shape), " --no-symmetry") for shape in shapes]
    for title, part, option in [*every_set, ("SnapRAID", snapraid, "")]:
        parity, data = part.shape
        np.save(Path(SCRATCH.name, "part.npy"), part)
        line = f"verify part.npy --graph disks:{data}+{parity} {AS_BYTES}{option}"
        title += f" {data}+{parity}, {'every set' if option else 'recognised'}"
        rounds = 5 if data + parity < 40 else 2
        rows += [[title, *cells] for cells in against(line, _every_set_in_c(part), rounds)]
    return table(["Work", *HEADER], rows)


def _bit_matrix(part):
    """Each entry becomes the matrix of the product with it."""
    field = finite_field(256)
    bits = field.digits(field.multiply(part[:, :, None], 1 << np.arange(8)))
    return bits.transpose(0, 3, 1, 2).reshape(8 * len(part), -1)


def hidden():
    mix = np.eye(8, dtype=int) + np.eye(8, k=1, dtype=int)  # the Gray code, on every data disk
    np.save(Path(SCRATCH.name, "bits.npy"), _bit_matrix(_cauchy(24, 12)))
    other = _bit_matrix(_cauchy(32, 32)) @ np.kron(np.eye(32, dtype=int), mix) % 2
    np.save(Path(SCRATCH.name, "basis.npy"), other)
    compile_kernels("gfq.bytes_kernel", "minors.wide_kernel")
    rows = []
    for title, line in (
        ("Cauchy 24+12 as a bit matrix", "bits.npy --graph disks:24+12x8"),
        ("Cauchy 32+32 in another basis", "basis.npy --graph disks:32+32x8"),
        ("EVENODD, p = 37, 8 parities", f"{EXAMPLES / 'evenodd.py'}:evenodd p=37 r=8"),
    ):
        [cells] = against(f"verify {line}", {}, rounds=3)
        rows.append([title, cells[0], cells[-2]])
    return table(["Code", "Seconds", "Seconds with AVX2"], rows)


def words():
    def random(n, k):
        return np.random.default_rng(0).integers(2, size=(k, n * (n - 1) // 2)).astype(np.uint8)

    trace, rows = runpy.run_path(EXAMPLES / "trace_codes.py")["generator"], []
    compile_kernels("covers.kernel", "gfq.bytes_kernel")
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
        [cells] = against(line, {way.title(): [_timer(peer, generator.tobytes())]}, rounds=3)
        rows.append([title, n, k, d, *cells])
    return table(["Code", "n", "Dimension", "d", *HEADER], rows)
