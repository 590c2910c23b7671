"""The best code that graphcodes knows for a graph, a field and a number of failures.

`optimal:R` is this code where it meets the Singleton bound, so the choice among equals must never
change. It goes by the order of `_options`. Each stored code and base code also has an edition, and
the earliest edition wins. A line that is added later gets a later one, and so only fills gaps.
"""

from collections.abc import Callable, Iterator
from functools import cache, partial
from itertools import groupby, takewhile
from typing import NamedTuple

import numpy as np

from graphcodes.codes.base.arrays import Ints
from graphcodes.codes.base.errors import MAX_NODES, InputError, NoCode, brief
from graphcodes.codes.code.code import Code, NodeMap
from graphcodes.codes.code.formula_code import FormulaCode
from graphcodes.codes.constructions.base_codes import (
    base_sources,
    field_advice,
    orders_from,
    source_for,
)
from graphcodes.codes.constructions.cone import FrameCode, cone_code, cone_dimension, frame_for
from graphcodes.codes.constructions.rivals import DiskCode, GabidulinCode, MdsCode
from graphcodes.codes.constructions.stored import (
    found_codes,
    plain_code,
    plain_excesses,
    stored_code,
    stored_name,
)
from graphcodes.codes.fields.finite_field import FiniteField, Symbols, finite_field
from graphcodes.codes.graphs.kinds import COMPLETE, Directed, Simple, Undirected
from graphcodes.codes.graphs.topology import Topology


class LoopsCode(FormulaCode):
    """A code on the simple graph, with the edges to its last node as the loops of the others."""

    def __init__(self, simple: Code) -> None:
        self.simple, graph = simple, Undirected(simple.n - 1)
        name, rho = f"loops:{simple.name}", simple.default_rho or 0
        super().__init__(name, graph, simple.field, rho, simple.num_checks)
        kept = (nodes for nodes, scalars in simple.symmetries if scalars is None)
        maps = [NodeMap(nodes[:-1]) for nodes in kept if nodes[-1] == self.n]
        object.__setattr__(self, "symmetries", maps)
        self.recipe = ["loops", simple.fingerprint()]

    def parts(self) -> tuple[Code, ...]:
        return (self.simple,)

    def columns(self, edges: Ints) -> Symbols:
        i, j = self.graph.ends(edges)
        return self.simple.symbols(self.simple.graph.numbers(np.where(i == j, self.n, i), j))


class TrianglesCode(FormulaCode):
    """The arcs (i, j) with i >= j carry an undirected code, and the others a simple one."""

    def __init__(self, undirected: Code, simple: Code) -> None:
        self.undirected, self.simple = undirected, simple
        name = f"triangles:{undirected.name}/{simple.name}"
        rho = min(undirected.default_rho or 0, simple.default_rho or 0)
        checks = undirected.num_checks + simple.num_checks
        super().__init__(name, Directed(simple.n), simple.field, rho, checks)
        self.recipe = ["triangles", undirected.fingerprint(), simple.fingerprint()]

    def parts(self) -> tuple[Code, ...]:
        return self.undirected, self.simple

    def columns(self, edges: Ints) -> Symbols:
        i, j = self.graph.ends(edges)
        parts = []
        for code, held in ((self.undirected, i >= j), (self.simple, i < j)):
            parts.append(np.zeros((len(edges), code.num_checks), self.field.dtype))
            parts[-1][held] = code.symbols(code.graph.numbers(i[held], j[held]))
        return np.hstack(parts)


class Known(NamedTuple):
    """A code that need not be built yet. `name` is a CODE for it."""

    name: str
    method: str  # plain, stored, cone, frame, loops or triangles
    dimension: int
    build: Callable[[], Code]
    edition: int = 1
    parts: tuple["Known", ...] = ()  # the codes on other graphs that it is made of


Option = tuple[int, Callable[[], Known | None]]  # a dimension, and the way to look for such a code


def best_code(graph: Topology, field: FiniteField, rho: int, stored: bool = True) -> Known:
    """On the undirected, simple or directed graph, for 1 <= rho <= n. It may be `stored`."""
    options = sorted(_options(graph, field, rho, stored), key=lambda option: -option[0])
    for _, equals in groupby(options, key=lambda option: option[0]):
        found = []
        for known in filter(None, (look() for _, look in equals)):
            if known.edition == 1:  # nothing can be earlier
                return known
            found.append(known)
        if found:
            return min(found, key=lambda known: known.edition)
    raise AssertionError("field:R exists for every n")


def excess_of(known: Known, graph: Topology, rho: int) -> int:
    return graph.num_edges - known.dimension - graph.singleton_bound(rho)


def least_field(graph: Topology, rho: int) -> tuple[FiniteField, Known]:
    """The least field over which an optimal code is known, and that code."""
    for q in _orders(graph.n.bit_length()):
        if known := optimal_over(graph, rho, q):
            return finite_field(q), known
    raise AssertionError("the product code exists for every q >= n - 1")


def optimal_over(graph: Topology, rho: int, q: int) -> Known | None:
    # Beyond GF(2), every optimal code rests on a base code with J >= rho - 1.
    if q > 2 and _reach(q, rho) < graph.n - 1:
        return None
    known = best_code(graph, finite_field(q), rho)
    return None if excess_of(known, graph, rho) else known


