"""Pearson's r: from sums of about 27 digits where that is provably enough, and else in integers."""

import math
from fractions import Fraction
from operator import mul

import numpy as np

from nr_port._support.types import Array
from nr_port.stats._input.variable import Variable
from nr_port.stats._kernels import kernels
from nr_port.stats._sums.estimate import Estimate
from nr_port.stats._sums.integers import nearest_over_root
from nr_port.stats._threads import in_threads, thread_count

# Summing this many rows takes as long as sorting one.
_ROWS_FOR_ONE_SORTED = 10


def pearson_estimate(x: Array, y: Array, workers: int | None = 1) -> Estimate:
    """For variables with no NaN."""
    n, has_objects = len(x), x.dtype.kind == "O" or y.dtype.kind == "O"
    found = Estimate(n) if has_objects else _from_one_pass(x, y, workers)
    if not math.isnan(found.statistic) or n < 2 or not (is_finite(x) and is_finite(y)):
        return found
    xy, xx, yy = exact_centred_sums(x, y)
    if xx == 0 or yy == 0:
        return Estimate(n)
    if has_objects:  # for the higher moments
        found = _from_one_pass(standardised(x), standardised(y), 1)
    r, unexplained = nearest_over_root(xy, xx * yy), xx * yy - xy * xy
    if unexplained == 0:
        return found._replace(statistic=r, tested=r * math.inf)
    t = nearest_over_root(xy * (n - 2), unexplained * (n - 2))
    log_t = 0 if math.isfinite(t) else math.log(xy * xy * (n - 2) // unexplained) / 2
    return found._replace(statistic=r, tested=t, log_t=log_t)


def quick_estimate(x: Variable, y: Variable, workers: int | None) -> Estimate | None:
    """If one pass over all the rows gives r, then no value is NaN, and none need be looked for."""
    if any(v.masked is not None or v.null is not None or v.values.dtype == object for v in (x, y)):
        return None
    found = _from_one_pass(x.values, y.values, workers)
    return None if math.isnan(found.statistic) else found


def _from_one_pass(x: Array, y: Array, workers: int | None) -> Estimate:
    """r is NaN if the pass cannot vouch for its last bit."""
    threads = thread_count(workers, len(x) / _ROWS_FOR_ONE_SORTED)
    moments = []
    if threads > 1:
        pieces = range(4 * threads)  # so that a thread which starts late takes fewer
        moments = in_threads(lambda k: kernels.moments(x, y, k, len(pieces)), pieces, threads)
    return Estimate(**kernels.pearson(x, y, b"".join(moments)))


def is_finite(values: Array) -> bool:
    return values.dtype.kind in "iub" or not ((values == np.inf) | (values == -np.inf)).any()


def exact_centred_sums(x: Array, y: Array) -> tuple[int, int, int]:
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


def standardised(values: Array) -> Array:
    """Centred and of unit length, to within a few roundings whatever the offset or scale."""
    integers = _as_integers(values)
    n, total = len(integers), sum(integers)
    centred = [n * value - total for value in integers]
    largest = max(map(abs, centred))
    scaled: Array = np.array([value / largest for value in centred])
    return scaled / math.sqrt(scaled @ scaled)
