"""A user's weights as the first nodes of a word, with redundancy and a checksum, and back.

docs/formats/words.md describes the format.
"""

import hashlib
from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray
from xxhash import xxh3_128_digest

from graphcodes.codes.algebra.linear import row_reduce
from graphcodes.codes.base.arrays import Bytes, Ints
from graphcodes.codes.base.errors import InputError, InternalError, whole_number
from graphcodes.codes.code.code import Code
from graphcodes.codes.coding.encoder import require_word_size
from graphcodes.codes.coding.erasure import AmbiguousErasure, DecodeError, MisreadWord, erased_edges
from graphcodes.codes.coding.filling import Filler, redundancy_edges
from graphcodes.codes.coding.payloads import as_blocks, exact_array, used_bits
from graphcodes.codes.coding.words import by_bits
from graphcodes.codes.graphs.labeling import by_edge, require_shape, require_symmetric, set_labels
from graphcodes.codes.graphs.topology import checked_nodes
from graphcodes.codes.loading.load import load, on_nodes
from graphcodes.codes.loading.spec import CodeSpec

_SEAL_BYTES = 16  # of each block that holds a part of the seal
_LEAST_SEAL_BITS = 32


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


def _used_in_block(matrix: NDArray[Any]) -> Bytes:
    """The bits of a cell that are no padding."""
    return np.tile(used_bits(matrix.dtype), matrix.size // len(matrix) ** 2)


def asymmetry_of(matrix: NDArray[Any]) -> str | None:
    try:
        require_symmetric(as_blocks(matrix, 2))
    except InputError as error:
        return f"{error}. Bits are compared, so rounding and the signs of 0 and NaN count"
    return None


class Protection:
    """The nodes below `room` can hold weights. All redundancy is on the edges at the others.

    Edges at those spare nodes that the redundancy leaves free hold the seal, which is made from
    the checksum. An optimal code leaves none.
    """

    def __init__(self, code: Code) -> None:
        if not code.field.is_binary or not (code.graph.is_complete and code.graph.has_loops):
            raise InputError(
                "protect needs a binary code on the undirected or the directed graph, not one over "
                f"{code.field.name} on {code.graph.description}"
            )
        self.code, graph = code, code.graph
        # The last edges of a directed graph are whole rows, which meet every node.
        self._redundancy = redundancy_edges(code) if graph.mirrored else _at_last_nodes(code)
        self.room = int(np.maximum(*graph.ends(self._redundancy)).min(initial=code.n))
        self.seal_edges = np.setdiff1d(graph.edges_at(range(self.room, code.n)), self._redundancy)

    def word(self, weights: NDArray[Any]) -> Bytes:
        """With a block of bytes on each edge."""
        graph, k, used = self.code.graph, len(weights), _used_in_block(weights)
        require_word_size(self.code, len(used))
        labels = np.zeros((*graph.shape, len(used)), np.uint8)
        labels[:k, :k] = as_blocks(weights, 2)
        set_labels(graph, labels, self.seal_edges, self._seal(self.checksum(labels), used))
        message = np.delete(by_edge(graph, labels), self._redundancy, axis=0)
        return Filler(self.code, self._redundancy).encode(message)

    def checksum(self, word: Bytes) -> str:
        return xxh3_128_digest(word[: self.room, : self.room].tobytes()).hex()

    def seal_holds(self, word: Bytes, used: Bytes) -> bool | None:
        """None if the word has no seal, or one so short that it may hold by chance."""
        found = word[self.code.graph.cells(self.seal_edges)]
        if not found.any():
            return None
        if not np.array_equal(found, self._seal(self.checksum(word), used)):
            return False
        bits = len(self.seal_edges) * int(np.bitwise_count(used[:_SEAL_BYTES]).sum())
        return True if bits >= _LEAST_SEAL_BITS else None

    def _seal(self, checksum: str, used: Bytes) -> Bytes:
        seal = np.zeros((len(self.seal_edges), len(used)), np.uint8)
        start = seal[:, :_SEAL_BYTES]
        noise = hashlib.shake_128(f"graphcodes-seal 1 {checksum}".encode()).digest(start.size)
        start[:] = np.frombuffer(noise, np.uint8).reshape(start.shape)
        start[:1, 0] |= 1  # a seal is never zero
        return seal & used


def rank_of(code: Code) -> int:
    known = code.known_rank()
    return len(redundancy_edges(code)) if known is None else known


def _at_last_nodes(code: Code) -> Ints:
    """A basis of the columns, picked greedily at the last node, then at the one before it..."""
    graph, rank = code.graph, rank_of(code)
    for spare in range(code.n + 1):
        if graph.singleton_bound(spare) >= rank:
            edges = graph.edges_at(range(code.n - spare, code.n))
            code.require_table(len(edges))
            edges = edges[np.argsort(np.maximum(*graph.ends(edges)), kind="stable")][::-1]
            if len(basis := edges[row_reduce(code.field, code.symbols(edges).T)[1]]) == rank:
                return np.sort(basis)
    raise InternalError(f"the columns of {code.name} do not have the rank {rank}")


def recovered(
    spec: CodeSpec,
    matrix: ArrayLike,
    nodes: int,
    failed: Iterable[int],
    directed: bool | None,
    checksum: str | None,
) -> NDArray[Any]:
    """Unless `directed` is given, an asymmetric matrix is tried as directed, under its checksum."""
    failed = list(failed) if isinstance(failed, Iterator) else failed
    word = wiped(matrix, failed)
    asymmetry = asymmetry_of(word)
    is_guess = directed is None and bool(asymmetry) and spec.is_built_in
    try:
        spec = replace(spec, graph="directed") if directed or is_guess else spec
        n = len(word) if spec.is_family else None
        built = on_nodes(load(spec, n), n)
        return weights_in(built, word, nodes, failed, checksum, needs_checksum=is_guess)
    except (InputError, DecodeError) as error:
        if is_guess and not isinstance(error, AmbiguousErasure):
            raise MisreadWord(f"{asymmetry}. It was tried as directed, but {error}") from None
        raise


def weights_in(
    code: Code,
    word: NDArray[Any],
    nodes: int,
    failed: Iterable[int],
    checksum: str | None,
    needs_checksum: bool = False,
) -> NDArray[Any]:
    """Where no node has failed, all its parity can stand in for a checksum."""
    protection = Protection(code)
    k = whole_number("nodes", nodes, 1, protection.room)
    require_shape(code.graph, word.shape)
    filler = Filler(code, erased_edges(code.graph, failed, ()))
    whole = by_bits(code, word, filler.decode)
    blocks = as_blocks(whole, 2)
    sealed = protection.seal_holds(blocks, _used_in_block(word))
    if sealed is False or checksum not in (None, protection.checksum(blocks)):
        raise DecodeError(
            "the weights fail their checksum: a surviving label was wrong, the matrix was cast to "
            "another dtype, or it was made with another code"
        )
    if not (sealed or checksum):
        if needs_checksum:
            raise InputError("no checksum shows that it is directed; if it is, pass directed=True")
        if len(filler.erased) or not blocks.any():  # a wiped matrix fits all checks
            raise InputError(
                "this matrix has no checksum in it, so the weights could not be checked. Pass the "
                "checksum that `protect` gave; without one, `decode` restores the word unchecked"
            )
    return whole[:k, :k].copy()
