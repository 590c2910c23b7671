"""What a matrix of bits means: which side is the edges, their order, and what a row is."""

from dataclasses import dataclass
from math import isqrt
from typing import Any

import numpy as np

from graphcodes.codes.algebra.gf2.dense import Span, from_bits, to_bits
from graphcodes.codes.clock import checkpoint
from graphcodes.codes.code import Code, voiced
from graphcodes.codes.constructions.listed import (
    code_of_entries,
    code_of_rows,
)
from graphcodes.codes.errors import InputError, one_of, whole_number
from graphcodes.codes.formats.bit_matrix import BitMatrix, Sparse, from_array
from graphcodes.codes.formats.declarations import says_checks, says_generator
from graphcodes.codes.formats.doubts import gap_doubts, header_doubts, order_doubts, shape_doubts
from graphcodes.codes.formats.edge_names import (
    Columns,
    columns_in_order,
    named_columns,
    names_edges,
)
from graphcodes.codes.graphs.edges import edge_list, edge_numbers, nodes_for, num_edges
from graphcodes.codes.limits import MAX_CHECKS, MAX_LISTED_NODES

ORDERS = ("lower", "upper")
_ORDER_TEXT = {"lower": "lower-triangle order", "upper": "upper-triangle order"}


@dataclass(frozen=True)
class Reading:
    """The user's choices. None leaves one to the file, or else to the usual convention."""

    generator: bool | None = None
    edge_order: str | None = None
    loops: bool | None = None
    transpose: bool = False

    def __post_init__(self) -> None:
        one_of("edge_order", self.edge_order or "lower", ORDERS)


def from_matrix(
    matrix: Any,
    name: str = "custom",
    *,
    generator: bool = False,
    edge_order: str | None = None,
    loops: bool | None = None,
    transpose: bool = False,
) -> Code:
    """The code with this parity-check matrix, dense or SciPy sparse.

    The edge (i, j) with i >= j is column i(i+1)/2 + j, unless `edge_order` is "upper", which is
    the order of `numpy.triu_indices`. With `loops=False` the loops have no columns and are fixed
    at zero. With `generator` the rows are codewords, and with `transpose` they are the edges.

    >>> from_matrix([[1, 0, 1], [0, 1, 0]])
    <Code custom, n = 2, checks: 2>
    >>> from_matrix([[1, 1, 1]], generator=True, loops=False)
    <Code custom, n = 3, checks: 5>
    """
    code = code_of(from_array(matrix), name, Reading(generator, edge_order, loops, transpose))
    code.reading = None  # the caller has just said how
    return voiced(code)


def code_of(matrix: BitMatrix, name: str, reading: Reading) -> Code:
    """With its `reading` and its `doubts`."""
    generator = _is_generator(matrix, reading)
    height, width = matrix.shape
    transpose = reading.transpose or bool(
        not named_columns(matrix.header, width) and named_columns(matrix.labels, height)
    )
    doubts = [*gap_doubts(matrix)]
    matrix = matrix.transposed() if transpose else matrix
    named = _named(matrix)
    columns = named or _assumed_columns(matrix, reading)
    whole_number("the number of checks", matrix.shape[0], 0, MAX_CHECKS)
    if named:
        _require_agreement(named, reading)
        doubts += ["its nodes count from 1, but results count from 0"] * named.first_node
    else:
        doubts += shape_doubts(
            matrix, columns, reading.transpose, generator or reading.generator is False
        )
        if reading.edge_order is None:
            doubts += header_doubts(matrix)
        if reading.edge_order is None and reading.loops is None and not generator:
            doubts += order_doubts(matrix, columns.n)
    if generator and says_checks(matrix.notes) and not says_generator(matrix.notes):
        doubts.append("it was read as a generator matrix, but calls itself a parity-check matrix")

    code = _spanned(name, matrix, columns) if generator else _checked(name, matrix, columns)
    code.reading = _description(matrix, columns, generator, transpose, bool(named), reading)
    code.doubts = tuple(doubts)
    return code


