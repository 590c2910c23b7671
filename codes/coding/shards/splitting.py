"""From a stream of bytes to a folder of shards."""

import io
import os
import stat
from collections.abc import Iterator
from contextlib import contextmanager, suppress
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
from graphcodes.codes.coding.shards.header import (
    Contents,
    Header,
    ShardCode,
    key_of,
    last_block,
    records,
)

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


def bytes_left(data: IO[bytes]) -> int | None:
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


def read_into(data: IO[bytes], buffer: Bytes) -> int:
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


def all_of(data: IO[bytes]) -> bytearray:
    """For a single word, which is held in memory."""
    content, piece = bytearray(), np.empty(1 << 22, np.uint8)
    expected = bytes_left(data) or 0
    while max(expected, len(content)) <= MAX_ARRAY_BYTES:
        size = read_into(data, piece)
        content += piece[:size].data
        if size < len(piece):
            return content
    raise InputError(f"one word holds less than {MAX_ARRAY_BYTES >> 30} GiB; use --shards")


def write_shards(
    code: ShardCode, data: IO[bytes], folder: PathLike, limit: Permissions
) -> Contents:
    """The folder appears only once all shards are whole and on the disk."""
    block, encoder = code.block, code.encoder()
    message = np.empty((code.stripes_per_batch(block), code.dimension, block), np.uint8)
    room = np.empty(len(message) * len(code.names) * block, np.uint8)
    with atomic_folder(folder) as draft:
        # The checksums of the blocks must differ between versions of a file. Its digest does
        # that and gives the same shards each time, but a pipe's is known too late.
        expected, total = _digest_ahead(data, message.reshape(-1))
        salt = expected[:8] if expected else os.urandom(8)
        key = key_of(code.description, salt)
        paths = [draft / name for name in code.names]
        for path in paths:
            path.write_bytes(bytes(Contents(code.description, 0, 0, 0, b"").header_size))

        digest, length, first = xxh3_128(), 0, 0
        for blocks, piece in _messages(data, message, code.slices):
            digest.update(piece.data)
            shape = len(blocks), len(paths), blocks.shape[2]
            stripes = room[: np.prod(shape)].reshape(shape)
            for source, stripe in zip(blocks, stripes, strict=True):
                encoder.run(code.sliced(source), code.sliced(stripe))
            for edge, path in enumerate(paths):
                append(path, records(stripes[:, edge], key, edge, first).data)
            first, length = first + len(blocks), length + len(piece)
            report("encoding", length, max(total, length, 1))
        if expected not in (None, digest.digest()):
            raise InputError("the data changed while it was being read; no shards were written")

        contents = Contents(code.description, code.dimension, block, length, digest.digest())
        for edge, path in enumerate(paths):
            with open(path, "r+b") as file:
                file.write(Header(contents, edge, salt).to_bytes())
        for done, path in enumerate(paths, start=1):
            flush(path)
            restrict(path, limit)
            report("writing to the disk", done, len(paths))
    return contents


def _digest_ahead(data: IO[bytes], buffer: Bytes) -> tuple[bytes | None, int]:
    """The digest and the length of data that can be read twice."""
    if (total := bytes_left(data)) is None:
        return None, _UNKNOWN_LENGTH
    start, digest, length = data.tell(), xxh3_128(), 0
    while size := read_into(data, buffer):
        digest.update(buffer[:size].data)
        length += size
        report("reading", length, max(total, length))
    data.seek(start)
    return digest.digest(), length


def _messages(data: IO[bytes], buffer: Bytes, slices: int) -> Iterator[tuple[Bytes, Bytes]]:
    """The data as stripes of message blocks, each time with its bytes before they were padded."""
    flat, stripe, dimension = buffer.reshape(-1), buffer[0].size, buffer.shape[1]
    is_first = True
    while True:
        size = read_into(data, flat)
        whole, rest = divmod(size, stripe)
        if whole:
            yield buffer[:whole], flat[: whole * stripe]
        if rest or (is_first and not size):
            block = last_block(rest, dimension, slices)
            last = flat[whole * stripe :][: dimension * block]
            last[rest:] = 0
            yield last.reshape(1, dimension, block), last[:rest]
        if size < len(flat):
            return
        is_first = False


def append(path: Path, content: memoryview) -> None:
    """Opened each time, as there may be more shards than a process may have open files."""
    with open(path, "r+b") as file:
        file.seek(0, os.SEEK_END)
        file.write(content)
