"""The files in some folders and in their subfolders, and the sets of shards among them."""

import os
import stat
from collections import defaultdict, deque
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from graphcodes.codes.base.clock import checkpoint
from graphcodes.codes.base.errors import InputError, warn
from graphcodes.codes.base.files import PathLike, reading
from graphcodes.codes.base.wording import some
from graphcodes.codes.coding.erasure import DecodeError
from graphcodes.codes.coding.shards.header import Contents, Header, LaterVersion, read_header

SUFFIX = ".shard"
SET_ASIDE = ".foreign"  # a repair adds this to the name of what is in its way
MAX_BELOW = 100_000  # files and folders in subfolders

_SYSTEM_FOLDERS = ("lost+found", "System Volume Information", "$RECYCLE.BIN")


@dataclass(eq=False)
class Entry:
    """A name in a folder. It has a size if it is a plain file, or a link to one."""

    path: Path
    size: int | None = None
    modified: int = 0  # in nanoseconds
    header: Header | None = None
    unread: str = ""  # why it gave no header, if that is known
    is_later: bool = False


class Listing:
    """Hidden subfolders are left out, since they hold drafts, snapshots and what was deleted."""

    def __init__(self, folders: Sequence[PathLike]) -> None:
        by_place: dict[str, Path] = {}
        for folder in map(Path, folders):
            with reading(folder):
                by_place.setdefault(os.path.realpath(folder), folder)
        self.named = list(by_place.values())
        self.entries: list[Entry] = []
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
        if not names:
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
        entry = Entry(path)
        with suppress(OSError):
            if stat.S_ISREG((status := path.stat()).st_mode):
                entry.size, entry.modified = status.st_size, status.st_mtime_ns
        if not entry.size:
            return entry
        try:
            with open(path, "rb") as file:
                header = read_header(file)
        except LaterVersion as error:
            entry.unread, entry.is_later = str(error), True
        except OSError as error:
            entry.unread = f"it cannot be read: {error.strerror or error}"
        else:
            if header:
                contents = self._shared.setdefault(header.contents, header.contents)
                entry.header = header._replace(contents=contents)
        return entry

    def name_of(self, path: Path) -> str:
        """For reports. If one folder was named, it goes without saying."""
        is_inside = len(self.named) == 1 and path != self.named[0]
        return (path.relative_to(self.named[0]) if is_inside else path).as_posix()

    def sets(self) -> list[Contents]:
        """The sets to try, in order. All hold the same data.

        The named folders decide which data that is, since a subfolder may hold an older version.
        """
        top = [entry for entry in self.entries if entry.path.parent in self.named]
        on_top, everywhere = _edges_by_set(top), _edges_by_set(self.entries)
        deciding = top if _enough(on_top) else self.entries
        first = self._chosen_set(deciding)
        if on_top and not first.has_data_of(largest := next(iter(on_top))):
            raise DecodeError(
                f"there are too few shards of {largest.data_text}, and subfolders hold shards of "
                f"{first.data_text}. For those, name the subfolders"
            )
        others = [each for each in _enough(everywhere) if each.has_data_of(first)]
        return list(dict.fromkeys([first, *others]))

    def _chosen_set(self, entries: list[Entry]) -> Contents:
        """The set with the most edges, unless other data could be restored from here as well."""
        edges = _edges_by_set(entries)
        later = [entry for entry in entries if entry.is_later]
        if len(later) > max(edges.values(), default=0):
            name = self.name_of(later[0].path)
            raise InputError(f"{name} is from a later release: {later[0].unread}")
        if not edges:
            if any(entry.path.name.endswith(SUFFIX) for entry in entries):
                causes = [f" ({self.name_of(e.path)}: {e.unread})" for e in entries if e.unread]
                raise DecodeError(f"no shard has a whole header{''.join(causes[:1])}")
            raise InputError("this folder holds no shards")
        largest, enough = next(iter(edges)), _enough(edges)
        for other in (each for each in enough if not each.has_data_of(largest)):
            names = [
                self.name_of(e.path) for e in entries if e.header and e.header.contents == other
            ]
            raise DecodeError(
                f"the folder mixes the shards of different data: {edges[largest]} of "
                f"{largest.data_text}, and {len(names)} of {other.data_text}, which may be enough "
                f"to restore it. Move one set away. The second is {some(names, 40, ' ')}"
            )
        return enough[0] if enough else largest


def _edges_by_set(entries: list[Entry]) -> dict[Contents, int]:
    """How many edges each set has here, the largest first."""
    edges: dict[Contents, set[int]] = defaultdict(set)
    for entry in entries:
        if entry.header:
            edges[entry.header.contents].add(entry.header.edge)
    return {each: len(edges[each]) for each in sorted(edges, key=lambda each: -len(edges[each]))}


def _enough(edges: dict[Contents, int]) -> list[Contents]:
    return [each for each, held in edges.items() if held >= each.dimension]
