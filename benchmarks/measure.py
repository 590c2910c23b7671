"""Running and timing whole processes and single calls."""

import compileall
import os
import platform
import re
import shlex
import signal
import subprocess
import sys
import tempfile
import time
from functools import cache, partial
from importlib import import_module
from importlib.metadata import version
from pathlib import Path
from typing import NamedTuple

import numpy as np

from graphcodes.checkers.symmetry.affine import AffineGroup
from graphcodes.checkers.symmetry.orbits import orbits
from graphcodes.codes.kernels.runtime import loader

HERE = Path(__file__).parent
IMAGES = HERE.parent / "docs" / "img"
M4RI = "-lm4ri", "-lm"
# A random matrix does not show how it is meant, so its other readings would be verified too.
AS_IT_STANDS = "--graph undirected --edge-order lower --parity-check"
SCRATCH = tempfile.TemporaryDirectory()
AVX2 = ["env", "NUMBA_CPU_NAME=haswell"]
HEADER = ["Seconds", "Peak MiB", "Gain of two cores", "Peer", "Its seconds", "Ratio"]
HEADER += ["Seconds with AVX2", "Ratio with AVX2"]


def warm_up():
    """Cache what an installation has after its first use: Python's bytecode, and the kernels."""
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
    for package in "graphcodes", "graphcodes.codes", "graphcodes.checkers", "graphcodes.proofs":
        compileall.compile_dir(import_module(package).__path__[0], quiet=1)
    compile_kernels("tree.kernel", "sparse.kernel")


def compile_kernels(*modules):
    """For this processor, and for one with AVX2 alone."""
    program = f"from {loader.__name__} import available; assert all(map(available, {modules}))"
    for setting in [], AVX2:
        run([*setting, sys.executable, "-c", program])


def machine():
    info = Path("/proc/cpuinfo").read_text()
    cpu = re.search(r"model name\s*: (.*)", info)
    vectors = "AVX2" if "avx2" in info else "no AVX2"
    if "avx512f" in info:
        vectors = "AVX-512"
    if "gfni" in info:
        vectors += " and GFNI"
    packages = ("numpy", "numba", "python-sat", "pycryptosat", "z3-solver", "bitgauss", "pyeclib")
    return (
        f"{cpu[1] if cpu else platform.machine()}, {os.cpu_count()} cores, {vectors}; "
        f"Python {platform.python_version()}, {', '.join(f'{p} {version(p)}' for p in packages)}.\n"
    )


class Run(NamedTuple):
    seconds: float
    mebibytes: float  # the peak of the largest process


def as_lines(covers):
    return "".join(" ".join(map(str, cover)) + "\n" for cover in covers).encode()


def run(command, data=b"", limit=600, success=0):
    """None if it passes the limit. A wrong answer is an error, never a timing."""
    with tempfile.TemporaryFile() as given, tempfile.NamedTemporaryFile("r") as peak:
        given.write(data)
        given.seek(0)
        # GNU time forks from a small process, so the peak is the command's own and not ours.
        timed = ["time", "-q", "-f", "%M", "-o", peak.name, *map(str, command)]
        if "--jobs 1 " in " ".join([*timed, ""]):  # all of its threads get one core
            timed = ["taskset", "-c", str(max(os.sched_getaffinity(0))), *timed]
        started = time.perf_counter()
        with subprocess.Popen(
            timed, stdin=given, stdout=subprocess.PIPE, cwd=SCRATCH.name, start_new_session=True
        ) as process:
            try:
                process.communicate(timeout=limit)
            except subprocess.TimeoutExpired:
                os.killpg(process.pid, signal.SIGKILL)
                return None
        if process.returncode != success:
            raise RuntimeError(f"{command} ended with status {process.returncode}")
        return Run(time.perf_counter() - started, int(peak.read()) / 1024)


def best_run(command, times=5, **options):
    """None if every run passes the limit."""
    return min(filter(None, (run(command, **options) for _ in range(times))), default=None)


def seconds_of(call):
    started = time.perf_counter()
    call()
    return time.perf_counter() - started


def best_seconds(call, times=5):
    return min(seconds_of(call) for _ in range(times))


def in_turns(*timers, rounds=5):
    """The best result of each timer. Taking turns gives each the same share of quiet moments."""
    return [
        min(results)
        for results in zip(*([t() for t in timers] for _ in range(rounds)), strict=True)
    ]


def ours(line):
    return [sys.executable, "-m", "graphcodes", *shlex.split(line)]


def peer(tool, n, encoding="split"):
    if tool == "m4ri":
        return [compiled("m4ri_peer", *M4RI), n, "m4ri"]
    return [sys.executable, HERE / "peer.py", tool, n, encoding]


@cache
def compiled(name, *libraries):
    program = Path(SCRATCH.name) / name
    command = ["cc", "-O3", "-march=native", HERE / f"{name}.c", "-o", program, *libraries]
    subprocess.run(command, check=True)
    return program


def covers_of(n):
    """One triple for each orbit of C3, where 2 is primitive. Peers get these for free."""
    return [orbit.cover for orbit in orbits(AffineGroup(n, [(1, 1), (2, 0)]), 3)]


def exponent(sizes, seconds):
    return np.polyfit(np.log(sizes), np.log(seconds), 1)[0]


def figure(value):
    """Three significant digits."""
    return f"{value:,.0f}" if value >= 100 else f"{value:.3g}"


def table(header, rows):
    lines = [header, ["---"] * len(header), *rows]
    return "".join(f"| {' | '.join(map(str, line))} |\n" for line in lines)


def against(line, peers, rounds):
    """A row's cells for each peer. A peer has a timer, and a second one if it differs on AVX2."""
    mine = [
        partial(run, [*setting, *ours(f"{line} --jobs {jobs}")])
        for setting, jobs in (([], 1), ([], 2), (AVX2, 1))
    ]
    timers = list({timer for each in peers.values() for timer in each})
    one, two, avx2, *times = in_turns(*mine, *timers, rounds=rounds)
    seconds = dict(zip(timers, times, strict=True))
    cells = [figure(one.seconds), f"{one.mebibytes:.0f}", figure(one.seconds / two.seconds)]
    for name, each in peers.items():
        theirs = min(seconds[timer] for timer in each)
        ratios = theirs, theirs / one.seconds, avx2.seconds, seconds[each[-1]] / avx2.seconds
        yield [*cells, name, *map(figure, ratios)]
    if not peers:
        yield [*cells, "-", "-", "-", figure(avx2.seconds), "-"]
