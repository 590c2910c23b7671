"""The result of `synthesize`."""

from collections import Counter
from dataclasses import dataclass, field
from math import comb
from typing import Literal

from graphcodes._results.result import OK, REFUTED, UNKNOWN, Details, Result
from graphcodes.codes.base.wording import count
from graphcodes.codes.code.code import Code
from graphcodes.codes.fields.finite_field import finite_field

Outcome = Literal["found", "none", "not found", "unknown"]


@dataclass(frozen=True, repr=False)
class SynthesisResult(Result):
    """`outcome` is `found`, `none` (proved), `not found` (by the random search) or `unknown`.

    A code that was found is `code`, and was written to `path`. If it is a built-in code,
    `name` is its CODE. The `generators` of the `group` take a binary code's `seeds` to all its
    other checks. `groups` has the tries that each group got.
    """

    n: int
    rho: int
    redundancy: int
    excess: int
    seed: int
    outcome: Outcome
    method: str
    path: str | None = None
    group: str | None = None
    generators: tuple[tuple[int, ...], ...] = ()
    seeds: tuple[str, ...] = ()
    tries: int = 0
    groups: dict[str, int] = field(default_factory=dict)
    proof: tuple[str, ...] = ()  # the files of the CNF and of its DRAT proof
    reason: str | None = None
    _code: Code | None = field(default=None, compare=False)
    graph: str = "undirected"
    q: int = 2
    name: str | None = None

    @property
    def code(self) -> Code | None:
        return self._code

    @property
    def _status(self) -> int:
        return {"found": OK, "none": REFUTED}.get(self.outcome, UNKNOWN)

    def _headline(self) -> str:
        code = self._code_in_words()
        if self.outcome == "found":
            return f"FOUND: a {code}"
        if self.outcome == "none":
            return f"NONE: there is no {code}"
        if self.outcome == "unknown":
            return f"UNKNOWN: whether there is a {code}"
        if self.method == "slopes":
            return f"NOT FOUND: a {code}"
        return f"NOT FOUND: a {code}; one may still exist"

    def _code_in_words(self) -> str:
        code = "slope code" if self.method == "slopes" else "code"
        code += finite_field(self.q).qualifier
        if self.graph != "undirected":
            code += f" on the {self.graph} graph"
        code += f" on {self.n} nodes that corrects {count(self.rho, 'failure')} with redundancy"
        if self.method == "slopes" and self.outcome != "found":
            code += " at most"
        return f"{code} {self.redundancy}"

    def _details(self) -> Details:
        details = [("why", self.reason), ("code", self.name), ("group", self.group)]
        if self.outcome == "found":
            unit = finite_field(self.q).unit
            above = f"is {count(self.excess, unit)} above" if self.excess else "meets"
            details.append(("Singleton", f"it {above} the bound"))
            details.append(("verified", f"on all {comb(self.n, self.rho):,} failure sets"))
        if self.method == "groups":
            effort = f"{count(self.tries, 'candidate')} in {count(len(self.groups), 'group')}"
            details.append(("tried", f"{effort}, seed {self.seed}"))
        if self.method == "slopes":
            details.append(("tried", count(self.tries, "candidate")))
        if self.outcome == "not found":
            most = Counter(self.groups).most_common(3)
            details += [("", f"{tries:,} in {group}") for group, tries in most if tries]
        details += [("proof", " and ".join(self.proof)), ("file", self.path)]
        return [(label, text) for label, text in details if text]
