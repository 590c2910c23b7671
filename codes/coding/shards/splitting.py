"""From a stream of bytes to a folder of shards."""

import io
import os
import stat
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from pathlib import Path
from typing import IO

import numpy as np
from xxhash import xxh3_128

from graphcodes.codes.base.arrays import Bytes
from graphcodes.codes.base.clock import checkpoint, report
from graphcodes.codes.base.drafts import flush
from graphcodes.codes.base.errors import MAX_ARRAY_BYTES, InputError, brief
from graphcodes.codes.base.files import PathLike, note_input, reading
from graphcodes.codes.base.output import atomic_folder
from graphcodes.codes.base.permissions import PRIVATE, Permissions, permissions_of, restrict
from graphcodes.codes.coding.shards.header import Contents, Header, ShardCode

Data = bytes | PathLike | IO[bytes]
_UNKNOWN_LENGTH = 1 << 62  # a total of which nothing is a visible share, so that a bar only pulses


@contextmanager
def opened(data: Data) -> Iterator[IO[bytes]]:
    if isinstance(data, bytes | bytearray | memoryview):
        yield io.BytesIO(data)
    elif isinstance(data, str | os.PathLike):
        with reading(data):
            file = open(0 if data == "-" else data, "rb", closefd=data != "-")  # noqa: SIM115
        with file:
            yield file
    elif hasattr(data, "readinto"):
        yield data
    else:
        raise InputError(f"data must be bytes, a file's name or a binary file, not {brief(data)}")


def permissions_behind(data: IO[bytes]) -> Permissions:
    """Of the file that is being read, which no output may replace."""
    try:
        note_input(data.fileno())
        return permissions_of(data.fileno())
    except (OSError, AttributeError):  # it has no descriptor
        return PRIVATE


def _bytes_left(data: IO[bytes]) -> int | None:
    """None for a pipe, and for any other stream that cannot go to its end and back."""
    with suppress(OSError, AttributeError):  # it has no descriptor
        if stat.S_ISFIFO(os.fstat(data.fileno()).st_mode):
            return None  # on Windows it claims to be seekable (cpython issue 86768)
    try:
        if not data.seekable():
            return None
        start = data.tell()
        end = data.seek(0, os.SEEK_END)
    except OSError:
        return None
    data.seek(start)
    return end - start


def _read_into(data: IO[bytes], buffer: Bytes) -> int:
    """Read until the buffer is full or the data ends. A pipe gives it in small pieces."""
    filled = 0
    while filled < len(buffer):
        checkpoint()
        try:
            size = data.readinto(buffer[filled:].data)  # type: ignore[attr-defined]
        except OSError as error:
            raise InputError(f"cannot read the data: {error.strerror or error}") from None
        if size is None:  # a pause, which must not be taken for the end
            raise InputError("cannot read the data: the stream is set not to wait for more")
        if not size:
            break
        filled += size
    return filled


def _pieces(data: IO[bytes], buffer: Bytes) -> Iterator[Bytes]:
    """The data, as it fills the buffer again and again. Even empty data has one piece."""
    size = _read_into(data, buffer)
    yield buffer[:size]
    while size == len(buffer) and (size := _read_into(data, buffer)):
        yield buffer[:size]


def all_of(data: IO[bytes]) -> bytearray:
    """For a single word, which is held in memory."""
    content, expected = bytearray(), _bytes_left(data) or 0
    for piece in _pieces(data, np.empty(1 << 22, np.uint8)):
        content += piece.data
        if max(expected, len(content)) > MAX_ARRAY_BYTES:
            raise InputError(f"one word holds less than {MAX_ARRAY_BYTES >> 30} GiB; use --shards")
    return content


def write_shards(code: ShardCode, data: IO[bytes], folder: PathLike) -> Contents:
    """The folder appears only once all shards are whole and on the disk."""
    limit = permissions_behind(data)
    most, encoder = code.stripes_per_batch(code.block), code.encoder()
    stripe_bytes = code.dimension * code.block  # of data
    buffer = np.empty(most * stripe_bytes, np.uint8)
    room = np.empty(most * len(code.names) * code.block, np.uint8)
    with atomic_folder(folder) as draft:
        # The checksums of the blocks must differ between versions of a file. Its digest does
        # that and gives the same shards each time, but a pipe's is known too late.
        expected, total = _digest_ahead(data, buffer)
        salt = expected[:8] if expected else os.urandom(8)
        blank = Contents(code.description, code.dimension, code.block, length=0, digest=b"")
        shards = {draft / name: Header(blank, edge, salt) for edge, name in enumerate(code.names)}
        for path in shards:
            path.write_bytes(bytes(blank.header_size))

        digest, length = xxh3_128(), 0
        for piece in _pieces(data, buffer):
            digest.update(piece.data)
            buffer[len(piece) :][: code.dimension * code.slices] = 0  # to pad the last stripe
            for batch in replace(blank, length=len(piece)).batches(most, code.slices):
                messages = batch.within(buffer[batch.first * stripe_bytes :], code.dimension)
                stripes = batch.within(room, len(shards))
                for message, stripe in zip(messages, stripes, strict=True):
                    encoder.run(code.sliced(message), code.sliced(stripe))
                first = length // stripe_bytes + batch.first
                for path, header in shards.items():
                    append(path, header.records(stripes[:, header.edge], first))
            length += len(piece)
            report("encoding", length, max(total, length, 1))
        if expected not in (None, digest.digest()):
            raise InputError("the data changed while it was being read; no shards were written")

        contents = replace(blank, length=length, digest=digest.digest())
        for path, header in shards.items():
            with open(path, "r+b") as file:
                file.write(replace(header, contents=contents).to_bytes())
        for done, path in enumerate(shards, start=1):
            flush(path)
            restrict(path, limit)
            report("writing to the disk", done, len(shards))
    return contents


def _digest_ahead(data: IO[bytes], buffer: Bytes) -> tuple[bytes | None, int]:
    """The digest and the length of data that can be read twice."""
    if (total := _bytes_left(data)) is None:
        return None, _UNKNOWN_LENGTH
    start, digest, length = data.tell(), xxh3_128(), 0
    for piece in _pieces(data, buffer):
        digest.update(piece.data)
        length += len(piece)
        report("reading", length, max(total, length, 1))
    data.seek(start)
    return digest.digest(), length


def append(path: Path, content: bytes | memoryview) -> None:
    """Opened each time, as there may be more shards than a process may have open files."""
    with open(path, "r+b") as file:
        file.seek(0, os.SEEK_END)
        file.write(content)
