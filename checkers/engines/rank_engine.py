"""The rank engine: a failure set is correctable iff its erased columns are independent.

It has several ways to answer. One is chosen by fixed estimates alone, so the same question always
gets the same witness.
"""

from collections import Counter
from collections.abc import Collection, Generator
from contextlib import closing
from dataclasses import dataclass
from functools import partial
from math import comb

from graphcodes.checkers.engines.edge_walk import EdgeWalk, are_edges, edge_steps, require_room
from graphcodes.checkers.engines.engine import (
    BY_OVERLOADS,
    Engine,
    Question,
    Step,
    Steps,
    disjoint_groups,
)
from graphcodes.checkers.engines.group_walk import group_seconds, group_steps
from graphcodes.checkers.engines.minor_walk import NotMds, is_settled_by, minor_steps
from graphcodes.checkers.engines.orbit_walk import cost_of_set, orbit_steps
from graphcodes.checkers.engines.tree_walk import Tree, tree_steps
from graphcodes.checkers.engines.way import (
    Method,
    Way,
    fails_early,
    load_kernel,
    quickest,
    ready_method,
    steps_by,
)
from graphcodes.checkers.engines.word_search import SurvivorWalk, WordSearch, light_words
from graphcodes.checkers.engines.word_walk import WordWalk
from graphcodes.codes.algebra.hidden_field import hidden_fields
from graphcodes.codes.algebra.rank import row_space
from graphcodes.codes.algebra.reed_solomon import as_reed_solomon, recognised
from graphcodes.codes.base.clock import OverBudget
from graphcodes.codes.base.errors import MAX_CHECKS, MAX_LISTED_NODES, MAX_ORDER
from graphcodes.codes.code.code import Code, code_of_rows
from graphcodes.codes.fields.finite_field import FiniteField, Symbols
from graphcodes.codes.graphs.failures import Failures, Loss
from graphcodes.codes.graphs.kinds import Disks
from graphcodes.codes.graphs.topology import Cover, Edge
from graphcodes.codes.kernels.covers.calls import smallest_cover
from graphcodes.codes.kernels.minors.calls import kind_of
from graphcodes.codes.kernels.runtime import loader
from graphcodes.codes.kernels.sparse import calls as sparse
from graphcodes.codes.parity.checks import Word

_TINY_SECONDS = 0.003  # for which no further way is looked at
_TREE_MARGIN = 0.2  # seconds that the tree must save before it is worth ignoring a symmetry
_LISTING_SECONDS = 7e-6  # to find one orbit of three nodes
_SETUP_SECONDS = 0.02  # that the ways without failure sets must save
_MAX_DIMENSION = 512  # of a code with few words
_MAX_ENTRIES = 1 << 27  # of the checks from which its generator is found
_STEPS_IN_A_SEARCH = 50  # a step towards the distance that is so much cheaper is taken first


def way_for(question: Question) -> Way:
    way = way_without_words(question)
    return quickest([way, *word_ways(question, way.seconds)])


def way_without_words(question: Question) -> Way:
    way = way_by_sets(question)
    code, failures = question.code, question.failures
    is_open = failures.are_edges(code.graph) and not failures.avoidable
    if is_open and way.seconds > _TINY_SECONDS and code.num_edges <= code.q + 2:
        checks = code.parity_check_matrix()[row_space(code).independent_checks()]
        way = quickest([way, *minor_ways(code.field, checks, question)])
    finding_fields = _SETUP_SECONDS + 3e-8 * code.num_checks * code.num_edges
    if failures.is_any_nodes and way.seconds > finding_fields:
        way = quickest([way, *field_ways(question)])
    if layout := disjoint_groups(question):
        method = Method(group_seconds(layout), None, partial(group_steps, layout))
        way = quickest([way, Way(BY_OVERLOADS, [method], lists_sets=False)])
    return _BY_REED_SOLOMON if _is_reed_solomon(question, way.plain_seconds) else way


