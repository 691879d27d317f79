"""A default p is judged where it is reported, and at the level that many tests imply."""

import itertools
import math
import re
from fractions import Fraction

import numpy as np
import pytest
import scipy.stats

from nr_port import stats
from nr_port.stats._pvalues.fitness import is_unfit
from tests.stats.families import draw, noting_doubts
from tests.stats.truth import COEFFICIENTS

RNG = np.random.default_rng
each_rank_test = pytest.mark.parametrize("name", ["spearman", "kendall"])


def binary(n, x_ones, y_ones, shared):
    rows = np.arange(n)
    return rows < x_ones, (rows >= x_ones - shared) & (rows < x_ones - shared + y_ones)


def is_trustworthy(p, true):
    return not ((true > 1e-4 and true > 2 * p) or (true > 1e-8 and true > 20 * p))


def test_two_rare_columns():
    x, y = binary(1000, 47, 47, 11)
    true = scipy.stats.hypergeom.sf(10, 1000, 47, 47)
    for test in (stats.spearman, stats.kendall):
        assert test(x, y).pvalue == pytest.approx(true, rel=1e-10)
    with pytest.warns(
        stats.ApproximationWarning, match="'permutation' with n_resamples="
    ) as caught:
        assert stats.pearson(x, y).pvalue < 1e-9
    assert int(re.search(r"n_resamples=(\d+)", str(caught[0].message))[1]) * true > 10


@pytest.mark.parametrize("name", COEFFICIENTS)
@pytest.mark.parametrize(
    "margins", [(30, 15, 15), (60, 20, 9), (200, 100, 12), (1000, 47, 47), (5000, 150, 400)]
)
def test_every_overlap_of_two_binary_columns(name, margins):
    n, x_ones, y_ones = margins
    for shared in range(math.ceil(x_ones * y_ones / n), min(x_ones, y_ones, 45) + 1):
        true = scipy.stats.hypergeom.sf(shared - 1, n, x_ones, y_ones)
        x, y = binary(*margins, shared)
        for test, data in ((getattr(stats, name), (x, y)), (stats.matrix, (np.c_[x, y], name))):
            result, warned = noting_doubts(test, *data, alternative="greater")
            assert warned or is_trustworthy(np.nanmax(result.pvalue), true), (shared, test)


@each_rank_test
@pytest.mark.slow_when_sanitized
@pytest.mark.parametrize(
    ("family", "n"), [("normal", 14), ("five-point, even", 17), ("five-point, skewed", 24)]
)
def test_few_rows_against_their_exact_p(name, family, n):
    rng, test = RNG(n), getattr(stats, name)
    for rho in np.linspace(0.5, 0.98, 25):
        x, y = draw(family, rho, n, rng)
        true = test(x, y, method="exact").pvalue
        result, warned = noting_doubts(stats.matrix, np.c_[x, y], name)
        assert warned or is_trustworthy(result.pvalue[0, 1], true)
        assert is_trustworthy(test(x, y).pvalue, true)


@pytest.mark.parametrize("n", [4, 10, 30, 100, 1000])
def test_ordinary_data_get_no_warning_for_a_small_p(n):
    rng = RNG(n)
    for rho in (0, 0.3, 0.6, 0.8, 0.9, 0.97):
        x, y = np.stack([draw("normal", rho, n, rng) for _ in range(40)], axis=1)
        for pair in zip(x, y, strict=True):
            for test in (stats.spearman, stats.kendall) if n >= 30 else ():
                assert test(*pair).method == "asymptotic"
            # The rule for the usual levels is older, and warns of a very skewed few rows.
            shapes = (
                scipy.stats.skew(pair, axis=1),
                scipy.stats.kurtosis(pair, axis=1, fisher=False),
            )
            if not is_unfit(n, *np.ravel(shapes, "F")):
                stats.pearson(*pair)


@pytest.mark.parametrize("name", COEFFICIENTS)
def test_a_normal_matrix_stays_quiet(name):
    data = RNG(0).standard_normal((200, 100))
    for table, adjust in itertools.product((data, data + 0.6 * data[:, :1]), (None, "holm", "by")):
        assert stats.matrix(table, name, adjust=adjust).pvalue.shape == (100, 100)


@pytest.mark.slow_when_sanitized
@pytest.mark.parametrize(
    ("name", "rows", "columns", "share"), [("spearman", 8, 20, None), ("pearson", 1000, 40, 0.05)]
)
def test_silent_family_wise_error(name, rows, columns, share):
    rng, silent, found = RNG(0), 0, 0
    for _ in range(200):
        data = rng.random((rows, columns))
        data = data < share if share else data
        result, warned = noting_doubts(stats.matrix, data, name, adjust="bonferroni")
        found += np.nanmin(result.pvalue) <= 0.05
        silent += np.nanmin(result.pvalue) <= 0.05 and not warned
    assert silent <= 16 < found


