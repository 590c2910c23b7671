"""The image of each check under a map of the nodes, for a code that proposes none."""

from collections.abc import Iterator
from functools import cached_property

import numpy as np

from graphcodes.codes.algebra.gf2.elimination import Elimination
from graphcodes.codes.algebra.rank import column_system, row_space
from graphcodes.codes.code import Code
from graphcodes.codes.constructions.listed import rows_of
from graphcodes.codes.graphs.edges import Ints, edge_ends, edge_numbers


class CheckImages:
    """Each image is matched to an equal check, or else written as a sum of checks."""

    def __init__(self, code: Code) -> None:
        self._code = code
        self._suspect = 0  # the check that sank the last candidate usually sinks the next

    @cached_property
    def _rows(self) -> list[Ints]:
        return rows_of(self._code)

    @cached_property
    def _numbers(self) -> dict[bytes, int]:
        return {row.tobytes(): number for number, row in enumerate(self._rows)}

    def images(self, a: int, b: int) -> list[list[int]] | None:
        """None if v -> a*v + b does not preserve the code."""
        moved = (a * np.arange(self._code.n) + b) % self._code.n
        images: dict[int, list[int]] = {}
        unmatched = {}
        for number in self._suspect_first():
            i, j = edge_ends(self._rows[number])
            image = np.sort(edge_numbers(moved[i], moved[j]))
            if (match := self._numbers.get(image.tobytes())) is not None:
                images[number] = [match]
            elif np.bitwise_xor.reduce(self._codewords[image]):
                self._suspect = number
                return None
            else:
                unmatched[number] = image
        for number, image in unmatched.items():
            if (terms := self._as_sum(image)) is None:
                return None
            images[number] = terms
        return [images[number] for number in range(len(self._rows))]

    def _suspect_first(self) -> Iterator[int]:
        yield from range(self._suspect, len(self._rows))
        yield from range(self._suspect)

    @cached_property
    def _basis(self) -> Ints:
        return row_space(self._code).columns

    @cached_property
    def _codewords(self) -> Ints:
        """64 random codewords, one per bit. They only ever reject a candidate."""
        words = np.random.default_rng(0).integers(0, 1 << 64, self._code.num_edges, dtype=np.uint64)
        words[self._basis] = 0
        syndrome = [int(np.bitwise_xor.reduce(words[row])) for row in self._rows]
        solution = Elimination(column_system(self._code, self._basis)).solve(syndrome)
        words[self._basis] = np.array(solution, dtype=np.uint64)
        return words

    @cached_property
    def _on_basis(self) -> Elimination:
        return Elimination(column_system(self._code, self._basis).transposed())

    def _as_sum(self, edges: Ints) -> list[int] | None:
        """The checks that sum to this set of edges. The sum is confirmed on all edges."""
        solution = self._on_basis.solve(np.isin(self._basis, edges).astype(int).tolist())
        terms = [number for number, used in enumerate(solution or ()) if used]
        entries = np.concatenate([edges, *(self._rows[number] for number in terms)])
        return None if (np.bincount(entries) & 1).any() else terms
