"""GF(q), for every prime power q up to 65,536.

An element of GF(p^m) is the integer whose base-p digits are its coefficients as a polynomial in x.
"""

from functools import cached_property, lru_cache
from math import isqrt
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from graphcodes.codes.base.clock import checkpoint
from graphcodes.codes.base.errors import MAX_ORDER, InputError, whole_number
from graphcodes.codes.fields import polynomials
from graphcodes.codes.fields.polynomials import CONWAY, prime_factors

PRODUCT_BLOCK = 1 << 21  # the entries that `matmul` holds as floats at one time, for each operand

Symbols = NDArray[Any]  # elements of one field, in its `dtype`


class FiniteField:
    """The arithmetic of one field. Make one with `finite_field`, which checks the values.

    The methods take arrays or integers from 0 to q - 1, and broadcast as NumPy does. They return
    arrays or NumPy scalars of `dtype`. Those named `plain_` take and return Python integers.

    >>> field = finite_field(4)
    >>> field.multiply([1, 2, 3], 2).tolist(), field.plain_add(2, 3)
    ([2, 3, 1], 1)
    """

    def __init__(self, p: int, m: int, modulus: int | None) -> None:
        self.p, self.m, self.modulus = p, m, modulus
        self.q = int(p**m)
        self.is_binary = self.q == 2
        self.dtype: np.dtype[Any] = np.min_scalar_type(self.q - 1)
        self.name = self.description = f"GF({self.q})"
        if modulus is not None:
            self.description += f" modulo {polynomials.as_text(modulus, p)}"

        # What a label is. `Bits` has other answers.
        self.unit, self.message_items = "symbol", "symbols or rows"
        self.labels = f"elements of {self.description}"  # as in "its labels are ..."
        self.qualifier = f" over {self.name}"  # to follow "a code"
        # The largest item of a block, which holds the labels of several words on one edge.
        self.block_top = self.q - 1

    def __eq__(self, other: object) -> bool:
        return isinstance(other, FiniteField) and (self.q, self.modulus) == (other.q, other.modulus)

    def __hash__(self) -> int:
        return hash((self.q, self.modulus))

    def __repr__(self) -> str:
        return self.description

    def __reduce__(self) -> tuple[Any, ...]:
        return finite_field, (self.q, self.modulus)

    def rule(self, in_block: bool = False) -> str:
        """What a label, or an item of a block, must be. For a message."""
        return f"an element of {self.name}, from 0 to {self.q - 1}"

    def combined(self, matrix: Symbols, blocks: Symbols) -> Symbols:
        """For each row of the matrix, the sum of the blocks with those coefficients."""
        return self.matmul(matrix, blocks)

    def stored(self, symbols: Symbols) -> bytes:
        """As files hold them. The bytes must never change."""
        return symbols.astype(self.dtype.newbyteorder("<")).tobytes()

    def from_stored(self, data: bytes, count: int) -> Symbols:
        """The inverse of `stored`. `count` tells the last symbols from padding, if there is any."""
        return np.frombuffer(data, dtype=self.dtype.newbyteorder("<"))

    # Arithmetic.

    @cached_property
    def primitive(self) -> int:
        """The least element whose powers are all the nonzero ones: x, for a Conway modulus."""
        orders = [(self.q - 1) // prime for prime in set(prime_factors(self.q - 1))]
        candidates = range(1 if self.m == 1 else self.p, self.q)
        return next(a for a in candidates if all(self._plain_power(a, k) != 1 for k in orders))

    def plain_add(self, a: int, b: int) -> int:
        """a + b, coefficient by coefficient."""
        a, b, p = int(a), int(b), self.p
        if p == 2:
            return a ^ b
        total, place = 0, 1
        while place < self.q:
            total += (a // place + b // place) % p * place
            place *= p
        return total

    def plain_multiply(self, a: int, b: int) -> int:
        """a b, as a product of polynomials. It uses no table, so it can check those that do."""
        a, b = int(a), int(b)
        if self.modulus is None:
            return a * b % self.q
        if self.p > 2:
            return polynomials.remainder(polynomials.product(a, b, self.p), self.modulus, self.p)
        total = 0
        while b:
            if b & 1:
                total ^= a
            a, b = a << 1, b >> 1
            if a >= self.q:
                a ^= self.modulus
        return total

    def _plain_power(self, a: int, exponent: int) -> int:
        result = 1
        for bit in f"{exponent:b}":
            result = self.plain_multiply(result, result)
            if bit == "1":
                result = self.plain_multiply(result, a)
        return result

    def add(self, a: ArrayLike, b: ArrayLike) -> Symbols:
        a, b = self._symbols(a), self._symbols(b)
        if self.p == 2:
            return a ^ b
        if self.m == 1:
            return self._symbols(np.add(a, b, dtype=np.uint32) % self.q)[()]
        spread, gathered = self.addition
        return self._symbols(gathered[spread[a] + spread[b]])[()]

    def subtract(self, a: ArrayLike, b: ArrayLike) -> Symbols:
        return self.add(a, self.negative(b))

    def negative(self, a: ArrayLike) -> Symbols:
        return self._symbols(a).copy()[()] if self.p == 2 else self.multiply(a, self.p - 1)

    def multiply(self, a: ArrayLike, b: ArrayLike) -> Symbols:
        a, b = self._symbols(a), self._symbols(b)
        if self.m == 1:
            return self._symbols(np.multiply(a, b, dtype=np.uint32) % self.q)[()]
        return self.powers.take(self.logarithms.take(a) + self.logarithms.take(b))

    def inverse(self, a: ArrayLike) -> Symbols:
        return self.power(a, -1)

    def power(self, a: ArrayLike, exponent: ArrayLike) -> Symbols:
        """a to an integer exponent of any size or sign. 0^0 is 1."""
        a = self._symbols(a)
        exponents = np.asarray(exponent)
        if exponents.dtype.kind != "i":  # unsigned, or too large for NumPy's integers
            exponents = np.asarray(exponent, dtype=object)
        elif exponents.dtype != np.int64:
            exponents = exponents.astype(np.int64)
        if np.any((a == 0) & (exponents < 0)):
            raise ZeroDivisionError(f"0 has no inverse in {self.name}")
        reduced = np.asarray(exponents % (self.q - 1), dtype=np.int64)
        result = self.powers[self.logarithms[a] * reduced % (self.q - 1)]
        return self._symbols(np.where(a == 0, exponents == 0, result))[()]

    def sum(self, array: ArrayLike, axis: int | None = None) -> Symbols:
        array = self._symbols(array)
        if self.p == 2:
            return self._symbols(np.bitwise_xor.reduce(array, axis=axis))[()]
        sums = [(array // self.p**i % self.p).sum(axis, dtype=np.int64) for i in range(self.m)]
        return self.from_digits(np.stack(sums, axis=-1) % self.p)

    def matmul(self, a: ArrayLike, b: ArrayLike) -> Symbols:
        """The product of two matrices. Either may be a vector, as with NumPy's `@`."""
        a, b = self._symbols(a), self._symbols(b)
        if not (a.ndim in (1, 2) and b.ndim in (1, 2) and a.shape[-1] == b.shape[0]):
            raise ValueError(f"cannot multiply the shapes {a.shape} and {b.shape}")
        left, right = np.atleast_2d(a), b if b.ndim == 2 else b[:, None]
        if right.shape[1] > len(left):  # the right side is expanded m^2 times, so keep it small
            return self.matmul(b.T, a.T).T.copy()
        result = np.zeros((len(left), right.shape[1]), self.dtype)
        side = isqrt(PRODUCT_BLOCK) // self.m
        for inner in range(0, len(right), side):
            for column in range(0, right.shape[1], side):
                expanded = self._over_prime_field(right[inner:, column:][:side, :side])
                height = PRODUCT_BLOCK // max(expanded.shape)
                for row in range(0, len(left), height):
                    checkpoint()
                    part = self._product(left[row:, inner:][:height, :side], expanded)
                    block = result[row:, column:][:height, :side]
                    block[:] = self.add(block, part) if inner else part
        return result.reshape(a.shape[:-1] + b.shape[1:])[()]

    def span(self, rows: Symbols) -> Symbols:
        """Every combination of the rows. Number t has the base-q digits of t as coefficients."""
        found = np.zeros((1, rows.shape[1]), dtype=self.dtype)
        for row in rows:
            checkpoint()
            multiples = self.multiply(np.arange(self.q)[:, None, None], row)
            found = self.add(multiples, found).reshape(-1, len(row))
        return found

    def _over_prime_field(self, matrix: Symbols) -> NDArray[Any]:
        """Each entry as the m x m matrix that multiplies digits by it, in floats for BLAS."""
        multiples = self.multiply(matrix[:, None, :], self._places[:, None])
        rows = len(matrix) * self.m
        exact = np.float32 if rows * (self.p - 1) ** 2 < 1 << 24 else np.float64
        return self.digits(multiples).reshape(rows, -1).astype(exact)

    def _product(self, left: Symbols, expanded: NDArray[Any]) -> Symbols:
        sums = self.digits(left).reshape(len(left), -1).astype(expanded.dtype) @ expanded
        whole = sums.astype(np.uint32 if sums.dtype == np.float32 else np.uint64)
        whole -= whole // self.p * self.p  # NumPy divides by a constant faster than it takes `%`
        return self.from_digits(whole.reshape(len(left), -1, self.m))

    def digits(self, array: ArrayLike) -> Symbols:
        """The m coefficients of each element along a new last axis, the constant one first."""
        if self.m == 1:
            return self._symbols(array)[..., None].copy()
        return self._digits.take(self._symbols(array), axis=0)

    def from_digits(self, digits: ArrayLike) -> Symbols:
        return self._symbols(self._symbols(digits) @ self._places)[()]

    def _symbols(self, values: ArrayLike) -> Symbols:
        return np.asarray(values, dtype=self.dtype)

    @cached_property
    def _places(self) -> Symbols:
        """1, x, ..., x^(m-1)."""
        return self._symbols([self.p**i for i in range(self.m)])

    @cached_property
    def _digits(self) -> Symbols:
        return self._symbols(np.arange(self.q)[:, None] // self._places % self.p)

    @cached_property
    def addition(self) -> tuple[NDArray[np.int32], Symbols]:
        """Each element in base 2p - 1, where sums have no carries; and the way back from a sum."""
        base = 2 * self.p - 1
        spread = (self._digits @ base ** np.arange(self.m)).astype(np.int32)
        gathered = np.zeros(1, self.dtype)
        for place in self._places:
            gathered = (self._symbols(np.arange(base) % self.p)[:, None] * place + gathered).ravel()
        return spread, gathered

    @cached_property
    def powers(self) -> Symbols:
        """`powers[logarithms[a] + logarithms[b]]` is a b: two periods of powers, then zeros."""
        period = self._symbols([1])
        while len(period) < self.q - 1:
            step = self._plain_power(self.primitive, len(period))
            images = [self.plain_multiply(step, place) for place in self._places]
            moved = self.digits(period).astype(np.float64) @ self.digits(images)
            period = np.concatenate([period, self.from_digits(moved.astype(np.int64) % self.p)])
        period = period[: self.q - 1]
        return np.concatenate([period, period, np.zeros(2 * self.q - 1, self.dtype)])

    @cached_property
    def logarithms(self) -> NDArray[np.int32]:
        """To the base `primitive`. That of 0 is 2(q - 1), which leads to the zeros of `powers`."""
        table = np.full(self.q, 2 * (self.q - 1), np.int32)
        table[self.powers[: self.q - 1]] = np.arange(self.q - 1)
        return table


class Bits(FiniteField):
    """GF(2). A block is a row of bytes, in which each bit belongs to a word of its own."""

    def __init__(self) -> None:
        super().__init__(2, 1, None)
        self.unit, self.message_items = "bit", "bits, or as many rows of bytes"
        self.labels, self.qualifier, self.block_top = "bits", "", 255

    def rule(self, in_block: bool = False) -> str:
        return "a byte from 0 to 255" if in_block else "0 or 1"

    def combined(self, matrix: Symbols, blocks: Symbols) -> Symbols:
        sums = np.empty((len(matrix), blocks.shape[1]), np.uint8)
        for row, total in zip(matrix, sums, strict=True):
            np.bitwise_xor.reduce(blocks[row != 0], out=total)
        return sums

    def stored(self, symbols: Symbols) -> bytes:
        return np.packbits(symbols).tobytes()

    def from_stored(self, data: bytes, count: int) -> Symbols:
        return np.unpackbits(np.frombuffer(data, dtype=np.uint8))[:count]

    def multiply(self, a: ArrayLike, b: ArrayLike) -> Symbols:
        return self._symbols(a) & self._symbols(b)


def finite_field(q: object = 2, modulus: object = None) -> FiniteField:
    """GF(q). The modulus is an integer, text or a `galois.Poly`, and by default Conway's.

    >>> finite_field(256)
    GF(256) modulo x^8 + x^4 + x^3 + x^2 + 1
    >>> finite_field(256, "x^8+x^4+x^3+x+1") == finite_field(256, 0x11B)
    True
    """
    order = whole_number("q", q, 2, MAX_ORDER)
    factors = prime_factors(order)
    if factors[0] != factors[-1]:
        raise InputError(f"q must be a prime power, not {order} = {' * '.join(map(str, factors))}")
    p, m = factors[0], len(factors)
    if modulus is None:
        return _field(p, m, CONWAY.get(order))
    polynomial = polynomials.checked_modulus(p, m, polynomials.modulus_as_integer(modulus, p))
    return _field(p, m, polynomial if m > 1 else None)


@lru_cache(maxsize=64)
def _field(p: int, m: int, modulus: int | None) -> FiniteField:
    return Bits() if (p, m) == (2, 1) else FiniteField(p, m, modulus)


def galois_field(kind: Any) -> tuple[int, int | None] | None:
    """The q and the modulus of a type of galois arrays, which is their field; else None."""
    if not hasattr(kind, "irreducible_poly"):
        return None
    return kind.order, int(kind.irreducible_poly) if kind.degree > 1 else None


BINARY = finite_field(2)
