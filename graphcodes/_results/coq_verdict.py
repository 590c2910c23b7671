"""What `prove --format coq` returns, and how `check` words what Coq proved."""

from dataclasses import dataclass

from graphcodes._results.check import CheckResult
from graphcodes._results.describe import witness_details
from graphcodes._results.export import ExportResult
from graphcodes._results.result import Details, about, count
from graphcodes.codes.code import Code
from graphcodes.proofs.verdicts.cost import duration
from graphcodes.proofs.verdicts.folder import Confirmed
from graphcodes.proofs.verdicts.writing import Written


@dataclass(frozen=True)
class CoqResult(ExportResult):
    """The folder `path` states this `verdict` and `rank`. Coq needs about `seconds` to check it."""

    verdict: str = "proved"
    rank: int = 0
    seconds: int = 0

    def _headline(self) -> str:
        claim = _claim(self.rank, self.verdict, self.rho or 0)
        return f"wrote a Coq proof to {self.path} that {self.code} at n = {self.n} {claim}"

    def _details(self) -> Details:
        check = f"Coq will need about {duration(self.seconds)}"
        return [*witness_details(self.witness), ("check", check)]


def _claim(rank: int, verdict: str, rho: int) -> str:
    corrects = "corrects" if verdict == "proved" else "does not correct"
    return f"has rank {rank} and {corrects} every failure of {count(rho, 'node')}"


def written_result(code: Code, path: str, written: Written) -> CoqResult:
    statement, witness, seconds = written
    return CoqResult(
        code.name,
        code.n,
        "coq",
        path,
        statement.rho,
        proofs=1,
        witness=witness,
        reason=f"the nodes {list(witness.cover)} hide a codeword" if witness else None,
        verdict=statement.verdict,
        rank=statement.rank,
        seconds=round(seconds),
        **about(code),
    )


def confirmed_result(path: str, confirmed: Confirmed) -> CheckResult:
    statement, code = confirmed
    rho, rank = statement.rho, statement.rank
    claim = _claim(rank, statement.verdict, rho)
    said = f"{code.name} at n = {code.n} {claim}; proved in Coq from no axiom"
    return CheckResult(path, True, said, code.n, rho, statement.verdict, rank, **about(code))
