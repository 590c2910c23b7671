"""The built-in codes, with one row for each name.

A name, an n, a graph and a field mean the same checks in every release.
"""

import re
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, NamedTuple

from graphcodes.codes.base.errors import (
    MAX_CHECKS,
    MAX_FIELD_RHO,
    MAX_NODES,
    InputError,
    NoCode,
    brief,
    whole_number,
)
from graphcodes.codes.code.code import Code
from graphcodes.codes.constructions.base_codes import base_sources, field_advice, source_for
from graphcodes.codes.constructions.known import (
    LoopsCode,
    TrianglesCode,
    known_cone,
    known_frame,
    optimal_code,
)
from graphcodes.codes.constructions.rivals import (
    EvenoddLikeCode,
    GabidulinCode,
    MdsCode,
    product_code,
)
from graphcodes.codes.constructions.slopes import Slope, SlopeCode, parse_slopes
from graphcodes.codes.fields.finite_field import FiniteField
from graphcodes.codes.graphs.kinds import COMPLETE, Simple, Undirected
from graphcodes.codes.graphs.naming import FORMS
from graphcodes.codes.graphs.topology import Topology

Family = Callable[[Topology, FiniteField], Code]  # a built-in name, with its arguments filled in


def build_slopes(
    graph: Topology, field: FiniteField, *slopes: Slope, name: str | None = None
) -> Code:
    return SlopeCode(graph.n, slopes, name)


def build_field(graph: Topology, field: FiniteField, R: int) -> Code:
    return build_cone(graph, field, R, J=1).replaced(name=f"field:{R}")


def build_cone(graph: Topology, field: FiniteField, R: int, J: int) -> Code:
    whole_number(f"J in cone:{R},J at n = {graph.n}", J, 0, min(R, graph.n))
    if known := known_cone(graph, field, R, J):
        return known.build().replaced(name=f"cone:{R},{J}")
    raise NoCode(f"cone:{R},{J} needs {_missing_base(graph.n, R, J, field)}")


def build_frame(graph: Topology, field: FiniteField, R: int, J: int) -> Code:
    n = graph.n
    whole_number(f"J in frame:{R},J at n = {n}", J, 0, min(R, n - 1))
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


def build_loops(graph: Topology, field: FiniteField, simple: Family) -> Code:
    return LoopsCode(simple(Simple(graph.n + 1), field))


def build_triangles(
    graph: Topology, field: FiniteField, undirected: Family, simple: Family
) -> Code:
    return TrianglesCode(undirected(Undirected(graph.n), field), simple(Simple(graph.n), field))


def _numbers(form: str, text: str) -> list[int]:
    pattern = re.sub("[RJS]", " *([0-9]{1,9}) *", re.escape(form.partition(":")[2]))
    if not (found := re.fullmatch(pattern, _after_colon(text))):
        raise InputError(f"this code is written {form} with numbers, not {brief(text)}")
    return list(map(int, found.groups()))


def _slopes(form: str, text: str) -> Sequence[Slope]:
    return parse_slopes(text) or ()


def _parts(form: str, text: str) -> list[Family]:
    """Only `loops` can be a part of another name, so no more than three names nest."""
    rest = _after_colon(text)
    texts = rest.split("/")
    if len(texts) == form.count("NAME") and rest.count(":") <= 3:
        parts = [part for part in map(family_named, texts) if part]
        if len(parts) == len(texts):
            return parts
    raise InputError(
        f"this code is written {form}, with a built-in name for NAME, not {brief(text)}"
    )


def _after_colon(text: str) -> str:
    return text.strip().lower().partition(":")[2]


class Construction(NamedTuple):
    form: str  # as a user writes it, with capitals for what varies
    build: Callable[..., Code]  # from the graph, the field and the arguments
    graphs: tuple[str, ...] = ()  # the kinds that it is defined on; none for all
    arguments: Callable[[str, str], Sequence[Any]] = _numbers  # from the form and a user's text
    bits_only: bool = False
    failures: tuple[int, int] = 1, MAX_NODES  # the least and the most R, if the form has one


_COMPLETE, _UNDIRECTED = tuple(COMPLETE), ("undirected",)

CONSTRUCTIONS = (
    Construction("c2", build_slopes, _UNDIRECTED, _slopes, bits_only=True),
    Construction("c3", partial(build_slopes, name="c3"), _UNDIRECTED, _slopes, bits_only=True),
    Construction("slopes:A,B,...", build_slopes, _UNDIRECTED, _slopes, bits_only=True),
    Construction("field:R", build_field, _COMPLETE, failures=(2, MAX_FIELD_RHO)),
    Construction("optimal:R", optimal_code),
    Construction("near:R+S", optimal_code, _COMPLETE),
    Construction("cone:R,J", build_cone, _COMPLETE, failures=(1, MAX_FIELD_RHO)),
    Construction("frame:R,J", build_frame, ("simple",), failures=(1, MAX_FIELD_RHO)),
    Construction("mds:R", MdsCode),
    Construction("product:R", product_code, _COMPLETE),
    Construction("evenodd-like", EvenoddLikeCode, ("undirected", "directed"), bits_only=True),
    Construction("gabidulin:R", GabidulinCode, ("array",)),
    Construction("loops:NAME", build_loops, _UNDIRECTED, _parts),
    Construction("triangles:NAME/NAME", build_triangles, ("directed",), _parts),
)
NAMES = ", ".join(row.form for row in CONSTRUCTIONS)


def family_named(text: str) -> Family | None:
    """The code on each graph and field, or None if this is no built-in name."""
    name = text.strip().lower()
    for row in CONSTRUCTIONS:
        if name.partition(":")[:2] == row.form.partition(":")[:2]:
            return partial(_built, name, row, row.arguments(row.form, text))
    return None


def _built(
    name: str, row: Construction, arguments: Sequence[Any], graph: Topology, field: FiniteField
) -> Code:
    others = "field:R or optimal:R" if graph.is_complete else "optimal:R"
    if row.graphs and graph.kind not in row.graphs:
        raise InputError(
            f"{name} is defined on the {' or '.join(row.graphs)} graph only "
            f"(--graph {FORMS[row.graphs[0]]}), not on {graph.name}. Try {others} there"
        )
    if row.bits_only and not field.is_binary:
        raise InputError(
            f"{name} is defined for bits only, not for {field.name}. Try {others} there"
        )
    if ":R" in row.form:
        if graph.is_complete:
            whole_number("n", graph.n, 2, MAX_NODES)
        whole_number(f"R in {row.form}", arguments[0], *row.failures)
    return row.build(graph, field, *arguments)


def working_code(n: int, rho: int) -> str | None:
    """A built-in code that corrects rho failures at this n, if the limits allow one."""
    rho = max(2, rho)
    fits = n >= 2 and rho <= MAX_FIELD_RHO and rho * (n - 1) + 2 <= MAX_CHECKS
    return f"field:{rho}" if fits else None
