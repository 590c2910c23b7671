"""Running one engine on one question, and turning its steps into a verdict."""

from bisect import bisect_right
from contextlib import closing
from dataclasses import dataclass, replace
from typing import Literal

from graphcodes.checkers.engines.engine import Engine, Question
from graphcodes.checkers.running.resources import Resources
from graphcodes.checkers.witness import Witness, checked_witness
from graphcodes.codes.base.errors import InternalError, Undecided, reason_for
from graphcodes.codes.graphs.failures import Failures

Verdict = Literal["proved", "refuted", "unknown"]


@dataclass(frozen=True)
class EngineRun:
    """What one engine found. `covered` failure sets, in `orbits` orbits, are known correctable."""

    engine: str
    method: str
    verdict: Verdict
    witness: Witness | None = None
    covered: int = 0
    orbits: int | None = None
    reason: str | None = None  # why the verdict is unknown, or the count unfinished
    group_order: int | None = None  # of the symmetries that it used
    failing: int | None = None  # these two only if it went through all sets
    unavoidable: int | None = None
    way: str | None = None  # which the rank engine chose
    lists_sets: bool = False  # whether it goes through them, singly or by orbit


def run_engine(engine: Engine, question: Question, resources: Resources) -> EngineRun:
    code, failures = question.code, question.failures
    run = EngineRun(engine.name, str(engine), "unknown", orbits=0 if engine.by_orbit else None)
    asked = _least_question(question)
    if failures.count and asked is not question:  # the witness comes first, in case time runs out
        first, asked = run_engine(engine, asked, resources), question
        run = replace(run, verdict="refuted", witness=first.witness) if first.witness else run
    label, total = f"{engine}, n = {code.n}", max(1, asked.failures.rough_sets(code.graph))
    sets = failing = unavoidable = 0
    try:
        engine.prepare(asked, resources)
        if engine.by_orbit:
            run = replace(run, group_order=asked.group.order, lists_sets=True)
        resources.progress(label, 0, total)
        with closing(engine.steps(asked, resources)) as steps:
            for step in steps:
                run = replace(run, **step.approach._asdict()) if step.approach else run
                if asked is question:
                    sets, failing = sets + step.sets, failing + step.failing
                    unavoidable += step.unavoidable
                    seen = None if run.orbits is None else run.orbits + step.orbits
                    run = replace(run, covered=sets - failing - unavoidable, orbits=seen)
                if step.word is not None and run.witness is None:
                    witness = checked_witness(
                        code, step.word, asked.failures, step.loss, engine.smallest_cover
                    )
                    run = replace(run, verdict="refuted", witness=witness)
                    if not failures.goes_on:
                        return run
                resources.progress(label, min(sets, total), total)
        if sets != (wanted := failures.sets(code.graph)) or bool(failing) != bool(run.witness):
            raise InternalError(
                f"{engine} covered {sets} of {wanted} failure sets, {failing} fatal"
            )
    except (Undecided, MemoryError) as error:
        return replace(run, reason=reason_for(error))
    if failures.goes_on:
        run = replace(run, failing=failing, unavoidable=unavoidable)
    return run if run.witness else replace(run, verdict="proved")


def _least_question(question: Question) -> Question:
    """With more erased edges than checks, fewer nodes are sure to hide a word already."""
    code, failures = question.code, question.failures
    sizes = range(failures.rho if failures.is_any_nodes else 0)
    size = bisect_right(sizes, code.num_checks, key=lambda r: code.graph.erased_range(r)[0])
    return question._replace(failures=Failures(size)) if size in sizes else question
