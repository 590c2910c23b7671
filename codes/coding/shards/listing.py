"""The files in some folders and in their subfolders, and which data their headers speak of."""

import os
import re
import stat
import time
from collections import defaultdict, deque
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from graphcodes.codes.base.clock import checkpoint
from graphcodes.codes.base.errors import InputError, brief
from graphcodes.codes.base.files import PathLike, reading
from graphcodes.codes.base.wording import some
from graphcodes.codes.coding.erasure import DecodeError
from graphcodes.codes.coding.shards.header import (
    FIXED_BYTES,
    Contents,
    Header,
    LaterVersion,
    digest_in_damaged,
    read_header,
)

SUFFIX = ".shard"
SET_ASIDE = ".foreign"  # a repair adds this to the name of what is in its way
MAX_BELOW = 100_000  # files and folders in subfolders

_SYSTEM_FOLDERS = ("lost+found", "System Volume Information", "$RECYCLE.BIN")


def real(path: PathLike) -> Path:
    return Path(os.path.realpath(path))


@dataclass(eq=False)
class Entry:
    """A name in a folder. It has a size if it is a plain file, or a link to one."""

    path: Path
    is_link: bool
    size: int | None = None
    modified: int = 0  # in nanoseconds
    header: Header | None = None
    unread: str = ""  # why it gave no header, if that is known
    is_later: bool = False
    claimed: bytes | None = None  # the digest in its damaged header

    @property
    def looks_like_shard(self) -> bool:
        """macOS puts a hidden file ._NAME beside each file, on some disks."""
        is_named = self.path.name.endswith(SUFFIX) and not self.path.name.startswith(".")
        return bool(self.header or self.is_later or self.claimed or is_named)


class Listing:
    """Hidden subfolders are left out, since they hold drafts, snapshots and what was deleted."""

    def __init__(self, folders: Sequence[PathLike]) -> None:
        by_place: dict[str, Path] = {}
        for folder in map(Path, folders):
            with reading(folder):
                by_place.setdefault(os.path.realpath(folder), folder)
        self.named = list(by_place.values())
        self.entries: list[Entry] = []
        self.folders: set[Path] = set()  # all that were listed, without links
        self.empty: list[Path] = []
        self.absent: dict[Path, str] = {}  # what may be a failed disk, and why it cannot be read
        self._shared: dict[Contents, Contents] = {}  # a long description is kept once
        self._room = MAX_BELOW
        waiting = deque(self.named)
        while waiting:
            if real(folder := waiting.popleft()) not in self.folders:
                self.folders.add(real(folder))
                waiting += self._list(folder)
        if not self.entries and self.absent:
            folder, cause = next(iter(self.absent.items()))
            raise InputError(f"cannot read {folder}: {cause}")

    def _list(self, folder: Path) -> list[Path]:
        """Note the folder's entries, and give its subfolders."""
        try:
            names = sorted(os.listdir(folder))
        except OSError as error:
            self.absent[folder] = error.strerror or str(error)
            return []
        if folder not in self.named:
            self._room -= 1 + len(names)
            if self._room < 0:
                raise InputError(
                    f"the subfolders hold over {MAX_BELOW:,} files; name the shards' own"
                )
        names = [name for name in names if name not in _SYSTEM_FOLDERS]
        if all(name.startswith(".") for name in names):
            self.empty.append(folder)
        subfolders = []
        for path in (folder / name for name in names if not name.endswith(SET_ASIDE)):
            checkpoint()
            if os.path.isfile(path) or path.name.endswith(SUFFIX):
                self.entries.append(self._entry(path))
            is_dead_link = not os.path.exists(path) and SUFFIX not in path.name
            if (os.path.isdir(path) or is_dead_link) and not path.name.startswith("."):
                subfolders.append(path)
        return subfolders

    def _entry(self, path: Path) -> Entry:
        entry, header = Entry(path, os.path.islink(path)), None
        try:
            if stat.S_ISREG((status := path.stat()).st_mode):
                entry.size, entry.modified = status.st_size, status.st_mtime_ns
            if entry.size:
                with open(path, "rb") as file:
                    if not (header := read_header(file)):
                        file.seek(0)
                        entry.claimed = digest_in_damaged(file.read(FIXED_BYTES))
        except FileNotFoundError:
            pass
        except LaterVersion as error:
            entry.unread, entry.is_later = str(error), True
        except OSError as error:
            entry.unread = f"it cannot be read: {error.strerror or error}"
        if header:
            contents = self._shared.setdefault(header.contents, header.contents)
            entry.header = replace(header, contents=contents)
        return entry

    def sets(self, digest: str | None) -> list[Contents]:
        """Those of the data that is meant, the largest first. It may be under several codes."""
        if digest is not None and not re.fullmatch("[0-9a-fA-F]{8,32}", str(digest)):
            raise InputError(f"a digest is 8 to 32 hexadecimal digits, not {brief(digest)}")
        found: dict[Contents, list[Entry]] = defaultdict(list)
        for entry in self.entries:
            if entry.header:
                found[entry.header.contents].append(entry)
        later = [entry for entry in self.entries if entry.is_later]
        if later and not (found and digest):
            advice = f". To pass over it, give --digest: {self._described(found)}" if found else ""
            name = self.name_of(later[0].path)
            raise InputError(f"{name} is from a later release: {later[0].unread}{advice}")
        if not found:
            raise self._no_header()
        meant = [each for each in found if each.digest.hex().startswith(str(digest or "").lower())]
        if not meant:
            raise InputError(f"no data has the digest {digest}: {self._described(found)}")
        if len({each.digest for each in meant}) > 1:
            raise InputError(
                f"these are the shards of more than one file: {self._described(found)}. Say which "
                "you mean with --digest, or name only its folders"
            )
        return sorted(meant, key=lambda each: -len(found[each]))

    def _described(self, found: dict[Contents, list[Entry]]) -> str:
        parts = []
        for contents, entries in found.items():
            names = some([self.name_of(entry.path) for entry in entries], 2, " ")
            written = time.localtime(max(entry.modified for entry in entries) // 10**9)
            parts.append(
                f"{contents.data_text}, in {names}, last written {time.strftime('%F %T', written)}"
            )
        return some(parts, 20, "; ")

    def _no_header(self) -> Exception:
        if not (shards := [entry for entry in self.entries if entry.looks_like_shard]):
            return InputError("this folder holds no shards")
        causes = [f" ({self.name_of(e.path)}: {e.unread})" for e in shards if e.unread]
        return DecodeError(f"no shard has a whole header{''.join(causes[:1])}")

    def name_of(self, path: Path) -> str:
        """For reports. If one folder was named, it goes without saying."""
        if len(self.named) == 1 and self.named[0] in path.parents:
            path = path.relative_to(self.named[0])
        return path.as_posix()
