import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from graphcodes.codes.algebra.compiled import sparse
from graphcodes.codes.algebra.compiled.buffers import vectors
from graphcodes.codes.algebra.compiled.loader import kernel
from graphcodes.codes.algebra.gf2.elimination import peeling_order
from graphcodes.codes.algebra.gf2.system import System
from tests import oracle
from tests.codes.algebra.gf2.test_elimination import SEEDS, random_table

SIZES = st.sampled_from([1, 2, 5, 63, 64, 65, 127, 128, 129, 511, 512, 513, 700, 1025])


@given(SEEDS, SIZES, st.sampled_from([-3, 0, 0, 1, 40]), st.sampled_from([2, 3, 5, 9, 30]))
def test_compiled_nullity_is_the_plain_one(seed, unknowns, spare, width):
    equations = max(1, unknowns + spare)
    workspace = sparse.Workspace(equations, unknowns, width)
    for again in range(2):  # the second system meets used buffers
        table, columns = random_table(seed + again, equations, unknowns + 2, width)
        nullity = workspace.nullities(table[None].copy(), np.arange(1, unknowns + 1)[None])
        assert nullity == [unknowns - oracle.rank(columns[1:-1])]


@given(SEEDS, SIZES, SIZES, SIZES, st.sampled_from([0.01, 0.5]))
def test_four_russians_around_word_boundaries(seed, rows, columns, inner, density):
    chance = np.random.default_rng(seed)
    left, right = (chance.random(shape) < density for shape in ((rows, inner), (inner, columns)))
    bits = np.zeros((rows, -(-columns // 512) * 512), dtype=np.uint8)
    bits[:, :columns] = (left.astype(np.float32) @ right.astype(np.float32)) % 2
    packed = np.packbits(bits, axis=1, bitorder="little")
    strips = packed.view(np.int64).reshape(rows, -1, 8).swapaxes(0, 1).ravel()
    buffers = [vectors(len(strips) // 8), *sparse.rank_buffers(rows)]
    guarded = [vectors(len(buffer) // 8 + 3) for buffer in buffers]
    for room in guarded:
        room[:] = -1
    guarded[0][8:][: len(strips)] = strips
    rank = kernel("sparse_kernel", "packed_rank")(rows, columns, *(room[8:] for room in guarded))
    assert rank == oracle.rank(int.from_bytes(row.tobytes()) for row in packed)
    for room, buffer in zip(guarded, buffers, strict=True):
        assert {*room[:8], *room[8 + len(buffer) :]} == {-1}


@given(SEEDS, SIZES)
def test_both_paths_peel_alike(seed, size):
    system = System.from_table(random_table(seed, size, size, 4)[0], size)
    orders = []
    for loaded in (False, True):
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(sparse, "loaded", lambda loaded=loaded: loaded)
            orders.append(peeling_order(system))
    assert orders[0] == orders[1]
    assert sorted(unknown for unknown, _ in orders[0]) == list(range(size))
