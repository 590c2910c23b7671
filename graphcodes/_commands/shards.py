"""`encode` and `decode` for a folder of shards."""

import os
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, nullcontext
from dataclasses import dataclass
from pathlib import Path
from typing import IO, Any

from graphcodes._render.result import CodeResult, Details, about
from graphcodes.codes.base.clock import Progress
from graphcodes.codes.base.drafts import flush_folder
from graphcodes.codes.base.errors import InputError
from graphcodes.codes.base.files import PathLike, is_stream, open_stream, reading, writing
from graphcodes.codes.base.outcome import OK, REFUTED
from graphcodes.codes.base.output import other_content, require_writable, staged
from graphcodes.codes.base.permissions import Permissions
from graphcodes.codes.base.wording import count, some
from graphcodes.codes.coding.shards.folder import Fault, ShardFolder
from graphcodes.codes.coding.shards.header import Contents, ShardCode
from graphcodes.codes.coding.shards.listing import Listing, checked_digest, real
from graphcodes.codes.coding.shards.placing import fatal_folders
from graphcodes.codes.coding.shards.repair import Change, repair
from graphcodes.codes.coding.shards.restoring import LostShards, read_all
from graphcodes.codes.coding.shards.splitting import write_shards
from graphcodes.codes.graphs.topology import nouns_of


@dataclass(frozen=True, repr=False)
class Shards(CodeResult):
    """A folder with `shards` files of `shard_bytes` each, which hold `data_bytes` of data.

    `action` is encoded, restored, repaired or checked, and `digest` is the data's XXH128. Each of
    the `faults` that were found has a `file`, a `problem` and a `detail`. `whole` says whether
    every edge has a good shard under its own name, and no folder is `fatal`: one of several, whose
    loss alone would lose the data. `folder` is the first that was named, and `folders` are those in
    which `decode` found the shards.

    After a repair, `whole` is what reading the shards back showed. The `rewritten` shards were put
    right, and the faults that are `left` were not. Each of the `changes` to the disks has a `file`,
    an `action` and a `detail`.
    After encoding, `rho` is how many failed nodes the shards survive.
    """

    code: str
    n: int
    folder: str
    action: str
    shards: int
    shard_bytes: int
    data_bytes: int
    digest: str
    whole: bool = True
    faults: tuple[Fault, ...] = ()
    rewritten: tuple[str, ...] = ()
    rho: int | None = None
    changes: tuple[Change, ...] = ()
    left: tuple[Fault, ...] = ()
    folders: tuple[str, ...] = ()
    fatal: tuple[str, ...] = ()

    @property
    def _repair_failed(self) -> bool:
        return bool(self.left or (self.changes and not self.whole))

    @property
    def _status(self) -> int:
        is_restored = self.action == "restored" and not self._repair_failed
        return OK if self.whole or is_restored else REFUTED

    def _headline(self) -> str:
        data, shards = count(self.data_bytes, "byte"), count(self.shards, "shard")
        where, *others = self.folders or [self.folder]
        if others:
            where = f"the set in {len(self.folders):,} folders"
        if self.action == "encoded":
            return f"wrote {data} to {where}, as {shards}"
        if self.fatal and self.action != "restored":
            return (
                f"UNSAFE: {where} has all its {shards}, but would not survive the loss of a folder"
            )
        if self._repair_failed:
            return f"DAMAGED: {where} could not be made whole, but its {data} can be restored"
        if self.action == "restored":
            return f"restored {data} from {where}, and they pass their checksum"
        if self.rewritten:
            done = Counter(change.action for change in self.changes)
            moved = f", and moved {done['moved']:,}" if done["moved"] else ""
            return f"repaired {where}: rewrote {done['written']:,} of its {shards}{moved}"
        if self.whole:
            return f"WHOLE: {where} has all its {shards}, and they pass their checksums"
        return f"DAMAGED: {where} needs a repair, but its {data} can be restored"

    def _details(self) -> Details:
        details = [("code", self._subject(self.code, self.n)), ("digest", self.digest)]
        if self.action == "encoded":
            space = f"{count(self.shard_bytes, 'byte')} each"
            if self.data_bytes:
                ratio = self.shards * self.shard_bytes / self.data_bytes
                space += f"; in all {ratio:,.3f} times the data"
            details.append(("space", space))
        if self.rho is not None:
            nodes = count(self.rho, nouns_of(self._graph).node)
            details.append(("safe", f"against the failure of any {nodes}"))
        details += fault_lines(self.faults) + _change_lines(self.changes)
        details += [("still bad", text) for _, text in fault_lines(self.left)]
        if any(fault.problem == "missing" for fault in self.left):
            details.append(("next", "mount the disk and repeat, or give --into a new folder"))
        details += [("fatal", f"the data is lost if {folder} is") for folder in self.fatal]
        return details


def fault_lines(faults: Iterable[Fault]) -> Details:
    """The files that are just missing share a line. Every other fault has its own."""
    by_problem: dict[str, list[Fault]] = defaultdict(list)
    for fault in faults:
        by_problem[fault.problem if fault.detail else ""].append(fault)
    missing = [fault.file for fault in by_problem.pop("", [])]
    lines = [("missing", some(missing, 1000, " "))] if missing else []
    others = (fault for group in by_problem.values() for fault in group)
    return lines + [(fault.problem, f"{fault.file}: {fault.detail}") for fault in others]


