"""The rank engine's method without symmetry: every failure set, sharing work along a tree."""

import math
import threading
from collections.abc import Iterator
from functools import cached_property
from math import comb
from typing import Any

from graphcodes.codes.algebra.compiled.tree import Root, Walker
from graphcodes.codes.algebra.rank import row_space
from graphcodes.codes.code import Code
from graphcodes.codes.errors import InternalError
from graphcodes.codes.graphs.edges import Cover, num_erased

MAX_BYTES = 1 << 30  # for the levels of the tree
_TASK_SECONDS = 0.02


def tree_seconds(code: Code, rho: int) -> float:
    """A rough cost on one core, or infinity if the levels would not fit the memory."""
    n, sets = code.n, comb(code.n, rho)
    if not rho or sets > 1e30 or n * n * code.num_checks // 8 * max(1, rho // 2) > MAX_BYTES:
        return math.inf
    bits = min(code.num_checks, code.num_edges)
    seconds = 1e-9 * n * n * (code.num_checks / 4 + 10 * code.width * (code.width < bits))
    for depth in range(1, rho + 1):
        words = 1 + max(0, bits - num_erased(n, depth - 1)) // 64
        nodes = comb(n - rho + depth, depth)
        seconds += nodes * (5e-8 + 3e-11 * n * words * (n + 16 * words))
        if depth < rho:
            seconds += nodes * (1e-6 + 1e-10 * words * words * n * (n if depth < rho - 1 else 1))
    return seconds


def set_at(n: int, rho: int, index: int) -> Cover:
    """The failure set with this place in the lexicographic order.

    >>> set_at(5, 3, 0), set_at(5, 3, 6), set_at(5, 3, 9)
    ((0, 1, 2), (1, 2, 3), (2, 3, 4))
    """
    cover, node = [], 0
    for left in range(rho - 1, -1, -1):
        while index >= (with_node := comb(n - 1 - node, left)):
            index, node = index - with_node, node + 1
        cover.append(node)
        node += 1
    return tuple(cover)


class Tree:
    """One code and rho. The buffers are made where the work is done, and never travel."""

    def __init__(self, code: Code, rho: int) -> None:
        self.code, self.rho = code, rho
        self._threads = threading.local()

    def __reduce__(self) -> tuple[Any, ...]:
        return Tree, (self.code, self.rho)

    @cached_property
    def root(self) -> Root:
        return Root(self.code, row_space(self.code).independent_checks())

    def tasks(self, scale: int = 1) -> Iterator[tuple[int, int]]:
        """Runs of sets, each as the place of its first and its length."""
        total = comb(self.code.n, self.rho)
        size = max(8, int(scale * _TASK_SECONDS * total / tree_seconds(self.code, self.rho)))
        return ((start, min(size, total - start)) for start in range(0, total, size))

    def test(self, task: tuple[int, int]) -> tuple[int, Cover | None]:
        """How many sets of the run pass, and the one that then fails."""
        (start, sets), n = task, self.code.n
        if not hasattr(self._threads, "walker"):
            self._threads.walker = Walker(self.root, self.rho)
        passed, cover = self._threads.walker.walk(set_at(n, self.rho, start), sets)
        if cover != set_at(n, self.rho, start + min(passed, sets - 1)):
            raise InternalError(f"the walk counted {passed} sets, but ended at {cover}")
        return passed, cover if passed < sets else None
