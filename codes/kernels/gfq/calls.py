"""The kernels over GF(q): which a field takes, their buffers, and the calls to them."""

import math
import random
from collections.abc import Collection
from functools import lru_cache, partial
from itertools import pairwise, product
from math import comb
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from graphcodes.codes.base.arrays import Ints
from graphcodes.codes.base.clock import checkpoint, in_thread, spend
from graphcodes.codes.base.errors import InternalError, whole_number
from graphcodes.codes.fields.finite_field import FiniteField, Symbols, finite_field
from graphcodes.codes.graphs.kinds import Undirected
from graphcodes.codes.graphs.topology import NO_EDGE, Cover, Topology
from graphcodes.codes.kernels.gfq.buffers import (
    BLOCK,
    Growth,
    Levels,
    Matrix,
    Stars,
    Starts,
    Tables,
)
from graphcodes.codes.kernels.runtime.buffers import vectors, words
from graphcodes.codes.kernels.runtime.loader import kernel, repays
from graphcodes.codes.kernels.vectors.byte_tables import byte_tables, for_look_up
from graphcodes.codes.kernels.vectors.walked import Outcome, walk_from
from graphcodes.codes.parity.checks import ParityChecks

MAX_BYTES = 1 << 30  # for the levels of one thread
_CALL_SECONDS = 0.01  # the work between two checkpoints
_WALK_SECONDS = 0.1  # the same for the searches, at most


class KernelKind(NamedTuple):
    """A kind of arithmetic. `kernel.py` has the method of each."""

    module: str
    dtype: np.dtype[Any]
    product_seconds: float  # roughly, for one symbol of one row operation


BYTES = KernelKind("gfq.bytes_kernel", np.dtype(np.uint8), 1e-11)
BYTE_PAIRS = KernelKind("gfq.byte_pairs_kernel", np.dtype(np.uint16), 1e-10)
SMALL_PRIME = KernelKind("gfq.small_prime_kernel", np.dtype(np.uint16), 3e-11)
PRIME = KernelKind("gfq.prime_kernel", np.dtype(np.uint16), 6e-11)
SPREAD = KernelKind("gfq.spread_kernel", np.dtype(np.uint8), 5e-11)
LOGS = KernelKind("gfq.logs_kernel", np.dtype(np.uint16), 1e-9)


def kernel_kind(field: FiniteField) -> KernelKind:
    if field.p == 2:
        return BYTES if field.q <= 256 else BYTE_PAIRS
    if field.m > 1:
        return SPREAD if field.q <= 27 else LOGS
    return SMALL_PRIME if field.p + BLOCK * (field.p - 1) ** 2 <= 1 << 16 else PRIME


@lru_cache(maxsize=8)
def tables_of(field: FiniteField) -> Tables:
    scalers = np.zeros(field.q, np.uint16)
    scalers[1:] = field.subtract(1, field.inverse(np.arange(1, field.q)))
    return Tables(np.concatenate(_constants(field), dtype=np.int32), scalers)


