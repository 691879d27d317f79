"""Exact p-values by counting tables, and knowing when the asymptotic p is unfit."""

import itertools
import math
from collections import Counter
from fractions import Fraction

import mpmath
import numpy as np
import pytest
import scipy.stats

from nr_port import stats
from nr_port.stats._pvalues.exact import spearman as _spearman_exact
from nr_port.stats._pvalues.exact.methods import exact_test
from tests.stats.families import draw
from tests.stats.truth import COEFFICIENTS

ALTERNATIVES = {"two-sided": abs, "greater": lambda s: s, "less": lambda s: -s}
each_rank_test = pytest.mark.parametrize("name", ["spearman", "kendall"])


def rows_of(table):
    table = np.array(table)
    return [np.repeat(index.ravel(), table.ravel()) for index in np.indices(table.shape)]


def tables_like(rows, columns):
    """Every table with these margins."""
    if len(rows) == 1:
        yield [columns]
        return
    for first in itertools.product(*(range(min(rows[0], size) + 1) for size in columns[1:])):
        first = [rows[0] - sum(first), *first]
        if 0 <= first[0] <= columns[0]:
            left = [size - taken for size, taken in zip(columns, first, strict=True)]
            yield from ([first, *rest] for rest in tables_like(rows[1:], left))


def score_of(name, table):
    cells = [(i, j, count) for i, row in enumerate(table) for j, count in enumerate(row)]
    if name == "kendall":
        pairs = itertools.combinations(cells, 2)
        return sum(u * v * ((m > j) - (m < j)) for (i, j, u), (k, m, v) in pairs if k > i)
    rows, columns = list(map(sum, table)), list(map(sum, zip(*table, strict=True)))
    a, b = ([sum(s[:k]) - sum(s[k + 1 :]) for k in range(len(s))] for s in (rows, columns))
    return sum(count * a[i] * b[j] for i, j, count in cells)


@each_rank_test
@pytest.mark.parametrize(
    "table",
    [
        [[5, 2, 1], [3, 4, 2], [0, 3, 6]],
        [[1, 0, 2, 0], [2, 30, 1, 1], [0, 1, 1, 1]],
        [[2, 0, 1, 3, 0], [4, 9, 1, 2, 7]],
        [[90, 2], [1, 1], [0, 1], [1, 0], [0, 1]],
        [[6, 6], [6, 6]],
    ],
)
def test_against_every_table_in_fractions(name, table):
    chances = Counter()
    for other in tables_like(*(np.sum(table, axis).tolist() for axis in (1, 0))):
        ways = math.prod(map(math.factorial, itertools.chain(*other)))
        chances[score_of(name, other)] += Fraction(1, ways)
    observed, (x, y) = score_of(name, table), rows_of(table)
    for alternative, side in ALTERNATIVES.items():
        p = sum(c for s, c in chances.items() if side(s) >= side(observed)) / chances.total()
        keywords = {"method": "exact", "alternative": alternative}
        results = [getattr(stats, name)(*pair, **keywords) for pair in ((x, y), (-y, -x))]
        results += [stats.kendall_table(table, **keywords)] * (name == "kendall")
        assert [r.pvalue for r in results] == pytest.approx([p] * len(results), rel=1e-13)


