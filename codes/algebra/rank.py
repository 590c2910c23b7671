"""The exact rank of a code's checks, without ever building a large parity-check matrix.

A dependency is a combination of checks that is zero on all edges seen so far. The edges stream
past from the last to the first, and each one that breaks a dependency removes one. What survives
holds on every edge, and the edges that broke one are a basis of the columns.
"""

from dataclasses import dataclass
from functools import cached_property
from weakref import WeakKeyDictionary

import numpy as np

from graphcodes.codes.algebra.gf2 import Elimination, Span, System
from graphcodes.codes.algebra.linear import matrix_rank, null_space, row_reduce
from graphcodes.codes.base.arrays import Bytes, Ints, from_bits, from_bytes, to_bytes
from graphcodes.codes.base.clock import checkpoint
from graphcodes.codes.fields.finite_field import Symbols
from graphcodes.codes.parity.checks import ParityChecks
from graphcodes.codes.parity.matrices import rows_of_columns


@dataclass(frozen=True)
class RowSpace:
    _code: ParityChecks
    columns: Ints  # numbers of independent edges, as many as the rank, ascending
    first_seed: int  # columns below this number were picked greedily from the last edge down

    @property
    def rank(self) -> int:
        return len(self.columns)

    def independent_checks(self) -> Ints:
        """As many checks as the rank, which imply all the others."""
        if self.rank == self._code.num_checks:
            return np.arange(self.rank)
        return np.array(self._echelon()[1], dtype=np.int64)

    def relations(self) -> list[dict[int, int]]:
        """A basis of the combinations of checks that are zero: a coefficient for each check."""
        if self.rank == self._code.num_checks:
            return []
        echelon, pivots = self._echelon()
        found = []
        checks, factors = np.array(pivots, dtype=np.int64), self._code.field.negative(echelon.T)
        for check in sorted(set(range(self._code.num_checks)).difference(pivots)):
            used = np.flatnonzero(factors[check])
            terms = zip(checks[used].tolist(), factors[check, used].tolist(), strict=True)
            found.append(dict(terms) | {check: 1})
        return found

    def dependencies(self) -> list[list[int]]:
        """The checks in each of the `relations`. In a binary code, they sum to zero."""
        return [list(relation) for relation in self.relations()]

    def _echelon(self) -> tuple[Symbols, list[int]]:
        """What holds among the checks on a basis of the columns holds on all columns."""
        return row_reduce(self._code.field, self._code.symbols(self.columns))


