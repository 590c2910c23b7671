"""The rank engine's method for disjoint local groups, which looks only at their overloads.

A circuit is d + 1 columns of a group with d local checks. One word on it meets those checks, and
the h others give that word h sums. Write each overloaded group of a set as its first d columns, its
base, with one circuit for each further column. The set is corrected just if the sums of its
circuits are independent.
"""

from collections.abc import Iterator, Sequence

import numpy as np

from graphcodes.checkers.engines.engine import Question, Step, Steps, all_avoidable
from graphcodes.codes.algebra.layouts import Groups
from graphcodes.codes.base.arrays import Ints
from graphcodes.codes.fields.finite_field import FiniteField, Symbols
from graphcodes.codes.kernels.gfq.calls import modulo

_MAX_CIRCUITS = 5_000_000
_STEP_SECONDS, _CIRCUIT_SECONDS = 1e-4, 4e-8


def group_seconds(layout: Groups) -> float:
    if (circuits := layout.num_overloads[1]) > _MAX_CIRCUITS:
        return np.inf
    steps = min(sum(layout.num_overloads[: max(1, layout.h - 1)]), 10**100)
    return (steps + circuits / 3) * _STEP_SECONDS + steps * circuits * _CIRCUIT_SECONDS


def group_steps(layout: Groups, question: Question) -> Steps:
    failures = question.failures
    if edges := _Circuits(layout).hiding(failures.rho + failures.plus):
        yield Step(0, 0, None, failures.loss_of(edges))
    else:
        yield all_avoidable(layout, question)


def _bases(
    field: FiniteField, rows: Symbols, columns: Sequence[int], d: int
) -> Iterator[tuple[list[int], Sequence[int], Symbols]]:
    """Each base, the columns after it, and their sums. The d local checks are the first rows."""
    if not d:
        yield [], columns, rows
    for k in range(len(columns) - d if d else 0):
        for base, later, sums in _bases(field, modulo(field, rows, k), columns[k + 1 :], d - 1):
            yield [columns[k], *base], later, sums


class _Circuits:
    def __init__(self, layout: Groups) -> None:
        self._field, found = layout.field, []
        for number, (group, d) in enumerate(layout.parts):
            rows = layout.others[:, group]
            rows = np.vstack([layout.own[number], rows]) if d else rows
            found += [(number, *each) for each in _bases(layout.field, rows, group, d)]
        groups, self._bases, laters, sums = zip(*found, strict=True)
        self._base = np.repeat(np.arange(len(found)), [len(later) for later in laters])
        self._group, self._last = np.array(groups)[self._base], np.concatenate(laters)
        self._size = np.array([len(base) + 1 for base in self._bases])[self._base]
        self._sums = np.hstack(sums)

    def hiding(self, size: int) -> list[int]:
        """An avoidable set of up to `size` edges that hides a word; empty if there is none."""
        chosen = self._dependent(np.arange(len(self._base)), self._sums, -1, size) or []
        return sorted(
            {e for k in chosen for e in (*self._bases[self._base[k]], int(self._last[k]))}
        )

    def _dependent(self, later: Ints, sums: Symbols, base: int, room: int) -> list[int] | None:
        """`sums` are those of the `later` circuits modulo the chosen, whose last has this base."""
        costs = np.where(self._base[later] == base, 1, self._size[later])
        fits = costs <= room
        later, sums, costs = later[fits], sums[:, fits], costs[fits]
        if not (is_nonzero := sums.any(axis=0)).all():
            return [int(later[is_nonzero.argmin()])]
        for place in self._candidates(later, sums):
            k, rest = later[place], later[place + 1 :]
            kept = self._go_together(k, rest)
            reduced = modulo(self._field, sums, place)[:, kept]
            if found := self._dependent(rest[kept], reduced, self._base[k], room - costs[place]):
                return [int(k), *found]
        return None

    def _go_together(self, one: Ints, other: Ints) -> Symbols:
        is_apart = self._group[one] != self._group[other]
        return np.asarray(is_apart | (self._base[one] == self._base[other]))

    def _candidates(self, later: Ints, sums: Symbols) -> Sequence[int]:
        """With two sums left, circuits depend on each other just if the ratios of theirs agree."""
        if len(sums) != 2:
            return range(len(later) if len(sums) > 2 else 0)
        field, (top, bottom) = self._field, sums
        ratios = field.multiply(top, field.inverse(np.maximum(bottom, 1))).astype(np.int64)
        ratios[bottom == 0] = -1
        order = np.argsort(ratios, kind="stable")
        one, other = order[:-1], order[1:]
        agree = (ratios[one] == ratios[other]) & self._go_together(later[one], later[other])
        return np.flatnonzero(np.isin(ratios, ratios[one[agree]])).tolist() if agree.any() else []