def _constants(field: FiniteField) -> list[Any]:
    kind, q, p = kernel_kind(field), field.q, field.p
    if kind == SMALL_PRIME:
        return [_twice([p, (1 << 16) // p]), _twice(-np.arange(p) % p)]
    if kind == PRIME:
        d = (np.arange(p) << 16) % p
        return [_twice([p]), _twice(np.stack([d, d * pow(p, -1, 1 << 16)], axis=1))]
    if kind == SPREAD:
        spread, sums = field.addition
        products = spread[field.multiply(field.negative(np.arange(q))[:, None], np.arange(q))]
        return [[q], *map(for_look_up, (spread, sums, products))]
    if kind == LOGS:
        spread, sums = field.addition
        negated = np.pad(field.negative(field.powers), (0, 4 * q - len(field.powers)))
        return [[q], field.logarithms, spread[negated], spread, sums]
    shifts = (0,) if kind == BYTES else (0, 8)
    tables = (byte_tables(field, *three) for three in product(shifts, repeat=3))
    return [np.concatenate(both).view(np.int32) for both in tables]


def _twice(halfwords: Any) -> NDArray[np.int32]:
    return np.repeat(halfwords, 2).astype(np.uint16).view(np.int32)


def padded_width(field: FiniteField, columns: int) -> int:
    per_vector = 64 // kernel_kind(field).dtype.itemsize
    return per_vector * max(1, -(-columns // per_vector))


def zero_rows(field: FiniteField, count: int, columns: int) -> Symbols:
    """Rows of whole vectors, for a matrix that goes into their last `columns` columns.

    Elimination leaves the first columns behind, so padding costs least there.
    """
    dtype, width = kernel_kind(field).dtype, padded_width(field, columns)
    room = vectors(count * width * dtype.itemsize // 64)
    return room.view(dtype)[: count * width].reshape(count, width)


def _as_matrix(rows: Symbols, begin: int = 0) -> Matrix:
    height, width = rows.shape
    return Matrix(rows.view(np.int64), height, width, begin, np.zeros(height, np.int32))


def _run(field: FiniteField, name: str, *arguments: Any) -> int:
    return kernel(kernel_kind(field).module, name)(tables_of(field), *arguments)


def eliminate(field: FiniteField, rows: Symbols, fully: bool) -> NDArray[np.int32]:
    """Bring rows from `zero_rows` to echelon form in place, or to the reduced one with `fully`.

    Returns the pivot columns of the top rows, in no particular order. The other rows are scratch.
    """
    kind, matrix, count = kernel_kind(field), _as_matrix(rows), len(rows)
    step = BLOCK * (1 + int(_CALL_SECONDS / (BLOCK * (1 + rows.size) * kind.product_seconds)))
    found = 0
    for first in range(0, count, step):
        checkpoint()
        found = _run(field, "eliminate", matrix, found, first, min(count, first + step), fully)
    return np.asarray(matrix.pivots)[:found]


def padded(field: FiniteField, matrix: Symbols) -> tuple[Symbols, int]:
    rows = zero_rows(field, *matrix.shape)
    padding = rows.shape[1] - matrix.shape[1]
    rows[:, padding:] = matrix
    return rows, padding


def rank(field: FiniteField, matrix: Symbols) -> int:
    return len(eliminate(field, padded(field, matrix)[0], fully=False))


def row_reduce(field: FiniteField, matrix: Symbols) -> tuple[Symbols, list[int]]:
    rows, padding = padded(field, matrix)
    pivots = eliminate(field, rows, fully=True)
    order = np.argsort(pivots)
    return rows[order, padding:].astype(field.dtype, copy=False), (pivots[order] - padding).tolist()


@lru_cache(maxsize=1 << 16)
def walk_seconds(field: FiniteField, height: int, width: int, size: int, compiled: bool) -> float:
    """A rough cost of all sets of `size` columns."""
    if size > min(height, width):
        return 0.0
    each, symbol = (1e-9, kernel_kind(field).product_seconds) if compiled else (6e-6, 1e-8)
    seconds = 0.0
    for depth in range(1, size + 1):
        nodes = min(comb(width - size + depth, depth), 10**100)
        if depth == size:
            seconds += nodes * symbol
        else:
            rows = 1 if compiled and depth == size - 1 else height - depth + 5
            seconds += nodes * rows * (each + symbol * width / (depth + 1))
    return seconds


class Columns:
    """A matrix that threads share."""

    def __init__(self, field: FiniteField, matrix: Symbols) -> None:
        if field.is_binary:
            field, matrix = finite_field(256), _as_bytes(matrix)
        self._field, self._matrix = field, matrix
        self._rows, self._padding = padded(field, matrix)

    def independent(self, given: Ints, start: int, more: int, compiled: bool) -> list[int]:
        """Count the independent sets of each row of `given` and `more` columns from `start` on.

        A negative number in `given` stands for no column.
        """
        field, (height, width) = self._field, self._matrix.shape
        if not 0 <= start <= width or given.max(initial=0) >= width:
            raise InternalError(f"the walk cannot start at {given} and {start}")
        if more > min(height, width - start):
            return [0] * len(given)
        if not compiled:
            return [_plainly(field, self._matrix, row[row >= 0], start, more) for row in given]
        levels = zero_rows(field, (max(2, more) + 1) * height, width).view(np.int64)
        found, shifted = words(len(given)), np.where(given < 0, -1, given + self._padding)
        starts = Starts(len(given), given.shape[1], shifted, found)
        matrix = _as_matrix(self._rows, start + self._padding)
        _run(field, "independent", matrix, levels, words(more + 1), starts, more)
        return list(found.tolist())


def count_independent(field: FiniteField, rows: Symbols, size: int) -> int:
    """Of the sets of so many columns."""
    seconds = walk_seconds(field, *rows.shape, size, compiled=False)
    compiled = repays(kernel_kind(field).module, seconds)
    columns = Columns(field, rows)
    return in_thread(lambda: columns.independent(np.full((1, 1), -1), 0, size, compiled))[0]


def _as_bytes(bits: Symbols) -> Symbols:
    """A matrix over GF(256) with the same independent columns, by adding multiples of other rows.

    Two rows of bytes mostly tell two columns apart, where bits need about eight. The kernel looks
    at the first row and the last few, so only those are changed.
    """
    field, rows, chance = finite_field(256), bits.copy(), random.Random(0)
    for k in (k for k in range(len(rows)) if k == 0 or k >= len(rows) - 16):
        others = [other for other in range(min(len(rows), 64)) if other != k]
        factors = np.array(chance.choices(range(256), k=len(others)), np.uint8)
        rows[k] ^= field.sum(field.multiply(rows[others], factors[:, None]), axis=0)
    return rows


def _plainly(
    field: FiniteField, rows: Symbols, given: Collection[int], start: int, more: int
) -> int:
    rows = rows[:, [*given, *range(start, rows.shape[1])]]
    for _ in given:
        if not rows[:, 0].any():
            return 0
        rows = modulo(field, rows, 0)
    if more < 2:
        return int(rows.any(axis=0).sum()) if more else 1
    nonzero = np.flatnonzero(rows[:, : rows.shape[1] - more + 1].any(axis=0)).tolist()
    return sum(_plainly(field, modulo(field, rows, j), (), 0, more - 1) for j in nonzero)


def modulo(field: FiniteField, rows: Symbols, column: int) -> Symbols:
    """The later columns modulo this one, which is not zero."""
    checkpoint()
    pivot = int((rows[:, column] != 0).argmax())
    unit = field.multiply(rows[pivot, column + 1 :], field.inverse(rows[pivot, column]))
    others = np.delete(rows, pivot, axis=0)
    return field.subtract(others[:, column + 1 :], field.multiply(others[:, column, None], unit))


def tree_seconds(code: ParityChecks, rho: int) -> float:
    """A rough cost on one core, or infinity if the levels would not fit the memory."""
    kind, n = kernel_kind(code.field), code.n
    columns = min(code.num_checks, code.num_edges)
    rows = min(n * code.graph.degree, 2 * code.num_edges)
    level = rows * padded_width(code.field, columns) * kind.dtype.itemsize
    if not rho or math.comb(n, rho) > 1e30 or level * max(1, rho - 1) > MAX_BYTES:
        return math.inf
    degree, seconds = rows / n, 5e-5 * n + 1e-9 * rows * code.num_checks
    for depth in range(rho):
        width = max(degree, columns - depth * degree)
        share = 1 / 3 if depth == rho - 1 else 1
        products = degree * degree * (share * width * kind.product_seconds + 3e-10)
        seconds += math.comb(n - rho + depth + 1, depth + 1) * (products + 3e-8 * (1 + degree))
    return seconds


class Root:
    """Level 0 of the tree, which all threads share."""

    def __init__(self, code: ParityChecks, checks: Ints) -> None:
        """`checks` are independent, and imply all the others."""
        self.field, n = code.field, code.n
        padded = (code.graph.stars(np.array(node)) for node in range(n))
        stars = [star[star != NO_EDGE] for star in padded]
        degrees = np.array([len(star) for star in stars], np.int64)
        starts = np.concatenate([[0], np.cumsum(degrees)])
        both_ends = np.add(*code.graph.ends(np.concatenate(stars)))
        far_ends = (both_ends - np.repeat(np.arange(n), degrees)).astype(np.int32)

        rows = zero_rows(self.field, len(far_ends), len(checks))
        self.degree, self.padding = int(degrees.max()), rows.shape[1] - len(checks)
        self.pivots, self.ranks = np.zeros(len(rows), np.int32), np.zeros(n, np.int64)
        for node, star in enumerate(stars):
            own = rows[starts[node] : starts[node + 1]]
            own[:, self.padding :] = code.symbols(star).take(checks, axis=1)
            pivots = eliminate(self.field, own, fully=True)
            self.pivots[starts[node] :][: len(pivots)], self.ranks[node] = pivots, len(pivots)
        self.stars = Stars(n, rows.shape[1], starts, far_ends, rows.view(np.int64))


class Walker:
    """The lower levels, for one thread. It keeps them from one walk to the next."""

    def __init__(self, root: Root, rho: int) -> None:
        n, width, total = root.stars.n, root.stars.width, len(root.pivots)
        rho = whole_number("rho", rho, 1, n)
        rows = zero_rows(root.field, max(0, rho - 2) * total + max(1, root.degree), width)
        self._root = root
        self._levels = Levels(
            rho=rho,
            path=np.full(rho, -1, np.int64),
            rows=rows.view(np.int64),
            pivots=np.tile(root.pivots, rho),
            ranks=np.tile(root.ranks, rho),
            reached=np.zeros(n, np.int64),
            begins=np.full(rho, root.padding, np.int64),
            pivot_rows=np.zeros(rho * width, np.int32),
            unmatched=np.zeros(root.degree, np.int64),
        )

    def walk(self, first: Cover, sets: int, room: int = 1) -> Outcome:
        field, stars = self._root.field, self._root.stars
        walk = partial(_run, field, "walk", stars, self._levels)
        return walk_from(walk, stars.n, self._levels.rho, first, sets, room)


class Grower:
    """For any thread. `basis` has independent rows, at least one, and a column for each edge."""

    def __init__(self, graph: Topology, field: FiniteField, basis: Symbols) -> None:
        self._field, self._n, height = field, graph.n, len(basis)
        complete = Undirected(graph.n)
        pairs = complete.numbers(*graph.ends(np.arange(graph.num_edges)))
        order = np.argsort(pairs, kind="stable")
        rows, padding = padded(field, basis[:, order])
        starts = np.searchsorted(pairs[order], np.arange(complete.num_edges + 1))
        self._matrix, self._starts = _as_matrix(rows), (starts + padding).astype(np.int32)
        self._row_seconds = 1e-9 + rows.shape[1] * kernel_kind(field).product_seconds
        self._budget = 1 + int(_WALK_SECONDS / ((2 + height * height) * self._row_seconds))

    def survivors(self, kept: Cover, start: int, target: int) -> Cover | None:
        """`target` nodes on which a nonzero word is zero: `kept`, then some from `start` on."""
        path = [*kept, start]
        if not 0 < target <= self._n or any(a >= b for a, b in pairwise([-1, *path])):
            raise InternalError(f"the search cannot start at {path}")
        height, depth = self._matrix.height, 0
        nodes, heights = np.concatenate([path, words(target)]), words(target + 1) + height
        levels = zero_rows(self._field, height * (height - 1) // 2, self._matrix.width)
        growth = Growth(self._n, target, nodes, heights, self._starts, levels.view(np.int64))
        while 0 <= depth < target:
            depth = _run(self._field, "grow", self._matrix, growth, len(kept), depth, self._budget)
            # It pauses where it does most steps, and each of those touches every row.
            rows = heights[depth] if 0 <= depth < target else 0
            spend(self._budget * int(rows) * self._row_seconds)
        return tuple(nodes[:target].tolist()) if depth == target else None
