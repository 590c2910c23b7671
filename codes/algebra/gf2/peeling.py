"""The order of a sparse elimination.

An equation with one unknown left is solved for it. When there is none, an unknown of an equation
with two left is declared free (inactivated), or failing that the first open unknown. Every
unknown ends as a sum of free ones, and the unused equations form a small dense core on those.
"""

from typing import NamedTuple

from graphcodes.codes.algebra.compiled.buffers import Int32s, Words

FREE = -1

_SHIFT = 40
_ONE = 1 << _SHIFT


class Peeling(NamedTuple):
    """The result of `peel` in its first two buffers, and its scratch in the others."""

    order: Int32s
    pivots: Int32s
    settled: Int32s  # a flag for each unknown
    tallies: Words  # two for each equation, on its open unknowns; see `peel`
    ones: Int32s  # the queue of equations with one open unknown; one longer than the equations
    twos: Int32s  # the same, with two


def peel(unknowns: int, equations: int, starts: Int32s, entries: Int32s, steps: Peeling) -> int:
    """Step k settles unknown `order[k]` by equation `pivots[k]`, or as FREE. Count the free.

    The system is given as in `System`. This runs on lists as it stands and on pointers once
    compiled, so it allocates nothing.

    Equations keep no lists of their open unknowns. `tallies[2 * e]` is _ONE times their number,
    plus their sum, and the next word is the sum of their squares. That is enough to name the last
    two. The queues are first in, first out: for C3 that leaves n/3 free unknowns, stacks n/2.
    """
    order, pivots, settled, tallies, ones, twos = steps
    for at in range(2 * equations):
        tallies[at] = 0
    for unknown in range(unknowns):
        settled[unknown] = 0
        for at in range(starts[unknown], starts[unknown + 1]):
            equation = entries[at]
            tallies[2 * equation] += _ONE + unknown
            tallies[2 * equation + 1] += unknown * unknown
    next_one = ones_end = next_two = twos_end = 0
    for equation in range(equations):
        # Writing first and then moving the end, or not, spares a branch that cannot be predicted.
        ones[ones_end] = twos[twos_end] = equation
        ones_end += tallies[2 * equation] >> _SHIFT == 1
        twos_end += tallies[2 * equation] >> _SHIFT == 2

    free = first_open = 0
    for step in range(unknowns):
        while next_one < ones_end and tallies[2 * ones[next_one]] < _ONE:
            next_one += 1
        if next_one < ones_end:
            pivots[step] = equation = ones[next_one]
            unknown = tallies[2 * equation] - _ONE
            next_one += 1
        else:
            pivots[step] = FREE
            free += 1
            while next_two < twos_end and tallies[2 * twos[next_two]] < _ONE:
                next_two += 1
            if next_two < twos_end:
                total = tallies[2 * twos[next_two]] - 2 * _ONE
                gap = int((2 * tallies[2 * twos[next_two] + 1] - total * total) ** 0.5 + 0.5)
                unknown = (total - gap) // 2
            else:
                while settled[first_open]:
                    first_open += 1
                unknown = first_open
        order[step] = unknown
        settled[unknown] = 1
        for at in range(starts[unknown], starts[unknown + 1]):
            equation = entries[at]
            tally = tallies[2 * equation] = tallies[2 * equation] - _ONE - unknown
            tallies[2 * equation + 1] -= unknown * unknown
            ones[ones_end] = twos[twos_end] = equation
            ones_end += tally >> _SHIFT == 1
            twos_end += tally >> _SHIFT == 2
    return free
