"""The files in some folders and in their subfolders, with the headers that they have."""

import os
import stat
from collections import defaultdict, deque
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

from graphcodes.codes.base.clock import checkpoint
from graphcodes.codes.base.errors import InputError, warn
from graphcodes.codes.base.files import PathLike, reading
from graphcodes.codes.coding.shards.header import Contents, Header, LaterVersion, read_header

SUFFIX = ".shard"
SET_ASIDE = ".foreign"  # a repair adds this to the name of what is in its way
MAX_BELOW = 100_000  # files and folders in subfolders

_SYSTEM_FOLDERS = ("lost+found", "System Volume Information", "$RECYCLE.BIN")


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

    @property
    def looks_like_shard(self) -> bool:
        return bool(self.header or self.is_later or self.path.name.endswith(SUFFIX))


class Listing:
    """Hidden subfolders are left out, since they hold drafts, snapshots and what was deleted."""

    def __init__(self, folders: Sequence[PathLike]) -> None:
        by_place: dict[str, Path] = {}
        for folder in map(Path, folders):
            with reading(folder):
                by_place.setdefault(os.path.realpath(folder), folder)
        self.named = list(by_place.values())
        self.entries: list[Entry] = []
        self.above: dict[Path, tuple[Path, ...]] = dict.fromkeys(self.named, ())  # on the way down
        self.empty: list[Path] = []
        self.absent: dict[Path, str] = {}  # what may be a failed disk, and why it cannot be read
        self._shared: dict[Contents, Contents] = {}  # a long description is kept once
        self._room = MAX_BELOW
        waiting, seen = deque(self.named), set()
        while waiting and self._room >= 0:
            folder = waiting.popleft()
            if (real := os.path.realpath(folder)) not in seen:
                seen.add(real)
                waiting += self._list(folder)
        if self._room < 0:
            warn(f"only {MAX_BELOW:,} files in subfolders were looked at; name the shards' folders")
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
                return []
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
                self.above.setdefault(path, (*self.above[folder], folder))
        return subfolders

    def _entry(self, path: Path) -> Entry:
        entry, header = Entry(path, os.path.islink(path)), None
        try:
            if stat.S_ISREG((status := path.stat()).st_mode):
                entry.size, entry.modified = status.st_size, status.st_mtime_ns
            if entry.size:
                with open(path, "rb") as file:
                    header = read_header(file)
        except FileNotFoundError:
            pass
        except LaterVersion as error:
            entry.unread, entry.is_later = str(error), True
        except OSError as error:
            entry.unread = f"it cannot be read: {error.strerror or error}"
        if header:
            contents = self._shared.setdefault(header.contents, header.contents)
            entry.header = header._replace(contents=contents)
        return entry

    def depth(self, entry: Entry) -> int:
        """How many subfolders lie between a named folder and the entry."""
        return len(self.above[entry.path.parent])

    def with_namesakes(self, backups: set[Path], folders: Iterable[Path]) -> set[Path]:
        """A disk may have lost the shards above its backup, which then shows only by its name.

        So if half of the `folders` with one name and depth are backups, all of them are.
        """
        groups: dict[tuple[str, int], set[Path]] = defaultdict(set)
        for folder in folders:
            groups[folder.name, len(self.above[folder])].add(folder)
        mostly = [group for group in groups.values() if 2 * len(group & backups) >= len(group)]
        return backups.union(*mostly)

    def name_of(self, path: Path) -> str:
        """For reports. If one folder was named, it goes without saying."""
        is_inside = len(self.named) == 1 and path != self.named[0]
        return (path.relative_to(self.named[0]) if is_inside else path).as_posix()
