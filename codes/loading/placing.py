"""A code on disks, with its symbols put on servers, racks or zones."""

from collections.abc import Callable, Iterable, Iterator
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from graphcodes.codes.base.errors import InputError, brief
from graphcodes.codes.code.code import Code, code_of_rows
from graphcodes.codes.code.provenance import Reading, Readings, noted, provenance
from graphcodes.codes.graphs.naming import Placed
from graphcodes.codes.loading.node_lists import nodes_in


def placed(code: Code, place: Any) -> Code:
    """`place` has the node of each column of the user's matrix, or of each disk."""
    nodes = nodes_in(place) if isinstance(place, str) else place
    if not isinstance(nodes, Iterable):
        raise InputError(
            f"place must list a node for each column, like 0,0,1,1, not {brief(place)}"
        )
    nodes, old, facts = list(nodes), code.graph, provenance(code)
    if old.kind != "disks" and not old.places:
        raise InputError(f"place is for a code on disks, and {code.name} is on {old.description}")
    if is_by_disk := old.kind == "disks" and len(nodes) == old.n < old.num_edges:
        graph = Placed([node for node in nodes for _ in range(old.degree)])
    elif len(nodes) == old.num_edges:
        order = range(len(nodes)) if facts.columns is None else np.argsort(facts.columns)
        graph = Placed([nodes[column] for column in order])
    else:
        raise InputError(
            f"place names {len(nodes)} nodes, but must name one for each of the {old.num_edges} "
            f"columns of {code.name}, data and parity"
        )
    graph.places_disks = is_by_disk
    moved = code_of_rows(code.name, graph, code.parity_check_matrix(), code.field)
    rivals = facts.readings and PlacedReadings(facts.readings, nodes, graph, facts.readings.maker)
    facts = facts._replace(readings=rivals)
    return noted(moved.replaced(data_edges=code.data_edges), **facts._asdict())


class PlacedReadings(NamedTuple):
    unplaced: Readings
    nodes: list[int]
    graph: Placed
    maker: str

    def settled(self) -> set[str]:
        return self.unplaced.settled()

    def all(self, rank: int, settled: set[str]) -> Iterator[Reading]:
        for each in self.unplaced.all(rank, settled):
            size = each.size and (self.graph, each.size[1])
            yield each._replace(build=partial(self._built, each.build), size=size)

    def _built(self, build: Callable[[], Code]) -> Code:
        return placed(build(), self.nodes)
