"""What the kernels for GF(q) are given. `calls.py` makes these."""

from typing import NamedTuple

from graphcodes.codes.kernels.runtime.buffers import Int32s, Uint16s, Vectors, Words

BLOCK = 4  # pivots that are cleared in one pass over a row


class Tables(NamedTuple):
    """One field."""

    constants: Int32s  # each kind of arithmetic has its own layout
    scalers: Uint16s  # 1 - 1/a at a: a row minus this multiple of itself is the row divided by a


class Matrix(NamedTuple):
    """Rows of symbols, one after the other."""

    rows: Vectors
    height: int
    width: int  # symbols in a row, which fill whole vectors
    begin: int  # a vector starts at this column. Those before it count as zero and are not touched
    pivots: Int32s  # the pivot column of each row that has one


class Stars(NamedTuple):
    """The star of a node has one row for each edge at it: that edge's parity-check column."""

    n: int
    width: int
    starts: Words  # the star of v has the rows from starts[v] up to starts[v + 1]
    far_ends: Int32s  # of each row's edge, in the order that the rows had before elimination
    rows: Vectors  # level 0: each star in reduced echelon form


class Levels(NamedTuple):
    """One thread's place in the tree. Level d has the stars modulo the first d nodes of `path`."""

    rho: int
    path: Words  # the nodes that the levels were made for; -1 where there is none
    rows: Vectors  # the levels 1 to rho - 2, and then room for one star of the last level
    pivots: Int32s  # by level and row
    ranks: Words  # by level and node
    reached: Words  # for each node, the deepest level at which its star is up to date
    begins: Words  # for each level, the first column that is not yet zero in all rows
    pivot_rows: Int32s  # by level and column, the row of that level's path node, or -1
    unmatched: Words  # scratch, one for each row of a star


class Starts(NamedTuple):
    """Some lists of columns, each of which starts sets that are to be counted."""

    number: int
    length: int
    given: Words  # `length` for each list; a negative one stands for none
    found: Words  # for each list, the answer; zero at first


class Growth(NamedTuple):
    """A set of survivors that is to grow to `target` of the n nodes."""

    n: int
    target: int
    nodes: Words  # by depth
    heights: Words  # by depth: the dimension of the words that are zero among the nodes before it
    starts: Int32s  # at v(v+1)/2 + u, for u <= v: the first column of the edges between u and v
    levels: Vectors  # a matrix of each smaller height than the generator's
