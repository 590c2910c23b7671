"""A user's code from Python: as lists of edges, as equations, or from a base code."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from functools import partial
from itertools import combinations
from math import comb
from typing import Any

import numpy as np

from graphcodes.codes.algebra.linear import matrix_rank, null_space
from graphcodes.codes.base.arrays import to_bits
from graphcodes.codes.base.clock import checkpoint
from graphcodes.codes.base.errors import (
    MAX_CHECKS,
    MAX_FIELD_RHO,
    MAX_LISTED_NODES,
    MAX_NODES,
    MAX_ORDER,
    InputError,
    brief,
    whole_number,
)
from graphcodes.codes.code.code import Code, code_of_rows, require_listable
from graphcodes.codes.code.listed import element
from graphcodes.codes.code.provenance import noted
from graphcodes.codes.constructions.cone import cone_code
from graphcodes.codes.fields.finite_field import FiniteField, Symbols, galois_field
from graphcodes.codes.graphs.naming import GraphLike
from graphcodes.codes.graphs.topology import Topology
from graphcodes.codes.loading.readings import array_code, checks_code
from graphcodes.codes.loading.spec import CodeSpec, Modulus, declared, graph_named

MAX_BASE_SYMBOLS = 10**9  # in all the words that the check of a base code looks at
_SYMBOLS_PER_SET = 10_000  # what one small elimination costs, in that unit
_BATCH = 1 << 20


def from_checks(
    n: int | None,
    checks: Iterable[Iterable[Any]],
    name: str = "custom",
    *,
    graph: GraphLike = None,
    q: int | None = None,
    modulus: Modulus = None,
) -> Code:
    """The code in which each check sums to zero. n may be None if the graph fixes it.

    A check is a set of edges (i, j), or a dict from edges to their coefficients in GF(q). Where
    several edges have the same ends, (i, j, k) is number k of them. On disks, symbol s of disk v
    is (v, s) or (v, v, s).

    >>> from_checks(3, [[(1, 0), (2, 0)], [(2, 2)]])
    <Code custom, n = 3, checks: 2>
    >>> from_checks(2, [{(0, 1): 1, (1, 0): -1}], graph="directed", q=5).parity_check_matrix()
    array([[0, 1, 4, 0]], dtype=uint8)
    """
    if n is not None:
        whole_number("n of a listed code", n, 1, MAX_LISTED_NODES)
    spec = CodeSpec(None, graph_named(graph, n), q, modulus)
    graph = spec.graph_at(n)
    graph.require_own_numbers("a check")
    return checks_code(name, checks, graph, spec, "from_checks")


def from_equations(
    n: int | None,
    coefficients: Callable[..., Any],
    name: str = "custom",
    *,
    bits: int | None = None,
    graph: GraphLike = None,
    q: int | None = None,
    modulus: Modulus = None,
) -> Code:
    """The code in which, for each t, the sum of e_ij * coefficients(i, j)[t] is zero.

    `coefficients` is called for each edge: with i >= j on an undirected graph, and with a third
    argument where several edges have the same ends. It gives one field element or a list of them,
    as integers or as a galois array.

    With `q`, both the labels e_ij and the coefficients lie in GF(q). Without it the labels are
    bits, and the coefficients lie in GF(2^m): an equation is then m binary checks, one for each
    coordinate, from the lowest up. m is `bits`, or else that of the galois field or of the largest
    integer.

    >>> from_equations(3, lambda i, j: [1, (i + 1) ^ (j + 1)], bits=2)
    <Code custom, n = 3, checks: 4>
    >>> from_equations(3, lambda i, j: [1, (i + 1) ^ (j + 1)], q=4)
    <Code custom, n = 3, undirected, GF(4), checks: 2>
    """
    if n is not None:
        whole_number("n of a listed code", n, 1, MAX_LISTED_NODES)
    spec = CodeSpec(None, graph_named(graph, n), q, modulus)
    topology, field = spec.graph_at(n), spec.field
    require_listable(topology)
    if field.is_binary:
        return declared(_on_bits(name, topology, coefficients, bits), spec.split)
    if bits is not None:
        raise InputError(f"bits is for labels that are bits, not for those in {field.name}")
    columns, kinds = _columns(topology, coefficients, partial(_elements, field))
    if any(map(galois_field, kinds)):  # whose modulus was checked
        spec = replace(spec, modulus=field.modulus)
    rows, spec = np.array(columns, dtype=field.dtype).T, replace(spec, graph=topology)
    return noted(array_code(name, rows, spec.as_exported(), "from_equations"), reading=None)


def _on_bits(
    name: str, graph: Topology, coefficients: Callable[..., Any], bits: int | None
) -> Code:
    columns, kinds = _columns(graph, coefficients, _binary_elements)
    largest = max(max(column, default=0) for column in columns)
    degree = max([largest.bit_length(), *(getattr(kind, "degree", 0) for kind in kinds)])
    m = degree if bits is None else whole_number("bits", bits, degree)
    checks = whole_number("the number of checks", m * len(columns[0]), 0, MAX_CHECKS)
    vectors = [sum(x << m * t for t, x in enumerate(column)) for column in columns]
    code = code_of_rows(name, graph, to_bits(vectors, checks).T)
    if m > 1:
        remark = f"each equation over GF(2^{m}) was taken as {m} checks on bits"
        if 2**m <= MAX_ORDER:
            remark += f". For labels in GF({2**m}), give from_equations q={2**m}"
        noted(code, remark=remark)
    return code


def _columns(
    graph: Topology, coefficients: Callable[..., Any], read: Callable[[Any], list[int]]
) -> tuple[list[list[int]], set[type]]:
    """The coefficients of each edge, as `read` takes them from each item; and the items' types."""
    columns: list[list[int]] = []
    kinds: set[type] = set()
    edges = graph.edge_names(range(graph.num_edges))
    for edge in edges:
        checkpoint()
        items = _items(coefficients(*edge))
        kinds.update(map(type, items))
        try:
            columns.append([each for item in items for each in read(item)])
        except InputError as error:
            raise InputError(f"the edge {edge}: {error}") from None
        if len(columns[-1]) != len(columns[0]):
            raise InputError(
                f"the edge {edge} has {len(columns[-1])} coefficients, "
                f"but the edge {edges[0]} has {len(columns[0])}"
            )
    return columns, kinds


