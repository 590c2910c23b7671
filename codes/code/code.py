"""A code: its parity checks, and all else that is known of it."""

from collections.abc import Iterable, Sequence
from copy import copy
from functools import cached_property
from typing import Any, Literal, NamedTuple, Self

import numpy as np

from graphcodes.codes.algebra.linear import null_space
from graphcodes.codes.algebra.rank import row_space
from graphcodes.codes.base.arrays import Ints
from graphcodes.codes.base.errors import (
    MAX_ARRAY_BYTES,
    MAX_CHECKS,
    MAX_LISTED_EDGES,
    MAX_LISTED_NODES,
    InputError,
    NoCode,
    brief,
    require_entries,
    whole_number,
)
from graphcodes.codes.code.node_maps import NodeMap, node_maps
from graphcodes.codes.code.provenance import noted, provenance
from graphcodes.codes.fields.finite_field import BINARY, FiniteField, Symbols
from graphcodes.codes.graphs.topology import Split, Topology
from graphcodes.codes.parity.checks import ParityChecks
from graphcodes.codes.parity.matrices import (
    DenseBits,
    DenseSymbols,
    SparseBits,
    columns_of_rows,
    is_dense,
)

Origin = Literal["construction", "user"]


class Guarantee(NamedTuple):
    """What is known of a construction at one n without computing. It never decides a verdict."""

    failures: int
    corrects: bool = True
    theorem: str | None = None  # the name of the Coq statement that says so, if one does


_PUBLIC = (
    *("name", "n", "q", "modulus", "rank", "dimension", "num_checks", "num_edges", "default_rho"),
    *("edges", "edge_names", "column", "violated", "parity_check_matrix", "generator_matrix"),
    *("dual", "with_symmetries", "fingerprint"),
)


class Code(ParityChecks):
    """A linear code on the edges of a graph, given by its parity checks over a finite field.

    It has a `name`, `n` nodes, `num_edges` edges and `num_checks` checks. `default_rho` is the
    number of failures that it is made for, if that is known. A code never changes. Only what `dir`
    lists of one is public.
    """

    origin: Origin = "user"  # who chose its checks: one of our constructions, or the user
    default_rho: int | None = None
    split: Split | None = None  # its declared shape, once that was checked
    # If it was given by a generator: the edges of its identity matrix, or none if it had none.
    data_edges: Ints | None = None
    may_be_symmetric = True  # if not, no time is spent on looking for affine symmetries
    symmetries: Sequence[NodeMap] = ()  # as its author names them; each is checked before its use

    def __init_subclass__(cls) -> None:
        """A subclass may have other checks, so it inherits nothing that is known of its parent."""
        for name in ("guarantee", "parts", "known_rank"):
            if name not in vars(cls):
                setattr(cls, name, getattr(Code, name))

    def __setattr__(self, name: str, value: object) -> None:
        """A constructor sets each attribute once."""
        if name in vars(self) or hasattr(type(self), name):
            raise AttributeError(f"a Code never changes, so its {name} cannot be set")
        super().__setattr__(name, value)

    def replaced(self, **attributes: Any) -> Self:
        """The same checks, with another name or with more that is known of them."""
        twin = copy(self)
        vars(twin).update(attributes)
        return noted(twin, **provenance(self)._asdict())

    def __dir__(self) -> list[str]:
        return list(_PUBLIC)

    @property
    def modulus(self) -> int | None:
        """The polynomial of its field, as an integer in base p. A prime field has none."""
        return self.field.modulus

    @cached_property
    def rank(self) -> int:
        """The number of independent checks, which is the redundancy."""
        return row_space(self).rank

    @property
    def dimension(self) -> int:
        """The number of labels that can hold data."""
        return self.num_edges - self.rank

    def edge_names(self) -> list[tuple[int, ...]]:
        """A name of its own for each edge, in the order of the columns. Every function takes these.

        It is (i, j), or (i, j, k) for number k of several edges with the same ends. So symbol s of
        disk v is (v, v, s), unless the disk has only one.
        """
        return self.graph.edge_names(np.arange(self.num_edges))

    def guarantee(self) -> Guarantee | None:
        return None

    def parts(self) -> tuple["Code", ...]:
        """Codes on other graphs that make up this one. It corrects whatever they all correct."""
        return ()

    def known_rank(self) -> int | None:
        """The rank by a formula, where going through the columns would be slow."""
        return None

    def generator_matrix(self) -> Symbols:
        """Independent rows that span the code, with a column for each edge."""
        self.require_matrix(self.dimension)
        # With the edges in reverse, the pivots fall on the last edges, where the redundancy is. So
        # row k is the word with a 1 on the k-th edge that `Encoder` puts the message on.
        return null_space(self.field, self.parity_check_matrix()[:, ::-1])[::-1, ::-1].copy()

    def dual(self) -> "Code":
        """The code on the same graph whose checks are the words of this one."""
        name = f"the dual of {self.name}"
        return code_of_rows(name, self.graph, self.generator_matrix(), self.field)

    def with_symmetries(self, symmetries: Iterable[Any]) -> "Code":
        """The same code, naming these symmetries too. Each is checked before it is used.

        One is a list with the image of each node, or cycles as text such as "(0 1 2)(3 4)". Over
        GF(q) it may be a dict with such "nodes", and "scalars" to multiply the labels by.
        """
        return self.replaced(symmetries=(*node_maps(symmetries, self), *self.symmetries))

    def __repr__(self) -> str:
        model = "" if self.has_default_model else f", {self.graph.name}, {self.field.name}"
        return f"<Code {self.name}, n = {self.n}{model}, checks: {self.num_checks}>"


