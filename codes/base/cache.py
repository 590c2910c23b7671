"""What is slow to make, kept on disk. A damaged, full or read-only cache is only a miss."""

import hashlib
import os
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from graphcodes.codes.base.errors import InputError
from graphcodes.codes.base.output import atomic_file

_SEAL = 32  # a file starts with the SHA-256 of its name and of the rest


def _folders() -> Iterator[Path]:
    if chosen := os.environ.get("NUMBA_CACHE_DIR"):
        yield Path(chosen)
        return
    yield Path(__file__).parent / "__pycache__"
    from platformdirs import user_cache_path

    yield user_cache_path("graphcodes")


def _seal(name: str, content: bytes) -> bytes:
    return hashlib.sha256(name.encode() + content).digest()


def read(name: str) -> bytes | None:
    for folder in _folders():
        with suppress(OSError):
            data = (folder / name).read_bytes() if (folder / name).is_file() else b""
            if data[:_SEAL] == _seal(name, data[_SEAL:]):
                return data[_SEAL:]
    return None


def write(name: str, content: bytes) -> None:
    for folder in _folders():
        with suppress(OSError, InputError):
            folder.mkdir(parents=True, exist_ok=True)
            with atomic_file(folder / name) as file:
                file.write(_seal(name, content) + content)
            return