def _items(value: Any) -> list[Any]:
    """A galois array stays whole, since its type is its field."""
    is_list = isinstance(value, list | tuple | Iterator) or getattr(value, "ndim", 0) > 0
    return list(value) if is_list and not hasattr(type(value), "degree") else [value]


def _elements(field: FiniteField, item: Any) -> list[int]:
    return [element(field, each) for each in (item.ravel() if hasattr(item, "ndim") else [item])]


def _binary_elements(item: Any) -> list[int]:
    """Elements of any GF(2^m), as integers."""
    if getattr(type(item), "characteristic", 2) != 2:
        q = type(item).order
        raise InputError(f"a coefficient is in GF({q}), not GF(2^m); for such labels, give q={q}")
    entries = np.asarray(item).ravel().tolist() if hasattr(item, "ndim") else [item]
    numbers = (int(each) if isinstance(each, bool) else each for each in entries)
    return [whole_number("a coefficient", number, 0) for number in numbers]


def from_base_code(
    base: Any,
    rho: int,
    name: str | None = None,
    *,
    graph: GraphLike = None,
    q: int | None = None,
    modulus: Modulus = None,
) -> Code:
    """The cone code for rho failures on n nodes, from the generator matrix of an ordinary code.

    `base` has J rows and n columns, and must generate an [n, J, >= n-rho+1] code. That is checked.
    A galois array brings its own field. `graph` is undirected, simple or directed.

    >>> from_base_code([[1, 0, 1, 1, 0, 1], [0, 1, 1, 0, 1, 1]], rho=3)
    <Code cone code on a [6, 2] base, n = 6, checks: 18>
    """
    if q is None and (theirs := galois_field(type(base))):
        q, modulus = theirs[0], theirs[1] if modulus is None else modulus
    spec = CodeSpec(None, graph, q, modulus)
    rho = whole_number("rho", rho, 1, MAX_FIELD_RHO)
    matrix = _matrix(base, spec.field, rho)
    J, n = matrix.shape
    topology = spec.graph_at(None if spec.n else n)
    if not topology.is_complete or topology.n != n:
        raise InputError(
            f"a base code of length {n} gives a code on the undirected, simple or directed graph "
            f"with {n} nodes, not on {topology.description}"
        )
    code = cone_code(name or f"cone code on a [{n}, {J}] base", topology, spec.field, rho, matrix)
    if (rank := matrix_rank(spec.field, matrix)) < J:
        raise InputError(f"the {J} rows of the base code must be independent, but have rank {rank}")
    if zeros := _too_many_zeros(spec.field, matrix, rho):
        raise InputError(
            f"for {rho} failures the base code needs distance at least {n - rho + 1}, but it has a "
            f"word of weight {n - len(zeros)}, which is zero in the columns {brief(zeros)}"
        )
    return code


def _matrix(base: Any, field: FiniteField, rho: int) -> Symbols:
    try:
        lengths = {len(row) for row in base[: MAX_FIELD_RHO + 1]}
    except (TypeError, KeyError):
        lengths = set()
    if len(lengths) != 1:
        raise InputError(
            f"the base code must be a matrix with rows of one length, not {brief(base)}"
        )
    n = whole_number("the length of the base code", lengths.pop(), 2, MAX_NODES)
    J = whole_number(f"the dimension of a base code for {rho} failures", len(base), 1, rho)
    whole_number("the number of checks", J * n, 0, MAX_CHECKS)
    return np.array([[element(field, entry) for entry in row] for row in base], field.dtype)


def _too_many_zeros(field: FiniteField, base: Symbols, rho: int) -> list[int]:
    """The zeros of a nonzero word that has rho or more, if there is such a word.

    It goes through all words, or through those that J - 1 columns leave, whichever is less work.
    """
    (J, n), q = base.shape, field.q
    by_words, by_sets = 2 * q ** (J - 1) * n, comb(n, J - 1) * (n + _SYMBOLS_PER_SET)
    if min(by_words, by_sets) > MAX_BASE_SYMBOLS:
        raise InputError(
            f"the distance of a [{n}, {J}] code over {field.name} is too costly to check"
        )
    if by_sets < by_words:
        # The zeros of any word lie among those of one that J - 1 independent columns single out.
        messages = (
            null_space(field, base[:, list(s)].T)[:1] for s in combinations(range(n), J - 1)
        )
    else:
        # Up to a factor, a message is a number in base q whose leading digit is 1.
        step, places = max(1, _BATCH // n), q ** np.arange(J)
        messages = (
            np.arange(start, min(start + step, 2 * lead))[:, None] // places % q
            for lead in places.tolist()
            for start in range(lead, 2 * lead, step)
        )
    for batch in messages:
        checkpoint()
        is_zero = field.matmul(batch, base) == 0
        if len(light := np.flatnonzero(is_zero.sum(axis=1) >= rho)):
            return list(np.flatnonzero(is_zero[light[0]]).tolist())
    return []
