"""All minors of several matrices at once, one in each lane of a vector.

The minors whose first entry is (i, j) are those of the Schur complement below and right of it. So
each minor is one entry of one complement.

Over a field of up to 256 elements, a lane is a byte. Entries are logarithms, and rows and columns
may be scaled at will. An entry of a complement is then log(x^d - 1), where d is the logarithm of a
cross ratio. Half of that table suffices, as x^d - 1 = -x^d (x^-d - 1).

A complement with one row or one column is never computed: it has a zero just where two ratios are
equal. One with two is not stored, but only its ratios.

Over GF(2^m) for m up to 64, a lane is a word. An entry of a complement is a cross product, so
nothing is divided. It is reduced by Montgomery's method, whose factor x^-64 changes no zero.
"""

from typing import Any

from graphcodes.codes.kernels.runtime.buffers import LANES, Int32s, Vectors, Words
from graphcodes.codes.kernels.runtime.jit import (
    BYTE,
    FEATURES,
    VECTOR,
    WORD,
    call,
    in_every_lane,
    inlined,
    nonzero_bytes,
    nonzero_lanes,
    nonzero_words,
    offset,
    on_lanes,
    shuffle,
)
from graphcodes.codes.kernels.vectors.byte_maps import lane_arithmetic, table_look_up

SHORT_LOOPS = True
_EVERY_BYTE = 0x0101010101010101
_look_up = table_look_up(128)
add, subtract, least, where_less = lane_arithmetic(8)


@inlined
def _over(a: Any, b: Any, order: Any) -> Any:
    """The logarithm of a quotient."""
    return add(subtract(a, b), where_less(a, b, order))


@inlined
def _odd_entry(a: Any, b: Any, field: Any) -> Any:
    """log(x^(a - b) - 1). The table has those of the inverses, and `sign` is that of -1."""
    table, order, sign = field
    d = _over(a, b, order)
    folded = least(d, subtract(order, d))
    return _over(where_less(folded, d, subtract(d, sign)), _look_up(table, folded), order)


@inlined
def _even_entry(a: Any, b: Any, field: Any) -> Any:
    """Squaring keeps zero minors, and (x^a + x^b)^2 is x^a x^b (x^d + x^-d) for d = |a - b|."""
    table, order, _ = field
    d = subtract(a ^ b ^ least(a, b), least(a, b))
    return _over(a, _look_up(table, least(d, subtract(order, d))), order)


@inlined
def _all_differ(values: Vectors, count: int, regular: Any) -> Any:
    """`regular`, with zero in each lane where two of the values agree."""
    other = regular
    for k in range(count & 1, count, 2):
        first, second = values[k], values[k + 1]
        regular = least(regular, first ^ second)
        for earlier in range(k):
            regular = least(regular, values[earlier] ^ first)
            other = least(other, values[earlier] ^ second)
    return least(regular, other)


def _kernel(name: str, entry: Any) -> Any:
    def regular(
        table: Int32s, q: int, sign: int, room: Vectors, frames: Words, height: int, width: int
    ) -> int:
        """A bit for each lane whose minors are all nonzero. The matrices stand first in `room`.

        Behind each matrix lie the ratios of its rows to its row i, and then one complement.
        `frames` has the place, the size and the pivot of each matrix that waits for a complement.
        """
        order = in_every_lane((q - 1) * _EVERY_BYTE)
        field, found = (table, order, in_every_lane(sign * _EVERY_BYTE)), in_every_lane(-1)
        depth = start = i = j = 0
        while True:
            matrix, rows = offset(room, start), height - i - 1
            ratios = offset(matrix, height * width)
            below = offset(ratios, rows * width)
            if j == 0:
                for r in range(rows):
                    top, row, own = offset(matrix, i * width), (i + 1 + r) * width, r * width
                    for c in range(width):
                        ratios[own + c] = _over(matrix[row + c], top[c], order)
                    found = _all_differ(offset(ratios, own), width, found)
            columns = width - j - 1
            if rows == 2:
                for first in range(width - 2):
                    upper, lower = ratios[first], ratios[width + first]
                    for c in range(first + 1, width):
                        one = entry(ratios[c], upper, field)
                        below[c] = _over(one, entry(ratios[width + c], lower, field), order)
                    found = _all_differ(offset(below, first + 1), width - first - 1, found)
            elif rows > 2 and columns == 2:
                for r in range(rows):
                    last = offset(ratios, r * width + j)
                    one = entry(last[1], last[0], field)
                    below[r] = _over(one, entry(last[2], last[0], field), order)
                found = _all_differ(below, rows, found)
            elif rows > 2 and columns > 2:
                for r in range(rows):
                    line = offset(ratios, r * width + j)
                    for c in range(columns):
                        below[r * columns + c] = entry(line[1 + c], line[0], field)
                frame = offset(frames, 5 * depth)
                frame[0], frame[1], frame[2], frame[3], frame[4] = start, height, width, i, j + 1
                depth, start = depth + 1, start + (height + rows) * width
                height, width, i, j = rows, columns, 0, 0
                continue
            if rows > 1:
                i, j = i + 1, 0
            elif depth:
                depth -= 1
                frame = offset(frames, 5 * depth)
                start, height, width, i, j = frame[0], frame[1], frame[2], frame[3], frame[4]
            else:
                return int(nonzero_bytes(found))

    regular.__name__ = regular.__qualname__ = name
    return regular


