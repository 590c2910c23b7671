"""The engines against their speed targets, and the time of everyday commands."""

import os
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np

import graphcodes
from benchmarks.measure import (
    SCRATCH,
    best_run,
    best_seconds,
    covers_of,
    figure,
    ours,
    peer,
    run,
    table,
)
from checkers import rank_engine
from checkers.engines import batches


def _side_by_side(jobs):
    with ThreadPoolExecutor(len(jobs)) as pool:
        return max(result.seconds for result in pool.map(lambda job: run(*job), jobs))


def _peer_seconds(tool, n, every=1, cores=1):
    """On every `every`-th orbit, scaled up to all of them."""
    covers = covers_of(n)
    sample = covers[every // 2 :: every]
    sample = sample[: len(sample) // cores * cores]
    jobs = [(peer(tool, n), sample[k::cores]) for k in range(cores)]
    seconds = min(_side_by_side(jobs) for _ in range(3))
    return seconds * len(covers) / len(sample)


def _per_orbit(name, n):
    code = graphcodes.load_code(name, n)
    covers = covers_of(n, code.default_rho)
    covers *= 1 + 2000 // len(covers)
    groups = list(batches(iter(covers), rank_engine.batch_size(code, code.default_rho)))

    def work():
        assert not any(d for g in groups for d in rank_engine.hidden_dimensions(code, g, True))

    return best_seconds(work) / len(covers)


def _one_pass(code, look_up):
    marks = np.zeros(code.num_checks + 1, dtype=np.uint8)
    for i, j in code.blocks():
        checks = code.checks_of(i, j)
        if look_up:
            marks.take(checks)


def targets():
    rows = []

    def faster(work, mine, other, theirs, target):
        ratio = theirs / mine
        goal = (
            f"{target} times faster" if target > 1 else "faster",
            "yes" if ratio >= target else "**no**",
        )
        rows.append([work, figure(mine), other, figure(theirs), f"{figure(ratio)} faster", *goal])

    def within(work, mine, other, theirs, target):
        ratio = mine / theirs
        goal = f"within {target} times", "yes" if ratio <= target else "**no**"
        rows.append([work, figure(mine), other, figure(theirs), f"{figure(ratio)} as long", *goal])

    def timed(line, times=5):
        return f"`{line}`", best_run(ours(line), times=times).seconds

    run(ours("verify c3 1019"))  # fills the compiler's cache
    work = timed("verify c3 4003 --jobs 1")
    faster(*work, "M4RI, default routine (sampled)", _peer_seconds("m4ri-default", 4003, 16), 25)
    faster(*work, "M4RI, fastest routine", _peer_seconds("m4ri", 4003), 25)
    work = timed("verify c3 10037 --jobs 2")
    faster(*work, "M4RI, fastest, two cores (sampled)", _peer_seconds("m4ri", 10037, 80, 2), 50)
    line, alone = timed("verify c3 10037 --jobs 1")
    faster(*work, line, alone, 1.7)
    both = min(_side_by_side([(ours("verify c3 10037 --jobs 1"),)] * 2) for _ in range(3))
    for name, n, like in ("slopes:2,4", 211, 269), ("slopes:2,4,8", 61, 101):
        mine, theirs = 1e6 * _per_orbit(name, n), 1e6 * _per_orbit("c3", like)
        within(f"an orbit of `{name}` {n}, in µs", mine, f"an orbit of `c3` {like}", theirs, 3)
    code = graphcodes.load_code("c2", 10037)
    work = '`verify("c2", 10037)`, the call', _in_fresh_process("c2", 10037)
    within(*work, "a pass that reads each check", best_seconds(lambda: _one_pass(code, True)), 5)
    within(*work, "a pass that only lists them", best_seconds(lambda: _one_pass(code, False)), 5)
    work = timed("verify c3 419 --engine sat --jobs 1", 3)
    faster(*work, "CryptoMiniSat per orbit (sampled)", _peer_seconds("cryptominisat", 419, 20), 2)
    work = timed("verify c3 101 --engine sat --jobs 1", 3)
    faster(
        *work, "CryptoMiniSat, one-shot, n = 37", run(peer("cryptominisat", 37, "oneshot"))[0], 1
    )
    note = f"\nTwo separate `--jobs 1` processes at n = 10037 scale by {2 * alone / both:.2f}.\n"
    return table(["Work", "Seconds", "Against", "Seconds", "Ratio", "Target", "Met"], rows) + note


def _in_fresh_process(name, n):
    """Here the kernels are loaded already, which a user's first call would not find."""
    result = Path(SCRATCH.name) / "seconds"
    script = (
        "import time, pathlib; from graphcodes import verify; start = time.perf_counter(); "
        f"assert verify({name!r}, {n}).verdict == 'proved'; "
        f"pathlib.Path({str(result)!r}).write_text(str(time.perf_counter() - start))"
    )
    times = [run([ours("")[0], "-c", script]) and float(result.read_text()) for _ in range(5)]
    return min(times)


def commands():
    rows = []
    for line, times in (
        ("--help", 5),
        ("verify c3 13", 5),
        ("verify c3 13 --engine all", 3),
        ("verify c3 29 --engine smt", 3),
        ("rank c3 10037", 3),
        ("verify c2 10037", 3),
        ("verify c3 10037", 1),
        ("verify c3 1019", 3),
        ("export c3 1019 -o c3.mtx", 1),
        ("verify c3.mtx --rho 3", 3),
        ("verify c3 1019 --certificate c3.json", 1),
        ("check c3.json", 1),
        ("prove c3 101 -o proofs", 1),
        ("check proofs", 1),
        ("search c3 2..1000", 1),
        ("audit 5..61", 1),
        ("regress", 1),
    ):
        seconds, mebibytes = best_run(ours(line), times=times)
        rows.append([f"`graphcodes {line}`", figure(seconds), f"{mebibytes:.0f}"])
    cold = run(["env", f"NUMBA_CACHE_DIR={SCRATCH.name}/cache", *ours("verify c3 1019")])
    rows.append(["`graphcodes verify c3 1019`, first use", figure(cold[0]), f"{cold[1]:.0f}"])
    size = os.path.getsize(f"{SCRATCH.name}/c3.json") / 1e6
    note = f"\nThe certificate for n = 1019 takes {size:.1f} MB.\n"
    return table(["Command", "Seconds", "Peak MiB"], rows) + note
