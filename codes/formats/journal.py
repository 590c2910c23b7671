"""A file of JSON lines that one process at a time appends to, and that survives a kill."""

import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import Any, TypeVar

from codes.errors import InputError
from codes.formats.code_json import parse_json
from codes.formats.files import PathLike, read_text, reading, writing

Record = TypeVar("Record")


def read_records(path: PathLike, parse: Callable[[Any], Record]) -> tuple[list[Record], bool]:
    """The records of a file, and whether a torn last line follows them."""
    records: list[Record] = []
    with reading(path):
        lines = read_text(path, padded=True).split("\n")
        for number, line in enumerate(lines, start=1):
            if not line.strip():
                continue
            parsed = False
            try:
                data, parsed = parse_json(line), True
                records.append(parse(data))
            except InputError as error:
                # Only what could be the start of one of our lines counts as torn.
                ours = records or '{"format": "graphcodes'.startswith(line[:22])
                if number == len(lines) and not parsed and line.startswith("{") and ours:
                    return records, True
                raise InputError(f"line {number}: {error}") from None
    return records, False


class Journal:
    def __init__(self, path: PathLike, descriptor: int) -> None:
        self._path, self._descriptor = path, descriptor

    def append(self, line: str) -> None:
        """The line is on the disk when this returns, or else not in the file at all."""
        size, data = os.fstat(self._descriptor).st_size, line.encode() + b"\n"
        with writing(self._path):
            try:
                while data:
                    data = data[os.write(self._descriptor, data) :]
                os.fsync(self._descriptor)
            except OSError:
                with suppress(OSError):
                    os.ftruncate(self._descriptor, size)
                raise


@contextmanager
def open_journal(
    path: PathLike, parse: Callable[[Any], Record]
) -> Iterator[tuple[Journal, list[Record]]]:
    """Lock the file, drop a torn last line, and give the records that it holds."""
    import fcntl

    with writing(path):
        descriptor = os.open(path, os.O_RDWR | os.O_CREAT | os.O_APPEND, 0o666)
    try:
        with writing(path):
            try:
                fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
            except BlockingIOError:
                raise InputError(f"another run is writing to {path}") from None
            size = os.fstat(descriptor).st_size
            records, torn = read_records(path, parse) if size else ([], False)
            data = os.pread(descriptor, size, 0).rstrip(b"\0") if size else b""
            if b"\0" in data:
                raise InputError(f"cannot append to {path}: save it as UTF-8, not UTF-16")
            if torn:
                data = data[: max(data.rfind(b"\n"), data.rfind(b"\r")) + 1]
            if len(data) < size:
                os.ftruncate(descriptor, len(data))
            if data and not data.endswith(b"\n"):
                os.write(descriptor, b"\n")
        yield Journal(path, descriptor), records
    finally:
        os.close(descriptor)
