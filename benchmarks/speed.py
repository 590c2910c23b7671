"""The engines beside their peers on the same failure sets."""

import random
import subprocess
from functools import cache, partial
from math import comb
from pathlib import Path

import numpy as np

import graphcodes
from benchmarks.measure import (
    AS_IT_STANDS,
    HEADER,
    M4RI,
    SCRATCH,
    against,
    as_lines,
    best_run,
    compiled,
    covers_of,
    peer,
    run,
    table,
)

ROUTINES = ("m4ri", "pluq", "naive", "default")


@cache
def dense_code(n, rho):
    """field:rho after random row operations, as a .npy file in the scratch folder."""
    rows = graphcodes.load_code(f"field:{rho}", n).parity_check_matrix()[1:].copy()
    chance = np.random.default_rng(0)
    for _ in range(20 * len(rows)):
        a, b = chance.choice(len(rows), 2, replace=False)
        rows[a] ^= rows[b]
    name = f"dense-{n}-{rho}.npy"
    np.save(Path(SCRATCH.name, name), rows)
    return name, rows


def _m4ri_on_all_sets(rows, n, rho):
    """Its fastest routine on a random sample of the sets, scaled to all."""
    packed = np.packbits(np.pad(rows.T, ((0, 0), (0, -len(rows) % 64))), axis=1, bitorder="little")
    file = Path(SCRATCH.name, "columns")
    packed.tofile(file)
    chance, size = random.Random(0), 100_000 // n
    covers = "".join(" ".join(map(str, chance.sample(range(n), rho))) + "\n" for _ in range(size))

    def seconds(routine):
        command = map(str, [compiled("m4ri_dense", *M4RI), file, n, rho, len(rows), routine])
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

    def seconds():  # its start-up is counted once
        start = best_run(peer(tool, n), times=2).seconds
        work = run(peer(tool, n), as_lines(sample)).seconds - start
        return start + work * len(covers) / len(sample)

    return seconds


def _rows(title, line, name, theirs, rounds):
    return [[title or f"`{line}`", *cells] for cells in against(line, {name: [theirs]}, rounds)]


def speed():
    rows = []
    for n, rho in (32, 3), (64, 4), (128, 3), (256, 3):
        name, checks = dense_code(n, rho)
        title, line = f"dense, n = {n}, rho = {rho}", f"verify {name} --rho {rho} {AS_IT_STANDS}"
        rows += _rows(title, line, "M4RI", _m4ri_on_all_sets(checks, n, rho), 3)
    for n, every, rounds in (1019, 1, 5), (4003, 32, 8), (10037, 600, 3):
        rows += _rows("", f"verify c3 {n}", "M4RI", _on_orbits("m4ri", n, every), rounds)
    theirs = _on_orbits("cryptominisat", 419, 70)
    rows += _rows("", "verify c3 419 --engine sat", "CryptoMiniSat", theirs, 3)
    return table(["Work", *HEADER], rows)
