"""From the numbers in a built-in name, a graph and a field to the code.

`names.py` has made sure that the name is defined on that kind of graph and that field.
"""

from collections.abc import Callable

from graphcodes.codes.code import Code
from graphcodes.codes.constructions.base_codes import orders_from, source_for, sources
from graphcodes.codes.constructions.known import known_cone, known_frame
from graphcodes.codes.constructions.names import Family
from graphcodes.codes.constructions.optimal import optimal_code
from graphcodes.codes.constructions.reductions import LoopsCode, TrianglesCode
from graphcodes.codes.constructions.rivals import (
    EvenoddLikeCode,
    GabidulinCode,
    MdsCode,
    product_code,
)
from graphcodes.codes.errors import NoCode, whole_number
from graphcodes.codes.fields.finite_field import FiniteField
from graphcodes.codes.graphs.kinds import COMPLETE, Simple, Undirected
from graphcodes.codes.graphs.topology import Topology
from graphcodes.codes.limits import MAX_FIELD_RHO, MAX_NODES


def _failures(form: str, R: int, graph: Topology, least: int = 1, most: int = MAX_NODES) -> int:
    if graph.kind in COMPLETE:
        whole_number("n", graph.n, 2, MAX_NODES)
    return whole_number(f"R in {form}", R, least, most)


def _field(R: int, graph: Topology, field: FiniteField) -> Code:
    return _cone(_failures("field:R", R, graph, 2, MAX_FIELD_RHO), 1, graph, field, f"field:{R}")


def _cone(R: int, J: int, graph: Topology, field: FiniteField, name: str | None = None) -> Code:
    n, R = graph.n, _failures("cone:R,J", R, graph, most=MAX_FIELD_RHO)
    J = whole_number(f"J in cone:{R},J at n = {n}", J, 0, min(R, n))
    if not (known := known_cone(graph, field, R, J)):
        raise NoCode(f"cone:{R},{J} needs {_missing_base(n, R, J, field)}")
    code = known.build()
    code.name = name or f"cone:{R},{J}"
    return code


def _frame(R: int, J: int, graph: Topology, field: FiniteField) -> Code:
    n, R = graph.n, _failures("frame:R,J", R, graph, most=MAX_FIELD_RHO)
    J = whole_number(f"J in frame:{R},J at n = {n}", J, 0, min(R, n - 1))
    if known := known_frame(graph, field, R, J):
        return known.build()
    if source_for(field.q, n, R, J):
        raise NoCode(
            f"frame:{R},{J} needs a base code whose dual has a word with no zero, and none is "
            f"known at n = {n} over {field.name}. cone:{R},{J} exists there"
        )
    raise NoCode(f"frame:{R},{J} needs {_missing_base(n, R, J, field)}")


def _missing_base(n: int, R: int, J: int, field: FiniteField) -> str:
    longest = max(source.longest(R, J) for source in sources(field.q))
    least = next(q for q in orders_from(2) if source_for(q, n, R, J))
    return (
        f"an [n, {J}, >= n-{R - 1}] code as its base. Over {field.name} the longest that "
        f"graphcodes knows has n = {longest}, not {n}. Take a smaller J, or --q {least}"
    )


def _optimal(R: int, graph: Topology, field: FiniteField) -> Code:
    return optimal_code(graph, field, _failures("optimal:R", R, graph))


def _near(R: int, S: int, graph: Topology, field: FiniteField) -> Code:
    return optimal_code(graph, field, _failures("near:R+S", R, graph), S)


def _mds(R: int, graph: Topology, field: FiniteField) -> Code:
    return MdsCode(graph, field, _failures("mds:R", R, graph))


def _product(R: int, graph: Topology, field: FiniteField) -> Code:
    return product_code(graph, field, _failures("product:R", R, graph))


def _gabidulin(R: int, graph: Topology, field: FiniteField) -> Code:
    return GabidulinCode(graph, field, _failures("gabidulin:R", R, graph))


def _loops(simple: Family, graph: Topology, field: FiniteField) -> Code:
    return LoopsCode(simple(Simple(graph.n + 1), field))


def _triangles(undirected: Family, simple: Family, graph: Topology, field: FiniteField) -> Code:
    return TrianglesCode(undirected(Undirected(graph.n), field), simple(Simple(graph.n), field))


BY_WORD: dict[str, Callable[..., Code]] = {
    "field": _field,
    "optimal": _optimal,
    "near": _near,
    "cone": _cone,
    "frame": _frame,
    "mds": _mds,
    "product": _product,
    "evenodd-like": lambda graph, _: EvenoddLikeCode(graph),
    "gabidulin": _gabidulin,
    "loops": _loops,
    "triangles": _triangles,
}
