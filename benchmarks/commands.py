"""The time and memory of everyday commands."""

from pathlib import Path

from benchmarks.measure import SCRATCH, best_run, figure, ours, run, table
from benchmarks.speed import dense_code


def commands():
    dense, rows = dense_code(64, 3)[0], []
    for line, times in (
        ("--help", 3),
        ("verify c3 13", 3),
        ("verify c3 13 --engine all", 2),
        ("verify optimal:3 60", 2),
        ("verify c2 10037", 1),
        ("rank c3 10037", 1),
        ("export c3 1019 -o c3.mtx", 1),
        ("verify c3.mtx --rho 3", 1),
        ("verify c3 1019 --certificate c3.json", 1),
        ("check c3.json", 1),
        (f"verify {dense} --rho 3 --certificate dense.json", 2),
        ("check dense.json", 1),
        ("rank field:3 2000", 2),
        ("search c3 2..300", 1),
    ):
        seconds, mebibytes = best_run(ours(line), times=times)
        rows.append([f"`{line}`", figure(seconds), f"{mebibytes:.0f}"])
    for number, line in enumerate(("verify c3 419", "verify c3 4003")):
        cold = run(["env", f"NUMBA_CACHE_DIR={SCRATCH.name}/cache{number}", *ours(line)])
        rows.append([f"`{line}`, with nothing cached", figure(cold[0]), f"{cold[1]:.0f}"])
    sizes = [Path(SCRATCH.name, name).stat().st_size / 1e6 for name in ("c3.json", "dense.json")]
    note = "\nThe two certificates take {:.1f} MB and {:.2f} MB.\n".format(*sizes)
    return table(["`graphcodes`", "Seconds", "Peak MiB"], rows) + note
