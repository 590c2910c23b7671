"""Outputs that are written to and never replaced: `-`, devices, pipes and open descriptors."""

import os
import re
import sys
from typing import IO


def descriptor_of(path: str | os.PathLike[str]) -> int | None:
    """The open descriptor that a name such as `-`, /dev/stdout or /dev/fd/3 stands for."""
    name = os.fspath(path)
    if name == "-":
        return 1
    if "\0" in name:
        return None
    for _ in range(40):  # links are followed one at a time, as the last leads to the file behind
        folder, last = os.path.split(name)
        is_table = re.fullmatch(r"/dev/fd|/proc/\d+(/task/\d+)?/fd", os.path.realpath(folder))
        if is_table and last.isdecimal():
            return int(last)
        if not os.path.islink(name):
            break
        name = os.path.join(folder, os.readlink(name))
    return None


def is_stream(path: str | os.PathLike[str]) -> bool:
    if descriptor_of(path) is not None:
        return True
    return os.path.exists(path) and not os.path.isfile(path) and not os.path.isdir(path)


def open_stream(path: str | os.PathLike[str]) -> IO[bytes]:
    """A descriptor is shared and not opened again, so that `>> log` still appends."""
    if (descriptor := descriptor_of(path)) is None:
        return open(path, "ab")
    if sys.stdout is not None:
        sys.stdout.flush()
    return open(os.dup(descriptor), "wb")