def test_a_batch_is_judged_at_the_level_that_its_size_implies():
    # Student's t gives this pair about 1e-6, which is some 2.6 times too small.
    x = np.arange(30)
    y = np.r_[x[:14][::-1], x[14:22][::-1], x[22:]]
    alone = stats.spearman(x, y)
    assert 1e-7 < alone.pvalue < 3e-6
    others = RNG(0).permuted(np.tile(x, (round(0.04 / alone.pvalue), 1)), axis=1)
    with pytest.warns(stats.ApproximationWarning, match=r"at \[0\].*n_resamples"):
        stats.spearman(np.vstack([y, others]), x, axis=1)


@each_rank_test
@pytest.mark.parametrize(
    "sizes", [[1] * 13, [1] * 100, [3, 1, 20, 1, 3], [30, 1, 2, 5], [2] * 40, [10**5, 1, 1]]
)
def test_a_perfect_order_has_a_closed_form(name, sizes):
    test, x = getattr(stats, name), np.repeat(np.arange(len(sizes)), sizes)
    ends = itertools.accumulate(sizes)
    one = Fraction(1, math.prod(map(math.comb, ends, sizes)))
    both = 2 * one if sizes == sizes[::-1] else one
    for y, side, other in ((x, "greater", "less"), (-x, "less", "greater")):
        assert [test(x, y, alternative=a).pvalue for a in (side, other)] == [float(one), 1]
        assert (test(x, y).pvalue, test(x, y).method) == (float(both), "exact")
    assert test([x, -x], x, axis=1).pvalue.tolist() == [float(both)] * 2
    assert stats.matrix(np.c_[x, x], name, method="auto").pvalue[0, 1] == float(both)
    assert stats.kendall_table(np.diag(sizes)).pvalue == float(both)


@each_rank_test
def test_a_long_perfect_order_keeps_its_logarithm(name):
    x = np.arange(10**6)
    expected = (math.log(2) - math.lgamma(10**6 + 1)) / math.log(10)
    assert getattr(stats, name)(x, x).log10_pvalue == pytest.approx(expected, rel=1e-13)
    # Spearman's rho rounds to 1 here, but the order is not perfect.
    assert getattr(stats, name)(x, np.r_[1, 0, x[2:]]).method == "asymptotic"


@pytest.mark.parametrize("adjust", ["bh", "by"])
@pytest.mark.parametrize("columns", [2, 3, 40])
def test_the_false_discovery_rate_is_as_in_scipy(adjust, columns, monkeypatch):
    monkeypatch.setattr("nr_port.stats._pvalues.adjustment._AT_A_TIME", 37)
    data = RNG(0).standard_normal((60, columns))
    data[:, ::3] += data[:, :1]
    cells = np.triu_indices(columns, 1)
    expected = scipy.stats.false_discovery_control(stats.matrix(data).pvalue[cells], method=adjust)
    result = stats.matrix(data, adjust=adjust)
    np.testing.assert_allclose(result.pvalue[cells], expected, 1e-13)
    np.testing.assert_allclose(10**result.log10_pvalue, result.pvalue, 1e-12)


@pytest.mark.parametrize(("adjust", "enough"), [("bonferroni", 199), ("bh", 199), ("by", 585)])
def test_too_few_draws_for_the_adjusted_level(adjust, enough):
    # Ten pairs: 10/200 is 0.05, and 10·(1 + 1/2 + ... + 1/10)/586 is just under it.
    data = RNG(0).standard_normal((9, 5))
    keywords = {"adjust": adjust, "method": "permutation", "rng": 0}
    stats.matrix(data, n_resamples=enough, **keywords)
    with pytest.warns(stats.ApproximationWarning, match=r"no pair can reach.*n_resamples=\d+"):
        stats.matrix(data, n_resamples=enough - 1, **keywords)


def test_rows_on_a_line_do_not_give_an_interval_of_no_width():
    ratings = [1, 2, 2, 3, 4, 4, 5, 3]
    for sign in (1, -1):
        result = stats.pearson(ratings, np.multiply(sign, ratings))
        with pytest.warns(stats.ApproximationWarning, match="whole range"):
            assert result.confidence_interval() == (-1, 1)
        with pytest.warns(stats.ApproximationWarning, match="no width"):
            assert result.confidence_interval(method="formula") == (sign, sign)
