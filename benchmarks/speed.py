"""The engines beside their peers on the same failure sets."""

import random
import subprocess
from functools import cache, partial
from math import comb
from pathlib import Path

import numpy as np

import graphcodes
from benchmarks.measure import (
    SCRATCH,
    compiled,
    covers_of,
    figure,
    in_turns,
    ours,
    peer,
    run,
    table,
)
from graphcodes.checkers.synthesis.constructed import rows_as_bits

ROUTINES = ("m4ri", "pluq", "naive", "default")


@cache
def dense_code(n, rho):
    """field:rho after random row operations, as a .npy file in the scratch folder."""
    rows, chance = (
        rows_as_bits(graphcodes.load_code(f"field:{rho}", n))[1:],
        np.random.default_rng(0),
    )
    rows = np.ascontiguousarray(rows)
    for _ in range(20 * len(rows)):
        a, b = chance.choice(len(rows), 2, replace=False)
        rows[a] ^= rows[b]
    np.save(Path(SCRATCH.name, name := f"dense-{n}-{rho}.npy"), rows)
    return name, rows


def _m4ri_on_all_sets(rows, n, rho):
    """Its fastest routine on a random sample of the sets, scaled to all."""
    packed = np.packbits(np.pad(rows.T, ((0, 0), (0, -len(rows) % 64))), axis=1, bitorder="little")
    packed.tofile(file := Path(SCRATCH.name, "columns"))
    chance, size = random.Random(0), 200_000 // n
    covers = "".join(" ".join(map(str, chance.sample(range(n), rho))) + "\n" for _ in range(size))

    def seconds(routine):
        command = map(str, [compiled("m4ri_dense"), file, n, rho, len(rows), routine])
        return (
            float(subprocess.check_output(list(command), input=covers, text=True))
            * comb(n, rho)
            / size
        )

    fastest = min(ROUTINES, key=lambda routine: min(seconds(routine) for _ in range(2)))
    return partial(seconds, fastest)


def _on_orbits(tool, n, every):
    """On every `every`-th orbit, scaled up to all of them."""
    covers = covers_of(n)
    sample = covers[every // 2 :: every]
    return lambda: run(peer(tool, n), sample).seconds * len(covers) / len(sample)


def _row(title, line, name, theirs, rounds=5):
    mine, seconds = in_turns(partial(run, ours(f"{line} --jobs 1")), theirs, rounds=rounds)
    times = figure(mine.seconds), f"{mine.mebibytes:.0f}", name, figure(seconds)
    return [title or f"`{line}`", *times, figure(seconds / mine.seconds)]


def speed():
    for line in ("verify c3 1019", "verify c3 101 --no-symmetry"):
        run(ours(line))  # fills the cache of the kernels
    rows = []
    for n, rho in (32, 3), (64, 3), (128, 3), (256, 3), (64, 4):
        name, checks = dense_code(n, rho)
        title, line = f"dense, n = {n}, rho = {rho}", f"verify {name} --rho {rho}"
        rows.append(
            _row(title, line, "M4RI", _m4ri_on_all_sets(checks, n, rho), 3 if n > 128 else 7)
        )
    c3 = rows_as_bits(graphcodes.load_code("c3", 101))
    rows.append(_row("", "verify c3 101 --no-symmetry", "M4RI", _m4ri_on_all_sets(c3, 101, 3)))
    for n, every, rounds in (419, 1, 5), (1019, 1, 7), (4003, 16, 7), (10037, 200, 3):
        rows.append(_row("", f"verify c3 {n}", "M4RI", _on_orbits("m4ri", n, every), rounds))
    theirs = _on_orbits("cryptominisat", 419, 35)
    rows.append(_row("", "verify c3 419 --engine sat", "CryptoMiniSat", theirs, 2))
    return table(["Work", "Seconds", "Peak MiB", "Peer", "Its seconds", "Its time over ours"], rows)


def cores():
    rows = []
    for title, line in (
        ("dense, n = 256, rho = 3", f"verify {dense_code(256, 3)[0]} --rho 3"),
        ("`verify c3 10037`", "verify c3 10037"),
    ):
        one, two = in_turns(*(partial(run, ours(f"{line} --jobs {j}")) for j in (1, 2)), rounds=3)
        rows.append([title, figure(one.seconds / two.seconds)])
    return table(["Work", "Speed of two jobs over one"], rows)