@dataclass(frozen=True)
class _SparseRowSpace(RowSpace):
    """With the dependencies that the stream left, since a dense elimination would be too slow."""

    _dependencies: Bytes  # bit t of row c: check c takes part in dependency t

    def relations(self) -> list[dict[int, int]]:
        alive = np.unpackbits(np.bitwise_or.reduce(self._dependencies), bitorder="little")
        return [
            dict.fromkeys(np.flatnonzero(self._dependencies[:, t // 8] & (1 << t % 8)).tolist(), 1)
            for t in np.flatnonzero(alive).tolist()
        ]

    def independent_checks(self) -> Ints:
        # A check is left out if its part in the dependencies is not settled by those before it.
        parts = Span()
        return np.flatnonzero([not parts.add(row) for row in from_bytes(self._dependencies[:-1])])


_known: WeakKeyDictionary[ParityChecks, Ints] = WeakKeyDictionary()


def row_space(code: ParityChecks, shift: Ints | None = None) -> RowSpace:
    """`shift`, the checked action of v -> v + 1 on the checks, can end the stream early."""
    if code.basis is not None:
        pivots = (code.basis != 0).argmax(axis=1)
        return RowSpace(code, np.delete(np.arange(code.num_edges), pivots), code.num_edges)
    # With far more checks than edges, the dependencies would be larger than the matrix.
    is_tall = code.num_checks > 4 * code.num_edges
    if code.is_sparse and not is_tall:
        return _sparse_row_space(code, shift)
    if code not in _known:
        columns = _binary_columns(code) if code.field.is_binary else _symbol_columns(code)
        _known[code] = np.array(sorted(columns), dtype=np.int64)
    return RowSpace(code, _known[code], code.num_edges)


def column_system(code: ParityChecks, edges: Ints) -> System:
    """The checks of a binary code as equations in the labels of these edges."""
    return System.from_table(code.table(edges), code.num_checks)


def _binary_columns(code: ParityChecks) -> list[int]:
    """By plain elimination of the checks, each as one integer."""
    rows = rows_of_columns(code.packed(np.arange(code.num_edges)), code.num_checks)
    return [lead - 1 for lead in Span(from_bits(row[None])[0] for row in rows).rows]


def _symbol_columns(code: ParityChecks) -> list[int]:
    field, top = code.field, code.num_edges
    stop = max(0, top - code.num_checks - 16)  # a few more columns than checks have the full rank
    code.require_table(top - stop)
    seed = np.arange(top - 1, stop - 1, -1)
    columns = seed[row_reduce(field, code.symbols(seed).T)[1]].tolist()
    if not stop or len(columns) == code.num_checks:
        return list(columns)
    dependencies = null_space(field, code.symbols(np.array(columns, dtype=np.int64)))
    for edges in code.edge_blocks(stop):
        sums = field.matmul(dependencies, code.symbols(edges).T)
        if sums.any():
            breaking = row_reduce(field, sums)[1]
            columns += edges[breaking].tolist()
            dependencies = field.matmul(null_space(field, sums[:, breaking].T), dependencies)
        if not len(dependencies):
            break
    return list(columns)


def _sparse_row_space(code: ParityChecks, shift: Ints | None) -> RowSpace:
    """The dependencies on the last edges, the seed, come from one sparse elimination.

    On the undirected graph, the seed is all edges at the last nodes, and every edge is a shift of
    one of those. So dependencies whose span the shift preserves hold everywhere.
    """
    size = min(code.num_checks, code.num_edges)
    if code.graph.kind == "undirected":
        size = max(b for b in map(code.graph.singleton_bound, range(code.n + 1)) if b <= size)
    else:
        shift = None
    first_seed = code.num_edges - size
    seed = np.arange(first_seed, code.num_edges)
    start, labels = _transposed_elimination(column_system(code, seed))
    columns = seed[start.independent_equations()].tolist()
    alive = start.nullity
    # One more row, of zeros, for the padding in a table of checks.
    dependencies = to_bytes([*start.null_space(), 0], (alive + 7) // 8)[np.append(labels, -1)]

    tested = counted = None  # `alive` at the last test of the shift, and at the last `limit`
    for block in code.stream(first_seed, load=1 + alive // 64):
        if not alive:
            break
        if shift is not None and size and alive != tested:
            if _is_invariant(dependencies, shift):
                break
            tested = alive
        if alive != counted:
            limit, counted = 1 + int(np.flatnonzero(dependencies.any(axis=1))[-1]), alive
        table = block.table(limit)
        table = table.reshape(len(table), -1)
        sums = dependencies.take(table[0], axis=0)
        for checks in table[1:]:
            sums ^= dependencies.take(checks, axis=0)
        if sums.any():
            breaking = _end_broken(dependencies, sums)
            columns += block.edges().ravel()[breaking].tolist()
            alive -= len(breaking)
    basis = np.array(sorted(columns), dtype=np.int64)
    return _SparseRowSpace(code, basis, first_seed, dependencies)


def _end_broken(dependencies: Bytes, sums: Bytes) -> list[int]:
    """Change the dependencies until all their sums are zero, and list the edges that ended one.

    Bit t of row e of `sums` is the sum of dependency t on the e-th edge.
    """
    breaking = []
    while sums.any():
        checkpoint()
        edge, byte = divmod(int((sums != 0).argmax()), sums.shape[1])
        breaking.append(edge)
        broken = sums[edge].copy()
        # Add one broken dependency to the other broken ones, and to itself, which ends it.
        bit = int(broken[byte]) & -int(broken[byte])
        for rows in (dependencies, sums):
            rows[rows[:, byte] & bit != 0] ^= broken
    return breaking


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


def erased_columns(code: ParityChecks, edges: Ints) -> "ErasedBits | ErasedSymbols":
    """The columns of some edges. A solution is a codeword that lies on those edges alone."""
    return ErasedBits(code, edges) if code.field.is_binary else ErasedSymbols(code, edges)


class ErasedBits:
    """By a sparse elimination, which reaches thousands of nodes."""

    def __init__(self, code: ParityChecks, edges: Ints) -> None:
        self.elimination = Elimination(column_system(code, edges))
        self.nullity = self.elimination.nullity  # the dimension of the solutions

    def hidden_labels(self) -> Symbols:
        """For each edge, its label in one solution. That is zero only if there is no other."""
        return np.array(self.elimination.null_space(most=1), dtype=np.uint8)

    def explains(self, syndromes: Symbols) -> bool:
        """Whether some labels on the edges give each column of these sums of the checks."""
        return self.elimination.solve(from_bytes(syndromes)) is not None


class ErasedSymbols:
    """The same by a dense elimination, which is made only for what is asked."""

    def __init__(self, code: ParityChecks, edges: Ints) -> None:
        self._code, self._edges = code, edges

    @cached_property
    def _columns(self) -> Symbols:
        return self._code.symbols(self._edges)

    @cached_property
    def _rank(self) -> int:
        return matrix_rank(self._code.field, self._columns)

    @property
    def nullity(self) -> int:
        return len(self._edges) - self._rank

    def hidden_labels(self) -> Symbols:
        code = self._code
        first = self._edges[: code.num_checks + 1]  # so many columns are dependent already
        labels = np.zeros(len(self._edges), code.field.dtype)
        if len(words := null_space(code.field, code.symbols(first).T)):
            labels[: len(first)] = words[0]
        return labels

    def explains(self, syndromes: Symbols) -> bool:
        both = np.concatenate([self._columns, syndromes.T])
        return matrix_rank(self._code.field, both) == self._rank
