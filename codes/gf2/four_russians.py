"""The rank of a bit-packed matrix by the Method of Four Russians, compiled.

The matrix lies in one array of words as vertical strips, each one vector (512 columns) wide, so
word w of row r in strip s is at `base + (s * rows + r) * WORDS + w`. A strip is updated from top
to bottom while its tables stay in the first-level cache.
"""

from typing import Any

from codes.gf2.jit import WORDS, compiled, lookup_adder, lowest_bit, pointer, xor_vectors

BITS = 5
TABLES = (64 + BITS - 1) // BITS
TABLE_WORDS = (TABLES << BITS) * WORDS
SCRATCH_WORDS = 2 * 64 + 8 * 256

_add_lookups = lookup_adder(BITS)


@compiled
def packed_rank(array: Any, scratch: Any, tables: int, base: int, rows: int, columns: int) -> int:
    """Eliminate 64 columns at a time.

    `tables` is the start of TABLE_WORDS of room, and `scratch` has `rows + SCRATCH_WORDS` words.
    """
    strips = (columns + 64 * WORDS - 1) // (64 * WORDS)
    memory = pointer(array)
    keys, basis = pointer(scratch), pointer(scratch[rows:])
    recipes = pointer(scratch[rows + 64 :])
    rank = 0
    for panel in range((columns + 63) // 64):
        strip = panel // WORDS
        column = base + strip * rows * WORDS + panel % WORDS
        wanted = min(64, columns - 64 * panel)

        # Move up rows whose words in this panel are independent. `basis` is their reduced
        # echelon form, and recipes[b] says which of them sum to basis[b].
        for bit in range(64):
            basis[bit] = recipes[bit] = 0
        found = leads = 0
        for row in range(rank, rows):
            word, recipe = memory[column + row * WORDS], 1 << found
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
            if row != rank + found:
                for s in range(strip, strips):
                    a, b = base + (s * rows + row) * WORDS, base + (s * rows + rank + found) * WORDS
                    xor_vectors(memory, a, a, b)
                    xor_vectors(memory, b, a, b)
                    xor_vectors(memory, a, a, b)
            found += 1
            if found == wanted:
                break
        first, rank = rank, rank + found
        if found == 0 or 64 * (panel + 1) >= columns:
            continue

        # A row's key says which pivot rows clear its word; it is summed a byte at a time.
        for byte in range(8):
            at = 64 + 256 * byte
            recipes[at] = 0
            for bit in range(8):
                recipe = recipes[8 * byte + bit]
                for value in range(1 << bit):
                    recipes[at + (1 << bit) + value] = recipes[at + value] ^ recipe
        for row in range(rank, rows):
            word, key = memory[column + row * WORDS], 0
            for byte in range(8):
                key ^= recipes[64 + 256 * byte + ((word >> (8 * byte)) & 255)]
            keys[row] = key

        for s in range((panel + 1) // WORDS, strips):
            top = base + s * rows * WORDS
            for table in range(TABLES):
                at = tables + (table << BITS) * WORDS
                xor_vectors(memory, at, at, at)
                for bit in range(min(BITS, found - table * BITS)):
                    pivot = top + (first + table * BITS + bit) * WORDS
                    for entry in range(1 << bit):
                        to = at + ((1 << bit) + entry) * WORDS
                        xor_vectors(memory, to, at + entry * WORDS, pivot)
            for row in range(rank, rows):
                _add_lookups(memory, top + row * WORDS, tables, keys[row])
    return rank
