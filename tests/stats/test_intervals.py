"""Robust intervals, the default's choice between them and the formulas, and what results keep."""

import copy
import dataclasses
import math
import pickle

import numpy as np
import pytest
import scipy.stats

from nr_port import stats
from tests.stats.families import covers, draw, samples
from tests.stats.truth import COEFFICIENTS
from tests.support import ROOT, bundled_columns

RANK_PEERS = {"spearman": scipy.stats.spearmanr, "kendall": scipy.stats.kendalltau}
each_rank_test = pytest.mark.parametrize("name", RANK_PEERS)
each_coefficient = pytest.mark.parametrize("name", COEFFICIENTS)


def sample(family, n, rho=0.5):
    return draw(family, rho, n, np.random.default_rng(n))


def around(statistic, error, n):
    reach = scipy.stats.t.ppf(0.975, n - 1) * error
    return np.tanh(np.arctanh(statistic) + np.array([-reach, reach]))


@each_rank_test
@pytest.mark.parametrize("family", ["normal", "five-point, skewed", "Cauchy"])
def test_the_jackknife_by_leaving_out_each_row(name, family):
    x, y = sample(family, 40)
    y = y.round(1)
    peer = RANK_PEERS[name]
    left_out = [peer(np.delete(x, i), np.delete(y, i))[0] for i in range(40)]
    theta = peer(x, y)[0]
    expected = around(theta, math.sqrt(39 * np.var(left_out)) / (1 - theta**2), 40)
    found = getattr(stats, name)(x, y).confidence_interval(method="robust")
    assert (found, found.method) == (pytest.approx(expected, rel=1e-11), "robust")


@pytest.mark.parametrize(
    "made_from", [lambda v: np.exp(4 * v), lambda v: v * (v > 3.5), lambda v: 7 + v * (v > 3.5)]
)
def test_pearsons_delta_method_when_a_few_rows_hold_all_the_spread(made_from):
    n = 200_000
    x, y = made_from(np.random.default_rng(0).standard_normal((2, n)))
    a, b = ((v - v.mean()) / v.std() for v in (x, y))
    r = np.mean(a * b)
    result = stats.pearson(x, y, method="asymptotic")
    variance = np.mean((a * b - r * (a * a + b * b) / 2) ** 2) / (n * (1 - r * r) ** 2)
    assert result._summary.variance == pytest.approx(variance, rel=1e-9)
    assert result._summary.x_kurtosis == pytest.approx(np.mean(a**4), rel=1e-9)


def test_pearsons_delta_method_from_the_mixed_moments():
    x, y = sample("lognormal", 500)
    a, b = scipy.stats.zscore(x), scipy.stats.zscore(y)
    r = np.mean(a * b)
    variance = np.mean((a * b - r * (a * a + b * b) / 2) ** 2) / (497 * (1 - r * r) ** 2)
    expected = around(r, math.sqrt(variance + np.mean(a**4) * np.mean(b**4) / 500**2), 500)
    huge = [10**400 * int(v) for v in x * 2**70]
    for same in (x, x * 1e300, x * 1e-300, x + 1e6, huge, (x * 2**50).astype(np.int64) + 2**62):
        found = stats.pearson(same, y, method="asymptotic").confidence_interval(method="robust")
        assert found == pytest.approx(expected, rel=1e-8)


@each_rank_test
def test_a_long_pair_agrees_with_its_table_and_its_matrix(name):
    x, y = sample("five-point, skewed", 60_000)
    found = getattr(stats, name)(x, y).confidence_interval()
    both = stats.matrix(np.c_[x, y], name).confidence_interval()
    assert (both.low[0, 1], both.high[0, 1]) == pytest.approx(found, rel=1e-13)
    if name == "kendall":
        table = scipy.stats.contingency.crosstab(x, y).count
        assert stats.kendall_table(table).confidence_interval() == found


@pytest.mark.slow_when_sanitized
@pytest.mark.parametrize(
    ("name", "family", "rho", "method"),
    [
        ("kendall", "five-point, skewed", 0.6, "auto"),
        ("kendall", "Cauchy", 0, "auto"),
        ("spearman", "binary, 10%", 0.6, "auto"),
        ("spearman", "binary, 5%", 0, "auto"),
        ("kendall", "binary, 10%", 0, "auto"),
        ("pearson", "binary, 10%", 0.6, "robust"),
    ],
)
def test_coverage(name, family, rho, method):
    """A part of what `make levels` measures."""
    x, y = samples(family, rho, 150, 1000)
    assert covers(name, family, rho, x, y, method, rows=100_000).mean() >= 0.92


def test_the_default_keeps_the_formula_where_it_is_sound():
    twinning = bundled_columns("twinning", "latitude", "dzt_rate")
    for name in COEFFICIENTS:
        for pair in (twinning, sample("normal", 200)):
            result = getattr(stats, name)(*pair)
            found = result.confidence_interval()
            assert found == result.confidence_interval(method="formula")
            assert found.method == "formula"


def test_a_tables_interval_agrees_with_its_p():
    result = stats.kendall_table([[29, 21], [21, 29]])
    assert (round(result.pvalue, 2), result.method) == (0.11, "asymptotic")
    assert result.confidence_interval().low < 0 < result.confidence_interval(method="formula").low


