"""Finding the affine maps of the nodes that preserve a code. Each is checked before it is used.

A map preserves the code exactly if it takes every check to a sum of checks.
"""

from collections.abc import Iterable
from contextlib import closing
from dataclasses import dataclass
from functools import cached_property
from math import gcd
from typing import NamedTuple

import numpy as np

from graphcodes.checkers.running.pools import Inline, Threads
from graphcodes.checkers.symmetry.check_images import CheckImages
from graphcodes.checkers.symmetry.group import Affine, AffineGroup
from graphcodes.checkers.symmetry.screen import Screen
from graphcodes.codes.clock import checkpoint
from graphcodes.codes.code import Code
from graphcodes.codes.dense_code import DenseCode
from graphcodes.codes.graphs.edges import Ints
from graphcodes.codes.grid_code import GridCode

MAX_CANDIDATES = 20_000  # past this, only the maps v -> a*v and v -> b - v are tried
_THREADED_NODES = 2000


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


def find_symmetry(code: Code, jobs: int = 1) -> Symmetry:
    """Generators, all checked, of the affine maps that preserve the code."""
    n = code.n
    if not code.may_be_symmetric or not code.has_default_model:
        return Symmetry(n)
    rows = CheckImages(code)
    screen = Screen(code) if isinstance(code, DenseCode) else None
    found = Symmetry(n)

    def attempt(a: int, b: int) -> bool:
        nonlocal found
        checkpoint()
        if screen and b not in screen.offsets(a):
            return False
        proposal = code.proposed_images(a, b) if isinstance(code, GridCode) else None
        if proposal is None or not isinstance(code, GridCode):
            images = rows.images(a, b)
        elif maps_checks(code, (a, b), proposal, found.shift, jobs):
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
        if a not in found.group.offsets and (not screen or screen.offsets(a)):
            every_offset = a == n - 1 or step * len(units) <= MAX_CANDIDATES
            any(attempt(a, b) for b in range(step if every_offset else 1))
    return found


def maps_checks(
    code: GridCode, mapping: Affine, images: Ints, shift: Ints | None = None, jobs: int = 1
) -> bool:
    """Whether, for every edge, the mapped edge lies in exactly the `images` of its checks.

    `shift` is the checked action of t: v -> v + 1. The map g has g t = t^a g. If the same holds
    on the checks, then g is right on the edge t(e) whenever it is right on e. Every edge is a
    shift of one at node 0, so those are enough.
    """
    if not _is_permutation(images, code.num_checks):
        return False
    a, b = mapping
    nodes = np.arange(code.n)
    blocks: Iterable[tuple[Ints, Ints]] = code.grids(code.n)
    if shift is not None and np.array_equal(images[shift], _power(shift, a)[images]):
        blocks = [(nodes[:1, None], nodes[None, :])]
    moved = (a * nodes + b) % code.n
    relabel = np.append(images, code.num_checks).astype(np.uint16)
    pool = Threads(jobs) if jobs > 1 and code.n > _THREADED_NODES else Inline()
    with closing(pool.ordered(_block_agrees, (code, moved, relabel), blocks)) as answers:
        return all(answers)


def _block_agrees(shared: tuple[GridCode, Ints, Ints], block: tuple[Ints, Ints]) -> bool:
    (code, moved, relabel), (i, j) = shared, block
    expected, actual = relabel.take(code.checks_of(i, j)), code.checks_of(moved[i], moved[j])
    return np.array_equal(expected, actual) or np.array_equal(
        np.sort(expected, axis=0), np.sort(actual, axis=0)
    )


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
