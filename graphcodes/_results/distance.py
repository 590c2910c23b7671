"""What `distance` returns, and its wording."""

from dataclasses import dataclass, field

from graphcodes._results.describe import engine_details, hypothesis_details, witness_details
from graphcodes._results.result import CodeResult, Details
from graphcodes.checkers.engines.run import EngineRun
from graphcodes.checkers.witness import Witness
from graphcodes.proofs.theorems import Prediction


@dataclass(frozen=True)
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

    def _headline(self) -> str:
        subject = f"{self.code} at n = {self.n}"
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
            details += [("engines", ", ".join(run.method for run in self.runs))]
            details += [("", text) for _, text in engine_details((), self.skipped)]
        if self.weights:
            counts = (f"{words:,} of weight {weight}" for weight, words in self.weights.items())
            details.append(("codewords", "; ".join(counts)))
        return details + witness_details(self.witness, self._facts)
