"""Running the claims of a manifest."""

import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cache, partial
from typing import Literal

from graphcodes.checkers.coverage import covering_theorem
from graphcodes.checkers.crosscheck import compare, reference_decoders
from graphcodes.checkers.decide import distance_task, finished
from graphcodes.checkers.readings import require_agreement
from graphcodes.checkers.run import Run
from graphcodes.checkers.running.pools import in_time
from graphcodes.checkers.task import Task, Verdict
from graphcodes.codes.base.arguments import Arguments, Point
from graphcodes.codes.base.clock import checkpoint, report, reporting, time_limit
from graphcodes.codes.base.errors import InputError, InternalError, Undecided, reason_for
from graphcodes.codes.base.options import AmbiguousReading
from graphcodes.codes.code.code import Code, checked_rho
from graphcodes.codes.code.provenance import name_for
from graphcodes.codes.loading.load import load
from graphcodes.proofs import standalone
from graphcodes.proofs.audit.run import STATEMENTS, Ruling, rule
from graphcodes.proofs.audit.vocabulary import Statement
from graphcodes.proofs.certificates.claims import is_about, verdict_in
from graphcodes.proofs.certificates.confirming import confirm_file
from graphcodes.proofs.regression.manifest import Claim

Outcome = Literal["passed", "failed", "unknown", "error"]
Test = tuple[str, str, Callable[[], object]]  # its subject, what is expected, how to find out


@dataclass(frozen=True)
class Case:
    """One expectation of one claim at one n. `error` means that the engines disagree."""

    claim: str
    n: int
    subject: str
    expected: str
    found: str
    outcome: Outcome
    seconds: float
    arguments: Arguments | None = None


def run_claims(claims: list[Claim], jobs: int) -> list[Case]:
    work = [(claim, n) for claim in claims for n in claim.sizes]
    cases = []
    for done, (claim, n) in enumerate(work):
        report("regress", done, len(work))
        try:
            with reporting(None):
                code = load(claim.code, n) if claim.code else None
                cases += [_run(claim, n, code, test) for test in _tests(claim, n, code, jobs)]
        except AmbiguousReading as error:
            raise error.in_claim(claim.name) from None
        except InputError as error:
            raise InputError(f"{claim.name}: {error}") from None
    return cases


def _run(claim: Claim, n: Point, code: Code | None, test: Test) -> Case:
    subject, expected, find = test
    started = time.monotonic()
    outcome: Outcome
    try:
        with time_limit(claim.timeout):
            checkpoint()
            found = str(find())
        outcome = "passed" if found == expected else "failed"
    except (Undecided, MemoryError) as error:
        found, outcome = f"unknown ({reason_for(error)})", "unknown"
    except InternalError as error:
        found, outcome = str(error), "error"
    facts = subject, expected, found, outcome, time.monotonic() - started
    if isinstance(n, Arguments):
        return Case(claim.name, code.n if code else 0, *facts, n)
    return Case(claim.name, n, *facts)


def _tests(claim: Claim, n: Point, code: Code | None, jobs: int) -> Iterator[Test]:
    for statement in (s for s in STATEMENTS if s.id in claim.audit):
        answers = claim.audit[statement.id]
        assert isinstance(n, int)
        yield statement.id, _listed(answers), partial(_audit, statement, n, list(answers))
    if code is None:
        return
    rank = None if claim.rank is None else claim.rank[0] * code.n + claim.rank[1]
    if rank is not None:
        yield "rank", str(rank), lambda: code.rank
    verdict = _expected_verdict(code, claim)
    for run in claim.runs:
        yield from _tests_by_engine(claim, code, verdict, replace(run, jobs=jobs))
    if claim.crosscheck:
        yield "cross-check", "agreement", partial(_crosscheck, code, claim, jobs)
    if claim.certificate:
        yield "certificate", "valid", partial(_certificate, code, claim, rank)


def _tests_by_engine(claim: Claim, code: Code, verdict: str | None, run: Run) -> Iterator[Test]:
    name = run.engines[0] if len(run.engines) == 1 else "all"
    if verdict or claim.counts:
        task = replace(claim.failures.task(code), rank=False)
        decided = cache(partial(finished, task, run))
        for key, value in {"verdict": verdict, **claim.counts}.items():
            if value is not None:
                yield f"{key} by {name}", str(value), partial(_found, task, decided, key)
    if claim.distance:
        task = distance_task(code)
        yield f"distance by {name}", str(claim.distance), partial(_distance, task, run)


def _expected_verdict(code: Code, claim: Claim) -> str | None:
    if claim.verdict != "theorem":
        return claim.verdict
    if (theorem := covering_theorem(code, checked_rho(code, claim.failures.rho))) is None:
        raise InputError(f"no theorem for all n covers {code.name} at n = {code.n}")
    return theorem.verdict


def _listed(answers: dict[str, str]) -> str:
    return ", ".join(f"{key} {answer}" for key, answer in answers.items())


def _audit(statement: Statement, n: int, keys: list[str]) -> str:
    [ruling] = in_time(partial(_rule, statement.id, n))
    return _listed({key: getattr(ruling, key) for key in keys})


def _rule(name: str, n: int) -> list[Ruling]:
    return rule(True, n, [statement for statement in STATEMENTS if statement.id == name])


def _found(task: Task, decided: Callable[[], Verdict], key: str) -> object:
    found = getattr(decided(), key)
    return task.failures.sets(task.code.graph) if key == "sets" and found is None else found


def _distance(task: Task, run: Run) -> object:
    return finished(task, run).distance or "none"


def _crosscheck(code: Code, claim: Claim, jobs: int) -> str:
    rho = checked_rho(code, claim.failures.rho)
    found = compare(code, rho, reference_decoders(code, rho), 1, 0, None, False, jobs)
    if found.reason and not found.mismatches:
        raise Undecided(found.reason)
    return found.mismatches[0] if found.mismatches else "agreement"


def _certificate(code: Code, claim: Claim, rank: int | None) -> str:
    """Valid, and about this very claim."""
    path = name_for(str(claim.certificate), code)
    try:
        confirmed = in_time(partial(confirm_file, path))
    except standalone.Unreadable as problem:
        raise InputError(f"cannot check {path}: {problem}") from None
    except (standalone.Invalid, OSError) as problem:
        return f"invalid: {problem}"
    task, found = claim.failures.task(code), verdict_in(confirmed)
    agrees = (
        is_about(confirmed, task.code)
        and found.failures.key == task.failures.key
        and all(getattr(found, key) in (None, value) for key, value in claim.counts.items())
        and confirmed.verdict == (_expected_verdict(code, claim) or "proved")
        and rank in (None, confirmed.rank)
    )
    if agrees:
        require_agreement(task, Run(), found)
    return "valid" if agrees else f"another statement: {confirmed.statement()}"
