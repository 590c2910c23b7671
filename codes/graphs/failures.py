"""The failure sets that a code is asked to correct."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from hashlib import sha256
from itertools import combinations
from math import comb
from typing import Any

import numpy as np

from graphcodes.codes.base.arrays import Ints
from graphcodes.codes.base.clock import checkpoint
from graphcodes.codes.base.errors import InputError
from graphcodes.codes.base.wording import count, node_set, plural, some
from graphcodes.codes.graphs.topology import Cover, Topology, nouns_of

MAX_PLUS = 200
_QUICK_COVERS = 100_000
_SHOWN_SETS = 5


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

    With `avoidable`, a set counts only if some matrix with the zeros of the checks corrects it.
    With `count`, the sets that fail are counted.

    >>> print(Failures(1, plus=2).text())
    every failure of 1 node and 2 further edges
    """

    rho: int  # of named sets, the most nodes in one
    named: tuple[Cover, ...] | None = None
    plus: int = 0
    avoidable: bool = False
    count: bool = False

    @property
    def is_any_nodes(self) -> bool:
        """Only then does a verdict say anything of the distance."""
        return self.named is None and not self.plus and not self.avoidable

    @property
    def goes_on(self) -> bool:
        """Whether every set must be looked at, even after one has failed."""
        return self.count or self.avoidable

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
        named = None if self.named is None else frozenset(map(frozenset, self.named))
        return self.rho, named, self.plus, self.avoidable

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
        failed = None if self.named is None else [list(cover) for cover in self.named]
        return {"failed": failed, "plus": self.plus, "avoidable": self.avoidable}

    def text(self, graph: Topology | None = None) -> str:
        """To follow "corrects", in the graph's own nouns."""
        nouns = nouns_of(graph)
        further = f" and {count(self.plus, f'further {nouns.edge}')}" if self.plus else ""
        every = "every avoidable failure" if self.avoidable else "every failure"
        if self.named is None and self.plus and not self.rho:
            return f"{every} of {count(self.plus, nouns.edge)}"
        if self.named is None:
            return f"{every} of {count(self.rho, nouns.node)}{further}"
        if len(self.named) == 1:
            nodes = f"the {plural(nouns.node, self.rho)} {node_set(self.named[0])}"
            return f"{every if self.plus or self.avoidable else 'the failure'} of {nodes}{further}"
        sets = some([node_set(cover) for cover in self.named], _SHOWN_SETS)
        if len(self.named) > _SHOWN_SETS:  # so that a report tells two long lists apart
            sets += f" with the digest {sha256(repr(sorted(self.named)).encode()).hexdigest()[:8]}"
        further = further.replace(" and", ", each with")
        return f"{every} among the sets of {nouns.node}s {sets}{further}"
