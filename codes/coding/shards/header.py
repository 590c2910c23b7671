"""The bytes of one shard: a header, and then blocks that are each followed by a checksum."""

import base64
import json
import operator
import struct
import zlib
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import IO, Any, NamedTuple

import numpy as np
from xxhash import xxh3_64_digest, xxh3_64_hexdigest, xxh3_64_intdigest

from graphcodes.codes.algebra.rank import erased_columns
from graphcodes.codes.base.arrays import Bytes, Ints
from graphcodes.codes.base.errors import InputError, brief, whole_number
from graphcodes.codes.code.code import Code, code_of_rows
from graphcodes.codes.coding.filling import message_edges, redundancy_edges
from graphcodes.codes.coding.plan import FillingPlan, Route, single
from graphcodes.codes.constructions.names import family_named
from graphcodes.codes.fields.finite_field import BINARY, FiniteField, Symbols, finite_field
from graphcodes.codes.graphs.naming import topology_of
from graphcodes.codes.graphs.topology import Topology
from graphcodes.codes.kernels.blocks.buffers import NO_ROW, TILE

MAGIC, VERSION = b"\x89graphcodes-shard", 1
CHECKSUM = 8  # bytes
MAX_HEADER = 1 << 25

# Every version starts with the magic, its number and the header's size, and ends with a checksum.
_START = struct.Struct(f"<{len(MAGIC)}sBI")
_FIELDS = struct.Struct("<III8sQ16s")  # edge, dimension, block, salt, length, digest
FIXED_BYTES = _START.size + _FIELDS.size
MAX_SHARDS = 16_384
MAX_ENTRIES = 1 << 24  # of the matrix that acts on the slices
MAX_HEADERS = 1 << 30  # bytes, in all shards together
MAX_BATCH_BYTES = 32 << 20

_BLOCK = 16 << 10  # damage costs a whole block, and each block has 8 bytes of checksum
_SHARD_BYTES = 256 << 10  # to read or write at a time
_MAX_DESCRIPTION = 2 * MAX_ENTRIES


class LaterVersion(InputError):
    """A whole header that a later release wrote."""


