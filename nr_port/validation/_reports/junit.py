"""Reports as JUnit XML. Whatever a subject wrote stays text."""

from collections.abc import Sequence
from xml.etree import ElementTree

from nr_port._support.text import printable
from nr_port.validation._reports.findings import Findings
from nr_port.validation._reports.summary import described, remarks, standing


def junit_xml(reports: Sequence[Findings]) -> str:
    """A failure that does not count is marked as skipped, with its reason."""
    root = ElementTree.Element("testsuites", name="nr-port validate")
    for report in reports:
        counts = {
            "tests": len(report.verdicts) + bool(report.not_judged),
            "errors": int(bool(report.not_judged)),
            "failures": len(report.failures),
            "skipped": len(report.all_failures) - len(report.failures),
        }
        name = printable(f"{report.subject} as {report.statistic}")
        suite = ElementTree.SubElement(
            root, "testsuite", {k: str(v) for k, v in counts.items()}, name=name
        )
        properties = ElementTree.SubElement(suite, "properties")
        ElementTree.SubElement(properties, "property", name="nr-port format version", value="1")
        ElementTree.SubElement(
            properties, "property", name="nr-port version", value=report.nr_port_version
        )
        if report.not_judged:
            test = ElementTree.SubElement(
                suite, "testcase", classname=report.statistic, name="start"
            )
            ElementTree.SubElement(
                test, "error", message=printable(f"not judged: {report.not_judged}")
            )
        for verdict in report.verdicts:
            group = f"{report.statistic}.{verdict.case.tier}"
            test = ElementTree.SubElement(suite, "testcase", classname=group, name=verdict.case.id)
            if failure := verdict.failure:
                tag = "failure" if report.counts(failure) else "skipped"
                message = printable(
                    f"{standing(report, failure)}{described(failure)}: {failure.diagnosis}"
                    + (f" ({failure.when})" if failure.when else "")
                )
                ElementTree.SubElement(test, tag, message=message).text = failure.reproducer
        ElementTree.SubElement(suite, "system-out").text = "\n".join(
            map(printable, remarks(report))
        )
    ElementTree.indent(root)
    lines = ElementTree.tostring(root, encoding="unicode", xml_declaration=False).split("\n")
    # ElementTree lets through the characters that XML forbids.
    return "".join(f"{printable(line)}\n" for line in lines)
