"""Kendall's tau for a table of counts."""

import math
from typing import cast

from nr_port._support.types import Numbers
from nr_port.stats._correlation.result import result_of, undefined_result
from nr_port.stats._guesses import with_advice
from nr_port.stats._input.counts import as_counts
from nr_port.stats._options import Alternative, Method, Options, Rng
from nr_port.stats._pvalues.choice import Chooser
from nr_port.stats._results import KendallResult
from nr_port.stats._sums.ranks import table_estimate
from nr_port.stats._sums.summaries import CountTable


@with_advice
def kendall_table(
    table: Numbers,
    *,
    continuity: bool = False,
    alternative: Alternative = "two-sided",
    method: Method = "auto",
    n_resamples: int = 9999,
    rng: Rng = None,
) -> KendallResult:
    """Compute and test Kendall's tau-b from a table of counts.

    The result is the one that `kendall` would give for the observations that were counted, except
    that a permutation test draws random tables with the same row and column totals.

    Args:
        table: Whole-number counts of any size, without totals. The rows are the values of x and the
            columns are the values of y, both in ascending order.
        continuity: Whether the asymptotic test first moves the score one unit towards zero, as
            Stata does.
        alternative: "two-sided", "greater" (the correlation is positive) or "less" (it is
            negative).
        method: How the p-value is found: "auto", "asymptotic", "exact" or "permutation". See
            `kendall`.
        n_resamples: The number of random draws in a permutation test.
        rng: A seed or a NumPy Generator for those draws.

    Returns:
        A `KendallResult`, whose `statistic` is tau-b.

    >>> kendall_table([[3, 1], [1, 3]]).statistic
    0.5
    """
    options = Options(alternative, method, "raise", n_resamples, rng).checked()
    chooser = Chooser("kendall", options)
    counts = CountTable(as_counts(table))
    estimate = table_estimate(counts, continuity)
    if math.isnan(estimate.statistic):
        cause = "all the counts are in one row or one column, so the result is NaN"
        return cast(KendallResult, undefined_result(chooser, estimate.n, cause))
    used, tail = chooser.for_one(estimate, counts, "the table")
    result = result_of(chooser, estimate, used, tail)._with_summary(counts.codes())
    return cast(KendallResult, result)
