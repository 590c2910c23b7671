import os
import platform
import shutil
import subprocess
import sys

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from codes.gf2 import elimination, kernels
from codes.gf2.elimination import Elimination, peeling_order
from codes.gf2.four_russians import SCRATCH_WORDS, TABLE_WORDS, packed_rank
from codes.gf2.system import System
from tests import oracle

SIZES = st.sampled_from([1, 2, 5, 63, 64, 65, 127, 128, 129, 511, 512, 513, 700, 1025])
SEEDS = st.integers(0, 10**6)


def random_table(seed, equations, unknowns, width):
    """Each column lists distinct equations, some replaced by padding."""
    chance = np.random.default_rng(seed)
    table = chance.random((equations, unknowns)).argsort(axis=0)[:width]
    table[chance.random(table.shape) < 0.2] = equations
    columns = [sum(1 << e for e in column if e < equations) for column in table.T.tolist()]
    return table.astype(np.uint16), columns


def left_side(columns, values, equations):
    sums = [0] * equations
    for column, value in zip(columns, values, strict=True):
        for equation in range(equations):
            sums[equation] ^= value * (column >> equation & 1)
    return sums


@given(
    SEEDS, st.integers(1, 70), st.integers(0, 70), st.integers(1, 6), st.sampled_from([1, 8, 50])
)
def test_null_space_and_solutions(seed, equations, unknowns, width, bits):
    table, columns = random_table(seed, equations, unknowns, width)
    found, rank = Elimination(System.from_table(table, equations)), oracle.rank(columns)
    assert found.nullity == unknowns - rank == oracle.rank(found.null_space())
    assert not any(left_side(columns, found.null_space(), equations))
    kept = sum(1 << equation for equation in found.independent_equations())
    assert kept.bit_count() == oracle.rank(column & kept for column in columns) == rank

    values = np.random.default_rng(seed).integers(1 << bits, size=unknowns).tolist()
    right = left_side(columns, values, equations)
    assert left_side(columns, found.solve(right), equations) == right
    right[0] ^= 1
    assert (found.solve(right) is None) == (oracle.rank([*columns, 1]) > rank)


@given(SEEDS, SIZES, st.sampled_from([-3, 0, 0, 1, 40]), st.sampled_from([2, 3, 5, 9, 30]))
def test_compiled_nullity_is_the_plain_one(seed, unknowns, spare, width):
    equations = max(1, unknowns + spare)
    workspace = kernels.Workspace(equations, unknowns, width)
    for again in range(2):  # the second system meets used buffers
        table, columns = random_table(seed + again, equations, unknowns + 2, width)
        nullity = workspace.nullity(table, np.arange(1, unknowns + 1))
        assert nullity == unknowns - oracle.rank(columns[1:-1])


@given(SEEDS, SIZES, SIZES, SIZES, st.sampled_from([0.01, 0.5]))
def test_four_russians_around_word_boundaries(seed, rows, columns, inner, density):
    chance = np.random.default_rng(seed)
    left, right = (chance.random(shape) < density for shape in ((rows, inner), (inner, columns)))
    bits = np.zeros((rows, -(-columns // 512) * 512), dtype=np.uint8)
    bits[:, :columns] = (left.astype(np.float32) @ right.astype(np.float32)) % 2
    packed = np.packbits(bits, axis=1, bitorder="little")
    strips = packed.view(np.int64).reshape(rows, -1, 8).swapaxes(0, 1).ravel()
    guard = np.full(16, -1)
    memory = np.concatenate([guard, np.full(TABLE_WORDS, -1), strips, guard])
    scratch = np.full(rows + SCRATCH_WORDS + 16, -1)
    rank = packed_rank(memory, scratch, 16, 16 + TABLE_WORDS, rows, columns)
    assert rank == oracle.rank(int.from_bytes(row.tobytes()) for row in packed)
    assert all(np.array_equal(end, guard) for end in (memory[:16], memory[-16:], scratch[-16:]))


@given(SEEDS, SIZES)
def test_both_paths_peel_alike(seed, size):
    system = System.from_table(random_table(seed, size, size, 4)[0], size)
    orders = []
    for loaded in (False, True):
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(elimination, "kernels_loaded", lambda loaded=loaded: loaded)
            orders.append(peeling_order(system))
    assert orders[0] == orders[1]
    assert sorted(unknown for unknown, _ in orders[0]) == list(range(size))


def run_on(environment, script, folder):
    command = [sys.executable, "-c", script]
    done = subprocess.run(
        command, env={**os.environ, **environment}, cwd=folder, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr
    return done.stdout.split()


def test_kernels_run_on_a_plain_cpu_with_nowhere_to_cache(tmp_path):
    for package in ("codes", "checkers", "proofs", "graphcodes"):
        shutil.copytree(
            oracle.ROOT / package, tmp_path / package, ignore=shutil.ignore_patterns("__pycache__")
        )
    blocked = tmp_path / "codes" / "gf2" / "__pycache__"
    blocked.write_text("a file in the folder's place stops even root")
    environment = dict.fromkeys(("HOME", "XDG_CACHE_HOME", "NUMBA_CACHE_DIR"), str(blocked))
    script = """
import graphcodes
from codes.gf2 import kernels
print(graphcodes.verify("c3", 1019).verdict, graphcodes.verify("c3", 1021).verdict, kernels.READY)
"""
    output = run_on({**environment, "NUMBA_CPU_NAME": "generic"}, script, tmp_path)
    assert output == ["proved", "refuted", "True"]
    assert not list(tmp_path.rglob("*.nbi"))


@pytest.mark.skipif(platform.machine() != "x86_64", reason="names x86 registers")
@pytest.mark.parametrize(("cpu", "register"), [("haswell", "ymm"), ("skylake-avx512", "zmm")])
def test_the_core_compiles_to_wide_vectors(cpu, register, tmp_path):
    script = f"""
import re, numba
from codes.gf2.four_russians import packed_rank
kernel = numba.njit(packed_rank.py_func)
signature = (numba.int64[::1],) * 2 + (numba.int64,) * 4
kernel.compile(signature)
print(len(re.findall(r"(?:xor|ternlog)\\w*\\s.*{register}", kernel.inspect_asm(signature))))
"""
    [count] = run_on({"NUMBA_CPU_NAME": cpu, "NUMBA_CPU_FEATURES": ""}, script, tmp_path)
    assert int(count) >= 8
