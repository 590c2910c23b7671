"""A sparse system of homogeneous equations over GF(2)."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from graphcodes.codes.base.arrays import Ints
from graphcodes.codes.base.clock import checkpoint

Index = NDArray[np.int32]
_AT_ONCE = 4096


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
