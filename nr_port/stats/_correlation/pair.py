"""Pearson's r, Spearman's rho and Kendall's tau: from the input to a coefficient, p and result."""

import math
from dataclasses import replace
from typing import cast

from nr_port._support.types import Numbers
from nr_port.stats._correlation.batch import along_axis
from nr_port.stats._correlation.result import result_of, undefined_result
from nr_port.stats._guesses import with_advice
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


@with_advice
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
    """Compute Pearson's correlation coefficient r, and test whether x and y are independent.

    The asymptotic p-value comes from Student's t = r·√((n − 2)/(1 − r²)) on n − 2 degrees of
    freedom, and is exact for normal data. To test a published r without its data, use `pearson_t`.

    Args:
        x, y: The paired observations: lists, arrays or data frame columns of equal length.
        axis: The axis along which the observations run, for many tests at once. The fields of the
            result are then arrays. None flattens x and y. If it is left out, x and y must be
            one-dimensional.
        alternative: "two-sided", "greater" (the correlation is positive) or "less" (it is
            negative).
        method: How the p-value is found. "asymptotic" is the t test. "auto" is the same, but warns
            if the data are too far from normal for it. "permutation" does not assume normal data.
        nan_policy: What a missing value does: "propagate" makes the result NaN, "omit" leaves its
            row out, and "raise" raises a ValueError.
        n_resamples: The number of random draws in a permutation test.
        rng: A seed or a NumPy Generator for those draws.
        workers: The largest number of threads to use, or None or -1 for every core. It never
            changes the result.

    Returns:
        A `CorrelationResult`, whose `statistic` is r.

    >>> result = pearson([1, 2, 3, 4], [1, 3, 2, 4])
    >>> result.statistic, round(result.pvalue, 12)
    (0.8, 0.2)
    """
    options = Options(alternative, method, nan_policy, n_resamples, rng, workers)
    return _correlate("pearson", x, y, axis, options)


@with_advice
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
    """Compute Spearman's rank correlation rho, and test whether x and y are independent.

    Rho is Pearson's r of the ranks, where tied values share the mean of their ranks. The asymptotic
    p-value comes from the same t test as Pearson's. The exact p-value is the fraction of all
    pairings of x with y whose rho is at least as extreme. It is available for up to 20 rows, and
    for more if there are few distinct values.

    The default method, "auto", gives the exact p-value for up to 12 rows and for a coefficient of
    ±1. Otherwise it gives the asymptotic p-value, unless that would be far off. In that case it
    gives the exact p-value if this is quick to compute, and warns if it is not.

    Args:
        x, y: The paired observations: lists, arrays or data frame columns of equal length.
        axis: The axis along which the observations run, for many tests at once. The fields of the
            result are then arrays. None flattens x and y. If it is left out, x and y must be
            one-dimensional.
        alternative: "two-sided", "greater" (the correlation is positive) or "less" (it is
            negative).
        method: How the p-value is found: "auto", "asymptotic", "exact" or "permutation".
        nan_policy: What a missing value does: "propagate" makes the result NaN, "omit" leaves its
            row out, and "raise" raises a ValueError.
        n_resamples: The number of random draws in a permutation test.
        rng: A seed or a NumPy Generator for those draws.
        workers: The largest number of threads to use, or None or -1 for every core. It never
            changes the result.

    Returns:
        A `CorrelationResult`, whose `statistic` is rho.

    >>> result = spearman([1, 2, 3, 4], [2, 5, 11, 12])
    >>> result.statistic, result.pvalue == 2 / 24, result.method
    (1.0, True, 'exact')
    """
    options = Options(alternative, method, nan_policy, n_resamples, rng, workers)
    return _correlate("spearman", x, y, axis, options)


@with_advice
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
    """Compute Kendall's rank correlation tau-b, and test whether x and y are independent.

    The score S is the number of concordant pairs of rows minus the number of discordant pairs. The
    asymptotic test divides S by its standard error, corrected for ties, and uses the normal
    distribution, as SciPy does. The exact p-value is available for up to 20 rows, for up to 500
    without ties, and for more than 20 if there are few distinct values.

    The default method, "auto", gives the exact p-value for up to 12 rows and for a coefficient of
    ±1. Otherwise it gives the asymptotic p-value, unless that would be far off. In that case it
    gives the exact p-value if this is quick to compute, and warns if it is not.

    Args:
        x, y: The paired observations: lists, arrays or data frame columns of equal length.
        axis: The axis along which the observations run, for many tests at once. The fields of the
            result are then arrays. None flattens x and y. If it is left out, x and y must be
            one-dimensional.
        continuity: Whether the asymptotic test first moves the score one unit towards zero, as
            Stata does.
        alternative: "two-sided", "greater" (the correlation is positive) or "less" (it is
            negative).
        method: How the p-value is found: "auto", "asymptotic", "exact" or "permutation".
        nan_policy: What a missing value does: "propagate" makes the result NaN, "omit" leaves its
            row out, and "raise" raises a ValueError.
        n_resamples: The number of random draws in a permutation test.
        rng: A seed or a NumPy Generator for those draws.
        workers: The largest number of threads to use, or None or -1 for every core. It never
            changes the result.

    Returns:
        A `KendallResult`, whose `statistic` is tau-b. It also has tau-a, tau-c, gamma and Somers'
        D.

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
