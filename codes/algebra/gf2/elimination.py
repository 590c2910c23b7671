"""Sparse elimination on Python integers: rank, null space and solutions."""

from collections.abc import Iterable, Sequence
from functools import cached_property
from itertools import islice
from typing import Any

from graphcodes.codes.algebra.gf2.dense import Span, multiply, right_inverse
from graphcodes.codes.algebra.gf2.system import System
from graphcodes.codes.base.arrays import from_bits, to_bits
from graphcodes.codes.base.clock import checkpoint
from graphcodes.codes.kernels.sparse import calls as sparse
from graphcodes.codes.kernels.sparse.peeling import COMPILED_BITS, FREE, Columns, Peeling, peel

_SOLUTIONS_AT_ONCE = 1024  # that are transposed as one array of bits
_MANY_ENTRIES = 200_000  # which take a tenth of a second to peel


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
    if sparse.loaded() and bits <= COMPILED_BITS:
        order, pivots = sparse.peeling_steps(equations, system.starts, system.entries)
        return list(zip(order, pivots, strict=True))
    sizes = unknowns, unknowns, unknowns, equations + 2, equations + 1, equations + 1
    lists: list[Any] = [[0] * size for size in sizes]
    starts: Any = system.starts.data
    entries: Any = system.entries.data
    if len(entries) > _MANY_ENTRIES:
        lists[2] = _Watched(lists[2])
    else:
        starts, entries = starts.tolist(), entries.tolist()  # which are faster to read
    peel(unknowns, Columns(equations, starts, entries, 0), Peeling(*lists), bits)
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
        return right_inverse(list(self._core_rows.values()))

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
