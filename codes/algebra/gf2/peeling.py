"""The order of a sparse elimination.

An equation with one unknown left is solved for it. When there is none, an unknown of an equation
with two left is declared free (inactivated), or failing that the first open unknown. Every
unknown ends as a sum of free ones, and the unused equations form a small dense core on those.
"""

from graphcodes.codes.algebra.compiled.buffers import Int32s, Words

FREE = -1

_SHIFT = 40
_ONE = 1 << _SHIFT


def peel(
    unknowns: int,
    equations: int,
    starts: Int32s,  # with `entries`, the system as in `System`
    entries: Int32s,
    order: Int32s,
    pivots: Int32s,
    tallies: Words,  # for each equation, _ONE times its open unknowns, plus their sum
    squares: Words,  # for each equation, the sum of the squares of its open unknowns
    ones: Int32s,  # the queue of equations with one open unknown; `equations + 1` long
    twos: Int32s,  # the same, with two
    settled: Int32s,  # a flag for each unknown
) -> int:
    """Step k settles unknown `order[k]` by equation `pivots[k]`, or as FREE. Count the free.

    This runs on lists as it stands and on pointers once compiled, so it allocates nothing.
    Equations keep no lists: the sum and the sum of squares of their last two unknowns name them.
    The queues are first in, first out: for C3 that leaves about n/3 free unknowns, stacks n/2.
    """
    for equation in range(equations):
        tallies[equation] = squares[equation] = 0
    for unknown in range(unknowns):
        settled[unknown] = 0
        for at in range(starts[unknown], starts[unknown + 1]):
            tallies[entries[at]] += _ONE + unknown
            squares[entries[at]] += unknown * unknown
    next_one = ones_end = next_two = twos_end = 0
    for equation in range(equations):
        # Writing first and then moving the end, or not, spares a branch that cannot be predicted.
        ones[ones_end] = twos[twos_end] = equation
        ones_end += tallies[equation] >> _SHIFT == 1
        twos_end += tallies[equation] >> _SHIFT == 2

    free = first_open = 0
    for step in range(unknowns):
        while next_one < ones_end and tallies[ones[next_one]] < _ONE:
            next_one += 1
        if next_one < ones_end:
            pivots[step] = equation = ones[next_one]
            unknown = tallies[equation] - _ONE
            next_one += 1
        else:
            pivots[step] = FREE
            free += 1
            while next_two < twos_end and tallies[twos[next_two]] < _ONE:
                next_two += 1
            if next_two < twos_end:
                total = tallies[twos[next_two]] - 2 * _ONE
                gap = int((2 * squares[twos[next_two]] - total * total) ** 0.5 + 0.5)
                unknown = (total - gap) // 2
            else:
                while settled[first_open]:
                    first_open += 1
                unknown = first_open
        order[step] = unknown
        settled[unknown] = 1
        for at in range(starts[unknown], starts[unknown + 1]):
            equation = entries[at]
            tally = tallies[equation] = tallies[equation] - _ONE - unknown
            squares[equation] -= unknown * unknown
            ones[ones_end] = twos[twos_end] = equation
            ones_end += tally >> _SHIFT == 1
            twos_end += tally >> _SHIFT == 2
    return free
