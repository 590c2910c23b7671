"""What `check` returns, and its wording."""

from dataclasses import dataclass

from graphcodes._results.describe import witness_details
from graphcodes._results.result import CodeResult, Details
from graphcodes.checkers.witness import Witness


@dataclass(frozen=True)
class CheckResult(CodeResult):
    """If `valid`, the `statement` that was confirmed and its parts; otherwise the `reason`."""

    file: str
    valid: bool
    statement: str | None = None
    n: int | None = None
    rho: int | None = None
    verdict: str | None = None
    rank: int | None = None
    witness: Witness | None = None
    reason: str | None = None

    def _headline(self) -> str:
        return (
            f"{'VALID' if self.valid else 'INVALID'} {self.file}: {self.statement or self.reason}"
        )

    def _details(self) -> Details:
        return witness_details(self.witness, self._facts)
