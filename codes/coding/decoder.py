"""The general erasure decoder: any code, any erased nodes or edges."""

from collections.abc import Iterable
from typing import Any

from numpy.typing import ArrayLike, NDArray

from graphcodes.codes.code.code import Code, checked_code
from graphcodes.codes.coding.erasure import erased_edges
from graphcodes.codes.coding.filling import Filler
from graphcodes.codes.coding.words import restored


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
