"""The engines against their speed targets, and the time of everyday commands."""

import os
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np

import graphcodes
from benchmarks.measure import (
    SCRATCH,
    best_run,
    covers_of,
    figure,
    in_turns,
    ours,
    peer,
    run,
    seconds_of,
    table,
)
from graphcodes.checkers.engines import rank_engine
from graphcodes.checkers.running.pools import batches


def _side_by_side(jobs):
    with ThreadPoolExecutor(len(jobs)) as pool:
        return max(result.seconds for result in pool.map(lambda job: run(*job), jobs))


def _command(line, copies=1):
    return lambda: _side_by_side([(ours(line),)] * copies)


def _peer(tool, n, every=1, cores=1):
    """On every `every`-th orbit, scaled up to all of them."""
    covers = covers_of(n)
    sample = covers[every // 2 :: every]
    sample = sample[: len(sample) // cores * cores]
    jobs = [(peer(tool, n), sample[k::cores]) for k in range(cores)]
    return lambda: _side_by_side(jobs) * len(covers) / len(sample)


def _orbit_microseconds(name, n):
    code = graphcodes.load_code(name, n)
    covers = covers_of(n, code.default_rho)
    covers *= 1 + 2000 // len(covers)
    groups = list(batches(iter(covers), rank_engine.batch_size(code, code.default_rho)))

    def work():
        assert not any(d for g in groups for d in rank_engine.hidden_dimensions(code, g, True))

    return lambda: 1e6 * seconds_of(work) / len(covers)


def _one_pass(code, look_up):
    marks = np.zeros(code.num_checks + 1, dtype=np.uint8)

    def work():
        for i, j in code.blocks():
            checks = code.checks_of(i, j)
            if look_up:
                marks.take(checks)

    return lambda: seconds_of(work)


def _first_call(name, n):
    """In a fresh process: this one has the kernels loaded, which a user's would not."""
    result = Path(SCRATCH.name) / "seconds"
    script = (
        "import time, pathlib; from graphcodes import verify; start = time.perf_counter(); "
        f"assert verify({name!r}, {n}).verdict == 'proved'; "
        f"pathlib.Path({str(result)!r}).write_text(str(time.perf_counter() - start))"
    )
    return lambda: run([ours("")[0], "-c", script]) and float(result.read_text())


def targets():
    rows = []

    def add(work, mine, other, theirs, ratio, goal, met):
        verdict = "yes" if met else "**no**"
        rows.append([work, figure(mine), other, figure(theirs), ratio, goal, verdict])

    def faster(line, mine, other, theirs, target):
        ratio, goal = theirs / mine, f"{target} times faster" if target > 1 else "faster"
        add(f"`{line}`", mine, other, theirs, f"{figure(ratio)} faster", goal, ratio >= target)

    def within(work, mine, other, theirs, target):
        ratio, goal = mine / theirs, f"within {target} times"
        add(work, mine, other, theirs, f"{figure(ratio)} as long", goal, ratio <= target)

    run(ours("verify c3 1019"))  # fills the compiler's cache
    line = "verify c3 4003 --jobs 1"
    default, mine, fastest = in_turns(
        _peer("m4ri-default", 4003, 16), _command(line), _peer("m4ri", 4003)
    )
    faster(line, mine, "M4RI, default routine (sampled)", default, 25)
    faster(line, mine, "M4RI, fastest routine", fastest, 25)

    line, single = "verify c3 10037 --jobs 2", "verify c3 10037 --jobs 1"
    theirs, mine, alone, both = in_turns(
        _peer("m4ri", 10037, 80, 2), _command(line), _command(single), _command(single, 2)
    )
    faster(line, mine, "M4RI, fastest, two cores (sampled)", theirs, 50)
    faster(line, mine, f"`{single}`", alone, 1.7)
    note = f"\nTwo separate `--jobs 1` processes at n = 10037 scale by {2 * alone / both:.2f}.\n"

    for name, n, like in ("slopes:2,4", 211, 269), ("slopes:2,4,8", 61, 101):
        mine, theirs = in_turns(_orbit_microseconds(name, n), _orbit_microseconds("c3", like))
        within(f"an orbit of `{name}` {n}, in µs", mine, f"an orbit of `c3` {like}", theirs, 3)

    code, work = graphcodes.load_code("c2", 10037), '`verify("c2", 10037)`, the call'
    reading, mine, listing = in_turns(
        _one_pass(code, True), _first_call("c2", 10037), _one_pass(code, False)
    )
    within(work, mine, "a pass that reads each check", reading, 5)
    within(work, mine, "a pass that only lists them", listing, 5)

    line = "verify c3 419 --engine sat --jobs 1"
    mine, theirs = in_turns(_command(line), _peer("cryptominisat", 419, 20))
    faster(line, mine, "CryptoMiniSat per orbit (sampled)", theirs, 2)
    line, oneshot = "verify c3 101 --engine sat --jobs 1", peer("cryptominisat", 37, "oneshot")
    mine, theirs = in_turns(_command(line), lambda: run(oneshot).seconds)
    faster(line, mine, "CryptoMiniSat, one-shot, n = 37", theirs, 1)
    return table(["Work", "Seconds", "Against", "Seconds", "Ratio", "Target", "Met"], rows) + note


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
