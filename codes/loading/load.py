"""From what a user calls a code to the code."""

import os
from collections.abc import Callable, Iterable, Mapping
from copy import copy
from dataclasses import dataclass, field, replace
from typing import Any

from graphcodes.codes.base.errors import MAX_LISTED_NODES, InputError, NoCode, brief, whole_number
from graphcodes.codes.base.files import PathLike
from graphcodes.codes.code.code import Code, voiced
from graphcodes.codes.code.listed import listed_code
from graphcodes.codes.constructions.names import NAMES, family_named
from graphcodes.codes.constructions.slopes import Slope, parse_slopes, slopes_in
from graphcodes.codes.graphs.naming import GraphLike
from graphcodes.codes.loading.declared import declared
from graphcodes.codes.loading.model import Model, Modulus, model_of
from graphcodes.codes.loading.reading_choices import MatrixOptions, Reading, reading_of

FunctionOfN = Callable[[int], Any]  # gives a Code, a list of checks or a parity-check matrix
Source = Code | PathLike | FunctionOfN


@dataclass(frozen=True)
class Request:
    """A code with the options that came with it: how to read it, and on which graph and field."""

    source: Source
    choices: Reading = field(default_factory=Reading)
    model: Model = field(default_factory=Model)
    symmetries: tuple[Any, ...] = ()  # as the user wrote them

    def __str__(self) -> str:
        return name_of(self)


CodeLike = Source | Request


def request_of(code: CodeLike) -> Request:
    return code if isinstance(code, Request) else Request(code)


def with_choices(code: CodeLike, choices: Reading) -> CodeLike:
    if choices == Reading():
        return code
    if not isinstance(request_of(code).source, str | os.PathLike) or is_built_in(code):
        raise InputError(f"the options for reading a matrix are for files, not for {name_of(code)}")
    return replace(request_of(code), choices=choices)


def with_model(
    code: CodeLike,
    graph: GraphLike,
    q: int | None,
    modulus: Modulus,
    matrix_options: MatrixOptions | None = None,
) -> CodeLike:
    """Every public function that takes a code passes the options that say what it is here."""
    code = with_choices(code, reading_of(matrix_options or {}))
    if graph is None and q is None and modulus is None:
        return code
    return replace(request_of(code), model=model_of(graph, q, modulus))


def with_symmetries(code: CodeLike, symmetries: Iterable[Any] | None) -> CodeLike:
    if symmetries is None:
        return code
    if not isinstance(symmetries, Iterable) or isinstance(symmetries, str | Mapping):
        raise InputError(f"symmetries must be a list of permutations, not {brief(symmetries)}")
    return replace(request_of(code), symmetries=tuple(symmetries))


def slopes_of(code: CodeLike) -> tuple[Slope, ...] | None:
    """The slopes beyond C2 if `code` is a slope code, else None."""
    source = request_of(code).source
    return parse_slopes(source) if isinstance(source, str) else slopes_in(source)


def is_built_in(code: CodeLike) -> bool:
    return isinstance(source := request_of(code).source, str) and family_named(source) is not None


def name_of(code: CodeLike) -> str:
    """What results call the code, without loading it."""
    if isinstance(source := request_of(code).source, str | os.PathLike):
        return os.fspath(source)
    return source.name if isinstance(source, Code) else getattr(source, "__name__", "custom")


def is_family(code: CodeLike) -> bool:
    """Whether `code` needs an n."""
    request = request_of(code)
    varies = callable(request.source) or is_built_in(code) or _is_pattern(code)
    return varies and request.model.n is None


def _is_pattern(code: CodeLike) -> bool:
    is_path = isinstance(request_of(code).source, str | os.PathLike)
    return is_path and "{n}" in name_of(code) and not os.path.exists(name_of(code))


def file_of(code: CodeLike, n: int | None) -> str | None:
    """The file that the code is read from, if any."""
    request = request_of(code)
    if not isinstance(request.source, str | os.PathLike) or is_built_in(code):
        return getattr(request.source, "source", None)
    size = request.model.n if n is None else n
    return name_of(code).replace("{n}", str(size)) if _is_pattern(code) else name_of(code)


