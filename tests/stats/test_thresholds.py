"""Both sides of each size at which a kernel changes its method. test_sorting.py has the sort's."""

import math
from fractions import Fraction

import numpy as np
import pytest
import scipy.stats

from nr_port import oracle, stats
from nr_port.stats._kernels import CODES_ONLY, kernels
from nr_port.stats._sums.summaries import codes_of

pytestmark = pytest.mark.filterwarnings("ignore::nr_port.stats.ApproximationWarning")


def around(*sizes):
    return [size + step for size in sizes for step in (-1, 0, 1)]


def assert_tau(x, y):
    expected = pytest.approx(scipy.stats.kendalltau(x, y, method="asymptotic").statistic, rel=1e-13)
    assert stats.kendall(x, y, method="asymptotic").statistic == expected
    assert stats.kendall(y, x, method="asymptotic").statistic == expected
    assert stats.kendall(x[None], y[None], method="asymptotic", axis=1).statistic[0] == expected


def nearest_r(x, y):
    """From Python's own integers."""
    a, b = ([Fraction(v) for v in values.tolist()] for values in (x, y))
    a, b = (
        [int(v * unit) for v in vs] for vs in (a, b) for unit in [max(v.denominator for v in vs)]
    )
    n = len(a)
    xy, xx, yy = (
        n * sum(map(int.__mul__, u, v)) - sum(u) * sum(v) for u, v in ((a, b), (a, a), (b, b))
    )
    return float(Fraction(xy << 200, math.isqrt(xx * yy << 400)))


def assert_r(x, y):
    expected = nearest_r(x, y)
    assert stats.pearson(x, y).statistic == expected
    assert stats.matrix({"x": x, "y": y}).statistic[0, 1] == expected
    assert stats.matrix(x[:, None], against=y[:, None]).statistic[0, 0] == expected
    assert stats.pearson(x[None], y[None], axis=1).statistic[0] == expected


# A tree's narrow entries hold fifteen children's rows: 8 bits at the lowest level, or 16 two up.
@pytest.mark.parametrize("size", [1, 2, 15, 16, 17, 18, 19])
@pytest.mark.parametrize("groups", [40, 4200])
def test_groups_that_fill_the_trees_entries(size, groups):
    rng = np.random.default_rng(size)
    y = rng.permutation(size * groups) // size
    assert_tau(y + rng.normal(0, groups / 9, len(y)), y)


