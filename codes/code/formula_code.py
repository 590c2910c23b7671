"""Codes whose columns come from a formula. Large ones are never held whole."""

import json
from abc import abstractmethod
from functools import cached_property
from typing import Any

import numpy as np

from graphcodes.codes.base.arrays import Ints
from graphcodes.codes.base.clock import checkpoint
from graphcodes.codes.base.errors import whole_number
from graphcodes.codes.base.limits import MAX_CHECKS
from graphcodes.codes.code.code import Code, code_of_rows
from graphcodes.codes.fields.finite_field import FiniteField, Symbols
from graphcodes.codes.graphs.topology import Topology
from graphcodes.codes.parity.checks import CheckTable, fill_table

_CELLS = 1 << 20  # symbols that are computed at a time
_KEPT = 1 << 23  # a matrix of up to so many symbols is computed once, and kept


class FormulaCode(Code):
    """A subclass gives `columns` and `recipe`. It is built to correct `rho` failures."""

    origin = "construction"
    may_be_symmetric = False

    def __init__(
        self, name: str, graph: Topology, field: FiniteField, rho: int, checks: int
    ) -> None:
        self.name, self.graph, self.field = name, graph, field
        self.rho = self.default_rho = rho
        self.num_checks = whole_number(f"the number of checks of {name}", checks, 0, MAX_CHECKS)
        self.width = max(1, checks)

    @abstractmethod
    def columns(self, edges: Ints) -> Symbols:
        """For each of a few edges, a row with its coefficient in each check."""

    @abstractmethod
    def recipe(self) -> list[Any]:
        """JSON data that, with the graph and the field, fixes the checks. It must never change."""

    def entries(self, edge: int) -> dict[int, int]:
        column = self.symbols(np.array(edge)).tolist()
        return {check: value for check, value in enumerate(column) if value}

    def symbols(self, edges: Ints) -> Symbols:
        if self.num_edges * self.width <= _KEPT:
            return self._all_columns.take(edges, axis=0)
        return self._computed(edges.ravel()).reshape(*edges.shape, self.num_checks)

    @cached_property
    def _all_columns(self) -> Symbols:
        return self._computed(np.arange(self.num_edges))

    def _computed(self, edges: Ints) -> Symbols:
        found = np.empty((len(edges), self.num_checks), self.field.dtype)
        step = max(1, _CELLS // self.width)
        for start in range(0, len(edges), step):
            checkpoint()
            found[start : start + step] = self.columns(edges[start : start + step])
        return found

    def table(self, edges: Ints) -> CheckTable:
        """Only as high as these edges need, since many of these codes are sparse."""
        self.require_table(edges.size)
        held = self.symbols(edges.ravel()).astype(bool)
        height = int(np.count_nonzero(held, axis=1).max(initial=1))
        table = np.full((height, edges.size), self.num_checks, dtype=np.uint16)
        fill_table(table, held)
        return table.reshape(height, *edges.shape)

    def definition(self) -> dict[str, Any]:
        """The whole matrix, so that a certificate's checker needs to know no formula."""
        listed = code_of_rows(self.name, self.graph, self.parity_check_matrix(), self.field)
        return listed.definition()

    def _identity(self) -> list[bytes]:
        return [json.dumps([self.n, *self.recipe()]).encode()]
