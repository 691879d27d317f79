"""Each legitimate way to find a p-value. A function returns None where its way does not apply."""

import math
from collections.abc import Callable
from fractions import Fraction
from operator import mul
from typing import Any

from nr_port.oracle import _tails
from nr_port.oracle._confirm import to_mpf
from nr_port.oracle._context import mp
from nr_port.oracle._conventions import null_counts
from nr_port.oracle._ks2d import distance_test, mean_r_squared
from nr_port.validation._expected import Expected, between, near, tail, widened, with_rounding
from nr_port.validation._facts import Facts

# Beyond this the oracle's own counting is too slow, and that of nr_port.stats is used.
_ORACLE_COUNTS_UP_TO = 12
_MOST_RELABELLINGS = 100_000


def of_r_squared(facts: Facts, function: Callable[[Fraction], Any]) -> Expected:
    """A p that falls as the coefficient's square grows."""
    assert facts.correlation is not None
    size, slack = abs(float(facts.coefficient)), facts.allowance
    # Forming 1 − r² costs a rounding, however small r is.
    least = max(max(size - slack, 0) ** 2 - 4 * facts.rounding, 0)
    most = min((size + slack) ** 2 + 4 * facts.rounding, 1)
    return tail(facts, function, facts.correlation.square, Fraction(least), Fraction(most))


def student(facts: Facts, lost: int = 2) -> Expected:
    if facts.n <= lost:
        return near(1, 0)
    return of_r_squared(facts, lambda square: _tails.student_tail(square, facts.n - lost))


def normal(facts: Facts, weight: Any) -> Expected:
    """For z = coefficient·√weight."""
    return of_r_squared(facts, lambda square: _tails.normal_tail(square * Fraction(weight)))


def fisher(facts: Facts) -> Expected | None:
    def tail(square: Fraction) -> Any:
        z = mp.atanh(mp.sqrt(to_mpf(square))) * mp.sqrt(facts.n - 3)
        return _tails.erfc(z / mp.sqrt(2)) if mp.isfinite(z) else mp.zero

    return of_r_squared(facts, tail) if facts.n > 3 else near(1, 0)


def tie_free_weight(n: Any) -> Fraction:
    return Fraction(9 * n * (n - 1), 4 * n + 10)


def of_score(facts: Facts, variance: Fraction, correction: int = 0) -> Expected:
    score, untied_x, untied_y = facts.pairs
    size = abs(Fraction(score))
    kept = max(size - correction, Fraction(0)) / size if size else 1
    return normal(facts, Fraction(untied_x * untied_y * kept**2) / variance)


def tie_free_variance(facts: Facts) -> Fraction:
    return Fraction(facts.n * (facts.n - 1) * (2 * facts.n + 5), 18)


def exact(facts: Facts, doubling: bool = False) -> Expected | None:
    """By magnitude, or as twice the smaller tail. The two differ only with ties."""
    if doubling and not facts.has_ties:
        return None
    return (
        exact_side(facts, ("greater", "less"), 2) if doubling else exact_side(facts, ("two-sided",))
    )


def exact_side(facts: Facts, sides: tuple[str, ...], factor: int = 1) -> Expected | None:
    """The smallest of these exact tails, times the factor."""
    try:
        tails = [_exact_tail(facts, side) for side in sides]
    except ValueError:  # out of reach
        return None
    return with_rounding(facts, near(min(1, factor * min(tails)), 0))


def _exact_tail(facts: Facts, side: str) -> Any:
    family = str(facts.family)
    if facts.n > _ORACLE_COUNTS_UP_TO:
        from nr_port import stats

        return getattr(stats, family)(*facts.ranks, method="exact", alternative=side).pvalue
    counts = null_counts(family, facts.x, facts.y)
    observed = facts.pairs.score
    if family == "spearman":
        observed = sum(map(mul, *facts.ranks)) - facts.n * (facts.n + 1) ** 2
    sizes: dict[str, Any] = {"two-sided": abs, "greater": lambda s: s, "less": lambda s: -s}
    hits = sum(count for s, count in counts.items() if sizes[side](s) >= sizes[side](observed))
    return Fraction(hits, sum(counts.values()))


def edgeworth(facts: Facts) -> Expected | None:
    """The series for Spearman's rho that R uses without ties. Far out it falls to 0 or below."""
    if facts.has_ties or facts.n < 10:
        return None
    n, b = facts.n, 1 / facts.n
    z = (abs(float(facts.coefficient)) - 6 / (n**3 - n)) * math.sqrt(n - 1)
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
    return widened(near(min(max(p, 0), 1), 0), 1e-9 + 1000 * facts.rounding)


def kolmogorov(facts: Facts, d: Fraction) -> Expected:
    """Equation 14.7.1, for one sample or two."""
    sizes = [len(sample) for sample in facts.samples]
    n = Fraction(math.prod(sizes), sum(sizes)) if len(sizes) == 2 else Fraction(sizes[0])
    value = distance_test(d, n, list(facts.samples), 20)[1]
    unexplained = 1 - float(mean_r_squared(facts.samples))
    bounds = []
    with mp.workdps(20):
        for shift in (-8 * facts.rounding, 8 * facts.rounding):
            for slack in (-2 * facts.allowance, 2 * facts.allowance):
                width, root = math.sqrt(max(unexplained + slack, 0)), mp.sqrt(to_mpf(n))
                lam = (to_mpf(d) + shift) * root / (1 + width * (0.25 - 0.75 / root))
                bounds.append(_tails.kolmogorov_tail(lam))
    return with_rounding(facts, between(value, *bounds))


def relabelled(facts: Facts) -> Expected | None:
    from nr_port import stats

    a, b = facts.samples
    if math.comb(len(a) + len(b), len(a)) > _MOST_RELABELLINGS:
        return None
    borders: Any = facts.borders
    return with_rounding(facts, near(stats.ks2d(a, b, borders=borders, method="exact").pvalue, 0))
