"""The minimum distance, closed in from both ends.

A proved rho raises the lower bound, and a witness lowers the upper one. Each step is the cheaper
of the two, since there are few failure sets both of few nodes and of nearly all. Where the
words are few, one search through them takes the place of all further steps.
"""

from contextlib import closing, suppress
from dataclasses import replace
from functools import partial

from graphcodes.checkers.run import Run, forecast, run_engines
from graphcodes.checkers.symmetry.orbits import estimated_orbits
from graphcodes.checkers.task import EngineRun, Task, Verdict
from graphcodes.checkers.witness import Witness, checked_witness
from graphcodes.codes.base.clock import OverBudget, checkpoint, is_reporting
from graphcodes.codes.base.errors import InternalError, Undecided, reason_for
from graphcodes.codes.code.code import Code
from graphcodes.codes.graphs.failures import Failures

_QUICK_SECONDS = 0.1  # while the steps are this short, a lighter word may be near


def with_distance(code: Code, run: Run, known: Verdict) -> Verdict:
    """The verdict, with the distance or else the bounds that were reached. The zero code has none.

    If it has a witness, that becomes the lightest word. Its runs become those that found the word.
    """
    lower = min(known.rho + 1, code.n) if known.verdict == "proved" else 1
    best, reason = known, None
    may_search, may_forecast = len(run.engines) == 1, is_reporting()
    try:
        while best.witness is None or lower < len(best.witness.cover):
            # Without a witness, the failure of all nodes gives one at once.
            upper = len(best.witness.cover) - 1 if best.witness else code.n
            rho = min(lower, upper, key=partial(_cost, code, run))
            step, last = Task(code, Failures(rho)), Task(code, Failures(upper))
            if best.witness and run.seconds(step) > _QUICK_SECONDS:  # some ways suit only the last
                step = min(step, last, key=run.seconds)
                rho = step.failures.rho
            if may_forecast and run.seconds(step) > _QUICK_SECONDS:
                may_forecast = not forecast(last if best.witness else step, run)
            if best.witness and may_search and (found := _searched(step, run, best.witness)):
                (engine_run, is_complete), may_search = found, False
                best = replace(best, witness=engine_run.witness, runs=(engine_run,))
                if is_complete:
                    break
                checkpoint()
                continue
            answer = run_engines(step, run, step.open_verdict())
            if answer.verdict == "unknown":
                raise Undecided(answer.reason)
            if answer.witness:
                best = answer
            elif rho == code.n:
                return replace(known, runs=answer.runs, skipped=answer.skipped)
            else:
                lower = rho + 1
    except (Undecided, MemoryError) as error:
        reason = reason_for(error)
    weight = len(best.witness.cover) if best.witness else None
    if weight is not None and weight < lower:
        raise InternalError(f"rho = {lower - 1} was proved, but a witness refutes it")
    known = replace(known, lightest=best.witness, runs=best.runs, skipped=best.skipped)
    known = replace(known, witness=known.witness and best.witness)
    if reason:
        return replace(known, at_least=lower, at_most=weight, reason=reason)
    return replace(known, distance=weight, at_least=weight, at_most=weight)


def _cost(code: Code, run: Run, rho: int) -> int:
    """Failure sets times erased edges. Past the number of checks, the first set refutes."""
    if (unknowns := code.graph.erased_range(rho)[0]) > code.num_checks:
        return 4 * (code.num_checks + code.n) if code.basis is None else 0
    return estimated_orbits(run.symmetry_for(Task(code, Failures(rho))).group, rho) * unknowns


def _searched(step: Task, run: Run, witness: Witness) -> tuple[EngineRun, bool] | None:
    """A search of the words in place of this step and all after, if the engine has one.

    It gives the lightest word so far, and whether there can be no lighter one.
    """
    [engine], most = run.engines, Failures(len(witness.cover) - 1)
    if not (search := engine.lighter_words(run.question(step), most.rho + 1)):
        return None
    (way, words), is_complete = search, False
    with suppress(OverBudget, Undecided), closing(words):  # the steps then go on, or meet the limit
        for word in words:
            found = checked_witness(step.code, word, most, None, engine.smallest_cover)
            witness = min(witness, found, key=lambda each: len(each.cover))
        is_complete = True
    return EngineRun(engine.name, str(engine), "refuted", witness, way=way), is_complete
