"""What a repair will do. It deletes nothing, and replaces only what is shown to be the shard."""

import os
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from graphcodes.codes.coding.shards.folder import ShardFolder
from graphcodes.codes.coding.shards.listing import SET_ASIDE, SUFFIX, Entry
from graphcodes.codes.coding.shards.placing import places

_COPY = ".copy"  # for a shard of the set that is in the way: unlike a foreign one, it is still read


@dataclass(frozen=True)
class Change:
    """What a repair did to a file: `action` is written, moved, linked or set aside."""

    file: str
    action: str
    detail: str


class Step(NamedTuple):
    """One change to the disk, which puts something at `path`.

    That is a new shard of the `edge`, or else what is now at `source`, or else a `link`.
    """

    path: Path
    change: Change
    edge: int | None = None
    replaces: Entry | None = None
    source: Path | None = None
    link: Path | None = None
    is_passing: bool = False  # a later step moves it on


class RepairPlan:
    """After each of the `steps`, every good block can still be found. So a kill loses nothing."""

    def __init__(self, shards: ShardFolder) -> None:
        self._shards, self._name = shards, shards.listing.name_of
        self._entries = {entry.path: entry for entry in shards.entries}
        self._writes: list[Step] = []
        self._departures: list[Step] = []
        self._asides: list[Step] = []
        self._arrivals: list[Step] = []
        self._edge_at = {  # a plain name is its own edge's place, whatever links to it
            _place(entry.path): edge
            for edge, named in enumerate(shards.named)
            for entry in named
            if not entry.is_link
        }
        self._has_links = len(self._edge_at) < sum(map(len, shards.named))

        strays = self._strays()
        self._misnamed = {entry for entry in strays.values() if entry.path.name.endswith(SUFFIX)}
        for edge, entry in strays.items():
            if entry in self._misnamed:
                self._rename(edge, entry)
        self._write_missing(strays)
        for edge in shards.bad_edges():
            if strays.get(edge) not in self._misnamed:
                plain_first = sorted(shards.named[edge], key=lambda entry: entry.is_link)
                for entry in shards.homes(edge) or plain_first[:1]:
                    self._mend(edge, entry)

    def steps(self) -> list[Step]:
        moves = [*self._departures, *self._asides, *self._arrivals]
        moved = {_place(path) for step in moves for path in (step.path, step.source) if path}
        first, last = [], []
        for step in self._writes:
            if step.path not in moved:
                first.append(step)
            elif step.replaces:
                last.append(step)
            else:  # what is set aside may hold good blocks, so the new shard must be there before
                passing = self._unused(step.path, SUFFIX)
                change = Change(step.change.file, "written", f"as {passing.name}")
                first.append(step._replace(path=passing, change=change, is_passing=True))
                last.append(Step(step.path, step.change, source=passing))
        return [*first, *moves, *last]

    def _strays(self) -> dict[int, Entry]:
        """For each edge that is held only under other names, such a file.

        One that ends in .shard comes first. Any other, such as NAME.bak, is somebody's copy. So
        is one in another folder than the edge's name, since that is where the shard belongs.
        """
        shards, strays = self._shards, dict[int, Entry]()
        for entry in sorted(shards.entries, key=lambda e: not e.path.name.endswith(SUFFIX)):
            if (edge := shards.edge_in(entry)) is not None and not shards.homes(edge):
                folders = {named.path.parent for named in shards.named[edge]}
                if not folders or entry.path.parent in folders:
                    strays.setdefault(edge, entry)
        return strays

    def _rename(self, edge: int, entry: Entry) -> None:
        """Within its folder, and a link as a link, so that the shard stays on its disk."""
        proper = entry.path.with_name(self._shards.code.names[edge])
        change = Change(self._name(entry.path), "moved", f"to {self._name(proper)}")
        self._arrive(Step(proper, change, source=entry.path))
        target = _real(entry.path) if entry.is_link else _place(proper)
        self._edge_at[target] = self._edge_at[_place(proper)] = edge
        if not self._shards.is_intact(entry):
            self._write(edge, proper, target, entry)

    def _write_missing(self, strays: dict[int, Entry]) -> None:
        """The edges whose name is nowhere."""
        shards, lying, missing = self._shards, {}, []
        for edge, named in enumerate(shards.named):
            if trace := strays.get(edge) or next(iter(shards.homes(edge) or named), None):
                lying[edge] = trace.path.parent
                if not named and trace not in self._misnamed:
                    self._write_plain(edge, trace.path.with_name(shards.code.names[edge]))
            else:
                missing.append(edge)
        for edge, (folder, why) in places(shards, lying, missing).items():
            self._write_plain(edge, folder / shards.code.names[edge], why)

    def _mend(self, edge: int, entry: Entry) -> None:
        is_shard = self._shards.is_shard_of(entry, edge)
        if is_shard and self._shards.is_intact(entry):
            return
        if entry.is_link and entry not in self._misnamed:
            self._mend_link(edge, entry, is_shard)
        elif is_shard:
            self._write(edge, entry.path, _place(entry.path), entry)
        else:
            self._write_plain(edge, entry.path)

    def _mend_link(self, edge: int, link: Entry, is_shard: bool) -> None:
        """The shard goes to the disk that the link leads to, or nowhere."""
        target = _real(link.path)
        is_free, owner = not (link.unread or os.path.lexists(target)), self._edge_at.get(target)
        leads_to_no_file = link.size is None and not (is_free and os.path.isdir(target.parent))
        if leads_to_no_file or owner == edge:
            return
        if owner is None and (is_shard or is_free):
            self._write(edge, link.path, target, link if is_shard else None)
        elif target.parent == _real(link.path.parent):
            self._write_plain(edge, link.path)
        else:
            beside = self._unused(target.with_name(link.path.name), "")
            self._write(edge, link.path, beside, None)
            change = Change(self._name(link.path), "linked", f"to {beside}")
            self._arrive(Step(link.path, change, link=beside))

    def _write_plain(self, edge: int, path: Path, why: str = "") -> None:
        self._set_aside(path)
        was_plain = path in self._entries and not os.path.islink(path)
        if self._has_links and not (why or was_plain):
            why = "as a plain file, since no link says on which disk it belongs"
        self._write(edge, path, _place(path), None, why)

    def _write(self, edge: int, path: Path, target: Path, old: Entry | None, why: str = "") -> None:
        self._edge_at[target] = edge
        detail = why if target == _place(path) else f"to {target}"
        self._writes.append(Step(target, Change(self._name(path), "written", detail), edge, old))

    def _arrive(self, step: Step) -> None:
        """While its name is taken, it waits under one that a repair after a kill would pick up."""
        if step.path not in self._entries:
            self._departures.append(step)
            return
        self._set_aside(step.path)
        passing = self._unused(step.path, SUFFIX)
        change = Change(step.change.file, "moved", f"to {self._name(passing)}")
        self._departures.append(step._replace(path=passing, change=change, is_passing=True))
        self._arrivals.append(Step(step.path, step.change, source=passing))

    def _set_aside(self, path: Path) -> None:
        """What has this name, unless it is on its way to its own."""
        if (entry := self._entries.get(path)) and entry not in self._misnamed:
            aside = self._unused(path, SET_ASIDE if self._shards.edge_in(entry) is None else _COPY)
            what = "the link" if os.path.islink(path) else "what had this name"
            change = Change(self._name(path), "set aside", f"{what} is now {self._name(aside)}")
            self._asides.append(Step(aside, change, source=path))

    def _unused(self, path: Path, suffix: str) -> Path:
        name, number = path.with_name(path.name + suffix), 1
        while os.path.lexists(name) or _place(name) in self._edge_at:
            number += 1
            name = path.with_name(f"{path.name}.{number}{suffix}")
        return name


def _real(path: Path) -> Path:
    return Path(os.path.realpath(path))


def _place(path: Path) -> Path:
    """Where the name itself is, even if it is a link."""
    return _real(path.parent) / path.name
