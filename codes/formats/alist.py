"""Superseded by `code_writers`."""

from collections.abc import Iterator

from graphcodes.codes.code import Code
from graphcodes.codes.formats.matrices import alist, raw


def alist_lines(code: Code) -> Iterator[str]:
    return alist.alist_lines(raw.sparse_checks(code), code.q)