def test_fishers_interval_warns_and_names_the_columns():
    x, y = sample("binary, 10%", 1000, 0.8)
    result = stats.pearson(x, y)
    with pytest.warns(stats.ApproximationWarning, match="x and y.*'robust'") as caught:
        assert result.confidence_interval() == result.confidence_interval(method="formula")
    assert [warning.filename for warning in caught] == [__file__]
    noise = np.random.default_rng(0).standard_normal(1000)
    with pytest.warns(stats.ApproximationWarning, match="for 'a' with 'b';"):
        stats.matrix({"a": x, "noise": noise, "b": y}).confidence_interval()


@each_rank_test
def test_a_perfect_order_is_not_certainty(name):
    test = getattr(stats, name)
    assert test(range(4), range(4)).confidence_interval() == (-1, 1)
    # No disorder in 50 independent pairs has a chance of 2.5% if each has this chance.
    least = 1 - {"spearman": 3, "kendall": 2}[name] * (1 - 0.025 ** (1 / 50))
    assert test(range(100), range(100)).confidence_interval() == pytest.approx((least, 1))
    falling = test(range(100), range(100, 0, -1))
    assert falling.confidence_interval() == pytest.approx((-1, -least))
    with pytest.warns(stats.ApproximationWarning, match="no width"):
        assert falling.confidence_interval(method="formula") == (-1, -1)


@each_rank_test
def test_a_column_that_hangs_on_one_row_has_the_whole_range(name):
    assert getattr(stats, name)([1] + [0] * 29, range(30)).confidence_interval() == (-1, 1)


@each_coefficient
def test_one_sided(name):
    x, y = sample("five-point, even", 80)
    low, high = getattr(stats, name)(x, y).confidence_interval(0.9, "robust")
    for alternative, expected in [("greater", (low, 1)), ("less", (-1, high))]:
        result = getattr(stats, name)(x, y, alternative=alternative)
        assert result.confidence_interval(0.95, "robust") == pytest.approx(expected)
    with pytest.raises(ValueError, match="method must be one of"):
        result.confidence_interval(method="bootstrap")


@each_coefficient
@pytest.mark.parametrize("n", [50, 60_000])
def test_a_result_outlives_its_input_and_can_be_pickled(name, n):
    data = sample("five-point, even", n)

    def results(columns):
        return getattr(stats, name)(*columns), stats.matrix(columns.T, name)

    expected = [result.confidence_interval(method="robust") for result in results(data.copy())]
    kept = results(data)
    data[:] = 0
    for result, interval in zip(kept, expected, strict=True):
        for same in (result, pickle.loads(pickle.dumps(result)), copy.deepcopy(result)):
            np.testing.assert_array_equal(same.confidence_interval(method="robust"), interval)
        assert name != "pearson" or len(pickle.dumps(result)) < 2000 + 100_000 * (n == 50)
    assert pickle.loads(pickle.dumps(expected[0])).method == "robust"
    assert not any(field.startswith("_") for field in dataclasses.asdict(kept[0]))


def test_results_pickled_by_the_first_release():
    x, y = bundled_columns("twinning", "latitude", "dzt_rate")
    stored = pickle.loads((ROOT / "tests/data/results-0.1.0.pickle").read_bytes())
    for name in COEFFICIENTS:
        result, interval = stored[name]
        assert result == getattr(stats, name)(x, y)
        assert result.confidence_interval() == pytest.approx(interval, rel=1e-15)
        assert interval.method == "formula"
        with pytest.raises(ValueError, match="kept no ranks or moments"):
            result.confidence_interval(method="robust")
    with pytest.warns(stats.UndefinedWarning, match="has not kept"):
        assert math.isnan(stored["kendall"][0].gamma)
    matrix, interval = stored["matrix"]
    np.testing.assert_allclose(matrix.confidence_interval(), interval, rtol=1e-15)
    assert matrix.to_dataframe("score").equals(
        stats.matrix(np.c_[x, y], "kendall").to_dataframe("score")
    )


def test_kendalls_other_denominators():
    x, y = sample("five-point, skewed", 70)
    y = y.clip(0, 2)
    signs = np.sign(x - x[:, None]) * np.sign(y - y[:, None])
    expected = [
        scipy.stats.kendalltau(x, y, variant="c").statistic,
        signs.sum() / np.abs(signs).sum(),
        scipy.stats.somersd(x, y).statistic,
    ]
    padded = np.pad(scipy.stats.contingency.crosstab(x, y).count, 1)
    for result in (stats.kendall(x, y), stats.kendall_table(padded)):
        assert [result.tau_c, result.gamma, result.somers_d] == pytest.approx(expected, rel=1e-14)
    huge = stats.kendall_table([[3 * 10**30, 10**30], [10**30, 3 * 10**30]])
    assert (huge.tau_c, huge.gamma, huge.somers_d) == (0.5, 0.8, 0.5)
    assert math.isnan(stats.kendall([1, 2, math.nan], [1, 2, 3]).gamma)
