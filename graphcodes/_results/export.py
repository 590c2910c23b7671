"""What `export` and `prove` return, and its wording."""

from dataclasses import dataclass

from graphcodes._results.describe import alternative_details, witness_details
from graphcodes._results.result import CodeResult, Details, count
from graphcodes.checkers.witness import Witness
from graphcodes.codes.graphs.edges import Cover
from graphcodes.proofs.clausal.folder_check import KINDS


@dataclass(frozen=True)
class ExportResult(CodeResult):
    """`path` is what was written. `reason` says why a proof that was asked for does not exist.

    `options` name the graph and the field, if the format of a matrix has no place for them.
    """

    code: str
    n: int
    format: str
    path: str | None
    rho: int | None = None
    cover: Cover | None = None
    proof: str | None = None
    proofs: int = 0
    witness: Witness | None = None
    reason: str | None = None
    alternative: str | None = None
    options: str | None = None

    def _headline(self) -> str:
        subject = f"{self.code} at n = {self.n}"
        if self.path is None:
            return f"REFUTED: {subject} has no proof, as {self.reason}"
        if self.format in KINDS:
            proofs = count(self.proofs, f"{self.format.upper()} proof")
            return f"wrote {proofs} for {subject} to {self.path}"
        return f"wrote {subject} as {self.format} to {self.path}"

    def _details(self) -> Details:
        if self.options:
            return [("to read it", f"give {self.options}, which the file does not say")]
        if self.path and (self.proof or self.reason):
            return [("proof", self.proof or f"none, as {self.reason}")]
        instead = alternative_details(self.alternative, self.n, self.rho or 0)
        return witness_details(self.witness, self._facts) + instead
