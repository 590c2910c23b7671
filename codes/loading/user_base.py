"""A cone code on a base code that the user gives, and the check of that base."""

from itertools import combinations
from math import comb
from typing import Any

import numpy as np

from graphcodes.codes.algebra.linear import matrix_rank, null_space
from graphcodes.codes.base.clock import checkpoint
from graphcodes.codes.base.errors import (
    MAX_CHECKS,
    MAX_FIELD_RHO,
    MAX_NODES,
    InputError,
    brief,
    whole_number,
)
from graphcodes.codes.code.code import Code
from graphcodes.codes.code.listed import element
from graphcodes.codes.constructions.cone import cone_code
from graphcodes.codes.fields.finite_field import FiniteField, Symbols, galois_field
from graphcodes.codes.graphs.naming import GraphLike
from graphcodes.codes.loading.spec import CodeSpec, Modulus

MAX_BASE_SYMBOLS = 10**9  # in all the words that the check of a base code looks at
_SYMBOLS_PER_SET = 10_000  # what one small elimination costs, in that unit
_BATCH = 1 << 20


def from_base_code(
    base: Any,
    rho: int,
    name: str | None = None,
    *,
    graph: GraphLike = None,
    q: int | None = None,
    modulus: Modulus = None,
) -> Code:
    """The cone code for rho failures on n nodes, from the generator matrix of an ordinary code.

    `base` has J rows and n columns, and must generate an [n, J, >= n-rho+1] code. That is checked.
    A galois array brings its own field. `graph` is undirected, simple or directed.

    >>> from_base_code([[1, 0, 1, 1, 0, 1], [0, 1, 1, 0, 1, 1]], rho=3)
    <Code cone code on a [6, 2] base, n = 6, checks: 18>
    """
    if q is None and (theirs := galois_field(type(base))):
        q, modulus = theirs[0], theirs[1] if modulus is None else modulus
    spec = CodeSpec(None, graph, q, modulus)
    rho = whole_number("rho", rho, 1, MAX_FIELD_RHO)
    matrix = _matrix(base, spec.field, rho)
    J, n = matrix.shape
    topology = spec.graph_at(None if spec.n else n)
    if not topology.is_complete or topology.n != n:
        raise InputError(
            f"a base code of length {n} gives a code on the undirected, simple or directed graph "
            f"with {n} nodes, not on {topology.description}"
        )
    code = cone_code(name or f"cone code on a [{n}, {J}] base", topology, spec.field, rho, matrix)
    if (rank := matrix_rank(spec.field, matrix)) < J:
        raise InputError(f"the {J} rows of the base code must be independent, but have rank {rank}")
    if zeros := _too_many_zeros(spec.field, matrix, rho):
        raise InputError(
            f"for {rho} failures the base code needs distance at least {n - rho + 1}, but it has a "
            f"word of weight {n - len(zeros)}, which is zero in the columns {brief(zeros)}"
        )
    return code


def _matrix(base: Any, field: FiniteField, rho: int) -> Symbols:
    try:
        lengths = {len(row) for row in base[: MAX_FIELD_RHO + 1]}
    except (TypeError, KeyError):
        lengths = set()
    if len(lengths) != 1:
        raise InputError(
            f"the base code must be a matrix with rows of one length, not {brief(base)}"
        )
    n = whole_number("the length of the base code", lengths.pop(), 2, MAX_NODES)
    J = whole_number(f"the dimension of a base code for {rho} failures", len(base), 1, rho)
    whole_number("the number of checks", J * n, 0, MAX_CHECKS)
    return np.array([[element(field, entry) for entry in row] for row in base], field.dtype)


def _too_many_zeros(field: FiniteField, base: Symbols, rho: int) -> list[int]:
    """The zeros of a nonzero word that has rho or more, if there is such a word.

    It goes through all words, or through those that J - 1 columns leave, whichever is less work.
    """
    (J, n), q = base.shape, field.q
    by_words, by_sets = 2 * q ** (J - 1) * n, comb(n, J - 1) * (n + _SYMBOLS_PER_SET)
    if min(by_words, by_sets) > MAX_BASE_SYMBOLS:
        raise InputError(
            f"the distance of a [{n}, {J}] code over {field.name} is too costly to check"
        )
    if by_sets < by_words:
        # The zeros of any word lie among those of one that J - 1 independent columns single out.
        messages = (
            null_space(field, base[:, list(s)].T)[:1] for s in combinations(range(n), J - 1)
        )
    else:
        # Up to a factor, a message is a number in base q whose leading digit is 1.
        step, places = max(1, _BATCH // n), q ** np.arange(J)
        messages = (
            np.arange(start, min(start + step, 2 * lead))[:, None] // places % q
            for lead in places.tolist()
            for start in range(lead, 2 * lead, step)
        )
    for batch in messages:
        checkpoint()
        is_zero = field.matmul(batch, base) == 0
        if len(light := np.flatnonzero(is_zero.sum(axis=1) >= rho)):
            return list(np.flatnonzero(is_zero[light[0]]).tolist())
    return []
