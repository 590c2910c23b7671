"""Clausal proofs of one cover of C3: ours beside CaDiCaL's own."""

from pathlib import Path

from benchmarks.measure import SCRATCH, best_run, figure, ours, table

LIMIT = 5
SIZES = (13, 29, 37, 53, 101, 211)


def _cells(command, name, success=0):
    result = best_run(command, 3, limit=LIMIT, success=success)
    path = Path(SCRATCH.name) / name
    size = path.stat().st_size / 1e6 if result else None
    path.unlink(missing_ok=True)
    return result, [figure(result.seconds), figure(size)] if result else [f"over {LIMIT}", "-"]


def clausal():
    rows, solving = [], True
    for n in SIZES:
        line = f"export c3 {n} --cover 0,1,{n // 3} -o f.cnf --proof"
        lrat, cells = _cells(ours(f"{line} p.lrat"), "p.lrat")
        cells += _cells(ours(f"{line} p.drat"), "p.drat")[1]
        theirs = ["-", "-"]
        if solving:  # a solver exits with 20 on an unsatisfiable formula
            solving, theirs = _cells(
                ["cadical", "-q", "--no-binary", "f.cnf", "s.drat"], "s.drat", 20
            )
        rows.append([n, *cells, f"{lrat.mebibytes:.0f}", *theirs])
    header = ["n", "LRAT s", "LRAT MB", "DRAT s", "DRAT MB", "Peak MiB", "CaDiCaL s", "CaDiCaL MB"]
    return table(header, rows)
