"""A report in words and tables, for the terminal and the HTML page."""

import math
from collections import defaultdict

from nr_port._support.compare import format_digits
from nr_port._support.text import aligned, counted, printable
from nr_port.validation._report import Failure, Report, Verdict

_KINDS_SHOWN, _IDS_SHOWN = 6, 4


def headline(report: Report) -> str:
    question = "faithful to the book's bits" if report.faithful else "right"
    tiers = "all" if report.strict else "the core"
    known = sum(failure.known for failure in report.all_failures)
    verdict = f"PASS: {question} on {tiers} cases" + f", bar {known} known" * bool(known)
    if not report.ok:
        verdict = f"FAIL: not {question} on {len(report.failures)} of {tiers} cases"
    return f"{report.subject} as {report.statistic}, {report.precision} precision. {verdict}."


def group_table(report: Report) -> list[list[str]]:
    groups: defaultdict[tuple[str, str], list[Verdict]] = defaultdict(list)
    for verdict in sorted(report.verdicts, key=lambda verdict: verdict.case.tier):
        groups[verdict.case.tier, verdict.case.group].append(verdict)
    outputs = list(dict.fromkeys(name for verdict in report.verdicts for name in verdict.measures))
    unit = "ulp" if report.faithful else "digits"
    rows = [["tier", "group", "passed", *(f"{name} {unit}" for name in outputs)]]
    for (tier, group), verdicts in groups.items():
        passed = f"{sum(not verdict.failure for verdict in verdicts)}/{len(verdicts)}"
        measures = ([v.measures[name] for v in verdicts if name in v.measures] for name in outputs)
        rows.append([tier, group, passed, *(_worst(each, report.faithful) for each in measures)])
    return rows


def _worst(measures: list[float], faithful: bool) -> str:
    if not measures:
        return "-"
    return _ulps(max(measures)) if faithful else format_digits(min(measures))


def _ulps(ulps: float) -> str:
    return "<1" if 0 < ulps < 1 else "n/a" if ulps == math.inf else f"{ulps:.6g}"


def described(failure: Failure) -> str:
    got = "no answer" if failure.got is None else f"got {_short(failure.got)}"
    way = f" ({failure.convention})" * bool(failure.convention)
    off = f" ({_ulps(failure.ulps)} ulp off)" if failure.ulps and failure.ulps < math.inf else ""
    return f"{failure.output} should be {_short(failure.expected)}{way}, {got}{off}"


def _short(value: object) -> str:
    text = "undefined" if value != value else repr(value)
    return text if len(text) < 60 else f"{text[:57]}..."


def _by_diagnosis(failures: list[Failure]) -> dict[str, list[Failure]]:
    kinds = defaultdict(list)
    for failure in failures:
        kinds[failure.diagnosis].append(failure)
    return kinds


def remarks(report: Report) -> list[str]:
    return [
        *(f"Convention: {name}." for name in report.conventions),
        *report.notes,
        *(f"Stale: {case_id} is listed as known, but does not fail." for case_id in report.stale),
    ]


def summary(report: Report) -> list[str]:
    lines = [headline(report), "", *aligned(group_table(report), left=(0, 1))]
    lines += ["", *remarks(report)] if remarks(report) else []
    kinds = _by_diagnosis(report.failures)
    for diagnosis, (first, *others) in list(kinds.items())[:_KINDS_SHOWN]:
        lines += ["", f"{counted(1 + len(others), 'failure')}: {diagnosis}."]
        lines += [f"  {first.case.id} ({first.case.label}): {described(first)}", "  To see it:"]
        lines += [f"    {line}" for line in first.reproducer.splitlines()]
    if len(kinds) > _KINDS_SHOWN:
        lines += ["", f"{counted(len(kinds) - _KINDS_SHOWN, 'more kind')} of failure: see --json."]

    aside = [f for f in report.edge_failures if not f.known and not report.strict]
    if aside:
        lines += ["", f"{counted(len(aside), 'edge case')} failed, which only a strict run counts:"]
    for diagnosis, failures in list(_by_diagnosis(aside).items())[: 2 * _KINDS_SHOWN]:
        names = [failure.case.id.partition("/")[2] for failure in failures]
        more = f" and {len(names) - _IDS_SHOWN} more" * (len(names) > _IDS_SHOWN)
        lines.append(f"  {', '.join(names[:_IDS_SHOWN])}{more}: {diagnosis}")
    return [printable(line) for line in lines]
