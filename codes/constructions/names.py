"""The names of the built-in codes. The help reads them, so this module imports no construction.

A name, an n, a graph and a field mean the same checks in every release.
"""

import re
from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING, NamedTuple

from graphcodes.codes.errors import InputError, brief
from graphcodes.codes.limits import MAX_CHECKS, MAX_FIELD_RHO

if TYPE_CHECKING:
    from graphcodes.codes.code import Code
    from graphcodes.codes.fields.finite_field import FiniteField
    from graphcodes.codes.graphs.topology import Topology

Family = Callable[["Topology", "FiniteField"], "Code"]

_COMPLETE = ("undirected", "simple", "directed")


class Name(NamedTuple):
    form: str  # as a user writes it, with capitals for what varies
    summary: str
    graphs: tuple[str, ...] = ()  # the kinds that it is defined on; none for all
    binary: bool = False  # whether it is defined for bits only


_SLOPES = ("undirected",), True
BUILT_IN = {
    name.form.partition(":")[0]: name
    for name in (
        Name("c2", "the paper's code for two failures", *_SLOPES),
        Name("c3", "the paper's code for three failures", *_SLOPES),
        Name("slopes:A,B,...", "C2 with one more family of checks for each slope", *_SLOPES),
        Name("field:R", "corrects R failures at every n and q", _COMPLETE),
        Name("optimal:R", "meets the Singleton bound, where such a code is known"),
        Name("near:R+S", "a stored code that is S symbols above the bound", _COMPLETE),
        Name(
            "cone:R,J", "from an ordinary code of dimension J; the greater J, the better", _COMPLETE
        ),
        Name("frame:R,J", "the undirected cone code, moved to the simple graph", ("simple",)),
        Name("mds:R", "one Reed-Solomon code on all edges"),
        Name("product:R", "a Reed-Solomon code on each row and column", _COMPLETE),
        Name("evenodd-like", "for two failures at odd primes n", ("undirected", "directed"), True),
        Name("gabidulin:R", "Roth's rank-metric code", ("array",)),
        Name("loops:NAME", "from a code on the simple graph with one more node", ("undirected",)),
        Name("triangles:NAME/NAME", "an undirected code beside a simple one", ("directed",)),
    )
}
NAMES = ", ".join(name.form for name in BUILT_IN.values())


def family_named(text: str) -> Family | None:
    """The code on each graph and field, or None if this is no built-in name."""
    word, colon, rest = text.strip().lower().partition(":")
    name = BUILT_IN.get(word)
    if name is None or bool(colon) != (":" in name.form):
        return None
    return partial(_built, word + colon + rest, name, _family(name, word, rest, text))


def _family(name: Name, word: str, rest: str, text: str) -> Family:
    from graphcodes.codes.constructions.slopes import SlopeCode, parse_slopes

    if (slopes := parse_slopes(text)) is not None:
        return lambda graph, _: SlopeCode(graph.n, slopes, "c3" if word == "c3" else None)
    from graphcodes.codes.constructions.families import BY_WORD

    return partial(BY_WORD[word], *(_parts if "NAME" in name.form else _numbers)(name, rest, text))


def _numbers(name: Name, rest: str, text: str) -> list[int]:
    pattern = re.sub("[RJS]", " *([0-9]{1,9}) *", re.escape(name.form.partition(":")[2]))
    if not (found := re.fullmatch(pattern, rest)):
        raise InputError(f"this code is written {name.form} with numbers, not {brief(text)}")
    return list(map(int, found.groups()))


def _parts(name: Name, rest: str, text: str) -> list[Family]:
    """Only `loops` can be a part of another name, so no more than three names nest."""
    texts = rest.split("/")
    is_shallow = len(texts) == name.form.count("NAME") and rest.count(":") <= 3
    parts = [part for part in map(family_named, texts if is_shallow else ()) if part]
    if len(parts) != len(texts):
        raise InputError(
            f"this code is written {name.form}, with a built-in name for NAME, not {brief(text)}"
        )
    return parts


def _built(
    text: str, name: Name, family: Family, graph: "Topology", field: "FiniteField"
) -> "Code":
    if name.graphs and graph.kind not in name.graphs:
        kinds = " or ".join(name.graphs)
        option = name.graphs[0] + ":RxC" * (name.graphs[0] == "array")
        raise InputError(
            f"{text} is defined on the {kinds} graph only (--graph {option}), not on {graph.name}. "
            + _other(graph)
        )
    if name.binary and not field.is_binary:
        raise InputError(f"{text} is defined for bits only, not for {field.name}. {_other(graph)}")
    return family(graph, field)


def _other(graph: "Topology") -> str:
    return f"Try {'field:R or ' * (graph.kind in _COMPLETE)}optimal:R there"


def working_code(n: int, rho: int) -> str | None:
    """A built-in code that corrects rho failures at this n, if the limits allow one."""
    rho = max(2, rho)
    fits = n >= 2 and rho <= MAX_FIELD_RHO and rho * (n - 1) + 2 <= MAX_CHECKS
    return f"field:{rho}" if fits else None
