"""Cutting the minors of one matrix into those of many, and the calls to the kernels for those.

The checks [P | I] survive the loss of as many columns as they have rows just if every minor of P is
nonzero. A set of columns holds the first column or not, and either way what is left to ask is the
same of a smaller matrix. Those of one shape fill the lanes of a vector.
"""

from collections.abc import Iterator
from functools import lru_cache
from math import comb
from typing import Any, NamedTuple

import numpy as np

from graphcodes.codes.base.arrays import Ints
from graphcodes.codes.base.clock import checkpoint
from graphcodes.codes.fields.finite_field import FiniteField, Symbols
from graphcodes.codes.fields.gf2m import gcd_and_cofactor
from graphcodes.codes.kernels.runtime.buffers import vectors, words
from graphcodes.codes.kernels.runtime.loader import kernel
from graphcodes.codes.kernels.vectors.byte_tables import for_look_up

_TASK_SECONDS = 0.02
_WASTE = 500  # a block with idle lanes may take one part in so many of the whole time


class Kind(NamedTuple):
    module: str
    lanes: int
    seconds: float  # roughly, for one minor in all lanes
    plain_seconds: float


def kind_of(field: FiniteField) -> Kind | None:
    if field.q <= 256:
        return Kind("minors.logs_kernel", 64, 3e-9, 8e-6)
    return Kind("minors.wide_kernel", 8, 1.5e-8, 3e-4) if field.dtype == np.uint64 else None


class Block(NamedTuple):
    """For each lane: the earlier columns that are lost, and the P of the last columns."""

    chosen: Ints
    parts: Symbols  # both have the lanes as their last axis

    @property
    def minors(self) -> int:
        """In each lane, with the empty one. So many sets of columns it stands for."""
        height, width, _ = self.parts.shape
        return comb(height + width, height)

    def lanes(self, start: int, stop: int | None = None) -> "Block":
        return Block(self.chosen[:, start:stop], self.parts[..., start:stop])


class Minors:
    def __init__(self, field: FiniteField, kind: Kind, part: Symbols) -> None:
        self.field, self.kind, self._columns = field, kind, sum(part.shape)
        self._whole = Block(np.zeros((0, 1), np.int16), part[..., None])

    def _halves(self, block: Block) -> tuple[Block, Block]:
        """With the first column lost, and with it kept. Its entries must not be zero."""
        checkpoint()
        (height, width, lanes), parts, times = block.parts.shape, block.parts, self.field.multiply
        first = parts[1:, :1]
        rest = self.field.subtract(times(parts[1:, 1:], parts[0, 0]), times(first, parts[0, 1:]))
        chosen = np.vstack([block.chosen, np.full(lanes, self._columns - height - width, np.int16)])
        return Block(chosen, np.hstack([rest, first])), Block(block.chosen, parts[:, 1:])

    def _is_settled(self, block: Block) -> bool:
        return min(block.parts.shape[:2]) < 2 or not block.parts.all()

    def blocks(self) -> Iterator[Block]:
        """Short tasks that hold each set once. The lanes that are left over go on being halved."""
        lanes, longest = self.kind.lanes, _TASK_SECONDS / self.kind.seconds
        short = min(longest, max(_WASTE, self._whole.minors // (lanes * _WASTE)))
        waiting: dict[tuple[int, ...], Block] = {}
        ready = [self._whole]
        while ready or waiting:
            block = ready.pop() if ready else waiting.pop(max(waiting, key=sum))
            is_full = block.parts.shape[2] == lanes
            if block.minors <= (longest if is_full else short) or self._is_settled(block):
                yield block
                continue
            for half in self._halves(block)[::-1]:
                if earlier := waiting.pop(shape := half.parts.shape[:2], None):
                    half = Block(
                        *(np.concatenate(x, axis=-1) for x in zip(earlier, half, strict=True))
                    )
                if half.parts.shape[2] >= lanes:
                    ready.append(half.lanes(0, lanes))
                    half = half.lanes(lanes)
                if half.parts.size:
                    waiting[shape] = half

    def singular(self, block: Block, compiled: bool) -> int:
        """A bit for each lane in which a minor is zero. With zero entries, only those lanes."""
        if self._is_settled(block):
            return sum(1 << int(lane) for lane in np.flatnonzero(~block.parts.all(axis=(0, 1))))
        if not compiled:
            return self._plainly(block)
        height, width, lanes = block.parts.shape
        room, is_wide = vectors(2 * height * width * min(height, width)), self.field.q > 256
        entries = room.view(self.field.dtype).reshape(-1, self.kind.lanes)[: height * width, :lanes]
        entries[:] = (block.parts if is_wide else self.field.logarithms[block.parts]).reshape(
            -1, lanes
        )
        given = room, words(5 * height), height, width
        regular = kernel(self.kind.module, "even" if self.field.p == 2 else "odd")
        return int(~regular(*_constants(self.field), *given) % (1 << lanes))

    def _plainly(self, block: Block) -> int:
        is_regular, waiting = np.ones(block.parts.shape[2], bool), [block]
        while waiting:
            is_regular &= (block := waiting.pop()).parts.all(axis=(0, 1))
            waiting += self._halves(block) if min(block.parts.shape[:2]) > 1 else ()
        return sum(1 << int(lane) for lane in np.flatnonzero(~is_regular))

    def dependent(self, block: Block, lane: int, compiled: bool) -> list[int]:
        """Columns of [P | I] that are, for a lane that is `singular`."""
        block = block.lanes(lane, lane + 1)
        while block.parts.all():
            lost, kept = self._halves(block)
            block = lost if self.singular(lost, compiled) else kept
        (height, width, _), (row, column, _) = block.parts.shape, np.argwhere(block.parts == 0)[0]
        rows = np.delete(np.arange(self._columns - height, self._columns), row)
        return [
            *block.chosen[:, 0].tolist(),
            int(self._columns - height - width + column),
            *rows.tolist(),
        ]


@lru_cache(maxsize=8)
def _constants(field: FiniteField) -> tuple[Any, ...]:
    if field.q > 256:
        modulus = field.modulus or 0
        inverse = gcd_and_cofactor(modulus % 2**64, 2**64)[1] % 2**64
        signed = np.array([modulus % 2**64, inverse], np.uint64).view(np.int64)
        return signed[0], -(modulus >> 64), signed[1]
    d = np.arange((field.q + 1) // 2)
    logs = field.logarithms[field.subtract(field.powers[d], 1)]
    divisors = (d - 2 * logs if field.p == 2 else -logs) % (field.q - 1)
    return for_look_up(divisors), field.q, field.logarithms[field.p - 1]
