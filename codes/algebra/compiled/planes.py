"""One linear map applied to 64 columns at once.

A plane is a vector with the same byte of each of 64 columns. The map is cut into blocks of 8 x 8
bits, and a block takes an input plane to a term of an output plane. With GFNI that is a single
instruction; without, it is one masked addition for each bit.
"""

from collections.abc import Iterable
from functools import reduce
from itertools import product
from typing import Any

import numba
from llvmlite import ir
from numba.core import cgutils

from graphcodes.codes.algebra.compiled.buffers import Vectors, Words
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
    zero_vector,
)

Eight = tuple[int, ...]

_GFNI_BYTES = 64 if "+avx512bw" in FEATURES else 32
_HAS_GFNI = {"+gfni", "+avx2"} <= FEATURES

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
    """Bit i of each byte becomes the parity of that byte under byte 7 - i of its lane's matrix."""
    part = ir.VectorType(_BYTE, _GFNI_BYTES)
    function = cgutils.get_or_insert_function(
        builder.module,
        ir.FunctionType(part, [part, part, _BYTE]),
        f"llvm.x86.vgf2p8affineqb.{8 * _GFNI_BYTES}",
    )
    parts = []
    for start in range(0, 64, _GFNI_BYTES):
        cut = [_shuffle(builder, x, x, range(start, start + _GFNI_BYTES)) for x in (data, matrices)]
        parts.append(builder.call(function, [*cut, _BYTE(0)]))
    return _shuffle(builder, parts[0], parts[-1], range(64))


@instruction(vector, vector)
def as_blocks(builder: Any, images: Any) -> Any:
    """From one word of the images of 8 coordinates, the blocks for that word's 8 bytes."""
    images = builder.bitcast(images, _PLANE)
    order = range(7, -1, -1) if _HAS_GFNI else range(8)
    blocks = _shuffle(builder, images, images, (8 * j + byte for byte in range(8) for j in order))
    if _HAS_GFNI:  # it takes a block by rows, so this transposes the bits
        blocks = _affine(builder, _splat(builder, WORD(0x0102040810204080), 8), blocks)
    return builder.bitcast(blocks, VECTOR)


@instruction(_eight, _eight, numba.types.CPointer(vector), vector)
def _add_products(builder: Any, sums: Any, blocks: Any, plane: Any) -> Any:
    """Add the plane times each of 8 blocks to as many output planes."""
    plane, zero = builder.bitcast(plane, _PLANE), _PLANE(None)
    for k in range(8):
        if _HAS_GFNI:
            block = builder.load(builder.gep(builder.bitcast(blocks, WORD.as_pointer()), [WORD(k)]))
            terms = [_affine(builder, plane, _splat(builder, block, 8))]
        else:
            terms, images = [], builder.bitcast(blocks, _BYTE.as_pointer())
            for j in range(8):
                bit = builder.and_(plane, _splat(builder, _BYTE(1 << j), 64))
                image = _splat(builder, builder.load(builder.gep(images, [WORD(8 * k + j)])), 64)
                terms.append(builder.select(builder.icmp_unsigned("!=", bit, zero), image, zero))
        terms = [builder.bitcast(term, VECTOR) for term in terms]
        total = reduce(builder.xor, terms, builder.extract_value(sums, k))
        sums = builder.insert_value(sums, total, k)
    return sums


@instruction(_eight, _eight)
def as_lanes(builder: Any, planes: Any) -> Any:
    """Eight planes as one word of their 64 columns.

    The column at byte 16 * (v // 2) + 2 * u + v % 2 goes to lane v of vector u. That order needs
    only the interleaving within 16 bytes that every vector unit has.
    """
    parts = [builder.bitcast(builder.extract_value(planes, k), _PLANE) for k in range(8)]
    for size in (1, 2, 4):
        merged = []
        for start in range(0, 8, 2 * size):
            for k, half in product(range(start, start + size), (0, 8)):
                places = (
                    64 * side + chunk + half + item + byte
                    for chunk, item in product(range(0, 64, 16), range(0, 8, size))
                    for side, byte in product((0, 1), range(size))
                )
                merged.append(_shuffle(builder, parts[k], parts[k + size], places))
        parts = merged
    for k, part in enumerate(parts):
        planes = builder.insert_value(planes, builder.bitcast(part, VECTOR), k)
    return planes


@compiled
def prepare_map(images: Vectors, inputs: int, words: int, blocks: Vectors, used: Words) -> None:
    """`images[x * inputs + b]` has word x of the images of the coordinates 8b to 8b + 7.

    For each word x, `used` gets a count and then the input planes that bear on it, and `blocks`
    gets theirs. Both have room for `inputs + 1`.
    """
    for x in range(words):
        listed, count = offset(used, x * (inputs + 1)), 0
        for b in range(inputs):
            if not is_zero(images[x * inputs + b]):
                blocks[x * (inputs + 1) + count] = as_blocks(images[x * inputs + b])
                count += 1
                listed[count] = b
        listed[0] = count


@inlined
def mapped_word(planes: Vectors, inputs: int, x: int, blocks: Vectors, used: Words) -> Eight:
    """The 8 planes of word x of the images of 64 columns."""
    zero = zero_vector()
    sums: Eight = zero, zero, zero, zero, zero, zero, zero, zero
    listed, own = offset(used, x * (inputs + 1)), offset(blocks, x * (inputs + 1))
    for k in range(listed[0]):
        sums = _add_products(sums, offset(own, k), planes[listed[k + 1]])
    return sums


@inlined
def store_eight(target: Vectors, eight: Eight) -> None:
    target[0], target[1], target[2], target[3] = eight[0], eight[1], eight[2], eight[3]
    target[4], target[5], target[6], target[7] = eight[4], eight[5], eight[6], eight[7]


@compiled
def map_tiles(
    tiles: int,
    source: Vectors,
    inputs: int,
    target: Vectors,
    words: int,
    blocks: Vectors,
    used: Words,
) -> None:
    """A tile is the planes of 64 columns: `inputs` of them before, and 8 * `words` after."""
    for tile in range(tiles):
        for x in range(words):
            word = mapped_word(offset(source, tile * inputs), inputs, x, blocks, used)
            store_eight(offset(target, 8 * (tile * words + x)), word)
