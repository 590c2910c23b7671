"""The bytes of one shard: a header, and then blocks that are each followed by a checksum."""

import operator
import struct
from collections.abc import Iterator
from dataclasses import dataclass
from typing import IO, NamedTuple

import numpy as np
from xxhash import xxh3_64_digest, xxh3_64_intdigest

from graphcodes.codes.base.arrays import Bytes
from graphcodes.codes.base.errors import InputError

MAGIC, VERSION = b"\x89graphcodes-shard", 1
CHECKSUM = 8  # bytes
MAX_HEADER = 1 << 25

# Every version starts with the magic, its number and the header's size, and ends with a checksum.
_START = struct.Struct(f"<{len(MAGIC)}sBI")
_FIELDS = struct.Struct("<III8sQ16s")  # edge, dimension, block, salt, length, digest
FIXED_BYTES = _START.size + _FIELDS.size


class LaterVersion(InputError):
    """A whole header that a later release wrote."""


class Batch(NamedTuple):
    """Stripes that are held in memory together. A stripe is one block from each shard."""

    first: int
    stripes: int
    size: int  # of each block


@dataclass(frozen=True)
class Contents:
    """What the shards of one set have in common."""

    code: bytes  # as `ShardCode.description`
    dimension: int
    block: int  # the size of all blocks but the last
    length: int  # of the data
    digest: bytes  # its XXH128

    @property
    def header_size(self) -> int:
        return FIXED_BYTES + len(self.code) + CHECKSUM

    @property
    def data_text(self) -> str:
        return f"{self.length:,} bytes with the digest {self.digest.hex()}"

    def offset(self, stripe: int) -> int:
        return self.header_size + stripe * (self.block + CHECKSUM)

    def batches(self, most: int, slices: int) -> Iterator[Batch]:
        """All stripes, `most` at a time. Even empty data has one, of empty blocks."""
        whole, rest = divmod(self.length, self.dimension * self.block)
        for first in range(0, whole, most):
            yield Batch(first, min(most, whole - first), self.block)
        if rest or not whole:
            yield Batch(whole, 1, last_block(rest, self.dimension, slices))

    def shard_size(self, slices: int) -> int:
        *_, last = self.batches(self.length + 1, slices)
        return self.offset(last.first) + last.stripes * (last.size + CHECKSUM)


def last_block(rest: int, dimension: int, slices: int) -> int:
    """The least multiple of `slices` with which one stripe holds `rest` bytes."""
    return -(-rest // (dimension * slices)) * slices


class Header(NamedTuple):
    contents: Contents
    edge: int
    salt: bytes  # it differs between versions of a file, and so do the checksums of their blocks

    def to_bytes(self) -> bytes:
        c = self.contents
        fields = _FIELDS.pack(self.edge, c.dimension, c.block, self.salt, c.length, c.digest)
        start = _START.pack(MAGIC, VERSION, c.header_size) + fields + c.code
        return start + xxh3_64_digest(start)


def read_header(file: IO[bytes]) -> Header | None:
    """None if the file does not start with a whole header."""
    start = file.read(_START.size)
    if len(start) < _START.size:
        return None
    magic, version, size = _START.unpack(start)
    if magic != MAGIC or not _START.size + CHECKSUM <= size <= MAX_HEADER:
        return None
    whole = start + file.read(size - _START.size)
    if len(whole) < size or xxh3_64_digest(whole[:-CHECKSUM]) != whole[-CHECKSUM:]:
        return None
    if version != VERSION:
        raise LaterVersion(f"it has version {version}, and this release reads version {VERSION}")
    if size < FIXED_BYTES + CHECKSUM:
        return None
    edge, dimension, block, salt, length, digest = _FIELDS.unpack_from(whole, _START.size)
    code = whole[FIXED_BYTES:-CHECKSUM]
    return Header(Contents(code, dimension, block, length, digest), edge, salt)


def digest_in_damaged(start: bytes) -> bytes | None:
    """What stands in the place of the digest, if these bytes still look like a header."""
    is_header = sum(map(operator.eq, start, MAGIC)) >= len(MAGIC) * 3 // 4
    if not is_header or len(start) < FIXED_BYTES:
        return None
    return bytes(_FIELDS.unpack_from(start, _START.size)[-1])


def key_of(code: bytes, salt: bytes) -> int:
    """What ties the checksum of a block to one code and one version of the data."""
    return xxh3_64_intdigest(salt + code)


def checksums(blocks: Bytes, key: int, edge: int, first: int) -> Bytes:
    """For the blocks of an edge from stripe `first` on. In any other place, a block fails."""
    seed = xxh3_64_intdigest(struct.pack("<QI", key, edge)) + first
    sums = [xxh3_64_digest(block, (seed + k) % 2**64) for k, block in enumerate(blocks)]
    return np.frombuffer(b"".join(sums), dtype=np.uint8).reshape(-1, CHECKSUM)


def records(blocks: Bytes, key: int, edge: int, first: int) -> Bytes:
    """The blocks as they are stored."""
    return np.concatenate([blocks, checksums(blocks, key, edge, first)], axis=1)
