"""The contracts in pyproject.toml say no to what they are meant to keep out."""

import os
import shutil
import subprocess
import sys

import pytest

from tests.oracle import ROOT

FAULTS = {
    "an import upwards, inside a function": (
        "codes/fields/primes.py",
        "def planted():\n    import graphcodes.codes.code.code",
        "The floors of codes",
    ),
    "a circle of two files in one room": (
        "codes/base/errors.py",
        "import graphcodes.codes.base.clock",
        "No files or folders import each other in a circle",
    ),
    "a room without a floor": ("checkers/attic.py", "", "The floors of checkers"),
    "a solver that uses the rank engine's algebra": (
        "checkers/engines/smt.py",
        "import graphcodes.codes.algebra.rank",
        "SAT, SMT and enumeration use nothing of the rank engine",
    ),
    "a checker of evidence that is not alone": (
        "proofs/standalone.py",
        "import graphcodes.codes.base.errors",
        "The checkers of evidence use no engine and no construction",
    ),
}


@pytest.mark.slow
@pytest.mark.parametrize("fault", FAULTS)
def test_a_planted_fault_breaks_its_contract(fault, tmp_path):
    file, line, contract = FAULTS[fault]
    ignored = shutil.ignore_patterns("__pycache__")
    shutil.copytree(ROOT / "graphcodes", tmp_path / "graphcodes", ignore=ignored)
    shutil.copy(ROOT / "pyproject.toml", tmp_path)
    with open(tmp_path / "graphcodes" / file, "a") as source:
        source.write(f"\n{line}\n")
    done = subprocess.run(
        [sys.executable, "-c", "from importlinter.cli import lint_imports_command as run; run()"],
        cwd=tmp_path,
        env={**os.environ, "COLUMNS": "200"},
        capture_output=True,
        text=True,
    )
    assert (done.returncode, f"{contract} BROKEN" in done.stdout) == (1, True), done.stdout