def _product(builder: Any, a: Any, b: Any, is_high: bool) -> Any:
    """In each lane, one half of the product of two polynomials."""
    total = VECTOR(None)
    if "+avx2" not in FEATURES:  # with which every CPU has an instruction for this
        for bit in range(is_high, 64):
            has_bit = builder.ashr(builder.shl(b, VECTOR(63 - bit)), VECTOR(63))
            shift, count = (builder.lshr, 64 - bit) if is_high else (builder.shl, bit)
            total = builder.xor(total, builder.and_(shift(a, VECTOR(count)), has_bit))
        return total
    for lane in range(LANES):
        x, y = (shuffle(builder, whole, whole, (lane & ~1, lane | 1)) for whole in (a, b))
        halves = call(builder, "x86.pclmulqdq", x.type, x, y, BYTE(0x11 * (lane & 1)))
        half = builder.extract_element(halves, WORD(int(is_high)))
        total = builder.insert_element(total, half, WORD(lane))
    return total


_low = on_lanes(64)(lambda builder, a, b: _product(builder, a, b, False))
_high = on_lanes(64)(lambda builder, a, b: _product(builder, a, b, True))


@inlined
def _cross(a: Any, b: Any, c: Any, d: Any, field: Any) -> Any:
    modulus, top, inverse = field
    multiple = _low(_low(a, b) ^ _low(c, d), inverse)
    return _high(a, b) ^ _high(c, d) ^ _high(multiple, modulus) ^ (multiple & top)


def even(
    modulus: int, top: int, inverse: int, room: Vectors, frames: Words, height: int, width: int
) -> int:
    """As `regular` above. `top` is -1 if the modulus has x^64; `inverse` is modulo x^64."""
    field = in_every_lane(modulus), in_every_lane(top), in_every_lane(inverse)
    found, depth, start, pivot = in_every_lane(-1), 0, 0, 0
    while depth or pivot < (height - 1) * width:
        if pivot == (height - 1) * width:
            depth -= 1
            frame = offset(frames, 4 * depth)
            start, height, width, pivot = frame[0], frame[1], frame[2], frame[3]
            continue
        first, below = offset(room, start + pivot), offset(room, start + height * width)
        rows, columns = height - 1 - pivot // width, width - 1 - pivot % width
        for r in range(rows):
            row = offset(first, (r + 1) * width)
            for c in range(columns):
                entry = _cross(first[0], row[c + 1], row[0], first[c + 1], field)
                below[r * columns + c], found = entry, found & nonzero_lanes(entry)
        pivot += 1
        if rows > 1 and columns > 1:
            frame = offset(frames, 4 * depth)
            frame[0], frame[1], frame[2], frame[3] = start, height, width, pivot
            depth, start, height, width, pivot = depth + 1, start + height * width, rows, columns, 0
    return int(nonzero_words(found))


VARIANTS = {
    "logs_kernel": (_kernel("even", _even_entry), _kernel("odd", _odd_entry)),
    "wide_kernel": (even,),
}
