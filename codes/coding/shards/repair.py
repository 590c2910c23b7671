"""Repairing a set of shards: the plan, and carrying it out.

A repair deletes nothing, and touches nothing until all new shards are on disk.
"""

import errno
import os
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from xxhash import xxh3_128

from graphcodes.codes.base.drafts import draft_in, flush, flush_folder
from graphcodes.codes.base.errors import InputError
from graphcodes.codes.base.files import writing
from graphcodes.codes.base.permissions import imitate, permissions_of
from graphcodes.codes.base.wording import some
from graphcodes.codes.coding.erasure import DecodeError
from graphcodes.codes.coding.shards.folder import ShardFolder
from graphcodes.codes.coding.shards.header import Header, key_of, records
from graphcodes.codes.coding.shards.listing import SET_ASIDE, SUFFIX, Entry, Listing, real
from graphcodes.codes.coding.shards.placing import Layout, Place
from graphcodes.codes.coding.shards.restoring import read_all, restored_stripes
from graphcodes.codes.coding.shards.splitting import append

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
    """After each of the `steps`, every good block can still be found. So a kill loses nothing.

    The edges that are `homeless` are left out, as it is not known where they belong.
    """

    def __init__(self, shards: ShardFolder, into: Sequence[Path]) -> None:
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
        strays = self._strays()
        self._misnamed = set(strays.values())
        for edge, entry in strays.items():
            self._rename(edge, entry)
        lost = []
        for edge in (edge for edge in shards.bad_edges() if edge not in strays):
            homes = [e for e in shards.homes(edge) if not into or os.path.isdir(e.disk)]
            for entry in homes:
                self._mend(edge, entry)
            if not homes:
                lost.append(edge)
        places = Layout(shards).places(lost, into) if lost else {}
        for edge, place in places.items():
            self._put(edge, place)
        self.homeless = [edge for edge in lost if edge not in places]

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
        """For an edge without a home, a file that holds it as OTHER.shard.

        Any other, such as NAME.bak, is somebody's copy.
        """
        shards, strays = self._shards, dict[int, Entry]()
        for entry in shards.entries:
            edge = shards.edge_in(entry)
            if edge is not None and entry.path.name.endswith(SUFFIX) and not shards.homes(edge):
                strays.setdefault(edge, entry)
        return strays

    def _rename(self, edge: int, entry: Entry) -> None:
        """Within its folder, and a link as a link, so that the shard stays on its disk."""
        proper = entry.path.with_name(self._shards.code.names[edge])
        change = Change(self._name(entry.path), "moved", f"to {self._name(proper)}")
        self._arrive(Step(proper, change, source=entry.path))
        target = real(entry.path) if entry.is_link else _place(proper)
        self._edge_at[target] = self._edge_at[_place(proper)] = edge
        if not self._shards.is_intact(entry):
            self._write(edge, proper, target, entry)

    def _put(self, edge: int, place: Place) -> None:
        path = place.folder / self._shards.code.names[edge]
        if place.disk:
            self._write_linked(edge, path, place.disk)
        elif path in self._entries and self._entries[path].size is not None:
            self._mend(edge, self._entries[path])
        else:
            self._write_plain(edge, path, place.why)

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
        target = real(link.path)
        is_free, owner = not (link.unread or os.path.lexists(target)), self._edge_at.get(target)
        leads_to_no_file = link.size is None and not (is_free and os.path.isdir(target.parent))
        if leads_to_no_file or owner == edge:
            return
        if owner is None and (is_shard or is_free):
            self._write(edge, link.path, target, link if is_shard else None)
        elif target.parent == real(link.path.parent):
            self._write_plain(edge, link.path)
        else:
            self._write_linked(edge, link.path, target.parent)

    def _write_linked(self, edge: int, link: Path, disk: Path) -> None:
        target = self._unused(disk / link.name, "")
        self._write(edge, link, target, None)
        self._arrive(Step(link, Change(self._name(link), "linked", f"to {target}"), link=target))

    def _write_plain(self, edge: int, path: Path, why: str = "") -> None:
        self._set_aside(path)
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


def _place(path: Path) -> Path:
    """Where the name itself is, even if it is a link."""
    return real(path.parent) / path.name


