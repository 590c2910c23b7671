"""From what a user calls a code to the code."""

import inspect
import os
from collections.abc import Callable
from dataclasses import replace
from typing import Any, Unpack

from graphcodes.codes.base.arguments import PLACEHOLDER, Arguments, Point, with_arguments
from graphcodes.codes.base.errors import MAX_LISTED_NODES, InputError, NoCode, brief, whole_number
from graphcodes.codes.base.options import CodeOptions
from graphcodes.codes.code.code import Code
from graphcodes.codes.code.provenance import noted, provenance
from graphcodes.codes.constructions.names import NAMES, family_named
from graphcodes.codes.loading.spec import CodeLike, CodeSpec, declared
from graphcodes.codes.loading.user_function import is_function


def load_code(code: CodeLike, n: int | None = None, **options: Unpack[CodeOptions]) -> Code:
    """Build a code from its name, a file, or a function of n that returns its checks.

    A function may instead take `arguments` by name, such as the prime of an array code. In a file's
    name, {n} stands for the number of nodes, and {p} for the argument p.

    `graph` is undirected, simple, directed, array:RxC, disks:NxS, disks:K+M, disks:K+MxS, a list of
    pairs, a file of pairs or a NetworkX graph. Labels lie in GF(`q`), modulo the Conway polynomial
    unless `modulus` names another. For a file, the options of `from_matrix` say how to read it. On
    disks, `place` has the node that holds each column, such as its server or its zone.

    >>> load_code("slopes:2,4", 11)
    <Code slopes:2,4, n = 11, checks: 44>
    >>> def loops(n):
    ...     return [[(v, v)] for v in range(n)]
    >>> load_code(loops, 4, graph="directed", q=3)
    <Code loops, n = 4, directed, GF(3), checks: 4>
    """
    given = with_arguments(code, dict(options), CodeOptions.__annotations__)
    return load(CodeSpec(code, **given), n)


def load(spec: CodeSpec, n: Point | None = None) -> Code:
    if isinstance(n, Arguments):
        spec, n = replace(spec, arguments=n), None
    if spec.arguments:
        _require_used(spec, spec.arguments)
        n = spec.arguments.get("n") if n is None else n
    elif isinstance(spec.graph, str) and PLACEHOLDER.search(spec.graph):
        raise InputError(f"the graph {spec.graph} needs arguments by name, like p=5")
    code = _built(spec, n)
    code = noted(code, arguments=spec.arguments) if spec.arguments else code
    if spec.place is not None:
        from graphcodes.codes.loading.placing import placed  # slow to import

        code = placed(code, spec.place)
    return code.with_symmetries(spec.symmetries) if spec.symmetries else code


def _require_used(spec: CodeSpec, arguments: Arguments) -> None:
    for name in arguments:
        if not (callable(spec.source) or (spec.is_pattern and f"{{{name}}}" in spec.name)):
            raise InputError(
                f"{name} would be ignored: {spec.name} is neither FILE.py:FUNCTION nor the name of "
                f"a file with {{{name}}} in it"
            )


def _built(spec: CodeSpec, n: int | None) -> Code:
    source = spec.source
    if n is None and spec.is_family:
        raise InputError(f"{spec.name} needs n, the number of nodes")
    if isinstance(source, str) and (family := family_named(source)):
        return declared(family(spec.graph_at(n), spec.field), spec.split)
    if isinstance(source, Code):
        found = source
    elif callable(source):
        if not spec.arguments:
            n = whole_number("n of a listed code", spec.n if n is None else n, 1, MAX_LISTED_NODES)
        found = _made_by(spec, source, n)
    elif isinstance(source, str | os.PathLike) and os.path.exists(path := str(spec.file(n))):
        from graphcodes.codes.loading.code_file import read_code  # slow to import

        found = read_code(path, replace(spec, nodes=n))
    else:
        raise _not_found(spec, n)
    if n is not None and n not in (found.n, provenance(found).argument):
        raise InputError(f"{spec.file(n) or found.name} has n = {found.n}, not {brief(n)}")
    spec.require_met(found)
    return declared(found, spec.split)


def _not_found(spec: CodeSpec, n: int | None) -> InputError:
    source = spec.source
    if spec.is_pattern:
        return NoCode(
            f"the file {spec.file(n)!r}, for {spec.arguments or f'n = {n}'}, does not exist"
        )
    if isinstance(source, str) and is_function(source):
        return InputError(
            f"{source} would run a Python file, which only the command line does. In Python, pass "
            "the function itself"
        )
    if getattr(source, "ndim", None) == 2:
        return InputError("a matrix is not yet a code: pass from_matrix(matrix)")
    if isinstance(source, list | tuple):
        return InputError("a list is not yet a code: pass it to from_matrix or from_checks")
    shown = repr(spec.file(n)) if isinstance(source, str | os.PathLike) else brief(source)
    return InputError(f"code must be {NAMES} or a file that exists, not {shown}")


def _called(spec: CodeSpec, function: Callable[..., Any], n: int | None) -> Any:
    given, signature = spec.arguments or Arguments(), inspect.signature(function)
    try:
        signature.bind(**given) if given else signature.bind(n)
    except TypeError as error:
        example = " ".join(f"{name}=..." for name in signature.parameters) or "it has none"
        raise InputError(f"{spec.name}: {error}. Give its arguments by name: {example}") from None
    return function(**given) if given else function(n)


def _made_by(spec: CodeSpec, function: Callable[..., Any], n: int | None) -> Code:
    made, point = _called(spec, function, n), spec.arguments or f"n = {n}"
    if made is None:
        raise NoCode(f"{spec.name} returns None at {point}, so it has no code there")
    is_matrix = getattr(made, "ndim", None) == 2 and getattr(made, "dtype", "") != "O"
    if spec.has_matrix_options and not is_matrix:
        raise InputError(f"{spec.name} returns no matrix, so options for matrices do not apply")
    if isinstance(made, Code):  # it states its own graph, which may have another number of nodes
        source = spec.file() or provenance(made).source
        argument = None if made.n == n or spec.arguments else n
        return noted(made.replaced(), source=source, argument=argument, arguments=None)
    from graphcodes.codes.loading.readings import array_code, checks_code  # slow to import

    try:
        if is_matrix:
            code = array_code(spec.name, made, replace(spec, nodes=n))
        elif n is None and spec.n is None:
            raise InputError("a list of checks needs the argument n; or return from_checks(...)")
        else:
            graph = spec.graph_at(n)
            graph.require_own_numbers("a check")
            code = checks_code(spec.name, made, graph, spec)
    except InputError as error:
        raise InputError(f"{spec.name} at {point}: {error}") from None
    return noted(code, source=spec.file())


def on_nodes(code: Code, n: int | None) -> Code:
    """For a code that was loaded at the n of a word or a proof, which is a number of nodes."""
    if n not in (None, code.n):
        raise InputError(
            f"{code.name} gives a code on {code.n} nodes for the argument {n}, so the number of "
            "nodes does not tell which one is meant. Give its arguments by name, like p=5"
        )
    return code
