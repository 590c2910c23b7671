"""A code: its parity checks, and all else that is known of it."""

import re
from collections.abc import Iterable, Mapping, Sequence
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

MAX_SYMMETRIES = 64
Origin = Literal["construction", "user"]


class NodeMap(NamedTuple):
    """A claimed symmetry: node v goes to `nodes[v]`, and each label goes with its edge.

    On the way, the label of edge number e is multiplied by `scalars[e]`, if there are scalars.
    """

    nodes: Sequence[int]
    scalars: Sequence[int] | None = None


def node_maps(given: Any, code: ParityChecks) -> list[NodeMap]:
    """A user's list of symmetries. Whether they preserve the code is not tested here.

    Each is the list of the images of the nodes, or cycles as text such as "(0 1 2)(3 4)", or a dict
    with one of those as "nodes" and with a nonzero label for each edge as "scalars".
    """
    if not isinstance(given, Iterable) or isinstance(given, str | Mapping):
        raise InputError(f"symmetries must be a list of permutations, not {brief(given)}")
    found = []
    for number, each in enumerate(given, start=1):
        whole_number("the number of symmetries", number, 0, MAX_SYMMETRIES)
        try:
            found.append(_node_map(each, code))
        except InputError as error:
            raise InputError(f"symmetry {number}: {error}") from None
    return found


def _node_map(given: Any, code: ParityChecks) -> NodeMap:
    nodes, scalars = given if isinstance(given, NodeMap) else (given, None)
    if isinstance(given, Mapping):
        if "nodes" not in given or given.keys() - {"nodes", "scalars"}:
            raise InputError(f'its keys must be "nodes" and "scalars", not {brief(list(given))}')
        nodes, scalars = given["nodes"], given.get("scalars")
    nodes = _parsed(nodes, code.n) if isinstance(nodes, str) else nodes
    images = _numbers("the images of the nodes", nodes, code.n, 0, code.n - 1)
    if len(set(images)) < code.n:
        raise InputError(f"{brief(list(images))} takes two nodes to the same one")
    if scalars is None:
        return NodeMap(images)
    low = 1 - code.q if code.field.m == 1 else 1  # in a prime field, -1 is p - 1
    factors = [x % code.q for x in _numbers("scalars", scalars, code.num_edges, low, code.q - 1)]
    if 0 in factors:
        raise InputError(f"the scalar of edge number {factors.index(0)} is zero")
    return NodeMap(images, tuple(factors))


def _numbers(name: str, given: Any, count: int, low: int, high: int) -> tuple[int, ...]:
    given = given.tolist() if hasattr(given, "tolist") else given
    if not isinstance(given, Sequence) or len(given) != count:
        raise InputError(f"{name} must be a list of {count} numbers, not {brief(given)}")
    return tuple(whole_number(f"each of {name}", value, low, high) for value in given)


def _parsed(text: str, n: int) -> list[int]:
    """Text in round brackets is cycles. Any other is the list of the images."""
    if re.fullmatch(r"\s*\[?[0-9, ]*\]?\s*", text) and not re.search("[0-9]{10}", text):
        return [int(word) for word in re.findall("[0-9]+", text)]
    if not re.fullmatch(r"(\s*\([0-9, ]*\))+\s*", text) or re.search("[0-9]{10}", text):
        raise InputError(f"a permutation is written like (0 1 2)(3 4) or 1,2,0,4,3: {brief(text)}")
    images, seen = list(range(n)), set[int]()
    for part in text.split(")"):
        words = re.findall("[0-9]+", part)
        cycle = [whole_number("a node (they count from 0)", int(w), 0, n - 1) for w in words]
        for node, image in zip(cycle, cycle[1:] + cycle[:1], strict=True):
            if node in seen:
                raise InputError(f"the cycles {brief(text)} hold the node {node} twice")
            images[node] = image
            seen.add(node)
    return images


def as_cycles(nodes: Sequence[int], most: int = 60) -> str:
    """For a message, cut off after `most` characters.

    >>> as_cycles([1, 2, 0, 3, 5, 4])
    '(0 1 2)(4 5)'
    """
    text, seen = "", set[int]()
    for start in range(len(nodes)):
        cycle, node = [], start
        while node not in seen:
            seen.add(node)
            cycle.append(str(node))
            node = int(nodes[node])
        if len(cycle) > 1:
            text += f"({' '.join(cycle)})"
    if len(text) > most:
        return text[:most].rpartition(" ")[0] + " ..."
    return text or "()"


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
    written_from: "Code | None" = None  # the same words by other checks, as they were loaded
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

    def __delattr__(self, name: str) -> None:
        raise AttributeError(f"a Code never changes, so its {name} cannot be deleted")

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
