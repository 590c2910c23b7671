"""`crosscheck`: the decoders against solver-produced solutions."""

from collections.abc import Mapping

from graphcodes._results.crosscheck import CrosscheckResult
from graphcodes._results.result import about
from graphcodes.checkers.crosschecks.crosscheck import Comparison, compare, reference_decoders
from graphcodes.checkers.crosschecks.decoder_judge import DecodeFunction
from graphcodes.checkers.running.loading import load_in_time
from graphcodes.checkers.running.pools import job_count
from graphcodes.checkers.running.progress import Progress, silent
from graphcodes.checkers.running.resources import Resources
from graphcodes.codes.clock import time_limit
from graphcodes.codes.code import checked_rho
from graphcodes.codes.errors import Undecided, whole_number
from graphcodes.codes.formats.load import CodeLike, name_of, with_model
from graphcodes.codes.graphs.naming import GraphLike
from graphcodes.codes.model import Modulus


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
    timeout: float | None = None,
    jobs: int | None = None,
    progress: Progress = silent,
    locate: bool = False,
    graph: GraphLike = None,
    q: int | None = None,
    modulus: Modulus = None,
) -> CrosscheckResult:
    """Erase nodes from `samples` codewords of each solver; decoders and solvers must agree.

    At most `sets` failure sets are tried. `decoders` adds your own, by name: each is called with
    the code, the matrix and the failed nodes, and behaves like `Decoder.decode`. With `locate`,
    nodes are also corrupted, and `decode` must locate the same ones as a solver.

    >>> result = crosscheck("c2", 4, samples=1)
    >>> result.agree, result.ambiguous
    (True, ((0, 1), (0, 2), (0, 3), (1, 2), (1, 3), (2, 3)))
    """
    code = with_model(code, graph, q, modulus)
    samples, seed = whole_number("samples", samples, 1, 10_000), whole_number("seed", seed, 0)
    sets = None if sets is None else whole_number("sets", sets, 1, 100_000)
    resources = Resources(job_count(jobs), None, progress)
    with time_limit(timeout):
        try:
            built = load_in_time(code, n)
        except Undecided as error:
            nothing = Comparison((), 0, 0, 0, None, (), (), str(error))
            return CrosscheckResult(name_of(code), n, rho, seed, False, **vars(nothing))
        rho = checked_rho(built, rho)
        tested = {**reference_decoders(built, rho), **(decoders or {})}
        found = compare(built, rho, tested, samples, seed, sets, exhaustive, resources, locate)
    agree = not found.mismatches and not found.reason
    return CrosscheckResult(built.name, built.n, rho, seed, agree, **vars(found), **about(built))
