"""Choosing among the decoders, and saying what a failure of theirs may mean."""

from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from graphcodes.codes.base.errors import InputError
from graphcodes.codes.code.code import Code
from graphcodes.codes.coding import algebraic_decoder, paper_decoder
from graphcodes.codes.coding.decoder import Decoder
from graphcodes.codes.coding.erasure import InconsistentWord, MisreadWord, erased_edges
from graphcodes.codes.graphs.edges import Cover
from graphcodes.codes.graphs.labeling import NotSymmetric, label_values, without

Edges = Iterable[Iterable[int]]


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
