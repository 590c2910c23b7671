"""The fields behind a binary code on disks, in whatever basis each disk has its bits.

Reduce the checks to blocks of S x S bits, with an identity on the parity disks. Change the basis of
each disk so that the blocks along a spanning tree are identities too. If all blocks then commute,
any square of them is invertible just if its determinant is, which is a block itself. And that holds
just if it is nonzero on each common eigenspace, where the blocks act as elements of a field. So the
code survives a failure exactly if one code over each of those fields does.
"""

from collections.abc import Iterator
from itertools import accumulate, repeat
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from graphcodes.codes.algebra.gf2 import Span
from graphcodes.codes.algebra.linear import null_space, row_reduce, solve
from graphcodes.codes.base.arrays import Bytes, from_bits
from graphcodes.codes.base.clock import checkpoint
from graphcodes.codes.fields.finite_field import BINARY, FiniteField, Symbols
from graphcodes.codes.fields.gf2m import exponents, prime_divisors
from graphcodes.codes.fields.wide_field import MAX_DEGREE, field_modulo
from graphcodes.codes.parity.checks import ParityChecks

_MAX_BITS, _MAX_ENTRIES = 256, 1 << 26  # on a disk, and of the matrix
_TRIES = 30  # to find an element that splits a ring or generates it; each fails at most 1 in 2


class Component(NamedTuple):
    """Checks with a column for each disk. They hold for each symbol that a disk's bits make.

    For disk v, `spaces[v]` has the sums of its bits that those symbols depend on, one in each row.
    On those rows, multiplying by x is the matrix `x`.
    """

    field: FiniteField
    checks: Symbols
    spaces: Bytes
    x: Bytes

    def symbols(self) -> Iterator[Symbols]:
        """For each such symbol, what each bit of each disk adds to it."""
        field, span, size = self.field, Span(), len(self.x)
        # The coefficients of modulus(X) / (X - x), which make the symbol linear over the field.
        weights = np.array([(field.modulus or 0) >> k + 1 for k in range(field.m)], field.dtype)
        for row in np.eye(size, dtype=np.uint8):
            if _as_vector(row) not in span:
                rows = np.array([*accumulate(repeat(self.x, field.m - 1), _times, initial=row)])
                span = Span([*span.rows.values(), *from_bits(rows)])
                yield field.sum(_times(rows, self.spaces) * weights[:, None], axis=1)


_known: WeakKeyDictionary[ParityChecks, list[Component]] = WeakKeyDictionary()


def hidden_fields(code: ParityChecks) -> list[Component]:
    """Empty if none were found."""
    if code not in _known:
        is_binary = code.q == 2 and code.graph.kind == "disks" and code.graph.degree > 1
        is_small = (
            code.num_checks * code.num_edges <= _MAX_ENTRIES and code.graph.degree <= _MAX_BITS
        )
        _known[code] = _found(code) if is_binary and is_small else []
    return _known[code]


def _times(a: Bytes, b: Bytes) -> Bytes:
    checkpoint()
    return np.asarray((a.astype(np.float32) @ b.astype(np.float32)).astype(np.int32) & 1, np.uint8)


def _found(code: ParityChecks) -> list[Component]:
    if (normal := _normal_form(code)) is None:
        return []
    blocks, bases = normal
    flat = blocks.reshape(-1, *blocks.shape[2:])
    if not _commute(flat):
        return []
    found = []
    for eigenspace in _eigenspaces(flat, np.eye(flat.shape[1], dtype=np.uint8)):
        if eigenspace is None:
            return []
        field, entries, rows, x = eigenspace
        found.append(Component(field, entries.reshape(blocks.shape[:2]), _times(rows, bases), x))
    return found


def _as_vector(block: Bytes) -> int:
    return from_bits(block.reshape(1, -1))[0]


def _commute(blocks: Bytes) -> bool:
    """Mostly one or two of them generate a ring that holds all the others."""
    ring, generators = [np.eye(blocks.shape[1], dtype=np.uint8)], list[Bytes]()
    span = Span([_as_vector(ring[0])])
    for block in (block for block in blocks if _as_vector(block) not in span):
        if any((_times(block, other) != _times(other, block)).any() for other in generators):
            return False
        generators.append(block)
        for each in ring:  # which grows
            if span.add(_as_vector(product := _times(each, block))):
                ring.append(product)
    return True


def _normal_form(code: ParityChecks) -> tuple[Bytes, Bytes] | None:
    """The blocks by check and disk, and the matrix that takes each disk's bits to its new ones."""
    n, size = code.n, code.graph.degree
    reduced, pivots = row_reduce(BINARY, code.parity_check_matrix()[:, ::-1])
    parity = sorted({n - 1 - pivot // size for pivot in pivots})
    if len(pivots) != len(parity) * size or not 0 < len(parity) < n:
        return None
    blocks = reduced[::-1, ::-1].reshape(-1, size, n, size).swapaxes(1, 2).copy()
    identity = np.eye(size, dtype=np.uint8)
    bases, done, reached = np.tile(identity, (n, 1, 1)), {parity[0]}, [0]
    for check in reached:  # which grows
        for v in (v for v in range(n) if v not in done and blocks[check, v].any()):
            if (inverse := solve(BINARY, block := blocks[check, v].copy(), identity)) is None:
                continue
            bases[v], blocks[:, v] = block, _times(blocks[:, v], inverse)
            done.add(v)
            for other in (k for k in range(len(parity)) if k not in reached and v not in parity):
                if (inverse := solve(BINARY, blocks[other, v], identity)) is not None:
                    blocks[other] = _times(inverse, blocks[other])
                    reached.append(other)
    return blocks, bases


Eigenspace = tuple[FiniteField, Symbols, Bytes, Bytes]


def _eigenspaces(blocks: Bytes, rows: Bytes) -> Iterator[Eigenspace | None]:
    """Each as its field, the element that each block is there, its rows, and x; None at a limit.

    The blocks commute, and are those of the code within the span of the `rows`.
    """
    chance, size = np.random.default_rng(0), len(rows)
    flat, g = blocks.reshape(len(blocks), -1), np.zeros((size, size), np.uint8)
    for _ in range(_TRIES):
        factor, term = _times(
            chance.integers(2, size=(2, len(flat)), dtype=np.uint8), flat
        ).reshape(2, size, size)
        g = _times(g, factor) ^ term
        # The low bits of a vector say which powers of g it is the sum of.
        powers, span, tags = [np.eye(size, dtype=np.uint8)], Span(), size + 1
        while (least := span.reduce(_as_vector(powers[-1]) << tags | 1 << len(span))) >> tags:
            span.add(least)
            powers.append(_times(powers[-1], g))
        if (divisors := prime_divisors(least)) != [least]:
            for divisor in divisors:
                value = np.bitwise_xor.reduce([powers[k] for k in exponents(divisor)])
                inside, pivots = row_reduce(BINARY, null_space(BINARY, value.T))
                yield from _eigenspaces(_times(inside, blocks)[..., pivots], _times(inside, rows))
            return
        if len(span) > MAX_DEGREE:
            break
        entries = [span.reduce(block << tags) for block in from_bits(flat)]
        if not max(entries) >> tags:
            yield (field := field_modulo(least)), np.array(entries, field.dtype), rows, g
            return
    yield None
