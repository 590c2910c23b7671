import os
import subprocess
import sys

import pytest
from hypothesis import HealthCheck, settings

from graphcodes._cli.app import run

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    max_examples=60,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")

# These cannot even be imported on Windows.
collect_ignore = []
if os.name == "nt":
    collect_ignore = [f"checkers/running/test_{name}.py" for name in ("cluster", "long_work")]


def pytest_runtest_setup(item):
    if os.name == "nt" and item.get_closest_marker("posix"):
        pytest.skip("it needs a POSIX system")


@pytest.fixture
def cli(tmp_path, monkeypatch, capsys):
    """Run a command line in this process, in an empty folder: (status, output, errors)."""
    monkeypatch.chdir(tmp_path)

    def call(line, *more):
        status = run([*line.split(), *map(str, more)])
        return status, *capsys.readouterr()

    return call


@pytest.fixture
def spawn(tmp_path):
    """Start a command line as a process of its own."""
    started = []

    def start(line, **options):
        command = [sys.executable, "-m", "graphcodes", *line.split()]
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
        started.append(subprocess.Popen(command, cwd=tmp_path, **{**pipes, **options}))
        return started[-1]

    yield start
    for process in started:
        process.kill()
        process.wait()
