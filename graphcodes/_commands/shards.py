"""`encode` and `decode` for a folder of shards."""

import os
from collections import defaultdict
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import IO, Any

from graphcodes._render.result import CodeResult, Details, about
from graphcodes.codes.base.errors import InputError
from graphcodes.codes.base.files import PathLike, writing
from graphcodes.codes.base.output import atomic_file, require_writable
from graphcodes.codes.base.progress import Progress
from graphcodes.codes.base.streams import is_stream, open_stream
from graphcodes.codes.base.wording import count, some
from graphcodes.codes.code.code import Code
from graphcodes.codes.coding.shards.folder import Fault, ShardFolder
from graphcodes.codes.coding.shards.header import Contents
from graphcodes.codes.coding.shards.restoring import read_all, repair
from graphcodes.codes.coding.shards.shard_code import ShardCode
from graphcodes.codes.coding.shards.splitting import write_shards


@dataclass(frozen=True)
class Shards(CodeResult):
    """A folder with `shards` files of `shard_bytes` each, which hold `data_bytes` of data.

    `action` is encoded, restored, repaired or checked, and `digest` is the data's XXH128. Each of
    the `faults` that were found has a `file`, a `problem` and a `detail`. `whole` says whether
    every edge has a good shard under its own name, now that the `rewritten` ones are in place.
    After encoding, `rho` is how many failed nodes the shards survive, if that is known.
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

    def _headline(self) -> str:
        data, shards = count(self.data_bytes, "byte"), count(self.shards, "shard")
        if self.action == "encoded":
            return f"wrote {data} to {self.folder}, as {shards}"
        if self.action == "restored":
            return f"restored {data} from {self.folder}, and they pass their checksum"
        if self.rewritten:
            return f"repaired {self.folder}: rewrote {len(self.rewritten):,} of its {shards}"
        if self.whole:
            return f"WHOLE: {self.folder} has all its {shards}, and they pass their checksums"
        return f"DAMAGED: {self.folder} needs a repair, but its {data} can be restored"

    def _details(self) -> Details:
        details = [("code", f"{self.code} at n = {self.n}")]
        if self.action == "encoded":
            space = f"{count(self.shard_bytes, 'byte')} each"
            if self.data_bytes:
                ratio = self.shards * self.shard_bytes / self.data_bytes
                space += f"; in all {ratio:,.3f} times the data"
            details.append(("space", space))
        if self.rho is not None:
            details.append(("safe", f"against the failure of any {count(self.rho, 'node')}"))
        return details + fault_lines(self.faults)


def fault_lines(faults: Iterable[Fault]) -> Details:
    """The missing files share a line. Every other fault has its own."""
    by_problem: dict[str, list[Fault]] = defaultdict(list)
    for fault in faults:
        by_problem[fault.problem].append(fault)
    missing = [fault.file for fault in by_problem.pop("missing", [])]
    lines = [("missing", some(missing, 1000, " "))] if missing else []
    others = (fault for group in by_problem.values() for fault in group)
    return lines + [(fault.problem, f"{fault.file}: {fault.detail}") for fault in others]


def encode_shards(
    code: Code, data: IO[bytes], folder: PathLike, progress: Progress, rho: int | None
) -> Shards:
    prepared = ShardCode(code)
    return _result(
        prepared, write_shards(prepared, data, folder, progress), folder, "encoded", rho=rho
    )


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
    if mend:
        action = "repaired"
    else:
        action = "checked" if data_out is None else "restored"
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
