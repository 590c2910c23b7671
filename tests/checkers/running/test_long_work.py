"""Time limits, signals and dead workers. Each job here would run for hours if left alone."""

import json
import os
import pty
import signal

import psutil
import pytest

from tests.oracle import wait_for

ENDLESS = "verify c3 101 --engine sat --solver cadical195 --json"


def busy_children(process):
    children = psutil.Process(process.pid).children(recursive=True)
    return any(sum(child.cpu_times()[:2]) > 1 for child in children) and children


def gone(children):
    try:
        return all(not c.is_running() or c.status() == psutil.STATUS_ZOMBIE for c in children)
    except psutil.NoSuchProcess:
        return False


@pytest.mark.parametrize(
    "line",
    [
        "verify c3 4003 --no-symmetry",
        "verify c3 101 --engine sat --solver kissat404",
        "verify c3 101 --engine sat --encoding oneshot",
        "verify c3 101 --engine smt --encoding oneshot",
        "verify c3 1019 --engine all --no-symmetry",
    ],
)
def test_a_time_limit_gives_unknown(line, spawn):
    process = spawn(line + " --timeout 1 --json")
    result = json.loads(process.communicate(timeout=60)[0])
    assert (process.returncode, result["verdict"], result["witness"]) == (3, "unknown", None)
    assert "time limit" in result["reason"]


def test_a_time_limit_on_distance_gives_a_bound(cli):
    status, output, _ = cli("distance c3 4003 --no-symmetry --timeout 0.5 --json")
    assert (status, json.loads(output)["known"], json.loads(output)["distance"]) == (3, False, None)


@pytest.mark.parametrize("how", [signal.SIGINT, signal.SIGTERM, signal.SIGKILL])
def test_a_signal_leaves_no_process_behind(how, spawn):
    process = spawn(ENDLESS, preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL))
    children = wait_for(lambda: busy_children(process))
    process.send_signal(how)
    output, errors = process.communicate(timeout=60)
    assert (process.returncode, output) == (-9 if how == signal.SIGKILL else 130, "")
    assert "Traceback" not in errors
    assert wait_for(lambda: gone(children))


def test_a_dead_worker_gives_unknown(spawn):
    process = spawn(ENDLESS)
    wait_for(lambda: busy_children(process))[0].kill()
    result = json.loads(process.communicate(timeout=60)[0])
    assert (process.returncode, result["verdict"]) == (3, "unknown")
    assert "died" in result["reason"]


def test_a_terminal_gets_a_progress_bar(spawn):
    reader, terminal = pty.openpty()
    process = spawn(ENDLESS + " --timeout 3", stderr=terminal, env={**os.environ, "TERM": "xterm"})
    assert json.loads(process.communicate(timeout=60)[0])["verdict"] == "unknown"
    assert b"n = 101" in os.read(reader, 1 << 16)
