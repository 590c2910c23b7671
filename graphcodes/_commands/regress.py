"""`regress`: do the claims of a manifest still hold?"""

import os
from collections import Counter
from xml.etree import ElementTree

from graphcodes._results.regress import RegressResult, _difference, _name
from graphcodes._results.result import printable
from graphcodes.checkers.running.pools import job_count
from graphcodes.checkers.running.progress import Progress, silent
from graphcodes.checkers.running.resources import Resources
from graphcodes.codes.clock import time_limit
from graphcodes.codes.formats.files import PathLike
from graphcodes.codes.formats.output import require_writable, write_text
from graphcodes.proofs.regression.manifest import BASELINE, read_manifest
from graphcodes.proofs.regression.run import Case, run_claims


def _junit(cases: list[Case]) -> str:
    counts = Counter(case.outcome for case in cases)
    root = ElementTree.Element("testsuites")
    totals = {
        "tests": len(cases),
        "failures": counts["failed"],
        "errors": counts["unknown"] + counts["error"],
        "time": round(sum(case.seconds for case in cases), 3),
    }
    attributes = {key: str(value) for key, value in totals.items()}
    suite = ElementTree.SubElement(root, "testsuite", attributes, name="graphcodes regress")
    for case in cases:
        names = {"classname": printable(case.claim), "name": _name(case)}
        element = ElementTree.SubElement(suite, "testcase", names, time=f"{case.seconds:.3f}")
        if case.outcome != "passed":
            tag = "failure" if case.outcome == "failed" else "error"
            ElementTree.SubElement(element, tag, message=printable(_difference(case)))
    ElementTree.indent(root)
    return f'<?xml version="1.0" encoding="utf-8"?>\n{ElementTree.tostring(root, "unicode")}\n'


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
    with time_limit(timeout):
        claims = read_manifest(path := BASELINE if manifest is None else manifest)
        require_writable(junit, path, *(file for claim in claims for file in claim.files))
        cases = run_claims(claims, Resources(job_count(jobs), None, progress))
    if junit is not None:
        write_text(junit, [_junit(cases)])
    name = "the baseline" if manifest is None else os.fspath(manifest)
    return RegressResult(name, all(case.outcome == "passed" for case in cases), tuple(cases))
