"""Which failures are avoidable: those that some code with the same layout corrects.

A layout is the zeros of the checks as they are written, or else some local groups.
"""

from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from functools import cached_property
from itertools import combinations, filterfalse
from math import comb
from weakref import WeakKeyDictionary

import numpy as np

from graphcodes.codes.algebra.linear import matrix_rank, null_space, row_reduce
from graphcodes.codes.base.clock import checkpoint
from graphcodes.codes.base.errors import InputError
from graphcodes.codes.base.wording import as_ranges, count
from graphcodes.codes.fields.finite_field import Symbols
from graphcodes.codes.graphs.failures import Failures, Loss, Sets
from graphcodes.codes.kernels.gfq.calls import count_independent, modulo
from graphcodes.codes.parity.checks import ParityChecks

Support = tuple[int, ...]  # the checks that hold an edge
Matching = dict[int, Support]  # for each check that is taken, the support of its edge
Ways = Counter[tuple[int, int]]  # how many sets have a size, and so many edges too many


class Zeros:
    """A set is avoidable if each of its edges can have a check of its own that holds it."""

    def __init__(self, code: ParityChecks) -> None:
        self.matrix = code.parity_check_matrix() != 0
        self._supports = [tuple(np.flatnonzero(column).tolist()) for column in self.matrix.T]

    def is_avoidable(self, edges: Collection[int]) -> bool:
        return self.count(edges, [], 0) == 1

    def cost(self, others: Collection[int], size: int) -> int:
        """About how many sets `count` goes through."""
        return comb(len({self._supports[edge] for edge in others}), size)

    def count(self, erased: Collection[int], others: Collection[int], size: int) -> int:
        """In how many ways `size` of the other edges can join the erased ones in an avoidable set.

        Edges with the same support can stand for each other, and most codes have few supports.
        """
        kinds = list(Counter(self._supports[edge] for edge in others).items())

        def ways(matching: Matching, first: int, left: int, wanted: int) -> int:
            if not wanted:
                return 1
            checkpoint()
            total = 0
            for kind, (support, many) in enumerate(kinds[first:], start=first):
                if left < wanted:
                    break
                grown, left = dict(matching), left - many
                for taken in range(1, min(many, wanted) + 1):
                    if not _grow(grown, support):
                        break
                    total += comb(many, taken) * ways(grown, kind + 1, left, wanted - taken)
            return total

        matching: Matching = {}
        if len(erased) + size > len(self.matrix):
            return 0
        is_matched = all(_grow(matching, self._supports[edge]) for edge in erased)
        return ways(matching, 0, len(others), size) if is_matched else 0

    def suggested_groups(self, dimension: int) -> list[list[int]]:
        """The checks that are lighter than any of an MDS code; those that mostly agree, as one."""
        groups: list[set[int]] = []
        for row in self.matrix:
            if 1 < len(edges := set(np.flatnonzero(row).tolist())) <= dimension:
                alike = [group for group in groups if 2 * len(group & edges) > len(edges)]
                groups = [group for group in groups if group not in alike] + [edges.union(*alike)]
        return [sorted(group) for group in groups]


def _grow(matching: Matching, support: Support) -> bool:
    """Give one more edge a check, if need be by moving a chain of others each to another."""
    if (free := next(filterfalse(matching.__contains__, support), None)) is not None:
        matching[free] = support
        return True
    reached = list(support)
    wanted_by: dict[int, int | None] = dict.fromkeys(support)  # the check whose edge would move
    for check in reached:  # which grows
        checkpoint()
        if check not in matching:
            while (previous := wanted_by[check]) is not None:
                matching[check], check = matching[previous], previous
            matching[check] = support
            return True
        further = [other for other in matching[check] if other not in wanted_by]
        wanted_by |= dict.fromkeys(further, check)
        reached += further
    return False


