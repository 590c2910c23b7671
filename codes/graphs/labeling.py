"""Labeling matrices as arrays: (n, n) of bits, or (n, n, B) with B bytes on each edge."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from graphcodes.codes.errors import InputError
from graphcodes.codes.graphs.edges import Bytes, Ints, edge_ends

_TILE = 256  # a tile and its mirror image stay in the cache


def numeric_array(name: str, values: ArrayLike) -> NDArray[Any]:
    try:
        array = np.asarray(values)
    except ValueError:
        raise InputError(f"{name} must be a rectangular array of numbers") from None
    if array.dtype.kind not in "biuf":
        raise InputError(f"{name} must hold numbers, not {array.dtype}")
    return array


def as_symbols(array: NDArray[Any], blocks: bool, axes: tuple[str, ...]) -> Bytes:
    """`array` as bytes, if it holds only bits or, for blocks, only bytes."""
    top = 255 if blocks else 1
    if array.dtype == np.uint8 and (blocks or array.max(initial=0) <= top):
        return array
    if array.dtype.kind in "biu" and array.min(initial=0) >= 0 and array.max(initial=0) <= top:
        return array.astype(np.uint8)
    stray = ~((array >= 0) & (array <= top))
    if array.dtype.kind == "f":
        stray |= array != np.floor(array)
    if stray.any():
        where = np.unravel_index(stray.argmax(), stray.shape)
        place = ", ".join(f"{axis} {index}" for axis, index in zip(axes, where, strict=False))
        rule = "a byte from 0 to 255" if blocks else "0 or 1"
        raise InputError(f"{place} holds {array[where]}, which is not {rule}")
    return array.astype(np.uint8)


def checked_labeling(matrix: ArrayLike, n: int | None = None, erased: Ints | None = None) -> Bytes:
    """A copy of a user's matrix with zero on the `erased` edges, whatever stood there."""
    array = numeric_array("the labeling matrix", matrix)
    if array.ndim not in (2, 3) or array.shape[0] != array.shape[1] or array.size == 0:
        raise InputError(f"a labeling matrix has shape (n, n) or (n, n, B), not {array.shape}")
    if n is not None and len(array) != n:
        raise InputError(f"the code has n = {n}, but the matrix has {len(array)} rows")
    array = array.copy()
    if erased is not None:
        set_edges(array, erased, 0)
    labels = as_symbols(array, array.ndim == 3, ("row", "column"))
    require_symmetric(labels)
    return labels


def set_edges(labels: NDArray[Any], numbers: Ints, values: ArrayLike) -> None:
    i, j = edge_ends(numbers)
    labels[i, j] = labels[j, i] = values


def _bits_are_symmetric(bits: Bytes) -> bool:
    """Packed eight to a byte first, since transposing single bytes is slow."""
    n = len(bits)
    whole = n - n % 8
    for low in range(0, whole, 2 * _TILE):
        high = min(whole, low + 2 * _TILE)
        groups = bits[:high, low:high].reshape(high // 8, 8, high - low)
        columns = groups[:, 0].copy()
        for k in range(1, 8):
            columns += columns
            columns += groups[:, k]
        if not np.array_equal(np.packbits(bits[low:high, :high], axis=1).T, columns):
            return False
    return np.array_equal(bits[whole:], bits[:, whole:].T)


def require_symmetric(labels: NDArray[Any]) -> None:
    """`labels` holds bits if it has two axes."""
    if labels.ndim == 2 and _bits_are_symmetric(labels.view(np.uint8)):
        return
    for i in range(0, len(labels), _TILE):
        for j in range(0, i + 1, _TILE):
            tile, mirror = (
                labels[i : i + _TILE, j : j + _TILE],
                labels[j : j + _TILE, i : i + _TILE],
            )
            differs = tile != mirror.swapaxes(0, 1)
            if differs.any():
                row, column = np.argwhere(differs)[0, :2] + (i, j)
                raise InputError(
                    f"the matrix is not symmetric: row {row}, column {column} differs from "
                    f"row {column}, column {row} (counting from 0)"
                )


def mirror_lower_triangle(labels: NDArray[Any]) -> None:
    """Fill in an upper triangle that is zero so far."""
    for i in range(0, len(labels), _TILE):
        for j in range(0, i, _TILE):
            tile = labels[i : i + _TILE, j : j + _TILE]
            labels[j : j + _TILE, i : i + _TILE] = tile.swapaxes(0, 1)
        tile = labels[i : i + _TILE, i : i + _TILE]
        tile |= tile.swapaxes(0, 1).copy()
