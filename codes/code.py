"""What every engine knows about a code: which checks hold an edge."""

import hashlib
import json
from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from graphcodes.codes.errors import InputError, brief, warn, whole_number
from graphcodes.codes.graphs.edges import Bytes, Edge, Ints, edge_blocks, edge_ends, num_edges
from graphcodes.codes.limits import MAX_TABLE_ENTRIES

CheckTable = NDArray[np.uint16]

BLOCK_ENTRIES = 1 << 18  # a streamed block and its temporaries stay in the cache


class Code(ABC):
    """A binary linear code on the edges among n nodes, given by its parity checks.

    Public: `name`, `n`, `num_checks`, `num_edges`, `default_rho` and `column`.
    """

    name: str
    n: int
    num_checks: int
    default_rho: int | None = None
    source: str | None = None  # the file that it was read from
    reading: str | None = None  # how that file was read
    doubts: tuple[str, ...] = ()  # signs that it was meant in another way
    may_be_symmetric = True  # if not, no time is spent on looking for affine symmetries
    width: int  # no edge lies in more checks than this

    @property
    def num_edges(self) -> int:
        return num_edges(self.n)

    @abstractmethod
    def column(self, i: int, j: int) -> set[int]:
        """The numbers of the checks that hold the edge {i, j}, straight from the definition.

        i and j must be from 0 to n - 1.
        """

    @abstractmethod
    def checks_of(self, i: Ints, j: Ints) -> CheckTable:
        """`column` for arrays of nodes that broadcast, with the ends in either order.

        Axis 0 of the result lists each edge's checks once, padded with `num_checks`.
        """

    def checks_below(self, i: Ints, j: Ints, limit: int) -> CheckTable:
        """`checks_of`, which may leave out the checks from `limit` on."""
        return self.checks_of(i, j)

    def packed_columns(self, i: Ints, j: Ints) -> Bytes:
        """`checks_of` as bits: along a last axis of bytes, check c is bit c, lowest first."""
        table = self.checks_of(i, j)
        flat = table.reshape(len(table), -1)
        packed = np.zeros((flat.shape[1], self.num_checks // 8 + 1), dtype=np.uint8)
        cells = np.arange(flat.shape[1])
        for checks in flat:
            packed[cells, checks >> 3] |= ((checks < self.num_checks) << (checks & 7)).astype(
                np.uint8
            )
        return packed[:, : -(-self.num_checks // 8)].reshape(
            *table.shape[1:], -1 if self.num_checks else 0
        )

    @abstractmethod
    def definition(self) -> dict[str, Any]:
        """The code as JSON data from which it can be rebuilt."""

    def fingerprint(self) -> str:
        """Tells apart codes that share a name, such as a file before and after an edit."""
        return hashlib.sha256(self._identity()).hexdigest()[:16]

    def _identity(self) -> bytes:
        return json.dumps([self.n, self.definition()], sort_keys=True).encode()

    def proposed_images(self, a: int, b: int) -> Ints | None:
        """A guess at the check onto which v -> a*v + b maps each check. It is never trusted."""
        return None

    def syndrome(self, labels: Bytes) -> Bytes:
        """The sum of the labels in each check, for a symmetric labeling matrix."""
        sums = np.zeros((self.num_checks + 1, *labels.shape[2:]), dtype=np.uint8)
        for i, j in self.blocks():
            lower = np.broadcast_to(j <= i, (i.size, j.size))
            values = labels[i, j][lower]
            for checks in self.checks_of(i, j):
                np.bitwise_xor.at(sums, checks[lower], values)
        return sums[:-1]

    def blocks(self, nodes: int | None = None, load: int = 1) -> Iterator[tuple[Ints, Ints]]:
        """The edges among the first `nodes` nodes, for work that is `load` times the usual."""
        size = BLOCK_ENTRIES // (self.width * load)
        return edge_blocks(self.n if nodes is None else nodes, size)

    def table(self, edges: Ints) -> CheckTable:
        """`checks_of` for numbered edges."""
        self.require_table(len(edges))
        return self.checks_of(*edge_ends(edges))

    def require_table(self, edges: int) -> None:
        if edges * self.width > MAX_TABLE_ENTRIES:
            raise InputError(
                f"{self.name} is too dense: {edges} edges in up to {self.width} checks each "
                f"pass the limit of {MAX_TABLE_ENTRIES} entries"
            )

    def violated(self, edges: Iterable[Edge]) -> set[int]:
        """The checks that hold an odd number of these edges, by the plain definition."""
        odd: set[int] = set()
        for i, j in edges:
            odd ^= self.column(i, j)
        return odd

    def __repr__(self) -> str:
        return f"<Code {self.name}, n = {self.n}, checks: {self.num_checks}>"


def checked_rho(code: Code, rho: int | None) -> int:
    """The default is never more than n: with all nodes lost there is nothing more to lose."""
    if rho is not None:
        return whole_number(f"rho at n = {code.n}", rho, 0, code.n)
    if code.default_rho is None:
        raise InputError(f"{code.name} needs rho (--rho), the number of failed nodes")
    return min(code.default_rho, code.n)


def checked_code(code: object) -> Code:
    if not isinstance(code, Code):
        raise InputError(f"code must be a Code, as load_code gives one, not {brief(code)}")
    return code


def voiced(code: Code) -> Code:
    """Warn of each doubt about a code that has just been made."""
    for doubt in code.doubts:
        warn(f"{code.name}: {doubt}")
    return code
