"""The rank of a bit matrix, eliminated in blocks of 8 x 8 bits. It needs GFNI.

A lane of a vector holds one block: a byte is a column of it, and a bit of the byte is a row. Below,
"row" and "column" mean a row and a column of blocks. There are two ways to fill the lanes:

- Eight small matrices lie side by side, and `matrix[c * stride + i]` has block (i, c) of each.
- A `single` large matrix has block (i, c) in lane c % 8 of `matrix[c // 8 * stride + i]`.

One step takes one column, the panel. A random block is mostly singular, so the top row is first
merged with the next one: an invertible change of their 16 rows of bits leaves the identity in the
top block and zero below it. Rarely that takes further rows. Every other row then has to add its
own block in the panel, its factor, times the top row. These additions are put off until four are
pending, so that the matrix is read and written once for four products.
"""

from typing import Any

import numba

from graphcodes.codes.kernels.runtime.buffers import Vectors
from graphcodes.codes.kernels.runtime.jit import (
    VECTOR,
    Four,
    Vector,
    compiled,
    in_every_lane,
    inlined,
    instruction,
    nonzero_lanes,
    nonzero_words,
    offset,
    on_lanes,
    shuffle,
    vector,
    zero_vector,
)
from graphcodes.codes.kernels.vectors.byte_maps import BYTES, IDENTITY, apply_map


@on_lanes(64)
def _below(builder: Any, a: Any, b: Any) -> Any:
    """All ones in each lane where a < b."""
    return builder.sext(builder.icmp_signed("<", a, b), VECTOR)


@on_lanes(64)
def _byte_everywhere(builder: Any, lanes: Any, shifts: Any) -> Any:
    """Each lane filled with copies of the byte that starts so many bits up."""
    moved = builder.bitcast(builder.lshr(lanes, shifts), BYTES)
    return shuffle(builder, moved, moved, (k & ~7 for k in range(64)))


@on_lanes(8)
def _lowest_in_bytes(builder: Any, plane: Any) -> Any:
    return builder.and_(plane, builder.neg(plane))


@instruction(numba.int64, vector, numba.int64)
def _lane(builder: Any, lanes: Any, lane: Any) -> Any:
    return builder.extract_element(lanes, lane)


@compiled
def block_ranks(
    matrix: Vectors, rows: int, columns: int, wanted: Vector, factors: Vectors, single: bool
) -> Vector:
    """In each lane the rank if it is below `wanted`, and otherwise a number that is at least that.

    A lane that has reached `wanted` holds up no other. The matrix is destroyed, and needs room for
    one more column of vectors. `factors` is scratch, with four vectors for each row and four more.
    """
    stride, shift = block_stride(rows), 3 if single else 0
    end = ((columns - 1) >> shift) + 1  # the columns of vectors
    for v in range(end):
        matrix[v * stride + rows] = zero_vector()  # for the last row to be merged with
    _clear(offset(factors, 4 * rows))
    ranks = zero_vector()
    top = pending = 0  # the pending additions are those of the rows just above the top one
    for c in range(columns):
        if top == rows or not nonzero_words(_below(ranks, wanted)):
            break
        panel, later = offset(matrix, (c >> shift) * stride), (c + 1) >> shift
        corner, other = _block(panel[top], c, single), top
        while True:
            other += 1
            own = offset(factors, 4 * other)
            below = _block(_caught_up(panel, other, top, pending, own), c, single)
            corner, pivots, found, change = _merged(corner, below)
            for v in range(later, end):
                column = offset(matrix, v * stride)
                upper, lower = column[top], _caught_up(column, other, top, pending, own)
                column[top] = apply_map(change[0], upper) ^ apply_map(change[1], lower)
                column[other] = apply_map(change[2], upper) ^ apply_map(change[3], lower)
            _clear(own)
            short = _below(found, in_every_lane(8)) & _below(ranks + found, wanted)
            if not nonzero_words(short) or other + 1 >= rows:
                break
        ranks += found

        if nonzero_words(short):  # every row was merged; the top one stays, without its pivots
            for v in range(later, end):
                matrix[v * stride + top] ^= matrix[v * stride + top] & pivots
            pending = 0
            continue
        for i in range(other + 1, rows):
            own = offset(factors, 4 * i)
            own[pending] = _as_matrix(_block(_caught_up(panel, i, top, pending, own), c, single))
        top, pending = top + 1, pending + 1
        if pending == 4:
            _add_pending(offset(matrix, later * stride), end - later, stride, top, rows, factors)
            pending = 0
    return ranks