@pytest.mark.parametrize("size", [16, 18])
def test_such_groups_in_the_plane(size):
    rng = np.random.default_rng(size)
    b = np.c_[rng.random(40 * size), np.arange(40 * size) // size]
    a = np.array([[0.5, 0.5], [0.25, 38.5], [2.0, 77.0]])
    assert stats.ks2d(a, b).statistic == pytest.approx(
        float(oracle.ks2d2s(*a.T, *b.T).d), rel=1e-15
    )


# A tree gains a level at 16^k − 1 values, and a sum of rank products a second word at 1,664,511.
@pytest.mark.parametrize(
    "n", [*around(15, 255, 4095, 65_535), 2**20 - 2, 2**20 - 1, 1_664_510, 1_664_511]
)
def test_a_rotation(n):
    x, k = np.arange(n), n // 3
    if n < 2**20:
        assert stats.kendall(x, np.roll(x, k)).score == math.comb(n, 2) - 2 * k * (n - k)
    else:
        rho = 1 - Fraction(6 * k * (n - k), n * n - 1)
        assert stats.spearman(x, np.roll(x, k)).statistic == float(rho)


def assert_ranks(values):
    expected = 2 * scipy.stats.rankdata(values)
    assert np.array_equal(codes_of(kernels.rank(values, True, CODES_ONLY)), expected)
    codes = np.empty((1, len(values)), np.uint32)
    kernels.rank_table(values[None], codes)
    assert np.array_equal(codes[0], expected)


@pytest.mark.parametrize(
    ("n", "values"),
    [(n, k) for n in around(256) for k in around(8)] + [(33_000, k) for k in around(1024)],
)
def test_few_values_are_counted_and_more_are_sorted(n, values):
    column = np.random.default_rng(n).permutation(n) % values - 3
    assert_ranks(column)
    assert_ranks(np.where(np.arange(n) % 2, column, -column * 1.0) / 7 * (column != 0))


@pytest.mark.parametrize("count", around(32, 33))
def test_values_that_share_a_slot(count):
    # These undo the hash of few_values.c, so that all fall in its last slot.
    mixed = [-k * pow(0x9E3779B97F4A7C15, -1, 2**64) % 2**64 for k in range(1, count + 1)]
    assert_ranks(np.array([word ^ word >> 32 for word in mixed] * 64, np.uint64))


@pytest.mark.parametrize("n", [1, 2, *around(8, 16, 32, 64, 128)])
def test_short_columns_are_ranked_by_comparison(n):
    values = np.random.default_rng(n).standard_normal(n)
    for column in (values, values.round(), np.ones(n), (values * 2**60).astype(np.int64) | 1):
        assert_ranks(column)


@pytest.mark.parametrize(
    ("n", "x_values", "y_values"),
    [(n, 20, 30) for n in around(300)] + [(131_400, 512, 512), (131_400, 512, 513)],
)
def test_a_small_table_is_counted_and_a_large_one_swept(n, x_values, y_values):
    rng = np.random.default_rng(n)
    assert_tau(rng.permutation(n) % x_values, rng.permutation(n) % y_values)


@pytest.mark.parametrize("n", [49_152, 49_153])
def test_few_values_against_many(n):
    x, y = np.random.default_rng(n).standard_normal((2, n))
    assert_tau((x + y).round(), y)


@pytest.mark.parametrize("n", [3, *around(8, 64, 128, 256, 512, 1024), 2**15, 2**15 + 1])
def test_pearson_at_the_ends_of_vectors_blocks_and_chunks(n):
    x, y = np.random.default_rng(n).standard_normal((2, n))
    assert_r(x + 1e9, y.astype(np.float32))
    if n < 2000:
        assert_r(x * 1e200, y)  # by the exact sums


@pytest.mark.parametrize("power", [20, 21, 22, 23, 24, 49, 50, 51, 52, 53, 62])
def test_pearson_of_whole_numbers_as_they_grow(power):
    x, y = np.random.default_rng(power).integers(-(2**power), 2**power, (2, 100), endpoint=True)
    assert_r(x, y)
    assert_r(x.astype(float), y.astype(float))
    assert_r(2**power + x % 3, y % 5 - 2**power)
    for edge in around(2**power):
        assert_r(np.r_[2**60, 2**60 + edge, 2**60 - edge, 2**60 + x[3:] % 9], y)


@pytest.mark.parametrize(
    "dtype", ["?", "i1", "u1", "i2", "u2", "i4", "u4", "i8", "u8", "f2", "f4", ">f8"]
)
def test_every_width_and_stride(dtype):
    rng, dtype = np.random.default_rng(0), np.dtype(dtype)
    if dtype.kind in "iu":
        x = rng.integers(np.iinfo(dtype).min, np.iinfo(dtype).max, 40, dtype, endpoint=True)
    else:
        x = rng.standard_normal(40).round(dtype.kind == "f").astype(dtype)
    x, y = rng.choice(x, 2800), rng.standard_normal(2800)
    for part in (slice(1400), slice(None, None, -2)):
        assert_r(x[part], y[part])
        assert_tau(x[part], y[part])


@pytest.mark.parametrize(
    "power", [-1070, -520, -154, -153, -152, -151, 146, 147, 148, 149, 510, 1020]
)
def test_pearson_at_the_ends_of_the_moderate_range(power):
    x, y = np.random.default_rng(0).standard_normal((2, 40))
    assert_r(np.ldexp(x, power), y)
    assert_r(np.ldexp(x, power), np.ldexp(y, power))


@pytest.mark.parametrize("stray", [0.0, 0.1, 1e-30, -3e9, 0.499999e9, 0.500001e9, 2.000001e9, 1e25])
@pytest.mark.parametrize("sign", [1, -1])
def test_an_offset_that_one_row_does_not_share(stray, sign):
    x, y = np.random.default_rng(0).standard_normal((2, 1100))
    x += 1e9
    x[1050] = stray + stray * 2**-52
    assert_r(sign * x, y)
