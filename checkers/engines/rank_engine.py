"""The rank engine: a failure set is correctable iff its erased columns are independent."""

import math
import threading
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import cast

import numpy as np

from graphcodes.checkers.engines.engine import Engine, Question, Step, Steps
from graphcodes.checkers.engines.tree_walk import Tree, tree_seconds
from graphcodes.checkers.running.pools import Inline, Threads, batches
from graphcodes.checkers.running.resources import Resources
from graphcodes.checkers.symmetry.orbits import Orbit, estimated_orbits, orbits
from graphcodes.checkers.witness import Witness
from graphcodes.codes.algebra.compiled import sparse
from graphcodes.codes.algebra.gf2.elimination import Elimination
from graphcodes.codes.algebra.linear import matrix_rank, null_space
from graphcodes.codes.algebra.rank import column_system, row_space
from graphcodes.codes.clock import checkpoint
from graphcodes.codes.code import Code, Word
from graphcodes.codes.errors import InternalError
from graphcodes.codes.graphs.edges import Cover, Ints
from graphcodes.codes.graphs.vertex_cover import small_cover

_LOADING_SECONDS = 0.2  # what the cached kernels must save to be worth loading
_WARM_NODES = 2000  # below this, the rank is too quick to wait for the kernels
_LOADING = "loading kernels, compiled on first use"
_WEIGHING_COST = 20  # the weight of a word costs about this many erased edges for each edge
_BATCH_ENTRIES = 1 << 18

_thread = threading.local()


@dataclass(frozen=True)
class RankEngine(Engine):
    name = "rank"

    def group_order(self, question: Question) -> int:
        return 1 if repays_tree(question) else question.group.order

    def prepare(self, question: Question, resources: Resources) -> None:
        code, rho, group = question
        worth = repays_compiler(code, rho, estimated_orbits(group, rho))
        if worth and code.n > _WARM_NODES and resources.cluster is None:
            resources.progress(_LOADING, 0, 1)
            sparse.load()

    def lightest_word(self, code: Code, known: Witness, budget: int) -> Word | None:
        affordable = (budget // (_WEIGHING_COST * code.num_edges)).bit_length() - 1
        affordable //= (code.q - 1).bit_length()
        if affordable < max(1, code.num_edges - code.num_checks):
            return None
        if code.num_edges - row_space(code).rank > affordable:
            return None
        return lightest_codeword(code, known)

    def steps(self, question: Question, resources: Resources) -> Steps:
        code, rho, group = question
        if repays_tree(question):
            return _tree_steps(Tree(code, rho), resources)
        compiled = repays_compiler(code, rho, estimated_orbits(group, rho))
        pool = resources.cluster or (Threads(resources.jobs) if compiled else Inline())
        size = batch_size(code, rho) * (8 if resources.cluster else 1)
        return pool.ordered(_test_orbits, (code, compiled), batches(orbits(group, rho), size))


def repays_tree(question: Question) -> bool:
    """Whether testing every set along a tree is cheaper than testing one set for each orbit."""
    code, rho, group = question
    if not code.has_default_model:
        return False
    if (
        code.graph.most_erased(rho) > code.num_checks
        or (tree := tree_seconds(code, rho)) == math.inf
    ):
        return False
    sets = estimated_orbits(group, rho)
    compiled = _LOADING_SECONDS + sets * compiled_seconds(code, rho)
    return _LOADING_SECONDS + tree < min(compiled, sets * plain_seconds(code, rho))


def _tree_steps(tree: Tree, resources: Resources) -> Steps:
    if resources.cluster:
        return resources.cluster.ordered(_test_run, tree, tree.tasks(scale=50))
    resources.progress(_LOADING, 0, 1)
    tree.root  # noqa: B018 (made once, before the threads share it)
    return Threads(resources.jobs).ordered(_test_run, tree, tree.tasks())


def _test_run(tree: Tree, task: tuple[int, int]) -> Step:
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
    """A rough cost of one failure set on Python integers."""
    unknowns = code.graph.most_erased(rho)
    core = unknowns * min(1, (code.width - 3) / 18)
    return 1e-4 + 1e-6 * unknowns * code.width + 3e-8 * core**2


def compiled_seconds(code: Code, rho: int) -> float:
    """The same in the sparse kernel."""
    unknowns = code.graph.most_erased(rho)
    core = unknowns * min(1, max(0, code.width - 3) / 18)
    return 5e-6 + 1e-8 * unknowns * code.width + 2e-13 * core**3


def repays_compiler(code: Code, rho: int, failure_sets: int) -> bool:
    if not code.has_default_model:
        return False
    return sparse.loaded() or failure_sets > _LOADING_SECONDS / plain_seconds(code, rho)


def batch_size(code: Code, rho: int) -> int:
    return max(1, _BATCH_ENTRIES // max(1, rho * code.n * code.width))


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
    if not compiled or not covers[0]:
        yield from (hidden_dimension(code, cover) for cover in covers)
        return
    n, rho = code.n, len(covers[0])
    code.require_table(rho * n)
    nodes = np.array(covers, dtype=np.int64)
    # Cell k*n + v is the edge between node k of the cover and node v. An edge inside the cover
    # has two cells; the later one is not used.
    tables = code.checks_of(nodes[:, :, None], np.arange(n)).swapaxes(0, 1)
    tables = np.ascontiguousarray(tables).reshape(len(covers), -1, rho * n)
    later, earlier = np.tril_indices(rho, -1)
    used = np.ones((len(covers), rho * n), dtype=bool)
    np.put_along_axis(used, later * n + nodes[:, earlier], False, axis=1)
    workspace = _workspace(code.num_checks, code.graph.most_erased(rho), code.width)
    checkpoint()
    yield from workspace.nullities(
        tables, (np.flatnonzero(used) % (rho * n)).reshape(len(covers), -1)
    )


def first_hidden_word(
    code: Code, covers: Sequence[Cover], compiled: bool
) -> tuple[int, Word | None]:
    """How many covers in a row hide nothing, and the word that the next one hides."""
    for passed, dimension in enumerate(hidden_dimensions(code, covers, compiled)):
        if dimension:
            return passed, _confirmed_word(code, covers[passed])
    return len(covers), None


def _workspace(*shape: int) -> sparse.Workspace:
    if getattr(_thread, "shape", None) != shape:
        _thread.workspace, _thread.shape = sparse.Workspace(*shape), shape
    return cast(sparse.Workspace, _thread.workspace)
