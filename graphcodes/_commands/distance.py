"""`distance`: the least weight of a nonzero codeword."""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any, Unpack

from graphcodes._render.describe import by, engine_details, hypothesis_details, witness_details
from graphcodes._render.result import CodeResult, Details, about
from graphcodes.checkers.decide import Decider
from graphcodes.checkers.distance import find_distance
from graphcodes.checkers.engines.choice import engines_for
from graphcodes.checkers.engines.enumeration import census
from graphcodes.checkers.engines.run import EngineRun
from graphcodes.checkers.running.loading import load_in_time
from graphcodes.checkers.running.pools import job_count
from graphcodes.checkers.running.resources import Resources
from graphcodes.checkers.witness import Witness
from graphcodes.codes.base.clock import Progress, silent, time_limit
from graphcodes.codes.base.errors import Undecided
from graphcodes.codes.base.outcome import OK, UNKNOWN
from graphcodes.codes.graphs.naming import GraphLike
from graphcodes.codes.loading.load import CodeLike, name_of, slopes_of, with_model, with_symmetries
from graphcodes.codes.loading.model import Modulus
from graphcodes.codes.loading.reading_choices import MatrixOptions
from graphcodes.proofs.predictions import Prediction, prediction


@dataclass(frozen=True, repr=False)
class DistanceResult(CodeResult):
    """`distance` is None for the zero code, and also if a limit was hit.

    In the second case `known` is false, `reason` names the limit and d lies from `at_least` to
    `at_most`, the weight of the `witness`. `n` is None if the code was not read in time.
    `weights` counts the codewords of each weight if the enumerate engine ran.
    """

    code: str
    n: int | None
    distance: int | None = None
    witness: Witness | None = None
    known: bool = False
    at_least: int | None = 1
    engine: str = "rank"
    weights: dict[int, int] | None = None
    runs: tuple[EngineRun, ...] = ()
    skipped: dict[str, str] = field(default_factory=dict)
    paper: Prediction | None = None
    reason: str | None = None
    at_most: int | None = None

    @property
    def _status(self) -> int:
        return OK if self.known else UNKNOWN

    @property
    def _ask_instead(self) -> str:
        return 'result.distance, or result.ok for "it is known"'

    def _headline(self) -> str:
        subject = self._subject(self.code, self.n)
        if self.n is None:
            return f"UNKNOWN: the distance of {self.code}: {self.reason}"
        if not self.known:
            upper = "" if self.at_most is None else f" and d <= {self.at_most}"
            return f"UNKNOWN: {subject} has d >= {self.at_least}{upper}: {self.reason}"
        if self.distance is None:
            return f"{subject} is the zero code, which has no minimum distance"
        return f"{subject} has minimum distance d = {self.distance}"

    def _details(self) -> Details:
        details = hypothesis_details(self.n or 0, self.paper)
        if self.known:
            ways = (", ".join(filter(None, (run.method, by(run)))) for run in self.runs)
            details += [("engines", "; ".join(ways))]
            details += [("", text) for _, text in engine_details((), self.skipped)]
        if self.weights:
            counts = (f"{words:,} of weight {weight}" for weight, words in self.weights.items())
            details.append(("codewords", "; ".join(counts)))
        return details + witness_details(self.witness, self._facts)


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
    **matrix_options: Unpack[MatrixOptions],
) -> DistanceResult:
    """The exact minimum distance d: rho = d - 1 is proved, and a word of weight d is found.

    >>> distance("c3", 7).distance
    3
    >>> distance("c2", 3, engine="enumerate").weights
    {0: 1, 3: 1}
    """
    code = with_symmetries(with_model(code, graph, q, modulus, matrix_options), symmetries)
    engines, workers = engines_for(engine, encoding, solver), job_count(jobs)
    weights = rank = None
    with time_limit(timeout):
        try:
            built = load_in_time(code, n)
        except Undecided as error:
            return DistanceResult(name_of(code), n, engine=engine, reason=str(error))
        decider = Decider(built, engines, symmetry, Resources(workers, None, progress))
        found = find_distance(decider)
        last, known = found.last, found.last.verdict != "unknown"
        if built.graph.kind == "disks":  # the first line tells data from parity
            with suppress(Undecided):
                rank = built.rank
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
        **about(built, rank),
        at_most=len(last.witness.cover) if last.witness else None,
    )
