"""`encode` and `decode` for a folder of shards."""

import os
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, nullcontext
from pathlib import Path
from typing import IO, Any

from graphcodes._results.shards import Shards
from graphcodes.codes.base.drafts import flush_folder
from graphcodes.codes.base.errors import InputError
from graphcodes.codes.base.files import PathLike, is_stream, open_stream, reading, writing
from graphcodes.codes.base.output import other_content, require_writable, staged
from graphcodes.codes.base.wording import some
from graphcodes.codes.coding.shards.folder import ShardFolder
from graphcodes.codes.coding.shards.header import Contents, ShardCode
from graphcodes.codes.coding.shards.listing import Listing, real
from graphcodes.codes.coding.shards.placing import fatal_folders
from graphcodes.codes.coding.shards.repair import repair
from graphcodes.codes.coding.shards.restoring import LostShards, read_all
from graphcodes.codes.coding.shards.splitting import write_shards


def encode_shards(code: ShardCode, data: IO[bytes], folder: PathLike, rho: int) -> Shards:
    return _result(code, write_shards(code, data, folder), folder, "encoded", rho=rho)


def decode_shards(
    paths: Sequence[PathLike],
    data_out: PathLike | IO[bytes] | None,
    mend: bool,
    digest: str | None,
    into: Sequence[PathLike],
    force: bool,
) -> Shards:
    name = data_out if isinstance(data_out, str | os.PathLike) else None
    require_writable(name)
    file = name if name is not None and not is_stream(name) else None
    targets = _made(into)
    folder = _restored(Listing([*paths, *targets]), digest, file, force)
    if data_out is not None and file is None:
        # What has gone into a pipe cannot be taken back, so all was checked before any is sent.
        with _stream(data_out) as stream:
            read_all(folder, "restoring", stream)
    action = "checked" if data_out is None else "restored"
    found: dict[str, Any] = {"faults": tuple(folder.faults())}
    if mend:
        bad = folder.bad_edges()
        changes, folder = repair(folder, targets)
        mended = sorted({*bad} - {*folder.bad_edges()})
        found["rewritten"] = tuple(folder.code.names[edge] for edge in mended)
        found["changes"], found["left"] = tuple(changes), tuple(folder.defects())
    is_complete = not (folder.bad_edges() or folder.defects())
    found["fatal"] = tuple(map(str, fatal_folders(folder))) if is_complete else ()
    found["whole"] = is_complete and not found["fatal"]
    found["folders"] = tuple(map(str, folder.folders()))
    if mend and is_complete:
        action = "repaired" if found["whole"] else "checked"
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
    listing: Listing, digest: str | None, file: PathLike | None, force: bool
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
                read_all(folder, "checking" if file is None else "restoring", output)
                if digest is None:
                    _require_no_stranger(folder)
            return folder
        except LostShards as error:
            errors.append(error)
    raise errors[0]


def _require_no_stranger(folder: ShardFolder) -> None:
    if names := [folder.listing.name_of(f.path) for f in folder.files if folder.is_stranger(f)]:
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
    return Shards.of(
        code.code,
        folder=os.fspath(folder),
        action=action,
        shards=len(code.names),
        shard_bytes=contents.shard_size(code.slices),
        data_bytes=contents.length,
        digest=contents.digest.hex(),
        _rank=len(code.names) - code.dimension,
        **found,
    )
