"""Pearson's r: in double-double where that is provably enough, and otherwise exactly."""

import math
from fractions import Fraction
from operator import mul
from typing import Any

import numpy as np

from nr_port._support.types import Array, Numbers
from nr_port.stats._arrays import Column
from nr_port.stats._columns import as_column
from nr_port.stats._integers import nearest_over_root
from nr_port.stats._kernels import kernels
from nr_port.stats._missing import usable_rows, warn_undefined
from nr_port.stats._options import Alternative, Method, NanPolicy, Options, Rng
from nr_port.stats._pairs import check_lengths
from nr_port.stats._permutation import monte_carlo_tail
from nr_port.stats._results import CorrelationResult
from nr_port.stats._tails import UNDEFINED, Tail, is_as_extreme, student_tail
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

    That p is exact for normal data. "permutation" needs no such assumption.

    >>> result = pearson([1, 2, 3, 4], [1, 3, 2, 4])
    >>> result.statistic, round(result.pvalue, 12)
    (0.8, 0.2)
    """
    options = Options(alternative, method, nan_policy, n_resamples, rng, workers).checked()
    first, second = as_column("x", x), as_column("y", y)
    check_lengths(first, second)
    return pearson_of_columns(first, second, options)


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
        tail = UNDEFINED
    elif method == "permutation":
        tail = _shuffled_tail(a, b, options)
    else:
        tail = student_tail(t, n - 2, options.alternative, log_t)
    return CorrelationResult(r, *tail, n, method, options.alternative, "pearson")


def coefficient(x: Array, y: Array, workers: int | None) -> Coefficient:
    found = _certain_coefficient(x, y, workers)
    if found[0] == found[0] or len(x) < 2 or not (is_finite(x) and is_finite(y)):
        return found
    xy, xx, yy = _exact_centred_sums(x, y)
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


def _exact_centred_sums(x: Array, y: Array) -> tuple[int, int, int]:
    """Sxy, Sxx and Syy, with each column scaled by a factor that ignores the order of rows."""
    if x.dtype.kind == "O" or y.dtype.kind == "O":
        a, b = _as_integers(x), _as_integers(y)
        sums = [sum(a), sum(b), sum(map(mul, a, a)), sum(map(mul, b, b)), sum(map(mul, a, b))]
    else:
        packed = kernels.exact_sums(x, y)
        size = len(packed) // 5
        parts = (packed[k * size : (k + 1) * size] for k in range(5))
        sums = [int.from_bytes(part, "little", signed=True) for part in parts]
    sum_x, sum_y, xx, yy, xy = sums
    n = len(x)
    return n * xy - sum_x * sum_y, n * xx - sum_x * sum_x, n * yy - sum_y * sum_y


def _as_integers(values: Array) -> list[int]:
    ratios = [Fraction(value) for value in values.tolist()]
    scale = math.lcm(*{ratio.denominator for ratio in ratios})
    return [ratio.numerator * (scale // ratio.denominator) for ratio in ratios]


def _standardised(values: Array) -> Array:
    """Centred and of unit length, to within a few roundings whatever the offset or scale."""
    integers = _as_integers(values)
    n, total = len(integers), sum(integers)
    centred = [n * value - total for value in integers]
    largest = max(map(abs, centred))
    scaled: Array = np.array([value / largest for value in centred])
    return scaled / math.sqrt(scaled @ scaled)


def _shuffled_tail(x: Array, y: Array, options: Options) -> Tail:
    a, b = _standardised(x), _standardised(y)
    observed, exactly_observed = float(a @ b), _exact_centred_sums(x, y)[0]
    doubt = (len(a) + 8) * 2.0**-50
    rows = np.arange(len(a))

    def draw_is_hit(generator: np.random.Generator) -> Any:
        generator.shuffle(rows)
        r = float(a @ b[rows])
        # Rounding must not decide whether a draw ties with the observed r.
        if abs(abs(r) - abs(observed)) < doubt:
            exactly = _exact_centred_sums(x, y[rows])[0]
            return is_as_extreme(exactly, exactly_observed, options.alternative)
        return is_as_extreme(r, observed, options.alternative)

    return monte_carlo_tail(draw_is_hit, options)
