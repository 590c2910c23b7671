"""One erasure as a linear map from the surviving labels to the erased ones, over any field."""

from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from graphcodes.codes.algebra.linear import row_reduce
from graphcodes.codes.base.arrays import Ints
from graphcodes.codes.base.clock import checkpoint
from graphcodes.codes.base.errors import InternalError
from graphcodes.codes.fields.finite_field import FiniteField, Symbols
from graphcodes.codes.kernels.blocks.buffers import (
    CHECK_FAILED,
    COPIES_DIFFER,
    NO_ROW,
    TILE,
    Sums,
    job_of,
)
from graphcodes.codes.kernels.runtime.loader import kernel, repays
from graphcodes.codes.kernels.vectors.byte_tables import byte_tables

KERNEL = "blocks.kernel"

_CACHED_TILES = 76  # with more, too few of them stay in a fastest cache of 32 KiB
_LEAST_SHARED = 6  # rows that must share a pair to repay storing its sum
_DENSE = 0.9  # the share of nonzero entries
_STREAMED_BYTES = 4 << 20  # from this size on, output is written faster past the caches
_PLAIN_XOR_RATE = 5e9  # about how many bytes NumPy adds in a second
_PLAIN_FIELD_RATE = 2e8  # and how many it multiplies and adds
_PLAIN_PIECE = 1 << 20  # symbols of all inputs together that NumPy takes at a time
_KERNEL_PIECE = 1 << 32  # bytes that the kernel adds between two looks at the clock


class Consistency(NamedTuple):
    checks_hold: bool
    copies_agree: bool


class FillingPlan:
    """How to compute the `erased` labels of a code with this parity-check matrix.

    If the surviving labels do not determine them, the plan gives one of the fillings that fit.
    """

    def __init__(self, field: FiniteField, checks: Symbols, erased: Ints) -> None:
        self.field, self.erased = field, erased
        self.is_scaled = not field.is_binary  # whether blocks are multiplied, and not only added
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
            blocks = self.field.combined(stage, blocks)
        return blocks

    @cached_property
    def sums(self) -> Sums:
        """The same map for the kernel."""
        stages, is_dense = self._stages, False
        if len(stages) == 1 and self.is_scaled:
            # The kernel gains more from the whole rows of a dense matrix than its zeros cost.
            is_dense = self.terms >= _DENSE * stages[0].size
        elif len(stages) == 1:
            stages = [_with_shared_pairs(stages[0])]
        terms, factors = [], []
        kept = 0  # the number of the first value that a stage refers to
        for stage in stages:
            for row in stage:
                places = np.arange(len(row)) if is_dense else np.flatnonzero(row)
                terms.append(places.astype(np.int32) + kept)
                factors.append(row[places])
            kept += stage.shape[1]
        matrices, images = (table.view("<i8") for table in byte_tables(self.field))
        arrays: dict[str, Any] = {
            "starts": np.cumsum([0, *map(len, terms)]).astype(np.int32),
            "terms": np.concatenate([np.zeros(0, np.int32), *terms]),
            "factors": np.concatenate([np.zeros(0, np.uint8), *factors]),
            "matrices": matrices,
            "images": images,
        }
        return Sums(
            inputs=len(self.surviving),
            kept=kept,
            checks=kept + len(self.erased),
            values=len(self.surviving) + len(terms),
            scaled=int(self.is_scaled),
            pairs=len(self.erased) // 2 if is_dense else 0,
            **arrays,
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

    def __init__(self, plan: FillingPlan, reads: Ints, writes: Ints) -> None:
        self._plan, self._terms = plan, plan.terms
        self._reads = reads[plan.surviving].astype(np.int64)
        self._writes = writes[np.concatenate([plan.surviving, plan.erased])].astype(np.int64)
        self._last_rows = int(self._reads.max(initial=-1)), int(self._writes.max(initial=-1))

    def run(self, source: Symbols, target: Symbols) -> Consistency:
        """Fill `target` from `source`. They may be one array, if no row is read and written."""
        field, size = self._plan.field, source.shape[1]
        if size >= TILE and field.p == 2 and field.m <= 8:
            rate = _PLAIN_FIELD_RATE if self._plan.is_scaled else _PLAIN_XOR_RATE
            if repays(KERNEL, size * (self._terms + 3 * len(self._writes)) / rate):
                return self.run_compiled(source, target)
        return self.run_plain(source, target)

    def run_plain(self, source: Symbols, target: Symbols) -> Consistency:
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
        return Consistency(hold, agree)

    def run_compiled(self, source: Symbols, target: Symbols) -> Consistency:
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
        return Consistency(not faults & CHECK_FAILED, not faults & COPIES_DIFFER)

    @cached_property
    def _job(self) -> Ints:
        """The kernel also numbers the sums of a first stage, which are written nowhere."""
        sums = self._plan.sums
        writes = np.insert(self._writes, [sums.inputs] * (sums.kept - sums.inputs), NO_ROW, axis=0)
        return job_of(sums, self._reads, writes)


def single(rows: Ints) -> Ints:
    """One row for each edge, as `Route` takes it."""
    return np.column_stack([rows, np.full(len(rows), NO_ROW)])
