"""What every engine knows about a code: its graph, its field, and the column of each edge."""

import hashlib
import json
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import partial
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from graphcodes.codes.base.arrays import Bytes, Ints
from graphcodes.codes.base.clock import checkpoint
from graphcodes.codes.base.errors import (
    MAX_ARRAY_BYTES,
    MAX_LISTED_NODES,
    MAX_TABLE_ENTRIES,
    InputError,
    require_entries,
    whole_number,
)
from graphcodes.codes.fields.finite_field import FiniteField, Symbols
from graphcodes.codes.graphs.topology import Edge, Topology

CheckTable = NDArray[np.uint16]
Word = dict[int, int]  # the labels that are not zero, by the number of their edge
BLOCK_ENTRIES = 1 << 18  # a streamed block and its temporaries stay in the cache


class Block(NamedTuple):
    """Some edges, in descending order. Either part is computed only when it is asked for."""

    table: Callable[[int], CheckTable]  # which may leave out the checks from this number on
    edges: Callable[[], Ints]


class ParityChecks(ABC):
    """The checks of a linear code on the edges of a graph, over a finite field.

    A subclass gives the column of an edge in two ways, and has no instances unless it gives both:

    - `entries` takes one edge, and follows the definition plainly. Witnesses and solvers use it.
    - `symbols` takes an array of edges, and is fast. The rank engine uses it.

    `table` and `packed` are other shapes of the same columns, and are made from `symbols`. A
    subclass that has one of them at hand overrides it.
    """

    name: str
    graph: Topology
    field: FiniteField
    num_checks: int
    width: int  # no edge lies in more checks than this
    basis: Symbols | None = None  # its generator in reduced echelon form, if it is held by that

    @property
    def n(self) -> int:
        """The number of nodes."""
        return self.graph.n

    @property
    def q(self) -> int:
        """The number of values that a label can take."""
        return self.field.q

    @property
    def num_edges(self) -> int:
        return self.graph.num_edges

    @property
    def has_default_model(self) -> bool:
        """Whether its labels are bits on the undirected graph, as for C2 and C3."""
        return is_default_model(self.graph, self.field)

    @property
    def is_sparse(self) -> bool:
        """Whether algebra is best done on the `table`, where a check holds an edge or not."""
        return self.field.is_binary

    def edges(self) -> list[Edge]:
        """The ends of each edge, in the order of the columns. See also `edge_names`."""
        return self.graph.edge_list(np.arange(self.num_edges))

    def column(self, i: int, j: int, *k: int) -> set[int]:
        """The numbers of the checks that hold the edge (i, j), or number k of several such."""
        return set(self.entries(self.graph.number_of((i, j, *k))))

    def parity_check_matrix(self) -> Symbols:
        """A row for each check and a column for each edge. Rows may depend on each other.

        The entries are integers from 0 to q - 1, which `galois.GF(q)` takes as they are.
        """
        self.require_matrix(self.num_checks)
        matrix = np.empty((self.num_checks, self.num_edges), dtype=self.field.dtype)
        for edges in self.edge_blocks(load=1 + self.num_checks // (8 * self.width)):
            matrix[:, edges] = self.symbols(edges).T
        return matrix

    @abstractmethod
    def entries(self, edge: int) -> dict[int, int]:
        """The coefficient of a numbered edge in each check that holds it, by the definition."""

    @abstractmethod
    def symbols(self, edges: Ints) -> Symbols:
        """The columns of an array of edges: along a new last axis, a symbol for each check."""

    def table(self, edges: Ints) -> CheckTable:
        """Along a new first axis, the checks that hold each edge, padded with `num_checks`."""
        self.require_table(edges.size)
        checks = np.arange(self.num_checks, dtype=np.uint16)
        return np.moveaxis(np.where(self.symbols(edges), checks, np.uint16(self.num_checks)), -1, 0)

    def packed(self, edges: Ints) -> Bytes:
        """The columns of a binary code along a new last axis of bytes; check c is bit c."""
        return np.packbits(self.symbols(edges), axis=-1, bitorder="little")

    def star_tables(self, nodes: Ints) -> tuple[NDArray[np.int32], CheckTable]:
        """The far end of each edge in the nodes' stars, and the `table` of those edges."""
        edges = self.graph.stars(nodes)
        table = self.table(np.maximum(edges, 0))
        return self.graph.far_ends(nodes, edges), np.ascontiguousarray(table)

    @abstractmethod
    def definition(self) -> dict[str, Any]:
        """The checks as JSON data from which, with the graph and the field, they can be rebuilt."""

    def fingerprint(self) -> str:
        """Tells apart codes that share a name, such as a file before and after an edit."""
        digest = hashlib.sha256()
        if not self.has_default_model:
            model = self.n, self.graph.to_json(), self.q, self.field.modulus
            digest.update(json.dumps(model).encode())
        for part in self._identity():
            digest.update(part)
        return digest.hexdigest()[:16]

    def _identity(self) -> Iterable[bytes]:
        return [json.dumps([self.n, self.definition()], sort_keys=True).encode()]

    def syndrome(self, labels: Symbols) -> Symbols:
        """The sum of each check over a labeling matrix. Further axes hold further words.

        For a binary code, each bit of a byte belongs to a word of its own.
        """
        words = labels.shape[len(self.graph.shape) :]
        sums = np.zeros((self.num_checks + 1, *words), dtype=self.field.dtype)
        for edges in self.edge_blocks():
            values = labels[self.graph.cells(edges)]
            if self.is_sparse:
                for checks in self.table(edges):
                    np.bitwise_xor.at(sums, checks, values)
            else:
                part = self.field.matmul(self.symbols(edges).T, values.reshape(len(edges), -1))
                sums[:-1] = self.field.add(sums[:-1], part.reshape(self.num_checks, *words))
        return sums[:-1]

    def edge_blocks(self, stop: int | None = None, load: int = 1) -> Iterator[Ints]:
        """The edges below `stop`, from the last down, for work that is `load` times the usual."""
        top = self.num_edges if stop is None else stop
        size = max(1, BLOCK_ENTRIES // (self.width * load))
        for start in range(top - 1, -1, -size):
            checkpoint()
            yield np.arange(start, max(-1, start - size), -1)

    def stream(self, stop: int, load: int) -> Iterator[Block]:
        """`edge_blocks` with their tables, by whichever way is fastest for this code."""

        def table(edges: Ints, _limit: int) -> CheckTable:
            return self.table(edges)

        return (Block(partial(table, edges), edges.view) for edges in self.edge_blocks(stop, load))

    def require_table(self, edges: int) -> None:
        if edges * self.width > MAX_TABLE_ENTRIES:
            raise InputError(
                f"{self.name} is too dense: {edges} edges in up to {self.width} checks each "
                f"pass the limit of {MAX_TABLE_ENTRIES} entries"
            )

    def require_matrix(self, rows: int) -> None:
        if rows * self.num_edges * self.field.dtype.itemsize > MAX_ARRAY_BYTES:
            raise InputError(
                f"a matrix of {rows:,} rows for the {self.num_edges:,} edges of {self.name} would "
                f"pass the limit of {MAX_ARRAY_BYTES >> 30} GiB"
            )

    def sums(self, word: Mapping[int, int]) -> dict[int, int]:
        """The checks that a word violates, each with its sum, by the plain definition."""
        if self.field.is_binary:  # a check is violated if it holds an odd number of the ones
            odd: set[int] = set()
            for edge in filter(word.get, word):
                odd.symmetric_difference_update(self.entries(edge))
            return dict.fromkeys(odd, 1)
        add, multiply = self.field.plain_add, self.field.plain_multiply
        sums: dict[int, int] = {}
        for edge, label in word.items():
            checkpoint()
            for check, coefficient in self.entries(edge).items():
                sums[check] = add(sums.get(check, 0), multiply(coefficient, label))
        return {check: total for check, total in sums.items() if total}

    def violated(self, edges: Iterable[Edge]) -> set[int]:
        """The checks that are violated by the word with a 1 on these edges."""
        return set(self.sums({self.graph.number_of(edge): 1 for edge in edges}))


def is_default_model(graph: Topology, field: FiniteField) -> bool:
    """Whether these are bits on the undirected graph."""
    return graph.kind == "undirected" and field.is_binary


def unpacked_columns(packed: Bytes, num_checks: int) -> Bytes:
    """The `symbols` of a binary code, from its `packed` columns."""
    return np.unpackbits(packed, -1, num_checks, bitorder="little")


def packed_table(table: CheckTable, num_checks: int) -> Bytes:
    flat = table.reshape(len(table), -1)
    packed = np.zeros((flat.shape[1], num_checks // 8 + 1), dtype=np.uint8)
    cells = np.arange(flat.shape[1])
    for checks in flat:
        packed[cells, checks >> 3] |= ((checks < num_checks) << (checks & 7)).astype(np.uint8)
    size = -(-num_checks // 8)
    return packed[:, :size].reshape(*table.shape[1:], size)


def fill_table(table: CheckTable, held: NDArray[np.bool_]) -> None:
    """Write into column e of the table, from the top, the checks that row e of `held` marks."""
    edges, checks = np.divmod(np.flatnonzero(held), max(1, held.shape[1]))
    table[np.arange(len(edges)) - np.searchsorted(edges, edges), edges] = checks


def rows_of(code: ParityChecks) -> list[Ints]:
    """For each check of any code, the numbers of the edges that it holds, in ascending order."""
    whole_number("n of a code that is written out", code.n, 1, MAX_LISTED_NODES)
    keys, entries = [], 0
    for edges in code.edge_blocks():
        table = code.table(edges)
        held = table < code.num_checks
        keys.append(table[held].astype(np.int64) << 32 | np.broadcast_to(edges, table.shape)[held])
        entries += len(keys[-1])
        require_entries(entries)
    ordered = np.concatenate(keys)
    checkpoint()
    ordered.sort()
    checkpoint()
    starts = np.searchsorted(ordered, np.arange(code.num_checks + 1) << 32)
    ordered &= 0xFFFFFFFF
    return [ordered[start:stop] for start, stop in pairwise(starts)]
