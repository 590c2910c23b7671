"""The smallest space that holds some vectors and is kept by some permutations."""

from collections.abc import Sequence

import numpy as np

from graphcodes.codes.algebra.gf2.dense import Span
from graphcodes.codes.base.arrays import Bytes, Ints, from_bits
from graphcodes.codes.base.clock import checkpoint


def spin(
    permutations: Sequence[Sequence[int] | Ints], seeds: Bytes, span: Span | None = None
) -> Bytes:
    """A basis, in an order that never changes: stored codes are defined by it.

    Go through a list of vectors that starts as the seeds. Skip a vector if it is a sum of those
    kept so far. Otherwise keep it, and append its image under each permutation to the list.
    A given `span` counts as kept already, and grows.

    >>> spin([(1, 2, 0)], np.array([[1, 1, 0]], dtype=np.uint8)).tolist()
    [[1, 1, 0], [0, 1, 1]]
    """
    sources = [np.argsort(permutation) for permutation in permutations]
    queue, span, kept = list(seeds), Span() if span is None else span, []
    for vector in queue:  # which grows
        checkpoint()
        if span.add(from_bits(vector[None])[0]):
            kept.append(vector)
            queue += [vector[source] for source in sources]
    return np.array(kept, dtype=np.uint8).reshape(len(kept), seeds.shape[1])
