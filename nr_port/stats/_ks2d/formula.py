"""The book's formula for the p of a 2-D Kolmogorov-Smirnov test, and where it goes wrong."""

import math
from collections.abc import Sequence

import numpy as np

from nr_port.stats._input.variable import Pair
from nr_port.stats._pvalues.tails import UNDEFINED, Tail, kolmogorov_tail
from nr_port.stats._sums.pearson import is_finite, pearson_estimate
from nr_port.stats._sums.ranks import rank_estimate, ranked_pair
from nr_port.stats._warnings import ApproximationWarning, warn

_FEWEST_TRUSTED, _LARGEST_TRUSTED_P = 20, 0.2
# An error this large in the formula's divisor moves a p of 0.05 by a third.
_MOST_THROWN = 0.04
_ROWS_TO_RANK = 10_000


def formula_tail(
    d: float,
    effective_n: float,
    samples: Sequence[Pair],
    instead: str,
    causes: Sequence[str] = (),
) -> Tail:
    """Equation 14.7.1, with one warning for all the reasons not to trust it."""
    if not all(is_finite(sample.x) and is_finite(sample.y) for sample in samples):
        warn(f"the asymptotic p is undefined, because it needs finite coordinates; {instead}")
        return UNDEFINED
    unexplained = sum(map(_unexplained, samples)) / len(samples)
    tail = kolmogorov_tail(d * math.sqrt(effective_n) / _divisor(unexplained, effective_n))
    if causes := [*causes, *_doubts(tail[0], effective_n, unexplained, samples)]:
        warn(f"the asymptotic p is rough: {'; '.join(causes)}; {instead}", ApproximationWarning)
    return tail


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


def _doubts(p: float, effective_n: float, unexplained: float, samples: Sequence[Pair]) -> list[str]:
    if effective_n < _FEWEST_TRUSTED:
        return [f"the effective n is {effective_n:.3g}, under {_FEWEST_TRUSTED}"]
    causes = []
    r_squared = sum(_r_from_ranks(sample) ** 2 for sample in samples) / len(samples)
    thrown = _divisor(unexplained, effective_n) / _divisor(1 - r_squared, effective_n)
    if abs(thrown - 1) > _MOST_THROWN:
        causes.append(
            f"outliers or long tails throw the Pearson's r in it, which is of size "
            f"{math.sqrt(1 - unexplained):.2f} where the ranks give {math.sqrt(r_squared):.2f}"
        )
    # About where a test at 5% comes to reject 7% of normal samples.
    if effective_n > (most := max(2000 * math.exp(-6 * r_squared), 150)):
        causes.append(
            f"it drifts too low as n grows, and the effective n is {effective_n:,.0f}, over "
            f"{most:,.0f} at this correlation"
        )
    if p > _LARGEST_TRUSTED_P:
        causes.append(
            f"it is above {_LARGEST_TRUSTED_P}, and says only that no difference is shown"
        )
    return causes
