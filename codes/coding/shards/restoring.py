"""From a folder of shards back to the data."""

import io
from collections.abc import Iterator, Sequence
from typing import IO

import numpy as np
from xxhash import xxh3_128

from graphcodes.codes.base.arrays import Bytes
from graphcodes.codes.base.clock import report
from graphcodes.codes.base.errors import InputError
from graphcodes.codes.base.wording import plural, some
from graphcodes.codes.coding.erasure import DecodeError
from graphcodes.codes.coding.shards.folder import Fault, ShardFolder
from graphcodes.codes.coding.shards.header import Batch
from graphcodes.codes.graphs.topology import Topology

_FORGED = (
    "although each block that was used passes its own checksum: the shards were changed on "
    "purpose, or were written wrongly"
)


class LostShards(DecodeError):
    """The shards do not determine the data. `faults` has what was found up to that point."""

    def __init__(self, message: str, faults: Sequence[Fault] = ()) -> None:
        super().__init__(message)
        self.faults = faults


def restored_stripes(
    folder: ShardFolder, label: str, output: IO[bytes] | None = None
) -> Iterator[tuple[Batch, Bytes]]:
    """Each batch of whole stripes. The data's digest is confirmed only after the last one."""
    code, contents = folder.code, folder.contents
    most, edges = code.stripes_per_batch(contents.block), len(code.names)
    room = np.empty(most * edges * contents.block, np.uint8)
    digest, left = xxh3_128(), contents.length
    for batch in contents.batches(most, code.slices):
        stripes = batch.within(room, edges)
        lost = folder.read(batch, stripes)
        for number, (stripe, erased) in enumerate(zip(stripes, lost, strict=True), batch.first):
            _fill_in(folder, number, stripe, tuple(np.flatnonzero(erased).tolist()))
            data = stripe[code.message_edges].reshape(-1)[:left]
            digest.update(data.data)
            left -= len(data)
            if output is not None:
                _write_all(output, data)
        yield batch, stripes
        report(label, contents.length - left, max(1, contents.length))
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
    noun = plural(graph.nouns.node, len(nodes))
    text = f". Those are all the shards {graph.nouns.at} the {noun} {some(nodes, 40, ' ')}"
    return f"{text}, and {more:,} more" if more else text


def read_all(folder: ShardFolder, label: str, output: IO[bytes] | None = None) -> None:
    for _ in restored_stripes(folder, label, output):
        pass
