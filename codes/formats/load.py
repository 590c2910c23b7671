"""From what a user calls a code to the code."""

import os
from collections.abc import Callable, Iterable
from pathlib import Path

import numpy as np

from graphcodes.codes.code import Code
from graphcodes.codes.constructions.listed import from_checks
from graphcodes.codes.constructions.slopes import Slope, SlopeCode, parse_slopes
from graphcodes.codes.errors import InputError, brief, whole_number
from graphcodes.codes.formats.alist import parse_alist
from graphcodes.codes.formats.code_json import parse_code
from graphcodes.codes.formats.files import PathLike, read_text, reading
from graphcodes.codes.formats.matrix import from_entries, from_matrix
from graphcodes.codes.formats.matrix_market import BANNER, parse_mtx
from graphcodes.codes.formats.numpy_files import (
    NPY_MAGIC,
    ZIP_MAGIC,
    read_npy,
    read_npz,
    starts_with,
)
from graphcodes.codes.formats.table import parse_table
from graphcodes.codes.limits import MAX_LISTED_NODES

Family = Callable[[int], Code | Iterable[Iterable[Iterable[int]]]]
CodeLike = Code | PathLike | Family


def slopes_of(code: CodeLike) -> tuple[Slope, ...] | None:
    """The slopes beyond C2 if `code` is built in, else None."""
    if isinstance(code, SlopeCode):
        return code.slopes
    return parse_slopes(code) if isinstance(code, str) else None


def name_of(code: CodeLike) -> str:
    """What results call the code, without loading it."""
    if isinstance(code, str | os.PathLike):
        return os.fspath(code)
    return code.name if isinstance(code, Code) else getattr(code, "__name__", "custom")


def is_family(code: CodeLike) -> bool:
    """Whether `code` needs an n."""
    return callable(code) or (isinstance(code, str) and slopes_of(code) is not None)


def load_code(code: CodeLike, n: int | None = None) -> Code:
    """Build a code from its name, a file, or a function of n that returns its checks.

    >>> load_code("slopes:2,4", 11)
    <Code slopes:2,4, n = 11, checks: 44>
    >>> def loops(n):
    ...     return [[(v, v)] for v in range(n)]
    >>> load_code(loops, 4)
    <Code loops, n = 4, checks: 4>
    """
    if n is None and is_family(code):
        raise InputError(f"{getattr(code, '__name__', code)} needs n, the number of nodes")
    if n is not None and isinstance(code, str) and (slopes := slopes_of(code)) is not None:
        return SlopeCode(n, slopes, "c3" if code.strip().lower() == "c3" else None)
    if isinstance(code, Code):
        found = code
    elif callable(code):
        n = whole_number("n of a listed code", n, 1, MAX_LISTED_NODES)
        checks, name = code(n), getattr(code, "__name__", "custom")
        found = checks if isinstance(checks, Code) else from_checks(n, checks, name)
    elif isinstance(code, str | os.PathLike) and os.path.exists(code):
        with reading(code):
            found = _read(code)
        found.source = os.path.abspath(code)
    else:
        shown = repr(os.fspath(code)) if isinstance(code, str | os.PathLike) else brief(code)
        raise InputError(f"code must be c2, c3, slopes:A,B,... or a file that exists, not {shown}")
    if n is not None and n != found.n:
        raise InputError(f"{found.name} has n = {found.n}, not {brief(n)}")
    return found


def _read(path: PathLike) -> Code:
    name, suffix = os.fspath(path), Path(path).suffix.lower()
    if starts_with(path, NPY_MAGIC):
        return from_matrix(read_npy(path), name)
    if starts_with(path, ZIP_MAGIC):
        return from_entries(name, *read_npz(path))
    if suffix in (".npy", ".npz"):
        raise InputError(f"this is not a {suffix} file")
    text = read_text(path)
    opening = text.lstrip()[: len(BANNER)].lower()
    if suffix == ".json" or opening.startswith("{"):
        return parse_code(text, name)
    if suffix == ".mtx" or opening == BANNER.lower():
        return parse_mtx(text, name)
    if suffix == ".alist":
        return parse_alist(text, name)
    rows = parse_table(text)
    for index, row in enumerate(rows):
        if len(row) != len(rows[0]):
            raise InputError(
                f"row {index} (counting from 0) has {len(row)} cells, but row 0 has {len(rows[0])}"
            )
    return from_matrix(np.stack(rows), name)
