"""Pearson's r: in double-double where that is provably enough, and otherwise exactly."""

import math

import numpy as np

from nr_port._support.types import Array, Numbers
from nr_port.stats._arrays import Column
from nr_port.stats._fitness import is_too_short, is_unfit, warn_unfit
from nr_port.stats._integers import nearest_over_root
from nr_port.stats._kept import HighMoments
from nr_port.stats._kernels import kernels
from nr_port.stats._missing import usable_rows, warn_undefined
from nr_port.stats._options import Alternative, Method, NanPolicy, Options, Rng
from nr_port.stats._pairs import paired_columns
from nr_port.stats._pearson_shuffle import shuffled_tail
from nr_port.stats._pearson_sums import exact_centred_sums, standardised
from nr_port.stats._results import CorrelationResult
from nr_port.stats._tails import UNDEFINED, student_tail
from nr_port.stats._work import in_threads, thread_count

NO_EXACT_TEST = "only Spearman and Kendall have one, not Pearson"
# r, Student's t, and ln |t| where t may be too large for a double.
Coefficient = tuple[float, float, float | None]

_ROWS_FOR_ONE_SORTED = 10


def pearson(
    x: Numbers,
    y: Numbers,
    *,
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
    options = Options(alternative, method, nan_policy, n_resamples, rng, workers).checked()
    result = pearson_of_columns(*paired_columns(x, y), options)
    n, moments = result.n, result._kept if method == "auto" else None
    if moments and (is_unfit(n, *moments[:4]) or is_too_short(n, result.statistic, False)):
        warn_unfit("x and y", "'permutation'")
    return result


def pearson_of_columns(
    x: Column, y: Column, options: Options, quiet: bool = False
) -> CorrelationResult:
    method = options.plain_method(NO_EXACT_TEST)
    a, b, n = x.values, y.values, len(x.values)
    r = math.nan
    # Hoping for no NaN saves a pass over the data; one that is there spoils r.
    is_plain = x.masked is None and x.null is None and y.masked is None and y.null is None
    if is_plain:
        r, t, log_t = _certain_coefficient(a, b, options.workers)
    if r != r:
        (a, b), propagates = usable_rows("xy", (x, y), options.nan_policy)
        n = len(a)
        if not propagates:
            r, t, log_t = coefficient(a, b, options.workers)
            if r != r and not quiet:
                finite = is_finite(a) and is_finite(b)
                warn_undefined(n, f"an input is {'constant' if finite else 'infinite'}")
    if r != r:
        return CorrelationResult(r, *UNDEFINED, n, method, options.alternative, "pearson")
    if method == "permutation":
        tail = shuffled_tail(a, b, options)
    else:
        tail = student_tail(t, n - 2, options.alternative, log_t)
    result = CorrelationResult(r, *tail, n, method, options.alternative, "pearson")
    if a.dtype.kind == "O" or b.dtype.kind == "O":
        a, b = standardised(a), standardised(b)
    return result._keeping(HighMoments(*kernels.high_moments(a, b)))


def coefficient(x: Array, y: Array, workers: int | None) -> Coefficient:
    found = _certain_coefficient(x, y, workers)
    if found[0] == found[0] or len(x) < 2 or not (is_finite(x) and is_finite(y)):
        return found
    xy, xx, yy = exact_centred_sums(x, y)
    if xx == 0 or yy == 0:
        return math.nan, math.nan, None
    r, unexplained, freedom = nearest_over_root(xy, xx * yy), xx * yy - xy * xy, len(x) - 2
    if unexplained == 0:
        return r, r * math.inf, None
    t = nearest_over_root(xy * freedom, unexplained * freedom)
    if math.isfinite(t):
        return r, t, None
    return r, t, (math.log(xy * xy * freedom // unexplained)) / 2


def _certain_coefficient(x: Array, y: Array, workers: int | None) -> Coefficient:
    if x.dtype.kind == "O" or y.dtype.kind == "O":
        return math.nan, math.nan, None
    parts = thread_count(workers, len(x) / _ROWS_FOR_ONE_SORTED)
    if parts == 1:
        r, t = kernels.pearson(x, y)
    else:
        pieces = range(4 * parts)  # so that a thread which starts late takes fewer
        moments = in_threads(lambda k: kernels.moments(x, y, k, len(pieces)), pieces, parts)
        r, t = kernels.pearson(x, y, b"".join(moments))
    return r, t, None


def is_finite(values: Array) -> bool:
    return values.dtype.kind in "iu" or not ((values == np.inf) | (values == -np.inf)).any()
