"""The result of `regress`, in words and as a JUnit XML report."""

from collections import Counter
from dataclasses import dataclass
from itertools import groupby
from xml.etree import ElementTree

from graphcodes._results.result import FAULT, OK, REFUTED, UNKNOWN, Details, Result, worst
from graphcodes.codes.base.arguments import point_text
from graphcodes.codes.base.wording import printable
from graphcodes.proofs.regression.run import Case


@dataclass(frozen=True, kw_only=True, repr=False)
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


def case_name(case: Case) -> str:
    return f"{point_text(case.arguments or case.n)}, {case.subject}"


def case_difference(case: Case) -> str:
    return f"expected {case.expected}, found {case.found}"


def junit_xml(cases: list[Case]) -> str:
    """GitLab shows only the first test of a name, and only the text within a failure."""
    counts, seen = Counter(case.outcome for case in cases), Counter[str]()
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
        name = printable(f"{case.claim}: {case_name(case)}" if case.n else case.subject)
        seen[name] += 1
        if seen[name] > 1:
            name += f" ({seen[name]})"
        names = {"classname": printable(case.claim), "name": name}
        element = ElementTree.SubElement(suite, "testcase", names, time=f"{case.seconds:.3f}")
        if case.outcome != "passed":
            tag = "failure" if case.outcome == "failed" else "error"
            text = printable(case_difference(case))
            ElementTree.SubElement(element, tag, message=text).text = text
    ElementTree.indent(root)
    return f'<?xml version="1.0" encoding="utf-8"?>\n{ElementTree.tostring(root, "unicode")}\n'
