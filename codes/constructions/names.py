"""The names of the built-in codes. A name and an n mean the same checks in every release."""

import re
from collections.abc import Callable
from functools import partial

from graphcodes.codes.code import Code
from graphcodes.codes.constructions.field_code import FieldCode
from graphcodes.codes.constructions.optimal import optimal_code
from graphcodes.codes.constructions.slopes import SlopeCode, parse_slopes
from graphcodes.codes.errors import InputError, brief
from graphcodes.codes.fields.finite_field import FiniteField
from graphcodes.codes.graphs.topology import Topology
from graphcodes.codes.limits import MAX_CHECKS, MAX_FIELD_RHO

NAMES = "c2, c3, slopes:A,B,..., field:R, optimal:R, near:R+S"
_FORMS = {"field": "R", "optimal": "R", "near": "R+S"}


def family_named(text: str) -> Callable[[Topology, FiniteField], Code] | None:
    """The code on each graph and field, or None if this is no built-in name."""
    family = _by_size(text)
    return family and partial(_binary_undirected, text, family)


def _binary_undirected(
    text: str, family: Callable[[int], Code], graph: Topology, field: FiniteField
) -> Code:
    if graph.kind != "undirected":
        raise InputError(f"{text} is defined on the undirected graph only, not on {graph.name}")
    if not field.is_binary:
        raise InputError(f"{text} is defined for bits only, not for {field.name}")
    return family(graph.n)


def _by_size(text: str) -> Callable[[int], Code] | None:
    name = text.strip().lower()
    if (slopes := parse_slopes(name)) is not None:
        return partial(SlopeCode, slopes=slopes, name="c3" if name == "c3" else None)
    kind, _, numbers = name.partition(":")
    if ":" not in name or kind not in _FORMS:
        return None
    if not (
        found := re.fullmatch(
            re.sub("[RS]", "([0-9]{1,9})", re.escape(_FORMS[kind])), numbers.strip()
        )
    ):
        raise InputError(
            f"this code is written {kind}:{_FORMS[kind]} with numbers, not {brief(text)}"
        )
    rho, *excess = map(int, found.groups())
    if kind == "field":
        return partial(FieldCode, rho=rho)
    return partial(optimal_code, rho=rho, excess=sum(excess))


def working_code(n: int, rho: int) -> str | None:
    """A built-in code that corrects rho failures at this n, if the limits allow one."""
    rho = max(2, rho)
    fits = n >= 2 and rho <= MAX_FIELD_RHO and rho * (n - 1) + 2 <= MAX_CHECKS
    return f"field:{rho}" if fits else None
