"""A file of JSON lines that one process at a time appends to, and that survives a kill.

A lock keeps a second run out. Where locks are local to each host, or missing, a run notices at its
next line that the file is no longer as it left it, and stops before it overwrites anything.
"""

import errno
import mmap
import os
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import Any, TypeVar

from graphcodes.codes.base.drafts import flush_folder, sync
from graphcodes.codes.base.errors import MAX_TEXT_BYTES, InputError
from graphcodes.codes.base.files import PathLike, is_stream, open_stream, reading, writing
from graphcodes.codes.base.json_data import parse_json
from graphcodes.codes.loading.files import text_stream

Record = TypeVar("Record")

_OPENING = '{"format":"graphcodes'


def read_records(path: PathLike, parse: Callable[[Any], Record]) -> tuple[list[Record], bool]:
    """The records of a file, and whether a torn last line follows them."""
    records: list[Record] = []
    with reading(path), open(path, "rb") as raw, text_stream(raw) as file:
        for number, line in enumerate(iter(lambda: file.readline(MAX_TEXT_BYTES), ""), start=1):
            if len(line) == MAX_TEXT_BYTES:
                raise InputError(f"line {number} is longer than {MAX_TEXT_BYTES >> 20} MiB")
            line = line.rstrip("\0")  # as a power cut leaves them
            if not line.strip():
                continue
            parsed = False
            try:
                data = parse_json(line)
                parsed = True
                records.append(parse(data))
            except InputError as error:
                # Only what could be the start of one of our lines counts as torn.
                opening = line.replace(" ", "")[: len(_OPENING)]
                ours = line.startswith("{") and (records or _OPENING.startswith(opening))
                if ours and not parsed and not line.endswith("\n"):
                    return records, True
                raise InputError(f"line {number}: {error}") from None
    return records, False


class Journal:
    def __init__(self, path: PathLike, descriptor: int) -> None:
        self._path, self._descriptor = path, descriptor
        self._place, self._size = os.path.abspath(path), os.fstat(descriptor).st_size

    def append(self, line: str) -> None:
        """The line is on the disk when this returns, or else not in the file at all."""
        whole = data = line.encode() + b"\n"
        with writing(self._path):
            self._require_ending(b"")
            try:
                while data:
                    data = data[os.write(self._descriptor, data) :]
                sync(self._descriptor)
            except OSError:
                with suppress(OSError):
                    os.ftruncate(self._descriptor, self._size)
                raise
            self._require_ending(whole)
            self._size += len(whole)

    def _require_ending(self, ending: bytes) -> None:
        """The file is opened anew, since only that makes NFS look at the server's copy."""
        try:
            with open(self._place, "rb") as file:
                same = os.path.sameopenfile(file.fileno(), self._descriptor)
                size = os.fstat(file.fileno()).st_size
                file.seek(self._size)
                same = same and size == self._size + len(ending) and file.read() == ending
        except FileNotFoundError:
            raise InputError(f"{self._path} was removed while it was being written") from None
        if not same:
            raise InputError(f"another run is writing to {self._path}, or has replaced it")


class StreamJournal(Journal):
    def append(self, line: str) -> None:
        with writing(self._path), open(self._descriptor, "wb", closefd=False) as stream:
            stream.write(line.encode() + b"\n")


@contextmanager
def open_journal(
    path: PathLike, parse: Callable[[Any], Record]
) -> Iterator[tuple[Journal, list[Record]]]:
    """Lock the file, drop a torn last line, and give the records that it holds."""
    with ExitStack() as stack:
        if is_stream(path):  # it has no past to resume from
            with writing(path):
                stream = stack.enter_context(open_stream(path))
            yield StreamJournal(path, stream.fileno()), []
            return
        with writing(path):
            flags = os.O_RDWR | os.O_CREAT | os.O_APPEND | getattr(os, "O_BINARY", 0)
            descriptor = os.open(path, flags, 0o666)
            stack.callback(os.close, descriptor)
            _lock(path, descriptor, stack)
            size = os.fstat(descriptor).st_size
            records: list[Record] = []
            if size:
                records, torn = read_records(path, parse)
                _end_with_whole_line(path, descriptor, size, torn)
            else:
                flush_folder(Path(path).resolve().parent)
        yield Journal(path, descriptor), records


def _lock(path: PathLike, descriptor: int, stack: ExitStack) -> None:
    """Lock the file itself where the system can, and otherwise a file beside it."""
    try:
        try:
            import fcntl
        except ImportError:
            from filelock import FileLock

            stack.enter_context(FileLock(f"{os.path.realpath(path)}.lock", blocking=False))
        else:
            fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except (BlockingIOError, TimeoutError):
        raise InputError(f"another run is writing to {path}") from None
    except OSError as error:
        if error.errno not in (errno.ENOLCK, errno.ENOSYS, errno.EOPNOTSUPP):
            raise


def _end_with_whole_line(path: PathLike, descriptor: int, size: int, torn: bool) -> None:
    """`size` is that of the file before it was read."""
    if os.fstat(descriptor).st_size != size:
        raise InputError(f"another run is writing to {path}")
    with mmap.mmap(descriptor, size, access=mmap.ACCESS_READ) as data:
        start = max(data.rfind(b"\n"), data.rfind(b"\r")) + 1
        last = data[start:].rstrip(b"\0")
        if data.find(b"\0", 0, start) >= 0 or b"\0" in last:
            raise InputError(f"cannot append to {path}: save it as UTF-8, not UTF-16")
    end = start if torn else start + len(last)
    if end < size:
        os.ftruncate(descriptor, end)
    if last and not torn:
        os.write(descriptor, b"\n")
