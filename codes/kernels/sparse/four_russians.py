"""The rank of a large bit matrix, by the Method of Four Russians.

The matrix is cut into vertical strips, each one vector (512 columns) wide, and row r of strip s
is the vector `s * rows + r`. Elimination takes 64 columns, a panel, at a time. It finds up to 64
pivot rows, tabulates the sums of every BITS of them, and clears the panel in any other row with
one look-up per table. A strip is updated from top to bottom, so its tables stay in the cache.
"""

from graphcodes.codes.kernels.runtime.buffers import LANES, Vectors, Words
from graphcodes.codes.kernels.runtime.jit import (
    as_words,
    compiled,
    lowest_bit,
    offset,
    zero_vector,
)
from graphcodes.codes.kernels.sparse.buffers import BITS, TABLES, Core


@compiled
def packed_rank(rows: int, columns: int, core: Core) -> int:
    """The rank of `core.matrix`, which is destroyed."""
    matrix, tables, keys = core.matrix, core.tables, core.keys
    basis, recipes, byte_keys = core.basis, core.recipes, core.byte_keys
    strips = (columns + 64 * LANES - 1) // (64 * LANES)
    rank = 0
    for panel in range((columns + 63) // 64):
        strip = panel // LANES
        live = offset(matrix, strip * rows)  # the strips to the left are finished
        panel_words = offset(as_words(live), panel % LANES)
        wanted = min(64, columns - 64 * panel)
        found = _raise_pivots(live, strips - strip, rows, panel_words, rank, wanted, basis, recipes)
        first, rank = rank, rank + found
        if found == 0 or 64 * (panel + 1) >= columns:
            continue
        _find_keys(panel_words, rank, rows, recipes, byte_keys, keys)
        for s in range((panel + 1) // LANES, strips):
            top = offset(matrix, s * rows)
            _tabulate(offset(top, first), found, tables)
            for row in range(rank, rows):
                total, key = top[row], keys[row]
                for table in range(TABLES):
                    total ^= tables[(table << BITS) + _digit(key, table)]
                top[row] = total
    return rank


@compiled
def _digit(key: int, table: int) -> int:
    """The last digit is short, and must not take copies of the sign bit."""
    return (key >> table * BITS) & ((1 << min(BITS, 64 - table * BITS)) - 1)


@compiled
def _raise_pivots(
    matrix: Vectors,
    strips: int,
    rows: int,
    panel_words: Words,
    first: int,
    wanted: int,
    basis: Words,
    recipes: Words,
) -> int:
    """Move rows whose words in the panel are independent up to row `first`, and count them."""
    for bit in range(64):
        basis[bit] = recipes[bit] = 0
    found = leads = 0
    for row in range(first, rows):
        word, recipe = panel_words[row * LANES], 1 << found
        pending = word & leads
        while pending:
            bit = lowest_bit(pending)
            word ^= basis[bit]
            recipe ^= recipes[bit]
            pending &= pending - 1
        if word == 0:
            continue
        lead = lowest_bit(word)
        for bit in range(64):
            hit = -((basis[bit] >> lead) & 1)
            basis[bit] ^= word & hit
            recipes[bit] ^= recipe & hit
        basis[lead], recipes[lead] = word, recipe
        leads |= 1 << lead
        for s in range(strips):
            a, b = s * rows + row, s * rows + first + found
            matrix[a], matrix[b] = matrix[b], matrix[a]
        found += 1
        if found == wanted:
            break
    return found


@compiled
def _find_keys(
    panel_words: Words, first: int, rows: int, recipes: Words, byte_keys: Words, keys: Words
) -> None:
    for byte in range(8):
        table = offset(byte_keys, 256 * byte)
        table[0] = 0
        for bit in range(8):
            recipe = recipes[8 * byte + bit]
            for value in range(1 << bit):
                table[(1 << bit) + value] = table[value] ^ recipe
    for row in range(first, rows):
        word, key = panel_words[row * LANES], 0
        for byte in range(8):
            key ^= byte_keys[256 * byte + ((word >> (8 * byte)) & 255)]
        keys[row] = key


@compiled
def _tabulate(pivots: Vectors, count: int, tables: Vectors) -> None:
    for number in range(TABLES):
        table = offset(tables, number << BITS)
        table[0] = zero_vector()
        for bit in range(min(BITS, count - number * BITS)):
            pivot = pivots[number * BITS + bit]
            for entry in range(1 << bit):
                table[(1 << bit) + entry] = table[entry] ^ pivot