class Batch(NamedTuple):
    """Stripes that are held in memory together. A stripe is one block from each shard."""

    first: int
    stripes: int
    size: int  # of each block

    def within(self, room: Bytes, blocks: int) -> Bytes:
        """The start of `room` as these stripes, each with so many blocks."""
        return room[: self.stripes * blocks * self.size].reshape(self.stripes, blocks, self.size)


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
        if rest or not whole:  # in the smallest blocks that hold it and can be sliced
            yield Batch(whole, 1, -(-rest // (self.dimension * slices)) * slices)

    def shard_size(self, slices: int) -> int:
        *_, last = self.batches(self.length + 1, slices)
        return self.offset(last.first) + last.stripes * (last.size + CHECKSUM)


@dataclass(frozen=True)
class Header:
    contents: Contents
    edge: int
    salt: bytes  # it differs between versions of a file, and so do the checksums of their blocks

    def to_bytes(self) -> bytes:
        c = self.contents
        fields = _FIELDS.pack(self.edge, c.dimension, c.block, self.salt, c.length, c.digest)
        start = _START.pack(MAGIC, VERSION, c.header_size) + fields + c.code
        return start + xxh3_64_digest(start)

    @cached_property
    def _seed(self) -> int:
        """What ties a checksum to one code, one version of the data and one edge."""
        key = xxh3_64_intdigest(self.salt + self.contents.code)
        return xxh3_64_intdigest(struct.pack("<QI", key, self.edge))

    def checksums(self, blocks: Bytes, first: int) -> Bytes:
        """For the shard's blocks from stripe `first` on. In any other place, a block fails."""
        numbered = enumerate(blocks, self._seed + first)
        sums = [xxh3_64_digest(block, seed % 2**64) for seed, block in numbered]
        return np.frombuffer(b"".join(sums), dtype=np.uint8).reshape(-1, CHECKSUM)

    def records(self, blocks: Bytes, first: int) -> memoryview:
        """The blocks as they are stored."""
        return np.concatenate([blocks, self.checksums(blocks, first)], axis=1).data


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


class ShardCode:
    """Over GF(2) and GF(256), a block is a row of bits or of bytes, and each is a label.

    Over another GF(2^m), it is cut into m slices, and slice s has the coefficients of x^s.
    """

    def __init__(self, code: Code, description: bytes | None = None) -> None:
        self.code, field = code, code.field
        _require_supported(code.graph, field)
        self.slices = 1 if field.q == 256 else field.m
        entries = code.num_checks * code.num_edges * self.slices**2
        whole_number("for shards, the checks times the edges (as bits)", entries, 0, MAX_ENTRIES)
        self._symbols = code.parity_check_matrix()
        self._matrix = self._symbols if self.slices == 1 else _as_bits(field, self._symbols)
        self.message_edges = message_edges(code)
        self.dimension = len(self.message_edges)
        if not self.dimension:
            raise InputError("this is the zero code, which carries no data")
        edges = np.arange(code.num_edges)
        self.names = ["-".join(map(str, name)) + ".shard" for name in code.graph.edge_names(edges)]
        self.description = description or self._described()
        if len(self.description) * len(self.names) > MAX_HEADERS:
            raise InputError(
                f"each of the {len(self.names):,} shards would hold the code's matrix, which makes "
                f"more than {MAX_HEADERS >> 30} GiB in all; a built-in code needs only its name"
            )
        plans = max(1, min(64, MAX_ENTRIES // 4 // max(1, entries)))  # as memory allows
        self.restorer = lru_cache(plans)(self._restorer)

    @property
    def block(self) -> int:
        """The size of a block in new shards. Each slice is whole tiles of the kernel."""
        unit = TILE * self.slices
        return unit * max(1, min(_BLOCK, MAX_BATCH_BYTES // len(self.names)) // unit)

    def stripes_per_batch(self, block: int) -> int:
        return max(1, min(_SHARD_BYTES, MAX_BATCH_BYTES // len(self.names)) // block)

    def sliced(self, stripe: Bytes) -> Bytes:
        """The same memory, with a row for each slice of each block."""
        return stripe.reshape(len(stripe) * self.slices, stripe.shape[1] // self.slices)

    def encoder(self) -> Route:
        """From the sliced blocks of a stripe's data to the sliced stripe."""
        rows = np.arange(self._matrix.shape[1])
        reads = np.full(len(rows), NO_ROW)
        reads[self._rows(self.message_edges)] = np.arange(self.dimension * self.slices)
        return Route(self._plan(redundancy_edges(self.code)), single(reads), single(rows))

    def is_enough(self, edges: Collection[int]) -> bool:
        """Whether the shards of these edges determine all others."""
        if len(edges) < self.dimension:
            return False
        erased = np.delete(np.arange(len(self.names)), sorted(edges))
        return not erased_columns(self.code, erased).nullity

    def _restorer(self, erased: tuple[int, ...]) -> Route | None:
        """What fills in these edges of a sliced stripe; None if the others do not settle them."""
        if len(erased) > len(self.names) - self.dimension:
            return None
        plan = self._plan(np.array(erased, dtype=np.int64))
        rows = np.arange(self._matrix.shape[1])
        writes = np.where(np.isin(rows, plan.erased), rows, NO_ROW)
        return None if plan.hidden_dimension else Route(plan, single(rows), single(writes))

    def _plan(self, erased: Ints) -> FillingPlan:
        field = self.code.field if self.slices == 1 else BINARY
        return FillingPlan(field, self._matrix, self._rows(erased))

    def _rows(self, edges: Ints) -> Ints:
        return np.asarray(edges[:, None] * self.slices + np.arange(self.slices)).ravel()

    def _described(self) -> bytes:
        """A built-in code by its name, and any other by its matrix."""
        code = self.code
        data = {"n": code.n, "graph": code.graph.to_json(), "q": code.field.q}
        data["modulus"] = code.field.modulus
        if self._is_built_in():
            data |= {"name": code.name, "checks": _digest(self._symbols)}
        else:
            data["matrix"] = base64.b64encode(code.field.stored(self._symbols)).decode()
            data["rows"] = code.num_checks
        return zlib.compress(json.dumps(data, separators=(",", ":")).encode())

    def _is_built_in(self) -> bool:
        """A user's code may have the name of a built-in one, and other checks."""
        try:
            twin = _built_in(self.code.name, self.code.graph, self.code.field)
        except InputError:
            return False
        same_size = twin.num_checks == self.code.num_checks
        return same_size and np.array_equal(twin.parity_check_matrix(), self._symbols)

    @classmethod
    def from_description(cls, description: bytes) -> "ShardCode":
        """A description is only data. Its name is looked up among the built-in codes alone."""
        try:
            data = json.loads(zlib.decompressobj().decompress(description, _MAX_DESCRIPTION))
            field = finite_field(data["q"], data["modulus"])
            graph = topology_of(data["graph"], data["n"])
            _require_supported(graph, field)
            found = cls(_code_of(data, graph, field), description)
            if "name" in data and data["checks"] != _digest(found._symbols):
                raise InputError(f"{found.code.name} had other checks when they were written")
        except (ValueError, TypeError, KeyError, RecursionError, zlib.error) as error:
            raise InputError(
                f"the code that the shards describe cannot be built: {error}"
            ) from None
        return found


def _require_supported(graph: Topology, field: FiniteField) -> None:
    if field.p != 2:
        raise InputError(
            f"shards need a code over GF(2) or GF(2^m), such as --q 256; not over {field.name}"
        )
    whole_number("the number of shards, which is that of edges,", graph.num_edges, 1, MAX_SHARDS)


def _built_in(name: str, graph: Topology, field: FiniteField) -> Code:
    if (family := family_named(name)) is None:
        raise InputError(f"{brief(name)} is no built-in code of this release")
    return family(graph, field)


def _code_of(data: dict[str, Any], graph: Topology, field: FiniteField) -> Code:
    if "name" in data:
        return _built_in(str(data["name"]), graph, field)
    shape = whole_number("rows", data["rows"], 0, MAX_ENTRIES // graph.num_edges), graph.num_edges
    entries = field.from_stored(base64.b64decode(data["matrix"]), shape[0] * shape[1])
    if entries.max(initial=0) >= field.q:
        raise InputError(f"its matrix has an entry outside {field.name}")
    return code_of_rows("custom", graph, entries.astype(field.dtype).reshape(shape), field)


def _digest(matrix: Symbols) -> str:
    return xxh3_64_hexdigest(np.ascontiguousarray(matrix, "<u2").reshape(-1).data)


def _as_bits(field: FiniteField, matrix: Symbols) -> Bytes:
    """Each entry a becomes the m x m bits whose column s has the coefficients of a x^s."""
    products = field.multiply(matrix[:, :, None], 1 << np.arange(field.m))
    bits = field.digits(products).astype(np.uint8).transpose(0, 3, 1, 2)
    return bits.reshape(len(matrix) * field.m, matrix.shape[1] * field.m)
