"""Running the claims of a manifest."""

import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cache, partial
from typing import Any, Literal

from graphcodes.checkers.crosscheck import compare, reference_decoders
from graphcodes.checkers.decide import Decider
from graphcodes.checkers.distance import find_distance
from graphcodes.checkers.engines.engine import Engine
from graphcodes.checkers.running.pools import in_time
from graphcodes.checkers.running.resources import Resources
from graphcodes.codes.base.clock import checkpoint, silent, time_limit
from graphcodes.codes.base.errors import InputError, InternalError, Undecided, reason_for
from graphcodes.codes.code.code import Code, checked_rho
from graphcodes.codes.graphs.failures import Failures
from graphcodes.codes.loading.load import load_code
from graphcodes.proofs import standalone
from graphcodes.proofs.audit.run import STATEMENTS, Ruling, rule
from graphcodes.proofs.audit.vocabulary import Statement
from graphcodes.proofs.certificates.confirming import confirm_file, counts_in
from graphcodes.proofs.certificates.writing import failures_in, is_about
from graphcodes.proofs.coverage import covering_theorem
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


def run_claims(claims: list[Claim], resources: Resources) -> list[Case]:
    quiet = replace(resources, progress=silent)
    work = [(claim, n) for claim in claims for n in claim.sizes]
    cases = []
    for done, (claim, n) in enumerate(work):
        resources.progress("regress", done, len(work))
        try:
            cases += [_run(claim, n, test) for test in _tests(claim, n, quiet)]
        except InputError as error:
            raise InputError(f"{claim.name}: {error}") from None
    return cases


def _run(claim: Claim, n: int, test: Test) -> Case:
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
    return Case(claim.name, n, subject, expected, found, outcome, time.monotonic() - started)


def _tests(claim: Claim, n: int, resources: Resources) -> Iterator[Test]:
    for statement in (s for s in STATEMENTS if s.id in claim.audit):
        answers = claim.audit[statement.id]
        yield statement.id, _listed(answers), partial(_audit, statement, n, list(answers))
    if claim.code is None:
        return
    code = load_code(claim.code, n)
    rank = None if claim.rank is None else claim.rank[0] * n + claim.rank[1]
    if rank is not None:
        yield "rank", str(rank), lambda: code.rank
    verdict = _expected_verdict(code, claim)
    if verdict or claim.distance or claim.counts:
        yield from _tests_by_engine(claim, code, verdict, resources)
    if claim.crosscheck:
        yield "cross-check", "agreement", partial(_crosscheck, code, claim, resources)
    if claim.certificate:
        yield "certificate", "valid", partial(_certificate, code, claim, rank)


def _tests_by_engine(
    claim: Claim, code: Code, verdict: str | None, resources: Resources
) -> Iterator[Test]:
    for engines in claim.engines:
        decider = Decider(code, engines, resources=resources)
        if verdict or claim.counts:
            written, failures = claim.failures.of(code, claim.rho)
            asking = decider if written is code else Decider(written, engines, resources=resources)
            decide = cache(partial(_decided, asking, failures))
            for key, value in {"verdict": verdict, **claim.counts}.items():
                if value is not None:
                    yield f"{key} by {_named(engines)}", str(value), partial(_found, decide, key)
        if claim.distance:
            yield f"distance by {_named(engines)}", str(claim.distance), partial(_distance, decider)


def _expected_verdict(code: Code, claim: Claim) -> str | None:
    if claim.verdict != "theorem":
        return claim.verdict
    if (theorem := covering_theorem(code, checked_rho(code, claim.rho))) is None:
        raise InputError(f"no theorem for all n covers {code.name} at n = {code.n}")
    return theorem.verdict


def _named(engines: list[Engine]) -> str:
    return str(engines[0]) if len(engines) == 1 else "all"


def _listed(answers: dict[str, str]) -> str:
    return ", ".join(f"{key} {answer}" for key, answer in answers.items())


def _audit(statement: Statement, n: int, keys: list[str]) -> str:
    [ruling] = in_time(partial(_rule, statement.id, n))
    return _listed({key: getattr(ruling, key) for key in keys})


def _rule(name: str, n: int) -> list[Ruling]:
    return rule(True, n, [statement for statement in STATEMENTS if statement.id == name])


def _decided(decider: Decider, failures: Failures) -> dict[str, Any]:
    """The verdict and the counts."""
    decision = decider.decide(failures)
    if decision.reason:
        raise Undecided(decision.reason)
    found = {"verdict": decision.verdict, **decision.counts(failures, decider.code.graph)}
    return found | {"sets": found["sets"] or failures.sets(decider.code.graph)}


def _found(decide: Callable[[], dict[str, Any]], key: str) -> object:
    return decide()[key]


def _distance(decider: Decider) -> object:
    distance = find_distance(decider)
    if distance.last.verdict == "unknown":
        raise Undecided(distance.last.reason)
    return distance.value or "none"


def _crosscheck(code: Code, claim: Claim, resources: Resources) -> str:
    rho = checked_rho(code, claim.rho)
    found = compare(code, rho, reference_decoders(code, rho), 1, 0, None, False, resources)
    if found.reason and not found.mismatches:
        raise Undecided(found.reason)
    return found.mismatches[0] if found.mismatches else "agreement"


def _certificate(code: Code, claim: Claim, rank: int | None) -> str:
    """Valid, and about this very claim."""
    try:
        confirmed = in_time(partial(confirm_file, str(claim.certificate)))
    except standalone.Unreadable as problem:
        raise InputError(f"cannot check {claim.certificate}: {problem}") from None
    except (standalone.Invalid, OSError) as problem:
        return f"invalid: {problem}"
    (code, failures), counts = claim.failures.of(code, claim.rho), counts_in(confirmed)
    agrees = (
        is_about(confirmed, code)
        and failures_in(confirmed).key == failures.key
        and all(counts.get(key, value) == value for key, value in claim.counts.items())
        and confirmed.verdict == (_expected_verdict(code, claim) or "proved")
        and rank in (None, confirmed.rank)
    )
    return "valid" if agrees else f"another statement: {confirmed.statement()}"
