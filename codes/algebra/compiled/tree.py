"""The buffers of the tree kernel, and the calls to it. `tree_kernel.py` has the idea."""

import random

import numpy as np
from numpy.typing import NDArray

from graphcodes.codes.algebra.compiled.buffers import vectors, words
from graphcodes.codes.algebra.compiled.loader import kernel
from graphcodes.codes.algebra.gf2.dense import to_bytes
from graphcodes.codes.clock import checkpoint
from graphcodes.codes.code import Code
from graphcodes.codes.errors import InternalError, whole_number
from graphcodes.codes.graphs.edges import Bytes, Cover, Ints, checked_nodes, num_erased

_MODULE = "tree_kernel"


def load() -> None:
    kernel(_MODULE, "walk")


def _words(bits: int) -> int:
    return max(1, -(-bits // 64))


class Root:
    """Level 0 of the tree, which all threads share."""

    def __init__(self, code: Code, checks: Ints) -> None:
        """`checks` are independent, and imply the others."""
        self.n, self.bits, groups = code.n, len(checks), -(-code.n // 8)
        inputs, size = max(1, -(-code.num_checks // 8)), _words(len(checks))
        self.tiles = vectors(groups * groups * 8 * size)
        images, blocks = vectors(size * inputs), vectors(size * (inputs + 1))
        images.reshape(size, -1)[:, checks] = _mixed_basis(len(checks), size).T
        used, source = words(size * (inputs + 1)), vectors(groups * inputs)
        for group, target in enumerate(self.tiles.reshape(groups, -1)):
            checkpoint()
            source.view(np.uint8)[:] = _planes(code, group, groups, inputs).ravel()
            kernel(_MODULE, "mix")(groups, source, inputs, target, size, images, blocks, used)


def _planes(code: Code, group: int, groups: int, inputs: int) -> Bytes:
    """The tiles of one group, with the columns in the order that `planes.as_lanes` names."""
    own = np.arange(8 * group, min(code.n, 8 * group + 8))
    columns = np.zeros((8, 8 * groups, inputs), dtype=np.uint8)
    found = code.packed_columns(own[:, None], np.arange(code.n)[None, :])
    columns[: len(own), : code.n, : found.shape[-1]] = found
    return columns.reshape(4, 2, groups, 8, inputs).transpose(2, 4, 0, 3, 1)


def _mixed_basis(bits: int, size: int) -> NDArray[np.int64]:
    """An invertible matrix that looks random, so that all lanes find their pivots alike.

    It starts as a triangle with ones on the diagonal, and each row then gains earlier ones.
    """
    chance = random.Random(0)
    rows = [(chance.getrandbits(bits - k) | 1) << k for k in range(bits)]
    for k in range(1, bits):
        rows[k] ^= rows[k - 1] ^ rows[chance.randrange(k)]
    return to_bytes(rows, 8 * size).view("<i8")


class Walker:
    """The lower levels, for one thread."""

    def __init__(self, root: Root, rho: int) -> None:
        n, groups = root.n, -(-root.n // 8)
        self._n, self._rho = n, whole_number("rho", rho, 1, n)
        bits = np.array([max(0, root.bits - num_erased(n, d)) for d in range(rho)], dtype=np.int64)
        sizes = np.array([_words(b) for b in bits.tolist()], dtype=np.int64)
        stride = 8 * groups + 1  # odd, so that the words of a row do not share a set of the cache
        stored = groups * groups * 8 * sizes * (np.arange(rho) > 0) * (np.arange(rho) < rho - 1)
        levels, level_at = vectors(int(stored.sum())), np.cumsum(stored) - stored
        rows, rows_at = vectors(stride * int(sizes.sum())), stride * (np.cumsum(sizes) - sizes)
        group_in, ranks, spent = words(rho), vectors(rho), vectors(stride)
        most = int(sizes[0])
        images, lead = vectors(8 * most * most), words(n)
        is_pivot, low, high = (words(64 * most + 1) for _ in range(3))
        blocks, used = vectors(most * (8 * most + 1)), words(most * (8 * most + 1))
        self._buffers = (
            *(bits, root.tiles, levels, level_at, stride, rows, rows_at, group_in, ranks, spent),
            *(images, is_pivot, low, high, lead, blocks, used),
        )

    def walk(self, first: Cover, sets: int) -> tuple[int, Cover]:
        """How many sets pass, from `first` on; and the set that failed, or else the last."""
        if len(first) != self._rho or checked_nodes("a cover", first, self._n) != first or sets < 1:
            raise InternalError(f"the walk cannot start at {first}")
        cover = np.array(first, dtype=np.int64)
        passed = kernel(_MODULE, "walk")(sets, cover, self._n, self._rho, *self._buffers)
        return passed, tuple(cover.tolist())
