"""What a user names as a code, with the options that say what it is."""

import os
import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Any

from graphcodes.codes.base.arguments import PLACEHOLDER, filled
from graphcodes.codes.base.errors import InputError, brief, one_of
from graphcodes.codes.base.files import PathLike
from graphcodes.codes.base.options import CodeOptions, MatrixOptions
from graphcodes.codes.code.code import Code
from graphcodes.codes.code.provenance import provenance
from graphcodes.codes.constructions.names import family_named
from graphcodes.codes.fields.finite_field import FiniteField, finite_field
from graphcodes.codes.graphs.naming import KINDS, GraphLike, is_kind, parse_graph, topology_of
from graphcodes.codes.graphs.topology import Split, Topology
from graphcodes.codes.loading.sizes import parse_arguments

Modulus = Any  # an integer, text such as 0x11B or x^2+x+1, or a galois Poly
CodeLike = Code | PathLike | Callable[..., Any]  # a function gives a Code, checks or a matrix


@dataclass(frozen=True)
class CodeSpec:
    """None leaves a choice to the code's own file, or else to the default: undirected, and bits.

    There is no `source` where the caller holds the matrix or the checks itself.
    """

    source: CodeLike | None = None
    graph: Topology | str | None = None  # as text, a kind that still needs its n
    q: int | None = None
    modulus: Modulus = None
    generator: bool | None = None
    edge_order: str | None = None
    loops: bool | None = None
    transpose: bool = False
    entries: str | None = None
    shape: str | None = None
    place: Any = None
    nodes: int | None = None  # where the user's N, or the file's own graph, rules out any other
    symmetries: Iterable[Any] | None = None  # as the user wrote them
    arguments: Any = None  # `Arguments`, once they are checked

    def __post_init__(self) -> None:
        one_of("edge_order", self.edge_order or "lower", ("lower", "upper", "disks", "stripes"))
        one_of("entries", self.entries or "decimal", ("decimal", "hex", "powers", "polynomials"))
        if self.shape is not None and not re.fullmatch(r"\d{1,9}x\d{1,9}", str(self.shape)):
            raise InputError(f"shape is written ROWSxCOLUMNS, like 4x10, not {brief(self.shape)}")
        if self.has_matrix_options and (isinstance(self.source, Code) or self.is_built_in):
            raise InputError(f"the options for reading a matrix are for files, not for {self.name}")
        if self.q is not None:
            object.__setattr__(self, "q", finite_field(self.q, self.modulus).q)
        if (maps := self.symmetries) is not None:
            if not isinstance(maps, Iterable) or isinstance(maps, str | Mapping):
                raise InputError(f"symmetries must be a list of permutations, not {brief(maps)}")
            object.__setattr__(self, "symmetries", tuple(maps))
        if self.arguments is not None:
            first, *others = parse_arguments(self.arguments)
            if others:
                raise InputError("this takes one code, so give each argument one value")
            object.__setattr__(self, "arguments", first)
        graph = (
            filled(self.graph, self.arguments or {}) if isinstance(self.graph, str) else self.graph
        )
        is_open = isinstance(graph, str) and self.arguments is None and PLACEHOLDER.search(graph)
        object.__setattr__(self, "graph", graph if is_open else graph_named(graph))

    @property
    def has_matrix_options(self) -> bool:
        return any(getattr(self, k) != getattr(CodeSpec, k) for k in MatrixOptions.__annotations__)

    def as_exported(self) -> "CodeSpec":
        """Our own files hold checks in our own order."""
        return replace(self, generator=bool(self.generator), edge_order=self.edge_order or "lower")

    @property
    def role(self) -> str:
        """What messages call the matrix."""
        return "generator" if self.generator else "parity-check"

    @property
    def name(self) -> str:
        """What results call the code, without loading it."""
        if isinstance(source := self.source, str | os.PathLike):
            return os.fspath(source)
        return source.name if isinstance(source, Code) else getattr(source, "__name__", "custom")

    @property
    def is_built_in(self) -> bool:
        return isinstance(self.source, str) and family_named(self.source) is not None

    @property
    def _is_path(self) -> bool:
        return isinstance(self.source, str | os.PathLike) and not self.is_built_in

    @property
    def is_pattern(self) -> bool:
        """Whether it names a file for each n, or for each value of the arguments."""
        has_names = any(f"{{{name}}}" in self.name for name in self.arguments or ["n"])
        return self._is_path and has_names and not os.path.exists(self.name)

    @property
    def is_family(self) -> bool:
        """Whether it needs an n."""
        takes_n = callable(self.source) or self.is_built_in or self.is_pattern
        return takes_n and self.n is None and self.arguments is None

    def file(self, n: int | None = None) -> str | None:
        """That which the code is read from, if any."""
        if not self._is_path:
            return getattr(self.source, "source", None)
        values = self.arguments or {"n": self.n if n is None else n}
        return filled(self.name, values) if self.is_pattern else self.name

    @property
    def n(self) -> int | None:
        """The number of nodes, if the graph fixes it."""
        return self.graph.n if isinstance(self.graph, Topology) else None

    @property
    def split(self) -> Split | None:
        return split_of(self.graph)

    @property
    def field(self) -> FiniteField:
        """For a code that declares none of its own."""
        if self.q is None and self.modulus is not None:
            raise InputError("a modulus needs q (--q), the size of the field")
        return finite_field(2 if self.q is None else self.q, self.modulus)

    def graph_at(self, n: int | None) -> Topology:
        return topology_of(self.graph, n)

    def require_met(self, code: Code) -> None:
        """An option never changes a code that says what it is."""
        asked = self.split or (self.graph.name if isinstance(self.graph, Topology) else self.graph)
        if self.graph not in (None, code.graph, code.graph.kind):
            raise InputError(
                f"{code.name} is a code on {code.graph.description}, "
                f"which the option graph ({asked}) contradicts"
            )
        if self.q not in (None, code.q):
            remark = provenance(code).remark
            raise InputError(
                f"{code.name} has labels in {code.field.name}, which the option q ({self.q}) "
                "contradicts" + (f"; {remark}" if remark else "")
            )
        if self.modulus is not None and finite_field(code.q, self.modulus) != code.field:
            raise InputError(
                f"{code.name} has labels in {code.field.description}, "
                "which the option modulus contradicts"
            )


