"""The oracle against definitions worked the slow way, closed forms and other algorithms."""

import itertools
import math
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from mpmath import mp

from nr_port import oracle, port
from nr_port._book.routines import ROUTINES
from nr_port.oracle import internal
from tests.book.recorded import recorded_arguments
from tests.support import bundled_columns, read_vectors

tied_points = st.lists(st.tuples(st.integers(0, 5), st.integers(0, 5)), min_size=3, max_size=14)


@pytest.fixture(autouse=True)
def _ample_precision():
    with mp.workdps(120):
        yield


def assert_close(got, expected, digits=50):
    expected = mp.fdiv(*expected.as_integer_ratio()) if isinstance(expected, Fraction) else expected
    assert abs(got - expected) <= abs(expected) * mp.mpf(10) ** -digits


@given(tied_points)
def test_kendl1_by_visiting_every_pair(points):
    signs = [np.sign(np.subtract(p, q)) for p, q in itertools.combinations(points, 2)]
    score = sum(int(sx * sy) for sx, sy in signs)
    untied = math.prod(np.abs(signs).sum(axis=0).tolist())
    x, y = zip(*points, strict=True)
    table = np.histogram2d(x, y, bins=[range(7), range(7)])[0]
    n = mp.mpf(len(points))
    for tau, z, prob in (oracle.kendl1(x, y), oracle.kendl2(table)):
        if untied == 0:
            assert all(map(mp.isnan, (tau, z, prob)))
            continue
        assert_close(tau, score / mp.sqrt(untied))
        assert_close(z, tau / mp.sqrt((4 * n + 10) / (9 * n * (n - 1))))
        assert_close(prob, 2 * mp.ncdf(-abs(z)), 48)


@given(tied_points, tied_points)
def test_ks2d2s_by_counting_every_quadrant(first, second):
    def share(points, origin, sides):
        inside = sum((x > origin[0], y > origin[1]) == sides for x, y in points)
        return Fraction(inside, len(points))

    quadrants = [(True, True), (False, True), (False, False), (True, False)]
    gaps = [
        max(abs(share(first, p, q) - share(second, p, q)) for p in origins for q in quadrants)
        for origins in (first, second)
    ]
    assert_close(oracle.ks2d2s(*np.transpose(first), *np.transpose(second)).d, sum(gaps) / 2)
    shares = oracle.quadct(*second[0], *np.transpose(first))
    for got, sides in zip(shares, quadrants, strict=True):
        assert_close(got, share(first, second[0], sides))


def test_spear_by_the_books_equations():
    x, y = bundled_columns("twinning", "latitude", "dzt_rate")
    d, zd, probd, rs, probrs = oracle.spear(x, y)
    # The published sums of squares are (n³ − n − s)/12.
    n, cubic = mp.mpf(19), mp.mpf(19**3 - 19)
    sx, sy = cubic - 12 * 567, cubic - 12 * 568.5
    variance = (n - 1) * n**2 * (n + 1) ** 2 / 36 * (1 - sx / cubic) * (1 - sy / cubic)
    assert_close(zd, (d - cubic / 6 + (sx + sy) / 12) / mp.sqrt(variance))
    assert_close(probd, mp.erfc(abs(zd) / mp.sqrt(2)), 49)
    assert_close(rs, 384.5 / mp.sqrt(567 * 568.5))
    assert_close(probrs, mp.betainc(8.5, 0.5, 0, 1 - rs**2, regularized=True), 49)


@pytest.mark.parametrize("name", sorted(set(ROUTINES) - {"sort2"}))
def test_near_the_recorded_double_precision_values(name):
    """The book's double-precision values are good to about six digits on ordinary input."""
    ordinary = ("normal", "random", "uniform", "origin", "n=", "distinct", "anywhere")
    vectors = [
        vector
        for vector in read_vectors("book.jsonl")
        if vector["routine"] == name and vector["label"].startswith(ordinary)
    ]
    assert vectors
    for vector in vectors:
        arguments = recorded_arguments(vector)
        for output, got in ROUTINES[name].unpack(getattr(oracle, name)(*arguments)).items():
            recorded = [float.fromhex(text) for text in np.ravel(vector["double"][output])]
            np.testing.assert_allclose(np.array(got, float).ravel(), recorded, 1e-5, 1e-9)


@pytest.mark.parametrize(
    ("a", "b", "x"), [(3, 5, 0.3), (40, 2, 0.999), (200, 300, 0.4), (500, 7, 1e-9), (1, 1, 0.5)]
)
def test_betai_is_a_binomial_tail(a, b, x):
    n, p = a + b - 1, Fraction(x)
    tail = sum(math.comb(n, k) * p**k * (1 - p) ** (n - k) for k in range(a, n + 1))
    assert_close(oracle.betai(a, b, x), tail)
    assert_close(oracle.betai(a, b, x, digits=110), tail, 110)


@given(st.floats(0.01, 60), st.floats(0.01, 60), st.floats(0, 1))
def test_betai_against_mpmaths_series(a, b, x):
    assert_close(oracle.betai(a, b, x), mp.betainc(a, b, 0, x, regularized=True))


@pytest.mark.parametrize("t", [0.01, 1, 1.7, 1.8, 5, 40, 3000])
def test_betai_at_ten_million_degrees_of_freedom(t):
    a, x = 5e6, 1e7 / (1e7 + t * t)
    # With u = x·exp(−s/a) the integrand decays like exp(−s), whatever the tail.
    steps = [0, *(2.0**k for k in range(-16, 9))]
    with mp.workdps(60):
        integral = mp.quad(lambda s: mp.exp(-s) / mp.sqrt(1 - x * mp.exp(-s / a)), steps)
    expected = mp.mpf(x) ** a / a * integral / mp.beta(a, 0.5)
    assert_close(oracle.betai(a, 0.5, x), expected, 45)


