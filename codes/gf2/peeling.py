"""The order of a sparse elimination.

An equation with one unknown left is solved for it. When there is none, an unknown of an equation
with two left is declared free (inactivated), or failing that the first open unknown. Every
unknown ends as a sum of free ones, and the unused equations form a small dense core on those.
"""

from typing import Any

FREE = -1

_ONE = 1 << 40  # a tally is _ONE times the unknowns left in an equation, plus their sum


def scratch_size(unknowns: int, equations: int) -> int:
    return 4 * equations + 2 + unknowns


def peel(
    unknowns: int, equations: int, starts: Any, entries: Any, scratch: Any, order: Any, pivots: Any
) -> int:
    """Step k settles unknown `order[k]` by equation `pivots[k]`, or as FREE. Count the free.

    This runs on lists as it stands and on pointers once compiled, so it allocates nothing.
    Equations keep no lists: the sum and the sum of squares of their last two unknowns name them.
    The queues are first in, first out: for C3 that leaves about n/3 free unknowns, stacks n/2.
    """
    # scratch holds: tally and sum of squares per equation, the two queues, the settled flags.
    ones = ones_end = 2 * equations
    twos = twos_end = 3 * equations + 1
    settled = 4 * equations + 2
    for at in range(2 * equations):
        scratch[at] = 0
    for unknown in range(unknowns):
        scratch[settled + unknown] = 0
        for at in range(starts[unknown], starts[unknown + 1]):
            scratch[2 * entries[at]] += _ONE + unknown
            scratch[2 * entries[at] + 1] += unknown * unknown
    for equation in range(equations):
        # Writing first and then moving the end, or not, spares a branch that cannot be predicted.
        scratch[ones_end] = scratch[twos_end] = equation
        ones_end += scratch[2 * equation] >> 40 == 1
        twos_end += scratch[2 * equation] >> 40 == 2

    free = first_open = 0
    for step in range(unknowns):
        while ones < ones_end and scratch[2 * scratch[ones]] < _ONE:
            ones += 1
        if ones < ones_end:
            pivots[step] = equation = scratch[ones]
            unknown = scratch[2 * equation] - _ONE
            ones += 1
        else:
            pivots[step] = FREE
            free += 1
            while twos < twos_end and scratch[2 * scratch[twos]] < _ONE:
                twos += 1
            if twos < twos_end:
                total, squares = (
                    scratch[2 * scratch[twos]] - 2 * _ONE,
                    scratch[2 * scratch[twos] + 1],
                )
                unknown = (total - int((2 * squares - total * total) ** 0.5 + 0.5)) // 2
            else:
                while scratch[settled + first_open]:
                    first_open += 1
                unknown = first_open
        order[step] = unknown
        scratch[settled + unknown] = 1
        for at in range(starts[unknown], starts[unknown + 1]):
            equation = entries[at]
            tally = scratch[2 * equation] = scratch[2 * equation] - _ONE - unknown
            scratch[2 * equation + 1] -= unknown * unknown
            scratch[ones_end] = scratch[twos_end] = equation
            ones_end += tally >> 40 == 1
            twos_end += tally >> 40 == 2
    return free