class Groups:
    """The `local` checks are all checks of the code that lie within one group. `h` `others` follow.

    A set is avoidable if its size, less the rank of the local checks on it, is at most h. A group
    with d local checks is overloaded by each edge that it loses beyond d.
    """

    def __init__(self, code: ParityChecks, groups: Sets) -> None:
        self.field, self.groups, matrix = code.field, groups, code.parity_check_matrix()
        words = null_space(self.field, matrix)
        self.own = [self._checks_within(group, words) for group in groups]
        rows = np.zeros((sum(map(len, self.own)), code.num_edges), matrix.dtype)
        for end, group, own in zip(np.cumsum(self.sizes), groups, self.own, strict=True):
            rows[end - len(own) : end, group] = own
        basis = np.array(row_reduce(self.field, np.vstack([rows, matrix]).T)[1])
        self.local = rows[basis[basis < len(rows)]]
        self.others = matrix[basis[basis >= len(rows)] - len(rows)]
        self.h = len(self.others)
        if not self.h:
            raise InputError(
                "every check of the code follows from those within the groups, so h = 0, and it "
                "corrects whatever they do. Leave out the groups and avoidable"
            )
        self.ungrouped = sorted(set(range(code.num_edges)).difference(*groups))
        self.are_disjoint = sum(map(len, groups)) + len(self.ungrouped) == code.num_edges

    def _checks_within(self, group: Sequence[int], words: Symbols) -> Symbols:
        checks = null_space(self.field, words[:, group])
        if not (d := len(checks)):
            raise InputError(f"no check of the code lies within the group {as_ranges(group)}")
        if count_independent(self.field, checks, d) < comb(len(group), d):
            raise InputError(
                f"the group {as_ranges(group)} has {count(d, 'local check')}, but those do not "
                f"correct any {d} of its columns. It may hold a column too many, or two groups"
            )
        return checks

    @property
    def sizes(self) -> tuple[int, ...]:
        """The number of local checks of each group."""
        return tuple(map(len, self.own))

    def is_avoidable(self, edges: Collection[int]) -> bool:
        return len(edges) - matrix_rank(self.field, self.local[:, list(edges)]) <= self.h

    def cost(self, others: Collection[int], size: int) -> int:
        return 0

    @cached_property
    def parts(self) -> list[tuple[Sequence[int], int]]:
        """Disjoint groups with their d. Each column outside them is one with d = 0."""
        alone = [((edge,), 0) for edge in self.ungrouped]
        return [*zip(self.groups, self.sizes, strict=True), *alone]

    def count(self, erased: Collection[int], others: Collection[int], size: int) -> int:
        """As for `Zeros`."""
        if not self.are_disjoint:
            ways = self._by_elimination(self.local[:, [*erased, *others]], len(erased), size)
        else:
            ways, lost, left = Counter({(0, 0): 1}), set(erased), set(others)
            for group, d in self.parts:
                spare, most = d - len(lost.intersection(group)), len(left.intersection(group))
                own = {(k, max(0, k - spare)): comb(most, k) for k in range(most + 1)}
                ways = self._joined(ways, own, size)
        return sum(number for (taken, _), number in ways.items() if taken == size)

    def _by_elimination(self, rows: Symbols, given: int, size: int) -> Ways:
        """Column by column. Sets that leave the same checks on the later columns go on together."""
        states = {b"": (rows, Counter({(0, 0): 1}))}
        for place in range(rows.shape[1]):
            following: dict[bytes, tuple[Symbols, Ways]] = {}
            for rows, ways in states.values():
                is_held, is_free = bool(rows[:, 0].any()), place >= given
                if_lost = modulo(self.field, rows, 0) if is_held else rows[:, 1:]
                choices = [(if_lost, (int(is_free), int(not is_held))), (rows[:, 1:], (0, 0))]
                for rest, step in choices[: 1 + is_free]:
                    if more := self._joined(ways, {step: 1}, size):
                        rest = row_reduce(self.field, rest)[0]
                        following.setdefault(rest.tobytes(), (rest, Counter()))[1].update(more)
            states = following
        return sum((ways for _, ways in states.values()), Counter())

    def _joined(self, ways: Ways, others: dict[tuple[int, int], int], size: int) -> Ways:
        checkpoint()
        found: Ways = Counter()
        for (taken, over), number in ways.items():
            for (more, further), factor in others.items():
                if taken + more <= size and over + further <= self.h:
                    found[taken + more, over + further] += number * factor
        return found

    def overloads(self, size: int, first: int = 0, most: int | None = None) -> Iterator[Support]:
        """The avoidable sets of up to `size` edges that overload each disjoint group they touch.

        A word that an avoidable set hides lies within one of these, as it meets the local checks.
        """
        most = self.h if most is None else most
        for k, (group, d) in enumerate(self.parts[first:] if most else [], start=first):
            for taken in range(d + 1, min(d + most, size) + 1):
                for edges in combinations(group, taken):
                    yield edges
                    later = self.overloads(size - taken, k + 1, most + d - taken)
                    yield from (edges + more for more in later)

    @cached_property
    def num_overloads(self) -> list[int]:
        """Of any size, by their overload from 0 to h."""
        ways = Counter({(0, 0): 1})
        for group, d in self.parts:
            own = {(0, k): comb(len(group), d + k) if k else 1 for k in range(self.h + 1)}
            ways = self._joined(ways, own, 0)
        return [ways[0, k] for k in range(self.h + 1)]


_known: WeakKeyDictionary[ParityChecks, dict[Sets | None, Zeros | Groups]] = WeakKeyDictionary()


def layout_of(code: ParityChecks, groups: Sets | None) -> Zeros | Groups:
    known = _known.setdefault(code, {})
    if groups not in known:
        known[groups] = Groups(code, groups) if groups else Zeros(code)
    return known[groups]


def is_excused(code: ParityChecks, failures: Failures, loss: Loss) -> bool:
    if not failures.avoidable:
        return False
    return not layout_of(code, failures.groups).is_avoidable(loss.edges(code.graph).tolist())
