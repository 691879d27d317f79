"""Lays out correlations as Stata does: a short report for two variables, or a triangle."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

from nr_port._support.text import aligned, format_p

_COLUMNS_IN_A_BLOCK = 7
_ADJUSTMENTS = {
    "bonferroni": "Bonferroni",
    "sidak": "Šidák",
    "holm": "Holm",
    "bh": "Benjamini-Hochberg",
    "by": "Benjamini-Yekutieli",
}
_LABELS = {
    "r": "Pearson's r",
    "rho": "Spearman's rho",
    "taua": "Kendall's tau-a",
    "taub": "Kendall's tau-b",
    "score": "Kendall's score",
    "se": "SE of score",
    "obs": "Number of obs",
    "p": "p-value",
    "low": "lower limit",
    "high": "upper limit",
}


@dataclass
class Display:
    stats: list[str]
    print_level: float | None
    star_level: float | None
    as_matrix: bool
    digits: int


class Interval(NamedTuple):
    level: float
    ends: Any

    def title(self, style: "Style") -> str:
        title = f"{100 * self.level:.10g}% CI"
        return f"{title}, tau-b" if style.coefficient == "kendall" else title


@dataclass(frozen=True)
class Style:
    coefficient: Literal["pearson", "spearman", "kendall"]
    test_letter: str
    # From Stata's name for each statistic to the result's field. The first is the default.
    fields: dict[str, str]

    def check(self, stats: list[str]) -> None:
        for name in stats:
            if name not in self.fields:
                raise ValueError(f"--stats takes {', '.join(self.fields)}, not {name!r}")


_COMMON = {"obs": "n", "p": "pvalue"}
STYLES = {
    "pearson": Style("pearson", "t", {"r": "statistic"} | _COMMON),
    "spearman": Style("spearman", "t", {"rho": "statistic"} | _COMMON),
    "ktau": Style(
        "kendall",
        "z",
        {"taua": "tau_a", "taub": "statistic", "score": "score", "se": "se"} | _COMMON,
    ),
}


def render(
    style: Style,
    result: Any,
    display: Display,
    method: str,
    continuity: bool,
    interval: Interval | None,
) -> list[str]:
    if len(result.names) == 2 and not display.as_matrix:
        return _report(style, result, display.digits, method, continuity, interval)
    return _matrix(style, result, display, method, continuity, interval)


def _figure(name: str, value: float, digits: int) -> str:
    if math.isnan(value):
        return "."
    return f"{value:.0f}" if name in ("obs", "score") else f"{value:.{digits}f}"


def _line(label: str, figure: str, digits: int, remarks: Sequence[str] = ()) -> str:
    # The width leaves room for a sign, three whole digits and the point.
    line = f"{label:>15} = {figure:>{digits + 5}}"
    return f"{line}  ({', '.join(remarks)})" if remarks else line


def _statistic_line(name: str, value: float, digits: int) -> str:
    remarks = ["corrected for ties"] if name == "se" else []
    if name != "se" and abs(round(float(value), digits)) == 1 != abs(value):
        remarks.append("when rounded; --digits shows more")
    return _line(_LABELS[name], _figure(name, value, digits), digits, remarks)


def _interval_line(title: str, ends: Sequence[float], method: str, digits: int) -> str:
    low, high = (_figure("", end, digits) for end in ends)
    return _line(title, f"{low:>{digits + 5}} to {high}", digits, [method])


def _p_line(label: str, p: float, log10_p: float, digits: int, remarks: list[str]) -> str:
    if round(float(p), digits) == 0:
        remarks = [*remarks, f"p = {format_p(p, log10_p)}"]
    return _line(label, _figure("p", p, digits), digits, remarks)


def _tail(letter: str, alternative: str) -> str:
    tails = {"two-sided": f"> |{letter}|", "greater": f"> {letter}", "less": f"< {letter}"}
    return f"Prob {tails[alternative]}"


def _conventions(result: Any, method: str, continuity: bool) -> list[str]:
    """Those of Stata's defaults that give another p than the defaults of nr_port.stats."""
    from nr_port.stats.internal import AUTO_IS_EXACT_UP_TO

    is_small = result.coefficient != "pearson" and result.n.min() <= AUTO_IS_EXACT_UP_TO
    named = ["asymptotic"] if is_small and method == "asymptotic" else []
    return [*named, "continuity corrected"] if continuity else named


