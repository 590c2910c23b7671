"""What Coq is told besides the matrix, so that it only has to check and never to search.

None of it is trusted. Checker.v says what each part must satisfy.
"""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from math import ceil, comb, log
from typing import NamedTuple

import numpy as np

from graphcodes.checkers.decide import witness_against
from graphcodes.checkers.run import Run
from graphcodes.checkers.witness import Witness
from graphcodes.codes.algebra.linear import row_reduce, solve
from graphcodes.codes.base.errors import InternalError
from graphcodes.codes.code.code import Code, NodeMap, code_of_rows
from graphcodes.codes.fields.finite_field import FiniteField, Symbols
from graphcodes.codes.graphs.topology import Cover
from graphcodes.proofs.verdicts.terms import argument, listed, matrix_term, row_term, wrapped

_TRIES = 20

Hints = dict[str, str]  # definitions in Evidence.v, as Coq terms


class RankHints(NamedTuple):
    basis: Symbols  # times the matrix, this gives independent checks
    in_basis: Symbols  # times those, this gives the matrix again
    pivots: Symbols  # a 1 at each of as many independent columns

    def terms(self) -> Hints:
        matrices = {"basis": matrix_term(self.basis), "in_basis": matrix_term(self.in_basis)}
        return matrices | {"pivots": row_term(self.pivots)}


def refutation_hints(code: Code, witness: Witness) -> Hints:
    word = np.zeros(code.num_edges, code.field.dtype)
    word[list(witness.columns)] = witness.labels
    return {"cover": listed(witness.cover), "word": row_term(word)}


def proof_hints(
    combinations: Symbols, symmetries: Iterable[str] = (), sets: Iterable[Cover] = ()
) -> Hints:
    """The checks `combinations` times the matrix correct every set, or with symmetries `sets`."""
    return {
        "combinations": matrix_term(combinations),
        "symmetries": listed(symmetries),
        "sets": wrapped(listed(map(listed, sets))),
    }


def rank_hints(field: FiniteField, matrix: Symbols) -> RankHints:
    columns = row_reduce(field, matrix)[1]
    in_basis, rows = row_reduce(field, matrix[:, columns].T)
    basis = np.zeros((len(rows), len(matrix)), field.dtype)
    basis[np.arange(len(rows)), rows] = 1
    pivots = np.zeros(matrix.shape[1], field.dtype)
    pivots[columns] = 1
    return RankHints(basis, in_basis.T, pivots)


def symmetric_hints(
    code: Code, matrix: Symbols, rank: RankHints, maps: Iterable[NodeMap], sets: Sequence[Cover]
) -> Hints:
    """For maps that were checked, and one failure set from each of their orbits."""
    field, checks = code.field, matrix[rank.basis.argmax(axis=1)] if len(matrix) else matrix
    symmetries = []
    for nodes, factors in maps:
        edges = code.graph.permuted(np.array(nodes))
        assert edges is not None
        ones = np.ones(code.num_edges, field.dtype)
        scalars = ones if factors is None else field.inverse(factors)
        known = np.flatnonzero(rank.pivots[edges])  # the edges whose images are pivots
        scaled = field.multiply(checks[:, known], scalars[known])
        images = solve(field, checks[:, edges[known]].T, scaled.T)
        if images is None:
            raise InternalError("the pivot columns are dependent")
        # Column e times `scalars[e]` is column `edges[e]` of `images.T` times the checks.
        parts = [wrapped(listed(map(int, nodes))), wrapped(listed(edges.tolist()))]
        parts += [row_term(scalars), matrix_term(images.T)]
        symmetries.append("\n  Build_symmetry" + "".join(f"\n  {argument(part)}" for part in parts))
    return proof_hints(rank.basis, symmetries, sets)


def enough_checks(code: Code, rho: int, rank: int) -> int:
    """How many checks Coq works with when it tries every set.

    Its time grows with that number. If the rank is far above the Singleton bound, then fewer random
    combinations of the checks will do: each one to spare makes a failing set q times less likely.
    """
    spare = ceil(log(4 * comb(code.n, rho), code.q))
    fewer = code.graph.most_erased(rho) + spare
    return fewer if 10 * fewer < 9 * rank else rank


def plain_hints(code: Code, matrix: Symbols, rank: RankHints, rho: int, run: Run) -> Hints:
    """For a code that corrects rho failures, and of which Coq is to try every set."""
    field, size = code.field, enough_checks(code, rho, len(rank.basis))
    if size >= len(rank.basis):
        return proof_hints(rank.basis)
    random = np.random.default_rng(0)
    for _ in range(_TRIES):
        mixture = random.integers(code.q, size=(size, len(rank.basis))).astype(field.dtype)
        combinations = field.matmul(mixture, rank.basis)
        weaker = code_of_rows(code.name, code.graph, field.matmul(combinations, matrix), field)
        if not witness_against(weaker, rho, replace(run, symmetry=False)):
            return proof_hints(combinations)
    return proof_hints(rank.basis)
