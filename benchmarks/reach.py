"""How far each tool proves d(C3) >= 4 in half a minute, and what symmetry gains."""

from matplotlib.figure import Figure

from benchmarks.measure import IMAGES, covers_of, exponent, figure, ours, peer, run, table

LIMIT = 30
# Primes where 2 is primitive.
LADDER = (11, 13, 19, 29, 37, 53, 67, 101, 149, 211, 293, 419, 613, 1019, 1453, 2029, 2837, 4003)
LADDER += (5651, 7603, 10037, 14011, 19997)
SOLVERS = {"CaDiCaL": "cadical", "Kissat": "kissat", "CryptoMiniSat": "cryptominisat", "Z3": "z3"}
DENSE = {"bitgauss": "bitgauss", "M4RI": "m4ri"}


def _ours(engine):
    def attempt(n):
        return run(ours(f"verify c3 {n} --jobs 1 --engine {engine}"), limit=LIMIT)

    return attempt


def _peer(tool, encoding):
    def attempt(n, symmetry=True):
        covers = covers_of(n, symmetry=symmetry) if encoding == "split" else ()
        return run(peer(tool, n, encoding), covers, LIMIT)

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
            print(name, n, result, flush=True)
    _plot(curves)
    rows = []
    for name, curve in curves.items():
        last = list(curve)[-3:]
        growth = f"{exponent(last, [curve[n].seconds for n in last]):.1f}" if len(last) > 1 else "-"
        rows.append([name, f"{last[-1]:,}", f"{curve[last[-1]].mebibytes:.0f}", growth])
    header = ["Tool", "Largest n", "Peak MiB", "Exponent"]
    return table(header, rows)


def symmetry():
    rows = []
    for name, n in (
        ("CaDiCaL, per orbit", 13),
        ("Kissat, per orbit", 13),
        ("CryptoMiniSat, per orbit", 11),
        ("Z3, per orbit", 13),
        ("bitgauss, per orbit", 53),
    ):
        reduced, full = TOOLS[name](n).seconds, TOOLS[name](n, symmetry=False)
        slow, over = (full.seconds, "") if full else (LIMIT, "over ")
        sets = f"{len(covers_of(n, symmetry=False)):,} to {len(covers_of(n))}"
        rows.append([name.removesuffix(", per orbit"), n, sets, over + figure(slow / reduced)])
    return table(["Tool", "n", "Sets", "Gain in speed"], rows)


def _plot(curves):
    picture = Figure(figsize=(9, 5), layout="constrained")
    axes = picture.add_subplot(xscale="log", yscale="log", xlabel="n", ylabel="seconds, one core")
    colours = dict(zip(SOLVERS | DENSE, ("C1", "C2", "C3", "C4", "C5", "C7"), strict=True))
    for name, curve in curves.items():
        tool, _, mode = name.partition(", ")
        style = {"one-shot": "x:", "per orbit": ".--", "smt": "^-", "sat": "s-", "rank": "o-"}[mode]
        seconds = [result.seconds for result in curve.values()]
        axes.plot(list(curve), seconds, style, color=colours.get(tool, "C0"), label=name, ms=5)
    axes.axhline(LIMIT, color="grey", linewidth=0.8)
    axes.set_title("Proving that C3 corrects three failures, whole process")
    axes.grid(alpha=0.25)
    picture.legend(loc="outside right center", frameon=False)
    picture.savefig(IMAGES / "reach.png", dpi=110)
