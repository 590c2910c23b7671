"""The built-in codes, with one row for each name.

A name, an n, a graph and a field mean the same checks in every release.
"""

import re
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, NamedTuple

from graphcodes.codes.base.errors import InputError, brief
from graphcodes.codes.base.limits import MAX_CHECKS, MAX_FIELD_RHO
from graphcodes.codes.code.code import Code
from graphcodes.codes.constructions import families
from graphcodes.codes.constructions.families import Family
from graphcodes.codes.constructions.slopes import Slope, parse_slopes
from graphcodes.codes.fields.finite_field import FiniteField
from graphcodes.codes.graphs.kinds import COMPLETE
from graphcodes.codes.graphs.naming import FORMS
from graphcodes.codes.graphs.topology import Topology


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


_COMPLETE, _UNDIRECTED = tuple(COMPLETE), ("undirected",)

CONSTRUCTIONS = (
    Construction("c2", families.build_slopes, _UNDIRECTED, _slopes, bits_only=True),
    Construction(
        "c3", partial(families.build_slopes, name="c3"), _UNDIRECTED, _slopes, bits_only=True
    ),
    Construction("slopes:A,B,...", families.build_slopes, _UNDIRECTED, _slopes, bits_only=True),
    Construction("field:R", families.build_field, _COMPLETE),
    Construction("optimal:R", families.build_optimal),
    Construction("near:R+S", families.build_near, _COMPLETE),
    Construction("cone:R,J", families.build_cone, _COMPLETE),
    Construction("frame:R,J", families.build_frame, ("simple",)),
    Construction("mds:R", families.build_mds),
    Construction("product:R", families.build_product, _COMPLETE),
    Construction(
        "evenodd-like", families.build_evenodd_like, ("undirected", "directed"), bits_only=True
    ),
    Construction("gabidulin:R", families.build_gabidulin, ("array",)),
    Construction("loops:NAME", families.build_loops, _UNDIRECTED, _parts),
    Construction("triangles:NAME/NAME", families.build_triangles, ("directed",), _parts),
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
    return row.build(graph, field, *arguments)


def working_code(n: int, rho: int) -> str | None:
    """A built-in code that corrects rho failures at this n, if the limits allow one."""
    rho = max(2, rho)
    fits = n >= 2 and rho <= MAX_FIELD_RHO and rho * (n - 1) + 2 <= MAX_CHECKS
    return f"field:{rho}" if fits else None
