"""The rank engine's method where few nodes survive: grow their set while a word is zero on it."""

import math
from collections.abc import Iterator

from graphcodes.checkers.engines.word_search import TASK_SECONDS, WordSearch, log_comb
from graphcodes.codes.graphs.topology import Cover, other_nodes
from graphcodes.codes.kernels.gfq.calls import Grower, kernel_kind

Task = tuple[Cover, int]  # the survivors that start with these nodes, and go on from that one

_MAX_SYMBOLS = 1 << 27  # in the levels of one thread


class SurvivorWalk(WordSearch):
    has_plain_way = False

    @property
    def module(self) -> str:
        return kernel_kind(self.code.field).module

    def description(self) -> str:
        return "growing the set of survivors"

    def seconds(self, rho: int, compiled: bool) -> float:
        if self.dimension**2 * self.code.num_edges > 2 * _MAX_SYMBOLS:
            return math.inf
        return self._seconds(((), 0), rho)

    def _seconds(self, task: Task, rho: int) -> float:
        (kept, start), code = task, self.code
        slack = min(rho, self.likely_rho) - start + len(kept)  # nodes that may yet be left out
        product, total = kernel_kind(code.field).product_seconds, 0.0
        if slack < 0:
            return total
        for size in range(len(kept), code.n - min(rho, self.likely_rho)):
            added = size + 1 - len(kept)
            tried = log_comb(slack + added, added) + self.log_chance(size, self.dimension)
            if tried < -10:
                break
            height = max(1, self.dimension - self.inner_edges(size))
            pivots = min(height, self.inner_edges(size + 1) - self.inner_edges(size))
            row = 1.5e-9 + product * code.num_edges * min(1, 2 / (size + 1))
            total += math.exp(min(200, tried)) * (2e-8 + 1e-9 * size + pivots * height * row)
        return total

    def tasks(self, rho: int, compiled: bool, scale: int) -> Iterator[tuple[float, Task]]:
        waiting: list[tuple[float, Task]] = [(1.0, ((), 0))]
        while waiting:
            share, (kept, start) = part = waiting.pop()
            if self._seconds((kept, start), rho) <= scale * TASK_SECONDS:
                yield part
                continue
            halves = (kept, start + 1), ((*kept, start), start + 1)
            costs = [1e-9 + self._seconds(half, rho) for half in halves]
            waiting += zip((share * cost / sum(costs) for cost in costs), halves, strict=True)

    def cover(self, task: Task, most: int, compiled: bool) -> Cover | None:
        code = self.code
        if not hasattr(self._threads, "grower"):
            self._threads.grower = Grower(code.graph, code.field, self.basis)
        survivors = self._threads.grower.survivors(*task, code.n - most)
        return None if survivors is None else other_nodes(code.n, survivors)
