"""The tables that `byte_maps.py` takes."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from graphcodes.codes.base.arrays import Bytes, Ints
from graphcodes.codes.fields.finite_field import FiniteField


class ByteTables(NamedTuple):
    """For each of the 256 factors, its map in both forms."""

    matrices: Bytes  # 8 bytes, of which byte 7 - i has the input bits that add to output bit i
    halves: Bytes  # 32 bytes: the images of the 16 low halves of a byte, then of the high halves


def byte_tables(
    field: FiniteField, source: int = 0, target: int = 0, factor: int = 0
) -> ByteTables:
    """For each byte of a factor, the map from a byte of a symbol to a byte of their product.

    Where an element has two bytes, the three arguments choose among them by their shifts.
    """

    def images(inputs: Ints) -> Bytes:
        factors, symbols = (np.arange(256) << factor) % field.q, (inputs << source) % field.q
        return (field.multiply(factors[:, None], symbols) >> target).astype(np.uint8)

    bits = np.unpackbits(images(1 << np.arange(8))[:, None], axis=1)  # the highest bit first
    matrices = np.packbits(bits, axis=2, bitorder="little")
    halves = images(np.concatenate([np.arange(16), np.arange(16) << 4]))
    return ByteTables(matrices.ravel(), halves.ravel())


def for_look_up(entries: ArrayLike) -> NDArray[np.int32]:
    """Up to 128 bytes along the last axis: as they are, and each plus that 16 places before."""
    plain = np.asarray(entries, np.uint8)
    tables = np.zeros((*plain.shape[:-1], 256), np.uint8)
    tables[..., : plain.shape[-1]] = plain
    tables[..., 128:] = tables[..., :128]
    tables[..., 144:] ^= tables[..., :112]
    return tables.view(np.int32).ravel()
