"""From a graph, a field and the arguments in a built-in name to the code.

`names.py` has made sure that the name is defined on that kind of graph and that field.
"""

from collections.abc import Callable

from graphcodes.codes.base.errors import NoCode, whole_number
from graphcodes.codes.base.limits import MAX_FIELD_RHO, MAX_NODES
from graphcodes.codes.code.code import Code
from graphcodes.codes.constructions.base_codes import base_sources, field_advice, source_for
from graphcodes.codes.constructions.known import known_cone, known_frame
from graphcodes.codes.constructions.optimal import optimal_code
from graphcodes.codes.constructions.reductions import LoopsCode, TrianglesCode
from graphcodes.codes.constructions.rivals import (
    EvenoddLikeCode,
    GabidulinCode,
    MdsCode,
    product_code,
)
from graphcodes.codes.constructions.slopes import Slope, SlopeCode
from graphcodes.codes.fields.finite_field import FiniteField
from graphcodes.codes.graphs.kinds import Simple, Undirected
from graphcodes.codes.graphs.topology import Topology

Family = Callable[[Topology, FiniteField], Code]  # a built-in name, with its arguments filled in


def _failures(form: str, R: int, graph: Topology, least: int = 1, most: int = MAX_NODES) -> int:
    if graph.is_complete:
        whole_number("n", graph.n, 2, MAX_NODES)
    return whole_number(f"R in {form}", R, least, most)


def build_slopes(
    graph: Topology, field: FiniteField, *slopes: Slope, name: str | None = None
) -> Code:
    return SlopeCode(graph.n, slopes, name)


def build_field(graph: Topology, field: FiniteField, R: int) -> Code:
    R = _failures("field:R", R, graph, least=2, most=MAX_FIELD_RHO)
    return build_cone(graph, field, R, J=1, name=f"field:{R}")


def build_cone(
    graph: Topology, field: FiniteField, R: int, J: int, name: str | None = None
) -> Code:
    n, R = graph.n, _failures("cone:R,J", R, graph, most=MAX_FIELD_RHO)
    J = whole_number(f"J in cone:{R},J at n = {n}", J, 0, min(R, n))
    if not (known := known_cone(graph, field, R, J)):
        raise NoCode(f"cone:{R},{J} needs {_missing_base(n, R, J, field)}")
    code = known.build()
    code.name = name or f"cone:{R},{J}"
    return code


def build_frame(graph: Topology, field: FiniteField, R: int, J: int) -> Code:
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
    longest = max(source.longest(R, J) for source in base_sources(field.q))
    option = field_advice(lambda q: source_for(q, n, R, J))
    return (
        f"an [n, {J}, >= n-{R - 1}] code as its base. Over {field.name} the longest that "
        f"graphcodes knows has n = {longest}, not {n}. Take a smaller J, or {option}"
    )


def build_optimal(graph: Topology, field: FiniteField, R: int) -> Code:
    return optimal_code(graph, field, _failures("optimal:R", R, graph))


def build_near(graph: Topology, field: FiniteField, R: int, S: int) -> Code:
    return optimal_code(graph, field, _failures("near:R+S", R, graph), S)


def build_mds(graph: Topology, field: FiniteField, R: int) -> Code:
    return MdsCode(graph, field, _failures("mds:R", R, graph))


def build_product(graph: Topology, field: FiniteField, R: int) -> Code:
    return product_code(graph, field, _failures("product:R", R, graph))


def build_evenodd_like(graph: Topology, field: FiniteField) -> Code:
    return EvenoddLikeCode(graph)


def build_gabidulin(graph: Topology, field: FiniteField, R: int) -> Code:
    return GabidulinCode(graph, field, _failures("gabidulin:R", R, graph))


def build_loops(graph: Topology, field: FiniteField, simple: Family) -> Code:
    return LoopsCode(simple(Simple(graph.n + 1), field))


def build_triangles(
    graph: Topology, field: FiniteField, undirected: Family, simple: Family
) -> Code:
    return TrianglesCode(undirected(Undirected(graph.n), field), simple(Simple(graph.n), field))
