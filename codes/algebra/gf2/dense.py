"""Plain Gaussian elimination. A vector is a Python integer, one bit per coordinate."""

from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from graphcodes.codes.base.arrays import from_bytes, to_bits, to_bytes
from graphcodes.codes.base.clock import checkpoint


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


def right_inverse(rows: Sequence[int]) -> dict[int, int]:
    """For independent rows: which right-hand sides sum to each coordinate of one solution."""
    tags = len(rows)
    span = Span()
    for index, row in enumerate(rows):
        checkpoint()
        span.add(row << tags | 1 << index)
    mask = (1 << tags) - 1
    return {lead - 1 - tags: row & mask for lead, row in span.reduced_rows().items()}


def multiply(masks: Iterable[int], symbols: Sequence[int]) -> list[int]:
    """For each mask, the sum of the symbols that it selects."""
    size = (max(symbols, default=0).bit_length() + 7) // 8
    blocks = to_bytes(symbols, size)
    if max(symbols, default=0) <= 1:
        vector = int.from_bytes(np.packbits(blocks, bitorder="little").tobytes(), "little")
        return [(mask & vector).bit_count() & 1 for mask in masks]
    selections = (to_bits([mask], len(symbols))[0].view(bool) for mask in masks)
    return [from_bytes(np.bitwise_xor.reduce(blocks[s], keepdims=True))[0] for s in selections]