@inlined
def block_stride(rows: int) -> int:
    """Room for a spare row, and odd, so that the blocks of a row spread over the cache."""
    return (rows + 1) | 1


@inlined
def _block(blocks: Vector, c: int, single: bool) -> Vector:
    return in_every_lane(_lane(blocks, c & 7)) if single else blocks


@inlined
def _clear(own: Vectors) -> None:
    own[0] = own[1] = own[2] = own[3] = zero_vector()


@inlined
def _as_matrix(images: Vector) -> Vector:
    """For `apply_map`, the map that takes bit j to byte 7 - j of `images`."""
    return apply_map(images, in_every_lane(IDENTITY))


@inlined
def _caught_up(column: Vectors, row: int, top: int, pending: int, own: Vectors) -> Vector:
    """A block with its pending additions. `own` has the factors of its row."""
    block, above = column[row], offset(column, top - pending)
    if pending > 0:
        block ^= apply_map(own[0], above[0])
    if pending > 1:
        block ^= apply_map(own[1], above[1])
    if pending > 2:
        block ^= apply_map(own[2], above[2])
    return block


@inlined
def _merged(upper: Vector, lower: Vector) -> tuple[Vector, Vector, Vector, Four]:
    """Gauss-Jordan elimination of two blocks, one above the other, which leaves the lower one zero.

    Byte k gets its pivot in bit 7 - k of the upper block. The result is that block, the bits that
    are pivots, their number, and the four matrices that make the same change in other columns.
    """
    zero, identity = zero_vector(), in_every_lane(IDENTITY)
    pivots = count = zero
    a, b, c, d = identity, zero, zero, identity
    for k in range(8):
        place = in_every_lane(0x0101010101010101 << (7 - k))
        shifts = in_every_lane(8 * k)
        high, low = _byte_everywhere(upper, shifts), _byte_everywhere(lower, shifts)
        unused = high ^ (high & pivots)
        found = nonzero_lanes(unused | low)
        # The pivot row becomes the row in `place`, plus another if that one has a 0 here.
        high_rows = place | _unless(high & place, _lowest_in_bytes(unused))
        low_rows = _unless(unused, _lowest_in_bytes(low))
        step = high_rows, low_rows, (high ^ place) & found, low
        upper, lower = _stepped(upper, lower, step)
        a, c = _stepped(a, c, step)
        b, d = _stepped(b, d, step)
        pivots |= place & found
        count -= found
    return upper, pivots, count, (_as_matrix(a), _as_matrix(b), _as_matrix(c), _as_matrix(d))


@inlined
def _unless(condition: Vector, value: Vector) -> Vector:
    return value ^ (value & nonzero_lanes(condition))


@inlined
def _stepped(upper: Vector, lower: Vector, step: Four) -> tuple[Vector, Vector]:
    """Add the sum of the rows of bits in `step[:2]` to each of the rows in `step[2:]`."""
    total = apply_map(step[0], upper) ^ apply_map(step[1], lower)
    return upper ^ (total & step[2]), lower ^ (total & step[3])


@inlined
def _add_pending(
    matrix: Vectors, columns: int, stride: int, top: int, rows: int, factors: Vectors
) -> None:
    """Make four pending additions, in two columns at a time. The top row has none."""
    for c in range(0, columns, 2):
        left, right = offset(matrix, c * stride), offset(matrix, (c + 1) * stride)
        lefts = left[top - 4], left[top - 3], left[top - 2], left[top - 1]
        rights = right[top - 4], right[top - 3], right[top - 2], right[top - 1]
        for i in range(top + 1, rows):
            own = factors[4 * i], factors[4 * i + 1], factors[4 * i + 2], factors[4 * i + 3]
            left[i], right[i] = left[i] ^ _dot(lefts, own), right[i] ^ _dot(rights, own)


@inlined
def _dot(blocks: Four, own: Four) -> Vector:
    first = apply_map(own[0], blocks[0]) ^ apply_map(own[1], blocks[1])
    return first ^ apply_map(own[2], blocks[2]) ^ apply_map(own[3], blocks[3])
