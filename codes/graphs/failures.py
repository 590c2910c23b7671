"""The failure sets that a code is asked to correct."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from hashlib import sha256
from itertools import combinations, product
from math import comb
from typing import Any

import numpy as np

from graphcodes.codes.base.arrays import Ints
from graphcodes.codes.base.clock import checkpoint
from graphcodes.codes.base.errors import InputError
from graphcodes.codes.base.wording import as_ranges, count, node_set, plural, some
from graphcodes.codes.graphs.topology import Cover, Nouns, Topology, nouns_of

MAX_PLUS = 200
_QUICK_COVERS = 100_000
_SHOWN_SETS = 5
Sets = tuple[tuple[int, ...], ...]


@dataclass(frozen=True)
class Loss:
    """One failure set: some nodes, and the numbers of further edges that they leave."""

    cover: Cover
    extra: tuple[int, ...] = ()

    def edges(self, graph: Topology) -> Ints:
        erased = graph.edges_at(self.cover)
        return np.union1d(erased, self.extra) if self.extra else erased


@dataclass(frozen=True)
class Failures:
    """Any rho nodes, or else each `named` set; each with any `plus` of the edges that it leaves.

    With `avoidable`, a set counts only if some code with the same layout corrects it, and unless
    they are named, smaller sets count too. The layout is the `groups` of edges, or else the zeros
    of the checks. The question is `maximal` if it is about as many edges as the code's rank, which
    is all that can be avoidable. With `count`, the sets that fail are counted.

    >>> print(Failures(1, plus=2).text())
    every failure of 1 node and 2 further edges
    """

    rho: int  # of named sets, the most nodes in one
    named: tuple[Cover, ...] | None = None
    plus: int = 0
    avoidable: bool = False
    count: bool = False
    groups: Sets | None = None
    maximal: bool = False

    @property
    def is_any_nodes(self) -> bool:
        """Only then does a verdict say anything of the distance."""
        return self.named is None and not self.plus and not self.avoidable

    @property
    def is_plain(self) -> bool:
        return self.is_any_nodes and not self.count

    @property
    def is_symmetric(self) -> bool:
        """Whether each symmetry of the code keeps these sets. One need not keep the zeros."""
        return self.named is None and not self.avoidable

    @property
    def key(self) -> tuple[Any, ...]:
        """Equal just for the same failure sets."""
        named, groups = (frozenset(map(frozenset, x or ())) for x in (self.named, self.groups))
        return self.rho, named, self.plus, self.avoidable, groups, self.maximal

    def are_edges(self, graph: Topology) -> bool:
        """Whether these are just any rho + plus edges."""
        is_plain = graph.kind == "disks" and graph.degree == 1
        return self.named is None and (is_plain or not self.rho)

    def loss_of(self, edges: Sequence[int]) -> Loss:
        """Where they `are_edges`."""
        return Loss(tuple(edges[: self.rho]), tuple(edges[self.rho :]))

    def smaller(self, graph: Topology) -> list["Failures"]:
        """Those that count too. Single edges need none, since an avoidable set of them can grow."""
        if not self.avoidable or self.named or self.are_edges(graph):
            return []
        sizes = sorted(product(range(self.rho + 1), range(self.plus + 1)), key=sum)[1:-1]
        return [replace(self, rho=rho, plus=plus, count=False) for rho, plus in sizes]

    def covers(self, n: int) -> Iterable[Cover]:
        return combinations(range(n), self.rho) if self.named is None else self.named

    def num_covers(self, n: int) -> int:
        return comb(n, self.rho) if self.named is None else len(self.named)

    def losses(self, graph: Topology, cover: Cover) -> Iterator[Loss]:
        """The sets with these nodes, in lexicographic order."""
        if not self.plus:
            return iter([Loss(cover)])
        left = np.delete(np.arange(graph.num_edges), graph.edges_at(cover)).tolist()
        return (Loss(cover, extra) for extra in combinations(left, self.plus))

    def sets(self, graph: Topology) -> int:
        """How many there are, the unavoidable ones included."""
        if self.named is None and (graph.is_homogeneous or not self.plus):
            return self.rough_sets(graph)
        total = 0
        for cover in self.covers(graph.n):
            checkpoint()
            total += comb(graph.num_edges - len(graph.edges_at(cover)), self.plus)
        return total

    def rough_sets(self, graph: Topology) -> int:
        """As if all sets of nodes erased equally many edges."""
        return self.num_covers(graph.n) * self.extras(graph)

    def extras(self, graph: Topology) -> int:
        """The fewest ways to choose the further edges."""
        return comb(graph.num_edges - graph.most_erased(self.rho), self.plus) if self.plus else 1

    def known_sets(self, graph: Topology) -> int | None:
        """`sets`, unless that is slow to find or too long to print."""
        is_listed = self.plus and self.named is None and not graph.is_homogeneous
        if is_listed and comb(graph.n, self.rho) > _QUICK_COVERS:
            return None
        return total if (total := self.sets(graph)) < 10**1000 else None

    def require_edges(self, graph: Topology) -> None:
        """Nodes that leave too few edges would be in no failure set, and so pass untested."""
        if not self.plus:
            return
        if graph.places_disks:
            raise InputError(
                "plus counts single symbols, but each disk that was placed holds several. Name the "
                "sets with failed; or if symbols are meant, give a place for each"
            )
        if self.named is not None:
            erased = max(len(graph.edges_at(cover)) for cover in self.named)
        else:
            erased = graph.known_bound(self.rho) or graph.most_erased(self.rho)
        if self.plus > (left := graph.num_edges - erased):
            node, edge, _ = graph.nouns
            raise InputError(
                f"plus asks for {count(self.plus, f'further {edge}')}, but {graph.size_text()} the "
                f"failed {node}s may leave only {left} of the {count(graph.num_edges, edge)}"
            )

    def to_json(self) -> dict[str, Any]:
        """With the names that a verdict gives them."""
        layout = {"avoidable": self.avoidable, "groups": self.groups, "maximal": self.maximal}
        return {"failed": self.named, "plus": self.plus} | layout

    def text(self, graph: Topology | None = None) -> str:
        """To follow "corrects", in the graph's own nouns."""
        text = "every avoidable failure" if self.maximal else self._sizes_text(nouns_of(graph))
        if not self.groups:
            return text
        groups = _shortened([f"{{{as_ranges(group)}}}" for group in self.groups])
        return f"{text}, with the {plural('group', len(self.groups))} {groups}"

    def _sizes_text(self, nouns: Nouns) -> str:
        further = f" and {count(self.plus, f'further {nouns.edge}')}" if self.plus else ""
        every = "every avoidable failure" if self.avoidable else "every failure"
        if self.named is None and self.plus and not self.rho:
            return f"{every} of {count(self.plus, nouns.edge)}"
        if self.named is None:
            return f"{every} of {count(self.rho, nouns.node)}{further}"
        if len(self.named) == 1:
            nodes = f"the {plural(nouns.node, self.rho)} {node_set(self.named[0])}"
            return f"{every if self.plus or self.avoidable else 'the failure'} of {nodes}{further}"
        sets = _shortened([node_set(cover) for cover in self.named])
        further = further.replace(" and", ", each with")
        return f"{every} among the sets of {nouns.node}s {sets}{further}"


def _shortened(sets: list[str]) -> str:
    """With a digest, so that a report tells two long lists apart."""
    digest = sha256(repr(sorted(sets)).encode()).hexdigest()[:8]
    return some(sets, _SHOWN_SETS) + f" with the digest {digest}" * (len(sets) > _SHOWN_SETS)
