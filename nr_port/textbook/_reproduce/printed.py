"""Reads a figure as a source printed it, and says which values could have been printed so."""

import math
import re
from collections.abc import Iterator
from fractions import Fraction
from typing import Any, NamedTuple

from nr_port._variants.printed.quantities import P, Quantity, meant_by

ROUNDED, CUT_OFF, WITHIN_THE_BOUND = "rounded", "cut off", "within the bound"
TO_SIX_DIGITS = "to six digits, though not to all that were printed"
# Beyond 13 digits or so, a program's own rounding is in what it prints.
_NOISE = 2e-13
# Some programs print 9 digits or more, of which only 6 are right.
_LONG, _SIX_DIGITS = 1e-8, 1e-6
_SIGNS = str.maketrans("−–—‐‑·⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺\xa0\u2009\u202f", "-----.0123456789-+   ")
_FIGURE = re.compile(
    r"""(?P<label>.*?)\s*(?P<relation>[<>]=?|[=:≈]|(?<=\s)|^)\s*\(?
    (?P<sign>[-+]?)\s*(?P<digits>(?:\d[\d.,' ]*)?\d\.?|[.,]\d+|\d+/\d+|[iI]nf)\s*
    (?:(?:[eEdD]|[x×*]\s*10\s*\^?)\s*\(?(?P<exponent>[-+]?\d+)\)?)?
    \s*(?P<percent>%?)\)?[\s*†…]*(?:\.\.\.)?""",
    re.VERBOSE,
)


class Reading(NamedTuple):
    """One way to take the digits."""

    value: float
    # The size of the last printed digit.
    unit: float
    # The distance to the next figure that is as simple. A fraction has one, though it is exact.
    spacing: float

    @property
    def ends(self) -> tuple[float, float]:
        """The least and the most that round to it."""
        return self.value - self.unit / 2, self.value + self.unit / 2


class Printed(NamedTuple):
    text: str
    label: str
    # "<", "<=", ">" or ">=" for a bound, and else "".
    relation: str
    readings: list[Reading]
    # What it may be. A number that was not understood has no meanings.
    meanings: frozenset[Quantity]
    # What the source states of it, as in `Choice.says`.
    says: tuple[tuple[str, Any], ...] = ()
    # The degrees of freedom and N in the label of a figure that was given alone.
    in_brackets: tuple["Printed", ...] = ()

    def reading_near(self, value: float) -> Reading:
        return min(self.readings, key=lambda reading: abs(reading.value - value))

    def fit(self, low: float, high: float | None = None) -> str | None:
        """Return how a value, or some value in a range, could be printed so."""
        high = low if high is None else high
        if self.relation:
            bound = min(self.readings, key=lambda reading: abs(reading.value)).value
            margin = bound - low if self.relation[0] == "<" else high - bound
            return WITHIN_THE_BOUND if margin > 0 or (not margin and "=" in self.relation) else None
        for value, unit, _ in self.readings:
            reach = unit / 2 + _NOISE * abs(value) if math.isfinite(value) else 0
            if low <= value + reach and high >= value - reach:
                return ROUNDED
        for value, unit, _ in self.readings:
            # A whole number is seldom what is left of a cut.
            ends = sorted((value, value + math.copysign(unit, value)))
            if unit < 1 and low < ends[1] and high > ends[0]:
                return CUT_OFF
            reach = _SIX_DIGITS * abs(value)
            if 0 < unit < _LONG * abs(value) and low <= value + reach and high >= value - reach:
                return TO_SIX_DIGITS
        return None


def in_plain_signs(text: str) -> str:
    """Return the text at the same length, with ASCII for its dashes and raised digits."""
    return text.translate(_SIGNS)


def read_figure(given: Any) -> Printed:
    """Read text such as "p<.001" or "0.292650E-03". A number has the digits of its repr."""
    text = given if isinstance(given, str) else str(given)
    plain = re.sub(r"(?<=10)(?=[⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺])", "^", text.strip())
    found = _FIGURE.fullmatch(in_plain_signs(plain).replace("≤", "<=").replace("≥", ">="))
    if not found or not (readings := list(_readings(found))):
        raise ValueError(f"cannot read the figure {text!r}; give it as in 0.594, p=.07 or p<0.001")
    label, relation = found["label"], found["relation"].lstrip("=:≈")
    meanings = {P} if relation and not label else meant_by(label)
    return Printed(text, label, relation, readings, frozenset(meanings))


def _readings(found: re.Match[str]) -> Iterator[Reading]:
    sign = -1 if found["sign"] == "-" else 1
    if found["digits"].lower() == "inf":
        yield Reading(sign * math.inf, 0, 1)
    exponent = min(max(int(found["exponent"] or 0), -400), 300)
    scale = Fraction(10) ** exponent / (100 if found["percent"] else 1)
    for number, unit in _numbers(found["digits"]):
        spacing = float((unit or Fraction(1, number.denominator**2)) * scale)
        if unit == scale == 1 and number <= 1:  # nobody rounds a p or an r to 0 or 1
            unit = Fraction(1, 1000)
        yield Reading(sign * float(number * scale), float(unit * scale), max(spacing, 1e-320))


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
