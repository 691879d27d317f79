"""Tests that need only r and n (Numerical Recipes, section 14.5). They assume normal data."""

import math
from fractions import Fraction

from nr_port._support.carried import mask_of
from nr_port._support.checks import check_choice, check_count
from nr_port.stats._guesses import with_advice
from nr_port.stats._options import ALTERNATIVES, Alternative
from nr_port.stats._pvalues.tails import UNDEFINED, normal_tail, student_tail
from nr_port.stats._results import Result, TTestResult
from nr_port.stats._warnings import warn


@with_advice
def pearson_t(r: float, n: int, *, alternative: Alternative = "two-sided") -> TTestResult:
    """Test a published Pearson's r against zero, given only r and the sample size.

    This is the usual t test (the book's equation 14.5.5), and it assumes normal data. The statistic
    is t = r·√((n − 2)/(1 − r²)), on n − 2 degrees of freedom.

    Args:
        r: Pearson's correlation coefficient.
        n: The sample size, at least 3.
        alternative: "two-sided", "greater" (the correlation is positive) or "less" (it is
            negative).

    Returns:
        A `TTestResult`, whose `statistic` is t.

    >>> result = pearson_t(0.45, 20)
    >>> round(result.statistic, 3), round(result.pvalue, 4)
    (2.138, 0.0465)
    >>> [round(end, 3) for end in result.confidence_interval()]
    [0.009, 0.744]
    """
    check_count("n", n, 3)
    check_choice("alternative", alternative, ALTERNATIVES)
    r, n = _checked("r", r), int(n)
    t = r * math.inf if abs(r) == 1 else r * math.sqrt((n - 2) / ((1 - r) * (1 + r)))
    tail = UNDEFINED if math.isnan(r) else student_tail(t, n - 2, alternative)
    return TTestResult(t, *tail, n, "asymptotic", alternative, r)


@with_advice
def fisher_test(
    r: float, n: int, rho0: float = 0.0, *, alternative: Alternative = "two-sided"
) -> Result:
    """Test whether Pearson's r differs from a hypothesised correlation.

    The test assumes normal data (the book's equation 14.5.9). It compares z = (atanh r − atanh rho0
    − rho0/(2(n − 1)))·√(n − 3) with the standard normal distribution.

    Args:
        r: Pearson's correlation coefficient.
        n: The sample size, at least 4.
        rho0: The population's correlation under the null hypothesis, strictly between -1 and 1.
        alternative: "two-sided", "greater" (the correlation is above rho0) or "less".

    Returns:
        A `Result`, whose `statistic` is z.

    >>> round(fisher_test(0.645, 19, 0.3).pvalue, 4)
    0.0726
    """
    check_count("n", n, 4)
    if not -1 < rho0 < 1:
        raise ValueError(f"rho0 must lie strictly between -1 and 1, not {rho0!r}")
    gap = _atanh_difference(_checked("r", r), float(rho0)) - float(rho0) / (2 * (int(n) - 1))
    return _normal_test(gap * math.sqrt(n - 3), int(n), alternative)


@with_advice
def fisher_compare(
    r1: float, n1: int, r2: float, n2: int, *, alternative: Alternative = "two-sided"
) -> Result:
    """Test whether two independent samples have the same correlation.

    The test assumes normal data (the book's equation 14.5.10). It compares z = (atanh r1 − atanh
    r2)/√(1/(n1 − 3) + 1/(n2 − 3)) with the standard normal distribution.

    Args:
        r1, r2: Pearson's r in each sample.
        n1, n2: The sample sizes, each at least 4.
        alternative: "two-sided", "greater" (the first correlation is the larger) or "less".

    Returns:
        A `Result`, whose `statistic` is z and whose `n` is n1 + n2.

    >>> result = fisher_compare(0.7, 53, 0.4, 53)
    >>> round(result.statistic, 2), round(result.pvalue, 3)
    (2.22, 0.027)
    """
    check_count("n1", n1, 4)
    check_count("n2", n2, 4)
    n1, n2 = int(n1), int(n2)
    gap = _atanh_difference(_checked("r1", r1), _checked("r2", r2))
    if r1 == r2 and abs(r1) == 1:
        warn(
            "the test is undefined: both correlations are perfect, so Fisher's z is infinite for "
            "both and the result is NaN; if they were rounded, give more digits"
        )
    return _normal_test(gap * math.sqrt((n1 - 3) * (n2 - 3) / (n1 + n2 - 6)), n1 + n2, alternative)


@with_advice
def pearson_large_n(r: float, n: int, *, alternative: Alternative = "two-sided") -> Result:
    """Test Pearson's r against zero with the book's large-sample approximation.

    It compares z = r·√n with the standard normal distribution (the book's equation 14.5.2). Use it
    to reproduce a figure that was computed this way; `pearson_t` is the usual test.

    Args:
        r: Pearson's correlation coefficient.
        n: The sample size, at least 2.
        alternative: "two-sided", "greater" (the correlation is positive) or "less" (it is
            negative).

    Returns:
        A `Result`, whose `statistic` is z.

    >>> result = pearson_large_n(0.1, 400)
    >>> result.statistic, round(result.pvalue, 4)
    (2.0, 0.0455)
    """
    check_count("n", n, 2)
    return _normal_test(_checked("r", r) * math.sqrt(n), int(n), alternative)


def _checked(name: str, r: float) -> float:
    if mask_of(r) is not None:
        return math.nan
    if abs(r) > 1:
        raise ValueError(f"{name} must lie in [-1, 1], not {r!r}")
    return float(r)


def _atanh_difference(a: float, b: float) -> float:
    """As one logarithm, so that two close values lose no digits."""
    if not (abs(a) < 1 and abs(b) < 1):
        return math.nan if a == b else (a - b) * math.inf
    high, low = Fraction(max(a, b)), Fraction(min(a, b))
    return math.copysign(math.log1p(2 * (high - low) / ((1 - high) * (1 + low))) / 2, a - b)


def _normal_test(z: float, n: int, alternative: str) -> Result:
    check_choice("alternative", alternative, ALTERNATIVES)
    return Result(z, *(normal_tail(z, alternative) if z == z else UNDEFINED), n, "asymptotic")
