"""Where the book's 2-D K-S formula does not hold its level."""

import numpy as np
import pytest

from nr_port import oracle, stats
from nr_port.textbook.plots._null_clouds import NullClouds
from tests.stats.families import noting_doubts

RNG = np.random.default_rng


def differing(n, rho):
    model, rng = stats.BivariateNormal(rho=rho), RNG(0)
    return model.sample(n, rng), model.sample(n, rng) + 6 / n**0.5


@pytest.mark.parametrize(("n", "rho"), [(500, 0.8), (500, -0.8), (2000, 0.5), (20_000, 0)])
def test_drift(n, rho):
    a, b = differing(n, rho)
    for test, samples in (
        (stats.ks2d, (a, b)),
        (stats.ks2d_model, (b, stats.BivariateNormal(rho=rho))),
    ):
        with pytest.warns(stats.ApproximationWarning, match="drifts.*method 'calibrated'"):
            test(*samples, method="asymptotic")
        assert test(*samples) == test(*samples, method="calibrated")


@pytest.mark.parametrize("sizes", [(1000, 20_000), (30, 1000), (2000, 10)])
def test_unequal_sizes_drift(sizes):
    a, b = (RNG(n).standard_normal((n, 2)) for n in sizes)
    assert stats.ks2d(a, b).method == "calibrated"
    with pytest.warns(stats.ApproximationWarning, match="drifts"):
        stats.ks2d(a, b, method="asymptotic")


def test_a_model_that_cannot_be_drawn_from_keeps_the_formula():
    points, square = RNG(0).uniform(-1, 1, (1500, 2)), stats.UniformRectangle()
    with pytest.warns(stats.ApproximationWarning, match=r"drifts.*sample\(n, rng\)"):
        assert stats.ks2d_model(points, lambda x, y: square(x, y)).method == "asymptotic"
    with pytest.raises(ValueError, match="'calibrated' needs a model with a method sample"):
        stats.ks2d_model(points, lambda x, y: square(x, y), method="calibrated")


@pytest.mark.parametrize(("n", "rho"), [(50, 0), (50, 0.95), (200, 0.8), (2000, 0)])
def test_ordinary_samples_stay_quiet(n, rho):
    a, b = differing(n, rho)
    for samples in ((a, b), (a.round(1), b.round(1)), (a, b - 6 / n**0.5)):
        assert stats.ks2d(*samples) == stats.ks2d(*samples, method="asymptotic")


def test_outliers_warn_and_the_number_stays_the_books():
    a, b = differing(100, 0)
    a[:3] += 100
    b[:3] += 100
    with pytest.warns(stats.ApproximationWarning, match="outliers") as caught:
        result = stats.ks2d(a, b, method="asymptotic")
    assert stats.ks2d(a, b).method == "calibrated"
    assert len(caught) == 1
    assert result.pvalue == pytest.approx(float(oracle.ks2d2s(*a.T, *b.T).prob), rel=1e-12)


@pytest.mark.parametrize("method", ["auto", "calibrated", "permutation"])
def test_rounded_points_against_a_continuous_model(method):
    with pytest.warns(stats.ApproximationWarning, match="ties that the model cannot give.*spread"):
        NullClouds(400, step=0.1).test(RNG(0), method=method, n_resamples=5)
    NullClouds(400, step=0.1, spread=True).test(RNG(0), method="permutation", n_resamples=5)


def test_a_model_that_has_the_ties_is_not_called_rounded():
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
    with pytest.warns(stats.ApproximationWarning, match=r"too large.*sample\(n, rng\)") as caught:
        stats.ks2d_model(RNG(0).random((100, 2)) < 0.7, two_coins)
    assert "cannot give" not in str(caught[0].message)


@pytest.mark.slow_when_sanitized
@pytest.mark.filterwarnings("ignore::nr_port.stats.ApproximationWarning")
def test_the_bound_on_a_models_p_far_in_the_tail():
    n = 4000
    points = RNG(0).uniform(-1, 0.6, (n, 2))
    d, p = oracle.ks2d1s(*points.T, oracle.quadvl)
    result = stats.ks2d_model(points, stats.UniformRectangle(), method="asymptotic")
    assert 1e-300 < p < 1e-200
    assert abs(result.statistic - d) <= 1e-15
    assert abs(result.pvalue - p) <= (1e-12 + 1e-13 * n**0.5) * p
