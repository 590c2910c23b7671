"""Making what was written last through a power cut."""

import errno
import os
from contextlib import suppress
from pathlib import Path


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
