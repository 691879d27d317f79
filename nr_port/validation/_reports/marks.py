"""A class's marks: one row for each file, for the terminal and for a spreadsheet."""

import csv
import io
import re
from collections import Counter
from collections.abc import Sequence

from nr_port._support.text import aligned, printable
from nr_port.validation._reports.findings import Findings, counted_verdicts
from nr_port.validation._reports.overview import (
    errors,
    plain_reason,
    remark,
    shortened,
    verdict_of,
    where,
)
from nr_port.validation._reports.summary import signature

CSV_VERSION = 1
# A spreadsheet takes a cell that starts so for a formula.
_FORMULA_STARTS = ("=", "+", "-", "@")


def _condition(report: Findings) -> str:
    """Of the failures that have the cause shown."""
    cause = remark(report)
    failures = [each for each in report.failures if each.diagnosis == cause and each.when]
    tried = Counter(each.when for each in failures if each.strikes)
    conditions = tried.most_common() or Counter(each.when for each in failures).most_common(1)
    return "; or ".join(when for when, _ in conditions)


def _counts(report: Findings) -> tuple[int, int]:
    counted = counted_verdicts(report)
    return sum(not verdict.failure for verdict in counted), len(counted)


def marks(reports: Sequence[Findings], has_lines: bool = False) -> list[str]:
    has_several = len({report.statistic for report in reports}) > 1
    rows = [["file", *(["as"] if has_several else []), "verdict", "cause", "condition"]]
    rows[0] += ["where"] if has_lines else []
    for report in reports:
        first = [
            printable(report.file),
            *([report.statistic] if has_several else []),
            verdict_of(report),
        ]
        # The whole of a reason follows the table.
        cause = re.split(r": |, | \(", plain_reason(report))[0] or remark(report)
        rows.append([*first, printable(shortened(cause)), _condition(report)])
        rows[-1] += [where(report)] if has_lines else []
    verdicts = Counter(map(verdict_of, reports))
    tally = f"{verdicts['PASS']} of {len(reports)} pass"
    if verdicts["not judged"]:
        tally += f"; {verdicts['not judged']} not judged"
    return [
        *aligned(rows, left=range(len(rows[0]))),
        "",
        f"{tally}. For a full report on each file, use --reports FOLDER.",
        *errors(reports),
        "",
        signature(reports[0]),
    ]


def marks_csv(reports: Sequence[Findings], has_lines: bool = False) -> bytes:
    """With a byte order mark, without which Excel garbles all but ASCII."""
    text = io.StringIO()
    table = csv.writer(text, quoting=csv.QUOTE_NONNUMERIC)
    table.writerow([
        "file", "target", "verdict", "cause", "condition", "passed", "cases", "suite",
        "nr_port_version", "format_version", *(["where"] if has_lines else []),
    ])  # fmt: skip
    for report in reports:
        words = [report.file or report.subject, report.statistic, verdict_of(report)]
        words += [report.not_judged or remark(report), _condition(report)]
        versions = [report.suite, report.nr_port_version, CSV_VERSION]
        line = [_as_text(where(report))] if has_lines else []
        table.writerow([*map(_as_text, words), *_counts(report), *versions, *line])
    return text.getvalue().encode("utf-8-sig")


def _as_text(cell: str) -> str:
    cell = printable(cell)
    return f"'{cell}" if cell.lstrip().startswith(_FORMULA_STARTS) else cell
