"""Each legitimate approximation to a p-value. One returns None where it does not apply."""

import math
from collections.abc import Callable
from fractions import Fraction
from functools import partial
from typing import Any

from nr_port._variants.rounding import (
    guard_share,
    least_kept,
    loosest,
    rounding,
    slack,
    sound_error,
)
from nr_port._variants.shapes import Correlated, Paired, Plane, Table
from nr_port._variants.tolerance import (
    Expected,
    between,
    depth,
    near,
    tail,
    widened,
    with_rounding,
)
from nr_port.oracle.internal import erfc, kolmogorov_tail, mp, normal_tail, student_tail, to_mpf


def is_far_side(truth: Correlated) -> bool:
    """Whether a one-sided test looks the other way from where the data lean."""
    sign = truth.correlation.sign if truth.correlation else 0
    return truth.side != "two-sided" and sign != (1 if truth.side == "greater" else -1)


def on_its_side(truth: Correlated, p: Expected) -> Expected:
    """The case's own p, from the two-sided p of a symmetric distribution."""
    if truth.side == "two-sided":
        return p
    value, low, high = p.value / 2, p.low / 2, p.high / 2
    if is_far_side(truth):
        return widened(Expected(1 - value, 1 - high, 1 - low), 16 * rounding(truth))
    return Expected(value, low, high)


def of_r_squared(
    truth: Correlated,
    function: Callable[[Fraction], Any],
    log_slope: Callable[[float], float] | None = None,
) -> Expected:
    """A p that falls as the coefficient's square grows. `log_slope` is ln |dp/d(r²)|."""
    assert truth.correlation is not None
    size, at = abs(float(truth.coefficient)), truth.correlation.square
    # Forming 1 − r² costs a rounding, however small r is.
    least = max(max(size - slack(truth), 0) ** 2 - 4 * rounding(truth), 0)
    most = min((size + slack(truth)) ** 2 + 4 * rounding(truth), 1)
    if not log_slope or (most - least) * (truth.n + 1) >= 1e-4 * min(least, 1 - most):
        return on_its_side(truth, tail(truth, function, at, Fraction(least), Fraction(most)))
    # Over so short a range the curve is straight, which saves finding it at both ends.
    with mp.workdps(25):
        p = near(function(at), math.exp(log_slope(size**2)) * (most - least) / 2)
    return on_its_side(truth, with_rounding(truth, p))


def student(truth: Paired, lost: int = 2) -> Expected:
    if (freedom := truth.n - lost) <= 0:
        return near(1, 0)

    def log_slope(square: float) -> float:
        log_beta = math.lgamma(freedom / 2) + math.lgamma(0.5) - math.lgamma((freedom + 1) / 2)
        return float((freedom / 2 - 1) * math.log1p(-square) - math.log(square) / 2 - log_beta)

    return of_r_squared(truth, lambda square: student_tail(square, freedom), log_slope)


def normal(truth: Correlated, weight: Any) -> Expected:
    """The p of a normal deviate, z = coefficient·√weight."""

    def log_slope(square: float) -> float:
        return float(math.log(weight / (2 * math.pi * square)) - weight * square) / 2

    return of_r_squared(
        truth, lambda square: normal_tail(square * Fraction(weight)), weight and log_slope
    )


def fisher(truth: Paired, inflation: Fraction = Fraction(1)) -> Expected | None:
    """atanh of the coefficient, as normal with a variance of inflation/(n − 3)."""

    def tail(square: Fraction) -> Any:
        z = mp.atanh(mp.sqrt(to_mpf(square))) * mp.sqrt(to_mpf((truth.n - 3) / inflation))
        return erfc(z / mp.sqrt(2)) if mp.isfinite(z) else mp.zero

    return of_r_squared(truth, tail) if truth.n > 3 else near(1, 0)


def tie_free_weight(n: Any) -> Fraction:
    return Fraction(9 * n * (n - 1), 4 * n + 10)


def tie_free_variance(truth: Correlated) -> Fraction:
    return Fraction(truth.n * (truth.n - 1) * (2 * truth.n + 5), 18)


