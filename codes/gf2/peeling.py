"""The order of a sparse elimination.

An equation with one unknown left is solved for it. When there is none, an unknown of a shortest
equation is declared free (inactivated). Every unknown ends as a sum of free ones, and the unused
equations form a small dense core on those.
"""

from typing import Any

FREE = -1
LEVELS = 4  # equations with more unknowns left than this wait in no queue


def scratch_size(unknowns: int, equations: int) -> int:
    return (LEVELS + 1) * equations + 2 * LEVELS + unknowns


def peel(
    unknowns: int,
    equations: int,
    starts: Any,
    entries: Any,
    row_starts: Any,
    row_entries: Any,
    scratch: Any,
    order: Any,
    pivots: Any,
) -> int:
    """Step k settles unknown `order[k]` by equation `pivots[k]`, or as FREE. Count the free.

    This runs on lists as it stands and on arrays once compiled, so it allocates nothing. The
    queues are first in, first out: for C3 that leaves about n/3 free unknowns, and stacks n/2.
    """
    # scratch holds: unknowns left per equation, the queues, their heads and tails, settled flags.
    head = (LEVELS + 1) * equations
    tail = head + LEVELS
    settled = tail + LEVELS
    for level in range(LEVELS):
        scratch[head + level] = scratch[tail + level] = (level + 1) * equations
    for unknown in range(unknowns):
        scratch[settled + unknown] = 0
    for equation in range(equations):
        left = scratch[equation] = row_starts[equation + 1] - row_starts[equation]
        if 0 < left <= LEVELS:
            scratch[scratch[tail + left - 1]] = equation
            scratch[tail + left - 1] += 1

    free = first_open = 0
    for step in range(unknowns):
        level, shortest = 0, FREE
        while shortest == FREE and level < LEVELS:
            if scratch[head + level] == scratch[tail + level]:
                level += 1
            else:
                equation = scratch[scratch[head + level]]
                scratch[head + level] += 1
                if scratch[equation] == level + 1:
                    shortest = equation
        if shortest == FREE:
            while scratch[settled + first_open]:
                first_open += 1
            unknown = first_open
        else:
            at = row_starts[shortest]
            while scratch[settled + row_entries[at]]:
                at += 1
            unknown = row_entries[at]
        order[step] = unknown
        pivots[step] = shortest if level == 0 else FREE
        free += level != 0
        scratch[settled + unknown] = 1
        for at in range(starts[unknown], starts[unknown + 1]):
            equation = entries[at]
            left = scratch[equation] = scratch[equation] - 1
            if 0 < left <= LEVELS:
                scratch[scratch[tail + left - 1]] = equation
                scratch[tail + left - 1] += 1
    return free
