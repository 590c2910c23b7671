"""`distance`: the least weight of a nonzero codeword."""

from collections.abc import Iterable
from contextlib import suppress
from typing import Any

from graphcodes._results.distance import DistanceResult
from graphcodes._results.result import about
from graphcodes.checkers.decide import Decider
from graphcodes.checkers.distance import find_distance
from graphcodes.checkers.engines.choice import engines_for
from graphcodes.checkers.engines.enumeration import census
from graphcodes.checkers.running.loading import load_in_time
from graphcodes.checkers.running.pools import job_count
from graphcodes.checkers.running.progress import Progress, silent
from graphcodes.checkers.running.resources import Resources
from graphcodes.codes.clock import time_limit
from graphcodes.codes.errors import Undecided
from graphcodes.codes.formats.load import CodeLike, name_of, slopes_of, with_model, with_symmetries
from graphcodes.codes.graphs.naming import GraphLike
from graphcodes.codes.model import Modulus
from graphcodes.proofs.theorems import prediction


def distance(
    code: CodeLike,
    n: int | None = None,
    *,
    engine: str = "rank",
    encoding: str = "split",
    solver: str | None = None,
    symmetry: bool = True,
    timeout: float | None = None,
    jobs: int | None = None,
    symmetries: Iterable[Any] | None = None,
    graph: GraphLike = None,
    q: int | None = None,
    modulus: Modulus = None,
    progress: Progress = silent,
) -> DistanceResult:
    """The exact minimum distance d: rho = d - 1 is proved, and a word of weight d is found.

    >>> distance("c3", 7).distance
    3
    >>> distance("c2", 3, engine="enumerate").weights
    {0: 1, 3: 1}
    """
    code = with_symmetries(with_model(code, graph, q, modulus), symmetries)
    engines, workers = engines_for(engine, encoding, solver), job_count(jobs)
    weights = None
    with time_limit(timeout):
        try:
            built = load_in_time(code, n)
        except Undecided as error:
            return DistanceResult(name_of(code), n, engine=engine, reason=str(error))
        decider = Decider(built, engines, symmetry, Resources(workers, None, progress))
        found = find_distance(decider)
        last, known = found.last, found.last.verdict != "unknown"
        if known and any(run.engine == "enumerate" for run in last.runs):
            with suppress(Undecided):
                weights = census(built).counts
    at_least = None if last.verdict == "proved" else found.at_least
    return DistanceResult(
        code=built.name,
        n=built.n,
        distance=found.value,
        witness=last.witness,
        known=known,
        at_least=at_least,
        engine=engine,
        weights=weights,
        runs=last.runs,
        skipped=last.skipped,
        paper=prediction(slopes_of(built), built.n),
        reason=last.reason,
        **about(built),
        at_most=len(last.witness.cover) if last.witness else None,
    )
