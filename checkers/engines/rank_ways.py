"""The ways in which the rank engine can answer a question. Their costs bear on no verdict."""

from collections.abc import Callable
from functools import partial
from math import comb
from typing import NamedTuple

from graphcodes.checkers.engines.edge_walk import EdgeWalk, are_edges, edge_steps, require_room
from graphcodes.checkers.engines.engine import Question, Step, Steps
from graphcodes.checkers.engines.orbit_walk import orbit_steps
from graphcodes.checkers.engines.rank_costs import cost_of_set
from graphcodes.checkers.engines.survivor_walk import SurvivorWalk
from graphcodes.checkers.engines.tree_walk import Tree, tree_steps
from graphcodes.checkers.engines.word_search import WordSearch, light_words
from graphcodes.checkers.engines.word_walk import WordWalk
from graphcodes.checkers.running.resources import Resources
from graphcodes.codes.algebra.reed_solomon import as_reed_solomon
from graphcodes.codes.base.errors import MAX_CHECKS, MAX_LISTED_NODES
from graphcodes.codes.code.code import Code
from graphcodes.codes.graphs.failures import Failures, Loss
from graphcodes.codes.kernels.runtime.loader import is_loaded, wait_seconds
from graphcodes.codes.kernels.sparse import calls as sparse

_TREE_MARGIN = 0.2  # seconds that the tree must save before it is worth ignoring a symmetry
_LISTING_SECONDS = 7e-6  # to find one orbit of three nodes
_SETUP_SECONDS = 0.02  # that the ways without failure sets must save
_MAX_DIMENSION = 512  # of a code with few words
_MAX_ENTRIES = 1 << 27  # of the checks from which its generator is found


class Way(NamedTuple):
    seconds: float  # roughly, on one core
    module: str | None  # the kernels that it needs
    name: str  # to follow "by"
    steps: Callable[[Question, Resources], Steps]
    takes_orbits: bool = False  # of the failure sets
    search: WordSearch | None = None

    @property
    def lists_sets(self) -> bool:
        return not self.search and self.steps is not _all_at_once


def ways_for(question: Question) -> list[Way]:
    """At least one of them needs no kernel."""
    ways = set_ways(question)
    plain = min(way.seconds for way in ways if way.module is None)
    if _is_reed_solomon(question, plain):
        return [Way(0, None, "recognising a generalized Reed-Solomon code", _all_at_once)]
    return ways + word_ways(question, quickest(ways).seconds)


def quickest(ways: list[Way]) -> Way:
    """Of those that need no more than is loaded."""
    ready = (way for way in ways if not way.module or is_loaded(way.module))
    return min(ready, key=lambda way: way.seconds)


def set_ways(question: Question) -> list[Way]:
    """Those that go through the failure sets."""
    code, failures, rho = question.code, question.failures, question.rho
    if failures.plus:
        require_room(code)
        return _edge_ways(question)
    name = "one elimination for each " + ("orbit" if question.group.order > 1 else "set")
    cost = cost_of_set(code, rho)
    if failures.is_plain and _first_erases(code, rho) > code.num_checks:
        return [Way(_LISTING_SECONDS, None, "counting what is erased", _first, True)]
    covers = question.estimated_covers()
    listing = _LISTING_SECONDS * (max(1, rho / 3) ** 4 if question.group.order > 1 else 1)
    ways = [Way(covers * (listing + cost.plain), None, name, orbit_steps, True)]
    by_orbit = covers * (listing + cost.compiled)
    if sparse.fits(code, rho):
        ways.append(Way(by_orbit, sparse.MODULE, name, orbit_steps, True))
    if failures.named is not None or not rho or code.num_checks > MAX_CHECKS:
        return ways
    if are_edges(code, failures):
        walks = _edge_ways(question)
    else:
        tree = Tree(code, rho)
        walks = [Way(tree.seconds, tree.module, "a tree of all sets", partial(tree_steps, tree))]
    margin = _TREE_MARGIN if question.group.order > 1 else 0
    return ways + [way for way in walks if way.seconds + margin < by_orbit]


def _first_erases(code: Code, rho: int) -> int:
    graph = code.graph
    return graph.most_erased(rho) if graph.is_homogeneous else len(graph.edges_at(range(rho)))


def _first(question: Question, resources: Resources) -> Steps:
    yield Step(0, 0, None, Loss(tuple(range(question.rho))))


def _edge_ways(question: Question) -> list[Way]:
    walk, covers = EdgeWalk(question.code, question.failures), question.estimated_covers()
    name, by_orbit = "counting independent columns", not are_edges(walk.code, walk.failures)
    return [
        Way(walk.seconds(covers, compiled=False), None, name, edge_steps, by_orbit),
        Way(walk.seconds(covers, compiled=True), walk.module, name, edge_steps, by_orbit),
    ]


def _is_reed_solomon(question: Question, seconds_saved: float) -> bool:
    """Whether it is one, with at least as many checks as any of the failures erases edges."""
    code, plus = question.code, question.failures.plus
    seconds = _SETUP_SECONDS + 3e-9 * code.num_checks**2 * code.num_edges
    if question.takes_every_set or seconds > seconds_saved:
        return False
    least, most = code.graph.erased_range(question.rho)
    if least + plus > code.num_checks or (found := as_reed_solomon(code)) is None:
        return False
    if most + plus > found.rank:
        most = code.graph.known_bound(question.rho) or most
    return most + plus <= found.rank


def _all_at_once(question: Question, resources: Resources) -> Steps:
    sets = question.failures.sets(question.code.graph)
    yield Step(sets, sets)


def word_ways(question: Question, seconds: float) -> list[Way]:
    """The searches among the codewords that would take less than so many seconds."""
    code = question.code
    least = max(1, code.num_edges - code.num_checks)
    is_large = code.basis is None and code.num_edges * code.num_checks > _MAX_ENTRIES
    if least > _MAX_DIMENSION or is_large or code.n > MAX_LISTED_NODES:
        return []
    if not question.failures.is_plain or not 0 < question.rho < code.n:
        return []
    if not (ways := _searches(question, least, seconds)):  # which spares most codes their rank
        return []
    return ways if code.dimension == least else _searches(question, code.dimension, seconds)


def _searches(question: Question, dimension: int, seconds: float) -> list[Way]:
    code, ways = question.code, []
    if seconds < _SETUP_SECONDS or dimension > _MAX_DIMENSION:
        return []
    setup = _SETUP_SECONDS + (2e-8 * code.num_edges * code.num_checks if code.basis is None else 0)
    for search in WordWalk(question, dimension), SurvivorWalk(question, dimension):
        for module in (search.module, None) if search.has_plain_way else (search.module,):
            cost = setup + search.seconds(question.rho, compiled=bool(module))
            name, steps = search.description(), partial(_word_steps, search)
            ways.append(Way(cost, module, name, steps, search=search))
    return [way for way in ways if way.seconds < seconds]


def _word_steps(search: WordSearch, question: Question, resources: Resources) -> Steps:
    """No failure set is settled before all are."""
    words = light_words(search, question.rho, resources, partial(seconds_by_sets, question))
    sets = comb(question.code.n, question.rho)
    yield Step(0, 0, word) if (word := next(words, None)) else Step(sets, sets)


def seconds_by_sets(question: Question, rho: int) -> float:
    """For any rho nodes of the same code, with the wait for a kernel."""
    ways = set_ways(question._replace(failures=Failures(rho)))
    return min(way.seconds + (wait_seconds(way.module) if way.module else 0) for way in ways)
