"""Pearson's r: from sums of about 27 digits where that is provably enough, and else in integers."""

import math
from fractions import Fraction
from operator import mul
from typing import NamedTuple

import numpy as np

from nr_port._support.types import Array
from nr_port.stats._integers import nearest_over_root
from nr_port.stats._kernels import kernels
from nr_port.stats._work import in_threads, thread_count

_ROWS_FOR_ONE_SORTED = 10


class Coefficient(NamedTuple):
    r: float
    t: float
    # The fields of `HighMoments`.
    moments: tuple[float, ...]
    # ln |t|, where t is too large for a double.
    log_t: float | None = None


NO_COEFFICIENT = Coefficient(math.nan, math.nan, (math.nan,) * 5)


def certain_coefficient(x: Array, y: Array, workers: int | None) -> Coefficient:
    """From one pass. r is NaN if that cannot vouch for its last bit."""
    if x.dtype.kind == "O" or y.dtype.kind == "O":
        return NO_COEFFICIENT
    parts = thread_count(workers, len(x) / _ROWS_FOR_ONE_SORTED)
    if parts == 1:
        return Coefficient(*kernels.pearson(x, y))
    pieces = range(4 * parts)  # so that a thread which starts late takes fewer
    moments = in_threads(lambda k: kernels.moments(x, y, k, len(pieces)), pieces, parts)
    return Coefficient(*kernels.pearson(x, y, b"".join(moments)))


def any_coefficient(
    x: Array, y: Array, workers: int | None, tried: Coefficient | None = None
) -> Coefficient:
    """For columns with no NaN. `tried` is what `certain_coefficient` gave, if it has been asked."""
    found = tried or certain_coefficient(x, y, workers)
    if found.r == found.r or len(x) < 2 or not (is_finite(x) and is_finite(y)):
        return found
    xy, xx, yy = exact_centred_sums(x, y)
    if xx == 0 or yy == 0:
        return NO_COEFFICIENT
    if x.dtype.kind == "O" or y.dtype.kind == "O":
        found = certain_coefficient(standardised(x), standardised(y), 1)
    r, unexplained, freedom = nearest_over_root(xy, xx * yy), xx * yy - xy * xy, len(x) - 2
    if unexplained == 0:
        return Coefficient(r, r * math.inf, found.moments)
    t = nearest_over_root(xy * freedom, unexplained * freedom)
    log_t = None if math.isfinite(t) else math.log(xy * xy * freedom // unexplained) / 2
    return Coefficient(r, t, found.moments, log_t)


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
