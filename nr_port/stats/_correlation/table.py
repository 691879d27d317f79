"""Kendall's tau for a table of counts."""

import math
from typing import cast

from nr_port._support.types import Numbers
from nr_port.stats._correlation.result import result_of, undefined_result
from nr_port.stats._input.counts import as_counts
from nr_port.stats._options import Alternative, Method, Options, Rng
from nr_port.stats._pvalues.choice import Chooser
from nr_port.stats._results import KendallResult
from nr_port.stats._sums.ranks import table_estimate
from nr_port.stats._sums.summaries import CountTable


def kendall_table(
    table: Numbers,
    *,
    continuity: bool = False,
    alternative: Alternative = "two-sided",
    method: Method = "auto",
    n_resamples: int = 9999,
    rng: Rng = None,
) -> KendallResult:
    """`kendall` for a table of whole counts, of any size, whose rows and columns are in order.

    The rows are x. The p is the one that `kendall` gives for the observations that were counted,
    but "permutation" draws tables with the same margins. Leave out any totals.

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
