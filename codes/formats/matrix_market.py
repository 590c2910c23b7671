"""Superseded by `code_writers`."""

from collections.abc import Iterator

from graphcodes.codes.code import Code
from graphcodes.codes.formats.matrices import matrix_market, raw
from graphcodes.codes.formats.meaning.declarations import graph_comment


def mtx_lines(code: Code) -> Iterator[str]:
    return matrix_market.mtx_lines(raw.sparse_checks(code), code.field, [graph_comment(code.graph)])
