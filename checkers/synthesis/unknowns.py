"""The search for values that make the columns of all blocks independent, over one field.

One walk takes the unknowns and their values in order. Beside it, short walks take them at random.
Each of them is complete, so the first that ends settles the question.
"""

from itertools import count
from math import gcd
from typing import Any, Literal

import numpy as np

from graphcodes.codes.base.arrays import Ints
from graphcodes.codes.base.clock import checkpoint
from graphcodes.codes.base.errors import InputError
from graphcodes.codes.fields.finite_field import FiniteField, Symbols
from graphcodes.codes.kernels.runtime import loader
from graphcodes.codes.kernels.unknowns import kernel

Outcome = Literal["found", "none", "unknown"]
_OUTCOMES: dict[int, Outcome] = {kernel.FOUND: "found", kernel.EXHAUSTED: "none"}
_MODULE = "unknowns.kernel"
_MAX_VALUES = 1 << 27  # of all unknowns together
_PLAIN_SECONDS = 1e-6  # for the work of one cell
_PLAIN_WORK, _COMPILED_WORK = 20_000, 10_000_000  # between two looks at the clock
_SHORTEST_WALK = 500_000


class Scalings:
    """The ways to scale rows and columns that keep the template. Each is a vector of logarithms."""

    def __init__(self, basis: Ints, q: int) -> None:
        self.basis, self._period = basis, q - 1

    def fix(self, *terms: tuple[int, int]) -> int:
        """Keep those for which a sum of logarithms, each with a sign, is zero.

        Returns the number of classes into which the others sort the nonzero elements.
        """
        lines, signs = zip(*terms, strict=True)
        weights = self.basis[:, lines] @ signs % self._period
        while len(moving := np.flatnonzero(weights)) > 1:  # Euclid's algorithm
            least = moving[weights[moving].argmin()]
            factors = weights // weights[least] * (np.arange(len(weights)) != least)
            self.basis = (self.basis - np.outer(factors, self.basis[least])) % self._period
            weights = weights - factors * weights[least]
        self.basis = self.basis[weights == 0] if len(moving) else self.basis
        return gcd(int(weights.sum()), self._period)


class Search:
    """`cells` and the blocks hold places in a list of values, which starts with the constants."""

    def __init__(
        self,
        field: FiniteField,
        cells: Ints,
        blocks: tuple[Ints, Ints],
        values: Symbols,
        first: int,
    ) -> None:
        self.field, self.blocks, self.values, self.tries = field, blocks, values, 0
        symbols, places, uses = np.unique(cells.T, return_index=True, return_counts=True)
        is_unknown, height = symbols >= first, len(cells)
        self.unknowns, self.uses = symbols[is_unknown], uses[is_unknown]
        self.columns, self.rows = np.divmod(places[is_unknown], height)
        if len(self.unknowns) * field.q > _MAX_VALUES:
            raise InputError(
                f"this search is too large to start: over {field.name}, the limit is "
                f"{_MAX_VALUES // field.q:,} unknowns"
            )
        self.scalings = Scalings(np.eye(sum(cells.shape), dtype=np.int64), field.q)
        self.lines = np.column_stack([self.rows, height + self.columns]).tolist()
        origin = dict(zip(self.unknowns.tolist(), self.lines, strict=True))
        for i, j in np.argwhere(cells).tolist():
            checkpoint()
            others = [(line, -1) for line in origin.get(cells[i, j], ())]
            self.scalings.fix((i, 1), (height + j, 1), *others)
        sums = field.addition if field.p > 2 else ([0], [0])
        self.tables = [np.array(x, np.int32) for x in (field.logarithms, field.powers, *sums)]

    def run(self, seed: int, tries: float, work: float) -> Outcome:
        """Within these limits. What it finds is in `values`."""
        chance, ordered = np.random.default_rng(seed), _Walk(self, self.columns, 0)
        for turn in count(1):
            length = max(_SHORTEST_WALK, len(self.blocks[1])) * (turn & -turn)
            if (outcome := ordered.go_on(3 * length, tries)) != "unknown":
                return outcome
            columns = chance.permutation(self.columns.max(initial=0) + 1)[self.columns]
            walk = _Walk(self, columns, int(chance.integers(1, 1 << 30)))
            outcome, work = walk.go_on(length, tries), work - 4 * length
            if outcome != "unknown" or self.tries >= tries or work <= 0:
                break
        return outcome


class _Walk:
    def __init__(self, search: Search, columns: Ints, seed: int) -> None:
        """A name with many uses comes early, so that most blocks hold their last unknown once."""
        self._search, q, (blocks, cells) = search, search.field.q, search.blocks
        order = np.lexsort((search.rows, columns, -search.uses))
        scalings = Scalings(search.scalings.basis, q)
        cosets = [scalings.fix(*((line, 1) for line in search.lines[k])) for k in order]
        level_of = np.zeros(len(search.values), np.int32)
        level_of[search.unknowns[order]] = np.arange(len(order))
        due = np.maximum.reduceat(level_of[cells], blocks[:, 0]) if len(blocks) else cells
        firsts = np.searchsorted(np.sort(due), np.arange(len(order) + 1))
        by_level = blocks[np.argsort(due, kind="stable")].ravel()
        levels = search.unknowns[order], cosets, firsts, by_level, cells
        self._levels = [np.asarray(each, np.int32) for each in levels]
        room = (blocks[:, 1] * (blocks[:, 2] + 1)).max(initial=1)
        self._state = np.array([0, 1, 0, 0, seed], np.int64)
        self._values = search.values.astype(np.int32)
        self._rooms = (
            np.zeros(len(order) * q, np.uint16),
            np.zeros(len(order), np.int32),
            np.zeros(room, np.int32),
        )

    def go_on(self, work: int, tries: float) -> Outcome:
        search, state, status = self._search, self._state, kernel.PAUSED
        end = int(state[kernel.WORK]) + work
        while status == kernel.PAUSED and state[kernel.WORK] < end:
            checkpoint()
            state[kernel.TRIES] = left = int(min(tries - search.tries, 1 << 62))
            status = self._advance(end)
            search.tries += left - int(state[kernel.TRIES])
        if status == kernel.FOUND:
            search.values = self._values.astype(search.field.dtype)
        return _OUTCOMES.get(status, "unknown")

    def _advance(self, end: int) -> int:
        field = self._search.field
        is_compiled = loader.repays(_MODULE, _PLAIN_WORK * _PLAIN_SECONDS)
        view: Any = np.asarray if is_compiled else memoryview
        advance = loader.kernel(_MODULE, "advance") if is_compiled else kernel.advance
        tables = kernel.Tables(field.q, field.p, *map(view, self._search.tables))
        levels = kernel.Levels(len(self._levels[0]), *map(view, self._levels))
        now = kernel.Progress(*map(view, (self._state, self._values, *self._rooms)))
        step = _COMPILED_WORK if is_compiled else _PLAIN_WORK
        return advance(tables, levels, now, min(end, int(self._state[kernel.WORK]) + step))
