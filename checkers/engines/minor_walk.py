"""The rank engine's method where each node is one edge, and as many fail as the code's rank.

A code that passes also survives fewer failures, and that is often the quickest way to show it.
"""

from contextlib import closing
from math import comb

from graphcodes.checkers.engines.engine import Question, Step, Steps
from graphcodes.codes.algebra.linear import row_reduce
from graphcodes.codes.fields.finite_field import FiniteField, Symbols
from graphcodes.codes.graphs.failures import Failures
from graphcodes.codes.kernels.minors.calls import Block, Kind, Minors
from graphcodes.codes.kernels.runtime import loader


class NotMds(Exception):
    """The code fails on a larger set than was asked about, or its failures must be counted."""


def is_settled_by(rank: int, failures: Failures) -> bool:
    """Whether the first minor of this size that is zero would answer the question."""
    return failures.rho + failures.plus == rank and not failures.count


def minor_steps(field: FiniteField, kind: Kind, checks: Symbols, question: Question) -> Steps:
    failures, (rank, columns) = question.failures, checks.shape
    with closing(_steps(field, kind, checks, question)) as steps:
        if is_settled_by(rank, failures):
            yield from steps
            return
        if any(step.loss for step in steps):
            raise NotMds
    sets = comb(columns, failures.rho) * comb(columns - failures.rho, failures.plus)
    yield Step(sets, sets)


def _steps(field: FiniteField, kind: Kind, checks: Symbols, question: Question) -> Steps:
    failures, compiled = question.failures, loader.is_loaded(kind.module)
    reduced, pivots = row_reduce(field, checks[:, ::-1])
    rank, columns = reduced.shape
    if pivots != list(range(rank)):
        yield Step(0, 0, None, failures.loss_of(range(columns - rank, columns)))
        return
    minors = Minors(field, kind, reduced[::-1, : rank - 1 : -1])
    pool = question.pool(compiled, kind.seconds * min(comb(columns, rank), 10**100) / kind.lanes)
    with closing(pool.ordered(_test_block, (minors, compiled), minors.blocks())) as answers:
        for sets, dependent in answers:
            sets *= comb(rank, failures.plus)
            yield Step(0, 0, None, failures.loss_of(dependent)) if dependent else Step(sets, sets)


def _test_block(shared: tuple[Minors, bool], block: Block) -> tuple[int, list[int]]:
    minors, compiled = shared
    compiled = compiled and loader.available(minors.kind.module)  # a worker may be without it
    if lanes := minors.singular(block, compiled):
        return 0, minors.dependent(block, lanes.bit_length() - 1, compiled)
    return block.minors * block.parts.shape[2], []
