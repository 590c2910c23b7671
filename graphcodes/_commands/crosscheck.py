"""`crosscheck`: the decoders against solver-produced solutions."""

from collections.abc import Mapping
from typing import Unpack, cast

from graphcodes._commands.command import command, take
from graphcodes._results.evidence import CrosscheckResult
from graphcodes.checkers.crosscheck import Comparison, DecodeFunction, compare, reference_decoders
from graphcodes.checkers.running.loading import load_in_time
from graphcodes.checkers.running.pools import job_count
from graphcodes.codes.base.clock import time_limit
from graphcodes.codes.base.errors import Undecided, whole_number
from graphcodes.codes.base.options import CodeAndLimits
from graphcodes.codes.code.code import checked_rho, require_data
from graphcodes.codes.loading.spec import CodeLike, CodeSpec


@command
def crosscheck(
    code: CodeLike,
    n: int | None = None,
    *,
    rho: int | None = None,
    samples: int = 2,
    seed: int = 0,
    sets: int | None = None,
    exhaustive: bool = False,
    decoders: Mapping[str, DecodeFunction] | None = None,
    locate: bool = False,
    **options: Unpack[CodeAndLimits],
) -> CrosscheckResult:
    """Erase nodes from `samples` codewords of each solver; decoders and solvers must agree.

    At most `sets` failure sets are tried. `decoders` adds your own, by name: each is called with
    the code, the matrix and the failed nodes, and behaves like `Decoder.decode`. With `locate`,
    nodes are also corrupted, and `decode` must locate the same ones as a solver.

    >>> result = crosscheck("c2", 4, samples=1)
    >>> result.agree, result.ambiguous
    (True, ((0, 1), (0, 2), (0, 3), (1, 2), (1, 3), (2, 3)))
    """
    spec, jobs = take(CodeSpec, options, source=code), job_count(options.get("jobs"))
    samples, seed = whole_number("samples", samples, 1, 10_000), whole_number("seed", seed, 0)
    sets = None if sets is None else whole_number("sets", sets, 1, 100_000)
    with time_limit(options.get("timeout")):
        try:
            built = load_in_time(spec, n)
        except Undecided as error:
            nothing = Comparison(reason=str(error))
            return CrosscheckResult(
                code=spec.name, n=cast(int, n), rho=rho, seed=seed, agree=False, **vars(nothing)
            )
        require_data(built)
        rho = checked_rho(built, rho)
        tested = {**reference_decoders(built, rho), **(decoders or {})}
        found = compare(built, rho, tested, samples, seed, sets, exhaustive, jobs, locate)
    agree = not found.mismatches and not found.reason
    return CrosscheckResult.of(built, rho=rho, seed=seed, agree=agree, **vars(found))
