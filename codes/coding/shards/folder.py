"""A folder of shards as it is found: which set it holds, and what is wrong with its files."""

import os
from collections import Counter, defaultdict
from contextlib import suppress
from dataclasses import dataclass
from io import BufferedReader
from pathlib import Path

import numpy as np

from graphcodes.codes.base.arrays import Bytes
from graphcodes.codes.base.clock import checkpoint
from graphcodes.codes.base.errors import InputError
from graphcodes.codes.base.files import PathLike, reading
from graphcodes.codes.base.wording import count, some
from graphcodes.codes.coding.erasure import DecodeError
from graphcodes.codes.coding.shards.header import (
    CHECKSUM,
    Batch,
    Contents,
    Header,
    LaterVersion,
    checksums,
    key_of,
    read_header,
)
from graphcodes.codes.coding.shards.shard_code import MAX_BATCH_BYTES, ShardCode

SET_ASIDE = ".foreign"  # a repair adds this to the name of a foreign shard that is in its way


@dataclass(frozen=True)
class Fault:
    """`problem` is missing, cut, corrupted, renamed, foreign, or copy for a needless twin."""

    file: str
    problem: str
    detail: str


class ShardFolder:
    """The names of files are only hints. A block counts if it passes its checksum."""

    def __init__(self, path: PathLike) -> None:
        self.path = Path(path)
        self._unread: dict[str, str] = {}  # why a file gave no header, if that is known
        self._later: set[str] = set()
        self._bad_blocks: Counter[str] = Counter()
        with reading(path):
            self._sizes = _sizes_in(self.path)
            self._headers = self._read_headers()
            self.contents = self._chosen_set()
            self.code = ShardCode.from_description(self.contents.code)
            self._require_sound()
        names = self.code.names
        self._own = {
            name: header
            for name, header in self._headers.items()
            if header.contents == self.contents and header.edge < len(names)
        }
        salts = Counter(header.salt for header in self._own.values())
        self.salt = max(salts, key=salts.__getitem__, default=b"")

        # Each edge is looked for under its own name first, even behind a damaged header.
        keys = {salt: key_of(self.contents.code, salt) for salt in (self.salt, *salts)}
        self._sources: list[list[tuple[str, int]]] = [[] for _ in names]
        for edge, name in enumerate(names):
            if name in self._sizes and name not in self._own:
                self._sources[edge].append((name, keys[self.salt]))
        for name, (_, edge, salt) in self._own.items():
            place = 0 if name == names[edge] else len(self._sources[edge])
            self._sources[edge].insert(place, (name, keys[salt]))

    def _read_headers(self) -> dict[str, Header]:
        headers: dict[str, Header] = {}
        shared: dict[Contents, Contents] = {}  # a long description is kept once
        for name in self._sizes:
            checkpoint()
            try:
                with open(self.path / name, "rb") as file:
                    header = read_header(file)
            except LaterVersion as error:
                self._unread[name] = str(error)
                self._later.add(name)
            except OSError as error:
                self._unread[name] = f"it cannot be read: {error.strerror or error}"
            else:
                if header:
                    contents = shared.setdefault(header.contents, header.contents)
                    headers[name] = header._replace(contents=contents)
        return headers

    def _chosen_set(self) -> Contents:
        """The set with the most edges, unless other data could be restored from here as well."""
        edges: dict[Contents, set[int]] = defaultdict(set)
        for header in self._headers.values():
            edges[header.contents].add(header.edge)
        if len(self._later) > max(map(len, edges.values()), default=0):
            name = min(self._later)
            raise InputError(f"{name} is from a later release: {self._unread[name]}")
        if not edges:
            if any(name.endswith(".shard") for name in self._sizes):
                causes = [f" ({name}: {why})" for name, why in self._unread.items()]
                raise DecodeError(f"no shard has a whole header{''.join(causes[:1])}")
            raise InputError("this folder holds no shards")
        ranked = sorted(edges, key=lambda contents: -len(edges[contents]))
        enough = [each for each in ranked if len(edges[each]) >= each.dimension]
        data = ranked[0].length, ranked[0].digest
        for other in (each for each in enough if (each.length, each.digest) != data):
            names = [name for name, header in self._headers.items() if header.contents == other]
            raise DecodeError(
                f"the folder mixes the shards of different data: {len(edges[ranked[0]])} of "
                f"{_data(ranked[0])}, and {len(names)} of {_data(other)}, which may be enough to "
                f"restore it. Move one set away. The second is {some(names, 40, ' ')}"
            )
        return (enough or ranked)[0]

    def _require_sound(self) -> None:
        block, code = self.contents.block, self.code
        fits = 0 < block * len(code.names) <= MAX_BATCH_BYTES and block % code.slices == 0
        if not fits or self.contents.dimension != code.dimension:
            raise InputError("the sizes in the shards' headers do not fit their code")

    def read(self, batch: Batch, stripes: Bytes) -> Bytes:
        """Fill in the blocks that pass their checksums. Say by stripe and edge which do not."""
        if not batch.first:
            self._bad_blocks.clear()
        lost = np.ones(stripes.shape[:2], dtype=bool)
        stored = np.empty((batch.stripes, batch.size + CHECKSUM), np.uint8)
        blocks, sums = stored[:, : batch.size], stored[:, batch.size :]
        for edge, sources in enumerate(self._sources):
            checkpoint()
            for name, key in sources:
                is_read = self._read_records(name, batch.first, stored)
                good = is_read & (checksums(blocks, key, edge, batch.first) == sums).all(axis=1)
                if good.all():
                    stripes[:, edge], lost[:, edge] = blocks, False
                    break
                self._bad_blocks[name] += batch.stripes - int(good.sum())
                stripes[good, edge], lost[good, edge] = blocks[good], False
        return lost.view(np.uint8)

    def _read_records(self, name: str, first: int, stored: Bytes) -> Bytes:
        """Which rows of `stored` could be read. A bad sector costs only the block that it is in."""
        is_read = np.zeros(len(stored), dtype=bool)
        with suppress(OSError), open(self.path / name, "rb") as file:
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
        names = {*self.code.names, *self._headers, *self._later}
        return os.path.realpath(path) in {os.path.realpath(self.path / name) for name in names}

    def is_foreign(self, name: str) -> bool:
        return name in self._later or (name in self._headers and name not in self._own)

    def edge_in(self, name: str) -> int | None:
        """The edge that a file's header names, if the file belongs to the set."""
        return self._own[name].edge if name in self._own else None

    def faults(self) -> list[Fault]:
        """What has been found so far, in the order of the edges and then of other files."""
        names, size = self.code.names, self.contents.shard_size(self.code.slices)
        held = {header.edge for header in self._own.values()}
        faults = []
        for edge, name in enumerate(names):
            if name in self._sizes:
                faults += self._faults_of(name, edge, size)
            if edge not in held and (name not in self._sizes or name in self._own):
                faults.append(Fault(name, "missing", ""))
        for name in sorted(self._sizes.keys() - set(names)):
            if name in self._own or self.is_foreign(name) or name.endswith(".shard"):
                faults += self._faults_of(name, None, size)
        return faults

    def _faults_of(self, name: str, edge: int | None, size: int) -> list[Fault]:
        if self.is_foreign(name):
            return [Fault(name, "foreign", self._unread.get(name) or self._origin(name))]
        held = self.edge_in(name)
        if held is None and edge is None:
            return [Fault(name, "foreign", "it has no header of a shard")]
        faults = []
        if held is not None and held != edge:
            proper = self.code.names[held]
            is_twin = edge is None and self.edge_in(proper) == held
            faults.append(Fault(name, "copy" if is_twin else "renamed", f"it is {proper}"))
        if name in self._unread:
            faults.append(Fault(name, "corrupted", self._unread[name]))
        elif self._sizes[name] < size:
            faults.append(Fault(name, "cut", f"it has {self._sizes[name]:,} of {size:,} bytes"))
        elif causes := self._corruption(name, size):
            faults.append(Fault(name, "corrupted", ", and ".join(causes)))
        return faults

    def _corruption(self, name: str, size: int) -> list[str]:
        causes = []
        if self.edge_in(name) is None:
            causes.append("its header is damaged")
        if bad := self._bad_blocks[name]:
            causes.append(f"{bad:,} of its blocks {'is' if bad == 1 else 'are'} wrong")
        if extra := self._sizes[name] - size:
            causes.append(f"it is too long by {count(extra, 'byte')}")
        return causes

    def _origin(self, name: str) -> str:
        other, own = self._headers[name].contents, self.contents
        if (other.length, other.digest) == (own.length, own.digest):
            return "it is of the same data under another code"
        return f"it is of other data: {_data(other)}"

    def bad_edges(self) -> list[int]:
        """After all blocks were read: the edges that lack a whole shard under their own name."""
        faulty = {fault.file for fault in self.faults()}
        names = enumerate(self.code.names)
        return [edge for edge, name in names if name in faulty or name not in self._sizes]


def _sizes_in(folder: Path) -> dict[str, int]:
    sizes = {}
    for name in sorted(os.listdir(folder)):
        with suppress(OSError):
            if (folder / name).is_file() and not name.endswith(SET_ASIDE):
                sizes[name] = (folder / name).stat().st_size
    return sizes


def _data(contents: Contents) -> str:
    return f"{contents.length:,} bytes with the digest {contents.digest.hex()[:8]}"
