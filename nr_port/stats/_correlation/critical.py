"""Critical values: how large a coefficient must be to be significant."""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from fractions import Fraction

from scipy import special

from nr_port._support.checks import check_count
from nr_port.stats._guesses import with_advice
from nr_port.stats._pvalues.exact.spearman import MOST_EXACT_ROWS
from nr_port.stats._pvalues.exact.untied import last_step, pairings_up_to
from nr_port.stats._pvalues.tails import student_tail
from nr_port.stats._warnings import ApproximationWarning, warn

# Kendall's counts reach further, but beyond this they take seconds and the curve is as good.
EXACT_CRITICAL_UP_TO = {"pearson": math.inf, "spearman": MOST_EXACT_ROWS, "kendall": 200}
_SMALLEST_TRUSTED_LEVEL = 0.001
_GUESS_TOLERANCE = 1e-13


@with_advice
def pearson_critical(n: int, alpha: float) -> float:
    """Return the smallest Pearson's r that is significant at the one-sided level `alpha`.

    Independent normal variables give an r at least this large with probability `alpha`.

    Args:
        n: The sample size, at least 3.
        alpha: The one-sided significance level. For a two-sided test at 5%, pass 0.025.

    >>> round(pearson_critical(20, 0.025), 4)
    0.4438
    """
    return critical_values("pearson", n, [alpha])[0]


@with_advice
def spearman_critical(n: int, alpha: float) -> float:
    """Return the smallest Spearman's rho that is significant at the one-sided level `alpha`.

    It assumes that there are no ties. The value is exact up to n = 20. For larger samples it comes
    from the symmetric beta distribution that has the variance and kurtosis of rho, with a
    continuity correction.

    Args:
        n: The sample size, at least 2.
        alpha: The one-sided significance level. For a two-sided test at 5%, pass 0.025.

    Returns:
        The smallest attainable rho whose one-sided p-value is at most `alpha`, or NaN if the sample
        is too small for any rho to be significant.

    >>> round(spearman_critical(10, 0.05), 4)
    0.5636
    """
    return critical_values("spearman", n, [alpha])[0]


@with_advice
def kendall_critical(n: int, alpha: float) -> float:
    """Return the smallest Kendall's tau that is significant at the one-sided level `alpha`.

    It assumes that there are no ties. The value is exact up to n = 200. For larger samples it comes
    from the symmetric beta distribution that has the variance and kurtosis of tau, with a
    continuity correction.

    Args:
        n: The sample size, at least 2.
        alpha: The one-sided significance level. For a two-sided test at 5%, pass 0.025.

    Returns:
        The smallest attainable tau whose one-sided p-value is at most `alpha`, or NaN if the sample
        is too small for any tau to be significant.

    >>> round(kendall_critical(10, 0.05), 4)
    0.4667
    """
    return critical_values("kendall", n, [alpha])[0]


def critical_values(coefficient: str, n: int, alphas: Sequence[float]) -> list[float]:
    check_count("n", n, 3 if coefficient == "pearson" else 2)
    for alpha in alphas:
        if not 0 < alpha < 1:
            raise ValueError(f"alpha must lie between 0 and 1, not {alpha!r}; write 5% as 0.05")
    n, alphas = int(n), [float(alpha) for alpha in alphas]
    if coefficient == "pearson":
        return [_r_of_student(n - 2, alpha) for alpha in alphas]
    most = EXACT_CRITICAL_UP_TO[coefficient]
    if n > most and any(min(alpha, 1 - alpha) < _SMALLEST_TRUSTED_LEVEL for alpha in alphas):
        warn(
            f"beyond n = {most}, a critical value is rough under alpha = "
            f"{_SMALLEST_TRUSTED_LEVEL} (or over {1 - _SMALLEST_TRUSTED_LEVEL}), because it comes "
            "from an approximation that is poor so far into the tail; if you have the data, run "
            "a permutation test on them instead",
            ApproximationWarning,
        )
    find, last = exact_steps if n <= most else approximate_steps, last_step(coefficient, n)
    return [math.nan if k < 0 else (last - 2 * k) / last for k in find(coefficient, n, alphas)]


def exact_steps(coefficient: str, n: int, alphas: Sequence[float]) -> list[int]:
    tails = pairings_up_to(coefficient, n, last_step(coefficient, n) - 1)
    # A level is meant as written: 1/120 is that, not the double just under it.
    allowed = (Fraction(math.nextafter(alpha, 1)) * math.factorial(n) for alpha in alphas)
    rare = (bisect_right(tails, most) for most in allowed)
    # A step that no pairing reaches has the same tail as the one before it.
    return [bisect_left(tails, tails[count - 1]) if count else -1 for count in rare]


def approximate_steps(coefficient: str, n: int, alphas: Sequence[float]) -> list[int]:
    """From the symmetric beta distribution with the coefficient's variance and kurtosis."""
    # The deficit is 3 − kurtosis, arranged so that it does not cancel for large n.
    if coefficient == "kendall":
        variance = (4 * n + 10) / (9 * n * (n - 1))
        deficit = 36 * (6 * n**3 + 21 * n**2 + 31 * n + 31) / (25 * n * (n - 1) * (2 * n + 5) ** 2)
    else:
        variance = 1 / (n - 1)
        deficit = 6 * (19 * n**2 + 5 * n - 36) / (25 * n * (n + 1) * (n - 1))
    freedom, last, steps = 3 * (2 - deficit) / deficit, last_step(coefficient, n), []
    for alpha in alphas:
        value = math.sqrt((freedom + 1) * variance) * _r_of_student(freedom, alpha)
        is_attainable = math.log(alpha) >= -math.lgamma(n + 1)
        step = min(max(math.floor((1 - value) * last / 2 - 0.5), 0), last)
        steps.append(step if is_attainable else -1)
    return steps


def _r_of_student(freedom: float, alpha: float) -> float:
    """t/√(t² + freedom), which is a symmetric beta variable, at the t with that upper tail."""
    if alpha == 0.5:
        return 0.0
    t = -float(special.stdtrit(freedom, alpha))
    r = math.tanh(math.asinh(t / math.sqrt(freedom)))
    # SciPy's t can be wrong far into the tail and near the centre, so it is only a first guess.
    tail, sign = (alpha, 1) if alpha < 0.5 else (1 - alpha, -1)
    low, high = (sign * r * (1 + error) for error in (-_GUESS_TOLERANCE, _GUESS_TOLERANCE))
    if 0 < low < 1 and not _is_rarer(low, freedom, tail) and _is_rarer(high, freedom, tail):
        return r
    low, high = 0.0, 1.0
    while low < (middle := (low + high) / 2) < high:
        low, high = (low, middle) if _is_rarer(middle, freedom, tail) else (middle, high)
    return sign * high


def _is_rarer(r: float, freedom: float, tail: float) -> bool:
    """Whether the upper tail at a positive r is smaller than `tail`."""
    if r >= 1:
        return True
    if tail > 0.25:  # the area between −r and r keeps the digits that the tail would lose
        return bool(special.betainc(0.5, freedom / 2, r * r) > 1 - 2 * tail)
    t = r * math.sqrt(freedom / ((1 - r) * (1 + r)))
    return student_tail(t, freedom, "greater")[1] < math.log10(tail)
