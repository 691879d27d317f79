"""Pearson's test."""

from nr_port._support.types import Numbers
from nr_port.stats._batch import along_axis
from nr_port.stats._batch_input import Batch, as_batch
from nr_port.stats._fitness import is_too_short, is_unfit, warn_unfit
from nr_port.stats._kept import HighMoments
from nr_port.stats._missing import usable_rows, warn_undefined
from nr_port.stats._options import Alternative, Axis, Method, NanPolicy, Options, Rng
from nr_port.stats._pairs import paired_columns
from nr_port.stats._pearson_shuffle import shuffled_tail
from nr_port.stats._pearson_sums import (
    NO_COEFFICIENT,
    any_coefficient,
    certain_coefficient,
    is_finite,
)
from nr_port.stats._results import CorrelationResult
from nr_port.stats._tails import UNDEFINED, student_tail

NO_EXACT_TEST = "only Spearman and Kendall have one, not Pearson"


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
    options = Options(alternative, method, nan_policy, n_resamples, rng, workers).checked()
    used = options.plain_method(NO_EXACT_TEST)
    if axis is not ...:
        if isinstance(found := as_batch(x, y, axis), Batch):
            return along_axis("pearson", found, options)
        x, y = found
    first, second = paired_columns(x, y)
    a, b, coefficient = first.values, second.values, NO_COEFFICIENT
    # Hoping for no NaN saves a pass over the data; one that is there spoils r.
    if (
        first.masked is None
        and first.null is None
        and second.masked is None
        and second.null is None
    ):
        coefficient = certain_coefficient(a, b, workers)
    if coefficient.r != coefficient.r:
        rows = len(a)
        (a, b), propagates = usable_rows("xy", (first, second), nan_policy)
        if not propagates:
            is_tried = coefficient is not NO_COEFFICIENT and len(a) == rows
            coefficient = any_coefficient(a, b, workers, coefficient if is_tried else None)
            if coefficient.r != coefficient.r:
                finite = is_finite(a) and is_finite(b)
                warn_undefined(len(a), f"an input is {'constant' if finite else 'infinite'}")
    r, t, moments, log_t = coefficient
    n = len(a)
    if r != r:
        return CorrelationResult(r, *UNDEFINED, n, used, alternative, "pearson")
    if method == "permutation":
        tail = shuffled_tail(a, b, options)
    else:
        tail = student_tail(t, n - 2, alternative, log_t)
    if method == "auto" and (is_unfit(n, *moments[:4]) or is_too_short(n, r, False)):
        warn_unfit("x and y", "'permutation'")
    return CorrelationResult(r, *tail, n, used, alternative, "pearson")._keeping(
        HighMoments(*moments)
    )
