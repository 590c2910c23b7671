"""`optimal:R`, which meets the Singleton bound, and `near:R+S`, which is S symbols above it."""

from collections.abc import Callable
from functools import partial

from graphcodes.codes.base.errors import InputError, NoCode
from graphcodes.codes.code.code import Code
from graphcodes.codes.constructions.base_codes import field_advice
from graphcodes.codes.constructions.known import best_code, excess_of, optimal_over
from graphcodes.codes.constructions.rivals import DiskCode, GabidulinCode, MdsCode
from graphcodes.codes.constructions.stored import found_codes, plain_codes, stored_code, stored_name
from graphcodes.codes.fields.finite_field import FiniteField
from graphcodes.codes.graphs.topology import Topology


def optimal_code(graph: Topology, field: FiniteField, rho: int, excess: int = 0) -> Code:
    name, failures = stored_name(rho, excess), min(rho, graph.n)
    if graph.is_complete:
        code = _on_complete_graph(name, graph, field, rho, excess)
    elif excess:
        raise InputError(f"no code {name} is stored for {graph.description}")
    else:
        build: dict[str, Callable[..., Code]] = {
            "array": GabidulinCode,
            "disks": partial(_on_disks, name),
            "listed": MdsCode,
        }
        code = build[graph.kind](graph, field, failures)
    return code.replaced(name=name, default_rho=rho)


def _on_complete_graph(
    name: str, graph: Topology, field: FiniteField, rho: int, excess: int
) -> Code:
    for plain, _, build in plain_codes(graph, field, rho):
        if plain == name:
            return build()
    if excess and field.p == 2 and (entry := found_codes(graph.kind).get((rho, graph.n, excess))):
        return stored_code(entry, graph, field)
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


def _on_disks(name: str, graph: Topology, field: FiniteField, rho: int) -> Code:
    def suffices(q: int) -> bool:
        return bool(q ** min(graph.degree, graph.n) >= graph.n - 1)

    if rho > 1 and not suffices(field.q):
        raise NoCode(
            f"no code {name} is known on {graph.name} over {field.name}: "
            f"it needs q^{graph.degree} >= {graph.n - 1}, such as {field_advice(suffices)}"
        )
    return DiskCode(name, graph, field, rho)
