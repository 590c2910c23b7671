"""Sums of long blocks of bytes, over GF(2) or a field whose elements fit a byte.

The blocks are cut into tiles of 512 bytes. One tile of each input is copied into a buffer that
stays in the fastest cache, and each sum is then added up from there in eight vector registers.
So every block passes through main memory once, however many sums it is part of.
"""

from functools import partial
from typing import Any

import numba
from llvmlite import ir

from graphcodes.codes.kernels.blocks.buffers import (
    CHECK_FAILED,
    COPIES_DIFFER,
    NO_ROW,
    TILE,
    Rows,
    Sums,
)
from graphcodes.codes.kernels.runtime.buffers import LANES, Words
from graphcodes.codes.kernels.runtime.jit import (
    ANY_BUFFER,
    BYTE,
    INT,
    WORD,
    as_buffer_of,
    call,
    inlined,
    instruction,
    offset,
    vector_type,
)
from graphcodes.codes.kernels.vectors.byte_maps import HAS_GFNI, REGISTER, in_pieces, map_at, mapped

Tile = Any  # only numba has a type for it

_TILE = ir.VectorType(WORD, TILE // 8)
_HOLDS_TWO_TILES = REGISTER == 512  # in its registers, with room to compute
_tile = vector_type("tile", _TILE)
_as_int32s, _as_octets = as_buffer_of(numba.int32), as_buffer_of(numba.uint8)


@instruction(_tile)
def _zero(builder: Any) -> Any:
    return _TILE(None)


@instruction(numba.int64, _tile)
def _any_bit(builder: Any, tile: Any) -> Any:
    """Zero exactly if the tile is."""
    return call(builder, f"vector.reduce.or.v{_TILE.count}i64", WORD, tile)


@instruction(numba.int64, ANY_BUFFER)
def _address(builder: Any, buffer: Any) -> Any:
    return builder.ptrtoint(buffer, WORD)


@instruction(_tile, numba.int64)
def _load(builder: Any, address: Any) -> Any:
    return builder.load(builder.inttoptr(address, _TILE.as_pointer()), align=1)


@instruction(numba.int64, numba.int64, _tile)
def _store(builder: Any, address: Any, tile: Any) -> Any:
    builder.store(tile, builder.inttoptr(address, _TILE.as_pointer()), align=1)
    return address


@instruction(numba.int64, numba.int64, _tile)
def _stream(builder: Any, address: Any, tile: Any) -> Any:
    """Store past the caches, which saves reading the old bytes. The address is a multiple of 64."""
    store = builder.store(tile, builder.inttoptr(address, _TILE.as_pointer()), align=64)
    store.set_metadata("nontemporal", builder.module.add_metadata([INT(1)]))
    return address


@instruction(numba.int64)
def _finish_streams(builder: Any) -> Any:
    builder.fence("seq_cst")
    return WORD(0)


@instruction(numba.int64, numba.int64)
def _prefetch(builder: Any, address: Any) -> Any:
    """Ask for a tile to come into the second cache. A wrong address does no harm."""
    for start in range(0, TILE, 64):
        line = builder.inttoptr(builder.add(address, WORD(start)), BYTE.as_pointer())
        call(builder, "prefetch.p0", ir.VoidType(), line, INT(0), INT(2), INT(1))
    return address


@instruction(_tile, _tile, ANY_BUFFER, numba.int64)
def _times(builder: Any, tile: Any, maps: Any, factor: Any) -> Any:
    return in_pieces(builder, LANES, partial(mapped, builder, map_at(builder, maps, factor)), tile)


@inlined
def _term(sums: Sums, at: int, tiles: int) -> Tile:
    return _load(tiles + TILE * sums.terms[at])


@inlined
def _product(sums: Sums, at: int, tiles: int) -> Tile:
    maps = sums.matrices if HAS_GFNI else sums.images
    return _times(_term(sums, at, tiles), maps, sums.factors[at])


@inlined
def _sum(sums: Sums, k: int, tiles: int) -> Tile:
    """Two terms at a time, since AVX-512 adds three vectors in one instruction."""
    first, end, total = sums.starts[k], sums.starts[k + 1], _zero()
    odd = (end - first) & 1
    if odd:
        total = _product(sums, first, tiles) if sums.scaled else _term(sums, first, tiles)
    if sums.scaled:
        for at in range(first + odd, end, 2):
            total ^= _product(sums, at, tiles) ^ _product(sums, at + 1, tiles)
    else:
        for at in range(first + odd, end, 2):
            total ^= _term(sums, at, tiles) ^ _term(sums, at + 1, tiles)
    return total


@inlined
def _two_sums(sums: Sums, k: int, tiles: int) -> tuple[Tile, Tile]:
    """Sums k and k + 1 of all inputs. Each tile is loaded once for both."""
    maps = sums.matrices if HAS_GFNI else sums.images
    upper, lower = offset(sums.factors, sums.starts[k]), offset(sums.factors, sums.starts[k + 1])
    first, second, odd = _zero(), _zero(), sums.inputs & 1
    if odd:
        a = _load(tiles)
        first, second = _times(a, maps, upper[0]), _times(a, maps, lower[0])
    for at in range(odd, sums.inputs, 2):
        a, b = _load(tiles + TILE * at), _load(tiles + TILE * (at + 1))
        first ^= _times(a, maps, upper[at]) ^ _times(b, maps, upper[at + 1])
        second ^= _times(a, maps, lower[at]) ^ _times(b, maps, lower[at + 1])
    return first, second


@inlined
def _read(source: Rows, row: int, start: int) -> Tile:
    address = source.address + row * source.stride + start
    _prefetch(address + TILE)
    return _load(address)


@inlined
def _write(target: Rows, value: int, start: int, tile: Tile, streams: int) -> None:
    for copy in range(2):
        row = target.numbers[2 * value + copy]
        if row != NO_ROW:
            address = target.address + row * target.stride + start
            if streams:
                _stream(address, tile)
            else:
                _store(address, tile)
                _prefetch(address + TILE)


@inlined
def _sums_in(job: Words) -> Sums:
    starts, terms = _as_int32s(offset(job, job[4])), _as_int32s(offset(job, job[5]))
    factors = _as_octets(offset(job, job[8]))
    matrices, images = offset(job, job[9]), offset(job, job[10])
    return Sums(
        job[0], job[1], job[2], job[3], starts, terms, job[6], job[7], factors, matrices, images
    )


def combine(
    size: int,
    job: Words,
    source_address: int,
    source_stride: int,
    target_address: int,
    target_stride: int,
    room: Words,
    streams: int,
) -> int:
    """Compute the sums of a `job_of` on blocks of `size` >= TILE bytes.

    `room` holds one tile more than `sums.kept`.

    Each input is read from its first row in `source`, and compared with its second. Each value
    is written to its rows in `target`, none of which may be read. The result is 0 if all is well.
    Otherwise it has CHECK_FAILED, or COPIES_DIFFER for an input's two rows, or both.

    With `streams`, the target bypasses the caches. Its rows and `size` must be multiples of 64.
    """
    sums, tiles = _sums_in(job), (_address(room) + 63) & -64
    source = Rows(source_address, source_stride, offset(job, job[11]))
    target = Rows(target_address, target_stride, offset(job, job[12]))
    failed = differ = 0
    paired = sums.inputs + 2 * sums.pairs if _HOLDS_TWO_TILES else sums.inputs
    for whole in range(0, size, TILE):
        start = min(whole, size - TILE)  # the last tile overlaps the one before it
        for value in range(sums.inputs):
            tile = _read(source, source.numbers[2 * value], start)
            copy = source.numbers[2 * value + 1]
            if copy != NO_ROW:
                differ |= _any_bit(tile ^ _read(source, copy, start))
            _store(tiles + TILE * value, tile)
            _write(target, value, start, tile, streams)
        for value in range(sums.inputs, paired, 2):
            first, second = _two_sums(sums, value - sums.inputs, tiles)
            _write(target, value, start, first, streams)
            _write(target, value + 1, start, second, streams)
        for value in range(paired, sums.values):
            tile = _sum(sums, value - sums.inputs, tiles)
            if value < sums.kept:
                _store(tiles + TILE * value, tile)
            elif value < sums.checks:
                _write(target, value, start, tile, streams)
            else:
                failed |= _any_bit(tile)
    _finish_streams()
    return (CHECK_FAILED if failed else 0) | (COPIES_DIFFER if differ else 0)


ENTRIES = (combine,)
