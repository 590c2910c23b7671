"""What `calls.py` hands to `kernel.py`, and what that answers."""

from typing import NamedTuple

from graphcodes.codes.kernels.runtime.buffers import Int32s, Uint16s, Words

DONE, PAUSED, FOUND, SPARSE = range(4)


class Ends(NamedTuple):
    """The graph."""

    n: int
    size: int  # 64-bit words in a set of nodes
    edges: int
    first: Int32s
    second: Int32s


class Batch(NamedTuple):
    """Word k is not zero just where row `rows[k]` of the table differs from `other`."""

    table: Uint16s
    number: int
    rows: Words
    other: Uint16s
    part: int  # only branches that start at a node with this remainder modulo `parts` are taken
    parts: int


class Stack(NamedTuple):
    """A search that can be paused. The last four buffers have a part for each depth."""

    at: Words  # the word, and the depth; that is -1 before the word is read
    neighbours: Words  # a set for each node, which holds the node itself if it has a loop
    spare: Words  # two sets
    chosen: Words
    candidates: Words  # the set of nodes that could join the chosen ones
    branches: Int32s  # n places: those of them that are to be tried, from the last
    left: Words  # how many of those remain
