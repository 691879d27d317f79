"""A run over several targets: a table with one line for each, and then the details."""

import re
import textwrap
from collections import defaultdict
from collections.abc import Sequence

from nr_port._support.text import aligned, joined, printable, rounded
from nr_port._variants.targets import STATISTICS
from nr_port.validation._reports.findings import Findings, counted_verdicts
from nr_port.validation._reports.locations import in_brief
from nr_port.validation._reports.summary import (
    gross_edge_errors,
    in_outputs,
    legend,
    refusals,
    signature,
    summary,
    ulps_apart,
    worst,
)

_LONGEST_REMARK = 64


def overview_table(reports: Sequence[Findings]) -> list[list[str]]:
    """Without the columns that would be empty."""
    rows = [_row(report) for report in reports]
    header = [name for name in rows[0] if any(row[name] for row in rows)]
    return [header, *([row[name] for name in header] for row in rows)]


def label(report: Findings, among: Sequence[Findings]) -> str:
    if report.file and all(each.statistic == report.statistic for each in among):
        return report.file
    return report.statistic + (f" in {report.file}" if report.file else "")


def tally(reports: Sequence[Findings]) -> str:
    failed = [label(r, reports) for r in reports if not r.ok and not r.not_judged]
    unjudged = [label(r, reports) for r in reports if r.not_judged]
    parts = [
        f"{sum(report.ok for report in reports)} of {len(reports)} pass",
        f"failed: {', '.join(failed)}" if failed else "",
        f"not judged: {', '.join(unjudged)}" if unjudged else "",
    ]
    return f"{'; '.join(filter(None, parts))}."


def plain_reason(report: Findings) -> str:
    """Why it was not judged, without its own name, so that like reasons are equal."""
    reason = re.sub(rf"^\w*{report.statistic} does not", "it does not", report.not_judged)
    return reason.replace(f"cannot load {report.subject}:", "it does not load:")


def errors(reports: Sequence[Findings]) -> list[str]:
    """Each distinct reason for not judging, once and whole, with all that it stops."""
    stopped = defaultdict(list)
    for report in (report for report in reports if report.not_judged):
        stopped[plain_reason(report)].append(label(report, reports))
    lines = []
    for reason, names in stopped.items():
        heading = textwrap.wrap(
            f"NOT JUDGED: {joined(names)}", 100, break_on_hyphens=False, break_long_words=False
        )
        lines += ["", *heading, f"  {reason}"]
    return lines


def summaries(reports: Sequence[Findings]) -> list[str]:
    if len(reports) == 1:
        return summary(reports[0])
    table = overview_table(reports)
    words = ("routine", "file", "edition", "precision", "verdict", "tried up to", "remark", "where")
    lines = aligned(table, left=[place for place, name in enumerate(table[0]) if name in words])
    lines += ["", *legend(reports)] if any(report.verdicts for report in reports) else []
    lines += ["", tally(reports), *dict.fromkeys(r.other_bits for r in reports if r.other_bits)]
    lines += errors(reports)

    brief = [r for r in reports if r.ok and r.statistic not in STATISTICS and not r.stale]
    notes = defaultdict(list)
    for report in brief:
        for note in report.notes:
            notes[note].append(label(report, reports))
    if brief:
        lines += ["", *(f"{', '.join(names)}: {note}" for note, names in notes.items())]
        first = brief[0]
        way = f"{first.subject} with " if first.file else ""
        lines.append(
            f"For the full report on one routine, validate it alone: {way}--as {first.statistic}."
        )
    for report in reports:
        if not report.not_judged and not any(report is each for each in brief):
            lines += ["", *summary(report, is_signed=False)]
    return [printable(line) for line in [*lines, "", signature(reports[0])]]


def _row(report: Findings) -> dict[str, str]:
    counted = counted_verdicts(report)
    edge = [v for v in report.verdicts if not report.strict and v.case.tier == "edge"]
    passed, edge_passed = (
        f"{sum(not verdict.failure for verdict in verdicts)}/{len(verdicts)}" if verdicts else ""
        for verdicts in (counted, edge)
    )
    measures = [measure for verdict in counted for measure in verdict.measures.values()]
    is_judged = not report.not_judged
    figures = {"digits": worst(measures, faithful=False) if is_judged else ""}
    if report.faithful:
        figures = dict(zip(("median ulp", "largest ulp"), ulps_apart(report), strict=True))
    return {
        "routine": report.statistic,
        "file": report.file,
        "edition": report.edition,
        "precision": report.precision if is_judged else "",
        "verdict": verdict_of(report),
        "passed": passed,
        "edge": edge_passed,
        **figures,
        "tried up to": _largest_tried(report),
        "remark": shortened(remark(report)),
        "where": where(report),
    }


def where(report: Findings) -> str:
    return in_brief(report.locations, report.file or report.subject.rpartition(":")[0])


def verdict_of(report: Findings) -> str:
    return "PASS" if report.ok else "not judged" if report.not_judged else "FAIL"


def shortened(text: str) -> str:
    return textwrap.shorten(text, _LONGEST_REMARK, placeholder=" ...")


def _largest_tried(report: Findings) -> str:
    names = [name for name in report.tried if name not in ("rows", "columns")]
    return (
        f"{names[0]} = {rounded(report.tried[names[0]][1], 4 if names == ['n'] else 2)}"
        if names
        else ""
    )


def remark(report: Findings) -> str:
    """The cause of most of its failures, or else what qualifies a pass and shows its edition."""
    if report.failures:
        causes = [failure.diagnosis for failure in report.failures]
        signs = [sign for sign in report.edition_signs if sign in causes]
        return max(signs or dict.fromkeys(causes), key=causes.count)
    part = f"only {in_outputs(report)} checked" if in_outputs(report) else ""
    provisos = [part, gross_edge_errors(report), refusals(report), *report.edition_signs]
    return "; ".join(filter(None, provisos))
