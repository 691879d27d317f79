"""Reports as HTML. Whatever a subject wrote stays text."""

import html
from collections.abc import Sequence

from nr_port._support.display import html_table, tag
from nr_port.validation._diagnosis.failure import Failure
from nr_port.validation._reports.findings import Findings, by_kind
from nr_port.validation._reports.overview import overview_table, tally
from nr_port.validation._reports.picture import has_picture, picture_in_html
from nr_port.validation._reports.summary import (
    about,
    about_kind,
    described,
    group_table,
    headline,
    legend,
    remarks,
    signature,
    standing,
    what_to_do,
)

_LISTED = 3
_STYLE = """
body { font: 16px/1.5 system-ui, sans-serif; max-width: 60rem; margin: 2rem auto; padding: 0 1rem }
table { border-collapse: collapse } td, th { padding: .15rem .8rem; border-bottom: 1px solid #ccc }
td, th { text-align: right } td:nth-child(-n+2), th:nth-child(-n+2) { text-align: left }
h2 { font-size: 1.15rem; padding: .5rem .8rem; border-left: 6px solid; margin-top: 2.5rem }
.pass { border-color: #1a7f37; background: #eaf7ee }
.fail { border-color: #c62828; background: #fdecec }
pre { background: #f4f4f4; padding: .6rem; white-space: pre-wrap } summary { cursor: pointer }
h3 { font-size: 1rem; margin-bottom: 0 }
"""


def html_section(report: Findings) -> str:
    parts = [
        tag("h2", headline(report)).replace(
            "<h2>", f'<h2 class="{"pass" if report.ok else "fail"}">'
        ),
        picture_in_html(report) if has_picture(report) else "",
        *(tag("p", remark) for remark in remarks(report)),
    ]
    counted = [failure for failure in report.all_failures if report.counts(failure)]
    aside = [failure for failure in report.all_failures if not report.counts(failure)]
    for kind in by_kind(counted) + by_kind(aside):
        title, *more = about_kind(kind)
        parts += [
            tag("h3", standing(report, kind[0]) + title),
            *(tag("p", line) for line in (*more, what_to_do(kind)) if line),
        ]
        details = [_details(report, failure) for failure in kind]
        parts += details[:_LISTED]
        if rest := details[_LISTED:]:
            parts += [f"<details>{tag('summary', f'{len(rest)} more')}", *rest, "</details>"]
    if report.verdicts:
        table = html_table(group_table(report))
        parts += [
            tag("h3", "Results by group of cases"),
            table,
            tag("p", " ".join(legend([report]))),
        ]
    return "\n".join([*parts, tag("p", signature(report))])


def _details(report: Findings, failure: Failure) -> str:
    title = f"{standing(report, failure)}{failure.case.id}: {failure.diagnosis}"
    body = tag("p", f"{about(failure)}: {described(failure)}")
    code = f"<pre>{html.escape(failure.reproducer)}</pre>"
    return f"<details>{tag('summary', title)}{body}{code}</details>"


def html_page(reports: Sequence[Findings]) -> str:
    overview = []
    if len(reports) > 1:
        overview = [html_table(overview_table(reports)), tag("p", tally(reports))]
    return "\n".join(
        [
            '<!doctype html>\n<html lang="en">\n<meta charset="utf-8">',
            '<meta name="viewport" content="width=device-width, initial-scale=1">',
            '<meta name="nr-port-format-version" content="1">',
            tag("title", f"nr-port validate: {reports[0].subject}"),
            f"<style>{_STYLE}</style>",
            "<h1>nr-port validate</h1>",
            *overview,
            *map(html_section, reports),
            "</html>\n",
        ]
    )
