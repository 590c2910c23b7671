import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from graphcodes.codes.algebra.gf2 import Elimination, System
from tests import oracle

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
