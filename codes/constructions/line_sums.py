"""The sums of a symmetric labeling matrix over S_h, D_m and T_s, a row or more at a time."""

from math import gcd

import numpy as np
from numpy.lib.stride_tricks import as_strided

from graphcodes.codes.base.arrays import Bytes

_ROWS = 128
_STEEP = 16


def neighbourhood_sums(labels: Bytes) -> Bytes:
    nodes = np.arange(len(labels))
    return np.asarray(np.bitwise_xor.reduce(labels, axis=1) ^ labels[nodes, nodes])


def diagonal_sums(labels: Bytes) -> Bytes:
    sums, n = antidiagonal_sums(labels), len(labels)
    return sums[:n] ^ sums[n:]


def antidiagonal_sums(labels: Bytes) -> Bytes:
    """Entry s sums the edges with k + l = s, for s < 2n.

    Shear bands of the lower triangle so that each diagonal becomes a column.
    """
    n, symbol = len(labels), labels.shape[2:]
    sums = np.zeros((2 * n + _ROWS, *symbol), dtype=np.uint8)
    lower = np.tri(_ROWS, dtype=np.uint8).reshape(_ROWS, _ROWS, *(1 for _ in symbol))
    for low in range(0, n, _ROWS):
        high = min(n, low + _ROWS)
        rows = high - low
        band = np.empty((rows, high + rows, *symbol), dtype=np.uint8)
        band[:, :low] = labels[low:high, :low]
        band[:, low:high] = labels[low:high, low:high] * lower[:rows, :rows]
        band[:, high:] = 0
        # Read with rows one cell shorter, row r moves r cells to the right.
        length = high + rows - 1
        sheared = band.reshape(-1, *symbol)[: rows * length].reshape(rows, length, *symbol)
        sums[low : low + length] ^= np.bitwise_xor.reduce(sheared, axis=0)
    return sums[: 2 * n]


def sheared_sums(labels: Bytes, a: int) -> Bytes:
    """Entry s sums the cells (l, k) of the whole matrix with k + a*l = s, for s < (a + 1)n."""
    n, symbol = len(labels), labels.shape[2:]
    sums = np.zeros(((a + 1) * n, *symbol), dtype=np.uint8)
    rows = min(_ROWS, n // (4 * a + 1))
    whole = n - n % rows if rows > 8 and not symbol else 0
    for node in range(whole, n):
        sums[a * node : a * node + n] ^= labels[node]
    if not whole:
        return sums
    # In a band of rows, the cells of one line are a fixed step apart in memory. Only near the
    # band's two ends do lines leave the matrix, so those ends are copied between zeros.
    reach, (down, right) = a * (rows - 1), labels.strides
    ends = np.zeros((rows, 3 * reach), dtype=np.uint8)
    sheared_ends = as_strided(ends[0, reach:], (rows, 2 * reach), (3 * reach - a, 1))
    for low in range(0, whole, rows):
        band, at = labels[low : low + rows], a * low
        middle = as_strided(band[0, reach:], (rows, n - reach), (down - a * right, right))
        sums[at + reach : at + n] ^= np.bitwise_xor.reduce(middle)
        ends[:, reach : 2 * reach] = band[:, :reach]
        sums[at : at + reach] ^= np.bitwise_xor.reduce(sheared_ends[:, :reach])
        ends[:, reach : 2 * reach] = band[:, n - reach :]
        sums[at + n : at + n + reach] ^= np.bitwise_xor.reduce(sheared_ends[:, reach:])
    return sums


def slope_sums(labels: Bytes, a: int, loops: bool) -> Bytes:
    n = len(labels)
    if 0 < a <= _STEEP:
        sums = np.bitwise_xor.reduce(sheared_sums(labels, a).reshape(a + 1, n, *labels.shape[2:]))
    else:
        wide = np.zeros((2 * n, *labels.shape[2:]), dtype=np.uint8)
        for node, row in enumerate(labels):
            shift = a * node % n
            wide[shift : shift + n] ^= row
        sums = wide[:n] ^ wide[n:]
    # That summed ordered pairs. Take out unwanted loops, and restore each edge that cancelled
    # because both its orders lie in one check: those with (a - 1)(i - j) = 0.
    for gap in range(0, n, n // gcd(a - 1, n)):
        if gap or not loops:
            j = np.arange(n - gap)
            np.bitwise_xor.at(sums, (j + gap + a * j) % n, labels[j + gap, j])
    return np.asarray(sums)
