"""The general erasure decoder, and the choice between it and the special ones."""

from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from graphcodes.codes.base.errors import InputError
from graphcodes.codes.code.code import Code, checked_code
from graphcodes.codes.coding import algebraic_decoder, paper_decoder
from graphcodes.codes.coding.erasure import InconsistentWord, MisreadWord, erased_edges
from graphcodes.codes.coding.filling import Filler
from graphcodes.codes.coding.words import restored
from graphcodes.codes.graphs.labeling import NotSymmetric, label_values, without
from graphcodes.codes.graphs.topology import Cover

Edges = Iterable[Iterable[int]]


class Decoder:
    """A plan for one erasure, to be used on any number of words.

    The erasure is all edges at the `failed` nodes, and the further `edges`.

    >>> from graphcodes import load_code
    >>> Decoder(load_code("c2", 7), failed=[0, 3]).hidden_dimension
    0
    >>> Decoder(load_code("c2", 9), failed=[0, 3]).hidden_dimension
    2
    """

    def __init__(
        self, code: Code, failed: Iterable[int] = (), edges: Iterable[Iterable[int]] = ()
    ) -> None:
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
        if method == "paper":
            return paper_decoder.paper_decode(code, word, nodes)
        return algebraic_decoder.algebraic_decode(code, word, nodes)
    except NotSymmetric as error:
        raise NotSymmetric(f"{error}. If a node is corrupted, --locate can find it") from None
    except MisreadWord:
        raise
    except InconsistentWord:
        if (array := np.asarray(word)).dtype.kind in "iuf" and array.ndim == len(code.graph.shape):
            try:
                erased = erased_edges(code.graph, nodes, edges)
                label_values(code.graph, code.field, without(code.graph, array, erased))
            except InputError as error:
                raise MisreadWord(
                    f"{error}; and taken bit by bit as {array.dtype}, the surviving edges "
                    "contradict the checks"
                ) from None
        raise
