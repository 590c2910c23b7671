"""The sums of a symmetric labeling matrix over S_h, D_m and T_s, a row or more at a time."""

from math import gcd

import numpy as np

from graphcodes.codes.graphs.edges import Bytes

_ROWS = 128


def neighbourhood_sums(labels: Bytes) -> Bytes:
    nodes = np.arange(len(labels))
    return np.asarray(np.bitwise_xor.reduce(labels, axis=1) ^ labels[nodes, nodes])


def diagonal_sums(labels: Bytes) -> Bytes:
    """Shear bands of the lower triangle so that each diagonal becomes a column."""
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
    return sums[:n] ^ sums[n : 2 * n]


def slope_sums(labels: Bytes, a: int, loops: bool) -> Bytes:
    n = len(labels)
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
    return sums
