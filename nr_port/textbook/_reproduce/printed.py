"""Reads a figure as a source printed it, and says which values could have been printed so."""

import math
import re
from collections.abc import Iterator
from fractions import Fraction
from typing import Any, NamedTuple

# Beyond 13 digits or so, a program's own rounding is in what it prints.
_NOISE = 2e-13
_SIGNS = str.maketrans("−–—‐‑≤≥·⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺", "-----<>.0123456789-+")
_FIGURE = re.compile(
    r"""(?P<label>.*?)\s*(?P<relation>[<>]=?|[=:≈]|(?<=\s)|^)\s*\(?
    (?P<sign>[-+]?)\s*(?P<digits>(?:\d[\d.,' ]*)?\d\.?|[.,]\d+|\d+/\d+)\s*
    (?:(?:[eEdD]|[x×*]\s*10\s*\^?)\s*\(?(?P<exponent>[-+]?\d+)\)?)?
    \s*(?P<percent>%?)\)?[\s*†…]*(?:\.\.\.)?""",
    re.VERBOSE,
)


class Reading(NamedTuple):
    """One way to take the digits."""

    value: float
    # The size of the last printed digit.
    unit: float


class Printed(NamedTuple):
    text: str
    label: str
    # "<" or ">" for a bound, and else "".
    relation: str
    readings: list[Reading]

    def fit(self, low: float, high: float | None = None) -> str | None:
        """How a value, or some value in a range, could be printed so: "rounded" or "cut off"."""
        high = low if high is None else high
        for value, unit in self.readings:
            if self.relation:
                return (
                    "within the bound"
                    if (low < value if self.relation == "<" else high > value)
                    else None
                )
            reach = unit / 2 + _NOISE * abs(value)
            if low <= value + reach and high >= value - reach:
                return "rounded"
        for value, unit in self.readings:
            # A whole number is seldom what is left of a cut.
            ends = sorted((value, value + math.copysign(unit, value)))
            if unit != 1 and low < ends[1] and high > ends[0]:
                return "cut off"
        return None


def read_figure(given: Any) -> Printed:
    """Read text such as "p<.001" or "0.292650E-03". A number has the digits of its repr."""
    text = given if isinstance(given, str) else str(given)
    found = _FIGURE.fullmatch(
        re.sub(r"(?<=10)(?=[⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺])", "^", text.strip()).translate(_SIGNS)
    )
    readings = []
    if found:
        scale = Fraction(10) ** min(max(int(found["exponent"] or 0), -400), 300) / (
            100 if found["percent"] else 1
        )
        for number, unit in _numbers(found["digits"]):
            size = float(number * scale)
            readings.append(Reading(-size if found["sign"] == "-" else size, float(unit * scale)))
    if not found or not readings:
        raise ValueError(f"cannot read the figure {text!r}; give it as in 0.594, p=.07 or p<0.001")
    return Printed(text, found["label"], found["relation"].rstrip("=:≈"), readings)


def _numbers(digits: str) -> Iterator[tuple[Fraction, Fraction]]:
    """1,700 may have a decimal comma or a separator of thousands, so it is read both ways."""
    digits = re.sub("[' ]", "", digits)
    if "/" in digits:
        if int(digits.partition("/")[2]):
            yield Fraction(digits), Fraction(0)
        return
    for point, separator in (".,", ",."):
        whole, _, decimals = digits.partition(point)
        is_grouped = re.fullmatch(rf"[1-9]\d{{0,2}}([{separator}]\d{{3}})+", whole)
        # 1.700 is seldom 1700 in a source that prints statistics.
        if is_grouped and (separator == "," or decimals):
            whole = whole.replace(separator, "")
        if (whole + decimals).isdigit():
            unit = Fraction(1, 10 ** len(decimals))
            yield int(whole + decimals) * unit, unit
