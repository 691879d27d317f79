import itertools
import math
from fractions import Fraction

import numpy as np
import pandas
import polars
import pytest
import scipy.stats
from hypothesis import given, settings
from hypothesis import strategies as st

import nr_port
from nr_port import oracle, stats
from nr_port.oracle._conventions import largest_gap
from tests.stats.truth import assert_p
from tests.support import bundled_columns

pytestmark = pytest.mark.filterwarnings("ignore::nr_port.stats.ApproximationWarning")
each_rule = pytest.mark.parametrize("borders", ["lower", "drop", "split", "widen"])

A, B = [(0, 0), (1, 2), (2, 1), (2, 2)], [(1, 1), (1, 2), (3, 0)]
SIGNS = {
    "upper right": (1, 1),
    "upper left": (-1, 1),
    "lower left": (-1, -1),
    "lower right": (1, -1),
}
NEUTRINOS = np.column_stack(bundled_columns("sn1987a", "time_s", "energy_mev"))


def samples(most):
    return st.lists(st.tuples(st.integers(0, 4), st.integers(0, 4)), min_size=2, max_size=most)


def share(points, origin, quadrant, borders):
    """By the definition: a point's weight is the product of its weights along the two axes."""

    def weight(value, centre, sign):
        on_border = {"drop": 0, "split": Fraction(1, 2)}.get(borders, sign < 0)
        return on_border if value == centre else (value - centre) * sign > 0

    weights = (math.prod(map(weight, point, origin, SIGNS[quadrant])) for point in points)
    return Fraction(sum(weights)) / len(points)


def gap(own, origin, quadrant, expected, borders):
    excess, one = share(own, origin, quadrant, borders) - expected, Fraction(1, len(own))
    if borders != "widen":
        return abs(excess)
    excess -= one * (quadrant == "lower left")
    return max(abs(excess), abs(excess + one))


def distance(own, other, borders):
    places = itertools.product(own, SIGNS)
    return max(gap(own, p, q, share(other, p, q, borders), borders) for p, q in places)


@pytest.mark.parametrize(
    ("borders", "d"), [("lower", 7 / 24), ("drop", 1 / 3), ("split", 9 / 32), ("widen", 5 / 12)]
)
def test_the_tabulated_border_rules(borders, d):
    assert stats.ks2d(A, B, borders=borders).statistic == d


@each_rule
@given(samples(12), samples(12))
def test_two_samples_by_the_definition(borders, a, b):
    d1, d2 = distance(a, b, borders), distance(b, a, borders)
    assert (largest_gap(a, b, borders), largest_gap(b, a, borders)) == (d1, d2)
    result = stats.ks2d(a, b, borders=borders)
    assert (result.statistic, result.d1, result.d2) == tuple(map(float, ((d1 + d2) / 2, d1, d2)))
    own, other = (a, b) if d1 >= d2 else (b, a)
    place = result.origin, result.quadrant
    assert gap(own, *place, share(other, *place, borders), borders) == max(d1, d2)


@each_rule
@given(samples(12))
def test_one_sample_by_the_definition(borders, a):
    model = stats.UniformRectangle(0, 4, -1, 3)
    gaps = {
        (point, quadrant): gap(a, point, quadrant, Fraction(expected), borders)
        for point in a
        for quadrant, expected in zip(SIGNS, model(*point), strict=True)
    }
    for form in (model, lambda x, y: model(x, y)):
        result = stats.ks2d_model(a, form, borders=borders)
        assert result.statistic == pytest.approx(max(gaps.values()), abs=4e-16)
        assert gaps[result.origin, result.quadrant] == max(gaps.values())


@each_rule
@settings(max_examples=15)
@given(samples(4), samples(3))
def test_exact_p_by_trying_every_relabelling(borders, a, b):
    pooled = a + b

    def total(chosen):
        first = [pooled[i] for i in chosen]
        second = [point for i, point in enumerate(pooled) if i not in chosen]
        return distance(first, second, borders) + distance(second, first, borders)

    totals = [total(chosen) for chosen in itertools.combinations(range(len(pooled)), len(a))]
    expected = sum(value >= totals[0] for value in totals) / len(totals)
    assert stats.ks2d(a, b, borders=borders, method="exact").pvalue == expected


def test_the_supernova():
    a, b = NEUTRINOS[:11], NEUTRINOS[11:]
    with pytest.warns(stats.ApproximationWarning, match="effective n is 4.63, under 20"):
        d, p = stats.ks2d(a, b)
    assert (d, round(p, 4)) == (111 / 176, 0.0264)
    assert stats.ks2d(a, b, method="exact").pvalue == 2053 / 75582
    first, again = (stats.ks2d(a, b, method="permutation", rng=0).pvalue for _ in range(2))
    assert first == again == pytest.approx(2053 / 75582, abs=0.0065)  # four standard errors


@pytest.mark.parametrize("shift", [0, 0.3, 1, 3, 9])
@pytest.mark.parametrize("noise", [1, 1e-9, 0])
def test_asymptotic_p(shift, noise):
    x, e = np.random.default_rng(0).standard_normal((2, 1500))
    a, b = np.split(np.column_stack([x, x + noise * e]), [700])
    assert_p(
        stats.ks2d(a, b + shift, method="asymptotic"), oracle.ks2d2s(*a.T, *(b + shift).T).prob
    )
    a = (a[:400] + shift) / 3
    assert_p(
        stats.ks2d_model(a, nr_port.quadvl, method="asymptotic"),
        oracle.ks2d1s(*a.T, nr_port.quadvl).prob,
    )


