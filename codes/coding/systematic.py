"""Which edges of a word carry its message, and which its redundancy."""

from weakref import WeakKeyDictionary

import numpy as np

from graphcodes.codes.algebra.gf2.dense import Span
from graphcodes.codes.algebra.gf2.elimination import Elimination
from graphcodes.codes.algebra.rank import column_system, row_space
from graphcodes.codes.base.arrays import Ints
from graphcodes.codes.code.code import Code

_redundancy: WeakKeyDictionary[Code, Ints] = WeakKeyDictionary()


def redundancy_edges(code: Code) -> Ints:
    """In ascending order, the edges whose column is independent of the columns after it."""
    if code not in _redundancy:
        space = row_space(code)
        seed: Ints = np.arange(space.first_seed, code.num_edges)
        picked = space.columns[space.columns < space.first_seed]
        if space.rank - len(picked) < len(seed):  # its part of the basis was picked in no order
            seed = _last_independent(code, seed)
        _redundancy[code] = np.concatenate([picked, seed])
    return _redundancy[code]


def _last_independent(code: Code, edges: Ints) -> Ints:
    """Those of a binary code's `edges` that are independent of the ones after them in the list."""
    firsts = Span()  # an edge is left out if it is the first of a word within the list
    words = Elimination(column_system(code, edges)).null_space()
    return np.compress([not firsts.add(bits) for bits in words], edges)


def message_edges(code: Code, most: int | None = None) -> Ints:
    """All other edges, or only the first few."""
    redundancy = redundancy_edges(code)
    end = code.num_edges if most is None else min(code.num_edges, most + len(redundancy))
    return np.delete(np.arange(end), redundancy[redundancy < end])[:most]
