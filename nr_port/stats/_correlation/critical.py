"""Critical values of Spearman's rho for samples without ties."""

import math
from collections.abc import Sequence
from fractions import Fraction

from scipy import special

from nr_port._support.checks import check_count
from nr_port.stats._pvalues.exact.spearman import MOST_EXACT_ROWS, count_at_least
from nr_port.stats._warnings import ApproximationWarning, warn


def spearman_critical(n: int, alpha: float) -> float:
    """The smallest attainable rho whose upper tail, itself included, is at most `alpha`.

    The level is one-sided; for a two-sided test, halve it. NaN means that no rho is that
    rare. The value is exact up to n = 20. Beyond, the tail is taken from the symmetric beta
    distribution that has rho's variance and kurtosis, with a correction for continuity.

    >>> round(spearman_critical(10, 0.05), 4)
    0.5636
    """
    return critical_values(n, [alpha])[0]


def critical_values(n: int, alphas: Sequence[float]) -> list[float]:
    check_count("n", n, 2)
    for alpha in alphas:
        if not 0 < alpha < 1:
            raise ValueError(f"alpha must lie between 0 and 1, not {alpha!r}")
    n, alphas = int(n), [float(alpha) for alpha in alphas]
    if n > MOST_EXACT_ROWS and not all(0.001 <= alpha <= 0.999 for alpha in alphas):
        warn(
            f"beyond n = {MOST_EXACT_ROWS}, a critical value is rough under alpha = 0.001",
            ApproximationWarning,
        )
    find = exact_steps if n <= MOST_EXACT_ROWS else approximate_steps
    last = _last_step(n)
    return [math.nan if k < 0 else (last - 2 * k) / last for k in find(n, alphas)]


def _last_step(n: int) -> int:
    """Step k is rho = 1 − 2k/last, for Σ(rank x − rank y)² = 2k."""
    return (n**3 - n) // 6


def approximate_steps(n: int, alphas: Sequence[float]) -> list[int]:
    kurtosis = 3 * (25 * n**3 - 38 * n**2 - 35 * n + 72) / (25 * n * (n + 1) * (n - 1))
    # 3 − kurtosis, arranged so that it does not cancel for large n.
    deficit = 6 * (19 * n**2 + 5 * n - 36) / (25 * n * (n + 1) * (n - 1))
    shape = max(1.5 * (kurtosis - 1) / deficit, 0.1)
    # Such a beta variable is a function of Student's t on 2·shape degrees of freedom.
    last, steps = _last_step(n), []
    for alpha in alphas:
        t = -float(special.stdtrit(2 * shape, alpha))
        rho = math.sqrt((2 * shape + 1) / (n - 1)) * math.tanh(math.asinh(t / math.sqrt(2 * shape)))
        is_attainable = math.log(alpha) >= -math.lgamma(n + 1)
        steps.append(
            min(max(math.floor((1 - rho) * last / 2 - 0.5), 0), last) if is_attainable else -1
        )
    return steps


def exact_steps(n: int, alphas: Sequence[float]) -> list[int]:
    """Count the tails near the approximate answers, and further out only if those miss."""
    ranks, last = range(n), _last_step(n)
    # A level is meant as written: 1/120 is that, not the double just under it.
    allowed = [Fraction(math.nextafter(alpha, 1)) * math.factorial(n) for alpha in alphas]
    tails = {-1: 0, last: math.factorial(n)}
    wanted = {guess + offset for guess in approximate_steps(n, alphas) for offset in range(-1, 3)}
    while True:
        if steps := [k for k in sorted(wanted) if 0 <= k < last]:
            thresholds = [n * (last - 2 * k) // 2 for k in steps]
            tails |= zip(steps, count_at_least(ranks, ranks, thresholds)[0], strict=True)
        known = sorted(tails)
        places = [sum(tails[k] <= most for k in known[:-1]) for most in allowed]
        brackets = [(known[place - 1], known[place]) for place in places]
        wanted = {k for low, high in brackets for k in range(low + 1, high, 1 + (high - low) // 30)}
        if not wanted:
            # Only n = 3 has a step that no pairing reaches.
            return [1 if (n, low) == (3, 2) else low for low, _ in brackets]
