"""Whether a map of the edges preserves a code: it does if it takes each check to a sum of checks.

`move` gives the images of an array of edges. The answer is None, or for each check the checks whose
sum is its image. Over a larger field than GF(2), the coefficients in that sum are left out.
"""

import random
from collections.abc import Callable, Iterator
from functools import cached_property

import numpy as np

from graphcodes.codes.algebra.gf2 import Elimination
from graphcodes.codes.algebra.linear import null_space, solve
from graphcodes.codes.algebra.rank import column_system, row_space
from graphcodes.codes.base.arrays import Ints
from graphcodes.codes.base.clock import checkpoint
from graphcodes.codes.code.code import Code
from graphcodes.codes.fields.finite_field import Symbols
from graphcodes.codes.parity.checks import rows_of
from graphcodes.codes.parity.matrices import DenseBits

Images = list[list[int]]
Move = Callable[[Ints], Ints]
_BITS = 24  # of a folded column; a wrong map passes with a chance of about 2^-24


class DenseImages:
    """The sums are found on a basis of the columns, and then confirmed on all edges."""

    def __init__(self, code: Code) -> None:
        self._code = code

    @cached_property
    def _checks(self) -> Ints:
        return row_space(self._code).independent_checks()

    def images(self, move: Move, scalars: Symbols | None = None) -> Images | None:
        code, field, basis = self._code, self._code.field, row_space(self._code).columns
        sources = np.argsort(move(np.arange(code.num_edges)))

        def moved(targets: Ints) -> Symbols:
            """The columns of the checks that the moved words satisfy."""
            columns = code.symbols(sources[targets])
            if scalars is None:
                return columns
            return field.multiply(columns, field.inverse(scalars[sources[targets], None]))

        checks = self._checks
        sums = solve(field, code.symbols(basis)[:, checks], moved(basis))
        if sums is None:
            return None
        for block in code.edge_blocks():
            if not np.array_equal(field.matmul(code.symbols(block)[:, checks], sums), moved(block)):
                return None
        return [checks[np.flatnonzero(column)].tolist() for column in sums.T]


class SparseImages:
    """For a binary code. Each image is matched to an equal check, or else written as a sum."""

    def __init__(self, code: Code) -> None:
        self._code = code
        self._suspect = 0  # the check that sank the last candidate usually sinks the next

    @cached_property
    def rows(self) -> list[Ints]:
        return rows_of(self._code)

    @cached_property
    def _numbers(self) -> dict[bytes, int]:
        return {row.tobytes(): number for number, row in enumerate(self.rows)}

    def images(self, move: Move, scalars: Symbols | None = None) -> Images | None:
        """All scalars are 1, as no other bit is nonzero."""
        images: dict[int, list[int]] = {}
        unmatched = {}
        for number in self._suspect_first():
            image = np.sort(move(self.rows[number]))
            if (match := self._numbers.get(image.tobytes())) is not None:
                images[number] = [match]
            elif np.bitwise_xor.reduce(self.codewords[image]):
                self._suspect = number
                return None
            else:
                unmatched[number] = image
        for number, image in unmatched.items():
            if (terms := self._as_sum(image)) is None:
                return None
            images[number] = terms
        return [images[number] for number in range(len(self.rows))]

    def _suspect_first(self) -> Iterator[int]:
        yield from range(self._suspect, len(self.rows))
        yield from range(self._suspect)

    @cached_property
    def _basis(self) -> Ints:
        return row_space(self._code).columns

    @cached_property
    def codewords(self) -> Ints:
        """64 random codewords, one per bit. They only ever reject a candidate."""
        words = np.random.default_rng(0).integers(0, 1 << 64, self._code.num_edges, dtype=np.uint64)
        words[self._basis] = 0
        syndrome = [int(np.bitwise_xor.reduce(words[row])) for row in self.rows]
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
        entries = np.concatenate([edges, *(self.rows[number] for number in terms)])
        return None if (np.bincount(entries) & 1).any() else terms


Checker = DenseImages | SparseImages


class Screen:
    """A map that preserves the code takes a codeword to a codeword, and so do its powers.

    Sparse checks are shorter than words, so there the checks and the words change roles.
    """

    def __init__(self, code: Code, checker: Checker) -> None:
        self._code, self._offsets, chance = code, dict[int, list[int]](), random.Random(0)
        if isinstance(checker, SparseImages):
            edges = np.concatenate(chance.choices(checker.rows, k=8))
            self._labels, self._folded = None, checker.codewords[None]
        else:
            # A basis of the columns and a few more hold some words, whose sum is the one to move.
            basis = row_space(code).columns
            others = np.delete(np.arange(code.num_edges), basis)
            edges = np.union1d(basis, chance.choices(others, k=8) if len(others) else basis)
            word = code.field.sum(null_space(code.field, code.symbols(edges).T), axis=0)
            edges, self._folded = edges[word != 0], _folded(code)
            self._labels = None if isinstance(code, DenseBits) else word[word != 0]
        self._ends = code.graph.ends(edges)
        self._places = edges - code.graph.numbers(*self._ends)  # among parallel edges

    def offsets(self, a: int) -> list[int]:
        """The b for which v -> a*v + b may preserve the code."""
        n = self._code.n
        if a not in self._offsets:
            checkpoint()
            order = next(k for k in range(1, n + 1) if pow(a, k, n) == 1 % n)
            powers = (pow(a, k, n) for k in range(order - 1, 1, -1) if order % k == 0)
            self._offsets[a] = self._tested(a) if all(map(self.offsets, powers)) else []
        return self._offsets[a]

    def _tested(self, a: int) -> list[int]:
        graph, field, b = self._code.graph, self._code.field, np.arange(self._code.n)
        for folded in self._folded:
            ends = ((a * end + b[:, None]) % graph.n for end in self._ends)
            terms = folded[graph.numbers(*ends) + self._places]
            if self._labels is None:  # each bit of a term is a check of its own
                b = b[np.bitwise_xor.reduce(terms, axis=1) == 0]
            else:
                b = b[field.sum(field.multiply(terms, self._labels), axis=1) == 0]
        return list(b.tolist())


def _folded(code: Code) -> Symbols:
    """A few combinations of the checks, each as a row. For bits, 64 of them share one row."""
    if isinstance(code, DenseBits):
        padded = np.pad(code.columns, ((0, 0), (0, -code.columns.shape[1] % 8)))
        return np.asarray(np.bitwise_xor.reduce(padded.view(np.uint64), axis=1)[None])
    size = code.num_checks, -(-_BITS // (code.q.bit_length() - 1))
    drawn = random.Random(0).choices(range(code.q), k=size[0] * size[1])
    mix = np.array(drawn, dtype=code.field.dtype).reshape(size)
    blocks = [code.field.matmul(code.symbols(edges), mix) for edges in code.edge_blocks()]
    return np.concatenate(blocks)[::-1].T
