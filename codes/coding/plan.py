"""One erasure as a linear map from the surviving labels to the erased ones, over any field."""

from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from graphcodes.codes.algebra.compiled.blocks import NO_ROW, TILE, Sums, job_of
from graphcodes.codes.algebra.compiled.loader import kernel, repays
from graphcodes.codes.algebra.linear import row_reduce
from graphcodes.codes.clock import checkpoint
from graphcodes.codes.errors import InternalError
from graphcodes.codes.fields.finite_field import FiniteField, Symbols
from graphcodes.codes.graphs.edges import Ints

KERNEL = "blocks_kernel"

_CACHED_TILES = 76  # with more, too few of them stay in a fastest cache of 32 KiB
_LEAST_SHARED = 6  # rows that must share a pair to repay storing its sum
_DENSE = 0.9  # the share of nonzero entries
_STREAMED_BYTES = 4 << 20  # from this size on, output is written faster past the caches
_PLAIN_XOR_RATE = 5e9  # about how many bytes NumPy adds in a second
_PLAIN_FIELD_RATE = 2e8  # and how many it multiplies and adds
_PLAIN_PIECE = 1 << 20  # symbols of all inputs together that NumPy takes at a time
_KERNEL_PIECE = 1 << 32  # bytes that the kernel adds between two looks at the clock


class Outcome(NamedTuple):
    checks_hold: bool
    copies_agree: bool


class Plan:
    """How to compute the `erased` labels of a code with this parity-check matrix.

    If the surviving labels do not determine them, the plan gives one of the fillings that fit.
    """

    def __init__(self, field: FiniteField, checks: Symbols, erased: Ints) -> None:
        self.field, self.erased = field, erased
        if len(checks) > checks.shape[1]:
            checks = row_reduce(field, checks)[0]
        self.surviving = np.delete(np.arange(checks.shape[1]), erased)
        lost, kept = checks[:, erased], checks[:, self.surviving]
        reduced, pivots = row_reduce(
            field, np.column_stack([lost, np.eye(len(checks), dtype=field.dtype)])
        )
        solved = [pivot for pivot in pivots if pivot < len(erased)]
        self.hidden_dimension = len(erased) - len(solved)
        # From the syndrome of the surviving labels come the erased ones, then sums that must be 0.
        inverse = np.zeros((len(checks) + self.hidden_dimension, len(checks)), field.dtype)
        inverse[solved] = field.negative(reduced[: len(solved), len(erased) :])
        inverse[len(erased) :] = reduced[len(solved) :, len(erased) :]
        self._stages = [kept, inverse]
        # Sparse checks are cheaper in these two stages, and dense ones as a single matrix.
        if len(inverse) * len(self.surviving) * (1 - 1 / field.q) < self.terms:
            self._stages = [field.matmul(inverse, kept)]

    @property
    def terms(self) -> int:
        """How many blocks are added in all."""
        return sum(int(np.count_nonzero(stage)) for stage in self._stages)

    def apply(self, blocks: Symbols) -> Symbols:
        """The erased labels and the sums that must be zero, by plain NumPy."""
        for stage in self._stages:
            if self.field.is_binary:
                sums = np.empty((len(stage), blocks.shape[1]), np.uint8)
                for row, total in zip(stage, sums, strict=True):
                    np.bitwise_xor.reduce(blocks[row != 0], out=total)
            else:
                sums = self.field.matmul(stage, blocks)
            blocks = sums
        return blocks

    @cached_property
    def sums(self) -> Sums:
        """The same map for the kernel."""
        rows: list[tuple[int, Symbols]] = []  # the first value that a row refers to, and the row
        kept = 0
        for stage in self._stages:
            if self.field.is_binary and len(self._stages) == 1:
                stage = _with_shared_pairs(stage)
            rows += [(kept, row) for row in stage]
            kept += stage.shape[1]
        # With a single dense matrix, the kernel gains more from whole rows than its zeros cost.
        is_dense = not self.field.is_binary and len(self._stages) == 1
        is_dense = is_dense and self.terms >= _DENSE * self._stages[0].size
        places = [np.flatnonzero((row != 0) | is_dense) for _, row in rows]
        terms = [at.astype(np.int32) + first for at, (first, _) in zip(places, rows, strict=True)]
        factors = [row[at] for at, (_, row) in zip(places, rows, strict=True)]
        return Sums(
            inputs=len(self.surviving),
            kept=kept,
            checks=kept + len(self.erased),
            values=len(self.surviving) + len(rows),
            starts=np.cumsum([0, *map(len, terms)]).astype(np.int32),
            terms=np.concatenate([np.zeros(0, np.int32), *terms]),
            scaled=int(not self.field.is_binary),
            pairs=len(self.erased) // 2 * is_dense,
            factors=np.concatenate([np.zeros(0, np.uint8), *factors]),
            matrices=_bit_matrices(self.field),
            images=_images_of_halves(self.field),
        )


