"""Reports as HTML. Whatever a subject wrote stays text."""

import html
from collections.abc import Sequence

from nr_port._support.display import html_table, tag
from nr_port._support.text import counted, first_few
from nr_port.validation._diagnosis.failure import Failure
from nr_port.validation._reports.findings import Findings, by_kind
from nr_port.validation._reports.locations import location_html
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
    sets_up_its_own_case,
    signature,
    standing,
    what_to_do,
)

_STYLE = """
body { font: 16px/1.5 system-ui, sans-serif; max-width: 60rem; margin: 2rem auto; padding: 0 1rem }
table { border-collapse: collapse } td, th { padding: .15rem .8rem; border-bottom: 1px solid #ccc }
body { overflow-wrap: anywhere } .table { overflow-x: auto; overflow-wrap: normal }
td, th { text-align: right } td:nth-child(-n+2), th:nth-child(-n+2) { text-align: left }
h2 { font-size: 1.15rem; padding: .5rem .8rem; border-left: 6px solid; margin-top: 2.5rem }
.pass { border-color: #1a7f37; background: #eaf7ee }
.fail { border-color: #c62828; background: #fdecec }
pre { background: #f4f4f4; padding: .6rem; white-space: pre-wrap } summary { cursor: pointer }
details details { margin-left: 1rem } summary { padding: .3rem 0 }
h3 { font-size: 1rem; margin-bottom: 0 }
"""


def html_section(report: Findings) -> str:
    parts = [
        tag("h2", headline(report)).replace(
            "<h2>", f'<h2 class="{"pass" if report.ok else "fail"}">'
        ),
        *location_html(report.locations, report.location_notes),
        picture_in_html(report) if has_picture(report) else "",
        *(tag("p", remark) for remark in remarks(report)),
    ]
    counting = [failure for failure in report.all_failures if report.counts(failure)]
    aside = [failure for failure in report.all_failures if not report.counts(failure)]
    for kind in by_kind(counting) + by_kind(aside):
        title, *more = about_kind(kind)
        parts += [
            tag("h3", standing(report, kind[0]) + title),
            *(tag("p", line) for line in (*more, what_to_do(kind)) if line),
        ]
        worst, *others = kind
        parts += [tag("p", f"Worst case: {_case_in_words(worst)}"), *_reproducing(worst)]
        if others:
            summary = tag("summary", f"Show {counted(len(others), 'more case')} of this kind")
            parts += [f"<details>{summary}", *map(_details, others), "</details>"]
    if report.verdicts:
        table = _scrolling(group_table(report), "Results by group of cases")
        parts += [
            tag("h3", "Results by group of cases"),
            table,
            tag("p", " ".join(legend([report]))),
        ]
    return "\n".join([*parts, tag("p", signature(report))])


def _scrolling(rows: list[list[str]], label: str) -> str:
    """On a narrow screen a wide table scrolls by itself, and the page does not."""
    start = f'<div class="table" role="region" aria-label="{label}" tabindex="0">'
    return f"{start}{html_table(rows)}</div>"


def _case_in_words(failure: Failure) -> str:
    return f"{failure.case.id} ({about(failure)}): {described(failure)}."


def _reproducing(failure: Failure) -> list[str]:
    label = (
        "To reproduce this case:"
        if sets_up_its_own_case(failure)
        else "To reproduce the failure, here is a reduced case. It is a simpler input that fails "
        "in the same way, so its numbers differ from those above:"
    )
    return [tag("p", label), f"<pre>{html.escape(failure.reproducer)}</pre>"]


def _details(failure: Failure) -> str:
    body = "".join([tag("p", _case_in_words(failure)), *_reproducing(failure)])
    return f"<details>{tag('summary', f'Show {failure.case.id} and its input')}{body}</details>"


def _title(reports: Sequence[Findings]) -> str:
    subjects = {report.subject for report in reports}
    if len(subjects) == 1:
        return reports[0].subject
    targets = list(dict.fromkeys(report.statistic for report in reports))
    return f"{counted(len(subjects), 'file')} as {first_few(targets, 3)}"


def html_page(reports: Sequence[Findings]) -> str:
    overview = []
    if len(reports) > 1:
        overview = [_scrolling(overview_table(reports), "Overview"), tag("p", tally(reports))]
    return "\n".join(
        [
            '<!doctype html>\n<html lang="en">\n<meta charset="utf-8">',
            '<meta name="viewport" content="width=device-width, initial-scale=1">',
            '<meta name="nr-port-format-version" content="1">',
            tag("title", f"nr-port validate: {_title(reports)}"),
            f"<style>{_STYLE}</style>",
            "<h1>nr-port validate</h1>",
            *overview,
            *map(html_section, reports),
            "</html>\n",
        ]
    )
