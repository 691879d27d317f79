"""Pearson's sums in integers, for whatever doubles cannot be trusted with."""

import math
from fractions import Fraction
from operator import mul

import numpy as np

from nr_port._support.types import Array
from nr_port.stats._kernels import kernels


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
