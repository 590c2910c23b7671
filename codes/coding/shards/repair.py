"""Repairing a set of shards: the plan, and carrying it out.

A repair deletes nothing, and touches nothing until all new shards are on disk.
"""

import errno
import os
from collections.abc import Sequence
from contextlib import ExitStack
from dataclasses import dataclass, replace
from functools import reduce
from operator import and_
from pathlib import Path
from typing import NamedTuple

from xxhash import xxh3_128

from graphcodes.codes.base.drafts import draft_in, flush, flush_folder
from graphcodes.codes.base.errors import InputError
from graphcodes.codes.base.files import writing
from graphcodes.codes.base.permissions import Permissions, imitate, permissions_of
from graphcodes.codes.base.wording import some
from graphcodes.codes.coding.erasure import DecodeError
from graphcodes.codes.coding.shards.folder import File, ShardFolder
from graphcodes.codes.coding.shards.listing import SET_ASIDE, SUFFIX, Listing, real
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
    replaces: File | None = None
    source: Path | None = None
    link: Path | None = None
    is_passing: bool = False  # a later step moves it on


class RepairPlan:
    """After each of the `steps`, every good block can still be found. So a kill loses nothing.

    The edges that are `homeless` are left out, as it is not known where they belong.
    """

    def __init__(self, shards: ShardFolder, into: Sequence[Path]) -> None:
        self._shards, self._name = shards, shards.listing.name_of
        self._writes: list[Step] = []
        self._moves: list[Step] = []
        self._taken = {_place(file.path): file for named in shards.named for file in named}
        # A plain name is its own edge's place, whatever links to it.
        self._edge_at = {at: file.named for at, file in self._taken.items() if not file.is_link}
        strays = self._strays()
        self._misnamed = set(strays.values())
        for edge, file in strays.items():
            self._rename(edge, file)
        homes = {
            edge: [file for file in shards.homes(edge) if not into or os.path.isdir(file.disk)]
            for edge in shards.bad_edges()
            if edge not in strays
        }
        lost = [edge for edge in homes if not homes[edge]]
        places = Layout(shards).places(lost, into) if lost else {}
        for edge, place in places.items():  # first, or a dead link to its name could take that
            self._put(edge, place)
        for edge, files in homes.items():
            for file in files:
                self._mend(edge, file)
        self.homeless = [edge for edge in lost if edge not in places]

    def steps(self) -> list[Step]:
        """What comes to a name that is taken first waits where a repair after a kill picks it up.

        So it is there before anything is set aside, which may hold good blocks.
        """
        moved = {_place(path) for step in self._moves for path in (step.path, step.source) if path}
        first, asides, arrivals, last = [], [], [], []
        for step in [*self._writes, *self._moves]:
            holder = self._taken.get(_place(step.path))
            if step.replaces and step.path in moved:
                last.append(step)
            elif step.replaces or not holder:
                first.append(step)
            else:
                passing = self._unused(step.path, SUFFIX)
                change = replace(step.change, detail=f"for now as {passing.name}")
                first.append(step._replace(path=passing, change=change, is_passing=True))
                if holder not in self._misnamed:  # or else it is on its way to its own name
                    asides.append(self._aside(holder))
                arrivals.append(Step(step.path, step.change, source=passing))
        return [*first, *asides, *arrivals, *last]

    def _strays(self) -> dict[int, File]:
        """For an edge without a home, a file that holds it as OTHER.shard.

        Any other, such as NAME.bak, is somebody's copy.
        """
        strays: dict[int, File] = {}
        for file in self._shards.files:
            is_named = file.path.name.endswith(SUFFIX)
            if is_named and file.edge is not None and not self._shards.homes(file.edge):
                strays.setdefault(file.edge, file)
        return strays

    def _rename(self, edge: int, file: File) -> None:
        """Within its folder, and a link as a link, so that the shard stays on its disk."""
        proper = file.path.with_name(self._shards.code.names[edge])
        change = Change(self._name(file.path), "moved", f"to {self._name(proper)}")
        self._moves.append(Step(proper, change, source=file.path))
        target = real(file.path) if file.is_link else _place(proper)
        self._edge_at[target] = self._edge_at[_place(proper)] = edge
        if not self._shards.is_intact(file):
            self._write(edge, proper, target, old=file)

    def _put(self, edge: int, place: Place) -> None:
        path = place.folder / self._shards.code.names[edge]
        holder = self._taken.get(_place(path))
        if place.disk:
            self._write_linked(edge, path, place.disk)
        elif holder and holder.size is not None:
            self._mend(edge, holder)
        else:
            self._write(edge, path, why=place.why)

    def _mend(self, edge: int, file: File) -> None:
        old = file if self._shards.is_shard_of(file, edge) else None
        if old and self._shards.is_intact(file):
            return
        if file.is_link and file not in self._misnamed:
            self._mend_link(edge, file, old)
        else:
            self._write(edge, file.path, old=old)

    def _mend_link(self, edge: int, link: File, old: File | None) -> None:
        """The shard goes to the disk that the link leads to, or nowhere."""
        target = real(link.path)
        is_free, owner = not (link.unread or os.path.lexists(target)), self._edge_at.get(target)
        leads_to_no_file = link.size is None and not (is_free and os.path.isdir(target.parent))
        if leads_to_no_file or owner == edge:
            return
        if owner is None and (old or is_free):
            self._write(edge, link.path, target, old)
        elif target.parent == real(link.path.parent):
            self._write(edge, link.path)
        else:
            self._write_linked(edge, link.path, target.parent)

    def _write_linked(self, edge: int, link: Path, disk: Path) -> None:
        target = self._unused(disk / link.name, "")
        self._write(edge, link, target)
        self._edge_at[_place(link)] = edge
        change = Change(self._name(link), "linked", f"to {target}")
        self._moves.append(Step(link, change, link=target))

    def _write(
        self, edge: int, path: Path, to: Path | None = None, old: File | None = None, why: str = ""
    ) -> None:
        """Under the shard's name, or `to` where its link leads. It replaces only the `old` one."""
        target = to or _place(path)
        self._edge_at[target] = edge
        detail = why if target == _place(path) else f"to {target}"
        self._writes.append(Step(target, Change(self._name(path), "written", detail), edge, old))

    def _aside(self, file: File) -> Step:
        aside = self._unused(file.path, SET_ASIDE if file.edge is None else _COPY)
        what = "the link" if file.is_link else "what had this name"
        change = Change(self._name(file.path), "set aside", f"{what} is now {self._name(aside)}")
        return Step(aside, change, source=file.path)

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
    try:
        if steps := plan.steps():
            _carry_out(shards, steps, done)
            done = [step for step in done if not step.is_passing]
            shards = ShardFolder(Listing(shards.listing.named), shards.contents)
            if not shards.held():
                raise DecodeError("the shards that are there now are of another set")
            read_all(shards, "reading back")
        if plan.homeless and not shards.absent():
            names = some([shards.code.names[edge] for edge in plan.homeless], 12, " ")
            raise InputError(
                f"it is not known where {names} should go. Give --into a folder for each lost "
                f"{shards.code.code.graph.nouns.node}, which holds no other's shards"
            )
    except (InputError, DecodeError) as error:  # it leaves no result, so it tells the changes
        changes = [step.change for step in done]
        said = [f"{c.file} {c.action}" + (f" ({c.detail})" if c.detail else "") for c in changes]
        error.args = (f"{error}. The repair had changed: {'; '.join(said) or 'nothing'}",)
        raise
    return [step.change for step in done], shards


