"""Pearson's r, Spearman's rho and Kendall's tau: from the input to a coefficient, p and result."""

import math
from dataclasses import replace
from typing import cast

from nr_port._support.types import Numbers
from nr_port.stats._correlation.batch import along_axis
from nr_port.stats._correlation.result import result_of, undefined_result
from nr_port.stats._input.batch import Batch, as_batch
from nr_port.stats._input.reading import paired_variables
from nr_port.stats._input.variable import Pair, usable_rows
from nr_port.stats._options import Alternative, Axis, Method, NanPolicy, Options, Rng
from nr_port.stats._pvalues.choice import Chooser
from nr_port.stats._results import CorrelationResult, KendallResult
from nr_port.stats._sums.pearson import is_finite, pearson_estimate, quick_estimate
from nr_port.stats._sums.ranks import rank_estimate, ranked_pair
from nr_port.stats._sums.summaries import HighMoments, Sample, Summary

_CONSTANT = "an input is constant, so the result is NaN; x and y must both vary in the rows used"
_INFINITE = (
    "an input is infinite in some row, so the result is NaN; leave that row out, or use spearman "
    "or kendall, which can rank an infinity"
)


def pearson(
    x: Numbers,
    y: Numbers,
    *,
    axis: Axis = ...,
    alternative: Alternative = "two-sided",
    method: Method = "auto",
    nan_policy: NanPolicy = "propagate",
    n_resamples: int = 9999,
    rng: Rng = None,
    workers: int | None = None,
) -> CorrelationResult:
    """Pearson's r, tested by Student's t = r·√((n − 2)/(1 − r²)) on n − 2 degrees of freedom.

    That p is exact for normal data. "auto" gives it too, and warns where the columns are too
    far from normal for it. "permutation" needs no such assumption.

    >>> result = pearson([1, 2, 3, 4], [1, 3, 2, 4])
    >>> result.statistic, round(result.pvalue, 12)
    (0.8, 0.2)
    """
    options = Options(alternative, method, nan_policy, n_resamples, rng, workers)
    return _correlate("pearson", x, y, axis, options)


def spearman(
    x: Numbers,
    y: Numbers,
    *,
    axis: Axis = ...,
    alternative: Alternative = "two-sided",
    method: Method = "auto",
    nan_policy: NanPolicy = "propagate",
    n_resamples: int = 9999,
    rng: Rng = None,
    workers: int | None = None,
) -> CorrelationResult:
    """Spearman's rho, which is Pearson's r on midranks.

    The asymptotic p is from the same t as Pearson's. The exact p is the share of all pairings
    that are at least as extreme, for up to 20 rows, or more with heavy ties. "auto" is exact up
    to 12, and for a perfect order. Where the asymptotic p would be far off, it is exact if that is
    cheap, or else warns.

    >>> result = spearman([1, 2, 3, 4], [2, 5, 11, 12])
    >>> result.statistic, result.pvalue == 2 / 24, result.method
    (1.0, True, 'exact')
    """
    options = Options(alternative, method, nan_policy, n_resamples, rng, workers)
    return _correlate("spearman", x, y, axis, options)


def kendall(
    x: Numbers,
    y: Numbers,
    *,
    axis: Axis = ...,
    continuity: bool = False,
    alternative: Alternative = "two-sided",
    method: Method = "auto",
    nan_policy: NanPolicy = "propagate",
    n_resamples: int = 9999,
    rng: Rng = None,
    workers: int | None = None,
) -> KendallResult:
    """Kendall's tau-b, with tau-a, the score S and its standard error corrected for ties.

    The asymptotic p is normal with z = S/se, as in SciPy. `continuity` first moves S one
    towards zero, as Stata does. The exact p is for up to 20 rows, 500 without ties, or more
    with heavy ties. "auto" is exact up to 12, and for a perfect order. Where the asymptotic p
    would be far off, it is exact if that is cheap, or else warns.

    >>> result = kendall([1, 2, 3, 4, 5], [1, 3, 2, 4, 5])
    >>> result.statistic, result.score, result.pvalue == 10 / 120
    (0.8, 8, True)
    """
    options = Options(alternative, method, nan_policy, n_resamples, rng, workers, continuity)
    return cast(KendallResult, _correlate("kendall", x, y, axis, options))


def _correlate(
    coefficient: str, x: Numbers, y: Numbers, axis: Axis, options: Options
) -> CorrelationResult:
    chooser = Chooser(coefficient, options.checked())
    if axis is not ...:
        if isinstance(found := as_batch(x, y, axis), Batch):
            return along_axis(found, replace(chooser, tests=max(math.prod(found.shape), 1)))
        x, y = found
    x, y = paired_variables(x, y)
    quick = quick_estimate(x, y, options.workers) if coefficient == "pearson" else None
    pair = Pair(x.values, y.values) if quick else usable_rows(x, y, options.nan_policy)
    del x, y  # they may be copies, and a sort can use the memory
    if pair.propagates_nan:
        return undefined_result(chooser, pair.n)

    sample: Sample
    summary: Summary
    if coefficient == "pearson":
        sample, estimate = pair, quick or pearson_estimate(pair.x, pair.y, options.workers)
        summary = HighMoments.of(estimate)
    else:
        sample = summary = ranked_pair(coefficient, pair.x, pair.y, options.workers)
        estimate = rank_estimate(coefficient, sample, options.continuity)
    if math.isnan(estimate.statistic):
        is_constant = coefficient != "pearson" or (is_finite(pair.x) and is_finite(pair.y))
        return undefined_result(chooser, pair.n, _CONSTANT if is_constant else _INFINITE)

    method, tail = chooser.for_one(estimate, sample, "x and y")
    return result_of(chooser, estimate, method, tail)._with_summary(summary)
