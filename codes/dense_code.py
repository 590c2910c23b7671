"""A code in which an edge lies in a good part of all checks."""

import hashlib
from collections.abc import Iterator
from typing import Any

import numpy as np

from graphcodes.codes.clock import checkpoint
from graphcodes.codes.code import CheckTable, Code
from graphcodes.codes.graphs.edges import Bytes, Ints, edge_numbers


class DenseCode(Code):
    """Row e of `columns` has the checks of edge number e as bits, lowest first."""

    def __init__(self, name: str, n: int, num_checks: int, columns: Bytes) -> None:
        self.name, self.n, self.num_checks = name, n, num_checks
        self.columns, self.width = columns, num_checks

    def column(self, i: int, j: int) -> set[int]:
        number = max(i, j) * (max(i, j) + 1) // 2 + min(i, j)
        return set(np.flatnonzero(np.unpackbits(self.columns[number], bitorder="little")).tolist())

    def packed_columns(self, i: Ints, j: Ints) -> Bytes:
        return self.columns.take(edge_numbers(i, j), axis=0)

    def checks_of(self, i: Ints, j: Ints) -> CheckTable:
        held = np.unpackbits(self.packed_columns(i, j), -1, self.num_checks, bitorder="little")
        checks = np.arange(self.num_checks, dtype=np.uint16)
        return np.moveaxis(np.where(held, checks, np.uint16(self.num_checks)), -1, 0)

    def check_rows(self) -> Iterator[Bytes]:
        """For each check, which edges it holds, as 0 and 1."""
        for byte in range(self.columns.shape[1]):
            checkpoint()
            eight = self.columns[:, byte].copy()
            yield from (
                eight >> np.uint8(bit) & np.uint8(1)
                for bit in range(min(8, self.num_checks - 8 * byte))
            )

    def syndrome(self, labels: Bytes) -> Bytes:
        by_edge = labels[np.tril_indices(self.n)]
        sums = [np.bitwise_xor.reduce(by_edge[row.view(bool)]) for row in self.check_rows()]
        return np.array(sums, dtype=np.uint8)

    def definition(self) -> dict[str, Any]:
        digits = -(-self.num_checks // 4)
        numbers = (int.from_bytes(column.tobytes(), "little") for column in self.columns)
        return {"size": self.num_checks, "columns": [f"{c:0{digits}x}" for c in numbers]}

    def fingerprint(self) -> str:
        """That of the same checks as a list, so that stored results still match."""
        sizes = np.bitwise_count(self.columns).sum(axis=1, dtype=np.int64)
        digest = hashlib.sha256(np.concatenate([[0], np.cumsum(sizes)]).astype("<i4").tobytes())
        for start in range(0, len(self.columns), 1024):
            bits = np.unpackbits(self.columns[start : start + 1024], axis=1, bitorder="little")
            digest.update(np.nonzero(bits)[1].astype("<u2").tobytes())
        digest.update(self.num_checks.to_bytes(2, "little"))
        return digest.hexdigest()[:16]


def is_dense(checks: int, edges: int, ones: int) -> bool:
    """Whether bits are the smaller form, and the code is large enough for that to matter."""
    return ones > 40_000 and 16 * ones > checks * edges


def columns_of_rows(rows: Bytes) -> Bytes:
    """Eight rows of 0 and 1 make one byte of each column."""
    packed = np.zeros((-(-len(rows) // 8), rows.shape[1]), dtype=np.uint8)
    for number, row in enumerate(rows):
        packed[number >> 3] |= row * np.uint8(1 << (number & 7))
    return np.ascontiguousarray(packed.T)