def test_betai_at_extreme_parameters():
    assert_close(oracle.betai(5e6, 5e6, 0.5), mp.mpf(0.5))
    assert_close(oracle.betai(1, 1e-300, 0.75), -mp.expm1(1e-300 * mp.log(0.25)))
    assert_close(
        oracle.betai(1e30, 1, 1 - Fraction(1, 10**30)), mp.exp(-1e30 / mp.mpf(10) ** 30), 29
    )


@pytest.mark.parametrize(
    ("a", "b", "x"), [(2.5, 3.5, 0.2), (2.5, 3.5, 0.9), (1.5, 0.5, -40), (2, 3, 0), (1.5, 3, 2.5)]
)
def test_betacf_is_a_hypergeometric_function(a, b, x):
    assert_close(oracle.betacf(a, b, x), mp.hyp2f1(a + b, 1, a + 1, x))


@pytest.mark.parametrize("lam", [0.2, 0.5, 0.99, 1, 1.01, 3, 30])
def test_probks_is_a_theta_function(lam):
    with mp.workdps(900):
        assert_close(oracle.probks(lam), 1 - mp.jtheta(4, 0, mp.exp(-2 * mp.mpf(lam) ** 2)))


def test_landmarks():
    assert_close(oracle.gammln(101), mp.log(math.factorial(100)))
    assert_close(oracle.gammln(1 + Fraction(1, 10**200)), -mp.euler * mp.mpf(10) ** -200)
    assert oracle.gammln(2) == 0
    assert oracle.erfcc(0) == oracle.probks(0) == oracle.probks(-1) == oracle.probks(1e-300) == 1
    assert oracle.erfcc(-1e300) == 2
    with mp.workdps(700):
        huge = mp.mpf(1e300)
        assert_close(oracle.erfcc(1e300), mp.exp(-(huge**2)) / (huge * mp.sqrt(mp.pi)))
        assert_close(oracle.probks(1e300), 2 * mp.exp(-2 * huge**2))
    assert oracle.betacf(1, 1, 1) == mp.inf
    assert mp.isnan(oracle.betacf(1, 0.5, 2))


def test_perfect_and_undefined_correlations():
    assert oracle.pearsn([1, 2, 4], [-3, -5, -9]) == (-1, 0, -mp.inf)
    assert all(map(mp.isnan, oracle.pearsn([0.1] * 3, [1, 2, 3])))
    d, *others = oracle.spear([7] * 3, [1, 2, 3])
    assert d == 2
    assert all(map(mp.isnan, others))


def test_numbers_are_taken_exactly_as_passed():
    big = 2**53
    for x in (
        [big, big + 1, big + 2],
        np.array([big, big + 1, big + 2]),
        [float(big), big + 1, big + 2],
    ):
        assert oracle.pearsn(x, [1, 2, 3]).r == oracle.kendl1(x, [1, 2, 3]).tau == 1
    assert oracle.pearsn([Fraction(k, 10) for k in (1, 2, 3)], [1, 2, 3]).prob == 0
    assert oracle.pearsn([0.1, 0.2, 0.3], [1, 2, 3]).prob > 0
    assert oracle.pearsn([-1 + k * mp.mpf(2) ** -300 for k in (1, 2, 3)], [1, 2, 3]).r == 1


def test_counts_serve_beyond_the_books_limit():
    # Rotating a sorted sequence by k places makes k·(n − k) pairs discordant.
    n, k = 66_000, 5_000
    x = np.arange(n)
    assert_close(
        oracle.kendl1(x, np.roll(x, k)).tau, 1 - Fraction(2 * k * (n - k), math.comb(n, 2))
    )
    x = x[:20_000]  # a quadratic count would still take billions of steps
    assert_close(oracle.ks2d2s(x, x, x + k, x + k).d, Fraction(k, len(x)))


def test_the_ends_of_betai():
    assert (oracle.betai(2, 3, 0), oracle.betai(2, 3, 1)) == (0, 1)


def test_the_factors_in_front_of_the_continued_fractions():
    a, b, x = Fraction(3), Fraction(2), Fraction(1, 3)
    with internal.mp.workdps(50):
        # B(3, 2) is 1/12, and Γ(3) is 2.
        assert_close(mp.mpf(internal.beta_front(a, b, x)), 12 * x**3 * (1 - x) ** 2)
        assert_close(mp.mpf(internal.gamma_front(a, b)), 2**3 * mp.exp(-2) / 2)


def test_kendall_for_two_points_and_for_fractions_of_one():
    assert oracle.kendl1([1, 2], [1, 2])[:2] == (1, 1)  # the variance is 18/18
    for cell in 0.5, 0.25:  # with a total of 1 or less, there is no variance
        tau, *others = oracle.kendl2([[cell, 0], [0, cell]])
        assert tau == 1
        assert all(map(mp.isnan, others))


def test_a_model_of_the_users_own():
    def everything_is_upper_right(x, y):
        return [1, 0, 0, 0]

    # No point lies to the upper right of (2, 2).
    assert oracle.ks2d1s([0, 1, 2], [1, 0, 2], everything_is_upper_right).d1 == 1


def test_our_own_model_is_evaluated_exactly_whichever_version_is_passed():
    x, y = [0.1, 0.2, -0.7], [0.3, -0.9, 0.6]
    assert oracle.ks2d1s(x, y, port.quadvl) == oracle.ks2d1s(x, y, oracle.quadvl)


def test_the_steps_of_a_samples_distribution():
    steps = internal.levels([2, 1, 2, 3], lambda x: Fraction(x, 4))
    assert steps == [(1, 0, 0.25, 0.25), (2, 0.25, 0.75, 0.5), (3, 0.75, 1, 0.75)]
