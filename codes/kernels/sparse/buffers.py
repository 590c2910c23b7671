"""What `calls.py` hands to `kernel.py`."""

from typing import NamedTuple

from graphcodes.codes.kernels.runtime.buffers import Int32s, Uint16s, Vectors, Words

BITS = 5  # pivot rows that one table of `four_russians.py` sums
TABLES = (64 + BITS - 1) // BITS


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
    unspent: Int32s  # the equations that are its columns
    effects: Vectors  # for each equation, which of one strip of those a change in it upsets
    rows: Vectors  # the same for each free unknown, with room for seven more
    tables: Vectors  # TABLES << BITS; or four for every eight rows, if that is more
    keys: Words  # for each row, the pivot rows that clear its word in the panel
    basis: Words  # 64: the reduced echelon form of the pivot rows' words, by leading bit
    recipes: Words  # 64: the pivot rows that sum to each word of `basis`
    byte_keys: Words  # 8 * 256: the key of each value of each byte of a word
