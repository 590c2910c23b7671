"""The order of a sparse elimination.

An equation with one unknown left is solved for it. When there is none, an unknown of an equation
with two left is declared free (inactivated), or failing that the first open unknown. Every
unknown ends as a sum of free ones, and the unused equations form a small dense core on those.
"""

from typing import Annotated, NamedTuple

from graphcodes.codes.kernels.runtime.buffers import Buffer, Int32s, Uint16s

FREE = -1
COMPILED_BITS = 16  # the compiled form needs the numbers of unknowns and equations to fit these


class Columns(NamedTuple):
    """A `System` as buffers."""

    equations: int
    starts: Int32s
    entries: Uint16s


class Peeling(NamedTuple):
    """The result of `peel` in its first two buffers, and its scratch in the others."""

    order: Int32s
    pivots: Int32s
    settled: Annotated[Buffer, "uint8"]  # a flag for each unknown
    tallies: Annotated[Buffer, "uint64"]  # for each equation, and one more
    ones: Uint16s  # the queue of equations with one open unknown; one longer than the equations
    twos: Uint16s  # the same, with two


def peel(unknowns: int, system: Columns, steps: Peeling, bits: int) -> int:
    """Step k settles unknown `order[k]` by equation `pivots[k]`, or as FREE. Count the free.

    This runs on lists as it stands and on pointers once compiled, so it allocates nothing.

    An equation keeps no list of its open unknowns, only a tally. From the lowest bit up, that has
    their number in `bits` bits, their sum in one bit more, and then the sum of their squares.
    While many are open the sums overflow, but with one or two left they say which those are.

    The queues are first in, first out: for C3 that leaves about n/4 free unknowns, stacks more.
    """
    equations, starts, entries = system
    order, pivots, settled, tallies, ones, twos = steps
    mask, spare = (1 << bits) - 1, equations
    for equation in range(equations):
        tallies[equation] = 0
    for unknown in range(unknowns):
        settled[unknown] = 0
        # By way of the buffer, the share becomes unsigned, and only such numbers may overflow.
        tallies[spare] = 1 | unknown << bits | unknown * unknown << 2 * bits + 1
        share = tallies[spare]
        for at in range(starts[unknown], starts[unknown + 1]):
            tallies[entries[at]] += share
    next_one = ones_end = next_two = twos_end = 0
    for equation in range(equations):
        # Writing first and then moving the end, or not, spares a branch that cannot be predicted.
        ones[ones_end] = twos[twos_end] = equation
        ones_end += tallies[equation] & mask == 1
        twos_end += tallies[equation] & mask == 2

    free = first_open = 0
    for step in range(unknowns):
        while next_one < ones_end and not tallies[ones[next_one]]:
            next_one += 1
        if next_one < ones_end:
            pivots[step] = ones[next_one]
            unknown = tallies[ones[next_one]] >> bits & mask
            next_one += 1
        else:
            pivots[step] = FREE
            free += 1
            while next_two < twos_end and not tallies[twos[next_two]]:
                next_two += 1
            if next_two < twos_end:
                total = tallies[twos[next_two]] >> bits & 2 * mask + 1
                squares = tallies[twos[next_two]] >> 2 * bits + 1
                gap = int(((2 * squares - total * total) & (1 << 2 * bits) - 1) ** 0.5 + 0.5)
                unknown = (total - gap) // 2
            else:
                while settled[first_open]:
                    first_open += 1
                unknown = first_open
        order[step] = unknown
        settled[unknown] = 1
        tallies[spare] = 1 | unknown << bits | unknown * unknown << 2 * bits + 1
        share = tallies[spare]
        for at in range(starts[unknown], starts[unknown + 1]):
            equation = entries[at]
            tallies[equation] -= share
            left = tallies[equation] & mask
            ones[ones_end] = twos[twos_end] = equation
            ones_end += left == 1
            twos_end += left == 2
    return free
