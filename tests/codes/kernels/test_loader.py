import os
import subprocess
import sys
from types import SimpleNamespace

import numpy as np
import pytest

from graphcodes.codes.base import cache
from graphcodes.codes.base.errors import InternalError
from graphcodes.codes.kernels.runtime import compiler, loader
from graphcodes.codes.kernels.runtime.target import processor
from tests.oracle import wait_for

# Told that compiling is quick, it wants the kernels even for these small jobs.
PROVE = """
import sys, warnings, graphcodes
from graphcodes.codes.kernels.runtime import loader
from graphcodes.codes.kernels.sparse import calls as sparse
loader.COMPILE_SECONDS = loader.LINK_SECONDS = 0
with warnings.catch_warnings(record=True) as said:
    warnings.simplefilter("always")
    verdicts = [graphcodes.verify("c3", n, jobs=1).verdict for n in (101, 103)]
print("result", *verdicts, loader.is_loaded(sparse.MODULE), "numba" in sys.modules, len(said))
print(*(warning.message for warning in said))
"""
WITH_KERNEL, WITHOUT = "result proved refuted True False 0", "result proved refuted False False 1"


def run_on(environment, script, folder):
    command = [sys.executable, "-c", script]
    done = subprocess.run(
        command, env={**os.environ, **environment}, cwd=folder, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr
    return done.stdout.split()


def with_cold_cache(folder, script, in_compiler="pass", **settings):
    """The output of a script. The compiler's process first runs the statement `in_compiler`."""
    hook = f"import os, time\nif 'NUMBA_CACHE_DIR' not in os.environ:\n    {in_compiler}\n"
    (folder / "sitecustomize.py").write_text(hook)
    path = os.pathsep.join([str(folder), os.environ.get("PYTHONPATH", "")])
    environment = {"NUMBA_CACHE_DIR": str(folder / "cache"), "PYTHONPATH": path, **settings}
    return " ".join(run_on(environment, script, folder))


@pytest.mark.slow
def test_what_the_compiler_prints_and_numbas_settings_do_no_harm(tmp_path):
    chatter = "print('<kernel hello'); __import__('atexit').register(print, 'goodbye')"
    settings = {"NUMBA_DEBUG_TYPEINFER": "1", "NUMBA_DISABLE_JIT": "1", "NUMBA_BOUNDSCHECK": "1"}
    assert with_cold_cache(tmp_path, PROVE, chatter, NUMBA_OPT="0", **settings) == WITH_KERNEL
    assert with_cold_cache(tmp_path, PROVE, "os._exit(1)") == WITH_KERNEL  # from the cache

    [file] = (tmp_path / "cache").rglob("*.kernel")
    file.write_bytes(file.read_bytes()[:-100] + bytes(100))
    assert with_cold_cache(tmp_path, PROVE, "os._exit(1)").startswith(WITHOUT)


@pytest.mark.parametrize(
    ("in_compiler", "cause"),
    [
        ("os._exit(0)", "no whole answer"),
        (f"os.write(1, b'<kernel {64 * '0'} AAAA>'); os._exit(0)", "no whole answer"),
        ("os.write(2, b'out of luck'); os._exit(3)", "status 3: out of luck"),
        pytest.param("os.kill(os.getpid(), 9)", "status -9", marks=pytest.mark.posix),
    ],
)
def test_a_failed_compiler_is_one_warning_and_nothing_is_cached(tmp_path, in_compiler, cause):
    output = with_cold_cache(tmp_path, PROVE, in_compiler)
    assert output.startswith(WITHOUT) and cause in output
    assert not (tmp_path / "cache").exists()


def test_without_llvmlite(tmp_path):
    output = with_cold_cache(tmp_path, "import sys; sys.modules['llvmlite'] = None" + PROVE)
    assert output.startswith(WITHOUT) and "llvmlite" in output


@pytest.mark.skipif(sys.platform != "linux", reason="uses prctl")
def test_where_executable_memory_is_denied(tmp_path):
    assert loader.available("sparse.kernel")
    deny = "import ctypes; ctypes.CDLL(None).prctl(65, 1, 0, 0, 0) and exit(print('no MDWE'))"
    if (output := " ".join(run_on({}, deny + PROVE, tmp_path))) == "no MDWE":
        pytest.skip("this Linux cannot deny it")
    assert output.startswith(WITHOUT) and "denies executable memory" in output


def test_work_with_no_plain_way_is_undecided(tmp_path):
    script = """
import graphcodes
from graphcodes.codes.kernels.runtime.loader import kernel
try:
    kernel("candidates.kernel", "draw")
except graphcodes.Undecided as error:
    print(error)
"""
    assert "this needs compiled code" in with_cold_cache(tmp_path, script, "os._exit(1)")


@pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork")
def test_a_fork_during_a_compile_does_not_wait_for_it(tmp_path):
    script = """
import os, signal, threading, time
from graphcodes.codes.kernels.runtime.loader import available
threading.Thread(target=available, args=["sparse.kernel"]).start()
while not os.path.exists("first"):
    time.sleep(0.01)
if not (child := os.fork()):
    signal.alarm(30)
    os._exit(7 + available("sparse.kernel"))
print(os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]))
open("done", "w").close()
"""
    # The first compiler stays until the fork is over, and the fork's own fails at once.
    stall = "os.path.exists('first') and os._exit(1); open('first', 'w').close()"
    stall += "\n    while not os.path.exists('done'): time.sleep(0.01)\n    os._exit(1)"
    assert with_cold_cache(tmp_path, script, stall) == "7"


@pytest.mark.slow
def test_no_job_waits_for_a_compiler_that_it_would_not_repay(tmp_path):
    script = """
import os, graphcodes
short, early = graphcodes.verify("c3", 211), graphcodes.verify("c3", 2003, symmetry=False)
print(short.verdict, early.verdict, graphcodes.verify("c3", 11).verdict, os.path.exists("started"))
late = graphcodes.verify("c3", 2029, timeout=8)
print(late.verdict, "compiler" in late.reason, os.path.exists("started"))
"""
    output = with_cold_cache(tmp_path, script, "open('started', 'w'); time.sleep(12); os._exit(1)")
    assert output == "proved refuted proved False unknown True True"


@pytest.mark.slow
def test_a_short_time_limit_is_spent_on_the_sets_and_the_cache_fills_all_the_same(tmp_path):
    script = """
import warnings, graphcodes
with warnings.catch_warnings(record=True) as said:
    result = graphcodes.verify("c3", 4003, timeout=4)
print(result.verdict, result.covered > 0, *(warning.message for warning in said))
"""
    output = with_cold_cache(tmp_path, script)
    assert output.startswith("unknown True") and "compiler" in output
    assert wait_for(lambda: list((tmp_path / "cache").rglob("*.kernel")), 120)
    assert with_cold_cache(tmp_path, script.replace("=4", "=5.9"), "os._exit(1)") == "proved True"


def test_a_series_of_middling_jobs_gets_the_kernel(tmp_path):
    script = """
from graphcodes.codes.kernels.runtime import loader
loader.available = lambda module: True
loader.start_detached = lambda statement: print("aside")
print(*(loader.repays("sparse.kernel", share * loader.COMPILE_SECONDS) for share in {}))
"""
    assert with_cold_cache(tmp_path, script.format([0.001, 0.001])) == "False False"
    assert with_cold_cache(tmp_path, script.format([0.4] * 3)) == "aside False False True"
    assert with_cold_cache(tmp_path, script.format([0.4])) == "False"  # one compiler is enough


@pytest.mark.slow
def test_the_cache_changes_no_way_witness_or_certificate(tmp_path):
    script = """
import json, numpy as np, graphcodes
from graphcodes.codes.kernels.runtime import loader
loader.start_detached = lambda statement: None
bits = lambda *shape, q=2: np.random.default_rng(0).integers(q, size=shape)
for code, rho, graph, q, generator in [
    (bits(94, 465), 3, None, 2, False),
    (bits(76, 325), 3, None, 2, False),
    (bits(4, 24, q=256), 4, "disks:24x1", 256, False),
    (bits(7, 276), 17, "simple", 2, True),
]:
    code = graphcodes.from_matrix(code, graph=graph, q=q, generator=generator)
    print(json.dumps(graphcodes.verify(code, rho=rho, certificate="c.json").to_json()))
    print(open("c.json").read())
print(json.dumps(graphcodes.distance(code).to_json()))
print(json.dumps(graphcodes.verify("c3", 211, certificate="c.json").to_json()))
print(open("c.json").read())
"""
    warm = "from graphcodes.codes.kernels.runtime.loader import available\n"
    warm += "assert all(map(available, ['tree.kernel', 'sparse.kernel', 'gfq.bytes_kernel']))\n"
    assert with_cold_cache(tmp_path, script).split() == run_on({}, warm + script, tmp_path)


def test_the_cache_is_keyed_by_what_a_kernel_imports():
    names = {f"{path.parent.name}/{path.stem}" for path in compiler.sources("sparse.kernel")}
    assert {"sparse/kernel", "sparse/peeling", "vectors/block_rank", "vectors/planes"} <= names
    assert {"runtime/jit", "runtime/build"} <= names
    assert not names & {"tree/kernel", "sparse/calls", "runtime/loader"}


def test_no_setting_switches_on_what_this_cpu_lacks(monkeypatch):
    lacking = [feature for feature in processor()[1].split(",") if feature.startswith("-")]
    monkeypatch.setenv("NUMBA_CPU_FEATURES", ",".join("+" + feature[1:] for feature in lacking))
    assert processor()[1] == ",".join(lacking)


@pytest.fixture
def private(tmp_path, monkeypatch):
    """Our folder in a cache that all users share, with one file."""
    tmp_path.chmod(0o1777)
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))
    cache.write("a", b"machine code")
    assert cache.read("a") == b"machine code"
    return cache.folder()


