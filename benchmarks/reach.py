"""How far each tool proves d(C3) >= 4 in two seconds."""

from matplotlib.figure import Figure

from benchmarks.measure import IMAGES, as_lines, best_run, covers_of, ours, peer, table

LIMIT = 2
# Primes where 2 is primitive.
LADDER = (5, 11, 13, 19, 29, 37, 53, 67, 101, 149, 211, 293, 419, 613, 1019, 1453, 2029, 2837, 4003)
LADDER += (5651, 7603, 10037, 14011, 19997)
SOLVERS = {"CaDiCaL": "cadical", "CryptoMiniSat": "cryptominisat", "Z3": "z3"}
DENSE = {"bitgauss": "bitgauss", "M4RI": "m4ri"}
# The best of each kind, with its label and colour. The table has the others.
PLOTTED = {
    "CryptoMiniSat, one-shot": ("a SAT solver\n(CryptoMiniSat)", "C3"),
    "M4RI, per orbit": ("a matrix library, given\nour orbits (M4RI)", "C7"),
    "graphcodes, rank": ("graphcodes", "C0"),
}


def _ours(engine):
    def attempt(n):
        return best_run(ours(f"verify c3 {n} --jobs 1 --engine {engine}"), 3, limit=LIMIT)

    return attempt


def _peer(tool, encoding):
    def attempt(n):
        covers = covers_of(n) if encoding == "split" else ()
        return best_run(peer(tool, n, encoding), 3, data=as_lines(covers), limit=LIMIT)

    return attempt


TOOLS = {
    **{f"{name}, one-shot": _peer(tool, "oneshot") for name, tool in SOLVERS.items()},
    **{f"{name}, per orbit": _peer(tool, "split") for name, tool in (SOLVERS | DENSE).items()},
    **{f"graphcodes, {engine}": _ours(engine) for engine in ("smt", "sat", "rank")},
}


def reach():
    curves = {}
    for name, attempt in TOOLS.items():
        curves[name] = {}
        for n in LADDER:
            if (result := attempt(n)) is None:
                break
            curves[name][n] = result
    _plot(curves)
    rows = [[name, f"{max(curve):,}" if curve else "-"] for name, curve in curves.items()]
    return table(["Tool", "Largest n"], rows)


def _plot(curves):
    picture = Figure(figsize=(8, 4.5), layout="constrained")
    axes = picture.add_subplot(xscale="log", yscale="log", xlabel="n", ylabel="seconds, one core")
    for name, (label, colour) in PLOTTED.items():
        seconds = [result.seconds for result in curves[name].values()]
        axes.plot(list(curves[name]), seconds, "o-", color=colour, label=label, ms=4)
    axes.axhline(LIMIT, color="grey", linewidth=0.8)
    for axis in axes.xaxis, axes.yaxis:
        axis.set_major_formatter("{x:,g}")
    axes.set_title("Proving that C3 corrects three failures, whole process")
    axes.grid(alpha=0.25)
    axes.legend(loc="lower right", frameon=False)
    picture.savefig(IMAGES / "reach.png", dpi=110)