def repair(shards: ShardFolder, into: Sequence[Path]) -> tuple[list[Change], ShardFolder]:
    """For a set that `read_all` has gone through: what was changed, and the set as read anew."""
    plan, done = RepairPlan(shards, into), list[Step]()
    if steps := plan.steps():
        shards = _carried_out(shards, steps, done)
    if plan.homeless and not shards.absent():
        names = some([shards.code.names[edge] for edge in plan.homeless], 12, " ")
        with _telling(done):
            raise InputError(
                f"it is not known where {names} should go. Give --into a folder for each lost "
                f"{shards.code.code.graph.nouns.node}, which holds no other's shards"
            )
    return [step.change for step in done], shards


def _carried_out(shards: ShardFolder, steps: list[Step], done: list[Step]) -> ShardFolder:
    with ExitStack() as stack:
        drafts = _drafts(shards, [step for step in steps if step.edge is not None], stack)
        with _telling(done):
            for step in steps:
                with writing(step.path):
                    _take(step, step.source if step.edge is None else drafts[step.path])
                done.append(step)
            for folder in {step.path.parent for step in steps}:
                with writing(folder):
                    flush_folder(folder)
    done[:] = [step for step in done if not step.is_passing]
    with _telling(done):
        after = ShardFolder(Listing(shards.listing.named), shards.contents)
        if not after.held():
            raise DecodeError("the shards that are there now are of another set")
        read_all(after, "reading back")
    return after


@contextmanager
def _telling(done: list[Step]) -> Iterator[None]:
    """An error leaves no result, so it says itself what has been changed."""
    try:
        yield
    except (InputError, DecodeError) as error:
        changes = [step.change for step in done]
        said = [f"{c.file} {c.action}" + (f" ({c.detail})" if c.detail else "") for c in changes]
        kind = InputError if isinstance(error, InputError) else DecodeError
        raise kind(f"{error}. The repair had changed: {'; '.join(said) or 'nothing'}") from None


def _take(step: Step, source: Path | None) -> None:
    if os.path.lexists(step.path):
        old, now = step.replaces, step.path.lstat()
        if old is None or (old.size, old.modified) != (now.st_size, now.st_mtime_ns):
            raise FileExistsError(errno.EEXIST, "something else has written there meanwhile")
    if source:
        os.replace(source, step.path)
    elif step.link:
        step.path.symlink_to(step.link)


def _drafts(shards: ShardFolder, writes: list[Step], stack: ExitStack) -> dict[Path, Path]:
    """For each place a hidden file beside it, which was written and read back."""
    rooms = {}
    for folder in dict.fromkeys(step.path.parent for step in writes):
        with writing(folder):
            rooms[folder] = stack.enter_context(draft_in(folder, "repair"))
    drafts = {step.path: rooms[step.path.parent] / f"new-{step.path.name}" for step in writes}
    digests = {path: xxh3_128() for path in drafts}
    usual = shards.permissions()
    for path, draft in drafts.items():
        with writing(path):
            draft.touch(0o600)  # a shard may hold plain data
    for path, piece in _pieces(shards, writes):
        digests[path].update(piece)
        with writing(path):
            append(drafts[path], piece)
    for step in writes:
        with writing(step.path):
            flush(draft := drafts[step.path])
            if _digest_on_disk(draft) != digests[step.path].digest():
                raise OSError(errno.EIO, "it does not read back as it was written")
            imitate(draft, permissions_of(step.path) if step.replaces else usual)
    return drafts


def _pieces(shards: ShardFolder, writes: list[Step]) -> Iterator[tuple[Path, memoryview]]:
    edges = {step.path: step.edge for step in writes if step.edge is not None}
    key = key_of(shards.contents.code, shards.salt)
    for path, edge in edges.items():
        yield path, memoryview(Header(shards.contents, edge, shards.salt).to_bytes())
    for batch, stripes in restored_stripes(shards, "repairing") if edges else ():
        for path, edge in edges.items():
            yield path, records(stripes[:, edge], key, edge, batch.first).data


def _digest_on_disk(path: Path) -> bytes:
    digest = xxh3_128()
    with open(path, "rb") as file:
        if hasattr(os, "posix_fadvise"):  # or else the answer would come from memory
            os.posix_fadvise(file.fileno(), 0, 0, os.POSIX_FADV_DONTNEED)
        while piece := file.read(1 << 20):
            digest.update(piece)
    return digest.digest()
