"""Agreement with SciPy, confidence intervals and Fisher's tests."""

import math

import numpy as np
import pytest
import scipy.stats
from mpmath import mp

from nr_port import stats
from tests.stats.truth import COEFFICIENTS, assert_p
from tests.support import bundled_columns

SCIPY = {
    "pearson": scipy.stats.pearsonr,
    "spearman": scipy.stats.spearmanr,
    "kendall": lambda x, y, **keywords: scipy.stats.kendalltau(
        x, y, method="asymptotic", **keywords
    ),
}


@pytest.mark.parametrize("name", COEFFICIENTS)
@pytest.mark.parametrize("alternative", ["two-sided", "greater", "less"])
@pytest.mark.parametrize("n", [15, 200, 5000])
def test_scipy_agrees_on_ordinary_data(name, alternative, n):
    x, noise = np.random.default_rng(n).standard_normal((2, n))
    for a, b in [(x, 0.2 * x + noise), (x.round(), (noise - 0.1 * x).round(1))]:
        ours = getattr(stats, name)(a, b, alternative=alternative)
        theirs = SCIPY[name](a, b, alternative=alternative)
        assert tuple(ours) == pytest.approx(tuple(theirs), rel=1e-10)
        assert (ours[0], ours[1]) == (ours.statistic, ours.pvalue)
        if name == "pearson":
            assert ours.confidence_interval(0.9) == pytest.approx(theirs.confidence_interval(0.9))


def test_kendalls_three_conventions():
    x, y = bundled_columns("twinning", "latitude", "dzt_rate")
    plain, corrected = stats.kendall(x, y), stats.kendall(x, y, continuity=True)
    assert round(plain.pvalue, 4) == 0.0025
    assert plain.tau_a == plain.score / 171
    assert corrected.pvalue == pytest.approx(math.erfc((plain.score - 1) / plain.se / math.sqrt(2)))
    assert stats.kendall([1, 2, 3, 4], [2, 4, 1, 3], continuity=True, method="asymptotic")[1] == 1


def test_interval_formulas():
    x, y = bundled_columns("twinning", "latitude", "dzt_rate")
    rho = stats.spearman(x, y)
    for result, variance in [(rho, (1 + rho[0] ** 2 / 2) / 16), (stats.kendall(x, y), 0.437 / 15)]:
        ends = np.arctanh(result[0]) + np.array([-1, 1]) * 1.959963984540054 * math.sqrt(variance)
        assert result.confidence_interval() == pytest.approx(np.tanh(ends), rel=1e-14)
    with pytest.raises(ValueError, match="confidence_level must lie between"):
        rho.confidence_interval(95)


@pytest.mark.parametrize(
    ("r", "n", "rho"),
    [(0.645, 19, 0.3), (-0.2, 4, 0), (0.9, 10**12, 0.900001), (0.999, 5000, -0.5)],
)
def test_fishers_equations(r, n, rho):
    with mp.workdps(50):
        gap, size = mp.atanh(r) - mp.atanh(rho), mp.mpf(n)
        z = (gap - rho / (2 * (size - 1))) * mp.sqrt(size - 3)
        assert_p(stats.fisher_test(r, n, rho), mp.erfc(abs(z) / mp.sqrt(2)))
        assert_p(stats.fisher_test(r, n, rho, alternative="less"), mp.ncdf(z))
        z = gap / mp.sqrt(1 / (size - 3) + 1 / (2 * size - 3))
        assert_p(stats.fisher_compare(r, n, rho, 2 * n), mp.erfc(abs(z) / mp.sqrt(2)))
        assert_p(stats.pearson_large_n(r, n), mp.erfc(abs(r) * mp.sqrt(size / 2)))


def test_the_edges_of_fishers_tests():
    assert tuple(stats.fisher_test(-1, 10, 0.5)) == (-math.inf, 0)
    with pytest.warns(stats.UndefinedWarning, match="both correlations are perfect"):
        assert math.isnan(stats.fisher_compare(1, 40, 1, 90).pvalue)
    assert math.isnan(stats.fisher_test(math.nan, 10).pvalue)
    for arguments, message in [
        ((1.1, 9, 0), "^r must"),
        ((0, 3, 0), "^n must"),
        ((0, 9, 1), "^rho0"),
    ]:
        with pytest.raises(ValueError, match=message):
            stats.fisher_test(*arguments)
