"""How fast `synthesize` goes through candidates, and fills in templates."""

from pathlib import Path

from benchmarks.measure import SCRATCH, best_run, compile_kernels, figure, ours, seconds_of, table
from graphcodes.checkers.synthesis.plans import Goal, attempt, probe
from graphcodes.checkers.synthesis.random_search import by_orbits
from graphcodes.codes.fields.finite_field import BINARY
from graphcodes.codes.graphs.kinds import Undirected


def _rate(n):
    """In the first space of candidates that the search would keep."""
    goal = Goal(Undirected(n), BINARY, 3, 3 * n - 3, 0)
    plans = (plan for group in by_orbits(goal) for plan, _ in probe(goal, (group, 0, 8)).plans)
    plan, tries = next(plan for plan in plans if len(plan.order) >= 10), []
    seconds = seconds_of(lambda: tries.extend(attempt(goal, (plan, k)).tries for k in range(10)))
    return [n, plan.group, len(plan.order), figure(round(sum(tries) / seconds, -3))]


def synthesis():
    return table(["n", "Group", "Orbits", "Candidates per second"], map(_rate, (16, 26, 43, 60)))


def templates():
    def lrc(size):
        return [[1] * size + [0] * size, [0] * size + [1] * size, *[["*"] * 2 * size] * 2]

    toeplitz = [[f"a{i - j}" if i >= j else 0 for j in range(8)] for i in range(8)]
    groups = "--group 0..11,24 --group 12..23,25"
    compile_kernels("unknowns.kernel")
    rows = []
    for title, cells, options in (
        ("Toeplitz of order 8, the least prime", toeplitz, "8+8 --least-q --only prime"),
        ("Azure's 12+2+2 over GF(16)", lrc(6), "12+4 --q 16"),
        ("24+2+2 over GF(256)", lrc(12), f"24+4 --q 256 {groups}"),
    ):
        text = "".join(" ".join(map(str, row)) + "\n" for row in cells)
        Path(SCRATCH.name, "template.txt").write_text(text)
        line = f"synthesize --template template.txt --avoidable --jobs 1 --graph disks:{options}"
        rows.append([title, figure(best_run(ours(line)).seconds)])
    return table(["Template", "Seconds"], rows)
