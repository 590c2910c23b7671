"""The kernel against plain code, on each back end."""

import os
import platform
import subprocess
import sys

import numpy as np
import pytest

from graphcodes import Encoder, InternalError, from_checks, load_code
from graphcodes.codes.coding import plan
from graphcodes.codes.coding.plan import FillingPlan, Route, single
from graphcodes.codes.fields.finite_field import finite_field
from graphcodes.codes.kernels.runtime.loader import available
from tests.oracle import ROOT

SIZES = 512, 513, 1600


def compare(q, density, size):
    """Edges 0 to 19 are erased in turn from a codeword, whose rows have copies 60 further on."""
    field, chance = finite_field(q), np.random.default_rng(size)
    checks = chance.integers(q, size=(20, 60)) * (chance.random((20, 60)) < density)
    checks = checks.astype(np.uint8)
    checks[:, :20] = np.eye(20)
    word = chance.integers(256 if q == 2 else q, size=(60, size), dtype=np.uint8)
    products = [
        [field.plain_multiply(a, b) if q > 2 else a * b for b in range(256)] for a in range(q)
    ]
    table = np.array(products, dtype=np.int64).astype(np.uint8)
    word[:20] = [np.bitwise_xor.reduce(table[row[20:, None], word[20:]]) for row in checks]
    rows = np.column_stack([np.arange(60), np.arange(60, 120)])
    for erased in (20, 13):
        route = Route(FillingPlan(field, checks, np.arange(erased)), rows, rows)
        for run in (route.run_compiled, route.run_plain):
            source = np.zeros((120, size + 3), np.uint8)[:, 3:]  # no row is aligned
            source[:] = np.tile(word, (2, 1))
            source[:erased] = 1
            room = np.full((120, size + 2), 7, np.uint8)
            assert run(source, room[:, 1:-1]) == (True, True)
            assert np.array_equal(room[:, 1:-1], np.tile(word, (2, 1)))
            assert (room[:, [0, -1]] == 7).all()
            for place in (0, 63, 64, 511, size - 1):
                source[[19, 79], place] ^= 1
                assert run(source, room[:, 1:-1]) == (erased == 20, True)
                source[19, place] ^= 1
                assert run(source, room[:, 1:-1]) == (True, erased == 20)
                source[79, place] ^= 1


def compare_all():
    for size in SIZES:
        for q, density in ((2, 1), (2, 0.1), (16, 0.1)) + ((256, 1),) * (size == 513):
            compare(q, density, size)


def test_the_kernel_agrees_with_the_definition():
    compare_all()


@pytest.mark.slow
@pytest.mark.skipif(platform.machine() != "x86_64", reason="these are x86 processors")
@pytest.mark.parametrize(
    ("cpu", "needs"),
    [("generic", ""), ("haswell", "avx2"), ("alderlake", "gfni"), ("skylake-avx512", "avx512bw")],
)
def test_every_back_end(cpu, needs):
    if not os.path.exists("/proc/cpuinfo") or needs not in open("/proc/cpuinfo").read():  # noqa: SIM115
        pytest.skip(f"this processor cannot run code for {cpu}")
    statement = "from tests.codes.coding.test_plan import compare_all; compare_all()"
    environment = {**os.environ, "NUMBA_CPU_NAME": cpu}
    subprocess.run([sys.executable, "-c", statement], env=environment, cwd=ROOT, check=True)


def test_a_word_that_bypasses_the_caches_and_reuses_memory(monkeypatch):
    monkeypatch.setattr(plan, "_STREAMED_BYTES", 0)
    monkeypatch.setattr(plan, "_KERNEL_PIECE", 1)
    assert available(plan.KERNEL)
    encoder, chance = Encoder(load_code("c2", 5)), np.random.default_rng(0)
    kept = []
    for size in (1088, 1088, 1088, 1088, 1001, 1088):
        message = chance.integers(256, size=(6, size), dtype=np.uint8)
        encoder.encode(~message)  # dropped at once
        kept.append((message, encoder.encode(message)[::-1]))  # only a view is kept
    for message, view in kept:
        pieces = [encoder.encode(piece) for piece in np.array_split(message, 3, axis=1)]
        assert np.array_equal(view[::-1], np.concatenate(pieces, axis=2))


@pytest.mark.parametrize("checks", [[], [[(0, 0)]]], ids=["no checks", "the zero code"])
def test_the_kernel_takes_a_plan_without_sums_or_without_inputs(checks):
    assert available(plan.KERNEL)
    encoder = Encoder(from_checks(1, checks))
    word = encoder.encode(np.full((encoder.dimension, 600), 9, np.uint8))
    assert word.tolist() == [[[0 if checks else 9] * 600]]


def test_rows_outside_the_array_never_reach_the_kernel():
    rows = single(np.arange(3))
    route = Route(
        FillingPlan(finite_field(2), np.ones((1, 3), np.uint8), np.array([2])), rows, rows
    )
    with pytest.raises(InternalError):
        route.run_compiled(np.zeros((3, 512), np.uint8), np.zeros((2, 512), np.uint8))
