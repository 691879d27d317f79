"""A report in words and tables, for the terminal and the HTML page."""

import math
import re
import textwrap
from collections import Counter, defaultdict
from collections.abc import Sequence
from statistics import median_low

from nr_port._book.routines import ROUTINES
from nr_port._support.compare import format_digits, format_steps
from nr_port._support.text import aligned, counted, joined, printable, rounded
from nr_port._variants.targets import INTERVAL, STATISTICS, family_of, outputs_of
from nr_port.validation._cases.case import described as described_arguments
from nr_port.validation._diagnosis.failure import Failure, is_finite, is_gross
from nr_port.validation._reports.findings import Findings, Verdict, by_kind, counted_verdicts
from nr_port.validation._reports.locations import location_lines

_KINDS_SHOWN, _IDS_SHOWN = 6, 4
_FAR_TAIL = 1e-3
_WIDTH = 100


def headline(report: Findings) -> str:
    if report.not_judged:
        return f"{report.subject} as {report.statistic}. NOT JUDGED: {report.not_judged}"
    question = "faithful to the book's bits" if report.faithful else "right"
    noun, total = "case" if report.strict else "core case", len(counted_verdicts(report))
    known = sum(failure.known for failure in report.all_failures)
    part = f" in {in_outputs(report)}" if in_outputs(report) else ""
    passed = f"{question}{part} on all {counted(total, noun)}"
    if known:
        passed = f"{question}{part} on the {noun}s, apart from {counted(known, 'known failure')}"
    verdict = f"PASS: {passed}"
    if failures := report.failures:
        fault = _in_part(report) or (f"not {question}" if report.faithful else "wrong")
        verdict = f"FAIL: {fault} on {len(failures):,} of {counted(total, noun)}"
    elif proviso := gross_edge_errors(report):
        verdict = f"PASS, but {proviso}. It is {passed}"
    line = f"{report.subject} as {report.statistic}"
    line += (f", {report.precision} precision" if report.precision else "") + f". {verdict}"
    line += f", tried {range_tried(report)}." if report.tried else "."
    if refusals(report):
        line += f" It {refusals(report)}, as far as a search could find."
        line += " That is allowed, as the book's method has such a limit."
    return line


def in_outputs(report: Findings) -> str:
    """Those that were checked, if not all. A statistic without its p is usual."""
    if report.unchecked in ((), ("pvalue",)):
        return ""
    return joined([name for name in outputs_of(report.statistic) if name not in report.unchecked])


def range_tried(report: Findings) -> str:
    most = {name: high for name, (_, high) in report.tried.items()}
    if "n" in most:
        return f"up to n = {most['n']:,}"
    if "total" in most:
        shape = f"{most['rows']} rows and {most['columns']} columns"
        return f"up to {shape}, with totals up to {rounded(most['total'])}"
    ranges = [
        f"{k} from {rounded(low)} to {rounded(high)}" for k, (low, high) in report.tried.items()
    ]
    return f"for {joined(ranges)}"


def refusals(report: Findings) -> str:
    if report.first_refusal is None or report._refuses_too_soon:
        return ""
    name, value = report.first_refusal
    return f"first refuses or pauses at {name} = {rounded(value)}"


def gross_edge_errors(report: Findings) -> str:
    """Wrong numbers, with not one digit to trust, on cases that do not count."""
    gross = [f for f in report.edge_failures if not (f.known or report.faithful) and is_gross(f)]
    if not gross:
        return ""
    first = max(gross, key=lambda failure: bool(failure.strikes))
    if not first.strikes:
        example = f"such as {about(first)}" if gross[1:] else about(first)
        return f"badly wrong on {counted(len(gross), 'edge case')} ({example})"
    return f"wrong {'' if first.when.startswith('with ') else 'when '}{first.when}"


def about(failure: Failure) -> str:
    """What its case holds. A label may describe a sample of which the routine took only part."""
    case = failure.case
    is_plain = case.target in ROUTINES and not family_of(case.target) and case.group != "limits"
    return described_arguments(case.arguments) if is_plain else case.label


