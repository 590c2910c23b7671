"""From the numbers of a matrix to a code, in the one reading that its options give."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from graphcodes.codes.algebra.linear import null_space, row_reduce
from graphcodes.codes.base.arrays import Ints
from graphcodes.codes.base.errors import MAX_CHECKS, InputError, whole_number
from graphcodes.codes.base.wording import count
from graphcodes.codes.code.code import Code, code_of_rows, require_listable
from graphcodes.codes.code.generator_code import GeneratorCode, has_few_words
from graphcodes.codes.code.listed import code_of_entries
from graphcodes.codes.code.provenance import noted
from graphcodes.codes.fields.finite_field import Symbols
from graphcodes.codes.graphs.topology import Split, Topology
from graphcodes.codes.loading.columns import (
    ColumnEdges,
    assumed_columns,
    by_stripes,
    columns_in_order,
    named_columns,
    named_edges,
)
from graphcodes.codes.loading.elements import IN_WORDS
from graphcodes.codes.loading.numbers import RawMatrix, Sparse
from graphcodes.codes.loading.spec import declared
from graphcodes.codes.loading.text.edge_names import is_shuffled, named_pairs


class Role(NamedTuple):
    generator: bool
    transpose: bool
    is_part: bool = False  # it lacks the identity matrix, and with it the parity disks


class Layout(NamedTuple):
    """The rows of `matrix` are checks, codewords or parity rows, as the `role` says."""

    matrix: RawMatrix
    role: Role
    columns: ColumnEdges
    is_named: bool = False  # by a header

    def rank(self, of_matrix: int) -> int:
        """That of the code. For a whole matrix, the same sum also gives the matrix's own."""
        if self.role.is_part:
            return self.matrix.shape[0]
        edges = self.columns.graph.num_edges
        return edges - of_matrix if self.role.generator else of_matrix


def laid_out(matrix: RawMatrix) -> Layout:
    spec, (height, width) = matrix.spec, matrix.shape
    role, kind = Role(bool(spec.generator), spec.transpose), spec.graph or "undirected"
    if spec.split:
        role = _role_on(spec.split, matrix)
    elif not named_pairs(matrix.header, width) and named_pairs(matrix.labels, height):
        role = role._replace(transpose=True)
    matrix = matrix.transposed() if role.transpose else matrix
    whole_number("the number of checks", matrix.shape[0], 0, MAX_CHECKS)
    pairs = named_edges(matrix)
    if not (pairs or spec.edge_order) and is_shuffled(matrix.header, matrix.shape[1]):
        raise InputError(
            "its header numbers the columns out of order. Sort them; or if they stand as they are "
            "meant, give --edge-order"
        )
    if role.is_part and isinstance(kind, Topology):
        if any(names != sorted(names) for names in (pairs, named_pairs(matrix.labels, height))):
            raise InputError("its labels name the symbols out of order; put them disk after disk")
        return Layout(matrix, role, columns_in_order(kind, spec.edge_order, True))
    if pairs:
        return Layout(matrix, role, named_columns(kind, pairs, spec), is_named=True)
    spec = replace(spec, transpose=role.transpose)
    return Layout(matrix, role, assumed_columns(kind, matrix.shape, spec))


def _role_on(split: Split, matrix: RawMatrix) -> Role:
    """The shape decides. The options are needed only where it leaves two readings.

    Parity rows are the P of the checks [P | I], and parity columns that of the words [I | P].
    """
    k, m = split.data * split.symbols, split.parity * split.symbols
    spec, (height, width) = matrix.spec, matrix.shape
    if {height, width} == {k, m}:
        is_generator = spec.generator is not None and spec.generator != spec.transpose
        return Role(False, is_generator if k == m else height == k, is_part=True)
    # Rows may depend on each other, so any number of them will do if the dimension comes out right.
    transpose = spec.transpose if height == width else height == k + m
    rows, columns = (width, height) if transpose else (height, width)
    if columns != k + m or (transpose and not spec.transpose and rows not in (k, m)):
        raise InputError(
            f"it is {height} x {width}, but a matrix for {split} is {m} x {k} as parity rows, "
            f"{m} x {k + m} as checks, {k} x {k + m} as a generator, or the transpose of one"
        )
    return Role(rows == k != m if spec.generator is None else spec.generator, transpose)


def code_of(name: str, layout: Layout) -> Code:
    matrix, role, (graph, edges), _ = layout
    code = _generated(name, layout) if role.generator else _as_written(name, layout)
    own = None if np.array_equal(edges, np.arange(graph.num_edges)) else edges
    return noted(declared(code, matrix.spec.split), columns=own, is_derived=role.is_part)


def rows_as_written(layout: Layout) -> Symbols:
    """The checks or the words, with a column for each edge and without any elimination."""
    rows = _as_written("", layout).parity_check_matrix()
    return rows[: layout.matrix.shape[0]] if layout.role.generator else rows


