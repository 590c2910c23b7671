"""The code that a library's encoder implements, found by calling it.

A linear encoder is known by what it makes of each single bit. Most do the same to every byte or
word of a block, or to the words at one place in all its sub-chunks. So only the first such piece is
probed, and random blocks confirm the rest.
"""

from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from functools import cache, partial
from typing import Any

import numpy as np

from graphcodes.codes.base.arrays import Bytes
from graphcodes.codes.base.clock import checkpoint
from graphcodes.codes.base.errors import InputError, brief, whole_number
from graphcodes.codes.base.wording import count
from graphcodes.codes.code.code import Code, code_of_rows
from graphcodes.codes.code.provenance import noted
from graphcodes.codes.fields.finite_field import BINARY, FiniteField, Symbols, finite_field
from graphcodes.codes.graphs.kinds import Disks
from graphcodes.codes.loading.placing import placed
from graphcodes.codes.loading.spec import declared

MAX_DATA_BYTES = 1 << 18  # in the K blocks of one call
MAX_PROBED_BITS = 1 << 28  # the bits of a piece of all data blocks, times those of the parity
_NOT_LINEAR = (
    "encode is not linear: the parity of an XOR of messages is not the XOR of their parities. "
    "It may work modulo a number, keep state between calls, or have a fault"
)

Encode = Callable[[Bytes], Bytes]  # from a row for each data block to one for each parity block


