"""What `calls.py` hands to `kernel.py`, which explains levels, stars and groups."""

from typing import NamedTuple

from graphcodes.codes.kernels.runtime.buffers import Int32s, Uint16s, Vectors, Words


class Stars(NamedTuple):
    """The graph."""

    n: int
    groups: int  # of eight nodes
    height: int  # tiles in a group: one for every eight edges of the largest star
    far_ends: Int32s  # 8 * height for each node: the other end of each edge, or -1 for no edge


class Level(NamedTuple):
    """Every star in reduced echelon form, with its rows in the order of their pivots."""

    tiles: Vectors  # group after group, and in each, tile after tile
    occupied: Uint16s  # as long as `tiles`: for each tile, its planes that are not zero
    ranks: Vectors  # a vector for each group, so a word for each node


class Path(NamedTuple):
    """Where one thread is in the tree. The buffers have one part for each depth."""

    rho: int
    nodes: Words  # the path that `levels` were made for, ended by -1
    bits: Words  # the coordinates that are left
    wanted: Vectors  # a vector for each group: the edges at each node that are not yet erased
    levels: Level  # from depth 1 to depth rho - 2, one after the other
    starts: Words  # where in `levels.tiles` each begins


class Scratch(NamedTuple):
    """Room for one thread's work on one group of stars."""

    rows: Vectors  # the stars of a group, as `lanes.py` takes them
    work: Vectors  # the same, or a matrix for `block_rank.py`
    spare: Vectors  # what either elimination needs beside its matrix
    owners: Words  # for each coordinate, the row whose pivot it is
    strays: Words  # the coordinates that `_quotient` has to move
    holes: Words  # and where each of them goes
    images: Vectors  # of the coordinates under a map; word x of all of them, then word x + 1
    blocks: Vectors  # the same map, as `planes.py` applies it
