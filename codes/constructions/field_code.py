"""`field:R`: a code for every n that corrects R failures with redundancy at most R(n - 1) + 1.

The nodes are points of the field K = GF(2)[x]/f, where f is the least irreducible polynomial of
degree n - 1 with f(0) = 1: z_v = x^v, and z_(n-1) = 0. docs/field-code.md has the proof.
This is the binary undirected `cone:R,1` of cone.py, on Python integers for speed.
"""

from functools import cached_property
from typing import Any

import numpy as np

from graphcodes.codes.base.arrays import Bytes, Ints, to_bytes
from graphcodes.codes.base.clock import checkpoint
from graphcodes.codes.base.errors import MAX_CHECKS, MAX_FIELD_RHO, whole_number
from graphcodes.codes.code.code import Guarantee
from graphcodes.codes.code.formula_code import GridCode
from graphcodes.codes.constructions.slopes import neighbourhood_sums, sheared_sums
from graphcodes.codes.fields.extension import least_irreducible
from graphcodes.codes.fields.gf2m import LargeField, exponents
from graphcodes.codes.graphs.kinds import Undirected
from graphcodes.codes.parity.checks import CheckTable, fill_table

_CELLS = 1 << 22  # bits that are unpacked at a time


class FieldCode(GridCode):
    """Check h is S_h and check n is P. Then come the coefficients of Q, and of each B_t.

    S_h is the edges at h without the loop, and P all edges. Q sums e_kl z_k z_l over k >= l, and
    B_t sums e_kl (z_k z_l^(2^t) + z_l z_k^(2^t)) over k > l, for t = 1, ..., R - 2.
    """

    may_be_symmetric = False

    def __init__(self, n: int, rho: int) -> None:
        self.graph = Undirected(n)
        self.rho = whole_number("R in field:R", rho, 2, MAX_FIELD_RHO)
        object.__setattr__(self, "default_rho", self.rho)
        self.name = f"field:{rho}"
        self.num_checks = whole_number("the number of checks", rho * (n - 1) + 2, 0, MAX_CHECKS)
        self._conjugates: dict[int, list[int]] = {}

    @cached_property
    def points_field(self) -> LargeField:
        return LargeField(least_irreducible(self.n - 1))

    @cached_property
    def width(self) -> int:  # type: ignore[override]
        # x^(qm + r) is x^r times the q-th power of the tail, of which the top wraps around once.
        m, tail = self.n - 1, self.points_field.tail[0]
        in_Q = min(m, 2 * tail + 1)
        in_B = sum(min(m, 2 * ((2**t + 1) * tail + 1)) for t in range(1, self.rho - 1))
        return 3 + in_Q + in_B  # an edge also lies in S_k, S_l and P

    def _squares_of(self, v: int) -> list[int]:
        """z_v^(2^t) for t = 1, ..., R - 2, where z_v is not zero."""
        if v not in self._conjugates:
            powers = [1 << v]
            for _ in range(self.rho - 2):
                powers.append(self.points_field.squared(powers[-1]))
            self._conjugates[v] = powers[1:]
        return self._conjugates[v]

    def _vector(self, i: int, j: int) -> int:
        """The column as bits."""
        n, reduced = self.n, self.points_field.reduced
        vector = (1 << i ^ 1 << j) | 1 << n
        if n - 1 in (i, j):  # its point is zero
            return vector
        vector |= reduced(1 << i + j) << n + 1
        for t, (a, b) in enumerate(zip(self._squares_of(i), self._squares_of(j), strict=True), 1):
            vector |= reduced(b << i ^ a << j) << n + 1 + t * (n - 1)
        return vector

    def entries(self, edge: int) -> dict[int, int]:
        return dict.fromkeys(exponents(self._vector(*self.graph.edge(edge))), 1)

    def packed(self, edges: Ints) -> Bytes:
        return self._packed(*self.graph.ends(edges))

    def _packed(self, i: Ints, j: Ints) -> Bytes:
        i, j = np.broadcast_arrays(i, j)
        checkpoint()
        vectors = list(map(self._vector, i.ravel().tolist(), j.ravel().tolist()))
        size = -(-self.num_checks // 8)
        return to_bytes(vectors, size).reshape(*i.shape, size)

    def checks_of(self, i: Ints, j: Ints, limit: int = MAX_CHECKS) -> CheckTable:
        i, j = np.broadcast_arrays(i, j)
        if limit <= self.n:  # the checks S_h need no arithmetic in K
            return np.where(i == j, self.num_checks, (i, j)).astype(np.uint16)
        table = np.full((self.width, i.size), self.num_checks, dtype=np.uint16)
        u, v, step = i.ravel(), j.ravel(), max(1, _CELLS // self.num_checks)
        for start in range(0, i.size, step):
            packed = self._packed(u[start : start + step], v[start : start + step])
            held = np.unpackbits(packed, axis=1, bitorder="little").view(bool)
            fill_table(table[:, start : start + step], held)
        return table.reshape(self.width, *i.shape)

    def definition(self) -> dict[str, Any]:
        return {"field": self.rho}

    def guarantee(self) -> Guarantee | None:
        return Guarantee(self.rho, theorem="field_corrects") if self.rho <= self.n else None

    def syndrome(self, labels: Bytes) -> Bytes:
        """Before they are reduced modulo f, Q and B_t are sums along lines of the matrix."""
        if 1 << self.rho - 2 > 4 * self.n:  # the lines would be longer than the columns are
            return super().syndrome(labels)
        inner, nodes = labels[:-1, :-1], np.arange(self.n - 1)
        lines = [sheared_sums(inner, 1, lower=True)]
        total = np.bitwise_xor.reduce(lines[0]) ^ np.bitwise_xor.reduce(labels[-1])
        for t in range(1, self.rho - 1):
            lines.append(sheared_sums(inner, 1 << t))
            lines[-1][nodes + (nodes << t)] ^= inner[nodes, nodes]  # B_t has no loops
        reduced = (remainder_sums(each, self.n - 1) for each in lines)
        return np.concatenate([neighbourhood_sums(labels), np.asarray(total)[None], *reduced])


def remainder_sums(coefficients: Bytes, m: int) -> Bytes:
    """Modulo the f of degree m, from the top down, in pieces too short to land on themselves."""
    tail = LargeField(least_irreducible(m)).tail
    for top in range(len(coefficients), m, tail[0] - m):
        low = max(m, top - m + tail[0])
        piece = coefficients[low:top]
        for k in tail:
            coefficients[low - m + k : top - m + k] ^= piece
    return coefficients[:m]
