"""The oracle's tables, one-dimensional K-S and gammq, against SciPy and closed forms."""

import math
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from hypothesis.extra.numpy import array_shapes, arrays
from mpmath import mp
from scipy import special, stats

from nr_port import oracle, port

tables = arrays(int, array_shapes(min_dims=2, max_dims=2, min_side=2), elements=st.integers(0, 90))
samples = st.lists(st.integers(-6, 6) | st.floats(-6, 6, width=32), min_size=1, max_size=30)
few = settings(max_examples=40)


def close(got, expected):
    return np.array(got, float) == pytest.approx(np.array(expected), rel=1e-9, abs=1e-13)


def agree_to_50_digits(got, expected):
    return abs(got - expected) <= abs(expected) * mp.mpf(10) ** -50


@few
@given(tables)
def test_tables_against_scipy(table):
    used = table[table.any(axis=1)][:, table.any(axis=0)]
    assume(min(used.shape) > 1)
    test = stats.chi2_contingency(used, correction=False)
    strengths = [stats.contingency.association(used, kind) for kind in ("cramer", "pearson")]
    assert close(oracle.cntab1(table), [test.statistic, test.dof, test.pvalue, *strengths])
    h, hx, hy = map(stats.entropy, (table.ravel(), table.sum(axis=1), table.sum(axis=0)))
    shared = hx + hy - h
    coefficients = [shared / hy, shared / hx, 2 * shared / (hx + hy)]
    assert close(oracle.cntab2(table), [h, hx, hy, h - hx, h - hy, *coefficients])


def test_independent_and_determined_tables_are_exact():
    independent = np.outer([1, 3, 7], [2, 5])
    assert oracle.cntab1(independent) == (0, 2, 1, 0, 0)
    assert oracle.cntab2(independent)[5:] == (0, 0, 0)
    assert oracle.cntab1(np.diag([3, 5, 11])).cramrv == 1
    assert oracle.cntab2(np.diag([3, 5, 11]))[3:] == (0, 0, 1, 1, 1)


def test_tables_beyond_the_books_limits():
    # With ad − bc = 1 and totals near 2n, chisq is 1/(4n³), and the information chisq/(2N).
    n = 10**60
    table = [[n, n - 1], [n + 1, n]]
    assert float(oracle.cntab1(table).chisq) == pytest.approx(1 / (4 * n**3), rel=1e-14, abs=0)
    expected = 1 / (32 * n**4) / math.log(2)
    assert float(oracle.cntab2(table).uxy) == pytest.approx(expected, rel=1e-14, abs=0)
    assert oracle.cntab1([[1.5, 0.5], [0.5, 1.5]])[:2] == (1, 1)
    assert oracle.cntab1(np.eye(101, dtype=int))[:2] == (10_100, 10_000)


def test_degenerate_tables():
    chisq, df, prob, cramrv, ccc = oracle.cntab1([[3, 4], [0, 0]])
    assert (chisq, df, prob, ccc) == (0, 0, 1, 0)
    assert oracle.cntab1([[3, 0], [4, 0]])[:3] == (0, 0, 1)
    one_row = oracle.cntab2([[3, 4], [0, 0]])
    assert (one_row.hx, one_row.uygx, one_row.uxy) == (0, 0, 0)
    empty = [*oracle.cntab1([[0, 0]]), *oracle.cntab2([[0, 0]])]
    assert all(map(mp.isnan, [cramrv, one_row.uxgy, *empty]))


def formula(d, n):
    return stats.kstwobign.sf((math.sqrt(n) + 0.12 + 0.11 / math.sqrt(n)) * d)


@few
@given(samples, samples)
@pytest.mark.filterwarnings("ignore::RuntimeWarning")  # SciPy's own p, for one or two points
def test_distances_against_scipy(x, y):
    d = stats.ks_1samp(x, special.ndtr, method="asymp").statistic
    assert close(oracle.ksone(x, special.ndtr), [d, formula(d, len(x))])
    d = stats.ks_2samp(x, y, method="asymp").statistic
    assert close(oracle.kstwo(x, y), [d, formula(d, len(x) * len(y) / (len(x) + len(y)))])


@given(samples, samples)
def test_the_books_kstwo_errs_only_upwards_and_only_on_shared_values(x, y):
    excess = port.kstwo(x, y, precision="double").d - float(oracle.kstwo(x, y).d)
    assert excess > -1e-15
    assert excess < 1e-15 or set(x) & set(y)


@few
@given(st.floats(0.001, 200), st.floats(0, 300))
def test_gammq_against_mpmath_and_scipy(a, x):
    with mp.workdps(80):
        assert agree_to_50_digits(oracle.gammq(a, x), mp.gammainc(a, x, regularized=True))
    assert close(oracle.gammq(a, x), special.gammaincc(a, x))


@pytest.mark.parametrize("sigmas", [-40, -1, 0, 0.009, 0.01, 2, 40])
def test_gammq_at_ten_million(sigmas, monkeypatch):
    # A bound on the work, which a clock could not give: the series would take 60,000 terms.
    monkeypatch.setattr("nr_port.oracle._tails._MOST_ROUNDS", 10_000)
    a, x = 10**7, 10**7 + round(sigmas * math.sqrt(10**7))
    # For a whole a it is a Poisson sum, added here from the last term that matters, in fixed point.
    top = min(a - 1, x + 10**5)
    term = total = unit = 1 << 250
    for k in range(top, 0, -1):
        term = term * k // x
        total += term
        if term << 200 < total:
            break
    with mp.workdps(90):
        expected = mp.exp(top * mp.log(x) - x - mp.loggamma(top + 1)) * total / unit
        assert agree_to_50_digits(oracle.gammq(a, x), expected)


def test_gammq_at_extremes():
    with mp.workdps(80):
        tiny = mp.mpf(1e-70)
        assert oracle.gammq(3, 0) == oracle.gammq(1e300, 1) == 1
        for x in (1e-300, 1, 29, 31):
            assert agree_to_50_digits(oracle.gammq(1e-70, x), tiny * mp.e1(x))
        assert agree_to_50_digits(oracle.gammq(1, 1e300), mp.exp(-mp.mpf(1e300)))
        assert agree_to_50_digits(oracle.gammq(0.5, Fraction(1, 9)), mp.erfc(mp.mpf(1) / 3))


@pytest.mark.parametrize("a", [1, 3, 7, 15])
def test_gammq_where_a_convergent_is_infinite(a):
    """At x = a + 2. For a whole a, Q is a Poisson sum."""
    x = a + 2
    true = math.exp(-x) * sum(x**k / math.factorial(k) for k in range(a))
    assert float(oracle.gammq(a, x)) == pytest.approx(true, rel=1e-14)
