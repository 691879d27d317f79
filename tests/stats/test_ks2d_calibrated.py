"""The calibrated p of the 2-D K-S tests. docs/levels.md has its levels from many more samples."""

import math

import numpy as np
import pytest

from nr_port import stats
from tests.stats.families import CLOUDS

RNG = np.random.default_rng
pytestmark = pytest.mark.slow_when_sanitized


def calibrated(a, b, **keywords):
    return stats.ks2d(a, b, method="calibrated", **keywords)


def nudged(shape, n1, n2, share):
    """Two samples of one cloud, in which that share of the first has been chosen for its low x."""
    rng = RNG(n1)
    points = CLOUDS[shape](n1 + n2, rng)
    lots = rng.random(n1 + n2)
    lots[rng.permutation(np.argsort(points[:, 0])[: (n1 + n2) // 2])[: int(share * n1)]] = -1
    return np.split(points[np.argsort(lots)], [n1])


@pytest.mark.parametrize("shape", CLOUDS)
@pytest.mark.parametrize(("n1", "n2", "share"), [(25, 30, 0.5), (20, 150, 0.55), (150, 120, 0.2)])
def test_it_is_near_the_permutation_p(shape, n1, n2, share):
    a, b = nudged(shape, n1, n2, share)
    true = stats.ks2d(a, b, method="permutation", n_resamples=60_000, rng=0).pvalue
    if true > 3e-4:  # which rests on enough hits
        assert 0.5 < calibrated(a, b).pvalue / true < 4
    else:
        assert calibrated(a, b).pvalue < 1.5e-3


@pytest.mark.parametrize("borders", ["lower", "drop", "split", "widen"])
@pytest.mark.parametrize("shape", ["normal", "ring", "five by five"])
def test_far_in_the_tail_it_is_never_under_half_the_exact_p(shape, borders):
    for n1, n2, shift in [(3, 3, 9), (10, 11, 9), (11, 10, 2), (3, 75, 9), (5, 26, 2)]:
        a, b = np.split(CLOUDS[shape](n1 + n2, RNG(n2)), [n1])
        exact = stats.ks2d(a, b + shift, method="exact", borders=borders).pvalue
        assert calibrated(a, b + shift, borders=borders).pvalue >= 0.4999 * exact


@pytest.mark.parametrize("n", [40, 500, 30_000])
def test_on_a_line_it_is_the_exact_p_of_one_dimension(n):
    # With x = y, the gaps are those of the ordinary test, whose tail is a ratio of binomials.
    lead = math.ceil(math.sqrt(12 * n))
    first = np.r_[np.arange(lead) - lead, 2 * np.arange(n - lead)]
    second = np.r_[2 * np.arange(n - lead) - 0.5, 2 * n + np.arange(lead)]
    result = calibrated(np.c_[first, first], np.c_[second, second])
    assert result.statistic == pytest.approx(lead / n, abs=1 / n)
    true = 2 * math.exp(
        2 * math.lgamma(n + 1) - math.lgamma(n - lead + 1) - math.lgamma(n + lead + 1)
    )
    assert 0.5 < result.pvalue / true < 4


@pytest.mark.parametrize("shape", ["normal", "five by five"])
@pytest.mark.parametrize("sizes", [(60, 45), (60_000, 300)])
def test_it_depends_on_the_ranks_alone(shape, sizes):
    rng = RNG(0)
    a, b = (CLOUDS[shape](n, rng) for n in sizes)
    expected = calibrated(a, b, workers=1).pvalue
    assert calibrated(rng.permutation(a), rng.permutation(b), workers=2, rng=5).pvalue == expected
    assert calibrated(np.exp(b), np.exp(a)).pvalue == expected


def test_a_few_points_beside_a_great_many_copies_of_one():
    # 60 points differ from the rest, and 50 of those are in the first sample: nearly a binomial.
    a, b = np.zeros((2, 300_000, 2))
    a[:50], b[:10] = 1, 1
    true = 2 * sum(math.comb(60, k) for k in range(50, 61)) / 2**60
    assert 1 <= calibrated(a, b).pvalue / true < 20
    assert calibrated(b * 0, b * 0).pvalue == 1


def test_its_logarithm_outlasts_it():
    a = RNG(0).standard_normal((3000, 2))
    result = calibrated(a, a + 99)
    assert result.pvalue == 0
    assert (
        (math.lgamma(6001) - 2 * math.lgamma(3001)) / -math.log(10) <= result.log10_pvalue < -1500
    )


@pytest.mark.parametrize("borders", ["lower", "drop", "split", "widen"])
@pytest.mark.parametrize(("n", "shift"), [(20, 0.5), (150, 0.2)])
def test_a_model_is_near_the_p_of_its_draws(n, shift, borders):
    model = stats.BivariateNormal(rho=0.6)
    points = model.sample(n, RNG(1)) + shift
    keywords = {"borders": borders, "n_resamples": 4000, "rng": 0}
    true = stats.ks2d_model(points, model, method="permutation", **keywords).pvalue
    found = stats.ks2d_model(points[::-1], model, method="calibrated", borders=borders)
    assert 0.002 < true < 0.5
    assert 0.6 < found.pvalue / true < 2


def test_only_these_tests_have_it():
    with pytest.raises(ValueError, match="method must be one of"):
        stats.spearman([1, 2, 3], [1, 3, 2], method="calibrated")
