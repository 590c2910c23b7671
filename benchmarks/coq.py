"""Verdicts as Coq theorems: writing a folder, and checking it from nothing."""

from pathlib import Path

import numpy as np

from benchmarks.measure import AS_IT_STANDS, SCRATCH, figure, ours, run, table
from graphcodes import load_code


def coq():
    scratch = Path(SCRATCH.name)
    np.save(scratch / "random-32.npy", np.random.default_rng(1).integers(2, size=(112, 528)))
    np.save(scratch / "c3-101.npy", load_code("c3", 101).parity_check_matrix())
    cases = {
        "Random, n = 32, with 112 checks and no symmetry": f"random-32.npy --rho 3 {AS_IT_STANDS}",
        "`optimal:3`, n = 60, with its group": "optimal:3 60",
        "C3, n = 101, from a file": "c3-101.npy --rho 3",
        "`product:3` over GF(16), n = 12": "product:3 12 --q 16",
    }
    rows = []
    for k, (title, code) in enumerate(cases.items()):
        written = run(ours(f"prove {code} --format coq -o coq-{k}"))
        checked = run(ours(f"check coq-{k}"))
        rows.append([title, *map(figure, (written.seconds, checked.seconds, checked.mebibytes))])
    return table(["Code, rho = 3", "`prove` s", "`check` s", "Peak MiB"], rows)
