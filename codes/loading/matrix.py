"""From a matrix to a code: which side is the edges, of which graph, and what a row is."""

from dataclasses import replace
from typing import Any

import numpy as np

from graphcodes.codes.algebra.linear import null_space, row_reduce
from graphcodes.codes.base.arrays import Ints
from graphcodes.codes.base.errors import MAX_CHECKS, InputError, whole_number
from graphcodes.codes.base.wording import count, plural
from graphcodes.codes.code.code import Code, code_of_rows, require_listable
from graphcodes.codes.code.generator_code import GeneratorCode, has_few_words
from graphcodes.codes.code.listed import code_of_entries
from graphcodes.codes.code.provenance import doubt, noted, provenance, warn_of_doubts
from graphcodes.codes.formats.matrices.raw import RawMatrix, Sparse, from_array
from graphcodes.codes.formats.text.declarations import (
    declared_graphs,
    graph_comment,
    is_name_of_generator,
    says_checks,
    says_generator,
)
from graphcodes.codes.formats.text.edge_names import named_pairs, names_edges
from graphcodes.codes.formats.text.notation import IN_WORDS
from graphcodes.codes.graphs.kinds import Disks
from graphcodes.codes.graphs.naming import GraphLike
from graphcodes.codes.graphs.topology import Split, Topology
from graphcodes.codes.loading import doubts
from graphcodes.codes.loading.assumptions import modulus_doubts, quotes, size_doubts, unused
from graphcodes.codes.loading.columns import (
    ColumnEdges,
    GraphOrKind,
    assumed_columns,
    named_columns,
    named_edges,
)
from graphcodes.codes.loading.matrix_roles import as_whole, completed, role_of
from graphcodes.codes.loading.spec import CodeSpec, Modulus, declared, split_of

_AS_NAMED = "as its labels name them"


