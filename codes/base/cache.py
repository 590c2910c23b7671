"""Kernels on disk. They are run as they are found, so only their user may be able to write them.

A cache that is damaged, full, read-only or not private is only a miss.
"""

import hashlib
import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import partial
from pathlib import Path

_SEAL = 32  # a file starts with the SHA-256 of its name and of the rest
_IS_POSIX = os.name == "posix"


def folder() -> Path:
    """On Windows no owner can be checked, so only the folder in the user's profile will do."""
    if _IS_POSIX and (shared := os.environ.get("NUMBA_CACHE_DIR")):
        return Path(shared, f"graphcodes-{os.geteuid()}")
    from platformdirs import user_cache_path

    return user_cache_path("graphcodes") / "kernels"


def _require_private(descriptor: int) -> None:
    status = os.fstat(descriptor)
    if _IS_POSIX and (status.st_uid != os.geteuid() or status.st_mode & 0o077):
        raise PermissionError("others could have written it")


@contextmanager
def _opened(path: Path) -> Iterator[tuple[Path, int | None]]:
    """Where names start from. By a descriptor, nobody can swap the folder after it was checked."""
    if not _IS_POSIX:
        yield path, None
        return
    descriptor = os.open(path, os.O_RDONLY | os.O_DIRECTORY | os.O_NOFOLLOW)
    try:
        _require_private(descriptor)
        yield Path(), descriptor
    finally:
        os.close(descriptor)


def _open_in(descriptor: int | None, name: str, flags: int) -> int:
    flags |= os.O_NOFOLLOW | os.O_NONBLOCK if _IS_POSIX else 0
    return os.open(name, flags, 0o600, dir_fd=descriptor)


def _seal(name: str, content: bytes) -> bytes:
    return hashlib.sha256(name.encode() + content).digest()


def read(name: str) -> bytes | None:
    with (
        suppress(OSError),
        _opened(folder()) as (start, descriptor),
        open(start / name, "rb", opener=partial(_open_in, descriptor)) as file,
    ):
        _require_private(file.fileno())
        data = file.read()
        if data[:_SEAL] == _seal(name, data[_SEAL:]):
            return data[_SEAL:]
    return None


def write(name: str, content: bytes) -> None:
    """It needs no sync, since the seal shows a file that a power cut has torn."""
    with suppress(OSError):
        folder().mkdir(0o700, parents=True, exist_ok=True)
        with _opened(folder()) as (start, descriptor):
            draft = start / f".{os.urandom(8).hex()}"
            try:
                with open(draft, "xb", opener=partial(_open_in, descriptor)) as file:
                    file.write(_seal(name, content) + content)
                os.replace(draft, start / name, src_dir_fd=descriptor, dst_dir_fd=descriptor)
            except OSError:
                os.unlink(draft, dir_fd=descriptor)