def load_code(
    code: CodeLike,
    n: int | None = None,
    *,
    generator: bool | None = None,
    edge_order: str | None = None,
    loops: bool | None = None,
    transpose: bool = False,
    entries: str | None = None,
    graph: GraphLike = None,
    q: int | None = None,
    modulus: Modulus = None,
) -> Code:
    """Build a code from its name, a file, or a function of n that returns its checks.

    A function that returns a `Code` may take another parameter than its number of nodes, such as
    the prime of an array code. In a file's name, {n} stands for n.

    The first options say how to read a matrix, as in `from_matrix`.
    `graph` is undirected, simple, directed, array:RxC, disks:NxS, disks:K+M,
    disks:K+MxS, a list of pairs, a file of pairs or a NetworkX graph. Labels lie in GF(q), modulo
    the Conway polynomial unless `modulus` names another.

    >>> load_code("slopes:2,4", 11)
    <Code slopes:2,4, n = 11, checks: 44>
    >>> def loops(n):
    ...     return [[(v, v)] for v in range(n)]
    >>> load_code(loops, 4, graph="directed", q=3)
    <Code loops, n = 4, directed, GF(3), checks: 4>
    """
    code = with_choices(code, Reading(generator, edge_order, loops, transpose, entries))
    found = built_code(with_model(code, graph, q, modulus), n)
    return voiced(found) if isinstance(request_of(code).source, str | os.PathLike) else found


def built_code(code: CodeLike, n: int | None) -> Code:
    """`load_code`, which leaves the doubts about a file for its caller to voice."""
    found, symmetries = _built(code, n), request_of(code).symmetries
    return found.with_symmetries(symmetries) if symmetries else found


def _built(code: CodeLike, n: int | None) -> Code:
    request = request_of(code)
    source, model = request.source, request.model
    if n is None and is_family(code):
        raise InputError(f"{name_of(code)} needs n, the number of nodes")
    if isinstance(source, str) and (family := family_named(source)):
        return declared(family(model.graph_at(n), model.field), model.split)
    if isinstance(source, Code):
        found = source
    elif callable(source):
        n = whole_number("n of a listed code", model.n if n is None else n, 1, MAX_LISTED_NODES)
        found = _call(source, n, model)
        found.source = getattr(source, "source", found.source)
    elif isinstance(source, str | os.PathLike) and os.path.exists(path := str(file_of(code, n))):
        from graphcodes.codes.loading.code_file import read_code  # slow to import

        found = read_code(path, name_of(code), request.choices, model)
    else:
        raise _not_found(code, n)
    if n is not None and n not in (found.n, found.argument):
        raise InputError(f"{file_of(code, n) or found.name} has n = {found.n}, not {brief(n)}")
    model.require_met(found)
    return declared(found, model.split)


def _not_found(code: CodeLike, n: int | None) -> InputError:
    source = request_of(code).source
    if _is_pattern(code):
        return NoCode(f"the file {file_of(code, n)!r}, for n = {n}, does not exist")
    if isinstance(source, str) and source.rpartition(":")[0].lower().endswith(".py"):
        return InputError(
            f"{source} would run a Python file, which only the command line does. In Python, pass "
            "the function itself; for a manifest, export the code to a file"
        )
    if getattr(source, "ndim", None) == 2:
        return InputError("a matrix is not yet a code: pass from_matrix(matrix)")
    if isinstance(source, list | tuple):
        return InputError("a list is not yet a code: pass it to from_matrix or from_checks")
    shown = repr(file_of(code, n)) if isinstance(source, str | os.PathLike) else brief(source)
    return InputError(f"code must be {NAMES} or a file that exists, not {shown}")


def _call(family: FunctionOfN, n: int, model: Model) -> Code:
    made, name = family(n), name_of(family)
    if made is None:
        raise NoCode(f"{name} returns None at n = {n}, so it has no code there")
    if isinstance(made, Code):  # it states its own graph, which may have another number of nodes
        if made.argument != (argument := None if made.n == n else n):
            made = copy(made)
            made.argument = argument
        return made
    graph = model.graph_at(n)
    try:
        if getattr(made, "ndim", None) == 2 and getattr(made, "dtype", "") != "O":
            from graphcodes.codes.loading.matrix import matrix_code  # slow to import

            return matrix_code(made, name, model)
        return voiced(listed_code(graph, made, name, model.field))
    except InputError as error:
        raise InputError(f"{name} at n = {n}: {error}") from None


def on_nodes(code: Code, n: int | None) -> Code:
    """For a code that was loaded at the n of a word or a proof, which is a number of nodes."""
    if n not in (None, code.n):
        raise InputError(
            f"{code.name} gives a code on {code.n} nodes for the argument {n}, so the number of "
            "nodes does not tell which one is meant. Export that code, and name its file"
        )
    return code


def as_directed(code: CodeLike) -> CodeLike:
    return with_model(code, "directed", None, None)
