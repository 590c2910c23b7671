"""What `synthesize` returns, and its wording."""

from collections import Counter
from dataclasses import dataclass, field
from math import comb
from typing import Literal

from graphcodes._results.result import Details, Result, count
from graphcodes.codes.code import Code

Outcome = Literal["found", "none", "not found", "unknown"]


@dataclass(frozen=True)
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
    _code: Code | None = field(default=None, repr=False, compare=False)
    graph: str = "undirected"
    q: int = 2
    name: str | None = None

    @property
    def code(self) -> Code | None:
        return self._code

    def _headline(self) -> str:
        code = "slope code" if self.method == "slopes" else "code"
        code += f" over GF({self.q})" * (self.q != 2)
        code += f" on the {self.graph} graph" * (self.graph != "undirected")
        code += f" on {self.n} nodes that corrects {count(self.rho, 'failure')} with redundancy "
        code += "at most " * (self.method == "slopes" and self.outcome != "found")
        code += str(self.redundancy)
        return {
            "found": f"FOUND: a {code}",
            "none": f"NONE: there is no {code}",
            "not found": f"NOT FOUND: a {code}"
            + "; one may still exist" * (self.method != "slopes"),
            "unknown": f"UNKNOWN: whether there is a {code}",
        }[self.outcome]

    def _details(self) -> Details:
        details = [("why", self.reason), ("code", self.name), ("group", self.group)]
        if self.outcome == "found":
            unit = "bit" if self.q == 2 else "symbol"
            above = f"is {count(self.excess, unit)} above" if self.excess else "meets"
            details.append(("Singleton", f"it {above} the bound"))
            details.append(("verified", f"on all {comb(self.n, self.rho):,} failure sets"))
        if self.method == "groups":
            effort = f"{count(self.tries, 'candidate')} in {count(len(self.groups), 'group')}"
            details.append(("tried", f"{effort}, seed {self.seed}"))
        if self.method == "slopes":
            details.append(("tried", count(self.tries, "candidate")))
        most = Counter(self.groups).most_common(3 * (self.outcome == "not found"))
        details += [("", f"{tries:,} in {group}") for group, tries in most if tries]
        details += [("proof", " and ".join(self.proof)), ("file", self.path)]
        return [(label, text) for label, text in details if text]
