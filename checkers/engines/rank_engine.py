"""The rank engine: a failure set is correctable iff its erased columns are independent.

It takes the quickest of the ways in `rank_ways.py`, and loads the kernel that this needs.
"""

from collections.abc import Collection, Generator
from contextlib import closing
from dataclasses import dataclass
from functools import partial
from itertools import islice

from graphcodes.checkers.engines import rank_ways
from graphcodes.checkers.engines.engine import Approach, Engine, Question, Step, Steps
from graphcodes.checkers.engines.orbit_walk import confirmed_word, cost_of_set, hidden_dimension
from graphcodes.checkers.engines.rank_ways import Way, quickest, way_by_sets, way_for, word_ways
from graphcodes.checkers.engines.word_search import light_words
from graphcodes.codes.base.clock import OverBudget
from graphcodes.codes.graphs.failures import Failures
from graphcodes.codes.graphs.topology import Cover, Edge
from graphcodes.codes.kernels.covers.calls import smallest_cover
from graphcodes.codes.kernels.runtime import loader
from graphcodes.codes.parity.checks import Word

_PROBE_SECONDS = 0.3  # spent on looking for an early failure, before a long wait
_STEPS_IN_A_SEARCH = 50  # a step towards the distance that is so much cheaper is taken first


@dataclass(frozen=True)
class RankEngine(Engine):
    name = "rank"

    def seconds(self, question: Question) -> float:
        return way_for(question).seconds

    def fails_early(self, question: Question) -> bool:
        if question.failures.goes_on:
            return False
        each = cost_of_set(question.code, question.rho).plain
        sets = int(_PROBE_SECONDS / each)
        if each < loader.COMPILE_SECONDS:  # even one slow set is quicker than the compiler
            sets += 1
        listed = question if question.rho < 8 else question.without_group()  # which is quicker
        return any(hidden_dimension(question.code, o.cover) for o in islice(listed.covers(), sets))

    def prepare(self, question: Question) -> None:
        way = way_for(question)
        self._load(way, question)
        if way.search and loader.is_missing(way.methods[0].module):
            self.prepare(question)

    def _load(self, way: Way, question: Question) -> None:
        """Load the quickest kernel that repays the wait. A search must have its own."""
        for seconds, module, _ in sorted(way.methods, key=lambda method: method.seconds):
            if module and way.search:
                loader.wait_for(module)
            if not module or way.search:
                return
            saved = way.plain_seconds - seconds
            is_cold = saved > loader.COMPILE_SECONDS and loader.needs_compiler(module)
            if (is_cold and self.fails_early(question)) or loader.repays(module, saved):
                return

    def steps(self, question: Question) -> Steps:
        try:
            yield from _steps(way_for(question), question)
        except OverBudget:
            way = way_by_sets(question)
            self._load(way, question)
            yield from _steps(way, question)

    def smallest_cover(self, n: int, edges: Collection[Edge], most: int) -> Cover | None:
        return smallest_cover(n, edges, most)

    def lighter_words(
        self, step: Question, weight: int
    ) -> tuple[str, Generator[Word, None, None]] | None:
        last = step._replace(failures=Failures(weight - 1))
        if not (ways := word_ways(last, way_by_sets(last).seconds)):
            return None
        way = quickest(ways)
        search, module = way.search, way.methods[0].module
        assert search
        # The steps would have to prove this many failures in the end.
        proof = step._replace(failures=Failures(min(weight - 1, search.likely_rho)))
        by_steps = rank_ways.way_without_words(proof).seconds
        if min(by_steps, _STEPS_IN_A_SEARCH * self.seconds(step)) < way.seconds:
            return None
        self._load(way, last)
        if loader.is_missing(module):
            return self.lighter_words(step, weight)
        by_sets = partial(rank_ways.seconds_by_sets, step)
        return way.name, light_words(search, weight - 1, bool(module), by_sets)


def _steps(way: Way, question: Question) -> Steps:
    if not way.takes_orbits and not way.search:
        question = question.without_group()
    order = question.group.order if way.takes_orbits else 1
    yield Step(0, 0, approach=Approach(order, way.name, way.lists_sets))
    ready = (m for m in way.methods if way.search or not m.module or loader.is_loaded(m.module))
    with closing(min(ready, key=lambda method: method.seconds).steps(question)) as steps:
        for step in steps:
            if step.loss:
                yield step._replace(word=confirmed_word(question.code, step.loss))
                break
            yield step
        yield from steps