def from_matrix(
    matrix: Any,
    name: str = "custom",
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
    """The code with this parity-check matrix: a list of rows, an array or a SciPy sparse matrix.

    A column is an edge of `graph`, and n follows from the width. On the default graph, the edge
    (i, j) with i >= j is column i(i+1)/2 + j, unless `edge_order` is "upper", which is the order
    of `numpy.triu_indices`. With `loops=False` the loops have no columns and are fixed at zero.
    With `generator` the rows are codewords, and with `transpose` they are the edges. On the graph
    disks:K+M, the matrix's shape says what it is, and it may be the parity rows alone.

    The entries are bits, or elements of GF(q). A galois array brings its own field. With
    `entries="powers"` they are exponents of x, and -1 is zero; a file may also be "hex".

    >>> from_matrix([[1, 0, 1], [0, 1, 0]])
    <Code custom, n = 2, checks: 2>
    >>> from_matrix([[1, 1, 1]], generator=True, loops=False)
    <Code custom, n = 3, checks: 5>
    >>> from_matrix([[1, 1, 1], [1, 2, -1]], graph="disks:3+2", q=5).parity_check_matrix()
    array([[1, 1, 1, 4, 0],
           [1, 2, 4, 0, 4]], dtype=uint8)
    """
    spec = CodeSpec(None, graph, q, modulus, generator, edge_order, loops, transpose, entries)
    return matrix_code(matrix, name, spec)


def matrix_code(matrix: Any, name: str, spec: CodeSpec) -> Code:
    """`from_matrix`, also for the matrix that a function returns."""
    raw = from_array(matrix, spec, entries=spec.entries)
    if spec.split:
        code = code_of(raw, name, spec)
        noted(code, unused=())
        return warn_of_doubts(code)
    code = code_of(raw, name, replace(spec, source=None, generator=bool(spec.generator)))
    noted(code, unused=())
    if raw.notation != "signed":
        noted(code, reading=None)  # the caller has just said how
    if spec.generator is None:
        checks = raw.transposed() if spec.transpose else raw
        doubt(code, *doubts.parity_doubts(checks, code.graph))
    if spec.source and is_name_of_generator(name.rpartition(":")[2]):
        doubt(code, "it was read as checks; for codewords, return from_matrix(generator=True)")
    return warn_of_doubts(code)


def code_of(matrix: RawMatrix, name: str, spec: CodeSpec) -> Code:
    """With its `reading` and its `doubts`."""
    stated = [matrix.graph, *declared_graphs(matrix.notes)]
    given = settled_graph(stated, spec)
    if isinstance(given, Topology) and given.split:
        code = _on_declared_shape(matrix, name, spec, given, given.split)
    else:
        # A file that states its graph with its n, as ours do, follows our conventions.
        is_ours = any(isinstance(graph, Topology) for graph in stated)
        code = _on_graph(matrix, name, spec, given, is_ours)
    noted(code, doubts=(*matrix.doubts, *doubts.total_doubts(matrix), *provenance(code).doubts))
    _add_assumptions(code, matrix, spec)
    return code


def _add_assumptions(code: Code, matrix: RawMatrix, spec: CodeSpec) -> None:
    field, texts, largest = matrix.field, [*matrix.notes, *matrix.keys], matrix.largest
    if spec.q is None:
        doubt(code, *size_doubts(texts, field, largest))
    if spec.modulus is None and largest >= field.p:  # else the modulus has no part in it
        doubt(code, *modulus_doubts(texts, field, matrix.notation))
    if matrix.notation in IN_WORDS and field.m > 1:
        noted(
            code, reading=f"{provenance(code).reading}; its entries are {IN_WORDS[matrix.notation]}"
        )
    passed_over = [*unused(texts, field), " ".join(matrix.header.split()), matrix.labels]
    is_named = _AS_NAMED in str(provenance(code).reading)
    noted(code, unused=quotes(text for text in passed_over if not (is_named and names_edges(text))))


def _on_declared_shape(
    matrix: RawMatrix, name: str, spec: CodeSpec, graph: Topology, split: Split
) -> Code:
    role = role_of(matrix, split, spec)
    whole = completed(matrix, role) if role.is_part else matrix
    if role.name:  # it has just as many rows as it needs, so it is one matrix
        whole = replace(whole, gaps=())
    code = _on_graph(whole, name, as_whole(spec, role), graph, is_ours=False)
    if role.is_part:
        how = (
            f"the {role.name} ({role.shape[0]} x {role.shape[1]}) of a code over "
            f"{matrix.field.description}, with the data on the first {count(split.data, 'disk')}"
        )
        noted(code, reading=how)
    elif not role.generator and spec.generator is None and _calls_itself_generator(matrix):
        doubt(code, "by its shape it was read as checks, but it calls itself a generator")
    return declared(code, split)


def _calls_itself_generator(matrix: RawMatrix) -> str | None:
    return says_generator(matrix.notes, matrix.shape)


def _on_graph(
    matrix: RawMatrix, name: str, spec: CodeSpec, given: GraphOrKind | None, is_ours: bool
) -> Code:
    if spec.generator is None and (note := _calls_itself_generator(matrix)):
        raise InputError(
            f"it says {note[:80]!r}. If its rows are codewords, give --generator; if they are "
            "checks, give --parity-check (in Python, generator=True or False)"
        )
    kind, (height, width) = given or "undirected", matrix.shape
    found = [*doubts.gap_doubts(matrix)]
    if not named_pairs(matrix.header, width) and named_pairs(matrix.labels, height):
        spec = replace(spec, transpose=True)
    matrix = matrix.transposed() if spec.transpose else matrix
    if pairs := named_edges(matrix):
        columns = named_columns(kind, pairs, spec)
        if columns.first_node:
            found.append("its nodes count from 1, but results count from 0")
    else:
        columns = assumed_columns(kind, matrix.shape, spec)
    whole_number("the number of checks", matrix.shape[0], 0, MAX_CHECKS)
    found += _role_doubts(matrix, columns.graph, spec)
    if not pairs and not is_ours:
        found += _doubts(matrix, columns.graph, given, spec)

    code = (_spanned if spec.generator else _checked)(name, matrix, columns)
    if spec.generator and (rank := code.num_edges - code.num_checks) < matrix.shape[0]:
        found.append(
            f"the {matrix.shape[0]} words of this generator depend on each other: they span a code "
            f"of dimension {rank}, which cannot hold {matrix.shape[0]} data symbols"
        )
    if spec.generator:
        identity = matrix.identity()
        code = code.replaced(data_edges=columns.edges[slice(0) if identity is None else identity])
    noted(code, reading=_description(matrix, columns, bool(pairs), spec))
    noted(code, doubts=tuple(found))
    return code


def _role_doubts(matrix: RawMatrix, graph: Topology, spec: CodeSpec) -> list[str]:
    """Whether the rows are checks, codewords or only a part of either."""
    found: list[str] = []
    if spec.generator is None and not says_checks(matrix.notes):
        found += doubts.encoder_doubts(matrix, graph, spec.transpose)
    if spec.generator and says_checks(matrix.notes) and not _calls_itself_generator(matrix):
        found.append("it was read as a generator matrix, but calls itself a parity-check matrix")
    is_exported = matrix.graph or any(graph_comment(graph) in note for note in matrix.notes)
    if spec.generator is not False and not graph.split and not is_exported:
        found += doubts.parity_doubts(matrix, graph, bool(spec.generator))
    return found


def settled_graph(statements: list[GraphOrKind | None], spec: CodeSpec) -> GraphOrKind | None:
    """The graph that the file or the user names. If both do, they must agree."""
    found = spec.graph
    for stated in filter(None, statements):
        if found is None or (isinstance(stated, Topology) and found == stated.kind):
            found = stated
        elif stated == found and isinstance(stated, Topology) and not split_of(found):
            found = stated  # which may declare more
        elif stated not in (found, getattr(found, "kind", None)) or _splits_differ(stated, found):
            says, asked = (split_of(g) or getattr(g, "description", g) for g in (stated, found))
            other = "the option graph" if spec.graph else "another line"
            raise InputError(
                f"it says that its graph is {says}, which {other} ({asked}) contradicts"
            )
    return found


def _splits_differ(one: GraphOrKind, other: GraphOrKind) -> bool:
    return len({split_of(one), split_of(other)} - {None}) > 1


def _doubts(
    matrix: RawMatrix, graph: Topology, given: GraphOrKind | None, spec: CodeSpec
) -> list[str]:
    """An option that the user gave settles its question."""
    found: list[str] = []
    if not spec.transpose:
        found += doubts.side_doubts(matrix, given or "undirected")
    if given is None:
        found += doubts.graph_doubts(matrix, graph, bool(spec.generator))
    if spec.generator is None:
        found += doubts.generator_doubts(matrix, graph)
    if spec.edge_order is None:
        if graph.num_edges > graph.n or graph.kind != "disks":  # else each disk is a column
            found += doubts.header_doubts(matrix)
        if spec.loops is None and not spec.generator and graph.mirrored:
            found += doubts.order_doubts(matrix, graph, given is not None)
    return found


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
        return _checked(name, RawMatrix(checks, field), columns)
    words = np.zeros((len(places), graph.num_edges), field.dtype)
    words[:, columns.edges[order]] = reduced
    others = np.concatenate([np.delete(columns.edges, order[places]), _without_column(columns)])
    return GeneratorCode(name, graph, field, words, columns.edges[order[places]], others)


def _without_column(columns: ColumnEdges) -> Ints:
    return np.flatnonzero(np.bincount(columns.edges, minlength=columns.graph.num_edges) == 0)


def _description(matrix: RawMatrix, columns: ColumnEdges, named: bool, spec: CodeSpec) -> str:
    line, edge_line = ("column", "row") if spec.transpose else ("row", "column")
    size = f"{matrix.shape[0]} {plural(line, matrix.shape[0])}"
    order = _order(columns, edge_line, named, spec)
    return f"a {spec.role} matrix of {size} over {matrix.field.description}; {order}"


def _order(columns: ColumnEdges, line: str, named: bool, spec: CodeSpec) -> str:
    """Which edge each column of the matrix stands for; or each row, if that is the `line`."""
    graph = columns.graph
    if isinstance(graph, Disks) and not named:
        if graph.degree == 1:
            return f"on {graph.name}, {line} v is disk v"
        return f"on {graph.name}, {line} {graph.degree}v + s is symbol s of disk v"
    where = graph.description
    if not columns.has_all:
        where = where.removesuffix(", with loops") + ", with the loops fixed at zero"
    other = ""
    if named:
        how = _AS_NAMED
    elif graph.mirrored:
        how = f"in {spec.edge_order or 'lower'}-triangle order"
        other = "" if spec.edge_order else " (the other is --edge-order upper)"
    else:
        how = "in the order"
    first = graph.edge_text(columns.edges[:4].tolist())
    return f"its {line}s are the {graph.nouns.edge}s of {where}, {how}: {first} ...{other}"
