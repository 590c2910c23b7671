"""One task in, one verdict out. Everything that decides about a code comes through here."""

from collections.abc import Iterator
from dataclasses import replace

from graphcodes.checkers.avoidable import require_meaning
from graphcodes.checkers.coverage import covering_theorem, require_consistent
from graphcodes.checkers.distance import with_distance
from graphcodes.checkers.engines import orbit_walk
from graphcodes.checkers.readings import require_agreement
from graphcodes.checkers.run import Run, forecast, run_engines
from graphcodes.checkers.running.pools import batches
from graphcodes.checkers.symmetry.orbits import estimated_orbits, orbits
from graphcodes.checkers.task import FailingOrbit, FailureSpec, Task, Verdict
from graphcodes.checkers.witness import Witness
from graphcodes.codes.algebra.rank import row_space
from graphcodes.codes.base.clock import report, time_limit
from graphcodes.codes.base.errors import Undecided, reason_for, require_erasable
from graphcodes.codes.code.code import Code
from graphcodes.codes.code.provenance import provenance
from graphcodes.codes.graphs.failures import Failures


def decide(task: Task, run: Run) -> Verdict:
    """At a limit, the verdict has what was found until then, and a `reason`."""
    verdict = start = task.open_verdict(engine=run.engine)
    try:
        with time_limit(run.timeout), run.connected() as run:
            for verdict in _stages(task, run, start):
                if verdict.reason:
                    break
    except (Undecided, MemoryError) as error:
        sets = verdict.sets or task.failures.known_sets(task.code.graph)
        return replace(verdict, reason=reason_for(error), sets=sets)
    return verdict


def _stages(task: Task, run: Run, verdict: Verdict) -> Iterator[Verdict]:
    code, failures = task.code, task.failures
    report(f"checks and symmetry, n = {code.n}", 0, 1)
    question, symmetry = run.question(task), run.symmetry_for(task)
    forecast(task, run)
    if task.rank:
        run.engines[0].prepare(question)  # since its kernel speeds up the rank too
        rank = row_space(code, symmetry.shift).rank
        yield (verdict := replace(verdict, rank=rank, rejected_symmetries=symmetry.rejected))
    if failures.rho or not task.distance_if or not failures.is_plain:
        verdict = run_engines(task, run, verdict)
    else:  # every distance is at least 1
        verdict = replace(verdict, verdict="proved", sets=1)
    require_consistent(code, verdict)
    if failures.avoidable:
        require_meaning(code, failures, verdict.verdict, verdict.runs[0].covered)
    if task.rank and failures.is_any_nodes:  # on a listed graph, this is a search
        verdict = replace(verdict, bound=code.graph.known_bound(failures.rho))
    if verdict.verdict != "unknown":
        require_agreement(replace(task, distance_if=()), run, verdict)
    yield verdict
    if verdict.verdict in task.distance_if and failures.is_any_nodes:
        verdict = with_distance(code, run, verdict)
        if "proved" in task.distance_if:
            require_agreement(task, run, verdict)
        yield verdict
    if task.failing_orbits:
        failing = tuple(_failing_orbits(task, run)) if verdict.verdict == "refuted" else ()
        yield replace(verdict, failing_orbits=failing)


def _failing_orbits(task: Task, run: Run) -> Iterator[FailingOrbit]:
    code, rho, group = task.code, task.failures.rho, run.symmetry_for(task).group
    require_erasable(code.graph.most_erased(rho))
    compiled = orbit_walk.repays_compiler(code, rho, estimated_orbits(group, rho))
    for batch in batches(orbits(group, rho), orbit_walk.batch_size(code, rho)):
        dimensions = orbit_walk.hidden_dimensions(code, [o.cover for o in batch], compiled)
        yield from (FailingOrbit(*o, d) for o, d in zip(batch, dimensions, strict=True) if d)


def distance_task(code: Code) -> Task:
    task = FailureSpec(0).task(code)
    return replace(task, rank=False, distance_if=("proved",))


def finished(task: Task, run: Run) -> Verdict:
    """For callers with no place for `unknown`, this raises `Undecided`."""
    if (verdict := decide(task, run)).reason:
        raise Undecided(verdict.reason)
    return verdict


def witness_against(code: Code, rho: int, run: Run) -> Witness | None:
    """None if the code corrects any rho nodes."""
    task = Task(code, Failures(rho), rank=False, readings=provenance(code).readings)
    return finished(task, run).witness


def corrects(code: Code, rho: int, run: Run) -> bool:
    """By a theorem if there is one, and else by computing."""
    if theorem := covering_theorem(code, rho):
        return theorem.verdict == "proved"
    if (known := code.guarantee()) and known.corrects and rho <= known.failures:
        return True
    if (parts := code.parts()) and all(corrects(part, rho, run) for part in parts):
        return True
    return witness_against(code, rho, run) is None
