"""The result of `theorems`."""

from dataclasses import dataclass

from graphcodes._results.result import OK, REFUTED, Details, Result
from graphcodes.codes.base.wording import count
from graphcodes.proofs.coq.running import TESTED_WITH
from graphcodes.proofs.coq.statements import PINS, Theorem


@dataclass(frozen=True, kw_only=True, repr=False)
class TheoremsResult(Result):
    """`checked` is None unless Coq, of the version `coq`, was run. If it is false, see `reason`."""

    theorems: tuple[Theorem, ...]
    checked: bool | None = None
    coq: str | None = None
    exported: str | None = None
    reason: str | None = None

    @property
    def _status(self) -> int:
        return REFUTED if self.checked is False else OK

    def _headline(self) -> str:
        theorems = count(len(self.theorems), "theorem")
        if self.checked is None:
            return f"{theorems} for all n, with proofs in Coq; --check has Coq confirm them"
        if self.checked:
            return f"CHECKED: Coq {self.coq} accepts {theorems} for all n, each from no axiom"
        return f"NOT CHECKED: Coq {self.coq}: {self.reason}"

    def _details(self) -> Details:
        details = [(each.name, each.says) for each in self.theorems if self.checked is not False]
        if self.checked is False:
            details.append(("tested with", TESTED_WITH))
        if self.exported:
            details.append(("sources", f"{self.exported}; the files to read are {', '.join(PINS)}"))
        return details