@each_rank_test
@pytest.mark.parametrize("seed", range(4))
def test_counting_tables_agrees_with_counting_pairings(name, seed, monkeypatch):
    x, y = np.random.default_rng(seed).integers(0, 4 + seed, (2, 15))
    expected = getattr(stats, name)(x, x + y // 2 * seed, method="exact")
    monkeypatch.setattr(_spearman_exact, "MOST_EXACT_ROWS", 0)
    found = getattr(stats, name)(x, x + y // 2 * seed, method="exact")
    assert found.pvalue == pytest.approx(expected.pvalue, rel=1e-13)


@pytest.mark.slow_when_sanitized
@pytest.mark.parametrize("corner", [251_000, 259_000])
def test_two_by_two_at_a_million(corner):
    half = 500_000
    with mpmath.workdps(30):
        term, p = mpmath.binomial(half, corner) ** 2 / mpmath.binomial(2 * half, half), 0
        for k in range(corner, corner + 2000):
            p, term = p + 2 * term, term * (half - k) ** 2 / (k + 1) ** 2
    table = [[corner, half - corner], [half - corner, corner]]
    assert stats.kendall_table(table, method="exact").pvalue == pytest.approx(p, rel=1e-12, abs=0)


def test_a_p_that_underflows_keeps_its_logarithm():
    result = stats.kendall_table([[1000, 0], [0, 1000]], method="exact")
    assert result.pvalue == 0
    assert result.log10_pvalue == pytest.approx(-math.log10(math.comb(2000, 1000) // 2), rel=1e-13)


def test_two_values_against_distinct_ones_is_the_rank_sum_test():
    x, y = np.arange(60) % 3 == 0, np.random.default_rng(0).random(60)
    expected = scipy.stats.mannwhitneyu(y[x], y[~x], method="exact").pvalue
    for test in (stats.spearman, stats.kendall):
        assert test(x, y, method="exact").pvalue == pytest.approx(expected, rel=1e-12)


@each_rank_test
def test_the_stated_reach(name):
    """Planning only, since counting them all would take minutes."""
    rng = np.random.default_rng(0)
    for k in range(20):
        others = np.unique(rng.integers(0, 3 + k**3, 200), return_counts=True)[1]
        assert exact_test(name, np.array([100 - k, 100 + k]), others)
        for size, n in ((3, 100), (5, 30)):
            margins = 1 + rng.multinomial(n - size, [1 / size] * size, 2)
            assert exact_test(name, *margins)


@each_rank_test
@pytest.mark.parametrize("x", [np.arange(3000) % 2, np.arange(3000) % 7])
def test_beyond_reach_is_refused(name, x):
    with pytest.raises(ValueError, match=r"3,000 rows with . and 1,000 distinct values"):
        getattr(stats, name)(x, np.arange(3000) // 3, method="exact")


@each_rank_test
def test_auto_goes_exact_where_the_approximation_is_unfit(name):
    test, rare = getattr(stats, name), [1] + [0] * 12
    assert (test(rare, rare).pvalue, test(rare, rare).method) == (1 / 13, "exact")
    assert test(rare, rare, method="asymptotic").pvalue < 0.001
    x, y = rows_of([[981, 9], [9, 1]])
    p = 1 - math.comb(990, 10) / math.comb(1000, 10)
    assert test(x, y).pvalue == pytest.approx(p, rel=1e-13)
    assert stats.matrix(np.c_[x, y], name, method="auto").pvalue[0, 1] == test(x, y).pvalue


def test_a_tables_default():
    assert stats.kendall_table([[1, 0], [0, 7]]).pvalue == 1 / 8
    assert stats.kendall_table(np.eye(3)).pvalue == 1 / 3
    rare = stats.kendall_table([[10**9 - 3, 1], [1, 1]])
    assert rare.pvalue == pytest.approx(1 - Fraction(math.comb(10**9 - 2, 2), math.comb(10**9, 2)))
    wide = np.pad(np.eye(70, dtype=int), (1, 0))
    wide[0, :2] = 10**5, 1
    with pytest.warns(stats.ApproximationWarning, match="the table.*'permutation'"):
        assert stats.kendall_table(wide).method == "asymptotic"


@each_rank_test
def test_auto_warns_where_exact_is_dear(name):
    rng = np.random.default_rng(0)
    x, y = (rng.permutation(np.r_[1:81, np.zeros(20_000)]) for _ in "xy")
    with pytest.warns(stats.ApproximationWarning, match="'permutation'") as caught:
        result = getattr(stats, name)(x, y)
    assert [warning.filename for warning in caught] == [__file__]
    assert result == getattr(stats, name)(x, y, method="asymptotic")


@pytest.mark.parametrize("name", COEFFICIENTS)
def test_a_matrix_keeps_its_numbers_and_warns_once(name):
    x, y = rows_of([[981, 9], [9, 1]])
    data = {"a": x, "plain": np.arange(1000) * 37 % 101, "b": y, "c": y[::-1]}
    with pytest.warns(stats.ApproximationWarning, match="3 pairs among 'a', 'b', 'c':") as caught:
        result = stats.matrix(data, name)
    assert len(caught) == 1
    assert result.pvalue[0, 2] == getattr(stats, name)(x, y, method="asymptotic").pvalue
    with pytest.warns(stats.ApproximationWarning, match="'a' with 'b'"):
        stats.matrix({"a": [1, 2, 3], "b": [2, 4, 6]}, name)
    stats.matrix(data, name, method="permutation", n_resamples=1)


@pytest.mark.parametrize("name", COEFFICIENTS)
@pytest.mark.parametrize("hidden", [200, 1000])
def test_fitness_is_judged_on_the_rows_that_a_pair_shares(name, hidden):
    x, y = rows_of([[981, 9], [9, 1]])
    ones, gaps = np.ones(hidden), np.full(hidden, np.nan)
    data = {"a": np.r_[x, ones, gaps], "b": np.r_[y, gaps, ones]}
    with pytest.warns(stats.ApproximationWarning, match="'a' with 'b'"):
        stats.matrix(data, name, missing="pairwise")


@pytest.mark.parametrize("pair", [rows_of([[981, 9], [9, 1]]), ([1, 2, 3], [2, 4, 6])])
def test_pearson_keeps_its_number_and_warns(pair):
    with pytest.warns(stats.ApproximationWarning, match="x and y.*'permutation'"):
        assert stats.pearson(*pair) == stats.pearson(*pair, method="asymptotic")


@pytest.mark.parametrize("name", COEFFICIENTS)
@pytest.mark.parametrize("family", ["normal", "five-point, even"])
def test_ordinary_data_stay_quiet_and_asymptotic(name, family):
    rng = np.random.default_rng(0)
    for n, rho, _ in itertools.product((15, 30, 300), (0, 0.7), range(30)):
        sample = draw(family, rho, n, rng)
        # In so few rows, a p that is much smaller may be over two times too small.
        if n == 300 or getattr(stats, name)(*sample, method="asymptotic").pvalue > 0.5 / n:
            assert getattr(stats, name)(*sample).method == "asymptotic"
