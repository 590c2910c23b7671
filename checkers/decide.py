"""Verdicts and minimum distances: the chosen engines run, and they must agree."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from graphcodes.checkers.engines.engine import Engine, Question
from graphcodes.checkers.engines.rank_engine import RankEngine
from graphcodes.checkers.engines.run import EngineRun, Verdict, run_engine
from graphcodes.checkers.engines.solver_engine import SolverEngine
from graphcodes.checkers.running.resources import Resources
from graphcodes.checkers.symmetry.finding import Symmetry, find_symmetry
from graphcodes.checkers.witness import Witness
from graphcodes.codes.algebra.rank import RowSpace, row_space
from graphcodes.codes.base.clock import silent
from graphcodes.codes.base.errors import InputError, InternalError, Undecided, reason_for
from graphcodes.codes.base.wording import duration
from graphcodes.codes.code.code import Code
from graphcodes.codes.graphs.failures import Failures, failures_of
from graphcodes.codes.graphs.topology import Topology

_ALL_SECONDS = 60  # `all` leaves out a solver that is expected to need longer
_LONG_SECONDS = 600  # a job that is expected to need longer says so at its start


@dataclass(frozen=True)
class Decision:
    verdict: Verdict
    witness: Witness | None = None
    runs: tuple[EngineRun, ...] = ()
    skipped: dict[str, str] = field(default_factory=dict)  # engine: why it did not run
    reason: str | None = None

    @property
    def counted(self) -> tuple[int | None, int | None]:
        """The failing and the unavoidable sets, given a verdict and a run through all sets."""
        run = next((run for run in self.runs if run.failing is not None), None)
        return (run.failing, run.unavoidable) if run and self.verdict != "unknown" else (None, None)

    def counts(self, failures: Failures, graph: Topology) -> dict[str, Any]:
        """`sets`, `unavoidable` and `failing`, as results have them: None unless asked for."""
        run = next((r for r in self.runs if r.verdict == "proved" or r.failing is not None), None)
        sets = run and run.covered + (run.failing or 0) + (run.unavoidable or 0)
        failing, unavoidable = self.counted
        return {
            "sets": sets or failures.known_sets(graph),
            "unavoidable": unavoidable if failures.avoidable else None,
            "failing": failing if failures.count else None,
        }


class Decider:
    """Questions about one code. Its symmetry is found once, when an engine first needs it."""

    def __init__(
        self,
        code: Code,
        engines: list[Engine] | None = None,
        use_symmetry: bool = True,
        resources: Resources | None = None,
    ) -> None:
        self.code, self.uses_symmetry = code, use_symmetry
        self.engines, self.resources = engines or [RankEngine()], resources or Resources()
        if len(self.engines) == 1 and (why := self.engines[0].refusal(code)):
            raise InputError(f"the {self.engines[0].name} engine cannot take this code: {why}")
        self._by_orbit = any(engine.by_orbit for engine in self.engines)
        self.may_forecast = self.resources.progress is not silent  # until it has

    @cached_property
    def checked_symmetry(self) -> Symmetry:
        if not self.uses_symmetry:
            return Symmetry(self.code.n)
        return find_symmetry(self.code, self.resources.jobs)

    @property
    def symmetry(self) -> Symmetry:
        """That which the engines use."""
        return self.checked_symmetry if self._by_orbit else Symmetry(self.code.n)

    def row_space(self, asked: Failures | int) -> RowSpace:
        """The rank, helped by whatever `decide(asked)` is about to need anyway."""
        question = self.question(asked)
        self.forecast(asked)
        self.engines[0].prepare(question, self.resources)
        return row_space(self.code, self.symmetry_of(question.failures).shift)

    def symmetry_of(self, failures: Failures) -> Symmetry:
        """That which the engines use for these failures."""
        return self.symmetry if failures.is_symmetric else Symmetry(self.code.n)

    def question(self, asked: Failures | int) -> Question:
        failures = failures_of(asked)
        if len(self.engines) == 1 and (why := self.engines[0].refusal_of(failures)):
            raise InputError(f"{self.engines[0]} cannot answer this question: {why}")
        symmetry = self.symmetry_of(failures)
        return Question(
            self.code, failures, symmetry.group, symmetry.node_maps, not self.uses_symmetry
        )

    def is_long(self, asked: Failures | int) -> bool:
        return self.seconds(asked) > _LONG_SECONDS * self.resources.jobs

    def seconds(self, asked: Failures | int) -> float:
        """Roughly, on one core. Of several engines, a slow one other than the first is left out."""
        return self.engines[0].seconds(self.question(asked))

    def forecast(self, asked: Failures | int) -> None:
        """Give notice of a very long job, once."""
        if not self.may_forecast or not self.is_long(asked):
            return
        question = self.question(asked)
        if not self.engines[0].fails_early(question):
            self.may_forecast = False
            graph = self.code.graph
            self.resources.progress(
                f"{self.code.name} {graph.size_text()}: to go through "
                f"{question.failures.text(graph)} would "
                f"take about {duration(self.seconds(asked))} on one core",
                0,
                0,
            )

    def decide(self, asked: Failures | int) -> Decision:
        """A number stands for any so many nodes."""
        try:
            question = self.question(asked)
            self.forecast(asked)
        except (Undecided, MemoryError) as error:
            return Decision("unknown", reason=reason_for(error))
        runs, skipped = [], {}
        for engine in self.engines:
            if len(self.engines) > 1 and (why := _left_out(engine, question)):
                skipped[engine.name] = why
            else:
                runs.append(run_engine(engine, question, self.resources))
        return _combine(tuple(runs), skipped)

    def settle(self, asked: Failures | int) -> Witness | None:
        """The witness, or None if proved. For callers with no place for `unknown`, it raises."""
        decision = self.decide(asked)
        if decision.verdict == "unknown":
            raise Undecided(decision.reason)
        return decision.witness


def _left_out(engine: Engine, question: Question) -> str | None:
    """Why `all` does not run this engine."""
    if why := engine.refusal_of(question.failures):
        return why
    if isinstance(engine, SolverEngine) and engine.seconds(question) > _ALL_SECONDS:
        return f"expected to need over {_ALL_SECONDS} s; choose this engine alone to try"
    return engine.refusal(question.code)


def _combine(runs: tuple[EngineRun, ...], skipped: dict[str, str]) -> Decision:
    verdicts = {run.verdict for run in runs}
    counts = {(run.failing, run.unavoidable) for run in runs if run.failing is not None}
    if {"proved", "refuted"} <= verdicts or len(counts) > 1:
        answers = ", ".join(f"{run.method} says {_answer(run)}" for run in runs)
        raise InternalError(f"the engines disagree: {answers}")
    if "refuted" in verdicts:
        first = next(run for run in runs if run.witness)
        reason = None if counts else first.reason
        return Decision("refuted", first.witness, runs, skipped, reason)
    if verdicts == {"proved"}:
        return Decision("proved", None, runs, skipped)
    return Decision("unknown", None, runs, skipped, next(run.reason for run in runs if run.reason))


def _answer(run: EngineRun) -> str:
    if run.failing is None:
        return run.verdict
    return f"{run.verdict} with {run.failing} failing and {run.unavoidable} unavoidable sets"
