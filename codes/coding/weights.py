"""A user's weights as a square array of any dtype."""

from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from graphcodes.codes.base.arrays import Bytes
from graphcodes.codes.base.errors import InputError
from graphcodes.codes.coding.dtypes import exact_array, used_bits
from graphcodes.codes.graphs.edges import checked_nodes
from graphcodes.codes.graphs.labeling import require_symmetric


def square(matrix: Any) -> NDArray[Any]:
    array = exact_array("the matrix", matrix)
    if array.ndim < 2 or array.shape[0] != array.shape[1] or not array.size:
        raise InputError(f"the matrix must have shape (k, k) or (k, k, ...), not {array.shape}")
    return array


def wiped(matrix: Any, failed: Iterable[int]) -> NDArray[Any]:
    """A copy with zeros at the failed nodes, where a mask may stand too."""
    is_square = isinstance(matrix, np.ndarray) and matrix.shape[:2] == matrix.shape[:1] * 2
    word = (matrix if is_square and matrix.ndim else square(matrix)).copy()
    nodes = list(checked_nodes("failed", failed, len(word)))
    word[nodes] = word[:, nodes] = np.zeros((), word.dtype)
    return square(word)


def used_in_block(weights: NDArray[Any]) -> Bytes:
    return np.tile(used_bits(weights.dtype), weights.size // len(weights) ** 2)


def asymmetry_of(blocks: Bytes) -> str | None:
    try:
        require_symmetric(blocks)
    except InputError as error:
        return f"{error}. Bits are compared, so rounding and the signs of 0 and NaN count"
    return None
