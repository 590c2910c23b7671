"""`rank`: the exact rank of a code's checks."""

from graphcodes._results.rank import RankResult
from graphcodes._results.result import about
from graphcodes.checkers.running.loading import load_in_time
from graphcodes.codes.algebra.rank import row_space
from graphcodes.codes.clock import time_limit
from graphcodes.codes.code import checked_rho
from graphcodes.codes.formats.load import CodeLike, with_model
from graphcodes.codes.graphs.naming import GraphLike
from graphcodes.codes.model import Modulus


def rank(
    code: CodeLike,
    n: int | None = None,
    *,
    rho: int | None = None,
    timeout: float | None = None,
    graph: GraphLike = None,
    q: int | None = None,
    modulus: Modulus = None,
) -> RankResult:
    """The rank over GF(q) of the parity-check matrix, which is the code's redundancy.

    Raises `Undecided` after `timeout` seconds.

    >>> result = rank("c2", 5)
    >>> result.rank, result.dimension, result.excess, result.dependencies()
    (9, 6, 0, [[0, 1, 2, 3, 4]])
    """
    with time_limit(timeout):
        built = load_in_time(with_model(code, graph, q, modulus), n)
        if rho is not None or built.default_rho is not None:
            rho = checked_rho(built, rho)
        space = row_space(built)
    excess = built.graph.excess(space.rank, rho)
    dimension = built.num_edges - space.rank
    return RankResult(
        built.name,
        built.n,
        space.rank,
        dimension,
        built.num_checks,
        rho,
        excess,
        built,
        space,
        **about(built),
    )
