"""The paper's codes C2 and C3 (arXiv:1812.00485), and C2 with further slopes."""

import re
from collections.abc import Sequence
from math import gcd
from typing import Any, NamedTuple

import numpy as np

from graphcodes.codes.base.arrays import Bytes, Ints
from graphcodes.codes.base.errors import (
    MAX_CHECKS,
    MAX_NODES,
    MAX_SLOPES,
    InputError,
    brief,
    whole_number,
)
from graphcodes.codes.code.code import Guarantee
from graphcodes.codes.code.formula_code import GridCode
from graphcodes.codes.fields.primes import classify, is_prime
from graphcodes.codes.graphs.kinds import Undirected
from graphcodes.codes.parity.checks import CheckTable

_ROWS = 128  # of a band
_TRIANGLE = np.tri(_ROWS, dtype=np.uint8)
_STEEP = 16


def neighbourhood_sums(labels: Bytes) -> Bytes:
    nodes = np.arange(len(labels))
    return np.asarray(np.bitwise_xor.reduce(labels, axis=1) ^ labels[nodes, nodes])


def sheared_sums(labels: Bytes, a: int, lower: bool = False) -> Bytes:
    """Entry s sums the cells (l, k) with k + a*l = s, for s < (a + 1)n.

    The cells are those of the whole matrix, or of its `lower` triangle.
    """
    n = len(labels)
    sums = np.zeros(((a + 1) * n, *labels.shape[2:]), dtype=np.uint8)
    if labels.ndim > 2 or 8 * a > n:  # bands would not repay their copies
        for node in range(n):
            width = node + 1 if lower else n
            sums[a * node : a * node + width] ^= labels[node, :width]
        return sums
    height = min(_ROWS, n // a)
    for low in range(0, n, height):
        rows = min(height, n - low)
        width = low + rows if lower else n
        band = np.empty((rows, width + a * rows), dtype=np.uint8)
        band[:, :width] = labels[low : low + rows, :width]
        band[:, width:] = 0
        if lower:
            band[:, low:width] *= _TRIANGLE[:rows, :rows]
        # Read with rows that are a cells shorter, row r moves a*r cells to the right.
        length = width + a * (rows - 1)
        sheared = band.ravel()[: rows * length].reshape(rows, length)
        sums[a * low : a * low + length] ^= np.bitwise_xor.reduce(sheared)
    return sums


def slope_sums(labels: Bytes, a: int, loops: bool) -> Bytes:
    n = len(labels)
    if 0 < a <= _STEEP:
        sums = np.bitwise_xor.reduce(sheared_sums(labels, a).reshape(a + 1, n, *labels.shape[2:]))
    else:
        wide = np.zeros((2 * n, *labels.shape[2:]), dtype=np.uint8)
        for node, row in enumerate(labels):
            shift = a * node % n
            wide[shift : shift + n] ^= row
        sums = wide[:n] ^ wide[n:]
    # That summed ordered pairs. Take out unwanted loops, and restore each edge that cancelled
    # because both its orders lie in one check: those with (a - 1)(i - j) = 0.
    for gap in range(0, n, n // gcd(a - 1, n)):
        if gap or not loops:
            j = np.arange(n - gap)
            np.bitwise_xor.at(sums, (j + gap + a * j) % n, labels[j + gap, j])
    return np.asarray(sums)


class Slope(NamedTuple):
    """The n checks {k, l}: k + a*l = s, where k != l unless `loops`."""

    a: int
    loops: bool = False

    def __str__(self) -> str:
        return f"{self.a}+loops" if self.loops else str(self.a)


_NAMED = {"c2": (), "c3": (Slope(2),)}


def parse_slopes(text: str) -> tuple[Slope, ...] | None:
    """The slopes that a CODE such as `c3` or `slopes:2,3+loops` adds to C2; None for a file."""
    text = text.strip().lower()
    if not text.startswith("slopes:"):
        return _NAMED.get(text)
    slopes = []
    for part in text.removeprefix("slopes:").split(","):
        match = re.fullmatch(r"(-?[0-9]{1,9})(\+loops)?", part.strip())
        if not match:
            raise InputError(f"a slope is written like 2 or 3+loops, not {brief(part)}")
        slopes.append(Slope(int(match[1]), bool(match[2])))
    return tuple(slopes)


class SlopeCode(GridCode):
    """Check h is S_h, check n + m is D_m, and check (2 + t)n + s is T_s of slope number t."""

    def __init__(self, n: int, slopes: Sequence[Slope] = (), name: str | None = None) -> None:
        self.graph = Undirected(whole_number("n", n, 2, MAX_NODES))
        self.slopes = tuple(slopes)
        whole_number("the number of slopes", len(slopes), 0, MAX_SLOPES)
        families = 2 + len(slopes)
        object.__setattr__(self, "default_rho", families)
        self.num_checks = whole_number("the number of checks", families * self.n, 0, MAX_CHECKS)
        self.name = name or ("slopes:" + ",".join(map(str, slopes)) if slopes else "c2")
        self.width = 3 + 2 * len(slopes)
        nodes = np.arange(self.n)
        self._multiples = [(a * nodes % self.n).astype(np.uint16) for a, _ in slopes]

    def entries(self, edge: int) -> dict[int, int]:
        n, (i, j) = self.n, self.graph.edge(edge)
        checks = {n + (i + j) % n}
        if i != j:
            checks |= {i, j}
        for family, (a, loops) in enumerate(self.slopes, start=2):
            if i != j or loops:
                checks |= {family * n + (i + a * j) % n, family * n + (j + a * i) % n}
        return dict.fromkeys(checks, 1)

    def checks_of(self, i: Ints, j: Ints, limit: int = MAX_CHECKS) -> CheckTable:
        u, v = i.astype(np.uint16), j.astype(np.uint16)
        loop = u == v
        table = np.empty((self.width, *loop.shape), dtype=np.uint16)
        table[0], table[1] = u, v
        np.copyto(table[:2], self.num_checks, where=loop)
        self._line(table[2], 1, u, v)
        for t, (slope, times) in enumerate(zip(self.slopes, self._multiples, strict=True)):
            first, second = table[3 + 2 * t], table[4 + 2 * t]
            self._line(first, 2 + t, u, times[j])
            self._line(second, 2 + t, v, times[i])
            # A check is a set: an edge that both ordered pairs name is in it once.
            np.copyto(second, self.num_checks, where=first == second)
            if not slope.loops:
                np.copyto(first, self.num_checks, where=loop)
        return table

    def _line(self, out: CheckTable, family: int, x: CheckTable, y: CheckTable) -> None:
        """out = family*n + (x + y) mod n. Below n, the unsigned difference wraps to more."""
        np.add(x, y, out=out)
        np.minimum(out, out - self.n, out=out)
        out += family * self.n

    def definition(self) -> dict[str, Any]:
        return {"slopes": [{"slope": a, "loops": loops} for a, loops in self.slopes]}

    def guarantee(self) -> Guarantee | None:
        """For the slopes 2, 4, 8 and so on. Of C2 and C3, the converse is known too."""
        n, rho = self.n, 2 + len(self.slopes)
        if self.slopes != tuple(Slope(2**t) for t in range(1, rho - 1)):
            return None
        if rho == 2:
            return Guarantee(2, is_prime(n) and n != 2, "c2_corrects_iff")
        is_primitive = classify(n) == "primitive"
        if rho == 3:
            return Guarantee(3, is_primitive, "c3_corrects_iff")
        return Guarantee(rho, theorem="doubling_corrects") if is_primitive and rho <= n else None

    def proposed_images(self, a: int, b: int) -> Ints:
        # A check fixes k + c*l, with c = 0 for S and 1 for D; the map sends s to a*s + (1 + c)b.
        n, values = self.n, np.arange(self.n)
        steps = [0, 1, *(slope.a for slope in self.slopes)]
        return np.concatenate([f * n + (a * values + (1 + c) * b) % n for f, c in enumerate(steps)])

    def syndrome(self, labels: Bytes) -> Bytes:
        further = [slope_sums(labels, a, loops) for a, loops in self.slopes]
        lines = sheared_sums(labels, 1, lower=True)
        diagonals = lines[: self.n] ^ lines[self.n :]
        return np.concatenate([neighbourhood_sums(labels), diagonals, *further])


def slopes_in(code: object) -> tuple[Slope, ...] | None:
    """The slopes beyond C2 of a slope code, or None for anything else."""
    return code.slopes if isinstance(code, SlopeCode) else None