def of_score(truth: Correlated, variance: Fraction, correction: int = 0) -> Expected:
    """The correction is taken from the score's size."""
    score, untied_x, untied_y = truth.pairs
    size = abs(Fraction(score))
    if not size and correction < 0:
        return on_its_side(truth, tail(truth, normal_tail, *[1 / variance] * 3))
    kept = max(size - correction, Fraction(0)) / size if size else 1
    p = normal(truth, Fraction(untied_x * untied_y * kept**2) / variance)
    return widened(p, _cancelled(truth, variance) * (1 + 2 * depth(truth, p)))


def _cancelled(truth: Correlated, variance: Fraction) -> float:
    """The share of its variance that a lopsided table loses, as the terms for ties cancel."""
    ratio = float(tie_free_variance(truth) / variance) if isinstance(truth, Table) else 1
    return min(8 * rounding(truth) * (ratio - 1), loosest(truth))


def z_of_score(truth: Correlated, variance: Fraction, correction: int = 0) -> Expected:
    """The deviate behind `of_score`."""
    score, untied_x, untied_y = truth.pairs
    with mp.workdps(30):
        z = to_mpf(max(abs(Fraction(score)) - correction, Fraction(0))) / mp.sqrt(to_mpf(variance))
        allowance = 2 * sound_error(truth) * math.sqrt(untied_x * untied_y / variance)
        return widened(near(z if score > 0 else -z, allowance), _cancelled(truth, variance))


def edgeworth(truth: Paired) -> Expected | None:
    """The series for Spearman's rho that R uses without ties. Far out it falls to 0 or below."""
    if truth.tied or truth.n < 10:
        return None
    n, b = truth.n, 1 / truth.n
    half_step = 6 / (n**3 - n) * (-1 if is_far_side(truth) else 1)
    z = (abs(float(truth.coefficient)) - half_step) * math.sqrt(n - 1)
    by_power_of_z_squared = [
        0.2274 + 0.2531 * b + 0.1745 * b**2,
        -0.0758 + 0.1033 * b + 0.3932 * b**2,
        -0.0879 * b - 0.0151 * b**2,
        0.0072 * b - 0.0831 * b**2,
        0.0131 * b**2,
        -0.00046 * b**2,
    ]
    series = z * b * sum(c * z ** (2 * k) for k, c in enumerate(by_power_of_z_squared))
    p = math.erfc(z / math.sqrt(2)) + 2 * series * math.exp(-z * z / 2)
    share = 1e-9 + 1000 * rounding(truth)
    return on_its_side(truth, widened(near(min(max(p, 0), 1), 0), share, least_kept(truth)))


def kolmogorovs_argument(truth: Plane, d: Fraction, shift: float = 0, more: float = 0) -> Any:
    """The argument in equation 14.7.1, with `shift` added to D, and `more` to 1 − r².

    A constant coordinate counts as r = 0.
    """
    squares = [sums.correlation.square for sums in truth.sums if sums and sums.correlation]
    with mp.workdps(25):
        unexplained = to_mpf(1 - Fraction(sum(squares), len(truth.sizes)))
        width, root = mp.sqrt(max(unexplained + more, 0)), mp.sqrt(to_mpf(truth.effective_n))
        return (to_mpf(d) + shift) * root / (1 + width * (0.25 - 0.75 / root))


def kolmogorov(truth: Plane, d: Fraction) -> Expected:
    """Equation 14.7.1, for one sample or two."""
    # The book's guard shrinks r on tiny data, and D, which has none, cannot show that it is there.
    doubt = 2 * (sound_error(truth) + guard_share(truth))
    argument = partial(kolmogorovs_argument, truth, d)
    with mp.workdps(25):
        ends = [argument(8 * k * rounding(truth), m * doubt) for k in (-1, 1) for m in (-1, 1)]
        tails = map(kolmogorov_tail, (argument(), min(ends), max(ends)))
        return with_rounding(truth, between(*tails))
