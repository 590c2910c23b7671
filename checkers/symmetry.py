"""Finding the affine maps of the nodes that preserve a code. Each is checked before it is used.

A map preserves the code exactly if it takes every check to a sum of checks.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from math import gcd
from typing import NamedTuple

import numpy as np

from checkers.group import Affine, AffineGroup
from codes.clock import checkpoint
from codes.code import Code
from codes.edges import Ints, edge_ends, edge_numbers
from codes.gf2.elimination import Elimination
from codes.listed import rows_of
from codes.rank import column_system, row_space

MAX_CANDIDATES = 20_000  # past this, only the maps v -> a*v and v -> b - v are tried


class Generator(NamedTuple):
    """The map v -> a*v + b takes check c onto the sum of the checks `images[c]`."""

    a: int
    b: int
    images: list[list[int]]


@dataclass(frozen=True)
class Symmetry:
    n: int
    generators: tuple[Generator, ...] = ()

    @cached_property
    def group(self) -> AffineGroup:
        return AffineGroup(self.n, [(g.a, g.b) for g in self.generators])

    @cached_property
    def shift(self) -> Ints | None:
        """How v -> v + 1 permutes the checks, if it does."""
        for a, b, images in self.generators:
            if (a, b) == (1, 1) and all(len(terms) == 1 for terms in images):
                shift = np.array(images, dtype=np.int64).reshape(-1)
                return shift if _is_permutation(shift, len(shift)) else None
        return None


def find_symmetry(code: Code) -> Symmetry:
    """Generators, all checked, of the affine maps that preserve the code."""
    n = code.n
    rows = _Rows(code)
    found = Symmetry(n)

    def attempt(a: int, b: int) -> bool:
        nonlocal found
        checkpoint()
        proposal = code.proposed_images(a, b)
        if proposal is None:
            images = rows.images(a, b)
        elif maps_checks(code, (a, b), proposal, found.shift):
            images = proposal[:, None].tolist()
        else:
            images = None
        if images is not None:
            found = Symmetry(n, (*found.generators, Generator(a, b, images)))
        return images is not None

    any(attempt(1, step) for step in range(1, n) if n % step == 0)
    units = _units_by_order(n)
    step = found.group.step
    for a in units:
        if a not in found.group.offsets:
            every_offset = a == n - 1 or step * len(units) <= MAX_CANDIDATES
            any(attempt(a, b) for b in range(step if every_offset else 1))
    return found


def maps_checks(code: Code, mapping: Affine, images: Ints, shift: Ints | None = None) -> bool:
    """Whether, for every edge, the mapped edge lies in exactly the `images` of its checks.

    `shift` is the checked action of t: v -> v + 1. The map g has g t = t^a g. If the same holds
    on the checks, then g is right on the edge t(e) whenever it is right on e. Every edge is a
    shift of one at node 0, so those are enough.
    """
    if not _is_permutation(images, code.num_checks):
        return False
    a, b = mapping
    nodes = np.arange(code.n)
    blocks: Iterable[tuple[Ints, Ints]] = code.blocks()
    if shift is not None and np.array_equal(images[shift], _power(shift, a)[images]):
        blocks = [(nodes[:1, None], nodes[None, :])]
    moved = (a * nodes + b) % code.n
    relabel = np.append(images, code.num_checks).astype(np.uint16)
    for i, j in blocks:
        expected = relabel.take(code.checks_of(i, j))
        actual = code.checks_of(moved[i], moved[j])
        if not np.array_equal(expected, actual) and not np.array_equal(
            np.sort(expected, axis=0), np.sort(actual, axis=0)
        ):
            return False
    return True


def _is_permutation(images: Ints, size: int) -> bool:
    return np.array_equal(np.sort(images), np.arange(size))


def _power(permutation: Ints, exponent: int) -> Ints:
    power: Ints = np.arange(len(permutation))
    for bit in f"{exponent:b}":
        power = permutation[power[power]] if bit == "1" else power[power]
    return power


def _units_by_order(n: int) -> list[int]:
    """Highest order first, so that few generators need checking."""
    units = np.array([a for a in range(1, n) if gcd(a, n) == 1], dtype=np.int64)
    orders = np.zeros(len(units), dtype=np.int64)
    for divisor in (d for d in range(len(units), 0, -1) if len(units) % d == 0):
        power = np.ones_like(units)
        for bit in f"{divisor:b}":
            power = power * power * (units if bit == "1" else 1) % n
        orders[power == 1] = divisor
    return list(units[np.argsort(-orders, kind="stable")].tolist())


class _Rows:
    """Finds the image of each check for a code that proposes none."""

    def __init__(self, code: Code) -> None:
        self._code = code
        self._suspect = 0  # the check that sank the last candidate usually sinks the next

    @cached_property
    def _rows(self) -> list[Ints]:
        return rows_of(self._code)

    @cached_property
    def _numbers(self) -> dict[bytes, int]:
        return {row.tobytes(): number for number, row in enumerate(self._rows)}

    def images(self, a: int, b: int) -> list[list[int]] | None:
        moved = (a * np.arange(self._code.n) + b) % self._code.n
        images: dict[int, list[int]] = {}
        unmatched = {}
        for number in self._suspect_first():
            i, j = edge_ends(self._rows[number])
            image = np.sort(edge_numbers(moved[i], moved[j]))
            if (match := self._numbers.get(image.tobytes())) is not None:
                images[number] = [match]
            elif np.bitwise_xor.reduce(self._codewords[image]):
                self._suspect = number
                return None
            else:
                unmatched[number] = image
        for number, image in unmatched.items():
            if (terms := self._as_sum(image)) is None:
                return None
            images[number] = terms
        return [images[number] for number in range(len(self._rows))]

    def _suspect_first(self) -> Iterator[int]:
        yield from range(self._suspect, len(self._rows))
        yield from range(self._suspect)

    @cached_property
    def _basis(self) -> Ints:
        return row_space(self._code).columns

    @cached_property
    def _codewords(self) -> Ints:
        """64 random codewords, one per bit. They only ever reject a candidate."""
        words = np.random.default_rng(0).integers(0, 1 << 64, self._code.num_edges, dtype=np.uint64)
        words[self._basis] = 0
        syndrome = [int(np.bitwise_xor.reduce(words[row])) for row in self._rows]
        solution = Elimination(column_system(self._code, self._basis)).solve(syndrome)
        words[self._basis] = np.array(solution, dtype=np.uint64)
        return words

    @cached_property
    def _on_basis(self) -> Elimination:
        return Elimination(column_system(self._code, self._basis).transposed())

    def _as_sum(self, edges: Ints) -> list[int] | None:
        """The checks that sum to this set of edges. The sum is confirmed on all edges."""
        solution = self._on_basis.solve(np.isin(self._basis, edges).astype(int).tolist())
        terms = [number for number, used in enumerate(solution or ()) if used]
        entries = np.concatenate([edges, *(self._rows[number] for number in terms)])
        return None if (np.bincount(entries) & 1).any() else terms