def field_ways(question: Question) -> list[Way]:
    """For a binary code on disks, by a code over each field that it hides."""
    parts, components = [], hidden_fields(question.code)
    if not components:
        return []
    for field, checks, *_ in components:
        own, rank = question.without_group(), len(checks)
        if own.failures.count and (len(components) > 1 or field.q > MAX_ORDER):
            return []
        if field.q <= MAX_ORDER:
            own = own._replace(code=code_of_rows("", Disks(question.code.n, 1), checks, field))
            ways = [way_without_words(own)]
        elif rank >= own.rho and not own.takes_every_set and recognised(field, checks):
            ways = [_BY_REED_SOLOMON]
        elif not (ways := minor_ways(field, checks, own)):
            return []
        parts.append((ways[0], own))
    fields = Counter(f"GF(2^{each.field.m})" for each in components)
    named = ", ".join(f"{many} x {name}" if many > 1 else name for name, many in fields.items())
    how = " and ".join(dict.fromkeys(way.name for way, _ in parts))
    method = Method(sum(way.seconds for way, _ in parts), None, partial(_field_steps, parts))
    name = f"{how} over {named}, which its bits stand for"
    return [Way(name, [method], lists_sets=all(way.lists_sets for way, _ in parts))]


def _field_steps(parts: list[tuple[Way, Question]], _: Question) -> Steps:
    """A set is settled only once the last field has taken it."""
    for way, question in parts:
        load_kernel(way, question)
        is_last = question is parts[-1][1]
        with closing(ready_method(way).steps(question)) as steps:
            yield from (step if is_last else Step(0, 0, None, step.loss) for step in steps)


def minor_ways(field: FiniteField, checks: Symbols, question: Question) -> list[Way]:
    """The checks are independent."""
    rank, size = len(checks), question.rho + question.failures.plus
    is_fit = size <= rank and (question.may_be_mds or is_settled_by(rank, question.failures))
    if (kind := kind_of(field)) is None or not is_fit or rank == checks.shape[1]:
        return []
    steps = partial(minor_steps, field, kind, checks)
    vectors = min(comb(checks.shape[1], rank), 10**100) / kind.lanes
    halving = 4 * kind.plain_seconds * rank * (checks.shape[1] - rank)
    plain = Method(halving + vectors * kind.plain_seconds, None, steps)
    compiled = Method(halving + vectors * kind.seconds, kind.module, steps)
    return [Way("taking every minor", [plain, compiled])]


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


_BY_REED_SOLOMON = Way(
    "recognising a generalized Reed-Solomon code", [Method(0, None, _all_at_once)], lists_sets=False
)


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
            if not loader.is_missing(module):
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


@dataclass(frozen=True)
class RankEngine(Engine):
    name = "rank"

    def seconds(self, question: Question) -> float:
        return way_for(question).seconds

    def fails_early(self, question: Question) -> bool:
        return fails_early(question)

    def prepare(self, question: Question) -> None:
        way = way_for(question)
        load_kernel(way, question)
        if way.search and loader.is_missing(way.methods[0].module):
            self.prepare(question)

    def steps(self, question: Question) -> Steps:
        try:
            yield from steps_by(way_for(question), question)
        except NotMds:
            self.prepare(question := question._replace(may_be_mds=False))
            yield from self.steps(question)
        except OverBudget:
            way = way_by_sets(question)
            load_kernel(way, question)
            yield from steps_by(way, question)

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
        by_steps = way_without_words(proof).seconds
        if min(by_steps, _STEPS_IN_A_SEARCH * self.seconds(step)) < way.seconds:
            return None
        load_kernel(way, last)
        if loader.is_missing(module):
            return self.lighter_words(step, weight)
        by_sets = partial(seconds_by_sets, step)
        return way.name, light_words(search, weight - 1, bool(module), by_sets)
