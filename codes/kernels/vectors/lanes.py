"""Gaussian elimination of eight bit matrices side by side, one in each lane of a vector.

A row of bits is cut into words of 64. The vector `rows[x * stride + i]` holds word x of row i for
all eight matrices.

The usual elimination swaps rows, but each matrix would need other swaps. So here each row in turn
takes its own lowest 1 as its pivot, and that bit is cleared in the other rows. A row that has its
pivot is called spent. The work goes through the words from the first to the last, four rows at a
time. A row whose word is zero waits for the next word.
"""

from typing import Any

from llvmlite import ir

from graphcodes.codes.kernels.runtime.buffers import LANES, Vectors
from graphcodes.codes.kernels.runtime.jit import (
    FEATURES,
    VECTOR,
    Four,
    Vector,
    compiled,
    inlined,
    nonzero_lanes,
    nonzero_words,
    offset,
    on_lanes,
    zero_vector,
)


@on_lanes(64)
def _add_if(builder: Any, total: Any, addend: Any, word: Any, bit: Any) -> Any:
    """total ^ addend in the lanes where `word` has `bit`, and total in the others."""
    if "+avx512f" in FEATURES:
        # Left to itself, LLVM inverts this test and then needs two instructions for the masked one.
        kind = ir.FunctionType(ir.VectorType(ir.IntType(1), LANES), [VECTOR, VECTOR])
        hit = builder.asm(kind, "vptestmq $2, $1, $0", "=^Yk,v,v", [word, bit], False)
        hit.attributes.add("readnone")  # so that equal tests are made once
    else:
        hit = builder.icmp_unsigned("!=", builder.and_(word, bit), VECTOR(None))
    return builder.select(hit, builder.xor(total, addend), total)


@inlined
def _lowest_bits(word: Vector, spent: Vector) -> Vector:
    """The lowest 1 of each lane that is not spent."""
    word ^= word & spent
    return word & (zero_vector() - word)


@compiled
def eliminate(
    rows: Vectors, count: int, words: int, stride: int, spent: Vectors, fully: bool
) -> Vector:
    """The eight ranks, for `count` rows of `words` words each. `count` is a multiple of 4.

    `spent[i]` becomes the lanes in which row i has a pivot. With `fully`, pivots are cleared in
    the earlier rows too, which leaves the reduced echelon form in some order.
    """
    ranks = zero_vector()
    for i in range(count):
        spent[i] = zero_vector()
    for x in range(words):
        rest = offset(rows, x * stride)
        for i in range(0, count, 4):
            four = offset(rest, i)
            unspent = zero_vector()
            for k in range(4):
                unspent |= four[k] ^ (four[k] & spent[i + k])
            if not nonzero_words(unspent):
                continue
            pivots = _reduce_four(four, words - x, stride, offset(spent, i))
            for k in range(4):
                found = nonzero_lanes(pivots[k])
                spent[i + k] |= found
                ranks -= found
            _clear(rest, i + 4, count, four, pivots, words - x, stride)
            if fully:
                _clear(rest, 0, i, four, pivots, words - x, stride)
    return ranks


@inlined
def _reduce_four(four: Vectors, words: int, stride: int, spent: Vectors) -> Four:
    """Give four rows their pivots in word 0, and clear each pivot in the other three."""
    a0, b0, c0, d0 = four[0], four[1], four[2], four[3]
    p = _lowest_bits(a0, spent[0])
    b1, c1, d1 = _add_if(b0, a0, b0, p), _add_if(c0, a0, c0, p), _add_if(d0, a0, d0, p)
    q = _lowest_bits(b1, spent[1])
    a2, c2, d2 = _add_if(a0, b1, a0, q), _add_if(c1, b1, c1, q), _add_if(d1, b1, d1, q)
    r = _lowest_bits(c2, spent[2])
    a3, b3, d3 = _add_if(a2, c2, a2, r), _add_if(b1, c2, b1, r), _add_if(d2, c2, d2, r)
    s = _lowest_bits(d3, spent[3])
    for x in range(words):  # the same additions on every word, the first included
        at = offset(four, x * stride)
        a, b, c, d = at[0], at[1], at[2], at[3]
        b, c, d = _add_if(b, a, b0, p), _add_if(c, a, c0, p), _add_if(d, a, d0, p)
        a, c, d = _add_if(a, b, a0, q), _add_if(c, b, c1, q), _add_if(d, b, d1, q)
        a, b, d = _add_if(a, c, a2, r), _add_if(b, c, b1, r), _add_if(d, c, d2, r)
        at[0], at[1] = _add_if(a, d, a3, s), _add_if(b, d, b3, s)
        at[2], at[3] = _add_if(c, d, c2, s), d
    return p, q, r, s


@inlined
def _clear(
    rows: Vectors, first: int, last: int, four: Vectors, pivots: Four, words: int, stride: int
) -> None:
    """Clear the pivots in some rows, two words at a time. Word 0 decides, so it changes last."""
    for pair in range(words // 2):
        x = words - 2 - 2 * pair
        low, high = offset(rows, x * stride), offset(rows, (x + 1) * stride)
        lows, highs = _load(offset(four, x * stride)), _load(offset(four, (x + 1) * stride))
        for i in range(first, last):
            word = rows[i]
            low[i], high[i] = _sum(low[i], lows, word, pivots), _sum(high[i], highs, word, pivots)
    if words % 2:
        firsts = _load(four)
        for i in range(first, last):
            rows[i] = _sum(rows[i], firsts, rows[i], pivots)


@inlined
def _load(four: Vectors) -> Four:
    return four[0], four[1], four[2], four[3]


@inlined
def _sum(total: Vector, addends: Four, word: Vector, pivots: Four) -> Vector:
    total = _add_if(total, addends[0], word, pivots[0])
    total = _add_if(total, addends[1], word, pivots[1])
    total = _add_if(total, addends[2], word, pivots[2])
    return _add_if(total, addends[3], word, pivots[3])
