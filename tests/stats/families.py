"""Populations for measuring coverage and levels. scripts/write_levels.py uses them too."""

import warnings
from functools import cache

import numpy as np
from scipy.special import ndtr, ndtri

from nr_port import stats


def _cut(*shares):
    cuts = ndtri(shares)
    return lambda normal, rng: np.searchsorted(cuts, normal).astype(float)


# Each is made from two rows of normal values with correlation ρ.
FAMILIES = {
    "normal": lambda normal, rng: normal,
    "five-point, even": _cut(0.2, 0.4, 0.6, 0.8),
    "five-point, skewed": _cut(0.6, 0.8, 0.9, 0.96),
    "binary, 10%": _cut(0.9),
    "binary, 5%": _cut(0.95),
    "lognormal": lambda normal, rng: np.exp(normal),
    "exponential": lambda normal, rng: -np.log(ndtr(-normal)),
    "Cauchy": lambda normal, rng: normal / np.abs(rng.standard_normal(normal.shape[1])),
}


def _with_unrelated_rows(normal, rng):
    unrelated = rng.random(normal.shape[1]) < 0.05
    return np.array(
        [normal[0], np.where(unrelated, rng.standard_normal(len(unrelated)), normal[1])]
    )


# What a small sample may not show. These are measured at a high ρ.
HIDDEN_FAMILIES = {
    "5% unrelated rows": _with_unrelated_rows,
    "two raters": _cut(0.2, 0.4, 0.6, 0.8),
}


def _cloud(make):
    """From normal points and a uniform number for each."""
    return lambda n, rng: make(rng.standard_normal((n, 2)), rng.random((n, 1)))


def _correlated(rho):
    return _cloud(lambda z, u: z @ [[1, rho], [0, (1 - rho**2) ** 0.5]])


_CENTRES = np.array([[0, 0], [5, 1], [1, 6], [7, 7]])
CLOUDS = {
    "normal": _correlated(0),
    "normal, ρ = 0.8": _correlated(0.8),
    "normal, ρ = −0.99": _correlated(-0.99),
    "ring": _cloud(lambda z, u: np.c_[np.cos(2 * np.pi * u), np.sin(2 * np.pi * u)] + 0.05 * z),
    "cross": _cloud(lambda z, u: np.c_[z[:, 0], np.sign(u[:, 0] - 0.5) * z[:, 0] + 0.05 * z[:, 1]]),
    "clusters": _cloud(lambda z, u: _CENTRES[(4 * u[:, 0] ** 1.5).astype(int)] + 0.5 * z),
    "3% outliers": _cloud(lambda z, u: z + np.where(u < 0.03, 100, 0)),
    "five by five": _cloud(lambda z, u: np.searchsorted(ndtri([0.2, 0.4, 0.6, 0.8]), z) * 1.0),
}


def _mostly_zeros(share):
    return lambda n, rng: rng.exponential(size=(n, 2)) * (rng.random((n, 1)) < share)


_EIGHT_PLACES = np.array([[0, 3], [1, 6], [2, 0], [3, 4], [4, 7], [5, 1], [6, 5], [7, 2]])
# Clouds in which many points coincide, or share a coordinate.
TIED_CLOUDS = {
    "x is 1 in 3%, all else 0": _cloud(lambda z, u: np.c_[u < 0.03, 0 * u]),
    "two coins, 10%": _cloud(lambda z, u: (z > ndtri(0.9)) * 1.0),
    "counts with mean 0.2": lambda n, rng: rng.poisson(0.2, (n, 2)),
    "95% at the origin": _mostly_zeros(0.05),
    "70% at the origin": _mostly_zeros(0.3),
    "x is 0 in 90%": _cloud(lambda z, u: np.c_[abs(z[:, :1]) * (u < 0.1), z[:, 1]]),
    "eight places": _cloud(lambda z, u: _EIGHT_PLACES[(8 * u[:, 0] ** 2).astype(int)]),
    "five by five": CLOUDS["five by five"],
}


def draw(family, rho, n, rng):
    """A sample in which neither column is constant."""
    while True:
        u, v = rng.standard_normal((2, n))
        sample = (FAMILIES | HIDDEN_FAMILIES)[family](
            np.array([u, rho * u + (1 - rho**2) ** 0.5 * v]), rng
        )
        if np.ptp(sample, axis=1).all():
            return sample


@cache
def population_value(name, family, rho, rows):
    sample = draw(family, rho, rows, np.random.default_rng(1))
    return getattr(stats, name)(*sample, method="asymptotic").statistic if rho else 0


def noting_doubts(function, *arguments, **keywords):
    """The function's result, and whether it gave an ApproximationWarning."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", stats.ApproximationWarning)
        return function(*arguments, **keywords), bool(caught)


def samples(family, rho, n, count):
    """x and y, with one sample in each row."""
    rng = np.random.default_rng(n)
    return np.stack([draw(family, rho, n, rng) for _ in range(count)], axis=1)


def covers(name, family, rho, x, y, method, rows=2_000_000):
    """Which samples' 95% intervals hold the population's coefficient."""
    result = getattr(stats, name)(x, y, axis=1, method="asymptotic")
    (low, high), _ = noting_doubts(result.confidence_interval, method=method)
    true = population_value(name, family, rho, rows)
    return (low <= true) & (true <= high)
