"""The edges at each node, as the kernels take them."""

import numpy as np
from numpy.typing import NDArray

from graphcodes.codes.graphs.edges import Ints
from graphcodes.codes.graphs.topology import NO_EDGE, Topology


def far_ends_of(graph: Topology, nodes: Ints, stars: Ints) -> NDArray[np.int32]:
    """The other end of each edge in the nodes' stars, which for a loop is the node; or else -1."""
    present, far_ends = stars != NO_EDGE, np.full(stars.shape, -1, dtype=np.int32)
    far_ends[present] = np.add(*graph.ends(stars[present])) - nodes[np.nonzero(present)[0]]
    return far_ends
