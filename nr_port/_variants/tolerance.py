"""A right answer, with the range that rounding can explain."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from nr_port._support.compare import right_digits
from nr_port._variants.rounding import least_kept, loosest, rounding
from nr_port._variants.shapes import Line, Points
from nr_port._variants.truth import Truth
from nr_port.oracle.internal import Mpf, mp, to_mpf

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
        """Count an answer's right digits. An undefined value, or one that underflows, has None."""
        if isinstance(self.value, list) or got is None:
            return _ALL_DIGITS * self.admits(got)
        if self.is_undefined or (abs(self.value) < floor and self.admits(got)):
            return None
        error = abs(float(self.value - got) / (float(self.value) or math.nan))
        if not 1e-30 < error < math.inf:
            return min(right_digits(got, self.value), _ALL_DIGITS)
        return min(max(-math.log10(error), 0.0), _ALL_DIGITS)


UNDEFINED = Expected(math.nan)


def near(value: Any, allowance: float) -> Expected:
    if hasattr(value, "denominator"):
        with mp.workdps(30):
            value = to_mpf(value)
    return Expected(value, float(value) - allowance, float(value) + allowance)


def between(value: Any, *bounds: Any) -> Expected:
    ends = [float(end) for end in (value, *bounds)]
    return Expected(value, min(ends), max(ends))


def tail(truth: Truth, function: Callable[[Any], Mpf], at: Any, least: Any, most: Any) -> Expected:
    """A p whose argument may lie anywhere from `least` to `most`, and whose formula rounds too."""
    with mp.workdps(25):
        return with_rounding(truth, between(*map(function, (at, least, most))))


def with_rounding(truth: Truth, p: Expected) -> Expected:
    # The logarithms of gamma functions grow as n·ln n, and then cancel.
    rows = len(truth.x) if isinstance(truth, Points) else 0
    roundings = 16 * (8 + depth(truth, p) + rows * math.log(rows + 1))
    return widened(p, min(rounding(truth) * roundings, 10 * loosest(truth)), least_kept(truth))


def fitted(truth: Truth, p: Expected) -> Expected:
    """Widen a p to allow for betai's stopping rule, and for the book's eight-digit √2."""
    if p.is_undefined:
        return p
    if truth.side != "two-sided" and p.low > 0.5:  # it is 1 less a tail
        return widened(p, 0, 1e-5 * (1 - p.low))
    return widened(p, 4e-6 + 6e-8 * depth(truth, p))


def floored(truth: Truth, p: Expected, floor: float) -> Expected:
    """Under the floor any smaller p will do. Whoever needs one has lost the last bits of 1 too."""
    if not floor or p.is_undefined:
        return p
    p = Expected(p.value, 0, max(p.high, floor)) if p.low < floor else p
    # An exact K-S distribution takes a step for each point, and 1 less it keeps every rounding.
    roundings = 32 * truth.size if isinstance(truth, Line) else 32
    return widened(p, 0, roundings * min(floor, rounding(truth)))


def depth(truth: Truth, p: Expected) -> float:
    """−ln p, by which an exponential magnifies the error of its argument."""
    return -math.log(max(float(p.value), least_kept(truth)))


def widened(expected: Expected, share: float, margin: float = 0) -> Expected:
    low, high = expected.low, expected.high
    return Expected(
        expected.value, low - abs(low) * share - margin, high + abs(high) * share + margin
    )
