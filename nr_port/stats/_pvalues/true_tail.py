"""A quick estimate of the p that all the pairings would give, by which to judge the asymptotic one.

Over the pairings, a coefficient is taken as a sum of rare jumps up and down, with its own skewness
and kurtosis. docs/methods.md has the formulas. They take numbers, or arrays that broadcast.
"""

import math
from typing import Any

import numpy as np
from scipy import special

from nr_port.stats._sums.estimate import Estimate

# A smaller jump changes nothing, and would only cancel digits.
_LEAST_JUMP = 0.01
# Student's tail falls to 0 at r = 1, as no pairings do.
_LARGEST_R = 0.98
# Fitted to exact counts, as the most that lets no more p-values pass wrongly.
_BLUR = 1.0


def size_as_r(coefficient: str, estimate: Estimate) -> Any:
    """The coefficient with the variance of Pearson's r, 1/(n − 1), and with its sign."""
    if coefficient == "kendall":
        return estimate.tested * (2 / (estimate.n - 1)) ** 0.5
    return estimate.statistic


def could_be_far_off(coefficient: str, estimate: Estimate, log_ratio: float) -> Any:
    """False only where ln(true tail/asymptotic tail) is less. It spares working out the rest."""
    n, r = estimate.n, abs(size_as_r(coefficient, estimate))
    skewness, kurtosis = (abs(each) for each in _products(estimate))
    from_shape = n * r**3 * (skewness / 6 + (kurtosis + skewness**2) * r / 24)
    from_steps = (n * r + n**0.5) * _step(coefficient, estimate) / 2
    return from_shape + from_steps > log_ratio * (1 - r * r)


def could_be_over(coefficient: str, estimate: Estimate, log_p: float) -> Any:
    """False only where ln(true tail) is less, by Bernstein's inequality."""
    r = abs(size_as_r(coefficient, estimate)) - _step(coefficient, estimate) / 2
    skewness, kurtosis = _products(estimate)
    jump = (abs(kurtosis) + skewness**2) ** 0.5
    return estimate.n * r * abs(r) < -2 * log_p * (1 + jump * abs(r) / 3)


def true_tail(coefficient: str, estimate: Estimate, alternative: str) -> Any:
    signed = size_as_r(coefficient, estimate)
    r = np.maximum(abs(signed) - _step(coefficient, estimate) / 2, 0)
    skewness, kurtosis = _products(estimate)
    jump = np.sqrt(np.maximum(np.maximum(kurtosis, skewness**2), _LEAST_JUMP**2))
    upper, lower = (_one_tail(r, estimate.n, jump, side * skewness) for side in (1, -1))
    if alternative == "two-sided":
        return upper + lower
    # On the other side p is over a half, and cannot be far too small.
    return (
        np.where(signed > 0, upper, 0)
        if alternative == "greater"
        else np.where(signed < 0, lower, 0)
    )


def _products(estimate: Estimate) -> tuple[Any, Any]:
    """The coefficient's skewness times √n, and its excess kurtosis over Student's times n."""
    kurtosis = (estimate.x_kurtosis - 3) * (estimate.y_kurtosis - 3)
    return estimate.x_skewness * estimate.y_skewness, kurtosis


def _one_tail(r: Any, n: Any, jump: Any, skewness: Any) -> Any:
    """Student's tail, at the r that is as rare in normal data as this one is among the jumps."""
    lean, u = np.maximum(skewness / jump, 0), jump * r
    growth = u * (u + 2 * lean)
    tilt = np.log1p((u + growth / (1 + np.sqrt(1 + growth))) / (1 + lean))
    rate = (u * tilt - 2 * np.sinh(tilt / 2) ** 2 - lean * (np.sinh(tilt) - tilt)) / jump**2
    square = np.clip(2 * rate, 0, _LARGEST_R**2)
    return special.stdtr(n - 2.0, -np.sqrt(square * (n - 2) / (1 - square)))


def _step(coefficient: str, estimate: Estimate) -> Any:
    """How far the coefficient moves when two neighbouring values change places."""
    if coefficient == "pearson":
        x = _gap_of_values(estimate.x_skewness, estimate.x_kurtosis)
        y = _gap_of_values(estimate.y_skewness, estimate.y_kurtosis)
    else:
        # The rows that matter are those with a rarer value in both columns.
        rows = estimate.n / (1 + estimate.x_skewness**2) / (1 + estimate.y_skewness**2)
        x = _gap_of_ranks(rows, estimate.x_tied, estimate.x_skewness, estimate.x_kurtosis)
        y = _gap_of_ranks(rows, estimate.y_tied, estimate.y_skewness, estimate.y_kurtosis)
    return x * y / estimate.n


def _gap_of_ranks(rows: Any, tied: Any, skewness: Any, kurtosis: Any) -> Any:
    """In standard deviations. It is exact for two groups, and for any number of equal ones.

    Several unequal groups have unequal gaps, which blur the steps as the rows grow many.
    """
    square = skewness * skewness
    blur = 1 + _BLUR * rows * square * abs(kurtosis - square - 1) / kurtosis
    return (12 * _within(tied, 0, 0.25) / _within(1 - tied, 1e-16, 1) / blur) ** 0.5


def _gap_of_values(skewness: Any, kurtosis: Any) -> Any:
    """The gap in a column of two values, fading out as the moments show more values than two."""
    square = skewness * skewness
    likeness = 1 - (kurtosis - square - 1) / (1 + 1.5 * square)
    return _within(likeness, 0, math.inf) * (square + 4) ** 0.5


def _within(value: Any, low: float, high: float) -> Any:
    """NumPy's own would make a single test of a few rows take half as long again."""
    return min(max(value, low), high) if type(value) is float else np.clip(value, low, high)
