"""The rank engine: a failure set is correctable iff its erased columns are independent.

It tests one set for each orbit, in Python or in a kernel, or else every set along the tree of
`tree_walk.py`. Rough costs decide between these three ways, and never bear on the verdict.
"""

import threading
import time
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice

import numpy as np

from graphcodes.checkers.engines.engine import Engine, Question, Step, Steps
from graphcodes.checkers.engines.tree_walk import Tree, set_at
from graphcodes.checkers.running.pools import Inline, Threads, batches
from graphcodes.checkers.running.resources import Resources
from graphcodes.checkers.symmetry.orbits import Orbit, estimated_orbits, orbits
from graphcodes.checkers.witness import Witness
from graphcodes.codes.algebra.compiled import loader, sparse
from graphcodes.codes.algebra.compiled.field_rows import kind_of
from graphcodes.codes.algebra.gf2.elimination import Elimination
from graphcodes.codes.algebra.linear import matrix_rank, null_space
from graphcodes.codes.algebra.rank import column_system, row_space
from graphcodes.codes.clock import checkpoint, in_thread
from graphcodes.codes.code import Code, Word
from graphcodes.codes.errors import InternalError
from graphcodes.codes.graphs.edges import Cover, Ints
from graphcodes.codes.graphs.vertex_cover import small_cover

_LOADING = "compiling kernels, which happens once"
_TREE_MARGIN = 0.2  # seconds that the tree must save before it is worth ignoring a symmetry
_PROBE_SECONDS = 0.3  # spent on looking for an early failure, before waiting for the compiler
_LISTING_SECONDS = 7e-6  # to find one orbit
_WEIGHING_COST = 20  # the weight of a word costs about this many erased edges for each edge
_BATCH_ENTRIES = 1 << 20

_thread = threading.local()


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
            yield from (_tree_steps if _walks_tree(question) else _orbit_steps)(question, resources)
        finally:
            spent = min(taken, time.monotonic() - started)
            for module, cost in costs.items():
                loader.forgo(module, spent * (1 - cost / taken))


def _costs(question: Question) -> tuple[float, dict[str, float]]:
    """Rough seconds without a kernel of this engine, and with each module that would be of use."""
    code, rho, group = question
    sets = min(estimated_orbits(group, rho), 10**100)
    plain, costs = sets * (_LISTING_SECONDS + plain_seconds(code, rho)), {}
    by_orbit = sets * (_LISTING_SECONDS + compiled_seconds(code, rho))
    if sparse.fits(code, rho):
        costs[sparse.MODULE] = by_orbit
    tree, margin = Tree(code, rho), _TREE_MARGIN * (group.order > 1)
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
    each = plain_seconds(code, rho)
    first = islice(orbits(group, rho), int(_PROBE_SECONDS / each) + (each < loader.COMPILE_SECONDS))
    return any(hidden_dimension(code, orbit.cover) for orbit in first)


def _orbit_steps(question: Question, resources: Resources) -> Steps:
    code, rho, group = question
    compiled = loader.is_loaded(sparse.MODULE if code.field.is_binary else Tree(code, rho).module)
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
    return Step(passed, passed, None if cover is None else _confirmed_word(tree.code, cover))


def _confirmed_word(code: Code, cover: Cover) -> Word:
    if (word := hidden_word(code, cover)) is None:
        raise InternalError(f"compiled and plain elimination disagree on {cover}")
    return word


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
            lightest, weight = _as_word(edges, word[edges]), len(cover)
    return lightest


def _as_word(edges: Ints, labels: Iterable[int]) -> Word:
    return {int(edge): int(label) for edge, label in zip(edges, labels, strict=True) if label}


def plain_seconds(code: Code, rho: int) -> float:
    """A rough cost of one failure set without kernels."""
    unknowns = code.graph.most_erased(rho)
    if not code.field.is_binary:
        return 1e-4 + unknowns * (4e-5 + 3e-9 * unknowns * code.num_checks)
    core = unknowns * min(1, (code.width - 3) / 18)
    return 1e-4 + 8e-7 * unknowns * code.width + 3e-8 * core**2


def compiled_seconds(code: Code, rho: int) -> float:
    """The same in a kernel, for one set by itself."""
    unknowns = code.graph.most_erased(rho)
    if not code.field.is_binary:
        products = unknowns * kind_of(code.field).product_seconds / 3
        return 1e-4 + unknowns * code.num_checks * (2e-9 + products)
    core = unknowns * min(1, max(0, code.width - 3) / 18)
    return 2e-6 + 7e-9 * unknowns * code.width + 5e-14 * core**3


def repays_compiler(code: Code, rho: int, failure_sets: int) -> bool:
    """Whether to pass `compiled` to `hidden_dimensions` for so many sets."""
    saved = min(failure_sets, 10**100) * plain_seconds(code, rho)
    return sparse.fits(code, rho) and loader.repays(sparse.MODULE, saved)


def batch_size(code: Code, rho: int) -> int:
    return max(1, _BATCH_ENTRIES // max(1, rho * code.graph.degree * code.width))


def eliminate(code: Code, cover: Cover) -> Elimination:
    """The unknowns are the edges that touch the cover, in ascending order."""
    return Elimination(column_system(code, code.graph.edges_at(cover)))


def hidden_word(code: Code, cover: Cover) -> Word | None:
    """A nonzero codeword on the edges that touch the cover, if there is one."""
    edges = code.graph.edges_at(cover)
    if code.field.is_binary:
        return _as_word(edges, eliminate(code, cover).null_space(most=1)) or None
    edges = edges[: code.num_checks + 1]  # so many columns are dependent already
    words = null_space(code.field, code.symbols(edges).T)
    return _as_word(edges, words[0]) if len(words) else None


def hidden_dimension(code: Code, cover: Cover) -> int:
    if code.field.is_binary:
        return eliminate(code, cover).nullity
    edges = code.graph.edges_at(cover)
    return len(edges) - matrix_rank(code.field, code.symbols(edges))


def hidden_dimensions(code: Code, covers: Sequence[Cover], compiled: bool) -> Iterator[int]:
    """For covers of one size, the dimension of the codewords that each hides."""
    if not (compiled and sparse.fits(code, len(covers[0])) and loader.available(sparse.MODULE)):
        yield from (hidden_dimension(code, cover) for cover in covers)
        return
    shape = sparse.shape_of(code, len(covers[0]))
    if getattr(_thread, "shape", None) != shape:
        _thread.workspace, _thread.shape = sparse.Workspace(*shape), shape
    checkpoint()
    yield from _thread.workspace.nullities(code, covers)


def first_hidden_word(
    code: Code, covers: Sequence[Cover], compiled: bool
) -> tuple[int, Word | None]:
    """How many covers in a row hide nothing, and the word that the next one hides."""
    for passed, dimension in enumerate(hidden_dimensions(code, covers, compiled)):
        if dimension:
            return passed, _confirmed_word(code, covers[passed])
    return len(covers), None
