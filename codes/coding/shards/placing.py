"""How a set lies in its folders: which it cannot do without, and where a lost shard belongs.

No header says where a shard was kept, and nothing here guesses it.
"""

import os
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

from graphcodes.codes.coding.shards.folder import File, ShardFolder
from graphcodes.codes.coding.shards.listing import real


def fatal_folders(shards: ShardFolder) -> list[Path]:
    """Of several folders, those whose loss would lose the data. That of the only one is plain."""
    listing, lying = shards.listing, defaultdict(set)
    for file, edge in shards.held():
        if shards.is_intact(file):
            lying[file.disk].add(edge)
    named = set(map(real, listing.named))
    named -= {folder for folder in named if named.intersection(folder.parents)}
    if len(named) == len(lying) == 1 and not _vacant(shards, next(iter(lying))):
        return []
    folders = set(lying) | {up for disk in lying for up in disk.parents if up in listing.folders}
    fatal = []
    for folder in sorted(folders - named if len(named) == 1 else folders):
        left = [edges for disk, edges in lying.items() if not disk.is_relative_to(folder)]
        if folder not in lying and not left and folder not in named:
            continue  # it is only the way down to all of them
        if not shards.code.is_enough(set().union(*left)):
            fatal.append(folder)
    return fatal


def _vacant(shards: ShardFolder, holder: Path) -> bool:
    """Whether an empty folder lies beside the only one with shards, as a new disk would."""
    return any(not real(folder).is_relative_to(holder) for folder in shards.listing.empty)


class Place(NamedTuple):
    folder: Path  # for the shard's name
    why: str = ""
    disk: Path | None = None  # for its bytes, if the name is to be a link


class Layout:
    def __init__(self, shards: ShardFolder) -> None:
        self._shards, self._graph = shards, shards.code.code.graph
        self._ends = self._graph.ends(np.arange(len(shards.named)))
        self._held = shards.held()
        for edge in range(len(shards.named)):
            self._held += [(home, edge) for home in shards.homes(edge) if os.path.isdir(home.disk)]
        self._edges_in: dict[Path, set[int]] = defaultdict(set)
        for file, edge in self._held:
            self._edges_in[file.disk].add(edge)
        self._named = set(map(real, shards.listing.named))

    def places(self, lost: Iterable[int], into: Sequence[Path]) -> dict[int, Place]:
        """For the edges that have a known place, or get one of the folders `into`."""
        lost, (holder, *others) = list(lost), self._edges_in
        is_alone = not (others or self._has_neighbour(holder) or self._shards.absent())
        is_flat = len(self._named) == 1 and holder in self._named
        if not into and is_alone and (is_flat or not self._is_one_node(self._edges_in[holder])):
            return dict.fromkeys(lost, self._beside(self._held[0][0], ""))
        nodes = self._sorting_ends()
        mates = {nodes[edge]: file for file, edge in self._held} if nodes else {}
        found = {}
        for edge in lost:
            if nodes and nodes[edge] in mates:
                why = f"the other shards of {self._graph.nouns.node} {nodes[edge]} are there"
                found[edge] = self._beside(mates[nodes[edge]], why)
            elif not into and (place := self._by_trace(edge)):
                found[edge] = place
        groups = self._by_node([edge for edge in lost if edge not in found], nodes)
        if not into and len(groups) == 1 and not self._shards.absent():
            empty = [f for f in self._shards.listing.empty if f in self._shards.listing.named]
            into = empty if len(empty) == 1 else ()
        for folder in into:
            takes_all, there = self._is_main(real(folder)), self._sharing(real(folder))
            files = (file for file in self._shards.files if file.disk == real(folder))
            if not takes_all and any(file.is_foreign for file in files):
                continue
            fitting = [edges for edges in groups if self._is_one_node({*edges, *there})][:1]
            for edges in groups.copy() if takes_all else fitting:
                found |= dict.fromkeys(edges, self._into(folder))
                groups.remove(edges)
        return found

    def _has_neighbour(self, holder: Path) -> bool:
        """Whether another folder lies beside the set's own. It may be a disk that lost shards."""
        own = {holder, *(real(file.path.parent) for file, _ in self._held)}
        way_down = own.union(*(folder.parents for folder in own))
        others = self._shards.listing.folders - way_down
        return any(not folder.is_relative_to(holder) for folder in others)

    def _sharing(self, disk: Path) -> set[int]:
        """The edges in a folder, and those of a node whose own folder is above or below it."""
        found = set(self._edges_in.get(disk, ()))
        for top in disk, *(parent for parent in disk.parents if parent in self._edges_in):
            below = {edge for file, edge in self._held if file.disk.is_relative_to(top)}
            if self._is_one_node(below):
                found |= below
        return found

    def _is_one_node(self, edges: Iterable[int]) -> bool:
        pairs = [set(pair) for pair in self._graph.edge_list(sorted(edges))]
        return not pairs or bool(set.intersection(*pairs))

    def _is_main(self, disk: Path) -> bool:
        """Whether the set is not spread, since this folder has it by itself."""
        edges = self._edges_in.get(disk, set())
        is_only = self._edges_in.keys() == {disk}
        return not self._is_one_node(edges) and (is_only or self._shards.code.is_enough(edges))

    def _sorting_ends(self) -> list[int] | None:
        """For each edge one of its ends, if that end decides in which folder a shard lies."""
        for nodes in (ends.tolist() for ends in self._ends):
            pairs = {(nodes[edge], file.disk) for file, edge in self._held}
            is_sorted = len(pairs) == len({node for node, _ in pairs})
            if is_sorted and (len(self._edges_in) > 1 or len(pairs) == 1):
                return list(nodes)
        return None

    def _by_trace(self, edge: int) -> Place | None:
        """A folder of its node alone, with a copy of the shard or, if it is named, a stale one."""
        shards = self._shards
        traces = [file for file, held in self._held if held == edge]
        traces += [file for file in shards.named[edge] if real(file.path.parent) in self._named]
        if len({file.disk for file in traces}) != 1:
            return None
        disk = traces[0].disk
        named = {f.named for f in shards.files if f.disk == disk and f.named is not None}
        is_alone = self._is_one_node(named.union(self._edges_in.get(disk, ())))
        return Place(traces[0].path.parent) if is_alone else None

    def _by_node(self, edges: list[int], nodes: list[int] | None) -> list[list[int]]:
        """In groups that may share a folder."""
        ends = dict(zip(edges, self._graph.edge_list(edges), strict=True))
        left = {edge: {nodes[edge]} if nodes else set(ends[edge]) for edge in edges}
        groups = []
        while left:
            [(node, _)] = Counter(v for each in left.values() for v in each).most_common(1)
            groups.append([edge for edge in left if node in left[edge]])
            left = {edge: each for edge, each in left.items() if node not in each}
        return sorted(groups)

    def _beside(self, mate: File, why: str) -> Place:
        is_elsewhere = mate.disk != real(mate.path.parent)
        return Place(mate.path.parent, why, mate.disk if is_elsewhere else None)

    def _into(self, folder: Path) -> Place:
        """If the set is one folder of links, the new shard gets a link there too."""
        names = {file.path.parent for file, _ in self._held}
        if len(names) == 1 and any(os.path.islink(file.path) for file, _ in self._held):
            [links] = names
            return Place(links, disk=None if real(links) == real(folder) else real(folder))
        return Place(folder)
