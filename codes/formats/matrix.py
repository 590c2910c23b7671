"""A parity-check matrix, one row per check and one column per edge, as a code."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from graphcodes.codes.code import Code
from graphcodes.codes.constructions.listed import ListedCode, nodes_of_shape, require_entries
from graphcodes.codes.errors import InputError
from graphcodes.codes.graphs.edges import Ints
from graphcodes.codes.graphs.labeling import as_symbols, numeric_array


def from_matrix(matrix: Any, name: str = "custom") -> Code:
    """The code with this parity-check matrix, dense or SciPy sparse.

    The edge (i, j) with i >= j is column i(i+1)/2 + j.

    >>> from_matrix([[1, 0, 1], [0, 1, 0]])
    <Code custom, n = 2, checks: 2>
    """
    if hasattr(matrix, "tocoo") and matrix.ndim == 2:
        sparse = matrix.tocoo()
        return from_entries(name, sparse.shape, sparse.row, sparse.col, sparse.data)
    array = numeric_array("a parity-check matrix", matrix)
    if array.ndim != 2:
        raise InputError(f"a parity-check matrix has two axes, not {array.ndim}")
    n = nodes_of_shape(*array.shape)
    bits = as_symbols(array, False, ("row", "column"))
    require_entries(int(np.count_nonzero(bits)))
    return ListedCode(name, n, len(bits), *np.nonzero(bits))


def from_entries(
    name: str, shape: tuple[int, int], rows: Ints, columns: Ints, values: NDArray[Any]
) -> Code:
    """Tools differ on whether a repeated entry adds, cancels or counts once, so it is refused."""
    n = nodes_of_shape(*shape)
    require_entries(len(rows))

    def refuse(where: NDArray[np.bool_], problem: str) -> None:
        if where.any():
            k = where.argmax()
            raise InputError(f"row {rows[k]}, column {columns[k]} (counting from 0) {problem}")

    outside = (rows < 0) | (rows >= shape[0]) | (columns < 0) | (columns >= shape[1])
    refuse(outside, f"lies outside the {shape[0]} x {shape[1]} matrix")
    refuse((values != 0) & (values != 1), "holds neither 0 nor 1")
    cells = rows.astype(np.int64) * shape[1] + columns
    ordered = np.sort(cells)
    refuse(np.isin(cells, ordered[1:][ordered[1:] == ordered[:-1]][:1]), "is given twice")
    return ListedCode(name, n, shape[0], rows[values == 1], columns[values == 1])
