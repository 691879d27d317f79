"""The 2-D K-S p when many points coincide. docs/levels.md has it for many more samples."""

import itertools
import math

import numpy as np
import pytest
import scipy.stats

from nr_port import stats
from nr_port.stats._ks2d.ties import DistinctPoints
from tests.stats.families import TIED_CLOUDS
from tests.support import some_thorough

RNG = np.random.default_rng
BORDERS = ["lower", "drop", "split", "widen"]


def zeros_and_ones(n, ones):
    return np.c_[np.arange(n) < ones, np.zeros(n)]


@pytest.mark.slow_when_sanitized
@pytest.mark.parametrize("borders", some_thorough(["lower", "split"], 2))
@pytest.mark.parametrize(
    ("n1", "ones1", "n2", "ones2"),
    [
        (40, 6, 200, 0),
        (30, 3, 3000, 7),
        (60, 9, 60, 1),
        pytest.param(30, 2, 100_000, 200, marks=pytest.mark.thorough),
    ],
)
def test_two_places_follow_the_hypergeometric_law(n1, ones1, n2, ones2, borders):
    # D grows with the distance of the first sample's count of ones from its mean.
    law, counts = scipy.stats.hypergeom(n1 + n2, ones1 + ones2, n1), np.arange(n1 + 1)
    true = law.pmf(counts)[abs(counts - law.mean()) >= ones1 - law.mean() - 1e-9].sum()
    a, b = zeros_and_ones(n1, ones1), zeros_and_ones(n2, ones2)
    result = stats.ks2d(a, b, borders=borders)
    assert 0.3 < result.pvalue / true < 3
    assert stats.ks2d(b[::-1], a, borders=borders).pvalue == result.pvalue


def test_the_formula_warns():
    with pytest.warns(stats.ApproximationWarning, match="tied.*too large.*'calibrated'"):
        stats.ks2d(zeros_and_ones(40, 6), zeros_and_ones(200, 0), method="asymptotic")


@pytest.mark.parametrize("borders", BORDERS)
def test_sharing_out_copies_gives_the_ds_of_relabelling(borders):
    places, copies = np.array([[1, 2], [1, 3], [2, 1], [2, 2], [3, 3]]), np.array([3, 1, 1, 2, 1])
    points, every_d = np.repeat(places, copies, axis=0), []
    for chosen in map(list, itertools.combinations(range(8), 3)):
        pair = points[chosen], np.delete(points, chosen, axis=0)
        every_d.append(stats.ks2d(*pair, borders=borders, method="exact").statistic)
    pool = DistinctPoints(places @ [2**32, 1], copies, 3, borders, False)
    values, counts = np.unique(pool.relabelled(20_000, RNG(0)), return_counts=True)
    true_values, ways = np.unique(every_d, return_counts=True)
    assert values.tolist() == true_values.tolist()
    np.testing.assert_allclose(counts / 20_000, ways / math.comb(8, 3), atol=0.012)


@pytest.mark.slow_when_sanitized
@pytest.mark.parametrize("borders", some_thorough(BORDERS, 4))
@pytest.mark.parametrize("shape", some_thorough(TIED_CLOUDS, 2))
def test_the_default_is_near_the_permutation_p(shape, borders):
    rng = RNG(0)
    points = TIED_CLOUDS[shape](200, rng)
    points = points[np.argsort(-points[:, 0], kind="stable")]
    rest = rng.permutation(200)
    # The first sample takes more and more of the points with the highest x.
    for taken in range(2, 40):
        a, b = np.split(points[np.r_[:taken, rest[rest >= taken]]], [40])
        keywords = {"borders": borders, "method": "permutation", "rng": taken}
        if stats.ks2d(a, b, n_resamples=499, **keywords).pvalue < 0.01:
            break
    true = stats.ks2d(a, b, n_resamples=40_000, **keywords).pvalue
    assert 0.4 < stats.ks2d(a, b, borders=borders).pvalue / true < 4


@pytest.mark.slow_when_sanitized
@pytest.mark.thorough
def test_too_many_distinct_points_to_count_get_a_warning():
    # 1% of the second sample is off the origin. For 4 of 30, the binomial chance is 2e-4.
    b = np.zeros((250_000, 2))
    b[:2500] = RNG(0).random((2500, 2))
    a = np.r_[np.full((4, 2), 0.5), np.zeros((26, 2))]
    with pytest.warns(stats.ApproximationWarning, match="far too large.*'permutation'"):
        assert stats.ks2d(a, b).pvalue > 10 * scipy.stats.binom.sf(3, 30, 0.01)


class RareOnes:
    def __call__(self, x, y):
        left, lower = 0.97 * (x >= 0) + 0.03 * (x >= 1), y >= 0
        return (1 - left) * (1 - lower), left * (1 - lower), left * lower, (1 - left) * lower

    def sample(self, n, rng):
        return zeros_and_ones(n, rng.binomial(n, 0.03))


def test_a_model_with_few_places_is_sent_to_a_method_that_works():
    points = zeros_and_ones(40, 5)
    for method in ("auto", "asymptotic", "calibrated"):
        with pytest.warns(stats.ApproximationWarning, match="tied.*use method 'permutation'"):
            stats.ks2d_model(points, RareOnes(), method=method)
    found = stats.ks2d_model(points, RareOnes(), method="permutation", n_resamples=1999, rng=0)
    assert found.pvalue == pytest.approx(scipy.stats.binom.sf(4, 40, 0.03), rel=0.6)