def _carry_out(shards: ShardFolder, steps: list[Step], done: list[Step]) -> None:
    with ExitStack() as stack:
        drafts = _drafts(shards, steps, stack)
        for step in steps:
            with writing(step.path):
                _take(step, step.source if step.edge is None else drafts[step.path])
            done.append(step)
        for folder in {step.path.parent for step in steps}:
            with writing(folder):
                flush_folder(folder)


def _take(step: Step, source: Path | None) -> None:
    if os.path.lexists(step.path):
        old, now = step.replaces, step.path.lstat()
        if old is None or (old.size, old.modified) != (now.st_size, now.st_mtime_ns):
            raise FileExistsError(errno.EEXIST, "something else has written there meanwhile")
    if source:
        os.replace(source, step.path)
    elif step.link:
        step.path.symlink_to(step.link)


def _drafts(shards: ShardFolder, steps: list[Step], stack: ExitStack) -> dict[Path, Path]:
    """For the place of each new shard a hidden file beside it, which was written and read back."""
    headers = {step.path: shards.header_of(step.edge) for step in steps if step.edge is not None}
    rooms = {}
    for folder in dict.fromkeys(path.parent for path in headers):
        with writing(folder):
            rooms[folder] = stack.enter_context(draft_in(folder, "repair"))
    drafts = {path: rooms[path.parent] / f"new-{path.name}" for path in headers}
    digests = {path: xxh3_128() for path in drafts}

    def add(path: Path, piece: bytes | memoryview) -> None:
        digests[path].update(piece)
        with writing(path):
            append(drafts[path], piece)

    usual, kept = shards.permissions(), _kept_permissions(shards)
    for path, header in headers.items():
        with writing(path):
            drafts[path].touch(0o600)  # a shard may hold plain data
        add(path, header.to_bytes())
    for batch, stripes in restored_stripes(shards, "repairing") if headers else ():
        for path, header in headers.items():
            add(path, header.records(stripes[:, header.edge], batch.first))
    for step in (step for step in steps if step.edge is not None):
        with writing(step.path):
            flush(draft := drafts[step.path])
            if _digest_on_disk(draft) != digests[step.path].digest():
                raise OSError(errno.EIO, "it does not read back as it was written")
            imitate(draft, kept.get(step.replaces, usual))
    return drafts


def _kept_permissions(shards: ShardFolder) -> dict[File | None, Permissions]:
    """Where the good shards have several owners, each keeps its own, but no wider mode."""
    own = {file: permissions_of(file.path) for file, _ in shards.held()}
    if len({(each.user, each.group) for f, each in own.items() if shards.is_intact(f)}) < 2:
        return {}
    mode = reduce(and_, (each.mode for each in own.values()))
    return {file: each._replace(mode=mode) for file, each in own.items()}


def _digest_on_disk(path: Path) -> bytes:
    digest = xxh3_128()
    with open(path, "rb") as file:
        if hasattr(os, "posix_fadvise"):  # or else the answer would come from memory
            os.posix_fadvise(file.fileno(), 0, 0, os.POSIX_FADV_DONTNEED)
        while piece := file.read(1 << 20):
            digest.update(piece)
    return digest.digest()
