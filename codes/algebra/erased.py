"""The checks of a code as equations in the labels of some edges, over any field."""

from abc import ABC, abstractmethod
from functools import cached_property

import numpy as np

from graphcodes.codes.algebra.gf2.elimination import Elimination
from graphcodes.codes.algebra.linear import matrix_rank, null_space
from graphcodes.codes.algebra.rank import column_system
from graphcodes.codes.base.arrays import Ints, from_bytes
from graphcodes.codes.fields.finite_field import Symbols
from graphcodes.codes.parity.checks import ParityChecks


class ErasedColumns(ABC):
    """The columns of some edges. A solution is a codeword that lies on those edges alone."""

    @property
    @abstractmethod
    def nullity(self) -> int:
        """The dimension of the solutions."""

    @abstractmethod
    def hidden_labels(self) -> Symbols:
        """For each edge, its label in one solution. That is zero only if there is no other."""

    @abstractmethod
    def explains(self, syndromes: Symbols) -> bool:
        """Whether some labels on the edges give each column of these sums of the checks."""


def erased_columns(code: ParityChecks, edges: Ints) -> ErasedColumns:
    return ErasedBits(code, edges) if code.field.is_binary else ErasedSymbols(code, edges)


class ErasedBits(ErasedColumns):
    """By a sparse elimination, which reaches thousands of nodes."""

    def __init__(self, code: ParityChecks, edges: Ints) -> None:
        self.elimination = Elimination(column_system(code, edges))

    @property
    def nullity(self) -> int:
        return self.elimination.nullity

    def hidden_labels(self) -> Symbols:
        return np.array(self.elimination.null_space(most=1), dtype=np.uint8)

    def explains(self, syndromes: Symbols) -> bool:
        return self.elimination.solve(from_bytes(syndromes)) is not None


class ErasedSymbols(ErasedColumns):
    """By a dense elimination, which is made only for what is asked."""

    def __init__(self, code: ParityChecks, edges: Ints) -> None:
        self._code, self._edges = code, edges

    @cached_property
    def _columns(self) -> Symbols:
        return self._code.symbols(self._edges)

    @cached_property
    def _rank(self) -> int:
        return matrix_rank(self._code.field, self._columns)

    @property
    def nullity(self) -> int:
        return len(self._edges) - self._rank

    def hidden_labels(self) -> Symbols:
        code = self._code
        first = self._edges[: code.num_checks + 1]  # so many columns are dependent already
        labels = np.zeros(len(self._edges), code.field.dtype)
        if len(words := null_space(code.field, code.symbols(first).T)):
            labels[: len(first)] = words[0]
        return labels

    def explains(self, syndromes: Symbols) -> bool:
        both = np.concatenate([self._columns, syndromes.T])
        return matrix_rank(self._code.field, both) == self._rank
