"""A code given as a list of checks."""

from collections.abc import Iterable
from itertools import chain, pairwise
from typing import Any

import numpy as np

from graphcodes.codes.clock import checkpoint
from graphcodes.codes.code import CheckTable, Code, voiced
from graphcodes.codes.dense_code import DenseCode, columns_of_rows, is_dense
from graphcodes.codes.errors import InputError, brief, whole_number
from graphcodes.codes.graphs.edges import (
    Bytes,
    Ints,
    checked_pair,
    edge_ends,
    edge_list,
    edge_numbers,
    num_edges,
    numbers_of,
)
from graphcodes.codes.limits import MAX_CHECKS, MAX_LISTED_ENTRIES, MAX_LISTED_NODES


class ListedCode(Code):
    """Check `checks[k]` holds the edge with number `edges[k]`. A pair given twice counts once."""

    def __init__(self, name: str, n: int, num_checks: int, checks: Ints, edges: Ints) -> None:
        self.name = name
        self.n = whole_number("n of a listed code", n, 1, MAX_LISTED_NODES)
        self.num_checks = whole_number("the number of checks", num_checks, 0, MAX_CHECKS)
        require_entries(len(edges))
        entries = np.sort(edges.astype(np.int64) << 16 | checks.astype(np.int64))
        entries = entries[np.diff(entries, prepend=-1) != 0]
        sizes = np.bincount(entries >> 16, minlength=self.num_edges)
        self.ones, self.width = len(entries), max(1, int(sizes.max()))
        self._starts = np.concatenate([[0], np.cumsum(sizes)]).astype(np.int32)
        self._checks = np.append(entries & 0xFFFF, num_checks).astype(np.uint16)

    def column(self, i: int, j: int) -> set[int]:
        number = max(i, j) * (max(i, j) + 1) // 2 + min(i, j)
        return set(self._checks[self._starts[number] : self._starts[number + 1]].tolist())

    def checks_of(self, i: Ints, j: Ints) -> CheckTable:
        numbers = edge_numbers(i, j)
        start, stop = self._starts[numbers], self._starts[numbers + 1]
        table = np.empty((max(1, (stop - start).max(initial=0)), *numbers.shape), dtype=np.uint16)
        for slot, checks in enumerate(table):
            checks[...] = self._checks[np.where(start + slot < stop, start + slot, -1)]
        return table

    def definition(self) -> dict[str, Any]:
        return {"checks": [np.stack(edge_ends(row), axis=1).tolist() for row in rows_of(self)]}

    def _identity(self) -> bytes:
        return self._starts.astype("<i4").tobytes() + self._checks.astype("<u2").tobytes()


def code_of_entries(name: str, n: int, num_checks: int, checks: Ints, edges: Ints) -> Code:
    """As for `ListedCode`, but a dense code is held as bits."""
    listed = ListedCode(name, n, num_checks, checks, edges)
    if not is_dense(num_checks, listed.num_edges, listed.ones):
        return listed
    rows = np.zeros((num_checks, listed.num_edges), dtype=np.uint8)
    rows[checks, edges] = 1
    return DenseCode(name, n, num_checks, columns_of_rows(rows))


def code_of_rows(name: str, n: int, rows: Bytes) -> Code:
    """Row c has a 1 for each edge in check c, by the number of the edge."""
    whole_number("the number of checks", len(rows), 0, MAX_CHECKS)
    if is_dense(len(rows), num_edges(n), ones := int(np.count_nonzero(rows))):
        return DenseCode(name, n, len(rows), columns_of_rows(rows))
    require_entries(ones)
    return ListedCode(name, n, len(rows), *np.nonzero(rows))


def require_entries(count: int) -> None:
    whole_number("the number of ones in a parity-check matrix", count, 0, MAX_LISTED_ENTRIES)


def from_checks(n: int, checks: Iterable[Iterable[Iterable[int]]], name: str = "custom") -> Code:
    """The code in which each check, a set of edges (i, j), sums to zero.

    >>> from_checks(3, [[(1, 0), (2, 0)], [(2, 2)]])
    <Code custom, n = 3, checks: 2>
    """
    return voiced(listed_code(n, checks, name))


def listed_code(n: int, checks: Iterable[Iterable[Iterable[int]]], name: str) -> Code:
    n = whole_number("n of a listed code", n, 1, MAX_LISTED_NODES)
    rows: list[Ints] = []
    doubts: list[str] = []
    entries = 0
    for number, check in enumerate(_items("checks", checks)):
        whole_number("the number of checks", number + 1, 0, MAX_CHECKS)
        try:
            ends = _ends(list(_items("a check", check)), n)
        except InputError as error:
            raise InputError(f"check {number}: {error}") from None
        rows.append(edge_numbers(*ends))
        require_entries(entries := entries + len(rows[-1]))
        if not doubts and (both := _in_both_directions(ends, rows[-1])):
            doubts.append(
                f"check {number} names both {both} and {both[::-1]}. Codes are undirected: "
                "those are one edge, and it counts once"
            )
    owners = np.repeat(np.arange(len(rows)), np.array([len(row) for row in rows], dtype=np.int64))
    code = code_of_entries(name, n, len(rows), owners, np.concatenate([numbers_of([]), *rows]))
    code.doubts = tuple(doubts)
    return code


def _ends(pairs: list[Any], n: int) -> Ints:
    """The first ends and the second ends. All at once where the pairs are plainly right."""
    if set(map(type, pairs)) <= {list, tuple} and set(map(len, pairs)) == {2}:
        ends = list(chain.from_iterable(pairs))
        if set(map(type, ends)) == {int} and min(ends) >= 0 and max(ends) < n:
            return np.array(ends).reshape(-1, 2).T
    return np.array([checked_pair(pair, n) for pair in pairs], dtype=np.int64).reshape(-1, 2).T


def _in_both_directions(ends: Ints, numbers: Ints) -> tuple[int, ...] | None:
    down, up = numbers[ends[0] > ends[1]], numbers[ends[0] < ends[1]]
    both = np.intersect1d(down, up) if len(down) and len(up) else ()
    return edge_list(np.array(both[:1]))[0] if len(both) else None


def _items(name: str, value: Any) -> Iterable[Any]:
    if not isinstance(value, Iterable) or isinstance(value, str | dict):
        raise InputError(f"{name} must be a list, not {brief(value)}")
    return value


def rows_of(code: Code) -> list[Ints]:
    """For each check of any code, the numbers of its edges in ascending order."""
    whole_number("n of a code that is written out", code.n, 1, MAX_LISTED_NODES)
    keys, entries = [], 0
    for i, j in code.blocks():
        table = code.checks_of(i, j)
        held = (table < code.num_checks) & (j <= i)
        numbers = np.broadcast_to(edge_numbers(i, j), table.shape)
        keys.append(table[held].astype(np.int64) << 32 | numbers[held])
        require_entries(entries := entries + len(keys[-1]))
    ordered = np.concatenate(keys)
    checkpoint()
    ordered.sort()
    checkpoint()
    starts = np.searchsorted(ordered, np.arange(code.num_checks + 1) << 32)
    ordered &= 0xFFFFFFFF
    return [ordered[start:stop] for start, stop in pairwise(starts)]
