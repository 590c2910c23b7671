"""Time limits, signals and dead workers. Each job here would run for hours if left alone."""

import json
import os
import pty
import re
import signal

import psutil
import pytest

import graphcodes
from tests.oracle import wait_for

pytestmark = pytest.mark.slow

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


@pytest.mark.parametrize(
    "line",
    [
        *(f"{command} pipe --rho 2" for command in ("verify", "rank", "crosscheck", "search")),
        *("distance pipe", "prove pipe --rho 2 -o f", "export pipe -o f.mtx", "check pipe"),
        *("regress pipe", "export c3 11 --format json -o pipe"),
        *("export c3 1019 -o f.cnf", "audit 199", "regress"),
    ],
)
def test_a_time_limit_holds_while_reading_and_writing(line, cli, tmp_path):
    os.mkfifo(tmp_path / "pipe")  # nobody is at its other end
    status, output, errors = cli(line + " --timeout 0.4")
    assert (status, "time limit" in output + errors) == (3, True)
    assert [path.name for path in tmp_path.iterdir()] == ["pipe"]


def test_a_large_file_is_read_where_a_limit_can_end_it(tmp_path):
    graphcodes.export("c3", 421, output=(path := tmp_path / "c.json"))
    late = graphcodes.verify(path, rho=3, timeout=0.01)
    assert (late.verdict, late.n, "reading" in str(late)) == ("unknown", None, True)
    assert graphcodes.rank(path, timeout=300).rank == 3 * 421 - 2


def test_a_time_limit_on_check_and_rank(cli):
    cli("verify c2 2003 --certificate c.json")
    assert cli("check c.json --timeout 0.3")[0] == 3
    status, output, _ = cli("rank c3 19997 --timeout 0.01 --json")
    assert (status, json.loads(output)["rank"]) == (3, None)


@pytest.mark.parametrize("how", [signal.SIGINT, signal.SIGKILL])
def test_an_outside_checker_ends_with_check(how, spawn, tmp_path):
    graphcodes.prove("c2", 5, output=tmp_path / "proofs")
    (script := tmp_path / "slow.sh").write_text("#!/bin/sh\nsleep 1000 &\ntouch started\nwait\n")
    script.chmod(0o755)
    restore = lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)  # noqa: E731
    process = spawn("check proofs --checker ./slow.sh", preexec_fn=restore)
    wait_for((tmp_path / "started").exists)
    children = psutil.Process(process.pid).children(recursive=True)
    process.send_signal(how)
    assert len(children) >= 3
    assert wait_for(lambda: gone(children), 30)


@pytest.mark.parametrize(
    "line",
    [
        "verify field:5 400",
        "verify c3 101 --engine sat --solver cadical195",
        "search field:5 400",
        "search field:5 398..400",
        "distance field:9 90",
    ],
)
def test_a_hopeless_job_gives_its_estimate_first(line, spawn):
    process = spawn(line + " --timeout 20")
    assert re.search(r"would take about \S+ (hours|days|years)", process.stderr.readline())
    assert process.poll() is None


@pytest.mark.parametrize("line", ["verify c3 4001 --no-symmetry", "search c3 4001 4003"])
def test_no_estimate_where_a_symmetry_or_an_early_failure_helps(line, cli):
    assert "would take" not in cli(line)[2]
