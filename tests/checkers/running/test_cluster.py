"""A real Dask scheduler and two workers, all on loopback."""

import json
import socket
import subprocess
import sys

import pytest

import graphcodes
from graphcodes.checkers.searches.search_rows import read_results
from tests.oracle import wait_for


@pytest.fixture
def cluster(tmp_path):
    from distributed import Client

    def dask(line):
        command = [sys.executable, "-m", "dask", *line.split(), "--host", "127.0.0.1"]
        command += ["--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
        quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
        processes.append(subprocess.Popen(command, cwd=tmp_path, **quiet))

    processes, file = [], tmp_path / "scheduler.json"
    try:
        dask("scheduler --port 0 --scheduler-file scheduler.json")
        wait_for(lambda: file.exists() and file.read_text().endswith("}"))
        address = json.loads(file.read_text())["address"]
        for _ in range(2):
            dask(f"worker {address} --nthreads 1 --no-nanny")
        with Client(address, set_as_default=False) as client:
            client.wait_for_workers(2, timeout=90)
        yield address, *processes
    finally:
        for process in processes:
            process.kill()
            process.wait()


def test_work_survives_a_killed_worker_but_not_the_scheduler(cluster, spawn, tmp_path):
    address, scheduler, worker, _ = cluster
    out = tmp_path / "out.jsonl"
    process = spawn(f"search c3 2..200 --out out.jsonl --scheduler {address}")
    wait_for(lambda: out.exists() and out.read_bytes().count(b"\n") > 10)
    worker.kill()
    assert process.poll() is None
    process.communicate(timeout=180)
    assert process.returncode == 0
    assert read_results(out) == list(graphcodes.search("c3", "2..200").rows)

    proved = graphcodes.verify("c3", 211, scheduler=address)
    assert (proved.verdict, proved.covered) == ("proved", 211 * 210 * 209 // 6)
    assert graphcodes.verify("c3", 223, scheduler=address).verdict == "refuted"

    process = spawn(f"search c3 2..2000 --out out.jsonl --json --scheduler {address}")
    wait_for(lambda: out.read_bytes().count(b"\n") > 200)
    scheduler.kill()
    last = json.loads(process.communicate(timeout=120)[0].splitlines()[-1])
    assert (process.returncode, last["verdict"]) == (3, "unknown")


def test_an_unreachable_scheduler_is_an_error(cli):
    with socket.socket() as closed:  # ours, and not listening
        closed.bind(("127.0.0.1", 0))
        status, _, errors = cli(
            f"search c3 5 --scheduler tcp://127.0.0.1:{closed.getsockname()[1]}"
        )
    assert status == 2
    assert "cannot reach a Dask scheduler" in errors
