"""The one-dimensional Kolmogorov-Smirnov routines."""

from bisect import bisect_right
from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from nr_port._book.inputs import cdf_share
from nr_port._support.types import Cdf, Numbers
from nr_port.oracle._confirm import Exact, Mpf, confirmed, to_mpf
from nr_port.oracle._context import mp
from nr_port.oracle._exact import exact, exact_arguments
from nr_port.oracle._tails import kolmogorov_tail
from nr_port.results import KsResult

__all__ = ["ksone", "kstwo"]


class Level(NamedTuple):
    """The sample's cumulative share just below and at a value, and the cdf there."""

    value: Exact
    below: Fraction
    at: Fraction
    expected: Fraction

    @property
    def gap(self) -> Fraction:
        return max(abs(self.below - self.expected), abs(self.at - self.expected))


def levels(x: Sequence[Exact], cdf: Cdf) -> list[Level]:
    ordered, below, found = sorted(x), Fraction(0), []
    for value in dict.fromkeys(ordered):
        at = Fraction(bisect_right(ordered, value), len(x))
        (expected,) = exact(cdf_share(cdf(value)).tolist())
        found.append(Level(value, below, at, Fraction(expected)))
        below = at
    return found


def counts_up_to(x: Sequence[Exact], y: Sequence[Exact]) -> list[tuple[Exact, int, int]]:
    """Each distinct value, with how many of x and of y lie at or below it."""
    x, y = sorted(x), sorted(y)
    return [(v, bisect_right(x, v), bisect_right(y, v)) for v in sorted({*x, *y})]


def ksone(x: Numbers, cdf: Cdf, *, digits: int = 50) -> KsResult[Mpf]:
    """The true Kolmogorov-Smirnov distance between a sample and a continuous distribution.

    Args:
        x: The sample, in any order.
        cdf: The cumulative distribution function. It is called with each value as a Python number.
            Its answer is taken as exact, so the result is only as accurate as that answer.
        digits: How many significant digits must be correct.

    Returns:
        A `KsResult`. `prob` is the true value of the book's approximate formula for the p-value.

    >>> print(ksone([0.125, 0.25, 0.5, 0.625], lambda x: x).d)
    0.375
    """
    x, cdf = exact_arguments("ksone", x, cdf)
    d = max(level.gap for level in levels(x, cdf))
    return line_test(d, Fraction(len(x)), digits)


def kstwo(x: Numbers, y: Numbers, *, digits: int = 50) -> KsResult[Mpf]:
    """The true Kolmogorov-Smirnov distance between two samples.

    Unlike the book's routine, it is also correct when a value occurs in both samples.

    Args:
        x, y: The two samples, in any order. Their sizes may differ.
        digits: How many significant digits must be correct.

    Returns:
        A `KsResult`. `prob` is the true value of the book's approximate formula for the p-value.

    >>> print(kstwo([1, 2], [1, 1, 2, 2]).d)
    0.0
    """
    x, y = exact_arguments("kstwo", x, y)
    n1, n2 = len(x), len(y)
    gap = max(abs(i * n2 - j * n1) for _, i, j in counts_up_to(x, y))
    return line_test(Fraction(gap, n1 * n2), Fraction(n1 * n2, n1 + n2), digits)


def line_test(d: Fraction, n: Fraction, digits: int) -> KsResult[Mpf]:
    """d and its p by equation 14.3.9."""

    def compute() -> list[Mpf]:
        root_n = mp.sqrt(to_mpf(n))
        lam = (root_n + mp.mpf("0.12") + mp.mpf("0.11") / root_n) * to_mpf(d)
        return [to_mpf(d), kolmogorov_tail(lam)]

    return KsResult(*confirmed(digits, compute))
