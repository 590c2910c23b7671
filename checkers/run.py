"""How a task is to be run, and running the engines on it. They must agree."""

from bisect import bisect_right
from collections.abc import Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass, fields, replace
from functools import cached_property

from graphcodes.checkers.engines.engine import Engine, Question
from graphcodes.checkers.engines.enumeration import EnumerationEngine
from graphcodes.checkers.engines.rank_engine import RankEngine
from graphcodes.checkers.engines.solvers import (
    ENCODINGS,
    SatEngine,
    SmtEngine,
    SolverEngine,
    solver_name,
)
from graphcodes.checkers.running.pools import Pool, job_count
from graphcodes.checkers.symmetry.finding import Symmetry, find_symmetry
from graphcodes.checkers.task import EngineRun, Task, Verdict
from graphcodes.checkers.witness import checked_witness
from graphcodes.codes.base.clock import check_timeout, is_reporting, notice, report
from graphcodes.codes.base.errors import InputError, InternalError, Undecided, one_of, reason_for
from graphcodes.codes.base.wording import duration
from graphcodes.codes.code.code import Code
from graphcodes.codes.graphs.failures import Failures

ENGINES: dict[str, type[Engine]] = {
    engine.name: engine for engine in (RankEngine, SatEngine, SmtEngine, EnumerationEngine)
}
_ALL_SECONDS = 60  # `all` leaves out a solver that is expected to need longer
_LONG_SECONDS = 600  # a job that is expected to need longer says so at its start


def takers(option: str) -> list[str]:
    """The names of the engines that take this option, with `all` last."""
    named = [name for name, kind in ENGINES.items() if option in (f.name for f in fields(kind))]
    return [*named, "all"]


@dataclass(frozen=True)
class Run:
    engine: str = "rank"
    encoding: str = "split"
    solver: str | None = None
    symmetry: bool = True
    jobs: int | None = None
    timeout: float | None = None  # for one task
    scheduler: str | None = None
    cluster: Pool | None = None  # that of the scheduler, once it is `connected`

    def __post_init__(self) -> None:
        check_timeout(self.timeout)
        _ = self.engines, self.cores  # which check the other options

    @cached_property
    def cores(self) -> int:
        return job_count(self.jobs)

    @cached_property
    def engines(self) -> list[Engine]:
        one_of("engine", self.engine, (*ENGINES, "all"))
        one_of("encoding", self.encoding, ENCODINGS)
        options = {} if self.solver is None else {"solver": solver_name(self.solver)}
        if self.encoding != "split":
            options["encoding"] = self.encoding
        for option, value in options.items():
            if self.engine not in (names := takers(option)):
                listed = f"{', '.join(names[:-1])} or {names[-1]}"
                subject = "a solver" if option == "solver" else f"the {option} {value}"
                raise InputError(f"{subject} is for the engine {listed}, not {self.engine}")
        return [
            kind(**{key: value for key, value in options.items() if name in takers(key)})
            for name, kind in ENGINES.items()
            if self.engine in (name, "all")
        ]

    @contextmanager
    def connected(self, task_seconds: float | None = None) -> Iterator["Run"]:
        if self.scheduler is None:
            yield self
            return
        from graphcodes.checkers.running.cluster import connect  # slow to import

        with connect(self.scheduler, task_seconds) as cluster:
            yield replace(self, scheduler=None, cluster=cluster)

    def symmetry_of(self, code: Code) -> Symmetry:
        return find_symmetry(code, self.cores) if self.symmetry else Symmetry(code.n)

    def symmetry_for(self, task: Task) -> Symmetry:
        """That which the engines use."""
        is_used = task.failures.is_symmetric and any(engine.by_orbit for engine in self.engines)
        return self.symmetry_of(task.code) if is_used else Symmetry(task.code.n)

    def question(self, task: Task) -> Question:
        """The task as the engines take it."""
        code, failures, (first, *others) = task.code, task.failures, self.engines
        if not others and (why := first.refusal(code)):
            raise InputError(f"the {first.name} engine cannot take this code: {why}")
        if not others and (why := first.refusal_of(failures)):
            raise InputError(f"{first} cannot answer this question: {why}")
        symmetry = self.symmetry_for(task)
        group, maps = symmetry.group, symmetry.node_maps
        return Question(code, failures, group, maps, not self.symmetry, self.cores, self.cluster)

    def seconds(self, task: Task) -> float:
        """Roughly, on one core. Of several engines, a slow one other than the first is left out."""
        return self.engines[0].seconds(self.question(task))

    def is_long(self, task: Task) -> bool:
        return self.seconds(task) > _LONG_SECONDS * self.cores

    def fails_early(self, task: Task) -> bool:
        return self.engines[0].fails_early(self.question(task))


def forecast(task: Task, run: Run) -> bool:
    """Give notice if the job is very long, and say whether it is."""
    if not is_reporting() or not run.is_long(task) or run.fails_early(task):
        return False
    graph = task.code.graph
    notice(
        f"{task.code.name} {graph.size_text()}: to go through {task.failures.text(graph)} would "
        f"take about {duration(run.seconds(task))} on one core"
    )
    return True


