"""The nullity of sparse binary systems, compiled. `calls.py` makes the buffers.

The unknowns are the edges that a failure set erases, and the equations are the checks. Peeling
turns every unknown into a sum of a few free ones. The equations that peeling did not spend are
then a small dense core on the free unknowns, and its nullity is that of the system.

For each free unknown, the core has a bit for each unspent equation. Those bits come from
running the steps backwards. Changing an unknown upsets each equation that holds it. An unspent
equation just stays upset. A spent one changes the later unknown that it settles, whose effect on
the unspent ones is known by then.
"""

from graphcodes.codes.kernels.runtime.buffers import LANES, Words
from graphcodes.codes.kernels.runtime.jit import (
    as_words,
    compiled,
    in_every_lane,
    inlined,
    offset,
    prefetch,
    zero_vector,
)
from graphcodes.codes.kernels.sparse import peeling
from graphcodes.codes.kernels.sparse.buffers import Batch, Core
from graphcodes.codes.kernels.sparse.peeling import COMPILED_BITS, FREE, Columns, Peeling
from graphcodes.codes.kernels.vectors.block_rank import block_ranks, block_stride
from graphcodes.codes.kernels.vectors.byte_maps import HAS_GFNI
from graphcodes.codes.kernels.vectors.byte_rank import byte_rank
from graphcodes.codes.kernels.vectors.planes import load_eight, store_eight, transposed

STRIP = 64 * LANES  # the unspent equations that one vector has bits for

_peel = compiled(peeling.peel)


@compiled
def peel(unknowns: int, system: Columns, steps: Peeling) -> int:
    return _peel(unknowns, system, steps, COMPILED_BITS)


def nullities(batch: Batch, results: Words, system: Columns, steps: Peeling, core: Core) -> int:
    """Put the nullity of each set in `results` and return 0, or else the room that a core needs.

    The last three arguments are scratch.
    """
    for number in range(batch.sets):
        unknowns = _list_columns(batch, offset(batch.covers, number * batch.rho), system)
        free = peel(unknowns, system, steps)
        results[number] = 0
        if free:
            unspent = _list_unspent(unknowns, system, steps, core)
            height, width = (unspent + 7) >> 3, (free + 63) >> 6
            needed = (height + 2) * (width + 2)
            if needed > core.room:
                return needed
            for strip in range((unspent + STRIP - 1) // STRIP):
                _find_effects(unknowns, free, system, steps, unspent, strip, core)
                _store_strip(free, height, width, strip, core)
            results[number] = free - _core_rank(free, height, width, core)
    return 0


@compiled
def _list_columns(batch: Batch, cover: Words, system: Columns) -> int:
    """Make the system of one failure set, and count its unknowns."""
    unknowns = size = 0
    for k in range(batch.rho):
        for slot in range(cover[k] * batch.degree, (cover[k] + 1) * batch.degree):
            is_new = batch.far_ends[slot] >= 0
            for earlier in range(k):
                is_new &= batch.far_ends[slot] != batch.nodes[cover[earlier]]
            if is_new:
                system.starts[unknowns] = size
                unknowns += 1
                for at in range(batch.width):
                    equation = batch.checks[at * batch.stars * batch.degree + slot]
                    system.entries[size] = equation
                    size += equation < system.equations  # or else it is padding
    system.starts[unknowns] = size
    return unknowns


@compiled
def _list_unspent(unknowns: int, system: Columns, steps: Peeling, core: Core) -> int:
    """List the equations that settle no unknown, and count them."""
    listed = core.unspent  # at first, a flag for each equation
    is_tall = system.equations > unknowns + 64  # then those that hold no unknown are left out
    for equation in range(system.equations):
        listed[equation] = not is_tall
    if is_tall:
        for at in range(system.starts[unknowns]):
            listed[system.entries[at]] = 1
    for step in range(unknowns):
        if steps.pivots[step] != FREE:
            listed[steps.pivots[step]] = 0
    count = 0
    for equation in range(system.equations):
        flag, listed[count] = listed[equation], equation
        count += flag
    return count


@compiled
def _find_effects(
    unknowns: int, free: int, system: Columns, steps: Peeling, unspent: int, strip: int, core: Core
) -> None:
    """Fill `core.rows` with the effects of the free unknowns on one strip of unspent equations."""
    effects, (_, starts, entries) = core.effects, system
    for number in range(unspent):
        equation, bit = core.unspent[number], number - strip * STRIP
        effects[equation] = zero_vector()
        if 0 <= bit < STRIP:
            as_words(effects)[equation * LANES + (bit >> 6)] = 1 << (bit & 63)
    row = free  # the earliest reach the most equations, and so make the best pivots
    for step in range(unknowns - 1, -1, -1):
        unknown, pivot, total = steps.order[step], steps.pivots[step], zero_vector()
        soon = max(0, step - 12)
        prefetch(offset(effects, steps.pivots[soon]))
        prefetch(offset(entries, starts[steps.order[soon]]))
        for at in range(starts[unknown], starts[unknown + 1]):
            total ^= effects[entries[at]]
        if pivot == FREE:
            row -= 1
            core.rows[row] = total
        else:
            effects[pivot] ^= total  # whatever stood there is in the total too, and cancels


@inlined
def _store_strip(free: int, height: int, width: int, strip: int, core: Core) -> None:
    """Put `core.rows` into the matrix, whose rows have a byte of equations for each unknown."""
    step = LANES if HAS_GFNI else LANES * block_stride(width)  # words from one row to the next
    words = LANES * width + 2  # a window of `byte_rank` may reach past the end
    for row in range(free, 8 * words):
        core.rows[row] = zero_vector()
    for word in range(words):
        eight = offset(core.rows, 8 * word)
        store_eight(eight, 1, transposed(load_eight(eight)))
        place = (word & ~7) * block_stride(height) + (word & 7) if HAS_GFNI else word
        target = offset(as_words(core.matrix), 64 * strip * step + place)
        for row in range(min(64, height - 64 * strip)):
            target[row * step] = as_words(eight)[(row & 7) * LANES + (row >> 3)]


@inlined
def _core_rank(free: int, height: int, width: int, core: Core) -> int:
    if not HAS_GFNI:
        return byte_rank(core.matrix, height, width, free, core.spare)
    wanted = in_every_lane(free)
    core.spare[0] = block_ranks(core.matrix, height, (free + 7) >> 3, wanted, core.spare, True)
    return int(as_words(core.spare)[0])


ENTRIES = (peel, nullities)
SHORT_LOOPS = True  # most run about five times