def _change_lines(changes: Iterable[Change]) -> Details:
    """The files of which the same is said share a line, which is never cut short."""
    files: dict[tuple[str, str], list[str]] = defaultdict(list)
    for change in changes:
        files[change.action, change.detail].append(change.file)
    return [
        (action, " ".join(names) + (f": {detail}" if detail else ""))
        for (action, detail), names in files.items()
    ]


def encode_shards(
    code: ShardCode,
    data: IO[bytes],
    folder: PathLike,
    limit: Permissions,
    rho: int | None,
    progress: Progress,
) -> Shards:
    return _result(
        code, write_shards(code, data, folder, limit, progress), folder, "encoded", rho=rho
    )


def decode_shards(
    paths: Sequence[PathLike],
    data_out: PathLike | IO[bytes] | None,
    mend: bool,
    digest: str | None,
    into: Sequence[PathLike],
    force: bool,
    progress: Progress,
) -> Shards:
    name = data_out if isinstance(data_out, str | os.PathLike) else None
    require_writable(name)
    file = name if name is not None and not is_stream(name) else None
    targets = _made(into)
    listing = Listing([*paths, *targets])
    folder = _restored(listing, checked_digest(digest), file, force, progress)
    if data_out is not None and file is None:
        # What has gone into a pipe cannot be taken back, so all was checked before any is sent.
        with _stream(data_out) as stream:
            read_all(folder, progress, "restoring", stream)
    action = "checked" if data_out is None else "restored"
    found: dict[str, Any] = {"faults": tuple(folder.faults())}
    if mend:
        bad = folder.bad_edges()
        changes, folder = repair(folder, targets, progress)
        mended = sorted({*bad} - {*folder.bad_edges()})
        found["rewritten"] = tuple(folder.code.names[edge] for edge in mended)
        found["changes"], found["left"] = tuple(changes), tuple(folder.defects())
    is_complete = not (folder.bad_edges() or folder.defects())
    found["fatal"] = tuple(map(str, fatal_folders(folder))) if is_complete else ()
    found["whole"] = is_complete and not found["fatal"]
    found["folders"] = tuple(map(str, folder.folders()))
    action = "repaired" if mend and found["whole"] else action
    return _result(folder.code, folder.contents, paths[0], action, **found)


def _made(folders: Sequence[PathLike]) -> list[Path]:
    if len(set(map(real, folders))) < len(folders):
        raise InputError("into names a folder twice")
    for folder in folders:
        with writing(folder):
            Path(folder).mkdir(exist_ok=True)
            flush_folder(real(folder).parent)
    return [Path(folder) for folder in folders]


def _restored(
    listing: Listing, digest: str | None, file: PathLike | None, force: bool, progress: Progress
) -> ShardFolder:
    """The first of the sets that gives the data, which goes to the `file`."""
    subject = " ".join(map(str, listing.named))
    errors: list[Exception] = []
    with reading(subject):
        sets = listing.sets(digest)
    for contents in sets:
        try:
            with reading(subject):
                folder = ShardFolder(listing, contents)
        except InputError as error:
            errors.append(error)
            continue
        try:
            with nullcontext() if file is None else _file(file, folder, force) as output:
                read_all(folder, progress, "checking" if file is None else "restoring", output)
                if digest is None:
                    _require_no_stranger(folder)
            return folder
        except LostShards as error:
            errors.append(error)
    raise errors[0]


def _require_no_stranger(folder: ShardFolder) -> None:
    if names := [folder.listing.name_of(entry.path) for entry in folder.strangers()]:
        raise InputError(
            f"{some(names, 6, ' ')} may be what is left of another file's shards. The rest hold "
            f"{folder.contents.data_text}; if you mean those, give that with --digest"
        )


@contextmanager
def _file(path: PathLike, folder: ShardFolder, force: bool) -> Iterator[IO[bytes]]:
    if folder.holds(path):
        raise InputError(f"writing {path} would overwrite a shard, or take the name of one")
    size = os.path.getsize(path) if os.path.exists(path) else 0
    if not force and size not in (0, folder.contents.length):  # no need to wait for the rest
        raise other_content(path)
    with (
        staged(path, limit=folder.permissions(), force=force) as [draft],
        open(draft, "wb") as file,
    ):
        yield file


@contextmanager
def _stream(target: PathLike | IO[bytes]) -> Iterator[IO[bytes]]:
    if isinstance(target, str | os.PathLike):
        with writing(target), open_stream(target) as stream:
            yield stream
    else:
        yield target


def _result(
    code: ShardCode, contents: Contents, folder: PathLike, action: str, **found: Any
) -> Shards:
    return Shards(
        code.code.name,
        code.code.n,
        os.fspath(folder),
        action,
        len(code.names),
        contents.shard_size(code.slices),
        contents.length,
        contents.digest.hex(),
        **found,
        **about(code.code, len(code.names) - code.dimension),
    )