# `Code.dual` makes a code from a matrix, so the three forms of such a code stand beside it.


class ListedCode(SparseBits, Code):
    pass


class DenseCode(DenseBits, Code):
    pass


class SymbolCode(DenseSymbols, Code):
    pass


def code_of_rows(name: str, graph: Topology, rows: Symbols, field: FiniteField = BINARY) -> Code:
    """The code with this parity-check matrix, whose entries must be elements of the field."""
    require_listable(graph, len(rows), field)
    if not field.is_binary:
        return SymbolCode(name, graph, field, rows.T)
    ones = int(np.count_nonzero(rows))
    if is_dense(len(rows), graph.num_edges, ones):
        return DenseCode(name, graph, len(rows), columns_of_rows(rows))
    require_entries(ones)
    return ListedCode(name, graph, len(rows), *np.nonzero(rows))


def require_listable(graph: Topology, num_checks: int = 0, field: FiniteField = BINARY) -> None:
    """Refuse a code that is too large to be held edge by edge."""
    whole_number("n of a listed code", graph.n, 1, MAX_LISTED_NODES)
    whole_number("the number of edges of a listed code", graph.num_edges, 1, MAX_LISTED_EDGES)
    whole_number("the number of checks", num_checks, 0, MAX_CHECKS)
    if not field.is_binary:
        size = num_checks * graph.num_edges * field.dtype.itemsize
        whole_number(f"the bytes of a matrix over {field.name}", size, 0, MAX_ARRAY_BYTES)


def checked_rho(code: Code, rho: int | None) -> int:
    """The default is never more than n: with all nodes lost there is nothing more to lose."""
    if rho is not None:
        return whole_number(f"rho {code.graph.size_text()}", rho, 0, code.n)
    if code.split:
        return code.split.parity
    if code.default_rho is None:
        nodes = f"{code.graph.nouns.node}s"
        raise InputError(f"{code.name} needs rho (--rho), the number of failed {nodes}")
    return min(code.default_rho, code.n)


def require_data(code: Code) -> None:
    """A code with no word but zero survives every failure, and is never what a user means."""
    if code.origin == "user" and code.num_checks >= code.num_edges and not code.dimension:
        raise NoCode(
            f"{code.name} {code.graph.size_text()} has the dimension 0, so it stores nothing. If "
            "its rows are the edges or codewords, give --transpose or --generator; for an encoding "
            "matrix, give --graph disks:K+M"
        )


def checked_code(code: object) -> Code:
    if not isinstance(code, Code):
        raise InputError(f"code must be a Code, as load_code gives one, not {brief(code)}")
    return code
