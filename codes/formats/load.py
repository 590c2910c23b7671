"""From what a user calls a code to the code."""

import os
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from graphcodes.codes.code import Code, voiced
from graphcodes.codes.constructions.listed import from_checks
from graphcodes.codes.constructions.names import NAMES, family_named
from graphcodes.codes.constructions.slopes import Slope, SlopeCode, parse_slopes
from graphcodes.codes.errors import InputError, brief, whole_number
from graphcodes.codes.formats.files import PathLike
from graphcodes.codes.formats.matrix import Reading, from_matrix
from graphcodes.codes.limits import MAX_LISTED_NODES

Family = Callable[[int], Any]  # gives a Code, a list of checks or a parity-check matrix


@dataclass(frozen=True)
class CodeFile:
    """A file, or with {n} in its name a file for each n, and how to read it."""

    path: PathLike
    choices: Reading

    def __fspath__(self) -> str:
        return os.fspath(self.path)


CodeLike = Code | PathLike | Family


def slopes_of(code: CodeLike) -> tuple[Slope, ...] | None:
    """The slopes beyond C2 if `code` is a slope code, else None."""
    if isinstance(code, SlopeCode):
        return code.slopes
    return parse_slopes(code) if isinstance(code, str) else None


def is_built_in(code: CodeLike) -> bool:
    return isinstance(code, str) and family_named(code) is not None


def name_of(code: CodeLike) -> str:
    """What results call the code, without loading it."""
    if isinstance(code, str | os.PathLike):
        return os.fspath(code)
    return code.name if isinstance(code, Code) else getattr(code, "__name__", "custom")


def is_family(code: CodeLike) -> bool:
    """Whether `code` needs an n."""
    return callable(code) or is_built_in(code) or _is_pattern(code)


def _is_pattern(code: CodeLike) -> bool:
    is_path = isinstance(code, str | os.PathLike)
    return is_path and "{n}" in name_of(code) and not os.path.exists(name_of(code))


def file_of(code: CodeLike, n: int | None) -> str | None:
    """The file that the code is read from, if any."""
    if not isinstance(code, str | os.PathLike) or is_built_in(code):
        return getattr(code, "source", None)
    return name_of(code).replace("{n}", str(n)) if _is_pattern(code) else name_of(code)


def load_code(
    code: CodeLike,
    n: int | None = None,
    *,
    generator: bool | None = None,
    edge_order: str | None = None,
    loops: bool | None = None,
    transpose: bool = False,
) -> Code:
    """Build a code from its name, a file, or a function of n that returns its checks.

    In a file's name, {n} stands for n. The options say how to read a matrix, as in `from_matrix`.

    >>> load_code("slopes:2,4", 11)
    <Code slopes:2,4, n = 11, checks: 44>
    >>> def loops(n):
    ...     return [[(v, v)] for v in range(n)]
    >>> load_code(loops, 4)
    <Code loops, n = 4, checks: 4>
    """
    found = built_code(with_choices(code, Reading(generator, edge_order, loops, transpose)), n)
    return voiced(found) if isinstance(code, str | os.PathLike) else found


def with_choices(code: CodeLike, choices: Reading) -> CodeLike:
    if choices == Reading():
        return code
    if not isinstance(code, str | os.PathLike) or is_built_in(code):
        raise InputError(f"the options for reading a matrix are for files, not for {name_of(code)}")
    return CodeFile(code, choices)


def built_code(code: CodeLike, n: int | None) -> Code:
    """`load_code`, which leaves the doubts about a file for its caller to voice."""
    if n is None and is_family(code):
        raise InputError(f"{name_of(code)} needs n, the number of nodes")
    if n is not None and isinstance(code, str) and (family := family_named(code)):
        return family(n)
    if isinstance(code, Code):
        found = code
    elif callable(code):
        found = _call(code, whole_number("n of a listed code", n, 1, MAX_LISTED_NODES))
    elif isinstance(code, str | os.PathLike) and os.path.exists(path := str(file_of(code, n))):
        from graphcodes.codes.formats.code_file import read_code  # slow to import

        found = read_code(path, name_of(code), getattr(code, "choices", Reading()))
    elif _is_pattern(code):
        raise InputError(f"the file {file_of(code, n)!r}, for n = {n}, does not exist")
    else:
        shown = repr(file_of(code, n)) if isinstance(code, str | os.PathLike) else brief(code)
        raise InputError(f"code must be {NAMES} or a file that exists, not {shown}")
    if n is not None and n != found.n:
        raise InputError(f"{file_of(code, n) or found.name} has n = {found.n}, not {brief(n)}")
    return found


def _call(family: Family, n: int) -> Code:
    made, name = family(n), name_of(family)
    if isinstance(made, Code):
        return made
    is_matrix = getattr(made, "ndim", None) == 2 and getattr(made, "dtype", "") != "O"
    return from_matrix(made, name) if is_matrix else from_checks(n, made, name)
