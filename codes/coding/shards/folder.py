"""One set of shards as it is found: its blocks, and what is wrong with its files."""

import os
from collections import Counter
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from io import BufferedReader
from pathlib import Path

import numpy as np

from graphcodes.codes.base.arrays import Bytes
from graphcodes.codes.base.clock import checkpoint
from graphcodes.codes.base.errors import InputError
from graphcodes.codes.base.files import PathLike
from graphcodes.codes.base.permissions import Permissions, permissions_of
from graphcodes.codes.base.wording import count
from graphcodes.codes.coding.shards.header import (
    CHECKSUM,
    MAX_BATCH_BYTES,
    Batch,
    Contents,
    Header,
    ShardCode,
    checksums,
    key_of,
)
from graphcodes.codes.coding.shards.listing import SUFFIX, Entry, Listing


@dataclass(frozen=True)
class Fault:
    """`problem` is missing, cut, corrupted, renamed, foreign, or copy for a needless twin."""

    file: str
    problem: str
    detail: str


class ShardFolder:
    """The names of files are only hints. A block counts if it passes its checksum."""

    def __init__(self, listing: Listing, contents: Contents) -> None:
        self.listing, self.contents = listing, contents
        self.code = ShardCode.from_description(contents.code)
        self._require_sound()
        self._size = contents.shard_size(self.code.slices)
        self._edges = {name: edge for edge, name in enumerate(self.code.names)}
        self._own = {
            entry: header
            for entry in listing.entries
            if (header := entry.header)
            and header.contents == contents
            and header.edge < len(self._edges)
        }
        self.entries = self._without_aliases(listing.entries)
        self.named: list[list[Entry]] = [[] for _ in self._edges]  # what has each edge's name
        for entry in self.entries:
            if (edge := self.edge_named(entry)) is not None:
                self.named[edge].append(entry)

        salts = Counter(header.salt for header in self._own.values())
        self.salt = max(salts, key=salts.__getitem__, default=b"")
        self._sources = self._sources_among(self.entries)
        self._bad_blocks: Counter[Entry] = Counter()
        self._with_good_blocks: set[Entry] = set()

    def _require_sound(self) -> None:
        block, code = self.contents.block, self.code
        fits = 0 < block * len(code.names) <= MAX_BATCH_BYTES and block % code.slices == 0
        if not fits or self.contents.dimension != code.dimension:
            raise InputError("the sizes in the shards' headers do not fit their code")

    def _without_aliases(self, entries: list[Entry]) -> list[Entry]:
        """A file that a shard's name links to is that shard, and no second one."""
        links = {
            os.path.realpath(entry.path): entry
            for entry in entries
            if entry.is_link and entry.path.name.endswith(SUFFIX)
        }

        def is_alias(entry: Entry) -> bool:
            link = links.get(os.path.realpath(entry.path)) if links and entry.header else None
            if link is None or entry.is_link:
                return False
            is_apart = entry.path.parent not in (link.path.parent, *self.listing.named)
            return self.edge_named(entry) is None or (is_apart and entry in self._own)

        return [entry for entry in entries if not is_alias(entry)]

    def _sources_among(self, entries: list[Entry]) -> list[list[tuple[Entry, int]]]:
        """For each edge, the files that may hold its blocks, with the key of their checksums."""
        salts = {self.salt, *(header.salt for header in self._own.values())}
        keys = {salt: key_of(self.contents.code, salt) for salt in salts}
        sources: list[list[tuple[Entry, int]]] = [[] for _ in self._edges]
        for entry in entries:
            if header := self._own.get(entry):
                sources[header.edge].append((entry, keys[header.salt]))
            elif entry.size and (edge := self.edge_named(entry)) is not None:
                sources[edge].append((entry, keys[self.salt]))  # behind a damaged header
        return sources

    def read(self, batch: Batch, stripes: Bytes) -> Bytes:
        """Fill in the blocks that pass their checksums. Say by stripe and edge which do not."""
        if not batch.first:
            self._bad_blocks.clear()
        lost = np.ones(stripes.shape[:2], dtype=bool)
        stored = np.empty((batch.stripes, batch.size + CHECKSUM), np.uint8)
        blocks, sums = stored[:, : batch.size], stored[:, batch.size :]
        for edge, sources in enumerate(self._sources):
            checkpoint()
            for entry, key in sources:
                is_read = self._read_records(entry.path, batch.first, stored)
                good = is_read & (checksums(blocks, key, edge, batch.first) == sums).all(axis=1)
                if good.all():
                    stripes[:, edge], lost[:, edge] = blocks, False
                else:
                    self._bad_blocks[entry] += batch.stripes - int(good.sum())
                    stripes[good, edge], lost[good, edge] = blocks[good], False
                if good.any():
                    self._with_good_blocks.add(entry)
        return lost.view(np.uint8)

    def _read_records(self, path: Path, first: int, stored: Bytes) -> Bytes:
        """Which rows of `stored` could be read. A bad sector costs only the block that it is in."""
        is_read = np.zeros(len(stored), dtype=bool)
        with suppress(OSError), open(path, "rb") as file:
            try:
                is_read[: self._read_at(file, first, stored)] = True
            except OSError:
                for k in range(len(stored)):
                    with suppress(OSError):
                        is_read[k] = self._read_at(file, first + k, stored[k : k + 1])
        return is_read

    def _read_at(self, file: BufferedReader, first: int, stored: Bytes) -> int:
        file.seek(self.contents.offset(first))
        return int(file.readinto(stored.data) // stored.shape[1])

    def holds(self, path: PathLike) -> bool:
        """Whether this is one of the shards, or the place of one."""
        target = Path(os.path.realpath(path))
        shards = [
            entry.path
            for entry in self.listing.entries
            if entry.header or entry.is_later or self.edge_named(entry) is not None
        ]
        if target.name in self._edges:
            folders = {*self.listing.named, *self.listing.empty, *(s.parent for s in shards)}
            shards += [folder / target.name for folder in folders]
        return str(target) in map(os.path.realpath, shards)

    def edge_named(self, entry: Entry) -> int | None:
        return self._edges.get(entry.path.name)

    def edge_in(self, entry: Entry) -> int | None:
        """The edge that a file's header names, if the file belongs to the set."""
        return self._own[entry].edge if entry in self._own else None

    def is_foreign(self, entry: Entry) -> bool:
        return entry.is_later or (entry.header is not None and entry not in self._own)

    def held(self) -> list[tuple[Entry, int]]:
        """The files that are shown to be of this set, each with its edge."""
        found = [(entry, header.edge) for entry in self.entries if (header := self._own.get(entry))]
        for edge, named in enumerate(self.named):
            found += [(e, edge) for e in named if e not in self._own and self._has_traces(e)]
        return found

    def _has_traces(self, entry: Entry) -> bool:
        """Whether a file without a whole header is of this data, by a block or by its digest."""
        is_claimed = entry.claimed == self.contents.digest
        return not self.is_foreign(entry) and (is_claimed or entry in self._with_good_blocks)

    def homes(self, edge: int) -> list[Entry]:
        """The files under the edge's name that are its shard, or what is left of it."""
        fitting = (entry for entry in self.named[edge] if not self.is_foreign(entry))
        fitting = (entry for entry in fitting if self.edge_in(entry) in (edge, None))
        return [entry for entry in fitting if not self._is_stranger(entry)]

    def strangers(self) -> list[Entry]:
        """Damaged files that may be the shards of other data, such as a newer version."""
        return [entry for entry in self.entries if self._is_stranger(entry)]

    def _is_stranger(self, entry: Entry) -> bool:
        """A ruined file is one of ours if it fills a gap in the set, or lies among its shards."""
        if entry.header or not entry.looks_like_shard or self._has_traces(entry):
            return False
        if entry.claimed or (edge := self.edge_named(entry)) is None:
            return True
        return edge in self._with_headers and entry.path.parent not in self._home_folders

    @cached_property
    def _with_headers(self) -> set[int]:
        return {header.edge for header in self._own.values()}

    @cached_property
    def _home_folders(self) -> set[Path]:
        return {
            e.path.parent for e, header in self._own.items() if self.edge_named(e) == header.edge
        }

    def permissions(self) -> Permissions:
        return permissions_of(*(entry.path for entry, _ in self.held()))

    def is_shard_of(self, entry: Entry, edge: int) -> bool:
        """Whether the file is shown to be this shard: by its header, a block, or a stump."""
        if entry.header or entry.is_later or entry.size is None:
            return self.edge_in(entry) == edge
        header = Header(self.contents, edge, self.salt).to_bytes()
        with suppress(OSError):
            if entry.size < len(header):
                return header.startswith(entry.path.read_bytes())
        return self._has_traces(entry)

    def is_intact(self, entry: Entry) -> bool:
        """This and what follows goes by the blocks that have been read so far."""
        return entry in self._own and entry.size == self._size and not self._bad_blocks[entry]

    def bad_edges(self) -> list[int]:
        """Those that lack a shard under their own name, or have a damaged one there."""
        homes = map(self.homes, range(len(self._edges)))
        return [
            k for k, found in enumerate(homes) if not (found and all(map(self.is_intact, found)))
        ]

    def faults(self) -> list[Fault]:
        """In the order of the edges, and then of other files."""
        faults = self._edge_faults(range(len(self._edges)))
        for entry in self.entries:
            if entry.looks_like_shard and entry.size is not None and self.edge_named(entry) is None:
                faults += self._faults_of(entry)
        return faults + self._folder_faults(self.absent())

    def defects(self) -> list[Fault]:
        """The faults that keep the set from being whole, such as a named folder that is gone."""
        bad, absent = self.bad_edges(), self.absent()
        if not bad:
            absent = {folder: absent[folder] for folder in self.listing.named if folder in absent}
        return self._edge_faults(bad) + self._folder_faults(absent)

    def _folder_faults(self, absent: dict[Path, str]) -> list[Fault]:
        return [
            Fault(self.listing.name_of(folder), "missing", f"this folder cannot be read: {cause}")
            for folder, cause in absent.items()
        ]

    def folders(self) -> list[Path]:
        """Those in which the set's shards lie."""
        return list(dict.fromkeys(e.path.parent for e in self.entries if e in self._own))

    def _edge_faults(self, edges: Iterable[int]) -> list[Fault]:
        held = {self.edge_in(entry) for entry in self.entries}
        faults = []
        for edge in edges:
            for entry in self.named[edge]:
                faults += self._faults_of(entry)
            if edge not in held and all(entry in self._own for entry in self.named[edge]):
                faults.append(Fault(self.code.names[edge], "missing", ""))
        return faults

    def absent(self) -> dict[Path, str]:
        """The folders that cannot be read, and that may have held shards."""
        return {
            folder: cause
            for folder, cause in self.listing.absent.items()
            if folder in self.listing.named or folder.parent not in self._home_folders
        }

    def _faults_of(self, entry: Entry) -> list[Fault]:
        name, named, held = (
            self.listing.name_of(entry.path),
            self.edge_named(entry),
            self.edge_in(entry),
        )
        if entry.size is None:
            return [Fault(name, "missing", entry.unread or _no_file(entry))]
        if self.is_foreign(entry):
            return [Fault(name, "foreign", entry.unread or self._origin(entry))]
        if held is None and named is None:
            return [Fault(name, "foreign", "it has no header of a shard")]
        faults = []
        if held is not None and held != named:
            is_twin = named is None and held in map(self.edge_in, self.named[held])
            detail = f"it is {self.code.names[held]}"
            faults.append(Fault(name, "copy" if is_twin else "renamed", detail))
        if entry.unread:
            faults.append(Fault(name, "corrupted", entry.unread))
        elif entry.size < self._size:
            faults.append(Fault(name, "cut", f"it has {entry.size:,} of {self._size:,} bytes"))
        elif causes := self._corruption(entry, entry.size - self._size):
            faults.append(Fault(name, "corrupted", ", and ".join(causes)))
        return faults

    def _corruption(self, entry: Entry, extra: int) -> list[str]:
        causes = []
        if entry not in self._own:
            causes.append("its header is damaged")
        if bad := self._bad_blocks[entry]:
            causes.append(f"{bad:,} of its blocks {'is' if bad == 1 else 'are'} wrong")
        if extra:
            causes.append(f"it is too long by {count(extra, 'byte')}")
        return causes

    def _origin(self, entry: Entry) -> str:
        assert entry.header is not None
        if entry.header.contents.digest == self.contents.digest:
            return "it is of the same data under another code"
        return f"it is of other data: {entry.header.contents.data_text}"


def _no_file(entry: Entry) -> str:
    if not entry.is_link:
        return "it is not a file"
    state = "is not a file" if os.path.exists(entry.path) else "is not there"
    return f"it links to {os.path.realpath(entry.path)}, which {state}"
