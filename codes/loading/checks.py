"""A user's code as a list of checks."""

from collections.abc import Iterable
from typing import Any

from graphcodes.codes.base.errors import MAX_LISTED_NODES, whole_number
from graphcodes.codes.code.code import Code
from graphcodes.codes.code.listed import listed_code
from graphcodes.codes.code.provenance import warn_of_doubts
from graphcodes.codes.graphs.naming import GraphLike
from graphcodes.codes.loading.spec import CodeSpec, Modulus, declared, graph_named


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
    code = warn_of_doubts(listed_code(spec.graph_at(n), checks, name, spec.field))
    return declared(code, spec.split)
