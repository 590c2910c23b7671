"""From a folder of shards back to the data, and to a whole folder."""

import io
import os
import shutil
from collections.abc import Iterator
from contextlib import ExitStack
from pathlib import Path
from typing import IO

import numpy as np
from xxhash import xxh3_128

from graphcodes.codes.base.arrays import Bytes
from graphcodes.codes.base.drafts import draft_in
from graphcodes.codes.base.errors import InputError
from graphcodes.codes.base.files import writing
from graphcodes.codes.base.progress import Progress
from graphcodes.codes.base.wording import plural, some
from graphcodes.codes.coding.erasure import DecodeError
from graphcodes.codes.coding.shards.folder import SET_ASIDE, Fault, ShardFolder
from graphcodes.codes.coding.shards.header import Batch, Header, key_of, records
from graphcodes.codes.coding.shards.splitting import append, flush, flush_folder
from graphcodes.codes.graphs.topology import Topology

_FORGED = (
    "although each block that was used passes its own checksum: the shards were changed on "
    "purpose, or were written wrongly"
)


class LostShards(DecodeError):
    """The shards do not determine the data. `faults` has what was found up to that point."""

    def __init__(self, message: str, faults: list[Fault]) -> None:
        super().__init__(message, faults)
        self.faults = faults

    def __str__(self) -> str:
        return str(self.args[0])


def restored_stripes(
    folder: ShardFolder, progress: Progress, label: str, output: IO[bytes] | None = None
) -> Iterator[tuple[Batch, Bytes]]:
    """Each batch of whole stripes. The data's digest is confirmed only after the last one."""
    code, contents = folder.code, folder.contents
    most, edges = code.stripes_per_batch(contents.block), len(code.names)
    room = np.empty(most * edges * contents.block, np.uint8)
    digest, left = xxh3_128(), contents.length
    for batch in contents.batches(most, code.slices):
        shape = batch.stripes, edges, batch.size
        stripes = room[: np.prod(shape)].reshape(shape)
        lost = folder.read(batch, stripes)
        for number, (stripe, erased) in enumerate(zip(stripes, lost, strict=True), batch.first):
            _fill_in(folder, number, stripe, tuple(np.flatnonzero(erased).tolist()))
            data = stripe[code.message_edges].reshape(-1)[:left]
            digest.update(data.data)
            left -= len(data)
            if output is not None:
                _write_all(output, data)
        yield batch, stripes
        progress(label, contents.length - left, max(1, contents.length))
    if digest.digest() != contents.digest:
        raise LostShards(f"the data fails its checksum, {_FORGED}", folder.faults())


def _write_all(output: IO[bytes], data: Bytes) -> None:
    """A file without a buffer may take only a part, and says so by nothing but its count."""
    while isinstance(output, io.RawIOBase) and len(data):
        if not (written := output.write(data.data)):
            raise InputError("cannot write the data: the stream is set not to wait for room")
        data = data[written:]
    if len(data):
        output.write(data.data)


def _fill_in(folder: ShardFolder, number: int, stripe: Bytes, erased: tuple[int, ...]) -> None:
    code = folder.code
    if (route := code.restorer(erased)) is None:
        raise LostShards(
            f"more was lost than the code can restore: block {number:,} is missing or wrong in "
            f"{len(erased)} of the {len(code.names)} shards, and the others do not determine it"
            + _failed_nodes(code.code.graph, erased),
            folder.faults(),
        )
    if not route.run(code.sliced(stripe), code.sliced(stripe)).checks_hold:
        raise LostShards(f"block {number:,} contradicts the checks, {_FORGED}", folder.faults())


def _failed_nodes(graph: Topology, erased: tuple[int, ...]) -> str:
    ends = np.unique(np.concatenate(graph.ends(np.array(erased)))).tolist()
    if not (nodes := [v for v in ends if np.isin(graph.edges_at([v]), erased).all()]):
        return ""
    more = len(erased) - len(graph.edges_at(nodes))
    text = f". Those are all the shards at the {plural('node', len(nodes))} {some(nodes, 40, ' ')}"
    return f"{text}, and {more:,} more" if more else text


def read_all(
    folder: ShardFolder, progress: Progress, label: str, output: IO[bytes] | None = None
) -> None:
    for _ in restored_stripes(folder, progress, label, output):
        pass


def repair(folder: ShardFolder, progress: Progress) -> list[str]:
    """Rewrite the bad shards of a folder that `read_all` has gone through, and name them.

    No step removes a good block unless the folder holds it elsewhere, so a kill loses nothing.
    """
    names, faults = folder.code.names, folder.faults()
    if not (bad := folder.bad_edges()):
        return []
    targets = {edge: _first_place(folder, edge) for edge in bad}
    with writing(folder.path), ExitStack() as stack:
        parents = {target.parent for target in targets.values()}
        rooms = {parent: stack.enter_context(draft_in(parent, "repair")) for parent in parents}
        drafts = {edge: rooms[target.parent] / names[edge] for edge, target in targets.items()}
        _write_shards(folder, drafts, progress)
        for edge, target in targets.items():
            if target.is_file():
                shutil.copymode(target, drafts[edge])
            os.replace(drafts[edge], target)
        for parent in parents:
            flush_folder(parent)

        _clear_the_way(folder, targets, faults)
        flush_folder(folder.path)
    return [names[edge] for edge in bad]


def _clear_the_way(folder: ShardFolder, new: dict[int, Path], faults: list[Fault]) -> None:
    """Each edge has a whole shard by now, so what holds its name can go, as can misnamed shards."""
    names = folder.code.names
    for edge, shard in new.items():
        if _is_taken(folder, edge):
            proper = folder.path / names[edge]
            if folder.is_foreign(proper.name):
                proper.rename(_free_name(proper, SET_ASIDE))
            os.replace(shard, proper)
    in_use = {os.path.realpath(folder.path / name) for name in names}
    for fault in faults:
        old = folder.path / fault.file
        if fault.problem == "renamed" and os.path.realpath(old) not in in_use:
            old.unlink(missing_ok=True)


def _is_taken(folder: ShardFolder, edge: int) -> bool:
    """Whether the edge's name belongs to another shard, of this set or not."""
    name = folder.code.names[edge]
    return folder.is_foreign(name) or folder.edge_in(name) not in (None, edge)


def _first_place(folder: ShardFolder, edge: int) -> Path:
    """Where a new shard goes: to its name, or where that links to, or beside it if it is taken."""
    proper = folder.path / folder.code.names[edge]
    if _is_taken(folder, edge):
        return _free_name(proper, ".repaired")
    linked = Path(os.path.realpath(proper))
    can_be_written = linked.parent.is_dir() and (linked.is_file() or not linked.exists())
    return linked if can_be_written else proper


def _free_name(path: Path, suffix: str) -> Path:
    name, number = path.with_name(path.name + suffix), 1
    while os.path.lexists(name):
        number += 1
        name = path.with_name(f"{path.name}.{number}{suffix}")
    return name


def _write_shards(folder: ShardFolder, drafts: dict[int, Path], progress: Progress) -> None:
    key = key_of(folder.contents.code, folder.salt)
    for edge, draft in drafts.items():
        draft.write_bytes(Header(folder.contents, edge, folder.salt).to_bytes())
    for batch, stripes in restored_stripes(folder, progress, "repairing"):
        for edge, draft in drafts.items():
            append(draft, records(stripes[:, edge], key, edge, batch.first))
    for draft in drafts.values():
        flush(draft)
