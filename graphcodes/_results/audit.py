"""What `audit` returns, and its wording."""

from dataclasses import dataclass, field
from itertools import groupby

from graphcodes._render import audit_text as text
from graphcodes._results.result import Details, Result
from graphcodes.proofs.audit.run import Ruling, uses_symmetry


@dataclass(frozen=True)
class AuditResult(Result):
    """The rulings on all statements, in the order of the proofs, at each n.

    `result[n, "lemma-8"]` is one ruling.
    """

    rulings: tuple[Ruling, ...]
    symmetry: bool
    reason: str | None = None  # the limit that left some n out
    _detail: bool = field(default=False, repr=False, compare=False)

    def __getitem__(self, key: tuple[int, str]) -> Ruling:
        return {(ruling.n, ruling.id): ruling for ruling in self.rulings}[key]

    def _by_size(self) -> dict[int, list[Ruling]]:
        return {n: list(group) for n, group in groupby(self.rulings, lambda ruling: ruling.n)}

    def _headline(self) -> str:
        by_size = self._by_size()
        if len(by_size) > 1:
            return f"Audit of arXiv:1812.00485 at {len(by_size)} values of n"
        [(n, rulings)] = by_size.items()
        steps = "" if text.has_break(rulings) else ", and each step of their proofs follows"
        return f"arXiv:1812.00485 at n = {n}: {text.theorem_outcomes(rulings)}{steps}"

    def _details(self) -> Details:
        by_size, details = self._by_size(), []
        for rulings in by_size.values():
            details += text.proof_details(rulings, brief=len(by_size) > 1)
        details += [
            ("misprints", text.misprint_summary(self.rulings)),
            (
                "for all n",
                "graphcodes theorems has both in Coq; docs/field-code.md has the short proof",
            ),
        ]
        if any(uses_symmetry(n, self.symmetry) for n in by_size):
            details.append(
                ("symmetry", "one pair of nodes (i, j) stood for all its multiples (ai, aj)")
            )
        if not self._detail:
            return [*details, ("more", "--detail lists each statement and misprint, with a legend")]
        for n, rulings in by_size.items():
            details += [("", ""), (f"n = {n}", ""), *text.statement_table(rulings)]
        first = next(iter(by_size.values()))
        return [*details, ("", ""), *text.LEGEND, ("", ""), *text.misprint_details(first)]