def from_encoder(
    encode: Callable[[list[bytes]], Iterable[Any]],
    *,
    data: int,
    parity: int,
    size: int = 1,
    name: str = "custom",
    place: Iterable[int] | None = None,
) -> Code:
    """The code on disks that `encode` implements. rho defaults to `parity`.

    `encode` gets a list of `data` blocks, each of `size` bytes, and returns the `parity` blocks. It
    is refused unless it is linear on random blocks. If it multiplies bytes or 16-bit words in some
    field, then the code is over that field, and otherwise it is binary. `place` has the node that
    holds each block, data first.

    >>> def raid5(blocks):
    ...     return [bytes([blocks[0][0] ^ blocks[1][0]])]
    >>> from_encoder(raid5, data=2, parity=1).parity_check_matrix()
    array([[1, 1, 1]], dtype=uint8)
    """
    if not callable(encode):
        raise InputError(f"encode must be a function of the data blocks, not {brief(encode)}")
    Disks.declared(data, parity, 1)  # checks both numbers
    size = whole_number(f"size, with {count(data, 'data block')},", size, 1, MAX_DATA_BYTES // data)
    checked = partial(_parities, encode, parity)
    messages, parities = _linear_samples(checked, data, size)
    images, chunks = _images(checked, messages, parities)
    field, matrix, symbols = _as_matrix(images)

    graph = Disks.declared(data, parity, len(matrix) // parity)
    rows = np.hstack([matrix, np.eye(len(matrix), dtype=field.dtype)])
    code = code_of_rows(name, graph, rows, field)
    how = f"an encoder, probed on blocks of {count(size, 'byte')}; {symbols}"
    if (piece := images.shape[1]) < size:
        how += f"; it does the same to each piece of {count(piece, 'byte')}"
        how += f", taken from {chunks} sub-chunks" if chunks > 1 else ""
    code = declared(noted(code, reading=how, is_derived=True), graph.split)
    return code if place is None else placed(code, place)


def _parities(encode: Callable[..., Any], parity: int, message: Bytes) -> Bytes:
    checkpoint()
    made, size = encode([block.tobytes() for block in message]), message.shape[1]
    if not isinstance(made, Iterable) or isinstance(made, str | bytes | bytearray):
        raise InputError(f"encode must return a list of the parity blocks, not {brief(made)}")
    blocks = [_as_bytes(block) for block in made]
    if len(blocks) != parity:
        raise InputError(
            f"encode must return the {count(parity, 'parity block')} alone, but it returned "
            f"{count(len(blocks), 'block')}"
        )
    if other := {len(block) for block in blocks} - {size}:
        raise InputError(
            f"a parity block must have {count(size, 'byte')}, as the data blocks do, not "
            f"{min(other)}. Cut off any header, or give a size that needs no padding"
        )
    return np.frombuffer(b"".join(blocks), np.uint8).reshape(parity, size)


def _as_bytes(block: Any) -> bytes:
    with suppress(TypeError, ValueError):
        return bytes(block) if isinstance(block, list | tuple) else memoryview(block).tobytes()
    raise InputError(f"a parity block must be bytes or an array, not {brief(block)}")


def _linear_samples(encode: Encode, data: int, size: int) -> tuple[Bytes, Bytes]:
    """Random messages and their parities. Each byte takes every value, in case a table is wrong."""
    if encode(np.zeros((data, size), np.uint8)).any():
        raise InputError(
            "encode is not linear: blocks of zeros give parity that is not zero. If it adds a "
            "header or a checksum, cut that off"
        )
    every = np.broadcast_to(np.arange(256, dtype=np.uint8)[:, None, None], (256, data, size))
    messages = np.random.default_rng(0).permuted(every, axis=0)
    parities = np.array([encode(message) for message in messages])
    for k in range(len(messages)):
        if (encode(messages[k] ^ messages[k - 1]) != parities[k] ^ parities[k - 1]).any():
            raise InputError(_NOT_LINEAR)
    return messages, parities


def _images(encode: Encode, messages: Bytes, parities: Bytes) -> tuple[Bytes, int]:
    """For the shortest piece that will do, the parity of each of its bits; and its sub-chunks.

    The axes are the data block, its byte and the bit; and then the parity block and its byte.
    """
    (_, data, size), parity = messages.shape, parities.shape[1]
    probe = cache(partial(_probe, encode, data, size))
    divisors = [length for length in range(1, size + 1) if size % length == 0]
    shapes = [(c * word, c) for c in divisors for word in divisors if size % (c * word) == 0]
    for piece, chunks in sorted(shapes):
        if 64 * data * parity * piece * size > MAX_PROBED_BITS and piece > 2:
            raise InputError(
                f"encode mixes bytes that lie far apart, and blocks of {size:,} bytes are too "
                "large to probe bit by bit. Give a smaller size, and with it a smaller packet size"
            )
        # Piece after piece, each with a word from the same place in every sub-chunk.
        order = np.arange(size).reshape(chunks, -1, piece // chunks).swapaxes(0, 1).ravel()
        own = order[:piece].tolist()
        if not any(probe(byte)[..., order[piece:]].any() for byte in own):
            images = np.stack([probe(byte)[..., own] for byte in own], axis=1)
            if _predict(images, messages[..., order], parities[..., order]):
                return images, chunks
    raise InputError(_NOT_LINEAR)


def _probe(encode: Encode, data: int, size: int, byte: int) -> Bytes:
    def with_one(block: int, bit: int) -> Bytes:
        message = np.zeros((data, size), np.uint8)
        message[block, byte] = 1 << bit
        return encode(message)

    return np.array([[with_one(block, bit) for bit in range(8)] for block in range(data)])


def _predict(images: Bytes, messages: Bytes, parities: Bytes) -> bool:
    """Whether each piece of the parities is the sum of the images of the bits in that piece."""
    data, piece, _, parity, _ = images.shape
    rest = parities.reshape(len(messages), parity, -1, piece).swapaxes(1, 2).copy()
    for block, byte in np.ndindex(data, piece):
        checkpoint()
        of_byte = np.zeros((1, parity, piece), np.uint8)
        for image in images[block, byte]:
            of_byte = np.concatenate([of_byte, of_byte ^ image])
        rest ^= of_byte[messages[:, block, byte::piece]]
    return not rest.any()


def _as_matrix(images: Bytes) -> tuple[FiniteField, Symbols, str]:
    """The field, the parity rows over it, and in words what a symbol is."""
    data, piece = images.shape[:2]
    by_bit = images.reshape(data * piece, 8, -1)
    lowest = by_bit[:, :1] & 1
    if np.array_equal(by_bit, lowest << np.arange(8, dtype=np.uint8)[:, None]):
        return BINARY, lowest[:, 0].T, "it XORs whole bytes, so one bit stands for each"
    for words, name in _as_words(images):
        if field := _field_of(words):
            return field, words[:, 0].T, f"it multiplies {name} in {field.description}"
    bits = np.unpackbits(by_bit.reshape(8 * data * piece, -1), axis=1, bitorder="little")
    return BINARY, bits.T, "symbol 8b + i of a disk is the bit 2^i of its byte b"


def _as_words(images: Bytes) -> Iterator[tuple[Symbols, str]]:
    """For each kind of word: the axes are the data word, its bit, and the parity word."""
    data, piece = images.shape[:2]
    yield images.reshape(data * piece, 8, -1), "bytes"
    if piece % 2 == 0:
        pairs = np.ascontiguousarray(images).reshape(data * piece // 2, 2, 8, -1)
        for ordered, dtype, name in ((pairs, "<u2", "little"), (pairs[:, ::-1], ">u2", "big")):
            words = np.ascontiguousarray(ordered).reshape(len(pairs), 16, -1).view(dtype)
            yield words.astype(np.uint16), f"{name}-endian 16-bit words"


def _field_of(words: Symbols) -> FiniteField | None:
    """In a product, the image of each bit is x times that of the bit below it."""
    q, lower, upper = 1 << words.shape[1], words[:, :-1], words[:, 1:]
    carries = lower >= q // 2
    # Where doubling overflows, it shows the modulus. If it never does, any modulus will do.
    modulus = 2 * int(lower[carries][0]) ^ int(upper[carries][0]) if carries.any() else None
    with suppress(InputError):
        field = finite_field(q, modulus)
        if np.array_equal(field.multiply(lower, 2), upper):
            return field
    return None
