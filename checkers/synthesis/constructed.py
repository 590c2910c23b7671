"""Codes of a given redundancy that need no search."""

import numpy as np

from graphcodes.checkers.synthesis.plans import Goal
from graphcodes.codes.algebra.linear import row_reduce
from graphcodes.codes.constructions.known import Known, best_code
from graphcodes.codes.fields.finite_field import FiniteField, Symbols


def constructed(goal: Goal) -> Known | None:
    """A built-in construction of at most the goal's redundancy. No stored code counts."""
    known = best_code(goal.graph, goal.field, goal.rho, stored=False)
    return known if goal.graph.num_edges - known.dimension <= goal.redundancy else None


def with_rank(field: FiniteField, checks: Symbols, rank: int) -> Symbols:
    """Independent checks, and then single edges, until there are `rank`. No correction is lost."""
    if rank <= len(checks):
        return checks
    edges = np.arange(checks.shape[1])
    unused = np.delete(edges[::-1], row_reduce(field, checks[:, ::-1])[1])[::-1]
    return np.vstack([checks, unused[: rank - len(checks), None] == edges])
