"""The exact rank of a code's checks, without ever building the parity-check matrix.

The dependencies among the checks on the edges of the last few nodes come from one sparse
elimination. All other edges then stream past, and each edge that breaks a dependency removes
one. What survives holds on every edge.
"""

from dataclasses import dataclass
from weakref import WeakKeyDictionary

import numpy as np

from graphcodes.codes.algebra.gf2.dense import Span, from_bits, from_bytes, to_bits, to_bytes
from graphcodes.codes.algebra.gf2.elimination import Elimination
from graphcodes.codes.algebra.gf2.system import System
from graphcodes.codes.clock import checkpoint
from graphcodes.codes.code import Code
from graphcodes.codes.dense_code import DenseCode
from graphcodes.codes.graphs.edges import Bytes, Ints, edge_numbers, num_edges, num_erased


@dataclass(frozen=True)
class RowSpace:
    columns: Ints  # numbers of independent edges, as many as the rank, ascending
    first_seed: int  # columns below this number were picked greedily from the last edge down
    _dependencies: Bytes  # bit t of row c: check c takes part in dependency t

    @property
    def rank(self) -> int:
        return len(self.columns)

    def dependencies(self) -> list[list[int]]:
        """A basis of the sets of checks that sum to zero."""
        alive = np.unpackbits(np.bitwise_or.reduce(self._dependencies), bitorder="little")
        return [
            np.flatnonzero(self._dependencies[:, t // 8] & (1 << t % 8)).tolist()
            for t in np.flatnonzero(alive).tolist()
        ]

    def independent_checks(self) -> Ints:
        """As many checks as the rank, which imply all the others."""
        # A check is left out if its part in the dependencies is not settled by those before it.
        parts = Span()
        return np.flatnonzero([not parts.add(row) for row in from_bytes(self._dependencies[:-1])])


def column_system(code: Code, edges: Ints) -> System:
    """The checks as equations in the labels of these edges."""
    return System.from_table(code.table(edges), code.num_checks)


def _transposed_elimination(system: System) -> tuple[Elimination, Ints]:
    """The checks become the unknowns; also the number that each check has there.

    They are numbered as they first occur, so that the first free ones share an equation.
    """
    first = np.full(system.equations, len(system.entries))
    np.minimum.at(first, system.entries, np.arange(len(system.entries)))
    labels = np.argsort(np.argsort(first, kind="stable")).astype(np.int32)
    renumbered = System(system.equations, system.starts, labels[system.entries])
    return Elimination(renumbered.transposed()), labels


def _is_invariant(dependencies: Bytes, shift: Ints) -> bool:
    """Whether renaming the checks by `shift` takes the dependencies into their own span."""
    both = np.concatenate([dependencies[:-1], dependencies[shift]], axis=1)
    return len(Span(set(from_bytes(both)))) == len(Span(set(from_bytes(dependencies))))


def row_space(code: Code, shift: Ints | None = None) -> RowSpace:
    """`shift`, the checked action of v -> v + 1 on the checks, can end the stream early.

    Every edge is a shift of one at the last node. So dependencies that hold there, and whose
    span the shift preserves, hold everywhere. The result is the same either way.
    """
    if isinstance(code, DenseCode):
        return dense_row_space(code)[0]
    n = code.n
    seed_nodes = max(k for k in range(n + 1) if num_erased(n, k) <= code.num_checks)
    first_seed = num_edges(n - seed_nodes)
    seed = np.arange(first_seed, code.num_edges)
    start, labels = _transposed_elimination(column_system(code, seed))
    columns = seed[start.independent_equations()].tolist()
    alive = start.nullity
    # One more row, of zeros, for the padding in a table of checks.
    dependencies = to_bytes([*start.null_space(), 0], (alive + 7) // 8)[np.append(labels, -1)]

    tested = counted = None
    for i, j in code.blocks(n - seed_nodes, load=1 + alive // 64):
        if not alive:
            break
        if shift is not None and seed_nodes and alive != tested:
            if _is_invariant(dependencies, shift):
                break
            tested = alive
        if alive != counted:
            limit, counted = 1 + int(np.flatnonzero(dependencies.any(axis=1))[-1]), alive
        table = code.checks_below(i, j, limit).reshape(-1, i.size * j.size)
        sums = dependencies.take(table[0], axis=0)
        for checks in table[1:]:
            sums ^= dependencies.take(checks, axis=0)
        while sums.any():
            checkpoint()
            cell, byte = divmod(int((sums != 0).argmax()), sums.shape[1])
            columns.append(int(edge_numbers(i[cell // j.size, 0], j[0, cell % j.size])))
            broken = sums[cell].copy()
            # Add one broken dependency to the other broken ones, and to itself, which ends it.
            bit = int(broken[byte]) & -int(broken[byte])
            for rows in (dependencies, sums):
                rows[rows[:, byte] & bit != 0] ^= broken
            alive -= 1
    return RowSpace(np.array(sorted(columns), dtype=np.int64), first_seed, dependencies)


_dense_spaces: WeakKeyDictionary[Code, tuple[RowSpace, Span]] = WeakKeyDictionary()


def dense_row_space(code: DenseCode) -> tuple[RowSpace, Span]:
    """By plain elimination of the checks, whose echelon form over the edges comes with it."""
    if code not in _dense_spaces:
        # Below its edges, each row carries a bit for each check that went into it.
        tags, tagged = code.num_checks, Span()
        for number, row in enumerate(code.check_rows()):
            tagged.add(from_bits(row[None])[0] << tags | 1 << number)
        echelon = Span(row >> tags for lead, row in tagged.rows.items() if lead > tags)
        sums = to_bits([row for lead, row in tagged.rows.items() if lead <= tags], tags + 1)
        dependencies = np.packbits(sums.T, axis=1, bitorder="little")
        columns = np.array(sorted(echelon.rows), dtype=np.int64) - 1
        _dense_spaces[code] = RowSpace(columns, code.num_edges, dependencies), echelon
    return _dense_spaces[code]
