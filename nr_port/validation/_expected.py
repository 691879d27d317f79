"""A right answer, with the range that rounding can explain."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from nr_port._support.compare import right_digits
from nr_port.oracle._confirm import Mpf, confirmed, to_mpf
from nr_port.oracle._context import mp
from nr_port.validation._facts import Facts

_ALL_DIGITS = 17.0


@dataclass(frozen=True)
class Expected:
    """`value` is a number, NaN for undefined, or a list that must be matched exactly."""

    value: Any
    low: float = math.nan
    high: float = math.nan

    @property
    def is_undefined(self) -> bool:
        return bool(self.value != self.value)

    def admits(self, got: Any) -> bool:
        if isinstance(self.value, list):
            return bool(got == self.value)
        if got is None or got != got:
            return self.is_undefined
        return bool(self.low <= got <= self.high)

    def plain(self) -> Any:
        return self.value if isinstance(self.value, list) else float(self.value)

    def digits(self, got: Any, floor: float) -> float | None:
        """None where digits mean nothing: for an undefined value, or one that underflows."""
        if isinstance(self.value, list) or got is None:
            return _ALL_DIGITS * self.admits(got)
        if self.is_undefined or (abs(self.value) < floor and self.admits(got)):
            return None
        return min(right_digits(got, self.value), _ALL_DIGITS)


UNDEFINED = Expected(math.nan)


def near(value: Any, allowance: float) -> Expected:
    if hasattr(value, "denominator"):
        with mp.workdps(30):
            value = to_mpf(value)
    return Expected(value, float(value) - allowance, float(value) + allowance)


def between(value: Any, *bounds: Any) -> Expected:
    ends = [float(end) for end in (value, *bounds)]
    return Expected(value, min(ends), max(ends))


def tail(facts: Facts, function: Callable[[Any], Mpf], at: Any, least: Any, most: Any) -> Expected:
    """A p whose argument may lie anywhere from `least` to `most`, and whose formula rounds too."""
    value = confirmed(20, lambda: [function(at)])[0]
    with mp.workdps(20):
        return with_rounding(facts, between(value, function(least), function(most)))


def with_rounding(facts: Facts, p: Expected) -> Expected:
    # The logarithms of gamma functions grow as n·ln n, and then cancel.
    rows = len(facts.x)
    roundings = 16 * (8 + depth(facts, p) + rows * math.log(rows + 1))
    return widened(p, min(facts.rounding * roundings, 10 * facts.loosest), facts.floor)


def depth(facts: Facts, p: Expected) -> float:
    """−ln p, by which an exponential magnifies the error of its argument."""
    return -math.log(max(float(p.value), facts.floor))


def widened(expected: Expected, share: float, margin: float = 0) -> Expected:
    low, high = expected.low, expected.high
    return Expected(
        expected.value, low - abs(low) * share - margin, high + abs(high) * share + margin
    )
