"""What every engine knows about a code: its graph, its field, and the column of each edge."""

import hashlib
import json
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from copy import copy
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from graphcodes.codes.clock import checkpoint
from graphcodes.codes.errors import InputError, brief, warn, whole_number
from graphcodes.codes.fields.finite_field import BINARY, FiniteField, Symbols
from graphcodes.codes.graphs.edges import Bytes, Edge, Ints
from graphcodes.codes.graphs.topology import Topology
from graphcodes.codes.limits import MAX_ARRAY_BYTES, MAX_TABLE_ENTRIES

CheckTable = NDArray[np.uint16]
Word = dict[int, int]  # the labels that are not zero, by the number of their edge

BLOCK_ENTRIES = 1 << 18  # a streamed block and its temporaries stay in the cache


class NodeMap(NamedTuple):
    """A claimed symmetry: node v goes to `nodes[v]`, and each label goes with its edge.

    On the way, the label of edge number e is multiplied by `scalars[e]`, if there are scalars.
    """

    nodes: Sequence[int]
    scalars: Sequence[int] | None = None


class Block(NamedTuple):
    """Some edges, in descending order. Either part is computed only when it is asked for."""

    table: Callable[[int], CheckTable]  # which may leave out the checks from this number on
    edges: Callable[[], Ints]


class Code(ABC):
    """A linear code on the edges of a graph, given by its parity checks over a finite field.

    Public: `name`, `n`, `q`, `num_checks`, `num_edges`, `default_rho`, `edges`, `column`,
    `parity_check_matrix`, `generator_matrix`, `dual` and `with_symmetries`.
    """

    # A subclass defines `entries`, and for arrays of edges one of `symbols`, `table` and `packed`.
    # Witnesses and solvers use the first and the rank engine the second.

    name: str
    graph: Topology
    field: FiniteField = BINARY
    num_checks: int
    width: int  # no edge lies in more checks than this
    default_rho: int | None = None
    source: str | None = None  # the file that it was read from
    reading: str | None = None  # how that file was read
    remark: str | None = None  # on its labels, for every result to show
    doubts: tuple[str, ...] = ()  # signs that it was meant in another way
    may_be_symmetric = True  # if not, no time is spent on looking for affine symmetries
    symmetries: Sequence[NodeMap] = ()  # as its author names them; each is checked before its use

    @property
    def n(self) -> int:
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
        return self.graph.kind == "undirected" and self.field.is_binary

    def edges(self) -> list[Edge]:
        """The ends of each edge, in the order of the columns."""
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

    def generator_matrix(self) -> Symbols:
        """Independent rows that span the code, with a column for each edge."""
        from graphcodes.codes.algebra.duality import generator_matrix

        return generator_matrix(self)

    def dual(self) -> "Code":
        """The code on the same graph whose checks are the words of this one."""
        from graphcodes.codes.algebra.duality import dual

        return dual(self)

    def with_symmetries(self, symmetries: Iterable[Any]) -> "Code":
        """The same code, naming these symmetries too. Each is checked before it is used.

        One is a list with the image of each node, or cycles as text such as "(0 1 2)(3 4)". Over
        GF(q) it may be a dict with such "nodes", and "scalars" to multiply the labels by.
        """
        from graphcodes.codes.node_maps import node_maps

        twin = copy(self)
        twin.symmetries = (*node_maps(symmetries, self), *self.symmetries)
        return twin

    @abstractmethod
    def entries(self, edge: int) -> dict[int, int]:
        """The coefficient of a numbered edge in each check that holds it, by the definition."""

    def symbols(self, edges: Ints) -> Symbols:
        """The columns of an array of edges: along a new last axis, a symbol for each check."""
        return np.unpackbits(self.packed(edges), -1, self.num_checks, bitorder="little")

    def table(self, edges: Ints) -> CheckTable:
        """Along a new first axis, the checks that hold each edge, padded with `num_checks`."""
        self.require_table(edges.size)
        checks = np.arange(self.num_checks, dtype=np.uint16)
        return np.moveaxis(np.where(self.symbols(edges), checks, np.uint16(self.num_checks)), -1, 0)

    def packed(self, edges: Ints) -> Bytes:
        """The columns of a binary code along a new last axis of bytes; check c is bit c."""
        return packed_table(self.table(edges), self.num_checks)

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
            if self.field.is_binary:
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

    def __repr__(self) -> str:
        model = "" if self.has_default_model else f", {self.graph.name}, {self.field.name}"
        return f"<Code {self.name}, n = {self.n}{model}, checks: {self.num_checks}>"


def packed_table(table: CheckTable, num_checks: int) -> Bytes:
    flat = table.reshape(len(table), -1)
    packed = np.zeros((flat.shape[1], num_checks // 8 + 1), dtype=np.uint8)
    cells = np.arange(flat.shape[1])
    for checks in flat:
        packed[cells, checks >> 3] |= ((checks < num_checks) << (checks & 7)).astype(np.uint8)
    size = -(-num_checks // 8)
    return packed[:, :size].reshape(*table.shape[1:], size)


def checked_rho(code: Code, rho: int | None) -> int:
    """The default is never more than n: with all nodes lost there is nothing more to lose."""
    if rho is not None:
        return whole_number(f"rho at n = {code.n}", rho, 0, code.n)
    if code.default_rho is None:
        raise InputError(f"{code.name} needs rho (--rho), the number of failed nodes")
    return min(code.default_rho, code.n)


def checked_code(code: object) -> Code:
    if not isinstance(code, Code):
        raise InputError(f"code must be a Code, as load_code gives one, not {brief(code)}")
    return code


def voiced(code: Code) -> Code:
    """Warn of each doubt about a code that has just been made."""
    for doubt in code.doubts:
        warn(f"{code.name}: {doubt}")
    return code
