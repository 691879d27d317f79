"""Spearman's rho."""

import math

from nr_port._support.types import Numbers
from nr_port.stats._batch import along_axis
from nr_port.stats._batch_input import Batch, as_batch
from nr_port.stats._kept import Rankings
from nr_port.stats._kernels import kernels
from nr_port.stats._missing import warn_undefined
from nr_port.stats._options import Alternative, Axis, Method, NanPolicy, Options, Rng
from nr_port.stats._pairs import ranked_pair
from nr_port.stats._rank_tests import counted_tail
from nr_port.stats._results import CorrelationResult
from nr_port.stats._tails import UNDEFINED, student_tail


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
    to 12. Where ties make the asymptotic p unfit, it is exact if that is cheap, or else warns.

    >>> result = spearman([1, 2, 3, 4], [2, 5, 11, 12])
    >>> result.statistic, result.pvalue == 2 / 24, result.method
    (1.0, True, 'exact')
    """
    options = Options(alternative, method, nan_policy, n_resamples, rng, workers).checked()
    if axis is not ...:
        if isinstance(found := as_batch(x, y, axis), Batch):
            return along_axis("spearman", found, options)
        x, y = found
    n, rank_x, rank_y = ranked_pair(x, y, True, options)
    if rank_x is not None:
        rho, t = kernels.spearman(rank_x, rank_y)
        if rho == rho:
            pair = Rankings(rank_x, rank_y)
            used, tail = counted_tail("spearman", pair, n, options)
            tail = tail or student_tail(t, n - 2, alternative)
            return CorrelationResult(rho, *tail, n, used, alternative, "spearman")._keeping(pair)
        warn_undefined(n)
    used = options.rank_method(n)
    return CorrelationResult(math.nan, *UNDEFINED, n, used, alternative, "spearman")
