"""The general erasure decoder, and the choice between it and the special ones.

A special decoder says when it `applies`, and gives the `failed_rows` from the sums of the surviving
edges in each check.
"""

from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from graphcodes.codes.base.arrays import Bytes, Ints
from graphcodes.codes.base.errors import InputError, brief
from graphcodes.codes.code.code import Code, checked_code
from graphcodes.codes.coding import algebraic_decoder, paper_decoder
from graphcodes.codes.coding.erasure import InconsistentWord, MisreadWord, erased_edges
from graphcodes.codes.coding.filling import Filler
from graphcodes.codes.coding.words import restored, surviving_values
from graphcodes.codes.graphs.labeling import NotSymmetric, require_symmetric, without
from graphcodes.codes.graphs.topology import Cover

Edges = Iterable[Iterable[int]]
SPECIAL_DECODERS = {"paper": paper_decoder, "algebraic": algebraic_decoder}


class Decoder:
    """A plan for one erasure, to be used on any number of words.

    The erasure is all edges at the `failed` nodes, and the further `edges`.

    >>> from graphcodes import load_code
    >>> Decoder(load_code("c2", 7), failed=[0, 3]).hidden_dimension
    0
    >>> Decoder(load_code("c2", 9), failed=[0, 3]).hidden_dimension
    2
    """

    def __init__(self, code: Code, failed: Iterable[int] = (), edges: Edges = ()) -> None:
        self._filler = Filler(checked_code(code), erased_edges(code.graph, failed, edges))

    @property
    def hidden_dimension(self) -> int:
        """The dimension of the codewords that lie on erased edges only. Zero means decodable."""
        return self._filler.hidden_dimension

    def decode(self, matrix: ArrayLike) -> NDArray[Any]:
        """The codeword that agrees with `matrix` on the surviving edges, as a new array.

        `matrix` is a word as `Encoder` makes it, in the same dtype. Anything may stand on the
        erased edges. Raises `AmbiguousErasure` if several codewords fit, `InconsistentWord` if
        none does, and `DecodeError` if the word holds packed data that fails its checksum.
        """
        return restored(self._filler.code, self._filler.erased, matrix, self._filler.decode)


def best_method(code: Code, failures: int, bits: bool) -> str:
    """The algebraic decoder takes a block bit by bit, where the general one takes it whole."""
    if paper_decoder.applies(code, failures):
        return "paper"
    return "algebraic" if bits and algebraic_decoder.applies(code, failures) else "general"


def decoded_by(code: Code, word: Any, nodes: Cover, edges: Edges, method: str) -> NDArray[Any]:
    try:
        if method == "general":
            return Decoder(code, nodes, edges).decode(word)
        if edges:
            raise InputError(f"the {method} decoder restores whole nodes, not single edges")
        return special_decode(method, code, word, nodes)
    except NotSymmetric as error:
        raise NotSymmetric(f"{error}. If a node is corrupted, --locate can find it") from None
    except MisreadWord:
        raise
    except InconsistentWord:
        if (array := np.asarray(word)).dtype.kind in "iuf" and array.ndim == len(code.graph.shape):
            try:
                surviving_values(code, erased_edges(code.graph, nodes, edges), array)
            except InputError as error:
                raise MisreadWord(
                    f"{error}; and taken bit by bit as {array.dtype}, the surviving edges "
                    "contradict the checks"
                ) from None
        raise


def special_decode(method: str, code: Code, matrix: ArrayLike, nodes: Cover) -> NDArray[Any]:
    """The codeword that agrees with `matrix` away from the failed `nodes`."""
    decoder = SPECIAL_DECODERS[method]
    if not decoder.applies(code, len(nodes)):
        raise InputError(
            f"the {method} decoder needs {decoder.NEEDS}, and takes bits on the undirected graph "
            f"only. This is {code.name} over {code.field.name} on {code.graph.description}, and "
            f"the failed nodes are {brief(list(nodes))}; the general decoder takes any code"
        )
    erased = code.graph.edges_at(nodes)

    def solve(received: Bytes) -> Bytes:
        labels = without(code.graph, received, erased)
        require_symmetric(labels)
        syndrome = code.syndrome(labels)
        if nodes:
            for node, row in zip(nodes, decoder.failed_rows(code, syndrome, nodes), strict=True):
                labels[node] = labels[:, node] = row
        _require_codeword(code, syndrome, erased, labels)
        return labels

    return restored(code, erased, matrix, solve)


def _require_codeword(code: Code, syndrome: Bytes, erased: Ints, labels: Bytes) -> None:
    """A decoder's steps assume a codeword. This confirms that with its rows every check holds."""
    sums = np.concatenate([syndrome, syndrome[:1]])
    values, table = labels[code.graph.cells(erased)], code.table(erased)
    if values.ndim == 1:
        odd = np.bincount(table[:, values == 1].ravel(), minlength=len(sums)) & 1
        sums ^= odd.astype(np.uint8)
    else:
        for checks in table:
            np.bitwise_xor.at(sums, checks, values)
    if sums[:-1].any():
        raise InconsistentWord
