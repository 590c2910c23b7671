"""The ways in which the rank engine can answer a question.

A way is chosen by fixed estimates alone, so the same question always gets the same witness. The
methods of one way differ only in speed, and the choice among them goes by what is in the cache.
"""

from collections.abc import Callable
from functools import partial
from math import comb
from typing import NamedTuple

from graphcodes.checkers.engines.edge_walk import EdgeWalk, are_edges, edge_steps, require_room
from graphcodes.checkers.engines.engine import Question, Step, Steps
from graphcodes.checkers.engines.orbit_walk import cost_of_set, orbit_steps
from graphcodes.checkers.engines.survivor_walk import SurvivorWalk
from graphcodes.checkers.engines.tree_walk import Tree, tree_steps
from graphcodes.checkers.engines.word_search import WordSearch, light_words
from graphcodes.checkers.engines.word_walk import WordWalk
from graphcodes.codes.algebra.reed_solomon import as_reed_solomon
from graphcodes.codes.base.errors import MAX_CHECKS, MAX_LISTED_NODES
from graphcodes.codes.code.code import Code
from graphcodes.codes.graphs.failures import Failures, Loss
from graphcodes.codes.kernels.runtime.loader import LINK_SECONDS, is_missing
from graphcodes.codes.kernels.sparse import calls as sparse

_TREE_MARGIN = 0.2  # seconds that the tree must save before it is worth ignoring a symmetry
_LISTING_SECONDS = 7e-6  # to find one orbit of three nodes
_SETUP_SECONDS = 0.02  # that the ways without failure sets must save
_MAX_DIMENSION = 512  # of a code with few words
_MAX_ENTRIES = 1 << 27  # of the checks from which its generator is found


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


def way_for(question: Question) -> Way:
    way = way_without_words(question)
    return quickest([way, *word_ways(question, way.seconds)])


def way_without_words(question: Question) -> Way:
    way = way_by_sets(question)
    if not _is_reed_solomon(question, way.plain_seconds):
        return way
    name = "recognising a generalized Reed-Solomon code"
    return Way(name, [Method(0, None, _all_at_once)], lists_sets=False)


def way_by_sets(question: Question) -> Way:
    code, failures, rho = question.code, question.failures, question.rho
    if failures.plus:
        require_room(code)
        by_orbit = not are_edges(code, failures)
        return Way("counting independent columns", _edge_walks(question), by_orbit)
    if failures.is_plain and _first_erases(code, rho) > code.num_checks:
        return Way("counting what is erased", [Method(_LISTING_SECONDS, None, _first)], True)
    methods = _eliminations(question.without_group())
    if failures.named is None and rho and code.num_checks <= MAX_CHECKS:
        methods += _edge_walks(question) if are_edges(code, failures) else [_tree_walk(question)]
    every_set = Way("taking every set", methods)
    if question.group.order == 1:
        return every_set
    by_orbits = Way("one elimination for each orbit", _eliminations(question), True)
    return every_set if every_set.seconds + _TREE_MARGIN < by_orbits.seconds else by_orbits


def _eliminations(question: Question) -> list[Method]:
    code, rho, covers = question.code, question.rho, question.estimated_covers()
    cost = cost_of_set(code, rho)
    listing = _LISTING_SECONDS * (max(1, rho / 3) ** 4 if question.group.order > 1 else 1)
    methods = [Method(covers * (listing + cost.plain), None, orbit_steps)]
    if sparse.fits(code, rho):
        methods.append(Method(covers * (listing + cost.compiled), sparse.MODULE, orbit_steps))
    return methods


def _tree_walk(question: Question) -> Method:
    tree = Tree(question.code, question.rho)
    return Method(tree.seconds, tree.module, partial(tree_steps, tree))


def _first_erases(code: Code, rho: int) -> int:
    graph = code.graph
    return graph.most_erased(rho) if graph.is_homogeneous else len(graph.edges_at(range(rho)))


def _first(question: Question) -> Steps:
    yield Step(0, 0, None, Loss(tuple(range(question.rho))))


def _edge_walks(question: Question) -> list[Method]:
    walk, covers = EdgeWalk(question.code, question.failures), question.estimated_covers()
    return [
        Method(walk.seconds(covers, compiled=False), None, edge_steps),
        Method(walk.seconds(covers, compiled=True), walk.module, edge_steps),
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


def _all_at_once(question: Question) -> Steps:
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
            method = Method(cost, module, partial(_word_steps, search, bool(module)))
            if not is_missing(module):
                ways.append(Way(search.description(), [method], lists_sets=False, search=search))
    return [way for way in ways if way.seconds < seconds]


def _word_steps(search: WordSearch, compiled: bool, question: Question) -> Steps:
    """No failure set is settled before all are."""
    words = light_words(search, question.rho, compiled, partial(seconds_by_sets, question))
    sets = comb(question.code.n, question.rho)
    yield Step(0, 0, word) if (word := next(words, None)) else Step(sets, sets)


def seconds_by_sets(question: Question, rho: int) -> float:
    """For any rho nodes of the same code."""
    return way_by_sets(question._replace(failures=Failures(rho))).seconds