def _report(
    style: Style, result: Any, digits: int, method: str, continuity: bool, interval: Interval | None
) -> list[str]:
    lines = [
        _statistic_line(name, getattr(result, style.fields[name])[1, 0], digits)
        for name in dict.fromkeys(["obs", *style.fields])
        if name != "p"
    ]
    if interval:
        ends = [end[1, 0] for end in interval.ends]
        lines.append(
            _interval_line(interval.title(style), ends, interval.ends.method[1, 0], digits)
        )

    if method == "auto":
        from nr_port.stats.internal import is_exact

        method = "exact" if is_exact(result)[1, 0] else "asymptotic"
    label, remarks = "Prob", [method, result.alternative]
    if method == "asymptotic":
        label = _tail(style.test_letter, result.alternative)
        remarks = _conventions(result, method, continuity)
    relation = "uncorrelated" if style.coefficient == "pearson" else "independent"
    hypothesis = f"Test of H0: {' and '.join(result.names)} are {relation}"
    test = _p_line(label, result.pvalue[1, 0], result.log10_pvalue[1, 0], digits, remarks)
    return [*lines, "", hypothesis, test]


def summary_report(result: Any, level: float, ends: Sequence[float], digits: int) -> list[str]:
    """For the result of `pearson_t`."""
    tail = _tail("t", result.alternative)
    return [
        _statistic_line("obs", result.n, digits),
        _statistic_line("r", result.r, digits),
        _interval_line(f"{100 * level:.10g}% CI", ends, "from Fisher's z", digits),
        "",
        "Test of H0: the correlation is 0. The test and the interval assume normal data.",
        _line(f"t({result.n - 2})", _figure("t", result.statistic, digits), digits),
        _p_line(tail, result.pvalue, result.log10_pvalue, digits, []),
    ]


def _matrix(
    style: Style,
    result: Any,
    display: Display,
    method: str,
    continuity: bool,
    interval: Interval | None,
) -> list[str]:
    stats = display.stats or list(style.fields)[:1]
    if interval and style.coefficient == "kendall" and "taub" not in stats:
        stats = [*stats, "taub"]  # which is what the limits are of
    squares = {name: getattr(result, style.fields[name]) for name in stats}
    squares |= interval.ends._asdict() if interval else {}
    fewest, most = result.n.min(), result.n.max()
    lines = [f"(obs={most})" if fewest == most else f"(obs={fewest} to {most})"]
    if len(squares) > 1:
        rule = f"+{'-' * 19}+"
        lines += ["", rule, f"| {'Key':<18}|", f"|{'-' * 19}|"]
        lines += [*(f"|  {_LABELS[name]:<17}|" for name in squares), rule]
    for start in range(0, len(result.names), _COLUMNS_IN_A_BLOCK):
        lines += ["", *_block(result, display, squares, interval, start)]

    remarks = [f"{_ADJUSTMENTS[result.adjust]}-adjusted"] if result.adjust else []
    if result.alternative != "two-sided":
        remarks.append(f"one-sided ({result.alternative})")
    if method != "asymptotic":
        remarks.append(f"method: {method}")
    if "p" in stats or display.star_level or display.print_level:
        remarks += _conventions(result, method, continuity and method in ("asymptotic", "auto"))
    footer = [f"p-values: {'; '.join(remarks)}"] if remarks else []
    if list(squares) == ["taua"]:
        footer.insert(0, "Kendall's tau-a, as in Stata; --stats taub allows for ties")
    footer += [f"* p <= {display.star_level:g}"] if display.star_level else []
    if interval:
        robust = (interval.ends.method == "robust").any()
        kinds = "r marks a robust one" if robust else "by formula"
        unadjusted = ", not adjusted" if result.adjust else ""
        footer.append(f"limits: {interval.title(style)}{unadjusted}; {kinds}")
    return [*lines, "", *footer] if footer else lines


def _block(
    result: Any, display: Display, squares: dict[str, Any], interval: Interval | None, start: int
) -> list[str]:
    names, stats = result.names, list(squares)
    end = min(start + _COLUMNS_IN_A_BLOCK, len(names))

    def cell(name: str, i: int, j: int) -> str:
        p = result.pvalue[i, j]
        if (i == j and name in ("p", "low", "high")) or p > (display.print_level or 1):
            return ""
        is_starred = name == stats[0] and p <= (display.star_level or -1)
        is_robust = interval and name in ("low", "high") and interval.ends.method[i, j] == "robust"
        return _figure(name, squares[name][i, j], display.digits) + (
            "*" if is_starred else "r" if is_robust else " "
        )

    rows = [[" " * 12, "|", *(f"{name:>7} " for name in names[start:end])]]
    for i in range(start, len(names)):
        for place, name in enumerate(stats):
            cells = [cell(name, i, j) for j in range(start, min(i + 1, end))]
            rows.append([names[i] if place == 0 else "", "|", *cells])
        if len(stats) > 1 and i < len(names) - 1:
            rows.append(["", "|"])
    header, *body = aligned(rows, left=(), gap=" ")
    bar = header.index("|")
    return [header, f"{'-' * bar}+{'-' * (len(header) - bar)}", *body]
