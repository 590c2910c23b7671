"""The suite runs on several workers, which stop unless all of them collect the same tests."""

import os
import subprocess
import sys

import pytest

from tests.oracle import ROOT


def collected(clock, hash_seed):
    script = f"import time, pytest; time.time = lambda: {clock}; pytest.main()"
    command = [sys.executable, "-c", script, "--collect-only", "-n0", "-m", ""]
    environment = {**os.environ, "PYTHONHASHSEED": str(hash_seed)}
    done = subprocess.run(command, cwd=ROOT, env=environment, capture_output=True, text=True)
    return [line for line in done.stdout.splitlines() if "::" in line]


@pytest.mark.slow
def test_no_name_of_a_test_depends_on_the_clock_or_on_hashing():
    # The clocks differ in every byte, since a name may show only a part of a time stamp.
    first, second = collected(0x61616161, 1), collected(0x62626262, 2)
    assert len(first) > 1000
    assert first == second
