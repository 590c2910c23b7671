"""Arrays of any fixed-size dtype as blocks of bytes, which a binary code takes bit by bit."""

from functools import cache
from math import prod
from typing import Any

import numpy as np
from numpy.typing import NDArray

from graphcodes.codes.base.arrays import Bytes
from graphcodes.codes.base.errors import InputError, brief


def is_array(values: object) -> bool:
    """Whether it has a dtype of its own, as a list of Python numbers has not."""
    return hasattr(values, "__array__")


def exact_array(name: str, values: Any) -> NDArray[Any]:
    """`values` as a plain array. What such an array would not give back is refused."""
    require_unmasked(name, values)
    try:
        array = np.asarray(values)
    except ValueError:
        raise InputError(f"{name} must be a rectangular array") from None
    if array.dtype.hasobject or not array.itemsize:
        raise InputError(f"{name} must have a dtype of fixed size, not {array.dtype}")
    if not is_array(values):
        originals = np.array(values, object)
        for given, held in zip(originals.flat, array.astype(object).flat, strict=True):
            is_kept = isinstance(given, np.generic) and given.dtype == array.dtype
            if not is_kept and given != held and given == given:  # NaN differs from itself
                raise InputError(
                    f"{name} holds {brief(given)}, which an array of {array.dtype} turns into "
                    f"{brief(held)}; pass an array with the dtype that you mean"
                )
    return array


def require_unmasked(name: str, values: Any) -> None:
    if _is_masked(values):
        raise InputError(
            f"{name} has masked entries, and a word cannot keep a mask: "
            "fill them with .filled(VALUE), or store .data and .mask apart"
        )


def _is_masked(values: Any, depth: int = 0) -> bool:
    if isinstance(values, list | tuple):
        return depth < 64 and any(_is_masked(item, depth + 1) for item in values)
    if not (isinstance(values, np.ndarray) and hasattr(values, "mask")):
        return False
    return isinstance(values, np.ma.MaskedArray) and any(np.ma.getmaskarray(values).tobytes())


def as_blocks(array: NDArray[Any], axes: int) -> Bytes:
    """All that stands at each place of the first `axes` axes, as its bytes. Padding is zero."""
    if array.dtype == np.uint8 and array.ndim == axes + 1:
        return array
    items = np.ascontiguousarray(array).reshape(-1).view(np.uint8).reshape(-1, array.itemsize)
    if not (used := used_bits(array.dtype)).all():
        items = items & used
    return items.reshape((*array.shape[:axes], array.itemsize * prod(array.shape[axes:])))


def from_blocks(blocks: Bytes, like: NDArray[Any], axes: int) -> NDArray[Any]:
    """The inverse of `as_blocks(like, axes)`, with other sizes in the first axes."""
    items = np.ascontiguousarray(blocks).reshape(-1).view(like.dtype)
    return items.reshape((*blocks.shape[:-1], *like.shape[axes:]))


@cache
def used_bits(dtype: np.dtype[Any]) -> Bytes:
    """A mask of the bits that belong to an item's value. A copy need not keep the others."""
    if dtype.subdtype:
        return np.tile(used_bits(dtype.base), prod(dtype.shape))
    used = np.zeros(dtype.itemsize, np.uint8)
    if dtype.fields:
        for part, start, *_ in dtype.fields.values():
            used[start : start + part.itemsize] |= used_bits(part)
    elif dtype.char in "gG" and np.finfo(np.longdouble).nmant == 63:  # x86 uses 10 bytes of 16
        numbers = used.reshape(-1, np.dtype(np.longdouble).itemsize)
        numbers[:, slice(10) if dtype.isnative else slice(-10, None)] = 255
    else:
        used[:] = 1 if dtype.kind == "b" else 255
    return used
