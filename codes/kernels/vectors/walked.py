"""What the two tree kernels are asked to do, and how they step from one set to the next."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from graphcodes.codes.base.errors import InternalError
from graphcodes.codes.graphs.topology import Cover, checked_nodes
from graphcodes.codes.kernels.runtime.buffers import Words, words


class Walked(NamedTuple):
    """A run of failure sets in lexicographic order. It ends early once `room` of them failed."""

    sets: int
    room: int
    cover: Words  # the first set; afterwards the last that was tested
    failed: Words  # how many failed, and then the place of each in the run


class Outcome(NamedTuple):
    tested: int
    last: Cover
    failed: list[int]


def walk_from(
    walk: Callable[[Walked], int], n: int, rho: int, first: Cover, sets: int, room: int
) -> Outcome:
    if len(first) != rho or checked_nodes("a cover", first, n) != first or min(sets, room) < 1:
        raise InternalError(f"the walk cannot start at {first}")
    cover = np.array(first, dtype=np.int64)
    failed = words(room + 1)
    tested = walk(Walked(sets, room, cover, failed))
    return Outcome(tested, tuple(cover.tolist()), failed[1 : 1 + failed[0]].tolist())


def advance(walked: Walked, has_failed: bool, tested: int, n: int, rho: int) -> int:
    """Note a set's outcome and go to the next one. This is for kernels, which compile it.

    Returns the first depth at which the next set differs, or -1 at the end.
    """
    cover, failed, depth = walked.cover, walked.failed, rho - 1
    if has_failed:
        failed[0] += 1
        failed[failed[0]] = tested - 1
    while depth >= 0 and cover[depth] == n - rho + depth:
        depth -= 1
    if depth < 0 or tested == walked.sets or failed[0] == walked.room:
        return -1
    cover[depth] += 1
    for later in range(depth + 1, rho):
        cover[later] = cover[later - 1] + 1
    return depth
