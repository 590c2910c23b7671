"""Columns stored in planes, and one linear map applied to 64 of them at once.

A tile is 64 columns: eight edges at each of eight nodes. Its plane p is one vector that holds byte
p of every column, with a lane for each node and, within the lane, a byte for each edge.

A map is cut into blocks of 8 x 8 bits. A block takes an input plane to one term of an output
plane. With GFNI that is a single instruction; without, it is two table look-ups for each byte, or
on the oldest CPUs one masked addition for each bit.
"""

from collections.abc import Iterable
from itertools import product
from typing import Any

import numba
from llvmlite import ir
from numba.core import cgutils

from graphcodes.codes.algebra.compiled.buffers import Uint16s, Vectors
from graphcodes.codes.algebra.compiled.jit import (
    FEATURES,
    VECTOR,
    WORD,
    compiled,
    inlined,
    instruction,
    is_zero,
    offset,
    vector,
)

Eight = tuple[int, ...]

HAS_GFNI = {"+gfni", "+avx2"} <= FEATURES
IDENTITY = 0x0102040810204080  # as a matrix for `affine`

_BYTE = ir.IntType(8)
_PLANE = ir.VectorType(_BYTE, 64)
_eight = numba.types.UniTuple(vector, 8)


def _shuffle(builder: Any, a: Any, b: Any, places: Iterable[int]) -> Any:
    chosen = list(places)
    return builder.shuffle_vector(a, b, ir.VectorType(ir.IntType(32), len(chosen))(chosen))


def _splat(builder: Any, value: Any, count: int) -> Any:
    one = builder.insert_element(ir.VectorType(value.type, 1)(None), value, ir.IntType(32)(0))
    return builder.bitcast(_shuffle(builder, one, one, [0] * count), _PLANE)


def _affine(builder: Any, data: Any, matrices: Any) -> Any:
    size = 64 if "+avx512bw" in FEATURES else 32
    part = ir.VectorType(_BYTE, size)
    function = cgutils.get_or_insert_function(
        builder.module,
        ir.FunctionType(part, [part, part, _BYTE]),
        f"llvm.x86.vgf2p8affineqb.{8 * size}",
    )
    both, parts = [builder.bitcast(each, _PLANE) for each in (data, matrices)], []
    for start in range(0, 64, size):
        cut = [_shuffle(builder, each, each, range(start, start + size)) for each in both]
        parts.append(builder.call(function, [*cut, _BYTE(0)]))
    return builder.bitcast(_shuffle(builder, parts[0], parts[-1], range(64)), VECTOR)


affine = instruction(vector, vector, vector)(_affine)
"""GFNI: bit i of each byte becomes its parity under byte 7 - i of the matrix in its lane."""


@instruction(vector, vector)
def first_bytes(builder: Any, lanes: Any) -> Any:
    """Each lane filled with copies of its lowest byte."""
    plane = builder.bitcast(lanes, _PLANE)
    return builder.bitcast(_shuffle(builder, plane, plane, (k & ~7 for k in range(64))), VECTOR)


@instruction(vector, vector)
def lowest_in_bytes(builder: Any, lanes: Any) -> Any:
    """The lowest 1 of each byte."""
    plane = builder.bitcast(lanes, _PLANE)
    return builder.bitcast(builder.and_(plane, builder.sub(_PLANE(None), plane)), VECTOR)


@instruction(vector, vector)
def across_lanes(builder: Any, lanes: Any) -> Any:
    """Byte u of lane v changes places with byte v of lane u."""
    plane = builder.bitcast(lanes, _PLANE)
    places = (8 * u + v for v in range(8) for u in range(8))
    return builder.bitcast(_shuffle(builder, plane, plane, places), VECTOR)