def complete_kind(command: str, graph: object) -> str:
    """A user's choice among the graphs that `best_code` takes."""
    kind = "undirected" if graph is None else graph
    if not isinstance(kind, str) or kind.strip().lower() not in COMPLETE:
        raise InputError(
            f"{command} takes the graph undirected, simple or directed, not {brief(graph)}. "
            "On others, try the code optimal:R, or find one with `synthesize --template`"
        )
    return kind.strip().lower()


@cache
def _orders(bits: int) -> list[int]:
    return list(takewhile(lambda q: q <= 1 << bits, orders_from(2)))


@cache
def _reach(q: int, rho: int) -> int:
    return max(source.longest(rho, rho - 1) for source in base_sources(q))


def _options(graph: Topology, field: FiniteField, rho: int, stored: bool) -> Iterator[Option]:
    n = graph.n
    yield from map(_ready, _listed(graph, field, rho, stored))
    for J in range(1, rho + 1):
        yield cone_dimension(graph, rho, J), partial(known_cone, graph, field, rho, J)
    if graph.kind == "simple":
        for J in range(1, min(rho + 1, n)):
            dimension = cone_dimension(Undirected(n - 1), rho, J)
            yield dimension, partial(known_frame, graph, field, rho, J)
    elif graph.kind == "directed":
        parts = (best_code(kind(n), field, rho, stored) for kind in (Undirected, Simple))
        yield _ready(_triangles(*parts))
    elif n < MAX_NODES:
        for simple in _listed(Simple(n + 1), field, rho, stored):
            if simple.method == "stored":
                yield _ready(_loops(simple))


def _ready(known: Known) -> Option:
    return known.dimension, lambda: known


def _listed(graph: Topology, field: FiniteField, rho: int, stored: bool) -> Iterator[Known]:
    """The plain codes, and then the stored ones."""
    most = graph.num_edges - graph.singleton_bound(min(rho, graph.n))
    for excess in plain_excesses(graph, field, rho):
        build = partial(plain_code, graph, field, rho, excess)
        yield Known(stored_name(rho, excess), "plain", most - excess, build)
    if stored and field.p == 2:
        for (failures, n, excess), entry in found_codes(graph.kind).items():
            if (failures, n) == (rho, graph.n):
                build, edition = partial(stored_code, entry, graph, field), entry.get("edition", 1)
                yield Known(stored_name(rho, excess), "stored", most - excess, build, edition)


def known_cone(graph: Topology, field: FiniteField, rho: int, J: int) -> Known | None:
    if not (source := source_for(field.q, graph.n, rho, J)):
        return None
    name = f"field:{rho}" if J == 1 < rho else f"cone:{rho},{J}"

    def build() -> Code:
        return cone_code(name, graph, field, rho, source.generator(field, graph.n, J))

    return Known(name, "cone", cone_dimension(graph, rho, J), build, source.edition)


def known_frame(graph: Topology, field: FiniteField, rho: int, J: int) -> Known | None:
    if not (frame := frame_for(field, graph.n, rho, J)):
        return None
    name, dimension = f"frame:{rho},{J}", cone_dimension(Undirected(graph.n - 1), rho, J)
    build = partial(FrameCode, name, field, rho, frame.base, frame.weights)
    return Known(name, "frame", dimension, build, frame.edition)


def _loops(simple: Known) -> Known:
    return simple._replace(
        name=f"loops:{simple.name}",
        method="loops",
        build=lambda: LoopsCode(simple.build()),
        parts=(simple,),
    )


def _triangles(undirected: Known, simple: Known) -> Known:
    return Known(
        f"triangles:{undirected.name}/{simple.name}",
        "triangles",
        undirected.dimension + simple.dimension,
        lambda: TrianglesCode(undirected.build(), simple.build()),
        max(undirected.edition, simple.edition),
        (undirected, simple),
    )


def optimal_code(graph: Topology, field: FiniteField, rho: int, excess: int = 0) -> Code:
    """Only a complete graph can have an `excess`."""
    name, failures = stored_name(rho, excess), min(rho, graph.n)
    if graph.is_complete:
        code = _on_complete_graph(graph, field, rho, excess)
    elif graph.kind == "array":
        code = GabidulinCode(graph, field, failures)
    elif graph.kind == "disks":
        code = DiskCode(name, graph, field, failures)
    else:
        code = MdsCode(graph, field, failures)
    return code.replaced(name=name, default_rho=rho)


def _on_complete_graph(graph: Topology, field: FiniteField, rho: int, excess: int) -> Code:
    name = stored_name(rho, excess)
    # At the bound, a stored code gives way to one of an earlier edition.
    for known in _listed(graph, field, rho, stored=excess > 0):
        if known.name == name:
            return known.build()
    rho = min(rho, graph.n)
    best = best_code(graph, field, rho)
    above = excess_of(best, graph, rho)
    if not above and not excess:
        return best.build()
    where = graph.place + field.qualifier
    advice = f"The best there is {best.name}, whose redundancy is within {above} of the bound"
    if not excess:
        option = field_advice(lambda q: optimal_over(graph, rho, q))
        advice += f", and an optimal one is known for {option}"
    raise NoCode(f"no code {name} is known {where}. {advice}; `graphcodes table` lists them")
