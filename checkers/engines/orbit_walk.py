"""The rank engine's plainest method: one elimination for each failure set that it is given.

The costs choose a method, and bear on no verdict.
"""

import threading
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import groupby
from typing import NamedTuple

import numpy as np

from graphcodes.checkers.engines.engine import Question, Step, Steps, total_of
from graphcodes.checkers.running.pools import batches
from graphcodes.checkers.symmetry.orbits import Orbit
from graphcodes.codes.algebra.linear import matrix_rank, row_reduce
from graphcodes.codes.algebra.rank import erased_columns
from graphcodes.codes.base.arrays import Ints
from graphcodes.codes.base.clock import POLL_SECONDS, checkpoint, in_thread
from graphcodes.codes.base.errors import InternalError
from graphcodes.codes.code.code import Code
from graphcodes.codes.fields.finite_field import FiniteField, Symbols
from graphcodes.codes.graphs.failures import Loss
from graphcodes.codes.graphs.topology import Cover
from graphcodes.codes.kernels.gfq.calls import kernel_kind
from graphcodes.codes.kernels.runtime import loader
from graphcodes.codes.kernels.sparse import calls as sparse
from graphcodes.codes.parity.checks import Word

_BATCH_ENTRIES = 1 << 20
_thread = threading.local()


class SetCost(NamedTuple):
    """Seconds for one failure set by itself."""

    plain: float
    compiled: float
    module: str  # the kernels that make it the latter


def cost_of_set(code: Code, rho: int) -> SetCost:
    unknowns = min(code.graph.most_erased(rho), 2 * rho * code.num_edges / code.n)  # of most sets
    if code.basis is not None:
        each = 1e-9 if code.field.is_binary else 3e-9 * len(code.basis)
        seconds = 5e-5 + code.basis.size * (2e-9 + each)
        return SetCost(seconds, seconds, kernel_kind(code.field).module)
    if code.field.is_binary:
        core = unknowns * min(1, (code.width - 3) / 18)  # what peeling leaves
        plain = 1e-4 + 8e-7 * unknowns * code.width + 3e-8 * core**2
        compiled = 2e-6 + 7e-9 * unknowns * code.width + 5e-14 * max(0, core) ** 3
        return SetCost(plain, compiled, sparse.MODULE)
    kind = kernel_kind(code.field)
    plain = 1e-4 + unknowns * (4e-5 + 3e-9 * unknowns * code.num_checks)
    products = unknowns * kind.product_seconds / 3
    return SetCost(plain, 1e-4 + unknowns * code.num_checks * (2e-9 + products), kind.module)


def word_on(edges: Ints, labels: Symbols) -> Word:
    held = np.flatnonzero(labels)
    return dict(zip(edges[held].tolist(), labels[held].tolist(), strict=True))


def hidden_word(code: Code, cover: Cover) -> Word | None:
    """A nonzero codeword on the edges that touch the cover, if there is one."""
    return _word_among(code, code.graph.edges_at(cover)) or None


def _word_among(code: Code, edges: Ints) -> Word:
    if code.basis is not None:
        return word_within(code.field, code.basis, edges)
    edges = edges[: 2 * code.num_checks + 1]  # so many columns are dependent already
    return word_on(edges, erased_columns(code, edges).hidden_labels())


def word_within(field: FiniteField, basis: Symbols, edges: Ints) -> Word:
    """A word in the span of the basis that is zero on all other edges; empty if there is none."""
    others = np.delete(basis, edges, axis=1)
    reduced, pivots = row_reduce(field, np.hstack([others, basis[:, edges]]))
    return word_on(edges, reduced[-1, -len(edges) :]) if pivots[-1] >= others.shape[1] else {}


def hidden_dimension(code: Code, cover: Cover) -> int:
    edges = code.graph.edges_at(cover)
    if code.basis is not None:
        return len(code.basis) - matrix_rank(code.field, np.delete(code.basis, edges, axis=1))
    return erased_columns(code, edges).nullity


def confirmed_word(code: Code, loss: Loss) -> Word:
    if not (word := _word_among(code, loss.edges(code.graph))):
        raise InternalError(f"two eliminations disagree on {loss}")
    return word


def repays_compiler(code: Code, rho: int, failure_sets: int) -> bool:
    """Whether to pass `compiled` to `hidden_dimensions` for so many sets."""
    saved = min(failure_sets, 10**100) * cost_of_set(code, rho).plain
    return sparse.fits(code, rho) and loader.repays(sparse.MODULE, saved)


def batch_size(code: Code, rho: int) -> int:
    return max(1, _BATCH_ENTRIES // max(1, rho * code.graph.degree * code.width))


def hidden_dimensions(code: Code, covers: Sequence[Cover], compiled: bool) -> Iterator[int]:
    """For covers of one size, the dimension of the codewords that each hides."""
    if not (compiled and sparse.fits(code, len(covers[0])) and loader.available(sparse.MODULE)):
        yield from (hidden_dimension(code, cover) for cover in covers)
        return
    shape = sparse.shape_of(code, len(covers[0]))
    # It is taken out while in use: a kernel that a time limit leaves behind still writes to it.
    workspace = vars(_thread).pop("workspace", None)
    if workspace is None or workspace.shape != shape:
        workspace = sparse.Workspace(*shape)
    checkpoint()
    nullities = partial(workspace.nullities, code, covers)
    is_long = cost_of_set(code, len(covers[0])).compiled > POLL_SECONDS
    found = in_thread(nullities) if is_long else nullities()
    _thread.workspace = workspace
    yield from found


def orbit_steps(question: Question) -> Steps:
    code, rho = question.code, question.rho
    cost = cost_of_set(code, rho)
    compiled = loader.is_loaded(cost.module)
    size = batch_size(code, rho) * (8 if question.cluster else 1)
    return question.pool(compiled, question.estimated_covers() * cost.compiled).ordered(
        judge_orbits, (question.for_workers(), compiled), batches(question.covers(), size)
    )


def judge_orbits(shared: tuple[Question, bool], batch: list[Orbit]) -> Step:
    question, compiled = shared

    def steps() -> Iterator[Step]:
        for _, group in groupby(batch, key=lambda orbit: len(orbit.cover)):
            covers, sizes = zip(*group, strict=True)
            dimensions = hidden_dimensions(question.code, covers, compiled)
            for cover, size, dimension in zip(covers, sizes, dimensions, strict=True):
                yield question.judged(Loss(cover), size, bool(dimension))

    return total_of(steps(), question.failures.count)
