"""The results of `synthesize`."""

from collections import Counter
from dataclasses import dataclass, field, replace
from math import comb
from typing import Literal, Self

from graphcodes._results.result import OK, REFUTED, UNKNOWN, Details, Result
from graphcodes.checkers.synthesis.templates import Design, Problem
from graphcodes.checkers.task import Task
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
        reading, facts = template.reading(over), _template_lines(template)
        result = cls(template=template.name, outcome=found.outcome, reading=reading, _facts=facts)
        result = replace(result, q=over.q, modulus=over.modulus, _code=found.code)
        if problem:
            code, failures = problem.task.code, problem.task.failures
            result = replace(result, question=failures.text(code.graph), n=code.n, rho=failures.rho)
            result = replace(result, _facts=facts + _layout_lines(problem.task))
        if problem and found.outcome == "none":
            return replace(result, reason=_why_none(problem))
        if found.values is None:
            return result
        own = found.values[len(template.constants) :].tolist()
        values = {k: v for k, v in zip(template.unknowns, own, strict=True) if k != "*"}
        return replace(result, matrix=found.values[template.cells].tolist(), values=values)

    @property
    def code(self) -> Code | None:
        return self._code

    @property
    def _status(self) -> int:
        return {"found": OK, "none": REFUTED}.get(self.outcome, UNKNOWN)

    def _headline(self) -> str:
        over = "in any of these fields" if self.fields and not self.code else f"in GF({self.q})"
        claim = f"values {over} with which {self.template} corrects {self.question}"
        start = {"found": "FOUND:", "none": "NONE: there are no"}
        return f"{start.get(self.outcome, 'UNKNOWN: whether there are')} {claim}"

    def _details(self) -> Details:
        details = [("why", self.reason), ("read as", self.reading), *self._facts]
        for outcome, label in ("none", "excluded"), ("unknown", "not found"):
            if sizes := [q for q in self.fields if self.fields[q] == outcome]:
                remark = ", where a code may still exist" if outcome == "unknown" else ""
                details.append((label, f"q = {some(sizes, 60)}{remark}"))
        details.append(("values", ", ".join(f"{k} = {v}" for k, v in self.values.items())))
        width = len(str((self.q or 2) - 1))
        rows = [" ".join(f"{entry:{width}}" for entry in row) for row in self.matrix or ()]
        details += [("" if k else "matrix", row) for k, row in enumerate(rows)]
        details += [("verified", "by the rank engine" if self.code else ""), ("file", self.path)]
        details.append(("to read it", self.options and f"give {self.options}"))
        return [(label, text) for label, text in details if text]


def _template_lines(template: Template) -> Details:
    names = [name for name in template.unknowns if name != "*"]
    unknowns = f"{len(template.unknowns)}, with the names {some(names, 20)}" if names else ""
    return [("unknowns", unknowns), ("not used", some(list(map(repr, template.unused)), 12))]


def _layout_lines(task: Task) -> Details:
    code, layout = task.code, task.open_verdict()
    groups = f"local checks {some(layout.local_checks or (), 20)}; h = {layout.h}"
    size = code.graph.size_text(code.rank, code.split)
    return [("code", f"{size}, of rank {code.rank}"), ("layout", groups if layout.h else "")]


def _why_none(problem: Problem) -> str:
    if problem.hopeless is None:
        return "the search was complete"
    graph = problem.task.code.graph
    lost = f"{graph.nouns.edge}s ({graph.edge_text(problem.hopeless)})"
    if problem.task.failures.avoidable:
        return f"this layout allows the loss of the {lost}, but in no field do its zeros"
    return f"in no field do its checks suffice for the {lost}, which --avoidable would excuse"
