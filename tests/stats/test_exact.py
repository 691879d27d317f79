"""Exact and permutation p-values, and critical values."""

import itertools
import math
import random
from collections import Counter
from fractions import Fraction

import numpy as np
import pytest
import scipy.stats
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from nr_port import oracle, stats
from nr_port._support.exact_numbers import as_fraction
from nr_port.oracle._conventions import null_counts, score_variance
from nr_port.oracle._exact import doubled_ranks, pair_counts
from nr_port.stats._correlation.critical import approximate_steps, exact_steps
from nr_port.stats._pvalues.exact.spearman import count_at_least
from nr_port.stats._pvalues.exact.untied import pairings_up_to
from tests.support import bundled_columns, check_generated

ALTERNATIVES = {"two-sided": abs, "greater": lambda s: s, "less": lambda s: -s}


def score(name, x, y):
    if name == "kendall":
        return pair_counts(x, y).score
    if name == "pearson":
        return len(x) * sum(a * b for a, b in zip(x, y, strict=True)) - sum(x) * sum(y)
    return int(np.dot(doubled_ranks(x), doubled_ranks(y))) - len(x) * (len(x) + 1) ** 2


def share(counts, observed, alternative):
    size = ALTERNATIVES[alternative]
    hits = sum(count for value, count in counts.items() if size(value) >= size(observed))
    return Fraction(hits, sum(counts.values()))


def samples(most):
    points = st.tuples(st.integers(0, 7), st.integers(0, 9))
    return st.lists(points, min_size=2, max_size=most).map(lambda p: list(zip(*p, strict=True)))


@pytest.mark.parametrize("name", ["spearman", "kendall"])
@settings(max_examples=30)
@given(samples(6))
@pytest.mark.slow_when_sanitized
def test_the_oracles_counts_by_trying_every_pairing(name, sample):
    x, y = sample
    tried = Counter(score(name, x, order) for order in itertools.permutations(y))
    counts = null_counts(name, x, y)
    scale = math.factorial(len(x)) // sum(counts.values())
    assert {value: count * scale for value, count in counts.items()} == tried
    if name == "kendall":
        second_moment = sum(value**2 * count for value, count in tried.items())
        assert score_variance(x, y) == Fraction(second_moment, tried.total())


@pytest.mark.parametrize("name", ["spearman", "kendall"])
@given(samples(11))
def test_exact_p_with_ties(name, sample):
    x, y = sample
    assume(len(set(x)) > 1 and len(set(y)) > 1)
    counts = null_counts(name, x, y)
    for alternative in ALTERNATIVES:
        result = getattr(stats, name)(x, y, alternative=alternative)
        expected = share(counts, score(name, x, y), alternative)
        assert (result.method, result.pvalue) == ("exact", float(expected))


def test_the_twinning_data():
    x, y = bundled_columns("twinning", "latitude", "dzt_rate")
    assert stats.spearman(x, y, method="exact").pvalue == 1802802362623 / 950352346944000
    assert stats.kendall(x, y, method="exact").pvalue == 412169766461 / 211189410432000


