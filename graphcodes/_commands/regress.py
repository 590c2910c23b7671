"""`regress`: do the claims of a manifest still hold?"""

import os
from collections import Counter
from contextlib import suppress
from dataclasses import dataclass
from itertools import groupby

from graphcodes._render.junit import case_difference, case_name, junit_xml
from graphcodes._render.result import Details, Result
from graphcodes.checkers.running.pools import job_count
from graphcodes.checkers.running.resources import Resources
from graphcodes.codes.base.clock import Progress, silent, time_limit
from graphcodes.codes.base.errors import InputError
from graphcodes.codes.base.files import PathLike, is_stream, one_command, writing
from graphcodes.codes.base.outcome import FAULT, OK, REFUTED, UNKNOWN, worst
from graphcodes.codes.base.output import require_writable, write_text
from graphcodes.proofs.regression.manifest import BASELINE, read_manifest
from graphcodes.proofs.regression.run import Case, run_claims


@dataclass(frozen=True, repr=False)
class RegressResult(Result):
    """It is `ok` only if every case passed. An `unknown` case did not."""

    manifest: str
    cases: tuple[Case, ...]

    @property
    def _status(self) -> int:
        statuses = {"passed": OK, "failed": REFUTED, "unknown": UNKNOWN, "error": FAULT}
        return worst(statuses[case.outcome] for case in self.cases)

    def _headline(self) -> str:
        counts = Counter(case.outcome for case in self.cases)
        rest = "".join(f", {counts[kind]} {kind}" for kind in ("unknown", "error") if counts[kind])
        word = "PASSED" if self.ok else "NOT PASSED"
        return (
            f"{word}: {self.manifest}: {counts['passed']} passed, {counts['failed']} failed{rest}"
        )

    def _details(self) -> Details:
        details = []
        for claim, group in groupby(self.cases, key=lambda case: case.claim):
            cases = list(group)
            wrong = [case for case in cases if case.outcome != "passed"]
            if not wrong:
                details.append(("ok", f"{claim} ({len(cases)})"))
            details += [
                (c.outcome.upper(), f"{claim}, {case_name(c)}: {case_difference(c)}") for c in wrong
            ]
        return details


@one_command()
def regress(
    manifest: PathLike | None = None,
    *,
    junit: PathLike | None = None,
    timeout: float | None = None,
    jobs: int | None = None,
    progress: Progress = silent,
) -> RegressResult:
    """Recompute each claim of a TOML manifest, by default the baseline that ships with graphcodes.

    `junit` is a file for a JUnit XML report. What is left after `timeout` seconds is `unknown`.
    """
    path = BASELINE if manifest is None else manifest
    may_report = junit is not None and _cleared(junit)
    try:
        with time_limit(timeout):
            claims = read_manifest(path)
            require_writable(junit, path, *(file for claim in claims for file in claim.files))
            may_report = junit is not None
            cases = run_claims(claims, Resources(job_count(jobs), None, progress))
    except BaseException as error:
        if junit is not None and may_report:
            found = str(error) or type(error).__name__
            case = Case(os.fspath(path), 0, "the run", "an end", found, "error", 0)
            with suppress(InputError):
                write_text(junit, [junit_xml([case])])
        raise
    if junit is not None:
        write_text(junit, [junit_xml(cases)])
    name = "the baseline" if manifest is None else os.fspath(manifest)
    return RegressResult(name, tuple(cases))


def _cleared(junit: PathLike) -> bool:
    """Empty an old report, so that not even a kill leaves it. Any other file may be an input."""
    with writing(junit):
        if not os.path.isfile(junit) or is_stream(junit):
            return True
        with open(junit, "r+b") as file:
            start = file.read(1000).strip()
            if is_report := not start or (start.startswith(b"<") and b"<testsuite" in start):
                file.truncate(0)
    return is_report
