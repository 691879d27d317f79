"""Every route through the sort and the count trees, on large columns."""

import numpy as np
import pytest
import scipy.stats

from nr_port import oracle, stats
from nr_port.stats._kernels import CODES_ONLY, kernels
from nr_port.stats._ks2d.plane import QUADRANTS
from nr_port.stats._sums.summaries import codes_of

SHAPES = {
    "normal": lambda rng, n: rng.standard_normal(n),
    "sorted": lambda rng, n: np.arange(n) / 7,
    "reversed": lambda rng, n: -np.arange(n),
    "sorted, in threes": lambda rng, n: np.arange(n) // 3,
    "reversed but for the end": lambda rng, n: np.r_[-np.arange(n - 1), -0.5],
    "constant": lambda rng, n: np.full(n, 0.1),
    "signed zeros": lambda rng, n: rng.choice([-0.0, 0.0, -np.inf, np.inf, 5e-324], n),
    "rounded": lambda rng, n: rng.standard_normal(n).round(2),
    "groups of 16": lambda rng, n: rng.permutation(n) // 16,
    "groups of 17": lambda rng, n: rng.permutation(n) // 17,
    "mostly zero": lambda rng, n: rng.random(n) * (rng.random(n) < 0.3),
    "clump and outliers": lambda rng, n: np.r_[-1e300, 1 + 1e-11 * rng.random(n - 2), 1e300],
    "clumps in clumps": lambda rng, n: rng.integers(0, 2**62, n) >> rng.integers(0, 62, n),
    "any int64": lambda rng, n: rng.integers(-(2**63), 2**63, n),
    "any uint64": lambda rng, n: rng.integers(0, 2**64, n, np.uint64),
}


@pytest.mark.parametrize("n", [2, 24, 25, 1000, 49_152, 49_153, 300_000])
@pytest.mark.parametrize("shape", SHAPES)
def test_ranks(shape, n):
    values = SHAPES[shape](np.random.default_rng(n), n)
    _, groups, sizes = np.unique(values, return_inverse=True, return_counts=True)
    assert np.array_equal(codes_of(kernels.rank(values, False)), groups + 1)
    doubled_midranks = (2 * sizes.cumsum() - sizes + 1)[groups]
    assert np.array_equal(codes_of(kernels.rank(values, True)), doubled_midranks)
    assert np.array_equal(codes_of(kernels.rank(values, True, CODES_ONLY)), doubled_midranks)


@pytest.mark.parametrize("n", [14, 15, 16, 254, 255, 256, 4095, 70_000])
@pytest.mark.parametrize("shape", [shape for shape in SHAPES if shape != "constant"])
def test_kendall_against_scipy(shape, n):
    rng = np.random.default_rng(n)
    x = np.r_[SHAPES[shape](rng, n - 1), 3]
    for y in (rng.standard_normal(n), rng.permutation(x)):
        expected = scipy.stats.kendalltau(x, y, method="asymptotic")
        result = stats.kendall(x, y, method="asymptotic")
        assert tuple(result) == pytest.approx(tuple(expected), rel=1e-11, abs=1e-15)


@pytest.mark.parametrize("n", [3, 300, 70_000])
@pytest.mark.parametrize("sign", [1, -1])
def test_kendalls_score_in_and_next_to_a_perfect_order(n, sign):
    x, pairs = np.arange(n), n * (n - 1) // 2
    swapped = np.r_[x[:-2], x[-1], x[-2]]
    for rows in (x, x[::-1], np.random.default_rng(0).permutation(n)):
        for y, score in ((x, pairs), (swapped, pairs - 2)):
            assert stats.kendall(x[rows], sign * y[rows], method="asymptotic").score == sign * score


@pytest.mark.filterwarnings("ignore::nr_port.stats.ApproximationWarning")
@pytest.mark.parametrize("shape", ["normal", "rounded", "groups of 16", "mostly zero"])
@pytest.mark.thorough
def test_ks2d_against_the_oracle(shape):
    rng = np.random.default_rng(0)
    points = np.column_stack([SHAPES[shape](rng, 70_000) for _ in range(2)])
    a, b = points[:30_000], points[30_000:]
    expected = [float(value) for value in oracle.ks2d2s(*a.T, *b.T)]
    result = stats.ks2d(a, b, method="asymptotic")
    assert list(result) == pytest.approx(expected, rel=1e-13)
    shares = [
        oracle.quadct(*result.origin, *each.T)[QUADRANTS.index(result.quadrant)] for each in (a, b)
    ]
    assert float(abs(shares[0] - shares[1])) == pytest.approx(max(result.d1, result.d2))
