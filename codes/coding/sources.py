"""The data to encode, which is bytes, a file, or a pipe that can be read only once."""

import io
import os
import stat
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import IO

import numpy as np

from graphcodes.codes.base.arrays import Bytes
from graphcodes.codes.base.clock import checkpoint
from graphcodes.codes.base.errors import InputError, brief
from graphcodes.codes.base.files import PathLike, note_input, reading
from graphcodes.codes.base.limits import MAX_ARRAY_BYTES
from graphcodes.codes.base.permissions import PRIVATE, Permissions, permissions_of

Data = bytes | PathLike | IO[bytes]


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
