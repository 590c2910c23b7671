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
            if from_bits(row[None])[0] not in span:
                rows = np.array([*accumulate(repeat(self.x, field.m - 1), _times, initial=row)])
                span = Span([*span.rows.values(), *from_bits(rows)])
                yield field.sum(_times(rows, self.spaces) * weights[:, None], axis=1)


_known: WeakKeyDictionary[ParityChecks, list[Component]] = WeakKeyDictionary()


def may_hide_fields(code: ParityChecks) -> bool:
    is_small = code.num_checks * code.num_edges <= _MAX_ENTRIES
    return (
        is_small
        and code.q == 2
        and code.graph.kind == "disks"
        and 1 < code.graph.degree <= _MAX_BITS
    )


def hidden_fields(code: ParityChecks) -> list[Component]:
    """Empty if none were found."""
    if code not in _known:
        _known[code] = _found(code) if may_hide_fields(code) else []
    return _known[code]


def _times(a: Bytes, b: Bytes) -> Bytes:
    checkpoint()
    return np.asarray((a.astype(np.float32) @ b.astype(np.float32)).astype(np.int32) & 1, np.uint8)


def _found(code: ParityChecks) -> list[Component]:
    if (normal := _normal_form(code)) is None:
        return []
    blocks, bases = normal
    flat = blocks.reshape(-1, *blocks.shape[2:])
    span = Span()
    basis = flat[[span.add(each) for each in from_bits(flat.reshape(len(flat), -1))]]
    if not all(np.array_equal(_times(each, basis), _times(basis, each)) for each in basis[::-1]):
        return []
    found = []
    for eigenspace in _eigenspaces(flat, np.eye(flat.shape[1], dtype=np.uint8)):
        if eigenspace is None:
            return []
        field, entries, rows, x = eigenspace
        found.append(Component(field, entries.reshape(blocks.shape[:2]), _times(rows, bases), x))
    return found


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
        powers, span = [np.eye(size, dtype=np.uint8)], Span()
        while span.add(from_bits(powers[-1].reshape(1, -1))[0]):
            powers.append(_times(powers[-1], g))
        lower = np.reshape(powers[:-1], (len(span), -1)).T
        [least] = from_bits(null_space(BINARY, np.column_stack([lower, powers[-1].ravel()])))
        if (divisors := prime_divisors(least)) != [least]:
            for divisor in divisors:
                value = np.bitwise_xor.reduce([powers[k] for k in exponents(divisor)])
                inside, pivots = row_reduce(BINARY, null_space(BINARY, value.T))
                yield from _eigenspaces(_times(inside, blocks)[..., pivots], _times(inside, rows))
            return
        if len(span) > MAX_DEGREE:
            break
        if (digits := solve(BINARY, lower, flat.T)) is not None:
            field = field_modulo(least)
            yield field, np.array(from_bits(digits.T), field.dtype), rows, g
            return
    yield None
