"""Permutation and exact p-values. The 2-D tests have no peer but their own plain loops."""

from collections.abc import Iterator
from functools import partial
from typing import Any
from unittest import mock

import numpy as np
import scipy.stats

from benchmarks.effects import correlated
from benchmarks.numpy_exact import exact_spearman_p
from benchmarks.race import HEADER, NOT_RUN, Race, as_rows
from benchmarks.timing import Row, best_times, duration, guarded
from nr_port import stats, textbook

__all__ = ["HEADER", "rows"]

DRAWS, SEED = 9999, 1
KEYWORDS: dict[str, Any] = {"method": "permutation", "n_resamples": DRAWS, "rng": SEED}
ONE_AT_A_TIME = "our own code, one draw at a time"
MOST_EXACT_SECONDS = 2


def _p(test: Any, *arguments: Any, **keywords: Any) -> float:
    return test(*arguments, **KEYWORDS, **keywords).pvalue


def _by_shuffling(test: Any, x: Any, y: Any) -> float:
    rng, y = np.random.default_rng(SEED), y.copy()
    observed, hits = abs(test(x, y).statistic), 0
    for _ in range(DRAWS):
        rng.shuffle(y)
        hits += abs(test(x, y).statistic) >= observed
    return (1 + hits) / (1 + DRAWS)


def _by_single_sweeps(a: Any, b: Any) -> float:
    """The route that large samples take."""
    with mock.patch("nr_port.stats._ks2d.two_samples._MOST_RELABELLED", 0):
        return _p(stats.ks2d, a, b, workers=1)


class _OwnNormal(stats.BivariateNormal):
    """A user's class might draw in its own way, and so is asked for one sample at a time."""


def _races(effect: float) -> Iterator[Race]:
    rng = np.random.default_rng(0)
    x, y = correlated(effect, 2, 200)

    def peer() -> Any:
        method = scipy.stats.PermutationMethod(n_resamples=DRAWS, rng=SEED)
        return scipy.stats.pearsonr(x, y, method=method)

    for test in (stats.pearson, stats.spearman, stats.kendall):
        work = f"{test.__name__.title()}, permutation p, n = 200"
        yield Race(
            work,
            "SciPy's permutation test of r",
            partial(_p, test, x, y),
            peer,
            3,
            partial(_by_shuffling, test, x, y),
        )

    a, b = rng.standard_normal((2, 500, 2))
    b += effect
    work = "2-D K-S, permutation p, 500 + 500 points"
    yield Race(
        work, ONE_AT_A_TIME, partial(_p, stats.ks2d, a, b), partial(_by_single_sweeps, a, b), 3
    )
    points = stats.BivariateNormal(rho=0.5).sample(200, rng) + effect
    ours, loop = (
        partial(_p, stats.ks2d_model, points, m(rho=0.5))
        for m in (stats.BivariateNormal, _OwnNormal)
    )
    yield Race(
        "2-D K-S, draws from a normal model, 200 points",
        ONE_AT_A_TIME,
        ours,
        loop,
        3,
        fewest_rounds=2,
    )


def _exact_spearman() -> list[str]:
    twinning = textbook.load("twinning")
    pair = twinning["latitude"], twinning["dzt_rate"]
    (ours,), (result,) = best_times([partial(stats.spearman, *pair, method="exact")])
    (theirs,), (p,) = best_times([partial(exact_spearman_p, *pair)], 1)
    np.testing.assert_equal(result.pvalue, p)
    our_time = guarded(duration(ours), ours <= MOST_EXACT_SECONDS)
    ratios = NOT_RUN, f"{theirs / ours:.1f}×", NOT_RUN  # its rho is 0.68
    return [duration(theirs), our_time, *ratios, f"at most {MOST_EXACT_SECONDS} s"]


def rows() -> Iterator[Row]:
    yield from as_rows(_races)
    yield ("exact Spearman p, twinning", "plain NumPy"), _exact_spearman
