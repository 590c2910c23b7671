"""The rank engine: a failure set is correctable iff its erased columns are independent.

It takes the quickest of the ways in `rank_ways.py`, and loads the kernel that this needs.
"""

import time
from collections.abc import Collection, Generator
from contextlib import closing
from dataclasses import dataclass
from functools import partial
from itertools import islice
from typing import TypeVar

from graphcodes.checkers.engines.engine import Approach, Engine, Question, Step, Steps
from graphcodes.checkers.engines.hidden import confirmed_word, hidden_dimension
from graphcodes.checkers.engines.rank_costs import cost_of_set
from graphcodes.checkers.engines.rank_ways import (
    Way,
    quickest,
    seconds_by_sets,
    set_ways,
    ways_for,
    word_ways,
)
from graphcodes.checkers.engines.word_search import TooSlow, light_words
from graphcodes.checkers.running.resources import Resources
from graphcodes.codes.code.code import Code
from graphcodes.codes.graphs.failures import Failures
from graphcodes.codes.graphs.topology import Cover, Edge
from graphcodes.codes.kernels.covers.calls import smallest_cover
from graphcodes.codes.kernels.runtime import loader
from graphcodes.codes.parity.checks import Word

_LOADING = "compiling kernels, which happens once"
_PROBE_SECONDS = 0.3  # spent on looking for an early failure, before a long wait
_STEPS_IN_A_SEARCH = 50  # a step towards the distance that is so much cheaper is taken first

Item = TypeVar("Item")


@dataclass(frozen=True)
class RankEngine(Engine):
    name = "rank"

    def seconds(self, question: Question) -> float:
        return min(way.seconds for way in ways_for(question))

    def fails_early(self, question: Question) -> bool:
        if question.failures.goes_on:
            return False
        each = cost_of_set(question.code, question.rho).plain
        sets = int(_PROBE_SECONDS / each)
        if each < loader.COMPILE_SECONDS:  # even one slow set is quicker than the compiler
            sets += 1
        end = time.monotonic() + _PROBE_SECONDS
        listed = question if question.rho < 8 else question.without_group()  # which is quicker
        for orbit in islice(listed.covers(), sets):
            if hidden_dimension(question.code, orbit.cover):
                return True
            if time.monotonic() > end:
                break
        return False

    def prepare(self, question: Question, resources: Resources) -> None:
        self._load_for(ways_for(question), question, resources)

    def _load_for(self, ways: list[Way], probed: Question | None, resources: Resources) -> None:
        """Load the kernel with which the job ends soonest, the wait for it included."""
        plain, costs = _costs(ways)
        waits = {
            module: loader.wait_seconds(module, plain - cost) for module, cost in costs.items()
        }
        for module in sorted(costs, key=lambda module: waits[module] + costs[module]):
            if waits[module] + costs[module] >= plain:
                return
            if is_new := loader.needs_compiler(module):
                if probed and self.fails_early(probed):
                    return
                resources.progress(_LOADING, 0, 1)
            if loader.available(module) or is_new:  # one compile is enough
                return

    def steps(self, question: Question, resources: Resources) -> Steps:
        try:
            yield from _steps(ways_for(question), question, resources)
        except TooSlow:
            ways = set_ways(question)
            self._load_for(ways, question, resources)
            yield from _steps(ways, question, resources)

    def smallest_cover(self, n: int, edges: Collection[Edge], most: int) -> Cover | None:
        return smallest_cover(n, edges, most)

    def lighter_words(
        self, step: Question, weight: int, resources: Resources
    ) -> tuple[str, Generator[Word, None, None]] | None:
        last = step._replace(failures=Failures(weight - 1))
        ways = word_ways(last, quickest(set_ways(last)).seconds)
        if not ways or not (search := ways[0].search):
            return None
        # The steps would have to prove this many failures in the end.
        proof = step._replace(failures=Failures(min(weight - 1, search.likely_rho)))
        ways += [way for way in ways_for(proof) if not way.search]
        best = min(ways, key=lambda way: way.seconds)
        if not best.search or _STEPS_IN_A_SEARCH * self.seconds(step) < best.seconds:
            return None
        self._load_for(ways, None, resources)
        way = quickest(ways)
        if not way.search:
            return None
        words = light_words(way.search, weight - 1, resources, partial(seconds_by_sets, step))
        return way.name, _noted(ways, words)


def _steps(ways: list[Way], question: Question, resources: Resources) -> Steps:
    way = quickest(ways)
    order = question.group.order if way.takes_orbits else 1
    yield Step(0, 0, approach=Approach(order, way.name, way.lists_sets))
    with closing(_noted(ways, way.steps(question, resources))) as steps:
        yield from _with_first_word(question.code, steps)


def _noted(ways: list[Way], work: Generator[Item, None, None]) -> Generator[Item, None, None]:
    """After the work, tell the loader what the kernels that are not loaded would have saved."""
    taken, started = quickest(ways).seconds, time.monotonic()
    try:
        yield from work
    finally:
        spent = min(taken, time.monotonic() - started)
        for module, cost in _costs(ways)[1].items():
            loader.forgo(module, spent * (1 - cost / taken))


def _with_first_word(code: Code, steps: Steps) -> Steps:
    for step in steps:
        if step.loss:
            yield step._replace(word=confirmed_word(code, step.loss))
            break
        yield step
    yield from steps


def _costs(ways: list[Way]) -> tuple[float, dict[str, float]]:
    """Rough seconds without a kernel of this engine, and with each module that would be of use."""
    plain = min(way.seconds for way in ways if way.module is None)
    by_cost = sorted(ways, key=lambda way: -way.seconds)
    return plain, {way.module: way.seconds for way in by_cost if way.module}
