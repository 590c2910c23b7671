"""Which data the folders stand for. No other version that lies around may pass for it."""

import os
from collections import defaultdict
from pathlib import Path

from graphcodes.codes.base.errors import InputError
from graphcodes.codes.base.wording import some
from graphcodes.codes.coding.erasure import DecodeError
from graphcodes.codes.coding.shards.header import Contents
from graphcodes.codes.coding.shards.listing import Entry, Listing


def sets_to_try(listing: Listing) -> list[Contents]:
    """All hold the same data. What lies below other shards, even damaged ones, has no say."""
    shards = [entry for entry in listing.entries if entry.looks_like_shard]
    holders = {entry.path.parent for entry in shards}
    below = {folder for folder in holders if holders.intersection(listing.above[folder])}
    below = listing.with_namesakes(below, holders)
    top = [entry for entry in shards if entry.path.parent not in below]
    first = _chosen_set(listing, top)
    _require_no_rival(listing, top, first)
    _require_on_top(listing, top, first)
    others = _edges_by_set(top).keys() & _enough(_edges_by_set(shards))
    larger_first = (each for each in _edges_by_set(shards) if each in others and each != first)
    return [first, *(each for each in larger_first if each.has_data_of(first))]


def _chosen_set(listing: Listing, entries: list[Entry]) -> Contents:
    """The set with the most edges, unless other data could be restored from here as well."""
    edges, name_of = _edges_by_set(entries), listing.name_of
    later = [entry for entry in entries if entry.is_later]
    if len(later) > max(edges.values(), default=0):
        raise InputError(f"{name_of(later[0].path)} is from a later release: {later[0].unread}")
    if not entries:
        raise InputError("this folder holds no shards")
    if not edges:
        causes = [f" ({name_of(entry.path)}: {entry.unread})" for entry in entries if entry.unread]
        raise DecodeError(
            f"no shard has a whole header{''.join(causes[:1])}{passed_over(listing, [])}"
        )
    largest, enough = next(iter(edges)), _enough(edges)
    for other in (each for each in enough if not each.has_data_of(largest)):
        names = [name_of(e.path) for e in entries if e.header and e.header.contents == other]
        raise DecodeError(
            f"the folder mixes the shards of different data: {edges[largest]} of "
            f"{largest.data_text}, and {len(names)} of {other.data_text}, which may be enough "
            f"to restore it. Move one set away. The second is {some(names, 40, ' ')}"
        )
    return enough[0] if enough else largest


def _require_no_rival(listing: Listing, entries: list[Entry], chosen: Contents) -> None:
    """A folder with none of the data's shards, but with one of their names, is of another set."""
    found = listing.entries
    folders = {e.path.parent for e in found if e.header and e.header.contents.has_data_of(chosen)}
    names = {entry.path.name: entry.path for entry in found if entry.path.parent in folders}
    for entry in entries:
        twin = None if entry.path.parent in folders else names.get(entry.path.name)
        if twin and _disk_of(twin) != _disk_of(entry.path):
            raise _rivals(listing, twin, entry.path)


def _disk_of(path: Path) -> Path:
    """A link that leads to the set's own folder is no rival, even if its file is gone."""
    return Path(os.path.realpath(path)).parent


def _require_on_top(listing: Listing, entries: list[Entry], chosen: Contents) -> None:
    """The shards nearest to the named folders have the last word, however few they are.

    Otherwise the backups on disks that have lost their shards could outvote the other disks.
    """
    least = min(map(listing.depth, entries))
    nearest = [entry for entry in entries if listing.depth(entry) == least]
    if not _chosen_set(listing, nearest).has_data_of(chosen):
        ours = next(e for e in entries if e.header and e.header.contents == chosen)
        other = next(e for e in nearest if e.header and not e.header.contents.has_data_of(chosen))
        raise _rivals(listing, ours.path, other.path)


def _rivals(listing: Listing, one: Path, other: Path) -> DecodeError:
    both = f"{listing.name_of(one)} and {listing.name_of(other)}"
    return DecodeError(f"{both} may be of different data. Name only the folders of one set")


def passed_over(listing: Listing, tried: list[Contents]) -> str:
    """The end of an error's message, if a subfolder has enough of a set that was not tried."""
    others = [each for each in _enough(_edges_by_set(listing.entries)) if each not in tried]
    for entry in listing.entries:
        if entry.header and entry.header.contents in others and listing.above[entry.path.parent]:
            where = listing.name_of(entry.path.parent)
            return f". Another set, which may be of another version, is in {where}"
    return ""


def _edges_by_set(entries: list[Entry]) -> dict[Contents, int]:
    """How many edges each set has here, the largest first."""
    edges: dict[Contents, set[int]] = defaultdict(set)
    for entry in entries:
        if entry.header:
            edges[entry.header.contents].add(entry.header.edge)
    return {each: len(edges[each]) for each in sorted(edges, key=lambda each: -len(edges[each]))}


def _enough(edges: dict[Contents, int]) -> list[Contents]:
    return [each for each, held in edges.items() if held >= each.dimension]
