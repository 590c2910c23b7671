"""The results of `synthesize`."""

from collections import Counter
from dataclasses import dataclass, field
from math import comb
from typing import Any, Literal, Self

from graphcodes._results.result import OK, REFUTED, UNKNOWN, Details, Result
from graphcodes.checkers.synthesis.templates import Design, Problem
from graphcodes.codes.base.wording import count, some
from graphcodes.codes.code.code import Code
from graphcodes.codes.fields.finite_field import FiniteField, finite_field
from graphcodes.codes.loading.template import Template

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


@dataclass(frozen=True, kw_only=True, repr=False)
class TemplateResult(Result):
    """`outcome` is `found`, `none` (by a complete search) or `unknown`.

    `matrix` is the template with its values from GF(`q`), and `values` has those of the names. Its
    `code` was verified, and written to `path`. With `least_q`, `fields` has the outcome at each q.
    """

    template: str
    outcome: str
    question: str = "the failures"
    n: int | None = None
    rho: int | None = None
    q: int | None = None
    modulus: int | None = None
    matrix: list[list[int]] | None = None
    values: dict[str, int] = field(default_factory=dict)
    fields: dict[int, str] = field(default_factory=dict)
    tries: int = 0
    seed: int = 0
    path: str | None = None
    options: str | None = None  # with which to read that file
    reason: str | None = None
    reading: str = ""
    _facts: Details = field(default_factory=list)
    _code: Code | None = field(default=None, compare=False)

    @classmethod
    def about(
        cls, template: Template, over: FiniteField, problem: Problem | None, found: Design
    ) -> Self:
        known: dict[str, Any] = {"q": over.q, "modulus": over.modulus, "_code": found.code}
        names = [name for name in template.unknowns if name != "*"]
        facts = (
            [("unknowns", f"{len(template.unknowns)}, with the names {some(names, 20)}")]
            if names
            else []
        )
        facts.append(("not used", some([repr(text) for text in template.unused], 12)))
        if problem:
            task, graph = problem.task, problem.task.code.graph
            known |= {"question": task.failures.text(graph), "n": graph.n, "rho": task.failures.rho}
            facts.append(
                (
                    "code",
                    f"{graph.size_text(task.code.rank, task.code.split)}, of rank {task.code.rank}",
                )
            )
            if (layout := task.open_verdict()).h:
                facts.append(
                    (
                        "layout",
                        f"local checks {some(layout.local_checks or (), 20)}; h = {layout.h}",
                    )
                )
            known["reason"] = "the search was complete" if found.outcome == "none" else None
            if problem.hopeless is not None:
                lost = f"{graph.nouns.edge}s {graph.edge_text(problem.hopeless)}"
                known["reason"] = f"in no field do its checks suffice for the {lost}"
                known["reason"] += ", which --avoidable would excuse" * (
                    not task.failures.avoidable
                )
        if found.values is not None:
            values = zip(
                template.unknowns, found.values[len(template.constants) :].tolist(), strict=True
            )
            known["matrix"] = found.values[template.cells].tolist()
            known["values"] = {name: value for name, value in values if name != "*"}
        return cls(
            template=template.name,
            outcome=found.outcome,
            reading=template.reading(over),
            _facts=facts,
            **known,
        )

    @property
    def code(self) -> Code | None:
        return self._code

    @property
    def _status(self) -> int:
        return {"found": OK, "none": REFUTED}.get(self.outcome, UNKNOWN)

    def _headline(self) -> str:
        over = (
            "in any field that was asked for"
            if self.fields and not self.code
            else f"in GF({self.q})"
        )
        claim = f"values {over} with which {self.template} corrects {self.question}"
        start = {"found": "FOUND:", "none": "NONE: there are no"}
        return f"{start.get(self.outcome, 'UNKNOWN: whether there are')} {claim}"

    def _details(self) -> Details:
        details = [("why", self.reason), ("read as", self.reading), *self._facts]
        for outcome, label in ("none", "excluded"), ("unknown", "not found"):
            if sizes := [q for q in self.fields if self.fields[q] == outcome]:
                open_ = ", where a code may still exist" * (outcome == "unknown")
                details.append((label, f"q = {some(sizes, 60)}{open_}"))
        details.append(("values", ", ".join(f"{k} = {v}" for k, v in self.values.items())))
        width = len(str((self.q or 2) - 1))
        rows = [" ".join(f"{entry:{width}}" for entry in row) for row in self.matrix or ()]
        details += [("" if k else "matrix", row) for k, row in enumerate(rows)]
        details += [("verified", "by the rank engine" * bool(self.code)), ("file", self.path)]
        details.append(("to read it", self.options and f"give {self.options}"))
        return [(label, text) for label, text in details if text]
