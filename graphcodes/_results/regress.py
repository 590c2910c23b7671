"""What `regress` returns, and its wording."""

from collections import Counter
from dataclasses import dataclass
from itertools import groupby

from graphcodes._results.result import Details, Result
from graphcodes.proofs.regression.run import Case


@dataclass(frozen=True)
class RegressResult(Result):
    """`passed` is true only if every case passed. An `unknown` case did not."""

    manifest: str
    passed: bool
    cases: tuple[Case, ...]

    def _headline(self) -> str:
        counts = Counter(case.outcome for case in self.cases)
        rest = "".join(f", {counts[kind]} {kind}" for kind in ("unknown", "error") if counts[kind])
        word = "PASSED" if self.passed else "NOT PASSED"
        return (
            f"{word}: {self.manifest}: {counts['passed']} passed, {counts['failed']} failed{rest}"
        )

    def _details(self) -> Details:
        details = []
        for claim, group in groupby(self.cases, key=lambda case: case.claim):
            cases = list(group)
            wrong = [case for case in cases if case.outcome != "passed"]
            if not wrong:
                details.append(("ok", f"{claim} ({len(cases)})"))
            details += [
                (c.outcome.upper(), f"{claim}, {_name(c)}: {_difference(c)}") for c in wrong
            ]
        return details


def _name(case: Case) -> str:
    return f"n = {case.n}, {case.subject}"


def _difference(case: Case) -> str:
    return f"expected {case.expected}, found {case.found}"
