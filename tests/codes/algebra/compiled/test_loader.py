import os
import platform
import subprocess
import sys

import numpy as np
import pytest

from graphcodes.codes import cache
from graphcodes.codes.algebra.compiled.loader import kernel
from graphcodes.codes.errors import InternalError

PROVE = """
import sys, graphcodes
from graphcodes.codes.algebra.compiled import sparse
print(*(graphcodes.verify("c3", n).verdict for n in (1019, 1021)), sparse.loaded())
print("numba" in sys.modules)
"""


def run_on(environment, script, folder):
    command = [sys.executable, "-c", script]
    done = subprocess.run(
        command, env={**os.environ, **environment}, cwd=folder, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr
    return done.stdout.split()


def test_kernels_run_on_a_plain_cpu_with_nowhere_to_cache(tmp_path):
    (blocked := tmp_path / "file").write_text("a file in the folder's place stops even root")
    environment = {"NUMBA_CACHE_DIR": str(blocked), "NUMBA_CPU_NAME": "generic"}
    assert run_on(environment, PROVE, tmp_path) == ["proved", "refuted", "True", "False"]


def test_a_damaged_cache_is_compiled_again(tmp_path):
    environment = {"NUMBA_CACHE_DIR": str(tmp_path)}
    first = run_on(environment, PROVE, tmp_path)
    [file] = tmp_path.iterdir()
    file.write_bytes(damaged := file.read_bytes()[:-100] + bytes(100))
    assert run_on(environment, PROVE, tmp_path) == first == ["proved", "refuted", "True", "False"]
    assert file.read_bytes() != damaged


def test_any_damage_is_a_miss_and_a_full_disk_is_no_error(tmp_path, monkeypatch):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))
    cache.write("a", b"machine code")
    whole = (tmp_path / "a").read_bytes()
    assert cache.read("a") == b"machine code"
    for at in range(len(whole)):
        for damaged in (whole[:at], whole[:at] + bytes([whole[at] ^ 1]) + whole[at + 1 :]):
            (tmp_path / "a").write_bytes(damaged)
            assert cache.read("a") is None
    (tmp_path / "b").write_bytes(whole)
    assert cache.read("b") is None

    def full(descriptor):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(os, "fsync", full)
    cache.write("c", b"machine code")
    assert sorted(path.name for path in tmp_path.iterdir()) == ["a", "b"]


def test_a_wrong_array_never_reaches_machine_code():
    right = [1, 1, *(np.zeros(4, dtype) for dtype in "iiiiqqiii")]
    assert kernel("sparse_kernel", "peel")(*right) == 1
    for wrong in (np.zeros(4, np.int64), np.zeros(8, np.int32)[::2]):
        with pytest.raises(InternalError, match="buffer of int32"):
            kernel("sparse_kernel", "peel")(*right[:2], wrong, *right[3:])


@pytest.mark.skipif(platform.machine() != "x86_64", reason="names x86 registers")
@pytest.mark.parametrize(("cpu", "register"), [("haswell", "ymm"), ("skylake-avx512", "zmm")])
def test_the_core_compiles_to_wide_vectors(cpu, register, tmp_path):
    script = f"""
import re
from graphcodes.codes.algebra.compiled.build import linked_module, target_machine
module, _ = linked_module("graphcodes.codes.algebra.compiled.sparse_kernel")
assembly = target_machine().emit_assembly(module)
print(len(re.findall(r"(?:xor|ternlog)\\w*\\s.*{register}", assembly)))
"""
    [count] = run_on({"NUMBA_CPU_NAME": cpu, "NUMBA_CPU_FEATURES": ""}, script, tmp_path)
    assert int(count) >= 8
