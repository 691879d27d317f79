"""A quick estimate of the p that all the pairings would give, by which to judge the asymptotic one.

The formulas are in kernels/pvalues/true_tail.c. An estimate holds numbers, or flat arrays.
"""

from typing import Any

import numpy as np
from scipy import special

from nr_port.stats._kernels import kernels
from nr_port.stats._sums.estimate import Estimate

# As kernels/pvalues/pvalues.h numbers them.
_COEFFICIENTS = {"pearson": 0, "spearman": 1, "kendall": 2}


def tail_bounds(coefficient: str, estimate: Estimate) -> Any:
    """Four figures that are quick to find, and mostly spare working out the true tail.

    They are the coefficient's z; the most that ln(true tail/asymptotic tail) can be; the most that
    ln(true tail) can be; and for Pearson, a z for how far both columns are from normal.
    """
    return _figures(kernels.bound_true_tail, coefficient, estimate, 4)


def true_tail(coefficient: str, estimate: Estimate, alternative: str) -> Any:
    upper, lower = _figures(kernels.estimate_true_tail, coefficient, estimate, 2)
    freedom = estimate.n - 2.0
    if alternative == "two-sided":
        return special.stdtr(freedom, -upper) + special.stdtr(freedom, -lower)
    # On the other side p is over a half, and cannot be far too small.
    if alternative == "greater":
        return special.stdtr(freedom, -upper) * (estimate.tested > 0)
    return special.stdtr(freedom, -lower) * (estimate.tested < 0)


def _figures(kernel: Any, coefficient: str, estimate: Estimate, count: int) -> Any:
    fields = estimate[:3] + estimate[4:10]  # those of the kernels' Observed
    if not isinstance(estimate.statistic, np.ndarray):
        return kernel(_COEFFICIENTS[coefficient], *fields)
    records = np.stack(np.broadcast_arrays(*fields), axis=-1, dtype=float)
    return np.frombuffer(kernel(_COEFFICIENTS[coefficient], records)).reshape(-1, count).T