@pytest.mark.posix
def test_any_damage_is_a_miss_and_a_full_disk_is_no_error(private, monkeypatch):
    whole = (private / "a").read_bytes()
    for at in range(len(whole)):
        for damaged in (whole[:at], whole[:at] + bytes([whole[at] ^ 1]) + whole[at + 1 :]):
            (private / "a").write_bytes(damaged)
            assert cache.read("a") is None
    (private / "a").write_bytes(whole)
    (private / "a").rename(private / "b")
    assert cache.read("b") is None

    def full(*_, **__):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(os, "replace", full)
    cache.write("c", b"machine code")
    assert os.listdir(private) == ["b"]


@pytest.mark.posix
@pytest.mark.parametrize("part", [".", "a"])
@pytest.mark.parametrize("fault", ["owner", "mode", "link"])
def test_what_another_user_could_have_written_is_not_run(fault, part, private):
    path = private / part
    if fault == "mode":
        path.chmod(0o770)
    elif fault == "link":
        path.symlink_to(path.rename(private.parent / "elsewhere"))
    elif os.geteuid():
        pytest.skip("only root can give a file away")
    else:
        os.chown(path, 1234, -1)
    assert cache.read("a") is None


@pytest.mark.posix
def test_the_cache_writes_through_no_link(private, tmp_path):
    (thesis := tmp_path / "thesis").write_text("mine")
    (private / "b").symlink_to(thesis)
    cache.write("b", b"machine code")
    assert (thesis.read_text(), cache.read("b")) == ("mine", b"machine code")
    private.symlink_to(moved := private.rename(tmp_path / "moved"))
    cache.write("c", b"machine code")
    assert sorted(os.listdir(moved)) == ["a", "b"]


def test_the_cache_is_keyed_by_the_version_of_numba(tmp_path, monkeypatch):
    names = {compiler.cache_name("sparse.kernel")}
    monkeypatch.setattr(compiler, "find_spec", lambda _: SimpleNamespace(origin=tmp_path / "x"))
    (tmp_path / "_version.py").write_text("another")
    assert compiler.cache_name("sparse.kernel") not in names


def test_a_wrong_array_never_reaches_machine_code():
    starts, entries, *steps = (np.zeros(4, dtype) for dtype in "iHiiBQHH")
    peel = loader.kernel("sparse.kernel", "peel")
    assert peel(1, (1, starts, entries), steps) == 1
    for wrong in (np.zeros(4, np.int64), np.zeros(8, np.int32)[::2]):
        with pytest.raises(InternalError, match="buffer of int32"):
            peel(1, (1, wrong, entries), steps)
