"""How each kind of part is judged."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import cached_property, lru_cache, reduce
from operator import or_
from typing import Any

from graphcodes.codes.algebra.gf2 import Span
from graphcodes.codes.base.errors import InternalError, Undecided
from graphcodes.proofs.audit.vocabulary import (
    ONE,
    Either,
    Equations,
    Fact,
    Finding,
    Formulas,
    FreeNotation,
    Inference,
    NoMeaning,
    Notation,
    Part,
    Poly,
    Status,
    largest,
)

_FEW = 24  # up to this dimension, testing a form on a basis beats reducing it


class Solutions:
    """The assignments, to the variables in the mask `variables`, that make each premise zero.

    An assignment is an integer like a form, with the bit ONE set.
    """

    def __init__(self, premises: Iterable[int], variables: int) -> None:
        self._span, self._variables = Span(premises), variables | ONE

    @property
    def dimension(self) -> int | None:
        """None if the premises contradict each other."""
        return None if ONE in self._span else self._variables.bit_count() - 1 - len(self._span)

    def has_nonzero(self) -> bool:
        return bool(self.dimension) or (self.dimension == 0 and self._points[0] != ONE)

    @cached_property
    def _points(self) -> list[int]:
        """One solution, then the differences that lead to all the others."""
        return list(self._span.orthogonal(self._variables))

    def counterexample(self, options: Sequence[Sequence[int]]) -> int | None:
        """A solution in which no option has all its forms zero."""
        if (dimension := self.dimension) is None:
            return None
        if len(options) > 1:
            return self._ask_solver(options)
        if dimension <= _FEW:
            forms = set(options[0])
            broken = (f for p in self._points for f in forms if (f & p).bit_count() & 1)
        else:
            broken = (form for form in options[0] if form not in self._span)
        if (form := next(broken, None)) is None:
            return None
        span = self._span.copy()
        span.add(form ^ ONE)
        return next(span.orthogonal(self._variables))

    def _ask_solver(self, options: Sequence[Sequence[int]]) -> int | None:
        """Alternatives are not linear. Z3 gets them in the coordinates of the solutions."""

        def coordinates(form: int) -> int:
            return sum(((form & p).bit_count() & 1) << k for k, p in enumerate(self._points))

        reduced = tuple(tuple(Span(map(coordinates, forms)).rows.values()) for forms in options)
        if not all(reduced) or (choice := _break_all(reduced)) is None:
            return None
        point = 0
        for k, difference in enumerate(self._points):
            if choice >> k & 1:
                point ^= difference
        if not all(any((form & point).bit_count() & 1 for form in forms) for forms in options):
            raise InternalError("Z3 gave a false counterexample")
        return point


def support(*lists: Iterable[int]) -> int:
    """The variables that occur in some forms."""
    return reduce(or_, (reduce(or_, forms, 0) for forms in lists), 0)


@lru_cache(maxsize=4096)
def _break_all(options: tuple[tuple[int, ...], ...]) -> int | None:
    """An assignment that makes some form of each option 1."""
    import z3

    bits = range(support(*options).bit_length())
    value = [z3.BoolVal(True), *(z3.Bool(f"t{k}") for k in bits[1:])]
    solver = z3.SolverFor("QF_FD")
    for forms in options:
        solver.add(z3.Or([reduce(z3.Xor, (value[k] for k in bits if f >> k & 1)) for f in forms]))
    if not satisfiable(solver):
        return None
    model = solver.model()
    return sum(z3.is_true(model.eval(value[k], model_completion=True)) << k for k in bits)


def satisfiable(solver: Any) -> bool:
    if (answer := str(solver.check())) not in ("sat", "unsat"):
        raise Undecided(f"Z3 gave up: {solver.reason_unknown()}")
    return answer == "sat"


def forms_of(value: Any) -> list[int]:
    if isinstance(value, Poly):
        return value.forms()
    if isinstance(value, int):
        return [value]
    return [form for item in value for form in forms_of(item)]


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


def _finding(
    part: Part, found: dict[str, dict[str, Any]], if_true: Status, has_step: bool
) -> Finding:
    """An answer is no exactly if a counterexample was `found` for it."""

    def status(key: str) -> Status:
        return "fails" if key in found else if_true

    def step(key: str) -> Inference | None:
        if not has_step:
            return None
        return "gap" if key in found else "follows"

    return Finding(
        part.part,
        part.says,
        part.stated,
        status=status("status"),
        as_printed=status("as_printed" if part.printed else "status"),
        step=step("step"),
        step_as_printed=step("step_as_printed" if part.printed else "step"),
        erratum=part.erratum,
        counterexamples=found,
    )


def judge_fact(part: Fact, n: int) -> Finding:
    try:
        objections = {"status": part.objection(n)}
        objections["as_printed"] = part.printed(n) if part.printed else objections["status"]
        objections["step"] = part.step(n) if part.step else None
    except NoMeaning:
        return _finding(part, {}, "not-applicable", has_step=False)
    found = {key: {"reason": why} for key, why in objections.items() if why}
    finding = _finding(part, found, "vacuous" if part.vacuous(n) else "holds", bool(part.step))
    # True premises give nothing false.
    is_misprinted = part.step and "as_printed" in found and "status" not in found
    return replace(finding, step_as_printed="gap" if is_misprinted else finding.step)


def judge_identity(part: Equations) -> Finding:
    g = FreeNotation()
    [claim], premises = options_of(g, part.claim), premises_of(g, part.cites or ())
    labels = Solutions(premises, support(premises, claim))
    why = {"reason": "the two sides differ as polynomials in x^i and x^j"}
    found = {"status": why, "step": why} if labels.counterexample([claim]) else {}
    finding = _finding(part, found, "holds", part.cites is not None)
    return replace(finding, premise_dimension=labels.dimension if premises else None, all_n=True)


class Tally:
    """The answers for one part of kind `Equations`, gathered over all i and j."""

    def __init__(self, part: Equations) -> None:
        self._part = part
        self._dimension: int | None = None
        self._premise_dimension: int | None = None
        self._if_true: Status = "not-applicable"
        self._has_step = False
        self._counterexamples: dict[str, dict[str, Any]] = {}

    def visit(self, g: Notation) -> None:
        """Raises `NoMeaning` if the part has none at this n, or only its proof has none."""
        part, edges = self._part, (2 << len(g.edges)) - 2
        given, knowing = premises_of(g, [part.given]), premises_of(g, [part.knowing])
        claims = [options_of(g, formulas) for formulas in (part.claim, part.printed) if formulas]

        words = g.once(("words", part.given), lambda: Solutions(g.checks + given, edges))
        self._dimension = largest([self._dimension, words.dimension])
        if self._if_true != "holds":
            self._if_true = "holds" if words.has_nonzero() else "vacuous"
        if knowing:  # two words with the same known values differ by one where those are zero
            words = Solutions(g.checks + given + knowing, edges)
        self._test(g, words, claims, ("status", "as_printed"))

        if part.cites is not None:
            premises = premises_of(g, part.cites) + given
            self._has_step = True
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
        finding = _finding(self._part, self._counterexamples, self._if_true, self._has_step)
        return replace(
            finding, dimension=self._dimension, premise_dimension=self._premise_dimension
        )
