"""What `calls.py` hands to `kernel.py`."""

from typing import NamedTuple

from graphcodes.codes.kernels.runtime.buffers import Int32s, Uint16s, Vectors, Words


class Batch(NamedTuple):
    """Some failure sets, and the stars of the nodes in them. A star has `degree` slots."""

    sets: int
    rho: int
    covers: Words  # `rho` for each set: the places of its nodes in `nodes`
    stars: int  # as many as `nodes`
    nodes: Words
    degree: int
    far_ends: Int32s  # for each slot of each star, the other end of its edge, or -1 for no edge
    width: int
    checks: Uint16s  # `width` times the size of `far_ends`: the checks that hold each edge


class Core(NamedTuple):
    """The dense matrix that is left after peeling, and scratch for finding its rank."""

    room: int  # vectors in `matrix`
    matrix: Vectors
    unspent: Int32s  # the equations that it is made of
    effects: Vectors  # for each equation, which of one strip of those a change in it upsets
    rows: Vectors  # the same for each free unknown, with room for 80 more
    spare: Vectors  # what either elimination needs beside its matrix
