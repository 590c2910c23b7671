"""Labeling matrices: a word as an array of its graph's `shape`, with a label in each cell.

Further axes hold a block of labels on each edge. In a binary word, a block is a row of bytes.
"""

from contextlib import suppress
from numbers import Integral
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from graphcodes.codes.base.arrays import Bytes, Ints
from graphcodes.codes.base.errors import InputError
from graphcodes.codes.fields.finite_field import BINARY, FiniteField, Symbols
from graphcodes.codes.graphs.topology import Topology

_TILE = 256  # a tile and its mirror image stay in the cache


class NotSymmetric(InputError):
    """The two cells of an undirected edge differ."""


def numeric_array(name: str, values: ArrayLike) -> NDArray[Any]:
    try:
        array = np.asarray(values)
    except ValueError:
        raise InputError(f"{name} must be a rectangular array of numbers") from None
    if array.dtype.kind == "O" and all(isinstance(each, Integral) for each in array.flat):
        with suppress(OverflowError):  # they are SymPy's integers, for example
            array = array.astype(np.int64)
    if array.dtype.kind not in "biuf":
        raise InputError(f"{name} must hold numbers, not {array.dtype}")
    return array


def strays(array: NDArray[Any], top: int) -> NDArray[np.bool_]:
    """Where the numbers are not whole ones from 0 to `top`."""
    with np.errstate(invalid="ignore", over="ignore"):
        stray = ~((array >= 0) & (array <= top))
        return stray | (array != np.floor(array)) if array.dtype.kind == "f" else stray


def top_label(field: FiniteField, blocks: bool) -> int:
    return field.block_top if blocks else field.q - 1


def as_symbols(
    array: NDArray[Any], blocks: bool, axes: tuple[str, ...], field: FiniteField = BINARY
) -> Symbols:
    """Numbers as labels, if they all are labels. `axes` name the place of one that is not."""
    top = top_label(field, blocks)
    if array.dtype.kind == "u" and np.iinfo(array.dtype).max <= top:
        return array.astype(field.dtype, copy=False)
    fits = array.dtype.kind in "biu" and array.min(initial=0) >= 0 and array.max(initial=0) <= top
    if not fits and (stray := strays(array, top)).any():
        where = np.unravel_index(stray.argmax(), stray.shape)
        place = ", ".join(f"{axis} {index}" for axis, index in zip(axes, where, strict=False))
        raise InputError(f"{place} holds {array[where]}, which is not {field.rule(blocks)}")
    return array.astype(field.dtype, copy=False)


def require_shape(graph: Topology, shape: tuple[int, ...]) -> None:
    if shape[: len(graph.shape)] == graph.shape and 0 not in shape:
        return
    if graph.shape == (graph.n, graph.n) and len(shape) > 1 and shape[0] == shape[1] != graph.n:
        raise InputError(f"the code has n = {graph.n}, but the matrix has {shape[0]} rows")
    sides = ", ".join(map(str, graph.shape))
    raise InputError(
        f"a word on {graph.description} has shape {graph.shape} or ({sides}, B), not {shape}"
    )


def label_values(graph: Topology, field: FiniteField, array: NDArray[Any]) -> Symbols:
    axes = ("row", "column") if len(graph.shape) == 2 else ("edge",)
    return as_symbols(array, array.ndim > len(graph.shape), axes, field)


def checked_labeling(matrix: ArrayLike) -> Bytes:
    """A user's symmetric matrix of bits, or of blocks of bytes."""
    array = numeric_array("the labeling matrix", matrix)
    if array.ndim not in (2, 3) or array.shape[0] != array.shape[1] or array.size == 0:
        raise InputError(f"a labeling matrix has shape (n, n) or (n, n, B), not {array.shape}")
    labels = as_symbols(array, array.ndim == 3, ("row", "column"))
    require_symmetric(labels)
    return labels


