"""The cases of a regression run in words, and as a JUnit XML report."""

from collections import Counter
from xml.etree import ElementTree

from graphcodes.codes.base.wording import printable
from graphcodes.proofs.regression.run import Case


def case_name(case: Case) -> str:
    return f"n = {case.n}, {case.subject}"


def case_difference(case: Case) -> str:
    return f"expected {case.expected}, found {case.found}"


def junit_xml(cases: list[Case]) -> str:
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
        names = {"classname": printable(case.claim), "name": case_name(case)}
        element = ElementTree.SubElement(suite, "testcase", names, time=f"{case.seconds:.3f}")
        if case.outcome != "passed":
            tag = "failure" if case.outcome == "failed" else "error"
            ElementTree.SubElement(element, tag, message=printable(case_difference(case)))
    ElementTree.indent(root)
    return f'<?xml version="1.0" encoding="utf-8"?>\n{ElementTree.tostring(root, "unicode")}\n'
