"""What a question demands of a template: that some of its blocks have independent columns."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, combinations
from math import comb

import numpy as np

from graphcodes.checkers.task import Task
from graphcodes.codes.algebra.layouts import Groups, layout_of
from graphcodes.codes.base.arrays import Ints, from_bits
from graphcodes.codes.base.clock import checkpoint
from graphcodes.codes.base.errors import InputError
from graphcodes.codes.fields.gf2m import exponents

_MAX_ERASED = 5_000_000  # edges in all failure sets together
_MAX_CELLS = 30_000_000
Edges = tuple[int, ...]


def failure_sets(task: Task) -> Iterator[Edges]:
    """Those that groups make unavoidable are left out."""
    graph, failures = task.code.graph, task.failures
    layout = layout_of(task.code, failures.groups) if failures.groups else None
    size = graph.most_erased(failures.rho) + failures.plus
    questions = [*failures.smaller(graph), failures]
    sets: Iterable[Edges]
    if isinstance(layout, Groups) and layout.are_disjoint and failures.are_edges(graph):
        number, sets, layout = sum(layout.num_overloads), layout.overloads(size), None
    elif failures.are_edges(graph):
        number, sets = comb(graph.num_edges, size), combinations(range(graph.num_edges), size)
    else:
        number = sum(each.rough_sets(graph) for each in questions)
        sets = (
            tuple(loss.edges(graph).tolist())
            for each in questions
            for cover in each.covers(graph.n)
            for loss in each.losses(graph, cover)
        )
    if number * size > _MAX_ERASED:
        raise InputError(
            f"this search is too large to start: it has {min(number, 10**100):.3g} failure sets, "
            f"and of that size the limit is {_MAX_ERASED // size:,}"
        )
    return (edges for edges in sets if not layout or layout.is_avoidable(edges))


class Blocks:
    """The blocks of a matrix of cells that must have independent columns. Equal ones count once."""

    def __init__(self, cells: Ints) -> None:
        self._lines = cells.T.tolist(), cells.tolist()
        self._supports = from_bits(cells.T != 0), from_bits(cells != 0)
        self._seen: set[tuple[bool, int, int]] = set()
        self._found: dict[tuple[int, ...], None] = {}  # each is its width, and then its cells
        self._size = 0

    def require_columns(self, columns: Sequence[int], rows: int = -1) -> bool:
        """False if their zeros alone make them dependent. `rows` is a bit set."""
        return self._require(False, columns, rows)

    def require_rows(self, without: Sequence[int], rows: Sequence[int] = ()) -> bool:
        """The same for some rows, by default all, on the other columns than these."""
        chosen = rows or range(len(self._lines[1]))
        return self._require(True, chosen, ~sum(1 << j for j in without))

    def _require(self, by_rows: bool, chosen: Sequence[int], mask: int) -> bool:
        checkpoint()
        lines, supports = self._lines[by_rows], self._supports[by_rows]
        if (parts := _irreducible({j: supports[j] & mask for j in chosen})) is None:
            return False
        for rows, columns in parts:
            if (by_rows, rows, columns) not in self._seen:
                self._seen.add((by_rows, rows, columns))
                places = list(exponents(rows))
                self._add([[lines[j][i] for i in places] for j in exponents(columns)])
        if self._size > _MAX_CELLS:
            raise InputError(
                f"this search is too large to start: its minors have over {_MAX_CELLS:,} entries"
            )
        return True

    def _add(self, block: list[list[int]]) -> None:
        """A square one may be turned, and a Toeplitz matrix has most of its minors both ways."""
        width, turned = len(block), [*chain(*zip(*block, strict=True))]
        if width < len(block[0]) or (width, *turned[::-1]) not in self._found:
            self._found[(width, *chain(*block))] = None
        self._size += len(turned)

    def packed(self) -> tuple[Ints, Ints]:
        """The start, height and width of each, the small ones first; and all their cells."""
        found = sorted(self._found, key=len)
        widths = np.array([block[0] for block in found], dtype=int)
        sizes = np.array([len(block) - 1 for block in found], dtype=int)
        cells = np.fromiter((cell for block in found for cell in block[1:]), np.int32)
        return np.column_stack([np.cumsum(sizes) - sizes, sizes // widths, widths]), cells


def _irreducible(supports: dict[int, int]) -> list[tuple[int, int]] | None:
    """The rows and columns of the diagonal blocks, after Dulmage and Mendelsohn. All are bit sets.

    Each column is matched with a row, and reaches the columns of its other rows. Those that reach
    a row without a column form one tall block, and those with the same reach a square one.
    """
    if (column_of := _matching(supports)) is None:
        return None
    reach, unmatched = {row: supports[j] for row, j in column_of.items()}, ~sum(column_of)
    for middle, further in reach.items():
        for row, reached in reach.items() if further != middle else ():
            if reached & middle:
                reach[row] = reached | further
    parts: dict[int, tuple[int, int]] = {}
    for row, reached in reach.items():
        rows, columns = parts.get(key := -1 if reached & unmatched else reached, (0, 0))
        parts[key] = rows | row | reached & unmatched, columns | 1 << column_of[row]
    return list(parts.values())


def _matching(supports: dict[int, int]) -> dict[int, int] | None:
    """The column of each row that is taken, by augmenting paths."""
    column_of: dict[int, int] = {}
    taken = 0
    for column in sorted(supports, key=lambda j: supports[j].bit_count()):
        paths, seen = [(column, list[int]())], 0
        for j, path in paths:  # which grow
            if free := supports[j] & ~taken:
                break
            rows, seen = supports[j] & ~seen, seen | supports[j]
            paths += [(column_of[1 << i], [*path, 1 << i]) for i in exponents(rows)]
        else:
            return None
        for row in path:
            column_of[row], column = column, column_of[row]
        column_of[free & -free], taken = column, taken | free & -free
    return column_of