def run_engines(task: Task, run: Run, known: Verdict) -> Verdict:
    """What is `known`, with the engines' answer."""
    question, runs, skipped = run.question(task), [], {}
    for engine in run.engines:
        if len(run.engines) > 1 and (why := _left_out(engine, question)):
            skipped[engine.name] = why
        else:
            runs.append(_with_smaller(engine, question))
    return _counted(task, _agreed(replace(known, runs=tuple(runs), skipped=skipped)))


def _left_out(engine: Engine, question: Question) -> str | None:
    """Why `all` does not run this engine."""
    if why := engine.refusal_of(question.failures):
        return why
    if isinstance(engine, SolverEngine) and engine.seconds(question) > _ALL_SECONDS:
        return f"expected to need over {_ALL_SECONDS} s; choose this engine alone to try"
    return engine.refusal(question.code)


def _agreed(known: Verdict) -> Verdict:
    runs = known.runs
    verdicts = {run.verdict for run in runs}
    counts = {(run.failing, run.unavoidable) for run in runs if run.failing is not None}
    if {"proved", "refuted"} <= verdicts or len(counts) > 1:
        answers = ", ".join(f"{run.method} says {_answer(run)}" for run in runs)
        raise InternalError(f"the engines disagree: {answers}")
    if "refuted" in verdicts:
        first = next(run for run in runs if run.witness)
        reason = None if counts else first.reason
        return replace(known, verdict="refuted", witness=first.witness, reason=reason)
    if verdicts == {"proved"}:
        return replace(known, verdict="proved")
    return replace(known, reason=next(run.reason for run in runs if run.reason))


def _answer(run: EngineRun) -> str:
    if run.failing is None:
        return run.verdict
    return f"{run.verdict} with {run.failing} failing and {run.unavoidable} unavoidable sets"


def _counted(task: Task, known: Verdict) -> Verdict:
    """With the counts that were asked for, if an engine went through all sets."""
    whole = next((r for r in known.runs if r.verdict == "proved" or r.failing is not None), None)
    if whole is None or known.verdict == "unknown":
        return replace(known, sets=task.failures.known_sets(task.code.graph))
    return replace(
        known,
        sets=whole.covered + (whole.failing or 0) + (whole.unavoidable or 0),
        unavoidable=whole.unavoidable if task.failures.avoidable else None,
        failing=whole.failing if task.failures.count else None,
    )


def _with_smaller(engine: Engine, question: Question) -> EngineRun:
    """A smaller failure refutes too, though it is none of the sets that are counted."""
    for failures in question.failures.smaller(question.code.graph):
        if (first := run_engine(engine, question._replace(failures=failures))).verdict != "proved":
            if not (first.witness and question.failures.count):
                return replace(first, covered=0)
            return replace(run_engine(engine, question), verdict="refuted", witness=first.witness)
    return run_engine(engine, question)


def run_engine(engine: Engine, question: Question) -> EngineRun:
    """`proved` needs the steps to add up to all sets, and `refuted` a witness that is checked."""
    code, failures = question.code, question.failures
    run = EngineRun(engine.name, str(engine), "unknown", orbits=0 if engine.by_orbit else None)
    least = _least_question(question)
    if failures.count and least is not question:  # the witness comes first, in case time runs out
        first, least = run_engine(engine, least), question
        run = replace(run, verdict="refuted", witness=first.witness) if first.witness else run
    label, total = f"{engine}, n = {code.n}", max(1, least.failures.rough_sets(code.graph))
    sets = failing = unavoidable = 0
    try:
        engine.prepare(least)
        if engine.by_orbit:
            run = replace(run, group_order=least.group.order, lists_sets=True)
        report(label, 0, total)
        with closing(engine.steps(least)) as steps:
            for step in steps:
                run = replace(run, **step.approach._asdict()) if step.approach else run
                if least is question:
                    sets, failing = sets + step.sets, failing + step.failing
                    unavoidable += step.unavoidable
                    seen = None if run.orbits is None else run.orbits + step.orbits
                    run = replace(run, covered=sets - failing - unavoidable, orbits=seen)
                if step.word is not None and run.witness is None:
                    witness = checked_witness(
                        code, step.word, least.failures, step.loss, engine.smallest_cover
                    )
                    run = replace(run, verdict="refuted", witness=witness)
                    if not failures.count:
                        return run
                report(label, min(sets, total), total)
        if sets != (wanted := failures.sets(code.graph)) or bool(failing) != bool(run.witness):
            raise InternalError(
                f"{engine} covered {sets} of {wanted} failure sets, {failing} fatal"
            )
    except (Undecided, MemoryError) as error:
        return replace(run, reason=reason_for(error))
    if failures.count or failures.avoidable:
        run = replace(run, failing=failing, unavoidable=unavoidable)
    return run if run.witness else replace(run, verdict="proved")


def _least_question(question: Question) -> Question:
    """With more erased edges than checks, fewer nodes are sure to hide a word already."""
    code, failures = question.code, question.failures
    sizes = range(failures.rho if failures.is_any_nodes else 0)
    size = bisect_right(sizes, code.num_checks, key=lambda r: code.graph.erased_range(r)[0])
    return question._replace(failures=Failures(size)) if size in sizes else question
