import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from graphcodes.codes.algebra import gf2
from graphcodes.codes.algebra.gf2 import System, peeling_order
from graphcodes.codes.graphs.kinds import Disks
from graphcodes.codes.kernels.runtime import buffers, loader
from graphcodes.codes.kernels.sparse import calls as sparse
from graphcodes.codes.kernels.sparse.peeling import FREE
from tests import oracle
from tests.checkers.engines.test_tree_walk import code_of
from tests.codes.algebra.gf2.test_elimination import SEEDS, random_table

SIZES = st.sampled_from([1, 2, 5, 8, 9, 63, 64, 65, 127, 128, 129, 511, 512, 513, 700, 1025])


def has_plain_nullities(*matrices):
    """Each matrix becomes one disk of a code. No buffer of vectors may be overrun."""
    code, rooms = code_of(Disks(len(matrices), matrices[0].shape[1]), np.hstack(matrices)), []

    def guarded(count):
        rooms.append(room := buffers.vectors(max(1, count) + 2))
        room[:] = -1  # nor may a kernel rely on zeros
        return room[8:-8]

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(sparse, "vectors", guarded)
        workspace = sparse.Workspace(*sparse.shape_of(code, 1))
        found = workspace.nullities(code, [(disk,) for disk in range(len(matrices))])
    columns = ([int.from_bytes(c.tobytes()) for c in np.packbits(m, axis=0).T] for m in matrices)
    is_intact = all({*room[:8], *room[-8:]} == {-1} for room in rooms)
    return is_intact and found == [len(each) - oracle.rank(each) for each in columns]


def of_low_rank(seed, rows, columns, inner, density):
    chance = np.random.default_rng(seed)
    left, right = (chance.random(shape) < density for shape in ((rows, inner), (inner, columns)))
    return (left.astype(np.float32) @ right.astype(np.float32)) % 2 > 0


@given(SEEDS, SIZES, st.sampled_from([-3, 0, 0, 1, 40, 200]), st.sampled_from([2, 3, 5, 9, 30]))
def test_compiled_nullity_is_the_plain_one(seed, unknowns, spare, width):
    chance, shape = np.random.default_rng(seed), (2, max(1, unknowns + spare), unknowns)
    assert has_plain_nullities(*(chance.random(shape) * shape[1] < width))
    even = np.zeros(shape, dtype=bool)  # nearly equal weights leave little padding
    np.put_along_axis(even, chance.integers(shape[1], size=(2, width, unknowns)), True, axis=1)
    assert has_plain_nullities(*even)


@given(SEEDS, SIZES, SIZES, SIZES, st.sampled_from([0.01, 0.5]))
def test_dense_cores_around_the_borders_of_blocks_and_strips(seed, rows, columns, inner, density):
    assert has_plain_nullities(of_low_rank(seed, rows, columns, inner, density))


@given(SEEDS, SIZES)
def test_both_paths_peel_alike(seed, size):
    assert loader.available(sparse.MODULE)
    system = System.from_table(random_table(seed, size, size, 4)[0], size)
    orders = []
    for loaded in (False, True):
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(gf2, "is_loaded", lambda _, loaded=loaded: loaded)
            orders.append(peeling_order(system))
    assert orders[0] == orders[1]
    assert sorted(unknown for unknown, _ in orders[0]) == list(range(size))


@pytest.mark.parametrize("size", [65_535, 65_536])
def test_peeling_at_the_limit_of_the_tallies(size):
    """Far apart unknowns share a pair of equations, and one equation holds them all."""
    assert loader.available(sparse.MODULE)
    pairs = np.minimum(np.arange(size), np.arange(size)[::-1]) % 32_000
    system = System.from_table(np.stack([pairs, pairs + 32_000, pairs * 0 + 64_000]), 64_001)
    columns, settled = system.columns(), set()
    left = np.bincount(system.entries).tolist()
    for unknown, pivot in peeling_order(system):
        assert pivot == FREE or (pivot in columns[unknown] and left[pivot] == 1)
        settled.add(unknown)
        for equation in columns[unknown]:
            left[equation] -= 1
    assert settled == set(range(size)) and not any(left)
