"""`rank`: the exact rank of a code's checks. It loads no engine."""

from typing import Unpack

from graphcodes._commands.command import command, take
from graphcodes._results.verdicts import RankResult
from graphcodes.checkers.running.loading import load_in_time
from graphcodes.codes.algebra.rank import row_space
from graphcodes.codes.base.clock import time_limit
from graphcodes.codes.base.options import CodeAndLimits
from graphcodes.codes.code.code import checked_rho
from graphcodes.codes.loading.spec import CodeLike, CodeSpec


@command
def rank(
    code: CodeLike,
    n: int | None = None,
    *,
    rho: int | None = None,
    **options: Unpack[CodeAndLimits],
) -> RankResult:
    """The rank over GF(q) of the parity-check matrix, which is the code's redundancy.

    Raises `Undecided` after `timeout` seconds.

    >>> result = rank("c2", 5)
    >>> result.rank, result.dimension, result.excess, result.dependencies()
    (9, 6, 0, [[0, 1, 2, 3, 4]])
    """
    with time_limit(options.get("timeout")):
        built = load_in_time(take(CodeSpec, options, source=code), n)
        if rho is not None or built.default_rho is not None:
            rho = checked_rho(built, rho)
        space = row_space(built)
        excess = built.graph.excess(space.rank, rho)
    sizes = {"rank": space.rank, "dimension": built.num_edges - space.rank}
    return RankResult.of(
        built, **sizes, checks=built.num_checks, rho=rho, excess=excess, _code=built, _space=space
    )
