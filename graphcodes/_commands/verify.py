"""`verify` and `distance`."""

from contextlib import suppress
from dataclasses import replace
from typing import Any, Unpack, cast

from graphcodes._commands.command import command, take
from graphcodes._results.verdicts import DistanceResult, VerifyResult
from graphcodes.checkers.coverage import covering_theorem, working_alternative
from graphcodes.checkers.decide import decide, distance_task
from graphcodes.checkers.engines.enumeration import census
from graphcodes.checkers.run import Run
from graphcodes.checkers.running.loading import load_in_time
from graphcodes.checkers.task import FailureSpec, Task, Verdict
from graphcodes.codes.base.clock import time_limit
from graphcodes.codes.base.errors import Undecided, reason_for
from graphcodes.codes.base.files import PathLike
from graphcodes.codes.base.options import CodeAndRun, TaskAndRun
from graphcodes.codes.base.output import require_writable
from graphcodes.codes.code.provenance import name_for, provenance
from graphcodes.codes.loading.spec import CodeLike, CodeSpec
from graphcodes.proofs.predictions import prediction

_QUESTION = "rho", "failed", "plus", "avoidable"


@command
def verify(
    code: CodeLike,
    n: int | None = None,
    *,
    certificate: PathLike | None = None,
    **options: Unpack[TaskAndRun],
) -> VerifyResult:
    """Decide whether the erased columns are independent for every failure set.

    If `timeout` seconds pass first, or before the `certificate` that was asked for is complete, the
    verdict is `unknown`. In the certificate's name, `{n}`, `{rho}` and a function's
    arguments are filled in.

    >>> verify("c3", 11).ok, verify("c3", 7).verdict
    (True, 'refuted')
    >>> verify("c2", 9).witness.cover
    (0, 3)
    >>> verify("c2", 9, failed=[0, 1]).verdict, verify("c2", 9, count=True).failing
    ('proved', 9)
    """
    spec, run = take(CodeSpec, options, source=code), take(Run, options)
    failures, path = take(FailureSpec, options), None
    with time_limit(run.timeout):
        try:
            task = failures.task(load_in_time(spec, n))
        except Undecided as error:
            given: dict[str, Any] = {key: getattr(failures, key) for key in _QUESTION}
            return VerifyResult(
                code=spec.name, n=cast(int, n), engine=run.engine, reason=str(error), **given
            )
        if certificate is None:
            verdict = decide(task, run)
        else:
            path = name_for(certificate, task.code, rho=task.failures.rho)
            verdict = _certified(task, run, path)
    written = None if verdict.verdict == "unknown" else path
    result = VerifyResult(**vars(verdict), certificate=written)
    if not task.failures.is_any_nodes:
        return result
    return replace(
        result,
        paper=prediction(task.code),
        theorem=covering_theorem(task.code, verdict.rho, verdict.rank),
        alternative=working_alternative(task.code, verdict.rho) if verdict.witness else None,
    )


def _certified(task: Task, run: Run, path: str) -> Verdict:
    from graphcodes.proofs.certificates.writing import certifier  # slow to import

    require_writable(path, provenance(task.code).source)
    verdict = task.open_verdict(engine=run.engine)
    try:
        write = certifier(path, task, run)
        if (verdict := decide(task, run)).verdict != "unknown":
            write(verdict)
    except (Undecided, MemoryError) as error:
        reason = reason_for(error) + (" while writing the certificate" if verdict.runs else "")
        return replace(verdict, verdict="unknown", witness=None, reason=reason)
    return verdict


@command
def distance(code: CodeLike, n: int | None = None, **options: Unpack[CodeAndRun]) -> DistanceResult:
    """The exact minimum distance d: rho = d - 1 is proved, and a word of weight d is found.

    >>> distance("c3", 7).distance
    3
    >>> distance("c2", 3, engine="enumerate").weights
    {0: 1, 3: 1}
    """
    spec, run = take(CodeSpec, options, source=code), take(Run, options)
    weights = rank = None
    with time_limit(run.timeout):
        try:
            built = load_in_time(spec, n)
        except Undecided as error:
            return DistanceResult(
                code=spec.name, n=cast(int, n), engine=run.engine, reason=str(error)
            )
        found = decide(distance_task(built), run)
        with suppress(Undecided):
            if built.graph.kind == "disks":  # the first line tells data from parity
                rank = built.rank
            if not found.reason and any(each.engine == "enumerate" for each in found.runs):
                weights = census(built).counts
    return DistanceResult.of(
        built,
        distance=found.distance,
        witness=found.lightest,
        known=not found.reason,
        at_least=found.at_least or (1 if found.reason else None),
        at_most=found.at_most,
        engine=run.engine,
        weights=weights,
        runs=found.runs,
        skipped=found.skipped,
        paper=prediction(built),
        reason=found.reason,
        _rank=rank,
    )
