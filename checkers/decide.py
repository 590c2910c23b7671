"""Verdicts and minimum distances: the chosen engines run, and they must agree."""

from dataclasses import dataclass, field
from functools import cached_property

from graphcodes.checkers.engines.engine import Engine, Question
from graphcodes.checkers.engines.rank_engine import RankEngine
from graphcodes.checkers.engines.run import EngineRun, Verdict, run_engine
from graphcodes.checkers.running.resources import Resources
from graphcodes.checkers.symmetry.finding import Symmetry, find_symmetry
from graphcodes.checkers.witness import Witness
from graphcodes.codes.algebra.rank import RowSpace, row_space
from graphcodes.codes.base.errors import InputError, InternalError, Undecided, reason_for
from graphcodes.codes.code.code import Code

_ALL_SECONDS = 60  # `all` leaves out a solver that is expected to need longer


@dataclass(frozen=True)
class Decision:
    verdict: Verdict
    witness: Witness | None = None
    runs: tuple[EngineRun, ...] = ()
    skipped: dict[str, str] = field(default_factory=dict)  # engine: why it did not run
    reason: str | None = None


class Decider:
    """Questions about one code. Its symmetry is found once, when an engine first needs it."""

    def __init__(
        self,
        code: Code,
        engines: list[Engine] | None = None,
        use_symmetry: bool = True,
        resources: Resources | None = None,
    ) -> None:
        self.code, self._use_symmetry = code, use_symmetry
        self.engines, self._resources = engines or [RankEngine()], resources or Resources()
        if len(self.engines) == 1 and (why := self.engines[0].refusal(code)):
            raise InputError(f"the {self.engines[0].name} engine cannot take this code: {why}")
        self._by_orbit = any(engine.by_orbit for engine in self.engines)

    @cached_property
    def checked_symmetry(self) -> Symmetry:
        if not self._use_symmetry:
            return Symmetry(self.code.n)
        return find_symmetry(self.code, self._resources.jobs)

    @property
    def symmetry(self) -> Symmetry:
        """That which the engines use."""
        return self.checked_symmetry if self._by_orbit else Symmetry(self.code.n)

    def row_space(self, rho: int) -> RowSpace:
        """The rank, helped by whatever `decide(rho)` is about to need anyway."""
        self.engines[0].prepare(Question(self.code, rho, self.symmetry.group), self._resources)
        return row_space(self.code, self.symmetry.shift)

    def decide(self, rho: int) -> Decision:
        try:
            question = Question(self.code, rho, self.symmetry.group)
        except (Undecided, MemoryError) as error:
            return Decision("unknown", reason=reason_for(error))
        runs, skipped = [], {}
        for engine in self.engines:
            if len(self.engines) > 1 and (why := _left_out(engine, question)):
                skipped[engine.name] = why
            else:
                runs.append(run_engine(engine, question, self._resources))
        return _combine(tuple(runs), skipped)

    def settle(self, rho: int) -> Witness | None:
        """The witness, or None if proved. For callers with no place for `unknown`, it raises."""
        decision = self.decide(rho)
        if decision.verdict == "unknown":
            raise Undecided(decision.reason)
        return decision.witness


def _left_out(engine: Engine, question: Question) -> str | None:
    """Why `all` does not run this engine."""
    if engine.too_slow(question, _ALL_SECONDS):
        return f"expected to need over {_ALL_SECONDS} s; choose this engine alone to try"
    return engine.refusal(question.code)


def _combine(runs: tuple[EngineRun, ...], skipped: dict[str, str]) -> Decision:
    verdicts = {run.verdict for run in runs}
    if {"proved", "refuted"} <= verdicts:
        answers = ", ".join(f"{run.method} says {run.verdict}" for run in runs)
        raise InternalError(f"the engines disagree: {answers}")
    if "refuted" in verdicts:
        witness = next(run.witness for run in runs if run.witness)
        return Decision("refuted", witness, runs, skipped)
    if verdicts == {"proved"}:
        return Decision("proved", None, runs, skipped)
    return Decision("unknown", None, runs, skipped, next(run.reason for run in runs if run.reason))
