"""The readings of a matrix or of a list of checks that its declarations leave open.

Each is the default with more options, so those options also declare it.
"""

from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property, partial
from math import comb, isqrt, log, prod
from typing import Any, NamedTuple, Unpack, cast

import numpy as np

from graphcodes.codes.base.errors import InputError
from graphcodes.codes.base.options import MatrixOptions
from graphcodes.codes.code.code import Code
from graphcodes.codes.code.listed import Terms, terms_of
from graphcodes.codes.code.provenance import Reading, noted
from graphcodes.codes.fields.finite_field import FiniteField, finite_field
from graphcodes.codes.fields.patterns import moduli_shown
from graphcodes.codes.fields.polynomials import COMMON, PARI
from graphcodes.codes.graphs.kinds import Directed, Simple
from graphcodes.codes.graphs.naming import GraphLike
from graphcodes.codes.graphs.topology import Split, Topology
from graphcodes.codes.loading.declarations import unused_text
from graphcodes.codes.loading.matrix import Layout, code_of, description, laid_out
from graphcodes.codes.loading.numbers import RawMatrix, Sparse, from_array
from graphcodes.codes.loading.placing import placed
from graphcodes.codes.loading.spec import CodeSpec, Modulus, declared

Choice = tuple[dict[str, Any], set[str]]  # options, and the points in which they are no default
Reader = Callable[[CodeSpec], RawMatrix]
_LUCK = 1e-3  # what happens more rarely by chance is no accident
_MOST_HEX = 10_000  # entries in hexadecimal among which no letter could stand


def from_matrix(
    matrix: Any,
    name: str = "custom",
    *,
    graph: GraphLike = None,
    q: int | None = None,
    modulus: Modulus = None,
    place: Any = None,
    **options: Unpack[MatrixOptions],
) -> Code:
    """The code with this parity-check matrix: a list of rows, an array or a SciPy sparse matrix.

    A column is an edge of `graph`, and n follows from the width. On the default graph, the edge
    (i, j) with i >= j is column i(i+1)/2 + j, unless `edge_order` is "upper", which is the order
    of `numpy.triu_indices`. On N disks, "stripes" puts symbol s of disk v in column sN + v. With
    `loops=False` the loops have no columns and are fixed at zero. With `generator` the rows are
    codewords, and with `transpose` they are the edges. On the graph disks:K+M, the matrix's shape
    says what it is, and it may be the parity rows alone. `place` is as for `load_code`.

    The entries are bits, or elements of GF(q). A galois array brings its own field. With
    `entries="powers"` they are exponents of x, and -1 is zero; a file may also be "hex".

    A verdict that depends on an option which was left out is refused, with the ways to give it.

    >>> from_matrix([[1, 0, 1], [0, 1, 0]])
    <Code custom, n = 2, checks: 2>
    >>> from_matrix([[1, 1, 1]], generator=True, loops=False)
    <Code custom, n = 3, checks: 5>
    >>> from_matrix([[1, 1, 1], [1, 2, -1]], graph="disks:3+2", q=5).parity_check_matrix()
    array([[1, 1, 1, 4, 0],
           [1, 2, 4, 0, 4]], dtype=uint8)
    """
    code = array_code(name, matrix, CodeSpec(None, graph, q, modulus, **options), "from_matrix")
    return code if place is None else placed(code, place)


def array_code(name: str, array: Any, spec: CodeSpec, maker: str = "") -> Code:
    matrix = from_array(array, replace(spec, source=None))
    if not isinstance(matrix.entries, Sparse):  # the caller may go on to change the array
        matrix = replace(matrix, entries=matrix.entries.copy())
    code = matrix_code(name, matrix, maker=maker)
    is_plain = not spec.split and matrix.notation != "signed"
    return noted(code, unused=(), **({"reading": None} if is_plain else {}))


