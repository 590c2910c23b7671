"""What the two tree kernels are asked to do, and what they answer."""

from collections.abc import Callable
from typing import Any, NamedTuple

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
    cover: Any = np.array(first, dtype=np.int64)
    failed: Any = words(room + 1)
    tested = walk(Walked(sets, room, cover, failed))
    return Outcome(tested, tuple(cover.tolist()), failed[1 : 1 + failed[0]].tolist())
