"""The general erasure decoder: any code, any erased nodes or edges."""

from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from graphcodes.codes.algebra.gf2.dense import from_bytes, to_bytes
from graphcodes.codes.algebra.gf2.elimination import Elimination
from graphcodes.codes.algebra.rank import column_system
from graphcodes.codes.code import Code, checked_code
from graphcodes.codes.coding.erasure import AmbiguousErasure, InconsistentWord, erased_edges
from graphcodes.codes.coding.payloads import as_blocks, from_blocks, is_plain
from graphcodes.codes.graphs.edges import Bytes, Ints
from graphcodes.codes.graphs.labeling import checked_labeling, set_edges


class Decoder:
    """A plan for one erasure, to be used on any number of words.

    The erasure is all edges at the `failed` nodes, and the further `edges`.

    >>> from graphcodes.codes.constructions.slopes import SlopeCode
    >>> Decoder(SlopeCode(7), failed=[0, 3]).hidden_dimension
    0
    >>> Decoder(SlopeCode(9), failed=[0, 3]).hidden_dimension
    2
    """

    def __init__(
        self, code: Code, failed: Iterable[int] = (), edges: Iterable[Iterable[int]] = ()
    ) -> None:
        self._code = checked_code(code)
        self._erased = erased_edges(code.n, failed, edges)
        self._elimination = Elimination(column_system(code, self._erased))

    @property
    def hidden_dimension(self) -> int:
        """The dimension of the codewords that lie on erased edges only. Zero means decodable."""
        return self._elimination.nullity

    def decode(self, matrix: ArrayLike) -> NDArray[Any]:
        """The codeword that agrees with `matrix` outside the erasure, as a new array.

        `matrix` has shape (n, n) for bits or (n, n, B) for blocks of bytes; any other array is
        decoded bit by bit and keeps its dtype. What stands at erased positions is ignored. Raises
        `InconsistentWord` or `AmbiguousErasure`.
        """
        square = self._code.n, self._code.n
        if (
            isinstance(matrix, np.ndarray)
            and matrix.shape[:2] == square
            and not is_plain(matrix, 2)
        ):
            blocks = as_blocks(matrix, 2).copy()
            set_edges(blocks, self._erased, 0)
            if not is_plain(from_blocks(blocks, matrix, 2), 2):
                return self._decode_bytes_of(matrix)
        return self._decode_symbols(matrix)

    def _decode_bytes_of(self, matrix: NDArray[Any]) -> NDArray[Any]:
        return from_blocks(self._decode_symbols(as_blocks(matrix, 2)), matrix, 2)

    def _decode_symbols(self, matrix: ArrayLike) -> Bytes:
        labels = checked_labeling(matrix, self._code.n, self._erased)
        values = fill_in(self._code, self._elimination, self._erased, labels)
        if self.hidden_dimension:
            hidden = to_bytes(self._elimination.null_space(most=1), values[0].size)
            other = labels.copy()
            set_edges(other, self._erased, values ^ hidden.reshape(values.shape))
            raise AmbiguousErasure(labels, other, self.hidden_dimension)
        return labels


def fill_in(code: Code, elimination: Elimination, erased: Ints, labels: Bytes) -> Bytes:
    """Set the erased edges, which are zero so far, so that every check holds. Return them."""
    symbol = labels.shape[2:]
    size = int(np.prod(symbol))
    solution = elimination.solve(from_bytes(code.syndrome(labels).reshape(code.num_checks, size)))
    if solution is None:
        raise InconsistentWord
    values = to_bytes(solution, size).reshape(len(erased), *symbol)
    set_edges(labels, erased, values)
    return values
