"""Populations for measuring coverage and levels. scripts/write_levels.py uses them too."""

import warnings
from functools import cache

import numpy as np
from scipy.special import ndtri

from nr_port import stats


def _cut(*shares):
    return lambda normal, rng: np.searchsorted(ndtri(shares), normal).astype(float)


# Each is made from two rows of normal values with correlation ρ.
FAMILIES = {
    "normal": lambda normal, rng: normal,
    "five-point, even": _cut(0.2, 0.4, 0.6, 0.8),
    "five-point, skewed": _cut(0.6, 0.8, 0.9, 0.96),
    "binary, 10%": _cut(0.9),
    "binary, 5%": _cut(0.95),
    "lognormal": lambda normal, rng: np.exp(normal),
    "Cauchy": lambda normal, rng: normal / np.abs(rng.standard_normal(normal.shape[1])),
}


def draw(family, rho, n, rng):
    """A sample in which neither column is constant."""
    while True:
        sample = FAMILIES[family](stats.BivariateNormal(rho=rho).sample(n, rng).T.copy(), rng)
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


def coverage(name, family, rho, n, methods, draws, rows=2_000_000):
    """For each method, the shares of 95% intervals that cover, and that miss without warning."""
    true, rng = population_value(name, family, rho, rows), np.random.default_rng(n)
    counts = np.zeros((len(methods), 2))
    for _ in range(draws):
        result = getattr(stats, name)(*draw(family, rho, n, rng), method="asymptotic")
        for count, method in zip(counts, methods, strict=True):
            (low, high), warned = noting_doubts(result.confidence_interval, method=method)
            count += low <= true <= high, not (warned or low <= true <= high)
    return counts / draws
