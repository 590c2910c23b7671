"""A way of the rank engine, and how it is run.

The methods of one way differ only in speed, so the choice among them may go by what is in the
cache.
"""

from collections.abc import Callable
from contextlib import closing
from itertools import islice
from typing import NamedTuple

from graphcodes.checkers.engines.engine import Approach, Question, Step, Steps
from graphcodes.checkers.engines.orbit_walk import confirmed_word, cost_of_set, hidden_dimension
from graphcodes.checkers.engines.word_search import WordSearch
from graphcodes.codes.kernels.runtime import loader
from graphcodes.codes.kernels.runtime.loader import LINK_SECONDS

_PROBE_SECONDS = 0.3  # spent on looking for an early failure, before a long wait


class Method(NamedTuple):
    seconds: float  # roughly, on one core
    module: str | None  # the kernels that it needs
    steps: Callable[[Question], Steps]


class Way(NamedTuple):
    name: str  # to follow "by"
    methods: list[Method]  # one is plain Python, unless the way is a search
    takes_orbits: bool = False  # of the failure sets
    lists_sets: bool = True
    search: WordSearch | None = None

    @property
    def seconds(self) -> float:
        return min(each.seconds + LINK_SECONDS * bool(each.module) for each in self.methods)

    @property
    def plain_seconds(self) -> float:
        return min(each.seconds for each in self.methods if not each.module)


def quickest(ways: list[Way]) -> Way:
    return min(ways, key=lambda way: way.seconds)


def fails_early(question: Question) -> bool:
    if question.failures.count or question.failures.avoidable:
        return False
    each = cost_of_set(question.code, question.rho).plain
    sets = int(_PROBE_SECONDS / each)
    if each < loader.COMPILE_SECONDS:  # even one slow set is quicker than the compiler
        sets += 1
    listed = question if question.rho < 8 else question.without_group()  # which is quicker
    return any(hidden_dimension(question.code, o.cover) for o in islice(listed.covers(), sets))


def load_kernel(way: Way, question: Question) -> None:
    """Load the quickest kernel that repays the wait. A search must have its own."""
    for seconds, module, _ in sorted(way.methods, key=lambda method: method.seconds):
        if module and way.search:
            loader.wait_for(module)
        if not module or way.search:
            return
        saved = way.plain_seconds - seconds
        is_cold = saved > loader.COMPILE_SECONDS and loader.needs_compiler(module)
        if (is_cold and fails_early(question)) or loader.repays(module, saved):
            return


def ready_method(way: Way) -> Method:
    ready = (m for m in way.methods if way.search or not m.module or loader.is_loaded(m.module))
    return min(ready, key=lambda method: method.seconds)


def steps_by(way: Way, question: Question) -> Steps:
    if not way.takes_orbits and not way.search:
        question = question.without_group()
    order = question.group.order if way.takes_orbits else 1
    yield Step(0, 0, approach=Approach(order, way.name, way.lists_sets))
    with closing(ready_method(way).steps(question)) as steps:
        for step in steps:
            if step.loss:
                yield step._replace(word=confirmed_word(question.code, step.loss))
                break
            yield step
        yield from steps
