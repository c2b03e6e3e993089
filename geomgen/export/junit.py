"""Checks as JUnit XML, which CI servers show as test results."""

from collections.abc import Sequence
from xml.etree import ElementTree

from geomgen.export.summary import Line
from geomgen.export.wording import outcome, printable


def junit_bytes(lines: Sequence[Line]) -> bytes:
    """One suite a design or file: its checks, or the error that kept them from running."""
    root = ElementTree.Element("testsuites", name="geomgen")
    for line in lines:
        name = printable(line.name)
        suite = ElementTree.SubElement(root, "testsuite", name=name)
        if line.error:
            case = ElementTree.SubElement(suite, "testcase", classname=name, name="build")
            ElementTree.SubElement(case, "error", message=printable(line.error))
        for check in line.checks:
            case = ElementTree.SubElement(suite, "testcase", classname=name, name=printable(check.name))
            if tag := {"fail": "failure", "skipped": "skipped"}.get(check.status):
                ElementTree.SubElement(case, tag, message=printable(outcome(check)))
            else:
                ElementTree.SubElement(case, "system-out").text = printable(f"{check.status}: {outcome(check)}")
    for element in (root, *root):
        for count, tag in {"tests": "testcase", "failures": "failure", "errors": "error", "skipped": "skipped"}.items():
            element.set(count, str(len(list(element.iter(tag)))))
    ElementTree.indent(root)
    return ElementTree.tostring(root, encoding="utf-8", xml_declaration=True) + b"\n"
