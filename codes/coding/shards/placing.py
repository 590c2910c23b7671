"""The folder for a shard that has left no trace. No header says where a shard was kept."""

import os
import re
from collections import Counter, defaultdict
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

import numpy as np

from graphcodes.codes.coding.shards.folder import ShardFolder

_VACANT = "a guess, as that folder had no shard"
_SHARED = "a guess; that folder has other shards too, so move it to a disk of its own"


class Place(NamedTuple):
    folder: Path
    why: str = ""  # empty if there is no other folder


def places(shards: ShardFolder, lying: dict[int, Path], missing: list[int]) -> dict[int, Place]:
    """From the folders in which the other edges are `lying`.

    An edge gets no place if it may belong in a folder that cannot be read.
    """
    vacant = sorted(_vacant(shards, set(lying.values())), key=_by_number)
    load = Counter(dict.fromkeys(vacant, 0))
    load.update(lying.values())
    if len(load) == 1 and not shards.absent():
        return dict.fromkeys(missing, Place(next(iter(load))))

    nodes = _deciding_ends(shards, lying)
    groups = nodes or range(len(shards.named))
    node = shards.code.code.graph.nouns.node
    known = {
        groups[edge]: Place(folder, f"the other shards of {node} {groups[edge]} are there")
        for edge, folder in lying.items()
    }
    found = {}
    for edge in missing:
        if groups[edge] not in known and not shards.absent():
            folder = min(load, key=load.__getitem__)
            known[groups[edge]] = Place(folder, _SHARED if load[folder] else _VACANT)
        if groups[edge] in known:
            found[edge] = known[groups[edge]]
            load[found[edge].folder] += 1
    return found


def _by_number(folder: Path) -> str:
    """So that disk2 comes before disk10, as its shards do."""
    return re.sub(r"\d+", lambda digits: digits[0].zfill(20), str(folder))


def crowded(shards: ShardFolder) -> str | None:
    """A warning if most folders hold the shards of one disk, but some hold those of several."""
    graph, nodes = shards.code.code.graph, defaultdict(set)
    if graph.kind != "disks":
        return None
    for entry in shards.entries:
        if (edge := shards.edge_in(entry)) is not None:
            nodes[Path(os.path.realpath(entry.path)).parent].add(graph.edge(edge)[0])
    shared = [folder for folder, held in nodes.items() if len(held) > 1]
    if not shared or 2 * len(shared) >= len(nodes):
        return None
    disks = graph.nouns.nodes(sorted(nodes[shared[0]]))
    return f"{shared[0]} holds the shards of {disks}, so losing it counts as several failures"


def _vacant(shards: ShardFolder, holders: set[Path]) -> list[Path]:
    """What looks like a new disk: a named folder without shards, or an empty one beside theirs.

    A folder that has only a backup left counts too.
    """
    listing = shards.listing
    above = {parent for folder in holders for parent in Path(os.path.realpath(folder)).parents}
    named = [
        folder
        for folder in listing.named
        if Path(os.path.realpath(folder)) not in above and folder not in listing.absent
    ]
    ways = {way for folder in holders for way in pairwise((*listing.above[folder], folder))}
    forks = {parent for parent, down in Counter(p for p, _ in ways).items() if down > 1}
    beside = (forks or {folder.parent for folder in holders}) - holders
    emptied = {backup.parent for backup in shards.backups} - shards.backups
    emptied -= {folder for holder in holders for folder in (holder, *listing.above[holder])}
    return named + [folder for folder in listing.empty if folder.parent in beside] + sorted(emptied)


def _deciding_ends(shards: ShardFolder, lying: dict[int, Path]) -> list[int] | None:
    """For each edge one of its ends, if the shards were sorted into folders by that end."""
    if len(set(lying.values())) == 1:
        return None
    for ends in shards.code.code.graph.ends(np.arange(len(shards.named))):
        nodes: list[int] = ends.tolist()
        pairs = {(nodes[edge], folder) for edge, folder in lying.items()}
        if len(pairs) == len({node for node, _ in pairs}):
            return nodes
    return None
