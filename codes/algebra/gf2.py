"""Elimination over GF(2), dense and sparse. A vector is a Python integer, one bit per entry."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import islice, pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from graphcodes.codes.base.arrays import Bytes, Ints, from_bits, from_bytes, to_bits, to_bytes
from graphcodes.codes.base.clock import checkpoint
from graphcodes.codes.kernels.runtime.loader import is_loaded
from graphcodes.codes.kernels.sparse import calls as sparse
from graphcodes.codes.kernels.sparse.peeling import COMPILED_BITS, FREE, Columns, Peeling, peel

Index = NDArray[np.int32]
_AT_ONCE = 4096
_SOLUTIONS_AT_ONCE = 1024  # that are transposed as one array of bits
_MANY_ENTRIES = 200_000  # which take a tenth of a second to peel


class Span:
    """A subspace in echelon form: `rows[p]` is the basis vector whose highest bit is p - 1.

    >>> span = Span([0b011, 0b110, 0b101])
    >>> len(span), 0b101 in span, 0b001 in span
    (2, True, False)
    """

    def __init__(self, vectors: Iterable[int] = ()) -> None:
        self.rows: dict[int, int] = {}
        for vector in vectors:
            self.add(vector)

    def __len__(self) -> int:
        return len(self.rows)

    def __contains__(self, vector: int) -> bool:
        return not self.reduce(vector)

    def copy(self) -> "Span":
        twin = Span()
        twin.rows = self.rows.copy()
        return twin

    def reduce(self, vector: int) -> int:
        """Clear highest bits while a basis vector leads with them."""
        row_at = self.rows.get
        while row := row_at(vector.bit_length()):
            vector ^= row
        return vector

    def add(self, vector: int) -> bool:
        """Add a vector, and say whether the span grew."""
        if vector := self.reduce(vector):
            self.rows[vector.bit_length()] = vector
        return bool(vector)

    def reduced_rows(self) -> dict[int, int]:
        """`rows` in ascending order, with the highest bit of each cleared in all the others."""
        reduced: dict[int, int] = {}
        pivots = 0
        for lead, row in sorted(self.rows.items()):
            checkpoint()
            # A reduced row holds no pivot but its own, so those to clear are known at the start.
            if held := row & pivots:
                for bit in to_bits([held], lead)[0].nonzero()[0].tolist():
                    row ^= reduced[bit + 1]
            reduced[lead] = row
            pivots |= 1 << (lead - 1)
        return reduced

    def orthogonal(self, within: int) -> Iterator[int]:
        """A basis of the vectors orthogonal to the span. The mask `within` holds all its bits."""
        ascending = sorted(self.rows.items())
        for bit in range(within.bit_length()):
            if bit + 1 not in self.rows and within >> bit & 1:
                checkpoint()
                vector = 1 << bit
                for lead, row in ascending:
                    if (row & vector).bit_count() & 1:
                        vector |= 1 << (lead - 1)
                yield vector


def multiply(masks: Iterable[int], symbols: Sequence[int]) -> list[int]:
    """For each mask, the sum of the symbols that it selects."""
    size = (max(symbols, default=0).bit_length() + 7) // 8
    blocks = to_bytes(symbols, size)
    if max(symbols, default=0) <= 1:
        vector = int.from_bytes(np.packbits(blocks, bitorder="little").tobytes(), "little")
        return [(mask & vector).bit_count() & 1 for mask in masks]
    selections = (to_bits([mask], len(symbols))[0].view(bool) for mask in masks)
    return [from_bytes(np.bitwise_xor.reduce(blocks[s], keepdims=True))[0] for s in selections]


@dataclass(frozen=True)
class System:
    """Unknown u occurs in the equations `entries[starts[u]:starts[u + 1]]`, once in each."""

    equations: int
    starts: Index
    entries: Index

    @classmethod
    def from_table(cls, table: Ints, equations: int) -> "System":
        """Unknown u occurs in the equations `table[:, u]`; the number `equations` is padding."""
        held = equations > table.T
        return cls(equations, _starts(held.sum(axis=1)), table.T[held].astype(np.int32))

    @property
    def unknowns(self) -> int:
        return len(self.starts) - 1

    def transposed(self) -> "System":
        owners = np.repeat(np.arange(self.unknowns, dtype=np.int32), np.diff(self.starts))
        sizes = np.bincount(self.entries, minlength=self.equations)
        order = np.argsort(self.entries, kind="stable")
        return System(self.unknowns, _starts(sizes), owners[order])

    def columns(self) -> list[list[int]]:
        columns: list[list[int]] = []
        for first in range(0, self.unknowns, _AT_ONCE):
            checkpoint()
            starts = self.starts[first : first + _AT_ONCE + 1]
            entries = self.entries[starts[0] : starts[-1]].tolist()
            columns += [entries[a:b] for a, b in pairwise((starts - starts[0]).tolist())]
        return columns


def _starts(sizes: Ints) -> Index:
    return np.concatenate([[0], np.cumsum(sizes)]).astype(np.int32)


class _Watched(list[int]):
    """`peel` is compiled too, so it can call no checkpoint. It does write to this at each step."""

    def __setitem__(self, place: Any, value: Any) -> None:
        if not place % 64:
            checkpoint()
        super().__setitem__(place, value)


def peeling_order(system: System) -> list[tuple[int, int]]:
    """The steps (unknown, its equation or FREE). The compiled path runs the same source."""
    unknowns, equations = system.unknowns, system.equations
    bits = max(unknowns, equations).bit_length()
    if is_loaded(sparse.MODULE) and bits <= COMPILED_BITS:
        order, pivots = sparse.peeling_steps(equations, system.starts, system.entries)
        return list(zip(order, pivots, strict=True))
    sizes = unknowns, unknowns, unknowns, equations + 1, equations + 1, equations + 1
    lists: list[Any] = [[0] * size for size in sizes]
    starts: Any = system.starts.data
    entries: Any = system.entries.data
    if len(entries) > _MANY_ENTRIES:
        lists[2] = _Watched(lists[2])
    else:
        starts, entries = starts.tolist(), entries.tolist()  # which are faster to read
    peel(unknowns, Columns(equations, starts, entries), Peeling(*lists), bits)
    order, pivots = lists[:2]
    return list(zip(order, pivots, strict=True))


class Elimination:
    """A system brought to triangular form once, to be solved for many right-hand sides.

    A value is a Python integer whose bits belong to as many independent copies of the system.
    """

    def __init__(self, system: System) -> None:
        self.system = system
        self.steps = peeling_order(system)
        self.free = [unknown for unknown, pivot in self.steps if pivot == FREE]
        self._columns = system.columns()
        sums = [0] * system.equations
        self._substitute((1 << k for k in range(len(self.free))), sums, keep=False)
        self._core = Span()
        self._core_rows: dict[int, int] = {}
        for equation, row in enumerate(sums):
            if row and self.nullity:
                checkpoint()
                if self._core.add(row):
                    self._core_rows[equation] = row

    @property
    def nullity(self) -> int:
        return len(self.free) - len(self._core)

    def independent_equations(self) -> list[int]:
        """As many equations as the rank, which imply all the others."""
        return [pivot for _, pivot in self.steps if pivot != FREE] + list(self._core_rows)

    def null_space(self, most: int | None = None) -> list[int]:
        """A basis of the solutions, by unknown: bit t of entry u is unknown u in solution t."""
        vectors = self._core.orthogonal((1 << len(self.free)) - 1)
        free = [0] * len(self.free)
        wanted = self.nullity if most is None else min(most, self.nullity)
        for shift in range(0, wanted, _SOLUTIONS_AT_ONCE):
            group = list(islice(vectors, min(_SOLUTIONS_AT_ONCE, wanted - shift)))
            for k, bits in enumerate(from_bits(to_bits(group, len(free)).T)):
                free[k] |= bits << shift
        return self._substitute(free, [0] * self.system.equations)

    def solve(self, right: Sequence[int]) -> list[int] | None:
        """Values that make equation k sum to `right[k]`, or None if there are none."""
        free = [0] * len(self.free)
        sums = list(right)
        self._substitute(free, sums, keep=False)
        values = multiply(self._inverse.values(), [sums[row] for row in self._core_rows])
        for k, value in zip(self._inverse, values, strict=True):
            free[k] = value
        sums = list(right)
        solution = self._substitute(free, sums)
        return None if any(sums) else solution

    @cached_property
    def _inverse(self) -> dict[int, int]:
        """Which right-hand sides of the core sum to each free value of one solution."""
        tags, span = len(self._core_rows), Span()
        for index, row in enumerate(self._core_rows.values()):
            checkpoint()
            span.add(row << tags | 1 << index)
        mask = (1 << tags) - 1
        return {lead - 1 - tags: row & mask for lead, row in span.reduced_rows().items()}

    def _substitute(self, free: Iterable[int], sums: list[int], keep: bool = True) -> list[int]:
        """Run the steps from these free values, adding each value to its equations' `sums`."""
        checkpoint()
        given, columns = iter(free), self._columns
        values = [0] * len(columns)
        for unknown, pivot in self.steps:
            if pivot == FREE:
                checkpoint()
                value = next(given)
            else:
                value = sums[pivot]
            if value:
                for equation in columns[unknown]:
                    sums[equation] ^= value
                if keep:
                    values[unknown] = value
        return values


def spin(
    permutations: Sequence[Sequence[int] | Ints], seeds: Bytes, span: Span | None = None
) -> Bytes:
    """A basis, in an order that never changes: stored codes are defined by it.

    Go through a list of vectors that starts as the seeds. Skip a vector if it is a sum of those
    kept so far. Otherwise keep it, and append its image under each permutation to the list.
    A given `span` counts as kept already, and grows.

    >>> spin([(1, 2, 0)], np.array([[1, 1, 0]], dtype=np.uint8)).tolist()
    [[1, 1, 0], [0, 1, 1]]
    """
    sources = [np.argsort(permutation) for permutation in permutations]
    queue, span, kept = list(seeds), Span() if span is None else span, []
    for vector in queue:  # which grows
        checkpoint()
        if span.add(from_bits(vector[None])[0]):
            kept.append(vector)
            queue += [vector[source] for source in sources]
    return np.array(kept, dtype=np.uint8).reshape(len(kept), seeds.shape[1])