def _is_generator(matrix: BitMatrix, reading: Reading) -> bool:
    if reading.generator is None and (note := says_generator(matrix.notes)):
        raise InputError(
            f"it says {note[:80]!r}. If its rows are codewords, give --generator; if they are "
            "checks, give --parity-check (in Python, generator=True or False)"
        )
    return bool(reading.generator)


def _named(matrix: BitMatrix) -> Columns | None:
    """`numpy.savetxt` writes a header as a comment."""
    texts = [
        matrix.header,
        *(note for note in matrix.notes if names_edges(note) and "..." not in note),
    ]
    return next(filter(None, (named_columns(text, matrix.shape[1]) for text in texts)), None)


def _assumed_columns(matrix: BitMatrix, reading: Reading) -> Columns:
    height, width = matrix.shape
    loops = reading.loops is not False
    if not (n := nodes_for(width)):
        hints = [
            f"; its transpose would fit n = {k + (not loops)} (--transpose)"
            for k in [nodes_for(height)]
            if k
        ]
        if width > 1 and isqrt(width) ** 2 == width:
            hints.append(f"; that is {isqrt(width)} x {isqrt(width)}, but codes are undirected")
        rule = "n(n+1)/2" if loops else "n(n-1)/2"
        raise InputError(
            f"a parity-check matrix needs {rule} columns, one per edge, not {width}{''.join(hints)}"
        )
    n = whole_number("n of a listed code", n + (not loops), 1, MAX_LISTED_NODES)
    return columns_in_order(n, reading.edge_order or "lower", loops)


def _require_agreement(named: Columns, reading: Reading) -> None:
    loops_differ = reading.loops not in (None, named.loops)
    order = reading.edge_order and columns_in_order(named.n, reading.edge_order, named.loops)
    if loops_differ or (order and not np.array_equal(order.edges, named.edges)):
        raise InputError(
            "its header names the edges, and the options that were given contradict it"
        )


def _checked(name: str, matrix: BitMatrix, columns: Columns) -> Code:
    """Where the loops have no columns, a further check for each fixes it at zero."""
    (height, width), n = matrix.shape, columns.n
    nodes = np.arange(0 if columns.loops else n)
    if isinstance(bits := matrix.bits, Sparse):
        checks = np.concatenate([bits.rows, height + nodes])
        edges = np.concatenate([columns.edges[bits.columns], edge_numbers(nodes, nodes)])
        return code_of_entries(name, n, height + len(nodes), checks, edges)
    if columns.loops and np.array_equal(columns.edges, np.arange(width)):
        return code_of_rows(name, n, bits)
    rows = np.zeros((height + len(nodes), num_edges(n)), dtype=np.uint8)
    rows[:height, columns.edges] = bits
    rows[height + nodes, edge_numbers(nodes, nodes)] = 1
    return code_of_rows(name, n, rows)


def _spanned(name: str, matrix: BitMatrix, columns: Columns) -> Code:
    """The checks are a basis of the vectors that are orthogonal to every row."""
    width, span = matrix.shape[1], Span()
    for row in from_bits(matrix.dense()):
        checkpoint()
        span.add(row)
    whole_number("the number of checks", width - len(span), 0, MAX_CHECKS)
    checks = to_bits(list(span.orthogonal((1 << width) - 1)), width)
    return _checked(name, BitMatrix(checks), columns)


def _description(
    matrix: BitMatrix,
    columns: Columns,
    generator: bool,
    transpose: bool,
    named: bool,
    reading: Reading,
) -> str:
    kind = "generator" if generator else "parity-check"
    first = " ".join(f"{i}-{j}" for i, j in edge_list(columns.edges[:4]))
    order = reading.edge_order or "lower"
    other = " (the other is --edge-order upper)" * (reading.edge_order is None)
    how = "as its labels name them" if named else f"in {_ORDER_TEXT[order]}"
    return (
        f"a {kind} matrix of {matrix.shape[0]} {'columns' if transpose else 'rows'}; its "
        f"{'rows' if transpose else 'columns'} are the edges among {columns.n} nodes, "
        f"{'with loops' if columns.loops else 'with the loops fixed at zero'}, {how}: {first} ..."
        + other
        * (not named)
    )