@pytest.mark.filterwarnings("error")
def test_when_the_asymptotic_p_is_trusted():
    a = np.random.default_rng(0).standard_normal((40, 2))
    assert stats.ks2d(a, a + 1).pvalue < 0.2
    assert tuple(stats.ks2d(a, a)) == (0, 1)
    with pytest.warns(stats.ApproximationWarning, match="effective n is 19.5.*'calibrated'"):
        assert stats.ks2d(a[1:], a[1:] + 1).method == "asymptotic"


def test_samples_are_put_on_one_scale_or_refused():
    days = pandas.DataFrame(
        {"t": pandas.date_range("2020-01-01", periods=9, unit="s"), "v": range(9)}
    )
    as_dates = polars.from_pandas(days.assign(t=days.t.dt.as_unit("ms"))).cast({"t": polars.Date})
    for same in (days.assign(t=days.t.dt.as_unit("ns")), as_dates):
        assert stats.ks2d(days, same).statistic == 0
    graded = days.assign(t=pandas.Categorical(list("bcbcbcbcb"), list("abc"), ordered=True))
    assert stats.ks2d(graded, graded).statistic == 0
    for other in (days, graded.assign(t=graded.t.cat.remove_unused_categories())):
        with pytest.raises(ValueError, match="same kind of values"):
            stats.ks2d(graded, other)
    with pytest.raises(ValueError, match="different orders"):
        stats.ks2d(days, days[["v", "t"]])


def test_containers_and_awkward_values():
    expected = stats.ks2d(A, B).statistic
    big = np.add(A, 2**62), np.add(B, 2**62).astype(np.uint64)
    for a, b in [
        (pandas.DataFrame(A, dtype="Int32"), polars.DataFrame(B, orient="row")),
        (np.float16(A), np.array(B, ">i2")),
        big,
        (np.ma.array([*A, (9, 9)], mask=[[0, 0]] * 4 + [[0, 1]]), B),
        (np.multiply(A, 5e-324), np.multiply(B, 5e-324)),
    ]:
        assert stats.ks2d(a, b).statistic == expected
    assert stats.ks2d([*A, (1, None)], B, nan_policy="omit") == stats.ks2d(A, B)
    assert math.isnan(stats.ks2d([*A, (1, np.nan)], B).statistic)
    assert stats.ks2d([(2**53 + 1, 0)] * 2, [(2.0**53, 0.0)] * 2).statistic == 0.5
    with pytest.warns(stats.UndefinedWarning, match="finite coordinates"):
        assert stats.ks2d(A, [(1, 1), (1, 2), (np.inf, 0)]).statistic == expected
    with pytest.warns(stats.UndefinedWarning, match="fewer than 2 rows"):
        assert math.isnan(stats.ks2d(A, B[:1]).statistic)
    flat = [(1, k) for k in range(5)]
    assert_p(stats.ks2d(flat, A), oracle.ks2d2s(*np.transpose(flat), *np.transpose(A)).prob)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: stats.ks2d(A, np.ones((4, 3))), r"b must have the shape \(n, 2\)"),
        (lambda: stats.ks2d([1, 2], B), "a must have rows and columns"),
        (lambda: stats.ks2d(A, B, borders="upper"), "borders must be one of"),
        (lambda: stats.ks2d_model(A, "normal"), "model must be a function"),
        (lambda: stats.ks2d_model(A, lambda x, y: [0.5] * 4), "add up to 1"),
        (lambda: stats.ks2d_model(A, lambda x, y: [], method="permutation"), "sample"),
        (lambda: stats.UniformRectangle(1, 0), "x_min < x_max"),
        (lambda: stats.BivariateNormal(rho=1), r"\|rho\| < 1"),
    ],
)
def test_refusals(call, message):
    with pytest.raises(ValueError, match=message):
        call()


@pytest.mark.parametrize("rho", [-0.95, 0, 0.3])
def test_the_bivariate_normal(rho):
    model = stats.BivariateNormal(1, -2, 3, 0.5, rho)
    for h, k in itertools.product([-np.inf, -2.5, 0, 0.7, 50], repeat=2):
        for got, (sx, sy) in zip(model(1 + 3 * h, -2 + 0.5 * k), SIGNS.values(), strict=True):
            covariance = [[1, sx * sy * rho], [sx * sy * rho, 1]]
            corner = np.clip([-sx * h, -sy * k], -30, 30)
            expected = scipy.stats.multivariate_normal.cdf(corner, cov=covariance)
            assert got == pytest.approx(expected, abs=1e-13)


@pytest.mark.parametrize(
    "model", [stats.UniformRectangle(0, 2, 5, 9), stats.BivariateNormal(1, 2, 3, 4, 0.6)]
)
def test_models_draw_what_they_describe(model):
    rng = np.random.default_rng(0)
    assert stats.ks2d_model(model.sample(40_000, rng), model).statistic < 3 / math.sqrt(40_000)
    points = model.sample(30, rng)
    assert stats.ks2d_model(points + 9, model, method="permutation", n_resamples=99).pvalue == 0.01
    faithful = nr_port.ks2d1s(*points.T, model, precision="double")
    assert tuple(stats.ks2d_model(points, model)) == pytest.approx(tuple(faithful), rel=1e-7)
