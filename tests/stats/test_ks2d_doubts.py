"""Where the book's 2-D K-S formula does not hold its level."""

import numpy as np
import pytest

from nr_port import oracle, stats
from nr_port.textbook.plots._null_clouds import NullClouds
from tests.stats.families import noting_doubts

RNG = np.random.default_rng


def differing(n, rho):
    """Two samples whose p is under 0.2, which has a warning of its own."""
    model, rng = stats.BivariateNormal(rho=rho), RNG(0)
    return model.sample(n, rng), model.sample(n, rng) + 6 / n**0.5


@pytest.mark.parametrize(("n", "rho"), [(500, 0.8), (500, -0.8), (2000, 0.5), (20_000, 0)])
def test_drift(n, rho):
    a, b = differing(n, rho)
    with pytest.warns(stats.ApproximationWarning, match="drifts.*method 'permutation'"):
        stats.ks2d(a, b)
    with pytest.warns(stats.ApproximationWarning, match="drifts"):
        stats.ks2d_model(b, stats.BivariateNormal(rho=rho))


@pytest.mark.parametrize(("n", "rho"), [(50, 0), (50, 0.95), (200, 0.8), (2000, 0)])
def test_ordinary_samples_stay_quiet(n, rho):
    a, b = differing(n, rho)
    assert stats.ks2d(a, b).pvalue < 0.2
    assert stats.ks2d(a.round(1), b.round(1)).pvalue < 0.2


def test_outliers_warn_and_the_number_stays_the_books():
    a, b = differing(100, 0)
    a[:3] += 100
    b[:3] += 100
    with pytest.warns(stats.ApproximationWarning, match="outliers") as caught:
        result = stats.ks2d(a, b)
    assert len(caught) == 1
    assert result.pvalue == pytest.approx(float(oracle.ks2d2s(*a.T, *b.T).prob), rel=1e-12)


@pytest.mark.parametrize("method", ["auto", "permutation"])
def test_rounded_points_against_a_continuous_model(method):
    with pytest.warns(stats.ApproximationWarning, match="ties that the model cannot give.*spread"):
        NullClouds(400, step=0.1).test(RNG(0), method=method, n_resamples=5)
    NullClouds(400, step=0.1, spread=True).test(RNG(0), method="permutation", n_resamples=5)


def test_a_model_that_has_the_ties_is_not_doubted():
    class Rounding(stats.BivariateNormal):
        def sample(self, n, rng):
            return super().sample(n, rng).round(1)

    def two_coins(x, y):
        left, lower = ((v >= 0) / 2 + (v >= 1) / 2 for v in (x, y))
        return (1 - left) * (1 - lower), left * (1 - lower), left * lower, (1 - left) * lower

    points = Rounding().sample(400, RNG(0))
    assert not noting_doubts(
        stats.ks2d_model, points, Rounding(), method="permutation", n_resamples=5
    )[1]
    assert not noting_doubts(stats.ks2d_model, RNG(0).random((100, 2)) < 0.7, two_coins)[1]


@pytest.mark.slow_when_sanitized
@pytest.mark.filterwarnings("ignore::nr_port.stats.ApproximationWarning")
def test_the_bound_on_a_models_p_far_in_the_tail():
    n = 4000
    points = RNG(0).uniform(-1, 0.6, (n, 2))
    d, p = oracle.ks2d1s(*points.T, oracle.quadvl)
    result = stats.ks2d_model(points, stats.UniformRectangle())
    assert 1e-300 < p < 1e-200
    assert abs(result.statistic - d) <= 1e-15
    assert abs(result.pvalue - p) <= (1e-12 + 1e-13 * n**0.5) * p
