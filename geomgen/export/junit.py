"""Checks as JUnit XML, which CI servers show as test results."""

import re
from collections.abc import Sequence
from xml.etree import ElementTree

from geomgen.export.wording import outcome
from geomgen.verify.checks import Checks

_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff]")


def junit_bytes(suites: Sequence[tuple[str, Checks | Exception]]) -> bytes:
    """One suite a design: its checks, or the error that kept them from running."""
    root = ElementTree.Element("testsuites", name="geomgen")
    for name, checks in suites:
        name = _NOT_XML.sub("?", name)
        suite = ElementTree.SubElement(root, "testsuite", name=name)
        if isinstance(checks, Exception):
            case = ElementTree.SubElement(suite, "testcase", classname=name, name="build")
            ElementTree.SubElement(case, "error", message=_NOT_XML.sub("?", str(checks)))
        for check in checks if isinstance(checks, Checks) else ():
            case = ElementTree.SubElement(suite, "testcase", classname=name, name=check.name)
            if tag := {"fail": "failure", "skipped": "skipped"}.get(check.status):
                ElementTree.SubElement(case, tag, message=outcome(check))
            else:
                ElementTree.SubElement(case, "system-out").text = f"{check.status}: {outcome(check)}"
    for element in (root, *root):
        for count, tag in {"tests": "testcase", "failures": "failure", "errors": "error", "skipped": "skipped"}.items():
            element.set(count, str(len(list(element.iter(tag)))))
    ElementTree.indent(root)
    return ElementTree.tostring(root, encoding="utf-8", xml_declaration=True) + b"\n"
