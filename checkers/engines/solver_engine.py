"""What the SAT and SMT engines share: they hand a formula to a solver in a child process."""

from abc import abstractmethod
from collections import defaultdict
from dataclasses import dataclass
from math import comb, log2

from graphcodes.checkers.engines.engine import Engine, Question, Step, Steps
from graphcodes.checkers.engines.formula import (
    MAX_ONESHOT_NODES,
    Formula,
    field_refusal,
    hidden_word_formula,
    light_word_formula,
)
from graphcodes.checkers.running.pools import Processes
from graphcodes.codes.base.errors import one_of
from graphcodes.codes.code.code import Code
from graphcodes.codes.graphs.failures import Loss
from graphcodes.codes.parity.checks import Word

ENCODINGS = ("split", "oneshot")


@dataclass(frozen=True)
class SolverEngine(Engine):
    """`split` makes a formula for each orbit, and `oneshot` a single one for all failure sets."""

    encoding: str = "split"

    def __post_init__(self) -> None:
        one_of("encoding", self.encoding, ENCODINGS)

    @abstractmethod
    def model(self, formula: Formula) -> set[int] | None:
        """The true variables of a model, or None if there is none."""

    @abstractmethod
    def seconds_per_set(self, unknowns: int) -> float:
        """A rough fit to timings on C3, for a failure set with this many erased edges."""

    def solve(self, formula: Formula) -> Word | None:
        """The word in a model, or None if there is none."""
        model = self.model(formula)
        return None if model is None else formula.word(model)

    @property
    def by_orbit(self) -> bool:
        return self.encoding == "split"

    def refusal(self, code: Code) -> str | None:
        if self.by_orbit or code.n <= MAX_ONESHOT_NODES:
            return field_refusal(code)
        return f"n for the one-shot formula must be from 1 to {MAX_ONESHOT_NODES}, not {code.n}"

    def seconds(self, question: Question) -> float:
        code, failures, rho = question.code, question.failures, question.rho
        erased = code.graph.most_erased(rho) + failures.plus
        unknowns = min(erased, code.num_checks + code.graph.degree)
        sets = question.estimated_covers() if self.by_orbit else comb(code.n, rho)
        sets = min(sets * failures.extras(code.graph), 10**100)
        if code.field.p > 2:  # no solver eliminates modulo an odd p, so it must try values
            bits = (_guesses(code, rho) if unknowns < 1000 else unknowns) * log2(code.q)
            clauses = unknowns * code.width * code.field.m * code.field.p**2
            return float(sets * (0.01 + 1e-5 * clauses + 2 ** min(0.75 * bits - 13, 99)))
        return sets * self.seconds_per_set(unknowns * code.field.m)

    def steps(self, question: Question) -> Steps:
        code, failures = question.code, question.failures
        pool = question.cluster or Processes(question.jobs)
        if not self.by_orbit:
            return pool.ordered(_solve_all, (self, code), [question.rho])
        losses = (
            (loss, size)
            for cover, size in question.covers()
            for loss in failures.losses(code.graph, cover)
        )
        return pool.ordered(_solve_one, (self, question.for_workers()), losses)


def resolution_seconds(unknowns: int, by_orbit: bool) -> float:
    """A solver without Gaussian elimination takes exponential time on parity constraints."""
    if by_orbit:
        return 0.002 + 2 ** min(unknowns / 8 - 11, 99)
    return 2 ** min(unknowns / 5 - 12, 99)


def _guesses(code: Code, rho: int) -> int:
    """How many labels of one failure set must be tried before the checks force the others."""
    holding = defaultdict(set)
    for edge in code.graph.edges_at(range(rho)).tolist():
        for check in code.entries(edge):
            holding[check].add(edge)
    guesses, checks = 0, list(holding.values())
    while checks:
        settled = min(checks, key=len)
        guesses += len(settled) - 1
        checks = [rest for edges in checks if (rest := edges - settled)]
    return guesses


def _solve_one(shared: tuple[SolverEngine, Question], task: tuple[Loss, int]) -> Step:
    (engine, question), (loss, weight) = shared, task
    word = engine.solve(hidden_word_formula(question.code, loss.cover, loss.extra))
    step = question.judged(loss, weight, word is not None)
    return step._replace(word=word) if step.loss else step


def _solve_all(shared: tuple[SolverEngine, Code], rho: int) -> Step:
    engine, code = shared
    word = engine.solve(light_word_formula(code, rho))
    return Step(comb(code.n, rho), 0) if word is None else Step(0, 0, word)