def _with_shared_pairs(matrix: Symbols) -> Symbols:
    """Add the pairs of blocks that many rows have only once, while the cache has room for them.

    Each such pair becomes a new column, and a row in front of the others that computes it.
    """
    if (inputs := matrix.shape[1]) >= _CACHED_TILES:
        return matrix
    rows, pairs = np.pad(matrix, ((0, 0), (0, _CACHED_TILES - inputs))).astype(np.float32), []
    for new in range(inputs, _CACHED_TILES):
        together = np.triu(rows.T @ rows, 1)
        if together.max() < _LEAST_SHARED:
            break
        pair = list(divmod(int(together.argmax()), _CACHED_TILES))
        rows[:, new] = rows[:, pair].all(axis=1)
        rows[:, pair] -= rows[:, [new]]
        pairs.append(np.isin(np.arange(_CACHED_TILES), pair))
    return np.vstack([*pairs, rows])[:, : inputs + len(pairs)].astype(np.uint8)


class Route:
    """A plan, and the rows of two arrays in which it finds and leaves the blocks of the edges.

    `reads` and `writes` give each edge two rows, since an undirected edge has two cells in a
    matrix. NO_ROW stands for none. The `reads` of the erased edges are not used.
    """

    def __init__(self, plan: Plan, reads: Ints, writes: Ints) -> None:
        self._plan, self._terms = plan, plan.terms
        self._reads = reads[plan.surviving].astype(np.int64)
        self._writes = writes[np.concatenate([plan.surviving, plan.erased])].astype(np.int64)
        self._last_rows = int(self._reads.max(initial=-1)), int(self._writes.max(initial=-1))

    def run(self, source: Symbols, target: Symbols) -> Outcome:
        """Fill `target` from `source`. They may be one array, if no row is read and written."""
        field, size = self._plan.field, source.shape[1]
        if size >= TILE and field.p == 2 and field.m <= 8:
            rate = _PLAIN_XOR_RATE if field.is_binary else _PLAIN_FIELD_RATE
            if repays(KERNEL, size * (self._terms + 3 * len(self._writes)) / rate):
                return self.run_compiled(source, target)
        return self.run_plain(source, target)

    def run_plain(self, source: Symbols, target: Symbols) -> Outcome:
        hold = agree = True
        erased, (firsts, seconds) = len(self._plan.erased), self._reads.T
        step = max(1024, _PLAIN_PIECE // max(1, len(firsts)))
        for start in range(0, source.shape[1], step):
            checkpoint()
            given, wanted = source[:, start : start + step], target[:, start : start + step]
            blocks = given[firsts]
            agree &= np.array_equal(blocks[seconds != NO_ROW], given[seconds[seconds != NO_ROW]])
            sums = self._plan.apply(blocks)
            hold &= not sums[erased:].any()
            values = np.concatenate([blocks, sums[:erased]])
            for rows in self._writes.T:
                wanted[rows[rows != NO_ROW]] = values[rows != NO_ROW]
        return Outcome(hold, agree)

    def run_compiled(self, source: Symbols, target: Symbols) -> Outcome:
        sums, size = self._plan.sums, source.shape[1]
        for array, last in zip((source, target), self._last_rows, strict=True):
            whole = array.shape[1] == size >= TILE and (array.strides[1] == 1 or not array.size)
            if not (whole and array.dtype == np.uint8 and last < len(array)):
                raise InternalError("the kernel was given rows that do not fit their array")
        combine, faults = kernel(KERNEL, "combine"), 0
        room = np.empty((sums.kept + 1) * TILE // 8, np.int64)
        read, written = source.ctypes.data, target.ctypes.data
        step = TILE * max(1, _KERNEL_PIECE // TILE // (self._terms + len(self._writes)))
        is_large = source is not target and target.nbytes > _STREAMED_BYTES
        for first in range(0, size, step):
            checkpoint()
            start = min(first, size - TILE)
            length = min(step, size - start)
            rows = read + start, source.strides[0], written + start, target.strides[0]
            streams = is_large and not ((written + start) | target.strides[0] | length) % 64
            faults |= combine(length, self._job, *rows, room, streams)
        return Outcome(not faults & 1, not faults & 2)

    @cached_property
    def _job(self) -> Ints:
        """The kernel also numbers the sums of a first stage, which are written nowhere."""
        sums = self._plan.sums
        writes = np.insert(self._writes, [sums.inputs] * (sums.kept - sums.inputs), NO_ROW, axis=0)
        return job_of(sums, self._reads, writes)


def single(rows: Ints) -> Ints:
    """One row for each edge, as `Route` takes it."""
    return np.column_stack([rows, np.full(len(rows), NO_ROW)])


def _bit_matrices(field: FiniteField) -> Any:
    """For each element a, 8 bytes. Bit j of byte 7 - i is bit i of a x^j."""
    images = np.zeros((field.q, 8), np.uint8)
    images[:, : field.m] = field.multiply(np.arange(field.q)[:, None], 1 << np.arange(field.m))
    bits = np.unpackbits(images[:, None, :], axis=1)  # the highest bit comes first
    return np.packbits(bits, axis=2, bitorder="little").reshape(-1).view("<i8")


def _images_of_halves(field: FiniteField) -> Any:
    """For each element, 32 bytes: its products with the low halves of a byte, then the high."""
    halves = np.concatenate([np.arange(16), np.arange(16) << 4]) % field.q
    return field.multiply(np.arange(field.q)[:, None], halves).reshape(-1).view("<i8")
