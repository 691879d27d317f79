"""Right answers for the tests of nr_port.stats, from the oracle."""

import math
import warnings

import numpy as np

from nr_port import oracle, stats
from nr_port._support.compare import ulps_from
from nr_port.oracle._confirm import to_mpf
from nr_port.oracle._context import mp
from nr_port.oracle._conventions import score_variance
from nr_port.oracle._exact import pair_counts

COEFFICIENTS = ["pearson", "spearman", "kendall"]


def true_test(name, x, y):
    """The coefficient and its two-sided asymptotic p."""
    if name == "pearson":
        return oracle.pearsn(x, y)[:2]
    if name == "spearman":
        return oracle.spear(x, y)[3:]
    tau = oracle.kendl1(x, y).tau
    x, y = (np.asarray(values, object).tolist() for values in (x, y))
    with mp.workdps(50):
        if mp.isnan(tau):
            return tau, tau
        return tau, mp.erfc(
            mp.sqrt(to_mpf(pair_counts(x, y).score ** 2 / score_variance(x, y) / 2))
        )


def assert_p(result, p):
    if p >= 1e-300:
        assert abs(result.pvalue - p) <= 1e-12 * p
    if p == 0:
        assert (result.pvalue, result.log10_pvalue) == (0, -math.inf)
    else:
        assert abs(result.log10_pvalue - mp.log10(p)) <= 1e-12 * max(1, -mp.log10(p))
    assert 0 <= result.pvalue <= 1


def assert_accurate(name, x, y):
    """The promise: 2 ulp in the coefficient, exactly ±1 when it is, and 1e-12 in p."""
    coefficient, p = true_test(name, x, y)
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        result = getattr(stats, name)(x, y, method="asymptotic")
    assert [w.category for w in caught] == [stats.UndefinedWarning] * bool(mp.isnan(coefficient))
    if mp.isnan(coefficient):
        assert np.isnan([*result, result.log10_pvalue]).all()
        return
    assert ulps_from(result.statistic, coefficient, np.float64) <= 2
    assert abs(result.statistic) <= 1
    if coefficient in (-1, 0, 1):
        assert result.statistic == coefficient
    assert_p(result, p)


def fields_of(name):
    return ["n", "statistic", "pvalue", "log10_pvalue"] + ["tau_a", "score", "se"] * (
        name == "kendall"
    )


def awkward_columns(rows):
    """A table in which every route to a coefficient is taken by some pair."""
    a, b, c, gaps = np.random.default_rng(rows).standard_normal((4, rows))
    steps = np.arange(rows)
    columns = [a, 1e9 + b, a + 1e-9 * c, -a, np.where(gaps > 1, np.nan, c), np.ones(rows)]
    columns += [
        steps % 2,
        steps // 2 % 2,
        steps // 2 % 2 / 10,
        steps % 2 / 3,
        b.round(),
        b > 1.5,
        c > 1.5,
    ]
    columns += [1e300 * b, 1e-300 * c, np.exp(4 * c), np.where(gaps > 1, np.inf, b)]
    columns += [
        np.where(gaps > 1, 1e30, a),
        np.where(gaps > 1, b, 2),
        np.where(gaps < -1, np.nan, a),
    ]
    return np.column_stack(columns)
