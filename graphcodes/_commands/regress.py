"""`regress`: do the claims of a manifest still hold?"""

import os
from contextlib import suppress
from typing import Unpack

from graphcodes._commands.command import command
from graphcodes._results.regress import RegressResult, junit_xml
from graphcodes.checkers.running.pools import job_count
from graphcodes.codes.base.clock import time_limit
from graphcodes.codes.base.errors import InputError
from graphcodes.codes.base.files import PathLike, is_stream, writing
from graphcodes.codes.base.options import Limits
from graphcodes.codes.base.output import require_writable, write_text
from graphcodes.proofs.regression.manifest import BASELINE, read_manifest
from graphcodes.proofs.regression.run import Case, run_claims


@command
def regress(
    manifest: PathLike | None = None,
    *,
    junit: PathLike | None = None,
    run_python: bool = False,
    **options: Unpack[Limits],
) -> RegressResult:
    """Recompute each claim of a TOML manifest, by default the baseline that ships with graphcodes.

    `junit` is a file for a JUnit XML report. What is left after `timeout` seconds is `unknown`.
    Only with `run_python` may a claim name a function in a Python file, which is then run.
    """
    path = BASELINE if manifest is None else manifest
    may_report = junit is not None and clear_report(junit)
    try:
        with time_limit(options.get("timeout")):
            claims = read_manifest(path, run_python)
            require_writable(junit, path, *(file for claim in claims for file in claim.files))
            may_report = junit is not None
            cases = run_claims(claims, job_count(options.get("jobs")))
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
    return RegressResult(manifest=name, cases=tuple(cases))


def clear_report(junit: PathLike) -> bool:
    """Empty an old report, so that not even a kill leaves it. Any other file may be an input."""
    with writing(junit):
        if not os.path.isfile(junit) or is_stream(junit):
            return True
        with open(junit, "r+b") as file:
            start = file.read(1000).strip()
            if is_report := not start or (start.startswith(b"<") and b"<testsuite" in start):
                file.truncate(0)
    return is_report