def without(graph: Topology, labels: NDArray[Any], erased: Ints) -> NDArray[Any]:
    """A copy with zero on the `erased` edges, whatever stood there."""
    labels = labels.copy()
    set_labels(graph, labels, erased, np.zeros((), labels.dtype))
    if graph.blank_cells()[0].size:  # a failed node is usually wiped with its cell on the diagonal
        counts = np.bincount(np.concatenate(graph.ends(erased)), minlength=graph.n)
        failed = np.flatnonzero(counts == graph.degree)
        labels[graph.blank_cells(failed)] = np.zeros((), labels.dtype)
    return labels


def require_labeling(graph: Topology, labels: Symbols) -> None:
    """Both cells of an undirected edge agree, and a cell that is no edge is zero."""
    if graph.mirrored:
        require_symmetric(labels)
    if len(loops := np.argwhere(labels[graph.blank_cells()])):
        raise InputError(
            f"row {loops[0, 0]}, column {loops[0, 0]} must be zero: a simple graph has no loops"
        )


def set_labels(graph: Topology, labels: NDArray[Any], edges: Ints, values: ArrayLike) -> None:
    cells = graph.cells(edges)
    labels[cells] = values
    if graph.mirrored:
        labels[cells[::-1]] = values


def flat_cells(graph: Topology) -> Ints:
    """For each edge, the places of its cell and of a second one or -1, counted row after row."""
    cells = graph.cells(np.arange(graph.num_edges))
    first = np.ravel_multi_index(cells, graph.shape)
    second = np.ravel_multi_index(cells[::-1], graph.shape) if graph.mirrored else first
    return np.column_stack([first, np.where(second == first, -1, second)])


def by_edge(graph: Topology, labels: NDArray[Any]) -> NDArray[Any]:
    """The labels in the order of the edges."""
    if not graph.mirrored:
        return labels.reshape(graph.num_edges, *labels.shape[len(graph.shape) :])
    rows = [row[:length] for row, length in zip(labels, _row_lengths(graph), strict=True)]
    return np.concatenate(rows, dtype=labels.dtype)


def from_edges(graph: Topology, values: Symbols) -> Symbols:
    """The inverse of `by_edge`."""
    if not graph.mirrored:
        return values.reshape(*graph.shape, *values.shape[1:])
    labels = np.zeros((*graph.shape, *values.shape[1:]), values.dtype)
    start = 0
    for row, length in zip(labels, _row_lengths(graph), strict=True):
        row[:length] = values[start : start + length]
        start += length
    _mirror_lower_triangle(labels)
    return labels


def _row_lengths(graph: Topology) -> range:
    """The edges in each row of the lower triangle."""
    return range(1, graph.n + 1) if graph.has_loops else range(graph.n)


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
    are_bits = labels.ndim == 2 and labels.dtype == np.uint8 and labels.max(initial=0) <= 1
    if are_bits and _bits_are_symmetric(labels):
        return
    for i in range(0, len(labels), _TILE):
        for j in range(0, i + 1, _TILE):
            tile = labels[i : i + _TILE, j : j + _TILE]
            mirror = labels[j : j + _TILE, i : i + _TILE]
            differs = tile != mirror.swapaxes(0, 1)
            if differs.any():
                row, column = np.argwhere(differs)[0, :2] + (i, j)
                raise NotSymmetric(
                    f"the matrix is not symmetric: row {row}, column {column} differs from "
                    f"row {column}, column {row} (counting from 0)"
                )


def _mirror_lower_triangle(labels: NDArray[Any]) -> None:
    """Fill in an upper triangle that is zero so far."""
    for i in range(0, len(labels), _TILE):
        for j in range(0, i, _TILE):
            tile = labels[i : i + _TILE, j : j + _TILE]
            labels[j : j + _TILE, i : i + _TILE] = tile.swapaxes(0, 1)
        tile = labels[i : i + _TILE, i : i + _TILE]
        tile |= tile.swapaxes(0, 1).copy()
