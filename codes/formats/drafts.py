"""Hidden drafts, in which output is built. Those of a killed run go at the next write nearby."""

import os
import re
import shutil
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

_SUFFIX = ".graphcodes.part"
_UNLOCKED_SECONDS = 24 * 3600  # where there are no locks, a draft this old counts as abandoned


@contextmanager
def draft_in(folder: Path, name: str) -> Iterator[Path]:
    """A hidden folder that is locked while it is in use, and removed afterwards."""
    sweep(folder, name)
    with ExitStack() as stack:
        while True:
            draft = folder / f".{name[:50]}.{os.urandom(4).hex()}{_SUFFIX}"
            draft.mkdir()
            stack.callback(shutil.rmtree, draft, ignore_errors=True)
            # Another run's sweep can take it in the moment before it is locked.
            with suppress(FileNotFoundError):
                if _lock(draft, stack) is not False and draft.exists():
                    break
        yield draft


def sweep(folder: Path, name: str) -> None:
    """Remove abandoned drafts. Those of release 0.1.0 are only known by their target's `name`."""
    pattern = (
        rf"\.(.*\.[0-9a-f]{{8}}{re.escape(_SUFFIX)}|{re.escape(name[:100])}\.[0-9a-f]{{8}}\.part)"
    )
    with suppress(OSError):
        for draft in [
            folder / entry for entry in os.listdir(folder) if re.fullmatch(pattern, entry)
        ]:
            with suppress(OSError), ExitStack() as stack:
                locked = _lock(draft, stack)
                if locked or (locked is None and _is_old(draft)):
                    shutil.rmtree(draft) if draft.is_dir() else draft.unlink()


def _is_old(draft: Path) -> bool:
    return time.time() - draft.stat().st_mtime > _UNLOCKED_SECONDS


def _lock(path: Path, stack: ExitStack) -> bool | None:
    """False if another run holds it, and None if this system or file system has no such locks."""
    try:
        import fcntl
    except ImportError:
        return None
    descriptor = os.open(path, os.O_RDONLY | os.O_NONBLOCK)
    stack.callback(os.close, descriptor)
    try:
        fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except OSError as error:
        return False if isinstance(error, BlockingIOError) else None
    return True
