"""The book's formula for the p of a 2-D Kolmogorov-Smirnov test, and where it goes wrong."""

import math
from collections.abc import Sequence

import numpy as np

from nr_port.stats._input.variable import Pair
from nr_port.stats._pvalues.tails import UNDEFINED, Tail, kolmogorov_tail
from nr_port.stats._sums.pearson import is_finite, pearson_estimate
from nr_port.stats._sums.ranks import rank_estimate, ranked_pair
from nr_port.stats._warnings import ApproximationWarning, warn

_FEWEST_TRUSTED = 20
# An error this large in the formula's divisor moves a p of 0.05 by a third.
_MOST_THROWN = 0.04
# About where a test at 5% comes to reject 7% of normal samples, in points of the larger sample:
# with no correlation, at any correlation, and how fast the one falls to the other with r².
_MOST_IF_UNCORRELATED, _MOST_AT_ANY_CORRELATION, _FALL = 2500, 300, 6
# The same happens once one sample is so many times the other, and has so many points.
_MOST_UNEQUAL, _FEWEST_IF_UNEQUAL = 4, 200
_ROWS_TO_RANK = 10_000
TIED = "many of the points are tied, which can make it far too large"


class Formula:
    """Equation 14.7.1, for one sample or two."""

    def __init__(self, samples: Sequence[Pair], is_tied: bool = False) -> None:
        sizes = [sample.n for sample in samples]
        self._effective_n = sizes[0] if len(sizes) == 1 else math.prod(sizes) / sum(sizes)
        self._is_finite = all(is_finite(sample.x) and is_finite(sample.y) for sample in samples)
        # Why it does not hold its level on these samples, whatever their D.
        self.faults = (
            ["it needs finite coordinates"] if self._effective_n >= _FEWEST_TRUSTED else []
        )
        if self._is_finite:
            self._unexplained = sum(map(_unexplained, samples)) / len(samples)
            self.faults = self._drift_and_outliers(samples)
        if is_tied and self._effective_n >= _FEWEST_TRUSTED:
            self.faults = [TIED]  # which outweighs any drift the other way

    def tail(self, d: float, remedy: str, other_faults: Sequence[str] = ()) -> Tail:
        """With one warning for all the reasons not to trust it."""
        if not self._is_finite:
            warn(
                "the asymptotic p is undefined, because it needs finite coordinates and a point "
                f"has an infinite one; {remedy}"
            )
            return UNDEFINED
        n, faults = self._effective_n, [*other_faults, *self.faults]
        if n < _FEWEST_TRUSTED:
            faults.append(
                f"the effective n is {n:.3g}, under {_FEWEST_TRUSTED}, which is too few points "
                "for the book's formula"
            )
        if faults:
            warn(f"the asymptotic p is rough: {'; '.join(faults)}; {remedy}", ApproximationWarning)
        return kolmogorov_tail(d * math.sqrt(n) / _divisor(self._unexplained, n))

    def _drift_and_outliers(self, samples: Sequence[Pair]) -> list[str]:
        n, unexplained, faults = self._effective_n, self._unexplained, []
        r_squared = sum(_r_from_ranks(sample) ** 2 for sample in samples) / len(samples)
        thrown = abs(_divisor(unexplained, n) / _divisor(1 - r_squared, n) - 1)
        if thrown > _MOST_THROWN and n >= _FEWEST_TRUSTED:
            faults.append(
                "outliers or long tails distort Pearson's r, on which the book's formula depends "
                f"(|r| is {math.sqrt(1 - unexplained):.2f}, but the ranks suggest "
                f"{math.sqrt(r_squared):.2f})"
            )
        # One sample against a model is like two of twice its size.
        sizes = [sample.n for sample in samples] if len(samples) == 2 else [2 * n]
        most = max(_MOST_IF_UNCORRELATED * math.exp(-_FALL * r_squared), _MOST_AT_ANY_CORRELATION)
        if max(sizes) > most:
            faults.append("it drifts too low in samples this large, and so overstates significance")
        elif max(sizes) > max(_MOST_UNEQUAL * min(sizes), _FEWEST_IF_UNEQUAL):
            faults.append(
                "it drifts too low in samples of such unequal sizes, and so overstates significance"
            )
        return faults


def _divisor(unexplained: float, effective_n: float) -> float:
    return 1 + math.sqrt(unexplained) * (0.25 - 0.75 / math.sqrt(effective_n))


def _unexplained(sample: Pair) -> float:
    """1 − r², in which a constant counts as r = 0."""
    found = pearson_estimate(np.ascontiguousarray(sample.x), np.ascontiguousarray(sample.y))
    r: float = found.statistic
    if abs(r) > 0.5:  # this form keeps its digits near r = 1
        return float((r / found.tested) ** 2 * (sample.n - 2))
    return 1 if math.isnan(r) else 1 - r * r


def _r_from_ranks(sample: Pair) -> float:
    """The r of a normal cloud with this one's Spearman's rho. D depends on ranks alone."""
    rows = slice(None, None, 1 + sample.n // _ROWS_TO_RANK)
    rankings = ranked_pair("spearman", sample.x[rows].copy(), sample.y[rows].copy())
    rho = rank_estimate("spearman", rankings).statistic
    return 2 * math.sin(math.pi * rho / 6) if rho == rho else 0
