"""Running one engine on one question, and turning its steps into a verdict."""

from contextlib import closing
from dataclasses import dataclass, replace
from math import comb
from typing import Literal

from graphcodes.checkers.engines.engine import Engine, Question
from graphcodes.checkers.running.resources import Resources
from graphcodes.checkers.witness import Witness, checked_witness
from graphcodes.codes.base.errors import InternalError, Undecided, reason_for
from graphcodes.codes.code.code import Code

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
    reason: str | None = None  # why the verdict is unknown
    group_order: int | None = None  # of the symmetries that it used


def _is_too_many(code: Code, rho: int) -> bool:
    return code.graph.erased_range(rho)[0] > code.num_checks


def run_engine(engine: Engine, question: Question, resources: Resources) -> EngineRun:
    code, rho, group = question
    run = EngineRun(engine.name, str(engine), "unknown", orbits=0 if engine.by_orbit else None)
    # With more erased edges than checks, a smaller failure set is sure to hide a word already.
    size = next((r for r in range(rho) if _is_too_many(code, r)), rho)
    asked = Question(code, size, group)
    label, total = f"{engine}, n = {code.n}", comb(code.n, size)
    try:
        engine.prepare(asked, resources)
        run = replace(run, group_order=engine.group_order(asked))
        resources.progress(label, 0, total)
        with closing(engine.steps(asked, resources)) as steps:
            for step in steps:
                if size == rho:
                    seen = None if run.orbits is None else run.orbits + step.orbits
                    run = replace(run, covered=run.covered + step.sets, orbits=seen)
                if step.word is not None:
                    witness = checked_witness(code, step.word, size)
                    return replace(run, verdict="refuted", witness=witness)
                resources.progress(label, run.covered, total)
    except (Undecided, MemoryError) as error:
        return replace(run, reason=reason_for(error))
    if run.covered != comb(code.n, rho):
        raise InternalError(f"{engine} covered {run.covered} of {comb(code.n, rho)} failure sets")
    return replace(run, verdict="proved")
