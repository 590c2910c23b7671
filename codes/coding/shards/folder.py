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
)
from graphcodes.codes.coding.shards.listing import SUFFIX, Entry, Listing, real


@dataclass(frozen=True)
class Fault:
    """`problem` is missing, cut, corrupted, renamed, foreign, or copy for a needless twin."""

    file: str
    problem: str
    detail: str


@dataclass(eq=False)
class File(Entry):
    """An entry as one set sees it, by the blocks that have been read so far."""

    named: int | None = None  # the edge whose name it has
    edge: int | None = None  # the edge in its header, if that is a header of the set
    is_foreign: bool = False  # it has another whole header
    has_traces: bool = False  # of the data: a good block, or the digest in a damaged header
    bad_blocks: int = 0

    @cached_property
    def disk(self) -> Path:
        """The folder that its bytes lie in."""
        return real(self.path).parent


class ShardFolder:
    """The names of files are only hints. A block counts if it passes its checksum."""

    def __init__(self, listing: Listing, contents: Contents) -> None:
        self.listing, self.contents = listing, contents
        self.code = code = ShardCode.from_description(contents.code)
        fits = 0 < contents.block * len(code.names) <= MAX_BATCH_BYTES
        if not fits or contents.block % code.slices or contents.dimension != code.dimension:
            raise InputError("the sizes in the shards' headers do not fit their code")
        self._size = contents.shard_size(code.slices)
        self._edges = {name: edge for edge, name in enumerate(code.names)}

        files = list(map(self._file, listing.entries))
        own = [file for file in files if file.edge is not None]
        self._with_headers = {file.edge for file in own}
        self._home_folders = {file.path.parent for file in own if file.named == file.edge}
        salts = Counter(file.header.salt for file in own if file.header)
        self._salt = max(salts, key=salts.__getitem__, default=b"")

        self.files = self._without_aliases(files)
        self.named: list[list[File]] = [[] for _ in code.names]  # what has each edge's name
        # What may hold blocks, and the header that their checksums go by.
        self._sources = [(f, f.header) for f in self.files if f.header and not f.is_foreign]
        for file in self.files:
            if file.named is not None:
                self.named[file.named].append(file)
                if file.edge is None and file.size:  # behind a damaged header
                    self._sources.append((file, self.header_of(file.named)))

    def _file(self, entry: Entry) -> File:
        file = File(**vars(entry), named=self._edges.get(entry.path.name))
        header = entry.header
        if header and header.contents == self.contents and header.edge < len(self._edges):
            file.edge = header.edge
        else:
            file.is_foreign = bool(header or entry.is_later)
            file.has_traces = entry.claimed == self.contents.digest
        return file

    def _without_aliases(self, files: list[File]) -> list[File]:
        """A file that a shard's name links to is that shard, and no second one."""
        links = {real(f.path): f for f in files if f.is_link and f.path.name.endswith(SUFFIX)}

        def is_alias(file: File) -> bool:
            link = links.get(real(file.path)) if links and file.header else None
            if link is None or file.is_link:
                return False
            is_apart = file.path.parent not in (link.path.parent, *self.listing.named)
            return file.named is None or (is_apart and file.edge is not None)

        return [file for file in files if not is_alias(file)]

    def header_of(self, edge: int) -> Header:
        """What the shard starts with, or would if it were written anew."""
        return Header(self.contents, edge, self._salt)

    def read(self, batch: Batch, stripes: Bytes) -> Bytes:
        """Fill in the blocks that pass their checksums. Say by stripe and edge which do not."""
        lost = np.ones(stripes.shape[:2], dtype=bool)
        stored = np.empty((batch.stripes, batch.size + CHECKSUM), np.uint8)
        blocks, sums = stored[:, : batch.size], stored[:, batch.size :]
        for file, header in self._sources:
            checkpoint()
            if not batch.first:
                file.bad_blocks = 0
            is_read = self._read_records(file.path, batch.first, stored)
            good = is_read & (header.checksums(blocks, batch.first) == sums).all(axis=1)
            taken = slice(None) if good.all() else good  # a slice saves a copy
            stripes[taken, header.edge], lost[taken, header.edge] = blocks[taken], False
            file.bad_blocks += batch.stripes - int(good.sum())
            if good.any() and not file.is_foreign:
                file.has_traces = True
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
        target = real(path)
        shards = [
            entry.path
            for entry in self.listing.entries
            if entry.header or entry.is_later or entry.path.name in self._edges
        ]
        if target.name in self._edges:
            folders = {*self.listing.named, *self.listing.empty, *(s.parent for s in shards)}
            shards += [folder / target.name for folder in folders]
        return target in map(real, shards)

    def held(self) -> list[tuple[File, int]]:
        """The files that are shown to be of this set, each with its edge."""
        return [
            (f, header.edge) for f, header in self._sources if f.edge is not None or f.has_traces
        ]

    def homes(self, edge: int) -> list[File]:
        """The files under the edge's name that are its shard, or what is left of it."""
        fitting = (file for file in self.named[edge] if file.edge in (edge, None))
        return [file for file in fitting if not (file.is_foreign or self.is_stranger(file))]

    def is_stranger(self, file: File) -> bool:
        """Whether it is a damaged file that may be a shard of other data, such as a newer version.

        A ruined file is one of ours if it fills a gap in the set, or lies among its shards.
        """
        if file.header or not file.looks_like_shard or file.has_traces:
            return False
        if file.claimed or file.named is None:
            return True
        return file.named in self._with_headers and file.path.parent not in self._home_folders

    def permissions(self) -> Permissions:
        return permissions_of(*(file.path for file, _ in self.held()))

    def is_shard_of(self, file: File, edge: int) -> bool:
        """Whether the file is shown to be this shard: by its header, a block, or a stump."""
        if file.header or file.is_later or file.size is None:
            return file.edge == edge
        if file.size < self.contents.header_size:
            with suppress(OSError):
                return self.header_of(edge).to_bytes().startswith(file.path.read_bytes())
        return file.has_traces

    def is_intact(self, file: File) -> bool:
        return file.edge is not None and file.size == self._size and not file.bad_blocks

    def bad_edges(self) -> list[int]:
        """Those that lack a shard under their own name, or have a damaged one there."""
        homes = map(self.homes, range(len(self._edges)))
        return [
            k for k, found in enumerate(homes) if not (found and all(map(self.is_intact, found)))
        ]

    def folders(self) -> list[Path]:
        """Those in which the set's shards lie."""
        return list(dict.fromkeys(f.path.parent for f in self.files if f.edge is not None))

    def absent(self) -> list[Path]:
        """The folders that cannot be read, and that may have held shards."""
        named, unread = self.listing.named, self.listing.absent
        return [f for f in unread if f in named or f.parent not in self._home_folders]

    def faults(self) -> list[Fault]:
        """In the order of the edges, and then of other files."""
        faults = self._edge_faults(range(len(self._edges)))
        for file in self.files:
            if file.looks_like_shard and file.size is not None and file.named is None:
                faults += self._faults_of(file)
        return faults + list(map(self._folder_fault, self.absent()))

    def defects(self) -> list[Fault]:
        """The faults that keep the set from being whole, such as a named folder that is gone."""
        bad = self.bad_edges()
        absent = [folder for folder in self.absent() if bad or folder in self.listing.named]
        return self._edge_faults(bad) + list(map(self._folder_fault, absent))

    def _folder_fault(self, folder: Path) -> Fault:
        detail = f"this folder cannot be read: {self.listing.absent[folder]}"
        return Fault(self.listing.name_of(folder), "missing", detail)

    def _edge_faults(self, edges: Iterable[int]) -> list[Fault]:
        faults = []
        for edge in edges:
            for file in self.named[edge]:
                faults += self._faults_of(file)
            if edge not in self._with_headers and all(f.edge is not None for f in self.named[edge]):
                faults.append(Fault(self.code.names[edge], "missing", ""))
        return faults

    def _faults_of(self, file: File) -> list[Fault]:
        name = self.listing.name_of(file.path)
        if file.size is None:
            return [Fault(name, "missing", file.unread or _no_file(file))]
        if file.is_foreign or (file.edge is None and file.named is None):
            return [Fault(name, "foreign", self._origin(file))]
        faults = []
        if file.edge is not None and file.edge != file.named:
            is_twin = file.named is None and any(f.edge == file.edge for f in self.named[file.edge])
            detail = f"it is {self.code.names[file.edge]}"
            faults.append(Fault(name, "copy" if is_twin else "renamed", detail))
        if file.unread:
            faults.append(Fault(name, "corrupted", file.unread))
        elif file.size < self._size:
            faults.append(Fault(name, "cut", f"it has {file.size:,} of {self._size:,} bytes"))
        elif causes := _corruption(file, file.size - self._size):
            faults.append(Fault(name, "corrupted", ", and ".join(causes)))
        return faults

    def _origin(self, file: File) -> str:
        if file.header is None:
            return file.unread if file.is_later else "it has no header of a shard"
        if file.header.contents.digest == self.contents.digest:
            return "it is of the same data under another code"
        return f"it is of other data: {file.header.contents.data_text}"


def _corruption(file: File, extra: int) -> list[str]:
    causes = []
    if file.edge is None:
        causes.append("its header is damaged")
    if bad := file.bad_blocks:
        causes.append(f"{bad:,} of its blocks {'is' if bad == 1 else 'are'} wrong")
    if extra:
        causes.append(f"it is too long by {count(extra, 'byte')}")
    return causes


def _no_file(file: File) -> str:
    if not file.is_link:
        return "it is not a file"
    state = "is not a file" if os.path.exists(file.path) else "is not there"
    return f"it links to {real(file.path)}, which {state}"
