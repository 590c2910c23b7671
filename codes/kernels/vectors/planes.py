"""Columns stored in planes, and one linear map applied to 64 of them at once.

A tile is 64 columns: eight edges at each of eight nodes. Its plane p is one vector that holds byte
p of every column, with a lane for each node and, within the lane, a byte for each edge.

A map is cut into blocks of 8 x 8 bits. A block takes an input plane to one term of an output
plane, in the way of `byte_maps.py`.
"""

from itertools import product
from typing import Any

import numba

from graphcodes.codes.kernels.runtime.buffers import Uint16s, Vectors
from graphcodes.codes.kernels.runtime.jit import (
    VECTOR,
    WORD,
    compiled,
    inlined,
    instruction,
    nonzero_words,
    offset,
    shuffle,
    vector,
)
from graphcodes.codes.kernels.vectors.byte_maps import (
    BYTES,
    HAS_GFNI,
    IDENTITY,
    MAP_WORDS,
    map_at,
    map_of,
    mapped,
)

Eight = tuple[int, ...]

_eight, _vectors = numba.types.UniTuple(vector, 8), numba.types.CPointer(vector)


@instruction(numba.int64, _vectors, vector)
def _store_blocks(builder: Any, target: Any, images: Any) -> Any:
    """From one word of the images of 8 coordinates, the blocks for that word's 8 bytes."""
    images = builder.bitcast(images, BYTES)
    if HAS_GFNI:  # it takes a block by rows, so this transposes the bits
        places = (8 * j + byte for byte in range(8) for j in range(7, -1, -1))
        blocks = shuffle(builder, images, images, places)
        builder.store(mapped(builder, blocks, VECTOR(IDENTITY)), target)
        return WORD(0)
    for k in range(MAP_WORDS):
        even, odd = (map_of(builder, images, range(byte, 64, 8)) for byte in (2 * k, 2 * k + 1))
        both = builder.bitcast(shuffle(builder, even, odd, range(64)), VECTOR)
        builder.store(both, builder.gep(target, [WORD(k)]))
    return WORD(0)


@compiled
def prepare_map(images: Vectors, count: int, blocks: Vectors) -> None:
    """Turn vectors of images into blocks, which take up to four times the room."""
    for at in range(count):
        _store_blocks(offset(blocks, at * MAP_WORDS), images[at])


@instruction(_eight, _eight, _vectors, vector)
def _add_products(builder: Any, sums: Any, blocks: Any, plane: Any) -> Any:
    """Add the plane times each of 8 blocks to as many output planes."""
    for k in range(8):
        term = mapped(builder, map_at(builder, blocks, WORD(k)), plane)
        sums = builder.insert_value(sums, builder.xor(builder.extract_value(sums, k), term), k)
    return sums


@instruction(_eight, _eight)
def transposed(builder: Any, eight: Any) -> Any:
    """In each lane, byte u of vector p changes places with byte p of vector u.

    So eight planes become one word of eight rows as `lanes.py` takes them, and the other way round.
    It needs only the interleaving within 16 bytes that every vector unit has.
    """
    parts = [builder.bitcast(builder.extract_value(eight, k), BYTES) for k in range(8)]
    for size, apart in (1, 1), (2, 2), (4, 4), (8, 4):
        merged = []
        for start in range(0, 8, 2 * apart):
            for k, half in product(range(start, start + apart), (0, 8)):
                places = (
                    64 * side + chunk + half + item + byte
                    for chunk, item in product(range(0, 64, 16), range(0, 8, size))
                    for side, byte in product((0, 1), range(size))
                )
                merged.append(shuffle(builder, parts[k], parts[k + apart], places))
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
        count += nonzero_words(tile[plane]) != 0
    if count < planes:
        occupied[count] = planes


@inlined
def add_mapped(
    sums: Eight, tile: Vectors, occupied: Uint16s, planes: int, blocks: Vectors, x: int
) -> Eight:
    """Add word x of the image of a tile's first `planes` planes, under a prepared map."""
    for k in range(planes):
        plane = occupied[k]
        if plane >= planes:
            break
        sums = _add_products(sums, offset(blocks, (x * planes + plane) * MAP_WORDS), tile[plane])
    return sums