@instruction(vector, vector)
def as_blocks(builder: Any, images: Any) -> Any:
    """From one word of the images of 8 coordinates, the blocks for that word's 8 bytes."""
    images = builder.bitcast(images, _PLANE)
    order = range(7, -1, -1) if HAS_GFNI else range(8)
    blocks = _shuffle(builder, images, images, (8 * j + byte for byte in range(8) for j in order))
    if HAS_GFNI:  # it takes a block by rows, so this transposes the bits
        return _affine(builder, _splat(builder, WORD(IDENTITY), 8), blocks)
    return builder.bitcast(blocks, VECTOR)


def _masked_additions(builder: Any, plane: Any, images: Any) -> Any:
    total = zero = _PLANE(None)
    for j in range(8):
        bit = builder.and_(plane, _splat(builder, _BYTE(1 << j), 64))
        image = _splat(builder, builder.load(builder.gep(images, [WORD(j)])), 64)
        total = builder.xor(
            total, builder.select(builder.icmp_unsigned("!=", bit, zero), image, zero)
        )
    return builder.bitcast(total, VECTOR)


@instruction(_eight, _eight, numba.types.CPointer(vector), vector)
def _add_products(builder: Any, sums: Any, blocks: Any, plane: Any) -> Any:
    """Add the plane times each of 8 blocks to as many output planes."""
    plane = builder.bitcast(plane, _PLANE)
    for k in range(8):
        block = builder.gep(builder.bitcast(blocks, WORD.as_pointer()), [WORD(k)])
        if HAS_GFNI:
            term = _affine(builder, plane, _splat(builder, builder.load(block), 8))
        else:
            term = _masked_additions(builder, plane, builder.bitcast(block, _BYTE.as_pointer()))
        sums = builder.insert_value(sums, builder.xor(builder.extract_value(sums, k), term), k)
    return sums


@instruction(_eight, _eight)
def transposed(builder: Any, eight: Any) -> Any:
    """In each lane, byte u of vector p changes places with byte p of vector u.

    So eight planes become one word of eight rows as `lanes.py` takes them, and the other way round.
    It needs only the interleaving within 16 bytes that every vector unit has.
    """
    parts = [builder.bitcast(builder.extract_value(eight, k), _PLANE) for k in range(8)]
    for size, apart in (1, 1), (2, 2), (4, 4), (8, 4):
        merged = []
        for start in range(0, 8, 2 * apart):
            for k, half in product(range(start, start + apart), (0, 8)):
                places = (
                    64 * side + chunk + half + item + byte
                    for chunk, item in product(range(0, 64, 16), range(0, 8, size))
                    for side, byte in product((0, 1), range(size))
                )
                merged.append(_shuffle(builder, parts[k], parts[k + apart], places))
        parts = merged
    for k, part in enumerate(parts):
        eight = builder.insert_value(eight, builder.bitcast(part, VECTOR), k)
    return eight


@inlined
def load_eight(source: Vectors) -> Eight:
    return source[0], source[1], source[2], source[3], source[4], source[5], source[6], source[7]


@inlined
def store_eight(target: Vectors, step: int, eight: Eight) -> None:
    target[0], target[step], target[2 * step], target[3 * step] = eight[:4]
    target[4 * step], target[5 * step], target[6 * step], target[7 * step] = eight[4:]


@compiled
def list_occupied(tile: Vectors, planes: int, occupied: Uint16s) -> None:
    """List the planes of a tile that are not zero, in order; `planes` itself ends a short list."""
    count = 0
    for plane in range(planes):
        occupied[count] = plane
        count += not is_zero(tile[plane])
    if count < planes:
        occupied[count] = planes


@inlined
def add_mapped(
    sums: Eight, tile: Vectors, occupied: Uint16s, planes: int, blocks: Vectors
) -> Eight:
    """Add one word of the image of a tile's first `planes` planes. `blocks[p]` is for plane p."""
    for k in range(planes):
        plane = occupied[k]
        if plane >= planes:
            break
        sums = _add_products(sums, offset(blocks, plane), tile[plane])
    return sums
