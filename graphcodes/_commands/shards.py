"""`encode` and `decode` for a folder of shards."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from typing import IO, Any

from graphcodes._results.result import about
from graphcodes._results.shards import Shards
from graphcodes.checkers.running.progress import Progress
from graphcodes.codes.code import Code
from graphcodes.codes.coding.shards.folder import ShardFolder
from graphcodes.codes.coding.shards.header import Contents
from graphcodes.codes.coding.shards.restoring import read_all, repair
from graphcodes.codes.coding.shards.shard_code import ShardCode
from graphcodes.codes.coding.shards.splitting import split
from graphcodes.codes.errors import InputError
from graphcodes.codes.formats.files import PathLike, writing
from graphcodes.codes.formats.output import atomic_file, require_writable
from graphcodes.codes.formats.streams import is_stream, open_stream


def encode_shards(
    code: Code, data: IO[bytes], folder: PathLike, progress: Progress, rho: int | None
) -> Shards:
    prepared = ShardCode(code)
    return _result(prepared, split(prepared, data, folder, progress), folder, "encoded", rho=rho)


def decode_shards(
    path: PathLike, data_out: PathLike | IO[bytes] | None, mend: bool, progress: Progress
) -> Shards:
    name = data_out if isinstance(data_out, str | os.PathLike) else None
    require_writable(name)
    folder = ShardFolder(path)
    if name is not None and not is_stream(name):
        if folder.holds(name):
            raise InputError(f"writing {name} would overwrite a shard, or take the name of one")
        with atomic_file(name) as file:
            read_all(folder, progress, "restoring", file)
    else:
        # What has gone into a pipe cannot be taken back, so all is checked before any is sent.
        read_all(folder, progress, "checking")
        if data_out is not None:
            with _stream(data_out) as stream:
                read_all(folder, progress, "restoring", stream)
    faults = tuple(folder.faults())
    rewritten = tuple(repair(folder, progress)) if mend else ()
    action = "repaired" if mend else "checked" if data_out is None else "restored"
    found = {"whole": mend or not folder.bad_edges(), "faults": faults, "rewritten": rewritten}
    return _result(folder.code, folder.contents, path, action, **found)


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
        **about(code.code),
    )
