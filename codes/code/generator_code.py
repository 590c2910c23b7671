"""A code with few words, which is held by its generator. Its checks are built only on demand."""

from collections.abc import Iterable, Iterator
from functools import cached_property
from typing import Any

import numpy as np

from graphcodes.codes.algebra.linear import row_reduce
from graphcodes.codes.base.arrays import Bytes, Ints
from graphcodes.codes.base.clock import checkpoint
from graphcodes.codes.base.errors import InputError
from graphcodes.codes.code.code import Code, require_listable
from graphcodes.codes.code.listed import code_of_entries
from graphcodes.codes.fields.finite_field import FiniteField, Symbols
from graphcodes.codes.graphs.topology import Topology
from graphcodes.codes.parity.checks import CheckTable


def has_few_words(dimension: int, edges: int) -> bool:
    """Whether the checks would be far larger than the generator, and large enough to matter."""
    return dimension > 0 and edges >= max(1024, 16 * (dimension + 1))


class GeneratorCode(Code):
    """The span of `words`, which are the identity matrix on the edges `pivots`.

    Check c says that the label of the edge `others[c]` is what the labels on the pivots make it.
    """

    basis: Symbols

    def __init__(
        self,
        name: str,
        graph: Topology,
        field: FiniteField,
        words: Symbols,
        pivots: Ints,
        others: Ints,
    ) -> None:
        require_listable(graph)
        self.name, self.graph, self.field = name, graph, field
        self.num_checks = len(others)
        object.__setattr__(self, "basis", row_reduce(field, words)[0])
        self._pivots, self._others = pivots, others
        self._factors = field.negative(words[:, others])  # of each pivot in each check
        self._places = np.argsort(np.concatenate([others, pivots]))
        most = np.count_nonzero(self._factors, axis=1).max()
        self.width = max(1, int(most)) if field.is_binary else self.num_checks

    def generator_matrix(self) -> Symbols:
        return self.basis.copy()

    def entries(self, edge: int) -> dict[int, int]:
        if (place := int(self._places[edge])) < self.num_checks:
            return {place: 1}
        column = self._factors[place - self.num_checks]
        checks = np.flatnonzero(column)
        return dict(zip(checks.tolist(), column[checks].tolist(), strict=True))

    def check_images(self, moved: Ints) -> list[list[int]]:
        """For a symmetry of a binary code, which takes each edge e to `moved[e]`.

        The image of a check is the sum of the checks whose own edges it holds.
        """
        places = (np.sort(self._places[moved[edges]]) for edges in self._rows())
        return [each[each < self.num_checks].tolist() for each in places]

    def _rows(self) -> Iterator[Ints]:
        """The edges of each check."""
        for factors, edge in zip(self._factors.T, self._others, strict=True):
            checkpoint()
            yield np.sort(np.append(self._pivots[factors != 0], edge))

    @cached_property
    def _by_checks(self) -> Code:
        try:
            require_listable(self.graph, self.num_checks, self.field)
        except InputError as error:
            raise InputError(
                f"{self.name} is held by its generator, but this needs its checks: {error}"
            ) from None
        rows, held = np.nonzero(self._factors)
        checks = np.concatenate([np.arange(self.num_checks), held])
        edges = np.concatenate([self._others, self._pivots[rows]])
        values = np.concatenate([np.ones_like(self._factors[0]), self._factors[rows, held]])
        parts = self.num_checks, checks, edges, values, self.field
        return code_of_entries(self.name, self.graph, *parts)

    def symbols(self, edges: Ints) -> Symbols:
        return self._by_checks.symbols(edges)

    def table(self, edges: Ints) -> CheckTable:
        return self._by_checks.table(edges)

    def packed(self, edges: Ints) -> Bytes:
        return self._by_checks.packed(edges)

    def definition(self) -> dict[str, Any]:
        if not self._by_checks.is_sparse:
            return self._by_checks.definition()
        # The general way would pad every column to the length of a pivot's.
        return {"checks": [list(map(list, self.graph.edge_names(row))) for row in self._rows()]}

    def _identity(self) -> Iterable[bytes]:
        """That of its checks where those can be listed, so that stored results still match."""
        try:
            require_listable(self.graph, self.num_checks, self.field)
        except InputError:
            return [b"generator", self.basis.astype("<u2").tobytes()]
        if self.field.is_binary:
            return self._by_checks._identity()
        return map(self._stored_column, range(self.num_edges))

    def _stored_column(self, edge: int) -> bytes:
        column, entries = np.zeros(self.num_checks, "<u2"), self.entries(edge)
        column[list(entries)] = list(entries.values())
        return column.tobytes()