def _in_part(report: Findings) -> str:
    """If the statistic itself is right, what is not."""
    if report.statistic not in STATISTICS or report.faithful or not report.outputs.get("statistic"):
        return ""
    wrong_p = [failure for failure in report.failures if failure.output == "pvalue"]
    is_tail = all(is_finite(f.expected) and f.expected < _FAR_TAIL for f in wrong_p)
    wrong = {failure.output for failure in report.failures}
    faults = [
        f"p is wrong{' in the far tail' if is_tail else ''}" if wrong_p else "",
        "the interval is wrong" if wrong & set(INTERVAL) else "",
        "it changes its inputs" if "input" in wrong else "",
    ]
    statistic = "D" if report.statistic == "ks2d" else "the coefficient"
    return f"{statistic} is right, but {' and '.join(filter(None, faults))}"


def group_table(report: Findings) -> list[list[str]]:
    groups: defaultdict[tuple[str, str], list[Verdict]] = defaultdict(list)
    for verdict in sorted(report.verdicts, key=lambda verdict: verdict.case.tier):
        groups[verdict.case.tier, verdict.case.group].append(verdict)
    outputs = list(dict.fromkeys(name for verdict in report.verdicts for name in verdict.measures))
    unit = "ulp" if report.faithful else "digits"
    rows = [["tier", "group", "passed", *(f"{name} {unit}" for name in outputs)]]
    for (tier, group), verdicts in groups.items():
        passed = f"{sum(not verdict.failure for verdict in verdicts)}/{len(verdicts)}"
        measures = ([v.measures[name] for v in verdicts if name in v.measures] for name in outputs)
        rows.append([tier, group, passed, *(worst(each, report.faithful) for each in measures)])
    return rows


def legend(reports: Sequence[Findings]) -> list[str]:
    """What the terms of a table of results mean."""
    first = reports[0]
    tiers = "Core cases are ordinary data."
    if any(verdict.case.tier == "edge" for report in reports for verdict in report.verdicts):
        counting = "" if first.strict else ", and count only with --strict"
        tiers += f" Edge cases are extreme or unusual data{counting}."
    measure = (
        '"ulp" is the distance from the book\'s answer, in units in the last place.'
        if first.faithful
        else '"digits" is the number of correct significant digits in the worst case.'
    )
    return [tiers, measure]


def worst(measures: list[float], faithful: bool) -> str:
    if not measures:
        return "-"
    return format_steps(max(measures)) if faithful else format_digits(min(measures))


def ulps_apart(report: Findings) -> tuple[str, str]:
    """The median and the largest distance from the book's bits, of the outputs that count."""
    counted = counted_verdicts(report)
    ulps = [measure for verdict in counted for measure in verdict.measures.values()]
    return (format_steps(median_low(ulps)), format_steps(max(ulps))) if ulps else ("", "")


def described(failure: Failure) -> str:
    name, expected, got = failure.output, failure.expected, failure.got
    if name == "input":
        return "the arrays that it was given are different after the call"
    if isinstance(expected, list) and isinstance(got, list):
        if len(got) != len(expected):
            return f"{name} should have {counted(len(expected), 'value')}, got {len(got):,}"
        place = next((k for k, value in enumerate(got) if repr(value) != repr(expected[k])), 0)
        name, expected, got = f"{name}[{place}]", expected[place], got[place]
    way = f" ({failure.convention})" if failure.convention else ""
    off = (
        f"{format_steps(failure.ulps)} ulp off"
        if failure.ulps and failure.ulps < math.inf
        else failure.error
    )
    answer = (
        "but there is no answer"
        if got is None
        else f"got {_short(got)}" + (f", {off}" if off else "")
    )
    return f"{name} should be {_short(expected)}{way}, {answer}"


def _short(value: object) -> str:
    text = "undefined" if value != value else repr(value)
    return text if len(text) < 60 else f"{text[:57]}..."


def sets_up_its_own_case(failure: Failure) -> bool:
    """Whether its code looks the case up, or writes out each of the case's numbers."""
    code = re.sub(r"float\('(.*?)'\)", r"\1", failure.reproducer)
    numbers = {k: v for k, v in failure.case.arguments.items() if not isinstance(v, str)}
    is_written = all(f"{name} = {value!r}" in code.splitlines() for name, value in numbers.items())
    return is_written or repr(failure.case.id) in code


def standing(report: Findings, failure: Failure) -> str:
    return "" if report.counts(failure) else "known failure: " if failure.known else "edge case: "