@pytest.mark.parametrize("test", [stats.spearman, stats.kendall])
def test_twenty_rows(test):
    # With two values in each column, both are Fisher's exact test.
    x, y = np.arange(20) < 8, np.roll(np.arange(20) < 9, 2)
    p = Fraction(sum(math.comb(8, k) * math.comb(12, 9 - k) for k in range(6, 9)), math.comb(20, 9))
    assert test(x, y, method="exact", alternative="greater").pvalue == float(p)
    # Only swaps within the tied pairs keep the order perfect.
    assert test(np.arange(20) // 2, range(20), method="exact").pvalue == 2**11 / math.factorial(20)


@pytest.mark.parametrize("n", [13, 60, 300])
def test_kendall_without_ties(n):
    x, noise = np.random.default_rng(n).standard_normal((2, n))
    for alternative in list(ALTERNATIVES)[: 1 if n == 300 else 3]:
        keywords = {"method": "exact", "alternative": alternative}
        expected = scipy.stats.kendalltau(x, x + 3 * noise, **keywords).pvalue
        assert stats.kendall(x, x + 3 * noise, **keywords).pvalue == pytest.approx(expected, 1e-10)
    perfect = stats.kendall(x, -x, method="exact").log10_pvalue
    assert perfect == pytest.approx((math.log(2) - math.lgamma(n + 1)) / math.log(10), rel=1e-14)


def test_auto_is_exact_up_to_twelve():
    for test in (stats.spearman, stats.kendall):
        assert [test(range(n), np.arange(n) * 5 % n).method for n in (12, 13)] == [
            "exact",
            "asymptotic",
        ]
    assert stats.pearson(range(5), [1, 0, 2, 3, 4]).method == "asymptotic"


@pytest.mark.parametrize(
    ("test", "arguments", "limit"),
    [
        (stats.pearson, [range(5)] * 2, "not Pearson"),
        (stats.spearman, [range(21)] * 2, "limit is 20 rows"),
        (stats.kendall, [np.arange(21) // 2] * 2, "limit is 20 rows with ties"),
        (stats.kendall, [range(501)] * 2, "500 without"),
        (stats.kendall, [np.arange(60_000)] * 2, "500 without"),
        (stats.kendall_table, [np.full((6, 6), 10**6)], "36,000,000 rows"),
        (stats.matrix, [np.arange(42).reshape(21, 2), "spearman"], "limit is 20 rows"),
        (stats.matrix, [np.arange(42).reshape(21, 2) // 4, "kendall"], "limit is 20 rows"),
        (stats.matrix, [np.eye(4), "pearson"], "not Pearson"),
        (stats.ks2d, [np.ones((14, 2))] * 2, "two samples of 13"),
        (stats.ks2d_model, [np.ones((4, 2)), stats.UniformRectangle()], "only one sample"),
    ],
)
def test_out_of_reach(test, arguments, limit):
    with pytest.raises(ValueError, match=f"{limit}.*'permutation'"):
        test(*arguments, method="exact")


def assert_near(result, p, draws):
    assert abs(result.pvalue - p) < 4 * math.sqrt(p * (1 - p) / draws) + 1 / draws
    assert result.pvalue * (draws + 1) == pytest.approx(round(result.pvalue * (draws + 1)))


@pytest.mark.parametrize("name", ["pearson", "spearman", "kendall"])
@pytest.mark.parametrize("alternative", ALTERNATIVES)
def test_permutation_counts_ties_with_the_observed(name, alternative):
    # Many pairings tie exactly, and the offset would let rounding split them.
    x, y = [0, 0, 1, 1, 2, 5], [0, 1, 0, 1, 1, 1]
    tried = Counter(score(name, x, order) for order in itertools.permutations(y))
    keywords = {"method": "permutation", "alternative": alternative, "n_resamples": 2000}
    first, again = (
        getattr(stats, name)(np.add(x, 2**62), np.multiply(y, 0.1), rng=rng, **keywords)
        for rng in (5, np.random.default_rng(5))
    )
    assert first == again
    assert_near(first, share(tried, score(name, x, y), alternative), 2000)


def test_permutation_p_is_never_zero():
    assert stats.kendall(range(50), range(50), method="permutation", n_resamples=99).pvalue == 0.01
    for test in (stats.spearman, stats.kendall):
        assert test(*[np.arange(60_000)] * 2, method="permutation", n_resamples=4).pvalue == 0.2


def test_a_table_is_its_rows_written_out():
    table = np.array([[3, 1, 0], [1, 2, 0], [0, 0, 0], [1, 1, 2]])
    x, y = (np.repeat(index.ravel(), table.ravel()) for index in np.indices(table.shape))
    for continuity in (False, True):
        for method in ("auto", "asymptotic"):
            rows = stats.kendall(x, y, method=method, continuity=continuity)
            assert stats.kendall_table(table, method=method, continuity=continuity) == rows
    shuffled = stats.kendall_table(table, method="permutation", n_resamples=2000, rng=0)
    assert_near(shuffled, stats.kendall(x, y, method="exact").pvalue, 2000)


@pytest.mark.parametrize(
    "table",
    [[[1, -1]], [[1.5, 2]], [[1, np.nan]], [[np.inf]], [[]], [1, 2], [[1, 2], [3]], [["a"]]],
)
def test_bad_tables(table):
    with pytest.raises(ValueError, match="table"):
        stats.kendall_table(table)


@pytest.mark.parametrize(
    ("n", "printed"),
    [
        (5, "0.9000 1.0000 1.0000 nan"),
        (8, "0.6429 0.7381 0.8333 0.8810"),
        (10, "0.5636 0.6485 0.7455 0.7939"),
        (15, "0.4464 0.5214 0.6036 0.6536"),
    ],
)
def test_tabulated_critical_values(n, printed):
    found = [f"{stats.spearman_critical(n, alpha):.4f}" for alpha in (0.05, 0.025, 0.01, 0.005)]
    assert found == printed.split()


@pytest.mark.parametrize("name", ["spearman", "kendall"])
@pytest.mark.parametrize("n", range(2, 10))
def test_critical_values_by_their_definition(name, n):
    counts = null_counts(name, range(n), range(n))
    for alpha in ["1e-9", "0.001", "0.05", "0.3", "0.375", "0.5", "0.6", "0.9", "0.999"]:
        rare = [value for value in counts if share(counts, value, "greater") <= Fraction(alpha)]
        expected = min(rare, default=math.nan) / max(counts)
        np.testing.assert_equal(getattr(stats, f"{name}_critical")(n, float(alpha)), expected)


@pytest.mark.parametrize("n", [*range(2, 16), pytest.param(17, marks=pytest.mark.thorough)])
def test_the_stored_counts_are_what_counting_gives(n):
    last = (n**3 - n) // 6
    counted, total = count_at_least(
        range(n), range(n), [n * (last - 2 * k) // 2 for k in range(last)]
    )
    assert (pairings_up_to("spearman", n, last - 1), math.factorial(n)) == (counted, total)


@pytest.mark.parametrize("n", range(2, 21))
def test_the_stored_counts_have_rhos_variance(n):
    last = (n**3 - n) // 6
    up_to = pairings_up_to("spearman", n, last)
    counts = [b - a for a, b in zip([0, *up_to], up_to, strict=False)]
    squares = sum(count * (last - 2 * k) ** 2 for k, count in enumerate(counts))
    assert Fraction(squares, last**2 * math.factorial(n)) == Fraction(1, n - 1)


@pytest.mark.parametrize(("n", "alpha"), [(3, 0.05), (20, 0.025), (1000, 1e-9), (7, 0.9)])
def test_pearsons_critical_value_has_that_tail(n, alpha):
    r = stats.pearson_critical(n, alpha)
    two_sided = float(oracle.betai((n - 2) / 2, 0.5, 1 - Fraction(r) ** 2))
    assert (two_sided / 2 if r > 0 else 1 - two_sided / 2) == pytest.approx(alpha, rel=1e-9)


def test_pearsons_critical_value_at_every_size_and_level():
    def tail(n, r):
        half = oracle.betai(Fraction(n - 2, 2), 0.5, 1 - min(Fraction(r) ** 2, 1), digits=25) / 2
        return as_fraction(half) if r > 0 else 1 - as_fraction(half)

    draw = random.Random(1)
    questions = [(5, 1e-240), (3, 5e-324), (6, 0.49999999996995753)]
    for _ in range(50):
        n = 2 + int(10 ** draw.uniform(0, draw.choice([1, 2, 5, 18])))
        tiny, small = 10 ** draw.uniform(-323, -1), 10 ** draw.uniform(-15, -1)
        questions += [(n, alpha) for alpha in (tiny, small, 0.5 - small, 0.5 + small, 1 - small)]
    for n, alpha in questions:
        r = stats.pearson_critical(n, alpha)
        assert tail(n, r + 1e-12 * abs(r)) <= alpha <= tail(n, r - 1e-12 * abs(r)), (n, alpha)
    assert str(stats.pearson_critical(5, 0.5)) == "0.0"


def test_kendalls_approximate_critical_value_is_within_a_step():
    alphas = [0.1, 0.05, 0.025, 0.01, 0.005, 0.001]
    steps = [find("kendall", 200, alphas) for find in (exact_steps, approximate_steps)]
    assert np.abs(np.subtract(*steps)).max() <= 1


def test_the_error_of_approximate_critical_values():
    """Measured where the exact value is still known. This run writes the table in the manual."""
    alphas = [0.1, 0.05, 0.025, 0.01, 0.005, 0.001, 0.0001]
    rows = [f"| n | {' | '.join(f'α = {alpha}' for alpha in alphas)} |", "|---" * 8 + "|"]
    for n in (14, 17, 20):
        steps = np.subtract(
            exact_steps("spearman", n, alphas), approximate_steps("spearman", n, alphas)
        )
        errors = steps * 12 / (n**3 - n)
        # Tables print three decimals: at the usual levels, the second must hold.
        assert np.abs(errors[:6]).max() < 0.005
        rows.append(f"| {n} | {' | '.join(f'{e:+.4f}' if e else '0' for e in errors)} |")
    check_generated("accuracy.md", "critical values", "\n".join(rows))


def test_critical_levels_of_any_type():
    assert stats.spearman_critical(5, 1 / 120) == stats.spearman_critical(4, Fraction(1, 24)) == 1
    assert round(stats.spearman_critical(10, np.float32(0.05)), 4) == 0.5636
    with pytest.warns(stats.ApproximationWarning, match="rough"):
        stats.spearman_critical(21, 1e-10)


def test_critical_values_tend_to_the_normal_ones():
    n = 10**8
    assert stats.spearman_critical(n, 0.025) == pytest.approx(1.959964 / math.sqrt(n), rel=1e-6)


def test_counts_beyond_both_ends():
    assert count_at_least(range(6), range(6), [-(10**6), 10**6]) == ([720, 0], 720)
