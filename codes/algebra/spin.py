"""The smallest space that holds some vectors and is kept by some permutations."""

from collections.abc import Sequence

import numpy as np

from graphcodes.codes.algebra.gf2.dense import Span, from_bits
from graphcodes.codes.graphs.edges import Bytes, Ints


def spin(permutations: Sequence[Sequence[int] | Ints], seeds: Bytes) -> Bytes:
    """A basis, in an order that never changes: stored codes are defined by it.

    The seeds wait in a queue. A vector that is independent of those kept so far is kept, and its
    image under each permutation in turn joins the queue.

    >>> spin([(1, 2, 0)], np.array([[1, 1, 0]], dtype=np.uint8)).tolist()
    [[1, 1, 0], [0, 1, 1]]
    """
    sources = [np.argsort(permutation) for permutation in permutations]
    queue, span, kept = list(seeds), Span(), []
    for vector in queue:  # which grows
        if span.add(from_bits(vector[None])[0]):
            kept.append(vector)
            queue += [vector[source] for source in sources]
    return np.array(kept, dtype=np.uint8).reshape(len(kept), seeds.shape[1])
