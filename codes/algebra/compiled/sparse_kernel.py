"""The nullity of sparse systems, compiled. `sparse.py` makes the buffers and calls this.

Peeling turns every unknown into a sum of a few free ones. The equations that peeling did not
spend are then a small dense core on the free unknowns, and its nullity is that of the system.
"""

from graphcodes.codes.algebra.compiled.buffers import LANES, Int32s, Uint16s, Vectors, Words
from graphcodes.codes.algebra.compiled.four_russians import packed_rank
from graphcodes.codes.algebra.compiled.jit import as_words, compiled, offset, zero_vector
from graphcodes.codes.algebra.gf2 import peeling
from graphcodes.codes.algebra.gf2.peeling import FREE

STRIP = 64 * LANES  # the free unknowns that one vector has bits for

peel = compiled(peeling.peel)


def nullities(
    systems: int,
    width: int,
    length: int,
    cells: Uint16s,  # per system, `width` rows of `length`: a column lists its equations
    used: Words,  # per system, the columns of `cells` that are its unknowns
    results: Words,
    unknowns: int,
    equations: int,
    starts: Int32s,
    entries: Int32s,
    order: Int32s,
    pivots: Int32s,
    tallies: Words,
    squares: Words,
    ones: Int32s,
    twos: Int32s,
    settled: Int32s,
    spent: Int32s,
    sums: Vectors,
    room: int,  # vectors in `core`
    core: Vectors,
    tables: Vectors,
    keys: Words,
    basis: Words,
    recipes: Words,
    byte_keys: Words,
) -> int:
    """Return 0, or else the room that the core of one of the systems needs."""
    for system in range(systems):
        table, columns = offset(cells, system * width * length), offset(used, system * unknowns)
        _list_columns(table, width, length, columns, unknowns, equations, starts, entries)
        free = peel(
            unknowns,
            equations,
            starts,
            entries,
            order,
            pivots,
            tallies,
            squares,
            ones,
            twos,
            settled,
        )
        rows = equations - unknowns + free
        needed = rows * ((free + STRIP - 1) // STRIP)
        if needed > room:
            return needed
        _fill_core(unknowns, equations, starts, entries, order, pivots, free, spent, sums, core)
        rank = packed_rank(rows, free, core, tables, keys, basis, recipes, byte_keys)
        results[system] = free - rank
    return 0


@compiled
def _list_columns(
    table: Uint16s,
    width: int,
    length: int,
    used: Words,
    unknowns: int,
    equations: int,
    starts: Int32s,
    entries: Int32s,
) -> None:
    """The used columns of the table without their padding, as in `System`."""
    size = 0
    for unknown in range(unknowns):
        starts[unknown] = size
        for slot in range(width):
            entries[size] = equation = table[slot * length + used[unknown]]
            size += equation < equations
    starts[unknowns] = size


@compiled
def _fill_core(
    unknowns: int,
    equations: int,
    starts: Int32s,
    entries: Int32s,
    order: Int32s,
    pivots: Int32s,
    free: int,
    spent: Int32s,  # for each equation, whether it settled an unknown
    sums: Vectors,  # for each equation, the sum of its settled unknowns; and one spare vector
    core: Vectors,
) -> None:
    """Run the steps once for each strip of free unknowns, with one bit for each of them."""
    for equation in range(equations):
        spent[equation], sums[equation] = 0, zero_vector()
    for step in range(unknowns):
        if pivots[step] != FREE:
            spent[pivots[step]] = 1

    start = filled = 0
    for low in range(0, free, STRIP):
        # Before the strip's first free unknown every value is zero, so those steps are skipped.
        seen, first = low, start
        for step in range(first, unknowns):
            if pivots[step] != FREE:
                value = sums[pivots[step]]
            else:
                bit, seen = seen - low, seen + 1
                if bit == STRIP:
                    start = step
                if bit >= STRIP:
                    continue
                sums[equations] = zero_vector()
                as_words(sums)[equations * LANES + (bit >> 6)] = 1 << (bit & 63)
                value = sums[equations]
            for at in range(starts[order[step]], starts[order[step] + 1]):
                sums[entries[at]] ^= value
        for equation in range(equations):
            if not spent[equation]:  # a spent equation has cancelled to zero already
                core[filled], sums[equation] = sums[equation], zero_vector()
                filled += 1


ENTRIES = (peel, nullities, packed_rank)
