"""The rank engine: a failure set is correctable iff its erased columns are independent.

It tests one set for each orbit, in Python or in a kernel, or else every set along the tree of
`tree_walk.py`. Rough costs decide between these three ways, and never bear on the verdict.
"""

import time
from dataclasses import dataclass
from itertools import islice

import numpy as np

from graphcodes.checkers.engines.engine import Engine, Question, Step, Steps
from graphcodes.checkers.engines.hidden import (
    batch_size,
    confirmed_word,
    first_hidden_word,
    hidden_dimension,
    hidden_word,
    word_on,
)
from graphcodes.checkers.engines.rank_costs import cost_of_set
from graphcodes.checkers.engines.tree_walk import Tree, set_at
from graphcodes.checkers.running.pools import Inline, Threads, batches
from graphcodes.checkers.running.resources import Resources
from graphcodes.checkers.symmetry.orbits import Orbit, estimated_orbits, orbits
from graphcodes.checkers.witness import Witness
from graphcodes.codes.algebra.rank import row_space
from graphcodes.codes.base.clock import checkpoint, in_thread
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


@dataclass(frozen=True)
class RankEngine(Engine):
    name = "rank"

    def group_order(self, question: Question) -> int:
        return 1 if _walks_tree(question) else question.group.order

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
            method = _tree_steps if _walks_tree(question) else _orbit_steps
            yield from method(question, resources)
        finally:
            spent = min(taken, time.monotonic() - started)
            for module, cost in costs.items():
                loader.forgo(module, spent * (1 - cost / taken))


def _costs(question: Question) -> tuple[float, dict[str, float]]:
    """Rough seconds without a kernel of this engine, and with each module that would be of use."""
    code, rho, group = question
    sets = min(estimated_orbits(group, rho), 10**100)
    plain, costs = sets * (_LISTING_SECONDS + cost_of_set(code, rho).plain), {}
    by_orbit = sets * (_LISTING_SECONDS + cost_of_set(code, rho).compiled)
    if sparse.fits(code, rho):
        costs[sparse.MODULE] = by_orbit
    tree, margin = Tree(code, rho), _TREE_MARGIN if group.order > 1 else 0
    # With more erased edges than checks some set fails, and mostly the first.
    if code.graph.erased_range(rho)[0] <= code.num_checks and tree.seconds + margin < by_orbit:
        costs[tree.module] = tree.seconds
    return plain, costs


def _walks_tree(question: Question) -> bool:
    module = Tree(question.code, question.rho).module
    return loader.is_loaded(module) and module in _costs(question)[1]


def _fails_early(question: Question) -> bool:
    """Whether one of the first sets fails, so that the job is short without any kernel."""
    code, rho, group = question
    each = cost_of_set(code, rho).plain
    sets = int(_PROBE_SECONDS / each)
    if each < loader.COMPILE_SECONDS:  # even one slow set is quicker than the compiler
        sets += 1
    first = islice(orbits(group, rho), sets)
    return any(hidden_dimension(code, orbit.cover) for orbit in first)


def _orbit_steps(question: Question, resources: Resources) -> Steps:
    code, rho, group = question
    compiled = loader.is_loaded(cost_of_set(code, rho).module)
    pool = resources.cluster or (Threads(resources.jobs) if compiled else Inline())
    size = batch_size(code, rho) * (8 if resources.cluster else 1)
    return pool.ordered(_test_orbits, (code, compiled), batches(orbits(group, rho), size))


def _tree_steps(question: Question, resources: Resources) -> Steps:
    tree = Tree(question.code, question.rho)
    if resources.cluster:
        return resources.cluster.ordered(_test_run, tree, tree.tasks(scale=10))
    in_thread(lambda: tree.root)  # made once, before the threads share it
    return Threads(resources.jobs).ordered(_test_run, tree, tree.tasks())


def _test_run(tree: Tree, task: tuple[int, int]) -> Step:
    if not loader.available(tree.module):  # on a cluster, a worker may be without it
        start, sets = task
        covers = (set_at(tree.code.n, tree.rho, index) for index in range(start, start + sets))
        words = ((k, hidden_word(tree.code, cover)) for k, cover in enumerate(covers))
        return next((Step(k, k, word) for k, word in words if word), Step(sets, sets))
    passed, cover = tree.test(task)
    return Step(passed, passed, None if cover is None else confirmed_word(tree.code, cover))


def _test_orbits(shared: tuple[Code, bool], batch: list[Orbit]) -> Step:
    code, compiled = shared
    passed, word = first_hidden_word(code, [orbit.cover for orbit in batch], compiled)
    return Step(sum(orbit.size for orbit in batch[:passed]), passed, word)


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
