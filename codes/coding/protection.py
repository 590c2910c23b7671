"""A user's weights as the first nodes of a word, with redundancy and a checksum on spare nodes.

docs/formats/words.md describes the format.
"""

import hashlib
from functools import cached_property

import numpy as np
from xxhash import xxh3_128_digest

from graphcodes.codes.algebra.linear import row_reduce
from graphcodes.codes.base.arrays import Bytes, Ints
from graphcodes.codes.base.errors import InputError, InternalError
from graphcodes.codes.code.code import Code
from graphcodes.codes.coding.encoder import require_word_size
from graphcodes.codes.coding.filling import Filler
from graphcodes.codes.coding.systematic import redundancy_edges
from graphcodes.codes.graphs.labeling import by_edge, set_labels

_SEAL_BYTES = 16  # of each block that holds a part of the seal
_LEAST_SEAL_BITS = 32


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

    @cached_property
    def _filler(self) -> Filler:
        return Filler(self.code, self._redundancy)

    def word(self, weights: Bytes, used: Bytes) -> Bytes:
        """For k x k blocks of bytes. `used` has the bits of a block that are no padding."""
        graph, (k, _, size) = self.code.graph, weights.shape
        require_word_size(self.code, size)
        labels = np.zeros((*graph.shape, size), np.uint8)
        labels[:k, :k] = weights
        set_labels(graph, labels, self.seal_edges, self._seal(self.checksum(labels), used))
        return self._filler.encode(np.delete(by_edge(graph, labels), self._redundancy, axis=0))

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
