"""A real Dask scheduler and workers, all on loopback."""

import json
import os
import shutil
import signal
import socket
import subprocess
import sys
import threading
from importlib.metadata import distribution

import numpy as np
import psutil
import pytest

import graphcodes
from graphcodes import InputError
from graphcodes.checkers.result_file import as_row, read_results
from graphcodes.checkers.running import cluster as module
from tests import oracle
from tests.checkers.running.test_long_work import busy_children, gone
from tests.oracle import wait_for

pytestmark = pytest.mark.slow


class Dask:
    def __init__(self, folder):
        self.folder, self.processes, file = folder, [], folder / "scheduler.json"
        # Nothing named graphcodes can be imported here: a scheduler must not need it.
        self.bare = self._shadow("bare", "raise ImportError(\"No module named 'graphcodes'\")")
        self.scheduler = self._start(
            "scheduler --port 0 --scheduler-file scheduler.json", self.bare
        )
        wait_for(lambda: file.exists() and file.read_text().endswith("}"))
        self.address = json.loads(file.read_text())["address"]

    def _shadow(self, name, source):
        (self.folder / name).mkdir()
        (self.folder / name / "graphcodes.py").write_text(source)
        return self.folder / name

    def _start(self, line, path=None):
        command = [sys.executable, "-m", "dask", *line.split(), "--host", "127.0.0.1"]
        command += ["--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
        quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
        environment = {**os.environ, "PYTHONPATH": str(path)} if path else None
        self.processes.append(subprocess.Popen(command, cwd=self.folder, env=environment, **quiet))
        return self.processes[-1]

    def workers(self, count=1, threads=1, path=None):
        from distributed import Client

        line = f"worker {self.address} --nthreads {threads} --no-nanny"
        started = [self._start(line, path) for _ in range(count)]
        with Client(self.address, set_as_default=False) as client:
            client.wait_for_workers(count, timeout=45)
        return started


@pytest.fixture
def dask(tmp_path):
    started = Dask(tmp_path)
    yield started
    for process in started.processes:
        process.kill()
        process.wait()


def test_work_survives_a_killed_worker_but_not_the_scheduler(dask, spawn, tmp_path):
    address, out, (worker, _) = dask.address, tmp_path / "out.jsonl", dask.workers(2)
    process = spawn(f"search c3 2..200 --out out.jsonl --scheduler {address}")
    wait_for(lambda: out.exists() and out.read_bytes().count(b"\n") > 10)
    worker.kill()
    assert process.poll() is None
    process.communicate(timeout=180)
    assert process.returncode == 0
    local = graphcodes.search("c3", "2..200")
    assert [*map(as_row, read_results(out)[0])] == [row.to_json() for row in local.rows]

    proved = graphcodes.verify("c3", 211, scheduler=address)
    assert (proved.verdict, proved.covered) == ("proved", 211 * 210 * 209 // 6)
    assert graphcodes.verify("c3", 101, symmetry=False, scheduler=address).covered == 166_650
    assert graphcodes.synthesize(11, rho=3, scheduler=address) == graphcodes.synthesize(11, rho=3)
    assert graphcodes.verify("c3", 223, scheduler=address).verdict == "refuted"

    process = spawn(f"search c3 2..2000 --out out.jsonl --json --scheduler {address}")
    wait_for(lambda: out.read_bytes().count(b"\n") > 200)
    dask.scheduler.kill()
    last = json.loads(process.communicate(timeout=120)[0].splitlines()[-1])
    assert (process.returncode, last["verdict"]) == (3, "unknown")


def test_a_task_outlives_more_workers_than_dask_allows(dask, spawn, tmp_path):
    from distributed import Client

    with Client(dask.address, set_as_default=False) as client:
        client.run_on_scheduler(
            lambda dask_scheduler: setattr(dask_scheduler, "allowed_failures", 0)
        )
    [worker], out = dask.workers(), tmp_path / "out.jsonl"
    process = spawn(f"search c3 2..120 --out out.jsonl --scheduler {dask.address}")
    wait_for(lambda: out.exists() and out.read_bytes().count(b"\n") > 10)
    worker.kill()
    dask.workers()
    assert "0 unknown" in process.communicate(timeout=180)[0]


def test_solvers_run_in_children_that_a_limit_or_a_kill_ends(dask, spawn):
    [worker] = dask.workers(threads=3)
    for n, verdict in (7, "refuted"), (5, "proved"):
        found = graphcodes.verify("c3", n, engine="smt", symmetry=False, scheduler=dask.address)
        assert found.verdict == verdict
    assert not any("libz3" in part.path for part in psutil.Process(worker.pid).memory_maps())

    endless = f"verify c3 101 --engine sat --solver cadical195 --scheduler {dask.address}"
    assert spawn(endless + " --timeout 3").wait(60) == 3
    wait_for(lambda: not psutil.Process(worker.pid).children(), 30)
    process = spawn(endless)
    children = wait_for(lambda: busy_children(worker))
    process.kill()
    assert wait_for(lambda: gone(children), 30)


def test_workers_count_other_failures(dask):
    dask.workers()
    avoidable = {"avoidable": True, "groups": [[1, 3, 6, 10, 15, 21]]}  # the check S_0
    for options in ({"rho": 2, "plus": 3}, avoidable, {"failed": [[0, 1, 2], [4]]}):
        here, there = (
            graphcodes.verify("c3", 7, **options, count=True, scheduler=address)
            for address in (None, dask.address)
        )
        assert (there.failing, there.witness) == (here.failing, here.witness)
        assert there.failing > 0


def test_a_worker_with_other_source_is_refused(dask, tmp_path):
    copy = tmp_path / "altered" / "graphcodes"
    shutil.copytree(oracle.ROOT / "graphcodes", copy, ignore=shutil.ignore_patterns("__pycache__"))
    slopes = copy / "codes" / "constructions" / "slopes.py"
    slopes.write_text(slopes.read_text().replace("i != j or loops", "True"))
    dask.workers(path=copy.parent)
    with pytest.raises(InputError, match="other graphcodes source"):
        graphcodes.verify("c3", 7, engine="sat", scheduler=dask.address)


def test_a_worker_without_graphcodes_and_with_another_dask_is_named(dask, cli):
    (info := dask.bare / "distributed-2999.1.dist-info").mkdir()
    (info / "METADATA").write_text("Metadata-Version: 2.1\nName: distributed\nVersion: 2999.1\n")
    (info / "entry_points.txt").write_text(
        distribution("distributed").read_text("entry_points.txt")
    )
    dask.workers(path=dask.bare)
    status, _, errors = cli(f"verify c3 11 --scheduler {dask.address}")
    assert (status, "lacks this release of graphcodes" in errors) == (2, True)
    assert "runs Dask 2999.1" in errors


def test_time_limits_hold_on_a_frozen_scheduler(dask, spawn, tmp_path):
    [worker] = dask.workers()
    lines = (
        "verify c3 101 --engine sat --solver cadical195 --timeout 6",
        "search c3 2..9000 --timeout 2",
    )
    processes = [spawn(f"{line} --scheduler {dask.address}") for line in lines]
    wait_for(lambda: busy_children(worker))
    dask.scheduler.send_signal(signal.SIGSTOP)
    for process in processes:
        assert "time limit" in process.communicate(timeout=60)[0]
        assert process.returncode == 3


def test_a_result_that_never_comes_ends_at_the_time_limit(monkeypatch):
    """As when the only worker dies after Dask has called its task done."""
    never = threading.Event()

    class Lost:
        status = "running"
        done = staticmethod(lambda: True)
        result = staticmethod(never.wait)
        nthreads = get_versions = staticmethod(dict)
        cancel = close = staticmethod(lambda *_, **__: never.wait())

        def submit(self, *_, **__):
            return Lost()

    monkeypatch.setattr(module, "_client_of", lambda address: Lost())
    assert "time limit" in graphcodes.verify("c3", 11, scheduler="mock", timeout=0.5).reason
    never.set()


def test_an_unreachable_scheduler_is_an_error(cli):
    with socket.socket() as closed:  # ours, and not listening
        closed.bind(("127.0.0.1", 0))
        status, _, errors = cli(
            f"search c3 5 --scheduler tcp://127.0.0.1:{closed.getsockname()[1]}"
        )
    assert status == 2
    assert "cannot reach a Dask scheduler" in errors


@pytest.mark.parametrize(("n", "k", "way"), [(64, 14, "weighing"), (28, 28, "growing")])
def test_the_searches_among_few_words(dask, n, k, way):
    dask.workers(2)
    rows = np.random.default_rng(0).integers(2, size=(k, n * (n - 1) // 2))
    code = graphcodes.from_matrix(rows, generator=True, graph="simple")
    d = graphcodes.distance(code).distance
    proved, refuted = (graphcodes.verify(code, rho=r, scheduler=dask.address) for r in (d - 1, d))
    assert (proved.verdict, refuted.verdict) == ("proved", "refuted")
    assert proved.runs[0].way.startswith(way)
