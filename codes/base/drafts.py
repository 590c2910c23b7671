"""Hidden drafts, in which output is built. Those of a killed run go at a later write nearby.

A lock cannot tell whether a draft is in use, since NFS and Lustre may keep locks local to each
host. So a draft's name says which process on which machine made it. Only that machine can see that
the process has ended; any other waits until nothing has been written to the draft for a week.
"""

import errno
import os
import re
import shutil
import time
import zlib
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

SUFFIX = ".graphcodes.part"
_IDLE_SECONDS = 7 * 24 * 3600
_MARK = "in-use"
_OWNER = re.compile(rf"\.([0-9a-f]{{8}})-(\d{{1,9}})-[0-9a-f]{{8}}{re.escape(SUFFIX)}$")


def sync(descriptor: int) -> None:
    """On macOS, `fsync` stops at the drive's cache, and only F_FULLFSYNC reaches the disk."""
    with suppress(ImportError):  # Windows has no fcntl
        import fcntl

        if request := getattr(fcntl, "F_FULLFSYNC", None):
            try:
                fcntl.fcntl(descriptor, request)
                return
            except OSError as error:
                if error.errno not in (errno.ENOTSUP, errno.ENOTTY, errno.EINVAL):
                    raise  # the others mean only that this file system lacks it
    os.fsync(descriptor)


def flush(path: Path) -> None:
    with open(path, "r+b") as file:
        sync(file.fileno())


def flush_folder(folder: Path) -> None:
    """For the names in a folder. Windows and a few file systems have no such call."""
    if os.name == "nt":
        return
    descriptor = os.open(folder, os.O_RDONLY)
    try:
        sync(descriptor)
    except OSError as error:
        if error.errno not in (errno.EINVAL, errno.ENOTSUP):
            raise
    finally:
        os.close(descriptor)


@contextmanager
def draft_in(folder: Path, name: str) -> Iterator[Path]:
    """A hidden folder, which is removed afterwards."""
    remove_abandoned(folder)
    draft = folder / _new_name(name)
    # Its files get their modes only when they are complete. On Windows they would keep this one.
    draft.mkdir(0o777 if os.name == "nt" else 0o700)
    try:
        (draft / _MARK).touch()
        yield draft
    finally:
        shutil.rmtree(draft, ignore_errors=True)


def try_writing_in(folder: Path) -> None:
    """On Windows, `tempfile` would try other names almost for ever (cpython issue 66305)."""
    trial = folder / _new_name("trial")
    trial.touch(exist_ok=False)
    trial.unlink(missing_ok=True)


def is_intact(draft: Path) -> bool:
    """False if the folder was removed, even if a writer has made it again since."""
    return (draft / _MARK).exists()


def remove_abandoned(folder: Path) -> None:
    with suppress(OSError):
        for entry in os.listdir(folder):
            with suppress(OSError):
                if (owner := _OWNER.search(entry)) and _is_abandoned(folder / entry, owner):
                    # Renamed first, so that an owner who lives after all never finds half of it.
                    taken = (folder / entry).rename(folder / _new_name("abandoned"))
                    if taken.is_dir():
                        shutil.rmtree(taken)
                    else:
                        taken.unlink()


def _new_name(name: str) -> str:
    return f".{name[:50]}.{_machine()}-{os.getpid()}-{os.urandom(4).hex()}{SUFFIX}"


def _machine() -> str:
    """The same for two processes only if a process number means the same to both."""
    if os.name != "posix":
        return "0" * 8
    parts = [os.uname().nodename]
    with suppress(OSError):  # hosts can share a name, and containers a host
        parts.append(Path("/proc/sys/kernel/random/boot_id").read_text())
        parts.append(os.readlink("/proc/self/ns/pid"))
    return f"{zlib.crc32(ascii(parts).encode()):08x}"


def _is_abandoned(draft: Path, owner: re.Match[str]) -> bool:
    if os.name == "posix" and owner[1] == _machine():
        try:
            os.kill(int(owner[2]), 0)  # no signal: it only asks whether the process exists
        except ProcessLookupError:
            return True
        except PermissionError:
            pass
    long_ago = time.time() - _IDLE_SECONDS
    return draft.stat().st_mtime < long_ago and all(
        path.stat().st_mtime < long_ago for path in draft.rglob("*")
    )
