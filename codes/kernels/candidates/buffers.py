"""What `calls.py` hands to `kernel.py`."""

from typing import NamedTuple

from graphcodes.codes.kernels.runtime.buffers import Vectors, Words


class Trial(NamedTuple):
    """The sizes and the scratch for trying eight candidates on one failure set."""

    erased: int  # edges in a failure set
    words: int  # in the column of an edge
    tag_shift: int  # where the tags begin in its last word
    rows: Vectors  # the erased columns, as `lanes.py` takes them
    spent: Vectors  # scratch for `lanes.py`
    found: Vectors  # two: for each candidate, the number of hidden words and the sum of their tags


class LastCheck(NamedTuple):
    """For each lane, the linear equations that its last check must meet, in echelon form."""

    equations: Words  # 64 places for each lane; an equation stands in the place of its lowest tag
    leads: Words  # for each lane, a bit for each place that is in use
