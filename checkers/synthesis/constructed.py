"""Codes of a given redundancy that need no search."""

import numpy as np

from graphcodes.checkers.synthesis.plans import Goal
from graphcodes.codes.algebra.gf2.dense import Span, from_bits, to_bits
from graphcodes.codes.algebra.rank import row_space
from graphcodes.codes.code import Code
from graphcodes.codes.constructions.field_code import FieldCode
from graphcodes.codes.constructions.optimal import has_formula, optimal_code
from graphcodes.codes.graphs.edges import Bytes, edge_ends


def constructed(goal: Goal) -> Bytes | None:
    """The checks of a built-in construction, if its redundancy is no more than the goal's."""
    n, rho = goal.n, goal.rho
    code = optimal_code(n, rho) if has_formula(n, rho) else FieldCode(n, rho)
    return rows_as_bits(code) if row_space(code).rank <= goal.redundancy else None


def rows_as_bits(code: Code) -> Bytes:
    columns = code.packed_columns(*edge_ends(np.arange(code.num_edges)))
    return np.unpackbits(columns, axis=1, count=code.num_checks, bitorder="little").T


def with_rank(checks: Bytes, rank: int) -> Bytes:
    """Independent checks, and then single edges, until there are `rank`. No correction is lost."""
    edges, span = checks.shape[1], Span(from_bits(checks))
    unused = [1 << edge for edge in range(edges) if edge + 1 not in span.rows]
    return np.vstack([checks, to_bits(unused[: max(0, rank - len(checks))], edges)])
