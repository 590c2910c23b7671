"""The rank engine: a failure set is correctable iff its erased columns are independent.

It tests one set for each orbit, in Python or in a kernel, or else every set along the tree of
`tree_walk.py`. Where single edges fail, `edge_walk.py` takes the tree's place. Rough costs decide
between these ways, and never bear on the verdict.
"""

import time
from collections.abc import Callable
from contextlib import closing
from dataclasses import dataclass
from functools import partial
from itertools import islice
from typing import NamedTuple

import numpy as np

from graphcodes.checkers.engines.edge_walk import EdgeWalk, are_edges, edge_steps
from graphcodes.checkers.engines.engine import Engine, Question, Steps
from graphcodes.checkers.engines.hidden import confirmed_word, hidden_dimension, word_on
from graphcodes.checkers.engines.orbit_walk import orbit_steps
from graphcodes.checkers.engines.rank_costs import cost_of_set
from graphcodes.checkers.engines.tree_walk import Tree, tree_steps
from graphcodes.checkers.running.resources import Resources
from graphcodes.checkers.witness import Witness
from graphcodes.codes.algebra.rank import row_space
from graphcodes.codes.base.clock import checkpoint
from graphcodes.codes.code.code import Code
from graphcodes.codes.graphs.vertex_cover import small_cover
from graphcodes.codes.kernels.runtime import loader
from graphcodes.codes.kernels.sparse import calls as sparse
from graphcodes.codes.parity.checks import Word

_LOADING = "compiling kernels, which happens once"
_TREE_MARGIN = 0.2  # seconds that the tree must save before it is worth ignoring a symmetry
_PROBE_SECONDS = 0.3  # spent on looking for an early failure, before waiting for the compiler
_LISTING_SECONDS = 7e-6  # to find one orbit
_WEIGHING_COST = 20  # the weight of a word costs about this many erased edges for each edge

Method = Callable[[Question, Resources], Steps]


class Way(NamedTuple):
    seconds: float
    module: str | None  # the kernels that it needs
    method: Method


@dataclass(frozen=True)
class RankEngine(Engine):
    name = "rank"

    def group_order(self, question: Question) -> int:
        has_covers = question.failures.plus and not are_edges(question.code, question.failures)
        return question.group.order if has_covers or _method(question) is orbit_steps else 1

    def prepare(self, question: Question, resources: Resources) -> None:
        """Load the kernel with which the job ends soonest, the wait for it included."""
        plain, costs = _costs(question)
        waits = {
            module: loader.wait_seconds(module, plain - cost) for module, cost in costs.items()
        }
        for module in sorted(costs, key=lambda module: waits[module] + costs[module]):
            if waits[module] + costs[module] >= plain:
                return
            if loader.needs_compiler(module):
                if _fails_early(question):
                    return
                resources.progress(_LOADING, 0, 1)
            if loader.available(module):
                return

    def lightest_word(self, code: Code, known: Witness, budget: int) -> Word | None:
        affordable = (budget // (_WEIGHING_COST * code.num_edges)).bit_length() - 1
        affordable //= (code.q - 1).bit_length()
        if affordable < max(1, code.num_edges - code.num_checks):
            return None
        if code.num_edges - row_space(code).rank > affordable:
            return None
        return lightest_codeword(code, known)

    def steps(self, question: Question, resources: Resources) -> Steps:
        plain, costs = _costs(question)
        taken = min([plain, *(cost for module, cost in costs.items() if loader.is_loaded(module))])
        started = time.monotonic()
        try:
            with closing(_method(question)(question, resources)) as steps:
                yield from _with_first_word(question.code, steps)
        finally:
            spent = min(taken, time.monotonic() - started)
            for module, cost in costs.items():
                loader.forgo(module, spent * (1 - cost / taken))


def _with_first_word(code: Code, steps: Steps) -> Steps:
    for step in steps:
        if step.loss:
            yield step._replace(word=confirmed_word(code, step.loss))
            break
        yield step
    yield from steps


def _costs(question: Question) -> tuple[float, dict[str, float]]:
    """Rough seconds without a kernel of this engine, and with each module that would be of use."""
    ways = _ways(question)
    plain = min(way.seconds for way in ways if way.module is None)
    by_cost = sorted(ways, key=lambda way: -way.seconds)
    return plain, {way.module: way.seconds for way in by_cost if way.module}


def _method(question: Question) -> Method:
    """The quickest of those that need no more than is loaded."""
    ways = (way for way in _ways(question) if not way.module or loader.is_loaded(way.module))
    return min(ways, key=lambda way: way.seconds).method


def _ways(question: Question) -> list[Way]:
    code, failures, group = question
    if failures.plus:
        return _edge_ways(question)
    covers, rho = question.estimated_covers(), failures.rho
    cost = cost_of_set(code, rho)
    ways = [Way(covers * (_LISTING_SECONDS + cost.plain), None, orbit_steps)]
    by_orbit = covers * (_LISTING_SECONDS + cost.compiled)
    if sparse.fits(code, rho):
        ways.append(Way(by_orbit, sparse.MODULE, orbit_steps))
    # With more erased edges than checks, the first set fails.
    is_short = len(code.graph.edges_at(range(rho))) > code.num_checks and not failures.goes_on
    if failures.named is not None or is_short or not rho:
        return ways
    if are_edges(code, failures):
        walks = _edge_ways(question)
    else:
        tree = Tree(code, rho)
        walks = [Way(tree.seconds, tree.module, partial(tree_steps, tree))]
    margin = _TREE_MARGIN if group.order > 1 else 0
    return ways + [way for way in walks if way.seconds + margin < by_orbit]


def _edge_ways(question: Question) -> list[Way]:
    walk, covers = EdgeWalk(question.code, question.failures), question.estimated_covers()
    return [
        Way(walk.seconds(covers, compiled=False), None, edge_steps),
        Way(walk.seconds(covers, compiled=True), walk.module, edge_steps),
    ]


def _fails_early(question: Question) -> bool:
    """Whether one of the first sets fails, so that the job is short without any kernel."""
    if question.failures.goes_on:
        return False
    each = cost_of_set(question.code, question.rho).plain
    sets = int(_PROBE_SECONDS / each)
    if each < loader.COMPILE_SECONDS:  # even one slow set is quicker than the compiler
        sets += 1
    first = islice(question.covers(), sets)
    return any(hidden_dimension(question.code, orbit.cover) for orbit in first)


def lightest_codeword(code: Code, known: Witness) -> Word:
    """Weigh every nonzero codeword, in an order in which each differs by one basis word."""
    field, generator = code.field, code.generator_matrix()
    # As a space over GF(p), where counting in base p changes one digit of a Gray code by one.
    basis = [field.multiply(row, field.p**d) for row in generator for d in range(field.m)]
    word, lightest, weight = np.zeros_like(basis[0]), known.word, len(known.cover)
    for step in range(1, field.p ** len(basis)):
        checkpoint()
        place = next(k for k in range(len(basis)) if step % field.p ** (k + 1))
        word = field.add(word, basis[place])
        edges = np.flatnonzero(word)
        if (cover := small_cover(code.graph.edge_list(edges), weight - 1)) is not None:
            lightest, weight = word_on(edges, word[edges]), len(cover)
    return lightest
