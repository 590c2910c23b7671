"""What `verify` returns, and its wording."""

from dataclasses import dataclass, field
from math import comb

from graphcodes._results.describe import (
    alternative_details,
    engine_details,
    hypothesis_details,
    rank_details,
    witness_details,
)
from graphcodes._results.result import CodeResult, Details, count
from graphcodes.checkers.engines.run import EngineRun, Verdict
from graphcodes.checkers.witness import Witness
from graphcodes.proofs.coverage import Coverage
from graphcodes.proofs.theorems import Prediction


@dataclass(frozen=True)
class VerifyResult(CodeResult):
    """`covered` failure sets, in `orbits` orbits, were shown correctable.

    `rank` is None only if time ran out before it was known, and `n` if that was before the code
    was read. `reason` says which limit was hit. `theorem` is the theorem for all n that covers
    the question. Where a built-in code is refuted, `alternative` names one that works.
    """

    code: str
    n: int | None
    rho: int | None
    verdict: Verdict
    rank: int | None
    engine: str
    witness: Witness | None = None
    excess: int | None = None
    vacuous: bool = False
    covered: int = 0
    orbits: int | None = None
    group_order: int | None = None
    runs: tuple[EngineRun, ...] = ()
    skipped: dict[str, str] = field(default_factory=dict)
    paper: Prediction | None = None
    certificate: str | None = None
    reason: str | None = None
    theorem: Coverage | None = None
    alternative: str | None = None
    rejected_symmetries: tuple[str, ...] = ()

    def _headline(self) -> str:
        if self.n is None or self.rho is None:
            return f"UNKNOWN: {self.code}: {self.reason}"
        subject, failure = f"{self.code} at n = {self.n}", f"failure of {count(self.rho, 'node')}"
        if self.verdict == "refuted":
            return f"REFUTED: {subject} does not correct every {failure}, so d <= {self.rho}"
        if self.verdict == "unknown":
            return f"UNKNOWN: whether {subject} corrects every {failure}: {self.reason}"
        if self.vacuous:
            return f"PROVED, vacuously: {subject} is the zero code, which has no distance"
        return f"PROVED: {subject} corrects every {failure}, so d >= {self.rho + 1}"

    def _details(self) -> Details:
        if self.n is None or self.rho is None:
            return []
        details = rank_details(self._facts, self.rho, self.rank, self.paper)
        details += hypothesis_details(self.n, self.paper)
        if self.theorem:
            details.append(("theorem", self.theorem.sentence))
        if self.verdict != "refuted":
            total = comb(self.n, self.rho)
            whole = f"{total:,}" if total < 10**24 else f"C({self.n}, {self.rho})"
            text = f"{self.covered:,} of {whole} failure sets"
            if self.orbits is not None and self.group_order == 1:
                text += ", one by one"
            elif self.orbits is not None:
                text += f", by {count(self.orbits, 'orbit')}"
                text += f" of a checked group of {self.group_order:,} symmetries"
            details.append(("covered", text))
        details += [("symmetry", why) for why in self.rejected_symmetries]
        details += engine_details(self.runs, self.skipped) + witness_details(
            self.witness, self._facts
        )
        details += alternative_details(self.alternative, self.n, self.rho)
        if self.certificate:
            details.append(("certificate", self.certificate))
        return details
