"""p-values, each with its base-10 logarithm, which stays finite when p underflows."""

import math
from collections.abc import Callable
from functools import lru_cache
from typing import Any

import numpy as np
from scipy import special

from nr_port._support.types import Array
from nr_port.stats._kernels import kernels
from nr_port.stats._sums.estimate import Estimate

# p and log10 p.
Tail = tuple[float, float]
UNDEFINED: Tail = (math.nan, math.nan)

_LN_10 = math.log(10)
# A p-value takes about as long as sorting this many rows.
ROWS_FOR_A_TAIL = 20
# SciPy's t tail is used above this p, and for a t that it can square.
DEEP_P, _HUGE_T = 1e-290, 1e100


def asymptotic_tail(coefficient: str, estimate: Estimate, alternative: str) -> Tail:
    if coefficient == "kendall":
        return erfc_tail(estimate.tested, alternative)
    return student_tail(estimate.tested, estimate.n - 2, alternative, estimate.log_t)


def asymptotic_tails(coefficient: str, block: Estimate, alternative: str) -> tuple[Array, Array]:
    """The same for a block of pairs: only the rarest cases are taken one by one."""
    if coefficient == "kendall":
        return _erfc_tails(block.tested, alternative)
    t, freedom, log_t = np.broadcast_arrays(block.tested, block.n - 2.0, block.log_t)
    upper, sides = sided(t, alternative)
    p = sides * special.stdtr(freedom, -upper)
    ordinary = (p > DEEP_P) & (upper < _HUGE_T) & (freedom > 1)
    logs = _log10(p)
    deep = (p <= DEEP_P) & (upper < _HUGE_T) & (freedom > 1)
    if deep.any():
        log_p = math.log(sides / 2) + _log_student_tail(upper[deep], freedom[deep])
        p[deep], logs[deep] = _each(math.exp, log_p), log_p / _LN_10
    for i in np.flatnonzero(~ordinary & ~deep & ~np.isnan(t)):
        p[i], logs[i] = student_tail(float(t[i]), int(freedom[i]), alternative, float(log_t[i]))
    return p, logs


def sided(statistic: Any, alternative: str) -> tuple[Any, int]:
    """p is the upper tail at the first of these, times the second."""
    if alternative == "two-sided":
        return abs(statistic), 2
    return (statistic if alternative == "greater" else -statistic), 1


def student_tail(t: float, freedom: float, alternative: str, log_t: float = 0) -> Tail:
    """`log_t` is ln |t|, for a t too large for a double."""
    t, sides = sided(t, alternative)
    if freedom == 0:  # two rows, for which r is −1 or 1 with equal chance
        return share_tail(sides if t > 0 else 2, 2)
    if freedom == 1:  # SciPy loses half the digits here when t is small
        p = sides * math.atan2(1, t) / math.pi
    else:
        p = sides * float(special.stdtr(float(freedom), -t))
    if p > DEEP_P and t < _HUGE_T:
        return p, math.log10(p)
    log_of_huge = (log_t or math.log(t)) if t > _HUGE_T else 0
    log_p = math.log(sides / 2) + _log_student_tail(t, freedom, log_of_huge)
    return tail_from_log(log_p)


def _log10(values: Array) -> Array:
    logs = values.copy()
    kernels.log10(logs)
    return logs


def _each(function: Callable[[float], float], values: Any) -> Any:
    """For a number or an array. NumPy's own functions would give a block other last bits."""
    if not isinstance(values, np.ndarray):
        return function(values)
    return np.fromiter(map(function, values.tolist()), float, len(values))


def _log_student_tail(t: Any, freedom: Any, log_t: float = 0) -> Any:
    """ln of the two-sided tail, from its series in u = ν/t². Give `log_t` if t cannot be squared.

    With a = ν/2 it is (1 + 1/u)^−a·√(1 + u)·2F1(1/2, 1; a + 1; −u)/(a·B(a, 1/2)). This deep
    in the tail each term is under a hundredth of the one before.
    """
    a = freedom / 2
    if log_t:
        u, log_base = 0.0, 2 * log_t - math.log(freedom)
    else:
        u = freedom / (t * t)
        log_base = _each(math.log1p, t * t / freedom)
    series = term = 1.0
    for k in range(10):
        term = term * (-u * (k + 0.5) / (a + 1 + k))
        series = series + term
    log_scale = _each(_log_scale, a)
    return -a * log_base + _each(math.log1p, u) / 2 + _each(math.log, series) - log_scale


@lru_cache  # the pairs of a block mostly have the same n
def _log_scale(a: float) -> float:
    return math.log(a * math.sqrt(math.pi)) - _log_gamma_ratio(a)


def _log_gamma_ratio(a: float) -> float:
    """ln(Γ(a + 1/2)/Γ(a)). SciPy's poch and betaln keep only 11 digits near a = 10,000."""
    if a < 100:  # beyond, three terms of Stirling's series give every digit
        return math.log(math.gamma(a + 0.5) / math.gamma(a))
    return math.log(a) / 2 - (1 / 8 - (1 / 192 - 1 / (640 * a * a)) / (a * a)) / a


def normal_tail(z: float, alternative: str) -> Tail:
    return erfc_tail(z / math.sqrt(2), alternative)


def erfc_tail(scaled_z: float, alternative: str) -> Tail:
    """The normal tail from z/√2, which callers can often round better than z."""
    scaled_z, sides = sided(scaled_z, alternative)
    p = sides * math.erfc(scaled_z) / 2
    if p > DEEP_P:
        return p, math.log10(p)
    log_p = math.log(sides) + float(special.log_ndtr(-scaled_z * math.sqrt(2)))
    return p, log_p / _LN_10


def _erfc_tails(scaled_z: Array, alternative: str) -> tuple[Array, Array]:
    """`erfc_tail` for arrays."""
    upper, sides = sided(scaled_z, alternative)
    p = upper.copy()
    kernels.erfc(p)
    p = sides * p / 2
    logs, deep = _log10(p), p <= DEEP_P
    logs[deep] = (math.log(sides) + special.log_ndtr(-upper[deep] * math.sqrt(2))) / _LN_10
    return p, logs


def kolmogorov_tail(lam: float) -> Tail:
    if lam < 5:
        p = float(special.kolmogorov(lam))
        return p, math.log10(p)
    # The second term of the series is under 1e-65 of the first.
    return 2 * math.exp(-2 * lam * lam), (math.log(2) - 2 * lam * lam) / _LN_10


def tail_from_log(log_p: float) -> Tail:
    return math.exp(log_p), log_p / _LN_10


def share_tail(hits: int, total: int) -> Tail:
    p = hits / total
    return p, math.log10(p) if p > DEEP_P else math.log10(hits) - math.log10(total)


def is_as_extreme(value: Any, observed: Any, alternative: str) -> Any:
    return sided(value, alternative)[0] >= sided(observed, alternative)[0]
