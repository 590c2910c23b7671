"""The binary kernels and those for minors compile to other code on other CPUs."""

import pytest

from graphcodes.codes.kernels.runtime.target import processor
from tests import oracle
from tests.codes.kernels.test_loader import run_on

SCRIPT = """
from tests.checkers.engines.test_tree_walk import *
from tests.codes.kernels.test_minors import check_kernels
from tests.codes.kernels.test_sparse import has_plain_nullities, of_low_rank
cases = zip(KINDS * 6, [7, 33, 65, 16, 9] * 6, [1, 2, 3, 4, 5, 3, 3] * 5)
shapes = (9, 8, 8), (65, 64, 70), (513, 520, 511), (600, 1025, 1025), (700, 577, 64)
print(
    all(agrees_with_plain_elimination(k, *case, k % 2, 0.5) for k, case in enumerate(cases)),
    finds_failures_planted_at_borders(),
    all(has_plain_nullities(of_low_rank(0, *shape, 0.5)) for shape in shapes),
    loader.is_loaded("sparse.kernel"),
    check_kernels(),
)
"""


@pytest.mark.slow
@pytest.mark.parametrize(
    ("cpu", "needed"),
    [
        ("generic", ""),
        ("haswell", "+avx2"),
        ("alderlake", "+gfni"),
        ("skylake-avx512", "+avx512bw"),
    ],
)
def test_against_plain_elimination(cpu, needed):
    if needed not in processor()[1]:
        pytest.skip(f"this CPU lacks {needed}")
    assert run_on({"NUMBA_CPU_NAME": cpu}, SCRIPT, oracle.ROOT) == ["True"] * 5


@pytest.mark.skipif("+gfni" not in processor()[1], reason="this CPU lacks GFNI")
@pytest.mark.parametrize(
    ("settings", "features"),
    [
        ({"NUMBA_CPU_NAME": "haswell"}, ["+avx2", "+ssse3"]),
        ({"NUMBA_CPU_NAME": "alderlake"}, ["+avx2", "+gfni", "+ssse3"]),
        ({"NUMBA_ENABLE_AVX": "0"}, []),
    ],
)
def test_the_settings_choose_the_back_end(settings, features):
    script = "from graphcodes.codes.kernels.runtime.jit import FEATURES; print(*sorted(FEATURES))"
    assert run_on(settings, script, oracle.ROOT) == features
