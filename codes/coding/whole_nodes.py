"""What the paper's decoder and the algebraic one share: both compute the rows of failed nodes."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from graphcodes.codes.base.arrays import Bytes, Ints
from graphcodes.codes.base.errors import InputError
from graphcodes.codes.code.code import Code
from graphcodes.codes.coding.erasure import InconsistentWord
from graphcodes.codes.coding.words import restored
from graphcodes.codes.graphs.edges import Cover
from graphcodes.codes.graphs.labeling import require_symmetric, without


def require_default_model(decoder: str, code: Code) -> None:
    if not code.has_default_model:
        raise InputError(
            f"{decoder} takes bits on the undirected graph only, and this {code.name} is over "
            f"{code.field.name} on {code.graph.description}; the general decoder takes any code"
        )


def with_rows(
    code: Code, matrix: ArrayLike, nodes: Cover, rows_from: Callable[[Bytes], Any]
) -> NDArray[Any]:
    """Decode a word. `rows_from` takes the sums of the surviving edges in each check."""
    erased = code.graph.edges_at(nodes)

    def solve(received: Bytes) -> Bytes:
        labels = without(code.graph, received, erased)
        require_symmetric(labels)
        syndrome = code.syndrome(labels)
        if nodes:
            for node, row in zip(nodes, rows_from(syndrome), strict=True):
                labels[node] = labels[:, node] = row
        _require_codeword(code, syndrome, erased, labels)
        return labels

    return restored(code, erased, matrix, solve)


def _require_codeword(code: Code, syndrome: Bytes, erased: Ints, labels: Bytes) -> None:
    """A decoder's steps assume a codeword. This confirms that with its rows every check holds."""
    sums = np.concatenate([syndrome, syndrome[:1]])
    values, table = labels[code.graph.cells(erased)], code.table(erased)
    if values.ndim == 1:
        odd = np.bincount(table[:, values == 1].ravel(), minlength=len(sums)) & 1
        sums ^= odd.astype(np.uint8)
    else:
        for checks in table:
            np.bitwise_xor.at(sums, checks, values)
    if sums[:-1].any():
        raise InconsistentWord