def matrix_code(name: str, matrix: RawMatrix, read: Reader | None = None, maker: str = "") -> Code:
    """In its default reading. `read` gives the matrix again, with other options."""
    matrix = _shaped(matrix)
    try:
        code = code_of(name, layout := laid_out(matrix))
    except InputError:
        if matrix.is_flat or range(1, matrix.shape[0]) not in matrix.other_rows:
            raise
        # It is no code with its first line, so that is a header.
        shape = f"{matrix.shape[0] - 1}x{matrix.shape[1]}"
        return matrix_code(name, matrix.with_options(shape=shape), read, maker)
    notes = [note for note in matrix.notes if note != matrix.header]
    labels = [] if layout.is_named else [matrix.header, matrix.labels]
    unused = unused_text([*notes, *labels], matrix.spec, matrix.largest)
    readings = MatrixReadings(name, matrix, layout, read, maker)
    return noted(code, reading=description(layout), unused=unused, readings=readings)


def _shapes(matrix: RawMatrix) -> Iterator[RawMatrix]:
    """The matrix as it stands, and then the others that its numbers may be."""
    yield matrix
    if matrix.is_flat:
        cells = prod(matrix.shape)
        sides = {d for k in range(1, isqrt(cells) + 1) if not cells % k for d in (k, cells // k)}
        for height in sorted(sides - {matrix.shape[0]}):
            yield replace(matrix, entries=matrix.dense().reshape(height, -1))
    for rows in matrix.other_rows:
        yield replace(matrix, entries=matrix.dense()[rows.start : rows.stop], labels="")


def _shape_of(matrix: RawMatrix) -> str:
    return "{}x{}".format(*matrix.shape)


def _shaped(matrix: RawMatrix) -> RawMatrix:
    if (shape := matrix.spec.shape) is None:
        return matrix
    if found := next((each for each in _shapes(matrix) if _shape_of(each) == shape), None):
        return replace(found, is_flat=False, other_rows=())
    raise InputError(f"it is {_shape_of(matrix)}, which the shape {shape} contradicts")


@dataclass
class MatrixReadings:
    name: str
    matrix: RawMatrix
    layout: Layout
    read: Reader | None
    maker: str

    @cached_property
    def _shown(self) -> dict[int, float]:
        """The moduli under which its entries have a pattern, each with the chance of that."""
        matrix = self.matrix
        is_open = matrix.spec.modulus is None or (self.read and matrix.other_notations)
        if not is_open or matrix.field.p > 2 or matrix.largest < 2 or prod(matrix.shape) > 1 << 26:
            return {}
        return moduli_shown(matrix.dense(), matrix.field.q)

    def settled(self) -> set[str]:
        is_shown = self._shown.get(self.matrix.field.modulus or 0, 1) < _LUCK
        return {"modulus", "entries"} if is_shown else set()

    def all(self, rank: int, settled: set[str]) -> Iterator[Reading]:
        own = self.layout
        rank = min(self.matrix.shape) if own.role.is_part else own.rank(rank)
        for numbers, (options, points) in self._numbers(settled):
            seen = set()
            for k, matrix in enumerate(shapes := list(_shapes(numbers))):
                shape = {"shape": _shape_of(matrix)} if len(shapes) > 1 else {}
                rows, ranks = {"rows"} if k else set(), min(rank, *matrix.shape)
                is_block = numbers.is_flat or 0 < matrix.shape[0] < numbers.shape[0] - 1
                for more, others in _layouts(matrix, own):
                    with suppress(InputError):
                        found = self._reading(matrix, ranks, more, points | rows | others)
                        is_resized = others & {"graph", "role"} or (k and is_block)
                        named: Any = cast(dict[str, Any], found.options) | options | shape
                        if _shape_of(matrix) in seen:
                            named = "its last rows alone: remove the others"
                        yield found._replace(options=named, size=found.size if is_resized else None)
                seen.add(_shape_of(matrix))

    def _reading(self, matrix: RawMatrix, rank: int, options: Any, points: set[str]) -> Reading:
        layout = laid_out(matrix.with_options(**options))
        graph, rows = layout.columns.graph, layout.matrix
        if matrix.spec.nodes not in (None, graph.n):
            raise InputError("it has another n than was given")
        size = graph, layout.rank(rank)
        if options.get("generator") and not layout.role.is_part:
            if rank < rows.shape[0] <= graph.n and graph.kind == "disks":  # as cyclic shifts are
                options = options | {"shape": _shape_of(matrix)}
                layout = laid_out(matrix.with_options(**options))
            if rows.starts_with_identity():  # as most generators do, however much they waste
                return Reading(options, frozenset(points), partial(code_of, self.name, layout))
        if "role" in points and rows.ends_in_identity():
            points = points | {"unusual"}
        return Reading(options, frozenset(points), partial(code_of, self.name, layout), size)

    def _numbers(self, settled: set[str]) -> Iterator[tuple[RawMatrix, Choice]]:
        """For each notation and modulus."""
        matrix, spec = self.matrix, self.matrix.spec
        moduli = [] if "modulus" in settled else self._other_moduli()
        notations = [x for x in matrix.other_notations if self._may_be(x, "entries" in settled)]
        usual = "powers" if matrix.notation == "powers" else "decimal"
        usual = spec.entries or ("polynomials" if matrix.notation == "polynomials" else usual)
        is_numeric = matrix.notation in ("decimal", "hex", "signed")  # the same under any modulus
        found: list[tuple[RawMatrix, dict[str, Any]]] = []
        for entries in (usual, *notations):
            for modulus in (matrix.field.modulus, *moduli):
                is_same = entries == usual and (is_numeric or modulus == matrix.field.modulus)
                with suppress(InputError):
                    other = matrix.with_options(modulus=modulus)
                    if self.read and not is_same:
                        other = _shaped(self.read(replace(other.spec, entries=entries)))
                    if entries == usual or not np.array_equal(other.dense(), matrix.dense()):
                        found.append((other, {"modulus": modulus, "entries": entries}))
        for other, options in found:
            points = {key for key in options if options[key] != found[0][1][key]}
            if other.shape != matrix.shape:  # a header or the labels have become numbers
                points = points - {"entries"} | {"rows"}
            is_open = {key: any(o[key] != options[key] for _, o in found) for key in options}
            yield other, ({key: options[key] for key in options if is_open[key]}, points)

    def _other_moduli(self) -> list[int]:
        matrix, field = self.matrix, self.matrix.field
        if matrix.spec.modulus is not None or matrix.largest < field.p:
            return []
        of_pari = [PARI[field.q]] if matrix.notation == "polynomials" and field.q in PARI else []
        return _rival_moduli(field, [*of_pari, *self._shown])

    def _may_be(self, entries: str, is_settled: bool) -> bool:
        matrix, q, cells = self.matrix, self.matrix.field.q, prod(self.matrix.shape)
        if matrix.spec.entries or not self.read or q == 2:
            return False
        if entries == "hex":
            return q > 10 and cells <= _MOST_HEX and bool(not is_settled or matrix.header)
        if is_settled or matrix.field.m == 1 or entries == "decimal":
            return not is_settled and entries == "decimal"
        own = self.layout
        is_whole = min(matrix.shape) > 2 or (matrix.spec.split and not own.role.is_part)
        is_dense = not isinstance(matrix.entries, Sparse)
        if is_whole and is_dense and own.matrix.identity() is not None:
            return False
        # As an element, 1 is common. As an exponent it is not.
        values = matrix.values
        ones = min(int(np.count_nonzero(values == 1)), 10_000)
        chance = log(comb(values.size, ones)) - ones * log(matrix.largest + 1)
        return chance > log(_LUCK) and values.size < 1 << 22


def _rival_moduli(field: FiniteField, others: Iterable[int]) -> list[int]:
    """Over an odd p, textbooks take the first irreducible polynomial, such as x^2 + 1."""
    moduli = [COMMON[field.q]] if field.q in COMMON else []
    for modulus in range(field.q, 2 * field.q) if field.p > 2 and field.m > 1 else ():
        with suppress(InputError):
            moduli.append(finite_field(field.q, modulus).modulus or 0)
            break
    return [each for each in dict.fromkeys([*moduli, *others]) if each != field.modulus]


def _layouts(matrix: RawMatrix, own: Layout) -> Iterator[Choice]:
    """Each graph, role and order."""
    for options, points in _roles(matrix, own):
        with suppress(InputError):
            graph = laid_out(matrix.with_options(**options)).columns.graph
            if matrix.spec.edge_order or own.is_named or not graph.orders:
                yield options, points
            else:
                yield options | {"edge_order": graph.orders[0]}, points
                yield options | {"edge_order": graph.orders[1]}, points | {"order"}


def _roles(matrix: RawMatrix, own: Layout) -> Iterator[Choice]:
    spec, split = matrix.spec, matrix.spec.split
    oriented = matrix.transposed() if own.role.transpose else matrix
    (height, width), identity = oriented.shape, oriented.identity()
    is_open = spec.generator is None
    is_square = split is not None and split.data == split.parity
    is_fixed = split and not is_square and (own.role.is_part or own.role.generator)
    roles: list[dict[str, Any]] = [{"generator": False} if is_open and not is_fixed else {}]
    if is_open and (is_square or not split):
        roles.append({"generator": True})
    if is_open and not split and not own.role.transpose and height >= width:
        roles.append({"generator": False, "transpose": True})
    graphs: list[dict[str, Any]] = [{}]
    if spec.graph is None and not own.is_named:
        graphs = [{"graph": g} for g in ("undirected", "simple", "directed", f"disks:{width}x1")]
    for graph in graphs:
        for role in roles:
            points = {"graph"} if graph != graphs[0] else set()
            points |= {"order"} if "transpose" in role else set()
            yield graph | role, points | ({"role"} if role != roles[0] else set())
    # Most libraries hand out only their parity rows, which fit a graph with fewer disks.
    symbols = own.columns.graph.degree if spec.graph else 1
    is_on_disks = own.columns.graph.kind == "disks" or len(graphs) > 1
    may_be_part = is_on_disks and is_open and identity is None
    if may_be_part and not (own.role.is_part or height % symbols or is_fixed):
        rows, columns = height // symbols, width // symbols
        sides = [(False, columns, rows), (True, rows, columns)]
        for generator, data, parity in sides[: 1 if split else 2]:
            side = {"generator": generator} if rows == columns else {}  # else the shape says it
            points = {"role"} if spec.graph else {"role", "graph"}
            yield {"graph": str(Split(data, parity, symbols))} | side, points


def checks_code(
    name: str, checks: Iterable[Any], graph: Topology, spec: CodeSpec, maker: str = ""
) -> Code:
    terms = terms_of(graph, checks, spec.field)
    readings = ListedReadings(name, terms, replace(spec, source=None), maker)
    return declared(noted(terms.code(name), readings=readings), graph.split)


class ListedReadings(NamedTuple):
    name: str
    terms: Terms
    spec: CodeSpec
    maker: str

    def settled(self) -> set[str]:
        return set()

    def all(self, rank: int, settled: set[str]) -> Iterator[Reading]:
        terms, graph, field = self.terms, self.terms.graph, self.terms.field
        rivals: list[tuple[dict[str, Any], str, Terms]] = []
        own: dict[str, Any] = {}
        ends = graph.ends(terms.edges) if self.spec.graph is None else None
        if ends and not np.equal(*ends).any() and graph.n > 1:
            rivals.append(({"graph": "simple"}, "graph", terms.on(Simple(graph.n))))
        if ends and terms.has_both_directions():
            rivals.append(({"graph": "directed"}, "graph", terms.on(Directed(graph.n))))
        own |= {"graph": "undirected"} if rivals else {}
        is_open = self.spec.modulus is None and not terms.is_galois
        if is_open and terms.values.max(initial=0) >= field.p:
            shown = {}
            if field.p == 2:
                shown = moduli_shown(terms.code("").parity_check_matrix(), field.q)
            for modulus in _rival_moduli(field, shown):
                other = terms._replace(field=finite_field(field.q, modulus))
                rivals.append(({"modulus": modulus}, "modulus", other))
                own = own | {"modulus": field.modulus}
        twice = terms.repeated()
        once = "an edge that a check names twice counts once: name it once"
        default = once if twice and not own else own
        yield Reading(default, frozenset(), partial(terms.code, self.name))
        for options, point, rival in rivals:
            size = (rival.graph, rank) if rival.graph.kind == "directed" else None
            yield Reading(own | options, frozenset([point]), partial(rival.code, self.name), size)
        if twice:
            advice = f"{twice}, and the two cancel: name it once, or not at all"
            yield Reading(advice, frozenset(["rows"]), partial(terms.cancelled().code, self.name))
