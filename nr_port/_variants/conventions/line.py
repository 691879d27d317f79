"""Right answers for the one-dimensional K-S tests."""

import math
import warnings
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from nr_port._variants.conventions.convention import THE_BOOK, Convention
from nr_port._variants.conventions.routines import true_outputs
from nr_port._variants.rarity import COMMONEST
from nr_port._variants.rounding import loosest, rounding
from nr_port._variants.shapes import Line
from nr_port._variants.stephens import stephens_factor
from nr_port._variants.tolerance import Expected, near, tail, widened
from nr_port.oracle.internal import kolmogorov_tail, mp, to_mpf

# SciPy's exact p for two samples stops at this size, and ours at this product of the sizes.
_MOST_FOR_EXACT, _MOST_PAIRS_WITH_TIES = 10_000, 250_000


def line_distance(truth: Line) -> Expected:
    """A running sum of shares may round at every point."""
    allowance = min(rounding(truth) * (8 + truth.size), loosest(truth) / 100)
    return near(true_outputs(truth)["d"], allowance)


def _of_distance(truth: Line, function: Callable[[Any], Any]) -> Expected:
    d = line_distance(truth)
    return tail(truth, function, d.value, max(d.low, 0), min(d.high, 1))


def _asymptotic(factor: Callable[[Any], Any], truth: Line) -> Expected:
    """`factor` gives, from √N, what D is multiplied by."""

    def formula(d: Any) -> Any:
        root = mp.sqrt(to_mpf(truth.effective_n))
        return kolmogorov_tail(factor(root) * d)

    return _of_distance(truth, formula)


def one_sample_p(truth: Line) -> Expected | None:
    """The oracle has neither exact distribution, so these two are SciPy's."""
    from scipy import stats

    n = round(truth.effective_n)
    # Its own rounding moves SciPy's p by over 1e-12 between neighbouring values of D.
    return widened(_of_distance(truth, lambda d: stats.kstwo.sf(float(d), n)), 1e-9) if n else None


def two_sample_p(truth: Line) -> Expected | None:
    from scipy import stats

    if truth.is_one_sample or truth.size > _MOST_FOR_EXACT:
        return None
    with warnings.catch_warnings(action="ignore"):  # of a p that rounds to just over 1
        p = stats.ks_2samp(*truth.arguments.values(), method="exact").pvalue
    return _of_distance(truth, lambda _: p)


def two_sample_p_with_ties(truth: Line) -> Expected | None:
    """The share of all relabellings with a D as large, measured only where a run of ties ends."""
    if truth.is_one_sample:
        return None
    x, y = truth.arguments.values()
    if len(set(x + y)) == len(x + y):
        return None
    p = share_of_relabellings(truth, float(true_outputs(truth)["d"]))
    return None if p is None else widened(_of_distance(truth, lambda _: p), 1e-12)


def share_of_relabellings(truth: Line, d: float, sign: int = 0) -> float | None:
    """Return the share with a gap of d or more. A sign of 1 means D+, and −1 means D−."""
    x, y = truth.arguments.values()
    n1, n2, ends = len(x), len(y), np.cumsum(np.unique(x + y, return_counts=True)[1])
    if n1 * n2 > _MOST_PAIRS_WITH_TIES:
        return None
    if n1 > n2:
        n1, n2, sign = n2, n1, -sign
    gap = round(d * n1 * n2)
    # The chance of each count from the first sample so far, by ways that have not yet met the gap.
    firsts, chances = np.arange(n1 + 1), np.eye(1, n1 + 1)[0]
    p, measured = 0.0, set(ends.tolist())
    for taken in range(n1 + n2):
        left = n1 + n2 - taken
        from_first = chances * (n1 - firsts) / left
        chances = chances * np.maximum(n2 - (taken - firsts), 0) / left
        chances[1:] += from_first[:-1]
        if taken + 1 in measured:
            lead = firsts * n2 - (taken + 1 - firsts) * n1
            has_met = (sign * lead if sign else abs(lead)) >= gap
            p += float(chances[has_met].sum())
            chances[has_met] = 0
    return min(p, 1.0)


def limit_as_in_r(truth: Line) -> Expected:
    """R sums the limit to six decimals, and under 1 it keeps only the first term."""
    root = math.sqrt(truth.effective_n)

    def formula(d: Any) -> float:
        lam = root * float(d)
        if lam >= 1:
            return float(kolmogorov_tail(mp.mpf(lam)))
        return (
            1 - math.sqrt(2 * math.pi) / lam * math.exp(-((math.pi / lam) ** 2) / 8) if lam else 1
        )

    return _of_distance(truth, formula)


BY_STEPHENS = Convention(
    "asymptotic p by equation 14.3.9",
    partial(_asymptotic, stephens_factor),
    programs=(THE_BOOK,),
    rarity=COMMONEST,
)
BY_THE_LIMIT = Convention(
    "asymptotic p from √N·D alone",
    partial(_asymptotic, lambda root: root),
    programs=("Stata's ksmirnov", "SciPy for one sample with method='asymp'"),
)
# From the commonest.
P_VALUES = [
    BY_STEPHENS,
    BY_THE_LIMIT,
    Convention(
        "p from the exact distribution of one sample's D",
        one_sample_p,
        ("SciPy", "R for one untied sample of under 100"),
    ),
    Convention("exact p for two untied samples", two_sample_p, ("SciPy", "R")),
    Convention("exact p for two samples, allowing for ties", two_sample_p_with_ties, ("R",)),
    Convention("asymptotic p from √N·D, with one term under 1, as in R", limit_as_in_r, ("R",)),
]
