"""How each kind of part is judged."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from graphcodes.proofs.audit.parts import (
    Either,
    Equations,
    Fact,
    Finding,
    Formulas,
    Identity,
    Inference,
    Part,
    Status,
    largest,
)
from graphcodes.proofs.audit.ring import Poly
from graphcodes.proofs.audit.solutions import Solutions, support
from graphcodes.proofs.audit.vocabulary import FreeNotation, NoMeaning, Notation


def forms_of(value: Any) -> list[int]:
    if isinstance(value, Poly):
        return value.forms()
    if isinstance(value, int):
        return [value]
    forms: list[int] = []
    for item in value:
        if isinstance(item, int):
            forms.append(item)
        else:
            forms += forms_of(item)
    return forms


def options_of(g: Notation, formulas: Formulas) -> list[list[int]]:
    def compute() -> list[list[int]]:
        value = formulas(g)
        options = value.options if isinstance(value, Either) else [value]
        return [forms_of(option) for option in options]

    return list(g.once(formulas, compute))


def premises_of(g: Notation, cited: Iterable[Formulas | None]) -> list[int]:
    forms = []
    for formulas in filter(None, cited):
        [only] = options_of(g, formulas)
        forms += only
    return forms


def blank(part: Part, status: Status) -> Finding:
    return Finding(part.part, part.says, part.stated, status, status, erratum=part.erratum)


def _inference(follows: bool) -> Inference:
    return "follows" if follows else "gap"


def judge_fact(part: Fact, n: int) -> Finding:
    objections = {"status": part.objection(n)}
    objections["as_printed"] = part.printed(n) if part.printed else objections["status"]
    objections["step"] = part.step(n) if part.step else None
    step = None if part.step is None else _inference(not objections["step"])
    misprinted = step and objections["as_printed"] and not objections["status"]
    true: Status = "vacuous" if part.vacuous(n) else "holds"
    return replace(
        blank(part, "fails" if objections["status"] else true),
        as_printed="fails" if objections["as_printed"] else true,
        step=step,
        step_as_printed="gap" if misprinted else step,  # true premises give nothing false
        counterexamples={key: {"reason": why} for key, why in objections.items() if why},
    )


def judge_identity(part: Identity) -> Finding:
    g = FreeNotation()
    [claim], premises = options_of(g, part.claim), premises_of(g, part.cites or ())
    labels = Solutions(premises, support(premises, claim))
    holds = labels.counterexample([claim]) is None
    step = None if part.cites is None else _inference(holds)
    why = {"reason": "the two sides differ as polynomials in x^i and x^j"}
    return replace(
        blank(part, "holds" if holds else "fails"),
        step=step,
        step_as_printed=step,
        premise_dimension=labels.dimension if premises else None,
        all_n=True,
        counterexamples={} if holds else {"status": why},
    )


class Tally:
    """The answers for one part of kind `Equations`, gathered over all i and j."""

    def __init__(self, part: Equations) -> None:
        self._part = part
        self._dimension: int | None = None
        self._premise_dimension: int | None = None
        self._nonzero = False
        self._has_step = part.cites is not None
        self._counterexamples: dict[str, dict[str, Any]] = {}

    def visit(self, g: Notation) -> None:
        part, edges = self._part, (2 << len(g.edges)) - 2
        given, knowing = premises_of(g, [part.given]), premises_of(g, [part.knowing])
        claims = [options_of(g, formulas) for formulas in (part.claim, part.printed) if formulas]

        words = g.once(("words", part.given), lambda: Solutions(g.checks + given, edges))
        self._dimension = largest([self._dimension, words.dimension])
        self._nonzero = self._nonzero or words.has_nonzero()
        if knowing:  # two words with the same known values differ by one where those are zero
            words = Solutions(g.checks + given + knowing, edges)
        self._test(g, words, claims, ("status", "as_printed"))

        if self._has_step:
            try:
                premises = premises_of(g, part.cites or ()) + given
            except NoMeaning:  # the part has a meaning at this n, but its proof has none
                self._has_step = False
                return
            mentioned = support(premises, knowing, *(forms for c in claims for forms in c))
            meeting = Solutions(premises, mentioned)
            self._premise_dimension = largest([self._premise_dimension, meeting.dimension])
            if knowing:
                meeting = Solutions(premises + knowing, mentioned)
            self._test(g, meeting, claims, ("step", "step_as_printed"))

    def _test(
        self, g: Notation, space: Solutions, claims: list[list[list[int]]], keys: tuple[str, str]
    ) -> None:
        for key, options in zip(keys, claims, strict=False):
            if key not in self._counterexamples and (point := space.counterexample(options)):
                edges = [list(pair) for k, pair in enumerate(g.edges) if point >> k + 1 & 1]
                self._counterexamples[key] = {"nodes": list(g.nodes), "edges": edges}

    def finding(self) -> Finding:
        part, found = self._part, self._counterexamples

        def status(key: str) -> Status:
            if key in found:
                return "fails"
            return "holds" if self._nonzero else "vacuous"

        def step(key: str) -> Inference | None:
            return _inference(key not in found) if self._has_step else None

        return replace(
            blank(part, status("status")),
            as_printed=status("as_printed" if part.printed else "status"),
            step=step("step"),
            step_as_printed=step("step_as_printed" if part.printed else "step"),
            dimension=self._dimension,
            premise_dimension=self._premise_dimension,
            counterexamples=found,
        )