def graph_named(graph: GraphLike, n: int | None = None) -> Topology | str | None:
    """`graph` may be a file of pairs. To a list of pairs, `n` adds nodes without edges."""
    if isinstance(graph, os.PathLike) or (isinstance(graph, str) and not is_kind(graph)):
        if not os.path.exists(graph):
            raise InputError(
                f"graph must be one of {KINDS}, or a file that exists, not {os.fspath(graph)!r}"
            )
        from graphcodes.codes.loading.graph_files import read_topology  # slow to import

        graph = read_topology(graph)
    return None if graph is None else parse_graph(graph, None if isinstance(graph, str) else n)


def split_of(graph: Topology | str | None) -> Split | None:
    return graph.split if isinstance(graph, Topology) else None


def declared(code: Code, split: Split | None) -> Code:
    """The code with its declared shape, disks:K+MxS, which it must have."""
    if split is None or split == code.split:
        return code
    # The default rho of a construction is what it is known to correct.
    rho = split.parity if code.origin == "user" else code.default_rho
    code = code.replaced(split=split, default_rho=rho)
    dimension, wanted = code.dimension, split.data * split.symbols
    if dimension != wanted:
        raise InputError(
            f"{split} holds {wanted} data symbols, but this code has the dimension {dimension}. "
            "So it is another code than was declared, or its rows depend on each other"
        )
    return code


def optional_spec(code: CodeLike | None, options: Mapping[str, Any]) -> CodeSpec | None:
    """For a function that can do without a code."""
    spec = CodeSpec(
        code, **{key: options[key] for key in options.keys() & CodeOptions.__annotations__}
    )
    if code is None and spec != CodeSpec():
        raise InputError("the options that say what a code is, such as graph and q, need a code")
    return None if code is None else spec