def _generated(name: str, layout: Layout) -> Code:
    matrix, role, columns, _ = layout
    code, identity = _spanned(name, matrix, columns), matrix.identity()
    (height, width), dimension = matrix.shape, code.num_edges - code.num_checks
    if dimension < height and not (matrix.spec.split or matrix.spec.shape):
        shape = f"{width}x{height}" if role.transpose else f"{height}x{width}"
        raise InputError(
            f"the {height} words of this generator depend on each other: they span a code of "
            f"dimension {dimension}, which cannot hold {height} data symbols. If their span is "
            f"meant, confirm it with --shape {shape}"
        )
    return code.replaced(data_edges=columns.edges[slice(0) if identity is None else identity])


def _as_written(name: str, layout: Layout) -> Code:
    """With the rows as checks. A parity row says what combination of the data its symbol is."""
    matrix, role, columns, _ = layout
    if not (role.is_part and (split := matrix.spec.split)):
        return _checked(name, matrix, columns)
    rows, field = matrix.dense(), matrix.field
    if matrix.spec.edge_order == "stripes":
        parity, data = (
            np.argsort(by_stripes(n, split.symbols)) for n in (split.parity, split.data)
        )
        rows = rows[parity][:, data]
    identity = field.negative(np.eye(len(rows), dtype=field.dtype))
    return code_of_rows(name, columns.graph, np.hstack([rows, identity]), field)


def _checked(name: str, matrix: RawMatrix, columns: ColumnEdges) -> Code:
    """Where the loops have no columns, a further check for each fixes it at zero."""
    graph, field, height = columns.graph, matrix.field, matrix.shape[0]
    loops = _without_column(columns)
    further = height + np.arange(len(loops))
    require_listable(graph, height + len(loops), field)
    if isinstance(entries := matrix.entries, Sparse):
        checks = np.concatenate([entries.rows, further])
        edges = np.concatenate([columns.edges[entries.columns], loops])
        values = np.concatenate([entries.values, np.ones(len(loops), field.dtype)])
        return code_of_entries(name, graph, height + len(loops), checks, edges, values, field)
    if np.array_equal(columns.edges, np.arange(graph.num_edges)):
        return code_of_rows(name, graph, entries, field)
    rows = np.zeros((height + len(loops), graph.num_edges), dtype=field.dtype)
    rows[:height, columns.edges] = entries
    rows[further, loops] = 1
    return code_of_rows(name, graph, rows, field)


def _spanned(name: str, matrix: RawMatrix, columns: ColumnEdges) -> Code:
    """Stored files depend on the checks, whose pivots are the last columns for bits alone."""
    graph, field, (_, width) = columns.graph, matrix.field, matrix.shape
    order = np.arange(width)[:: -1 if field.is_binary else 1]
    reduced, places = row_reduce(field, matrix.dense()[:, order])
    if not has_few_words(len(places), graph.num_edges):
        require_listable(graph, width - len(places), field)
        checks = null_space(field, reduced)
        checks = checks[::-1, ::-1] if field.is_binary else checks
        return _checked(name, RawMatrix(checks, matrix.spec), columns)
    words = np.zeros((len(places), graph.num_edges), field.dtype)
    words[:, columns.edges[order]] = reduced
    others = np.concatenate([np.delete(columns.edges, order[places]), _without_column(columns)])
    return GeneratorCode(name, graph, field, words, columns.edges[order[places]], others)


def _without_column(columns: ColumnEdges) -> Ints:
    return np.flatnonzero(np.bincount(columns.edges, minlength=columns.graph.num_edges) == 0)


def description(layout: Layout) -> str:
    """For the line `read as`."""
    matrix, role, columns, is_named = layout
    graph, order, field = columns.graph, matrix.spec.edge_order, matrix.field.description
    line, other = ("column", "row") if role.transpose else ("row", "column")
    notation = IN_WORDS.get(matrix.notation) if matrix.field.m > 1 else None
    ending = f"; its entries are {notation}" if notation else ""
    if role.is_part and graph.split:
        height, width = matrix.shape[:: -1 if role.transpose else 1]
        disks = count(graph.split.data, "disk") + (", by stripes" if order == "stripes" else "")
        size = f"the parity {line}s ({height} x {width})"
        return f"{size} of a code over {field}, with the data on the first {disks}{ending}"
    kind = "generator" if role.generator else "parity-check"
    text = f"a {kind} matrix of {count(matrix.shape[0], line)} over {field}"
    if graph.kind == "disks" and not is_named:
        place = f"{graph.n}s + v" if order == "stripes" else f"{graph.degree}v + s"
        rule = "v is disk v" if graph.degree == 1 else f"{place} is symbol s of disk v"
        return f"{text}; on {graph.name}, {other} {rule}{ending}"
    where = graph.description
    if not columns.has_all:
        where = where.removesuffix(", with loops") + ", with the loops fixed at zero"
    how = f"in {order or 'lower'}-triangle order" if graph.mirrored else "in the order"
    if is_named:
        how = "as its header names them" + (graph.renumbering and f" ({graph.renumbering})")
    first = graph.edge_text(columns.edges[:4].tolist())
    return (
        f"{text}; its {other}s are the {graph.nouns.edge}s of {where}, {how}: {first} ...{ending}"
    )