def about_kind(kind: list[Failure]) -> list[str]:
    """How many there are and why, when they strike, and which way and how far they err."""
    lines = [f"{counted(len(kind), 'failure')}: {kind[0].diagnosis}."]
    conditions = [
        pair for pair, _ in Counter((f.when, f.strikes) for f in kind if f.when).most_common()
    ]
    tried = [(when, strikes) for when, strikes in conditions if strikes]
    for place, (when, strikes) in enumerate(tried or conditions[:1]):
        lines.append(f"{'Also when' if place else 'When'}: {when}.")
        lines += [f"  It failed on {strikes}."] if strikes else []
    if tried and (others := sum(not failure.strikes for failure in kind)):
        lines.append(f"That does not account for {others:,} of these failures.")
    if kind[0]._is_right_otherwise:
        lines.append(
            "Each of these answers is right under some accepted convention, but no one convention "
            "gives all of the code's answers."
        )
    pairs = [(f.expected, f.got) for f in kind if is_finite(f.expected, f.got)]
    if len(pairs) > 1:
        ways = {
            "too high": all(got > right for right, got in pairs),
            "too low": all(got < right for right, got in pairs),
            "too near 0": all(abs(got) < abs(right) for right, got in pairs),
            "too far from 0": all(abs(got) > abs(right) for right, got in pairs),
        }
        way = next((f"always {way}" for way in ways if ways[way]), "in either direction")
        lines.append(f"Error: {way}, by up to {max(abs(got - right) for right, got in pairs):.2g}.")
    return lines


def what_to_do(kind: list[Failure]) -> str:
    if (words := kind[0]._remedy) is None:
        from nr_port.validation._reports.stored import stored_remedy  # it loads the catalogue

        words = stored_remedy(kind[0].diagnosis)
    return words and f"What to do: {words}"


def remarks(report: Findings) -> list[str]:
    distance = "Distance from the book's answers, in ulp: median {}, largest {}.".format(
        *ulps_apart(report)
    )
    lines = []
    if report.edition:
        lines.append(f"{report.origin} has the arguments of the {report.edition} edition.")
    if report.other_bits:
        lines += [report.other_bits, distance]
    lines += [
        *(f"Accepted convention: {name}." for name in report.conventions),
        *report.notes,
        *(
            f"Stale: {case_id} is in the known-failures file but does not fail, so remove it."
            for case_id in report.stale
        ),
    ]
    if report.outputs.get("statistic") is False and "pvalue" in report.outputs:
        question = "faithful" if report.faithful else "right"
        verdict = f"{question} too" if report.outputs["pvalue"] else f"not always {question}"
        lines.insert(0, f"On the cases where the statistic is {question}, p is {verdict}.")
    return lines


def signature(report: Findings) -> str:
    return f"Judged by nr-port {report.nr_port_version}, on suite {report.suite}."


def summary(report: Findings, is_signed: bool = True) -> list[str]:
    lines = [headline(report), *location_lines(report.locations, report.location_notes)]
    kinds = by_kind(report.failures)
    for kind in kinds[:_KINDS_SHOWN]:
        first, (title, *more) = kind[0], about_kind(kind)
        lines += ["", title, *(f"  {line}" for line in more)]
        lines += textwrap.wrap(
            what_to_do(kind),
            _WIDTH,
            initial_indent="  ",
            subsequent_indent="    ",
            break_on_hyphens=False,
        )
        lines += [f"  Worst case: {described(first)}", f"    {first.case.id} ({about(first)})"]
        simpler = "" if sets_up_its_own_case(first) else " a simpler input that fails too"
        lines += [f"  To reproduce the failure:{simpler}"]
        lines += [f"    {line}" for line in first.reproducer.splitlines()]
    if len(kinds) > _KINDS_SHOWN:
        more_kinds = counted(len(kinds) - _KINDS_SHOWN, "more kind")
        lines += ["", f"Not shown: {more_kinds} of failure. --html FILE or --json lists them all."]
    lines += ["", *remarks(report)] if remarks(report) else []
    if report.verdicts:
        lines += ["", *aligned(group_table(report), left=(0, 1)), "", *legend([report])]

    aside = [f for f in report.edge_failures if not f.known and not report.strict]
    if aside:
        lines += ["", f"{counted(len(aside), 'edge case')} failed, without affecting the verdict:"]
    for kind in by_kind(aside)[: 2 * _KINDS_SHOWN]:
        names = [failure.case.id.partition("/")[2] for failure in kind]
        rest = f" and {len(names) - _IDS_SHOWN} more" if len(names) > _IDS_SHOWN else ""
        lines.append(f"  {', '.join(names[:_IDS_SHOWN])}{rest}: {kind[0].diagnosis}")
    lines += ["", signature(report)] if is_signed else []
    return [printable(line) for line in lines]
