"""Reports as JSON, JUnit XML and HTML. Whatever a subject wrote stays text in each."""

import html
from collections.abc import Sequence
from typing import Any
from xml.etree import ElementTree

from nr_port._support.text import printable
from nr_port.validation._case import encoded
from nr_port.validation._report import Failure, Report, Verdict
from nr_port.validation._summary import described, group_table, headline, remarks

_STYLE = """
body { font: 16px/1.5 system-ui, sans-serif; max-width: 60rem; margin: 2rem auto; padding: 0 1rem }
table { border-collapse: collapse } td, th { padding: .15rem .8rem; border-bottom: 1px solid #ccc }
td, th { text-align: right } td:nth-child(-n+2), th:nth-child(-n+2) { text-align: left }
h2 { font-size: 1.15rem; padding: .5rem .8rem; border-left: 6px solid; margin-top: 2.5rem }
.pass { border-color: #1a7f37; background: #eaf7ee }
.fail { border-color: #c62828; background: #fdecec }
pre { background: #f4f4f4; padding: .6rem; white-space: pre-wrap } summary { cursor: pointer }
"""


def json_document(reports: Sequence[Report]) -> dict[str, Any]:
    return {"ok": all(report.ok for report in reports), "reports": list(map(_report, reports))}


def _report(report: Report) -> dict[str, Any]:
    measure = "ulps" if report.faithful else "right_digits"

    def verdict(found: Verdict) -> dict[str, Any]:
        case = found.case
        about = {"id": case.id, "tier": case.tier, "group": case.group, "label": case.label}
        return about | {"passed": not found.failure, measure: found.measures}

    def failure(found: Failure) -> dict[str, Any]:
        fields = encoded(vars(found) | {"case": found.case.id})
        return {**fields, "tier": found.case.tier, "counts": report.counts(found)}

    fields = {name: value for name, value in vars(report).items() if name != "verdicts"}
    cases, failures = map(verdict, report.verdicts), map(failure, report.all_failures)
    return {"ok": report.ok, **fields, "failures": list(failures), "cases": list(cases)}


def junit_xml(reports: Sequence[Report]) -> str:
    """A failure that does not count is marked as skipped, with its reason."""
    root = ElementTree.Element("testsuites", name="nr-port validate")
    for report in reports:
        counts = {
            "tests": len(report.verdicts),
            "failures": len(report.failures),
            "skipped": len(report.all_failures) - len(report.failures),
        }
        name = printable(f"{report.subject} as {report.statistic}")
        suite = ElementTree.SubElement(
            root, "testsuite", {k: str(v) for k, v in counts.items()}, name=name
        )
        properties = ElementTree.SubElement(suite, "properties")
        ElementTree.SubElement(properties, "property", name="nr-port format version", value="1")
        for verdict in report.verdicts:
            group = f"{report.statistic}.{verdict.case.tier}"
            test = ElementTree.SubElement(suite, "testcase", classname=group, name=verdict.case.id)
            if failure := verdict.failure:
                tag = "failure" if report.counts(failure) else "skipped"
                message = printable(
                    f"{_standing(report, failure)}{described(failure)}: {failure.diagnosis}"
                )
                ElementTree.SubElement(test, tag, message=message).text = failure.reproducer
        ElementTree.SubElement(suite, "system-out").text = "\n".join(
            map(printable, remarks(report))
        )
    ElementTree.indent(root)
    return ElementTree.tostring(root, encoding="unicode", xml_declaration=False) + "\n"


def _standing(report: Report, failure: Failure) -> str:
    return "" if report.counts(failure) else "known failure: " if failure.known else "edge case: "


def _tag(name: str, text: str) -> str:
    return f"<{name}>{html.escape(printable(text))}</{name}>"


def html_section(report: Report) -> str:
    header, *rows = group_table(report)
    table = [f"<tr>{''.join(_tag('th', cell) for cell in header)}</tr>"]
    table += [f"<tr>{''.join(_tag('td', cell) for cell in row)}</tr>" for row in rows]
    parts = [
        _tag("h2", headline(report)).replace(
            "<h2>", f'<h2 class="{"pass" if report.ok else "fail"}">'
        ),
        f"<table>{''.join(table)}</table>",
        *(_tag("p", remark) for remark in remarks(report)),
    ]
    for failure in sorted(report.all_failures, key=report.counts, reverse=True):
        title = f"{_standing(report, failure)}{failure.case.id}: {failure.diagnosis}"
        body = _tag("p", f"{failure.case.label}: {described(failure)}")
        code = f"<pre>{html.escape(failure.reproducer)}</pre>"
        parts.append(f"<details>{_tag('summary', title)}{body}{code}</details>")
    return "\n".join(parts)


def html_page(reports: Sequence[Report]) -> str:
    return "\n".join(
        [
            '<!doctype html>\n<html lang="en">\n<meta charset="utf-8">',
            '<meta name="viewport" content="width=device-width, initial-scale=1">',
            '<meta name="nr-port-format-version" content="1">',
            _tag("title", f"nr-port validate: {reports[0].subject}"),
            f"<style>{_STYLE}</style>",
            "<h1>nr-port validate</h1>",
            "<p>Each figure is the worst in its group of cases.</p>",
            *map(html_section, reports),
            "</html>\n",
        ]
    )
