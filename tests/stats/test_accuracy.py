"""nr_port.stats against the oracle, on hard input of every kind."""

import math
from fractions import Fraction

import numpy as np
import pandas
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st
from mpmath import mp

from nr_port import oracle, stats
from nr_port._support.compare import ulps_from
from nr_port.stats._pvalues.tails import student_tail
from tests.stats.truth import COEFFICIENTS, assert_accurate, assert_p, true_test
from tests.support import read_vectors

HARD = read_vectors("hard.jsonl")
each_coefficient = pytest.mark.parametrize("name", COEFFICIENTS)


def hard_column(case, axis):
    options, values = case["options"], case[axis]
    if levels := options.get(f"levels_{axis}"):
        return pandas.Categorical(values, levels, ordered=True)
    values = [float(value) if isinstance(value, str) else value for value in values]
    array = np.array(values, options.get("dtype" if axis == "x" else "dtype_y"))
    return np.ma.array(array, mask=options[f"mask_{axis}"]) if "mask_x" in options else array


@pytest.mark.filterwarnings("ignore::RuntimeWarning")
@pytest.mark.parametrize("case", HARD, ids=lambda case: case["id"])
def test_hard_vectors(case):
    x, y = hard_column(case, "x"), hard_column(case, "y")
    for key, recorded in case["expected"].items():
        keywords = {"nan_policy": case["options"].get("nan_policy", "propagate")}
        keywords["method"] = "exact" if "exact" in key else "asymptotic"
        if key.endswith("_borders_drop"):
            keywords["borders"] = "drop"
        result = getattr(stats, case["statistic"])(x, y, **keywords)
        expected = mp.mpf(recorded)
        if key.startswith("statistic"):
            assert ulps_from(result.statistic, expected, np.float64) <= 2
        elif mp.isnan(expected):
            assert math.isnan(result.pvalue)
        elif key.startswith("p_"):
            assert_p(result, expected)
        elif key == "score_variance":
            assert result.se**2 == pytest.approx(recorded, rel=1e-15)
        elif key == "log10_p_asymptotic":
            assert result.log10_pvalue == pytest.approx(recorded, rel=1e-14)
        else:
            assert getattr(result, key) == recorded


def test_all_the_hard_vectors_are_here():
    assert len(HARD) == 28


@st.composite
def columns(draw, n):
    def many(numbers):
        return draw(st.lists(numbers, min_size=n, max_size=n))

    kind = draw(st.sampled_from(["float", "integer", "near", "scaled", "ties", "python"]))
    if kind == "float":
        width = draw(st.sampled_from([16, 32, 64]))
        numbers = st.floats(allow_nan=False, allow_infinity=False, width=width)
        return np.array(many(numbers), f"float{width}")
    if kind == "integer":
        info = np.iinfo(draw(st.sampled_from(["i1", "u1", "i2", "i4", "u4", "i8", "u8"])))
        low = draw(st.sampled_from([info.min, info.max - 9]))
        return np.array(many(st.integers(low, info.max)), info.dtype)
    if kind == "python":
        return many(
            st.integers(2**70, 2**70 + 9) | st.just(2.0**70) | st.fractions(0, 1, max_denominator=9)
        )
    steps = np.array(many(st.integers(-3, 3) if kind == "ties" else st.integers(-999, 999)), float)
    if kind == "near":
        centre = draw(st.sampled_from([0.1, 1.0, -4e12, 1e-300, 1.7e308]))
        return centre + steps * np.spacing(centre) * draw(st.sampled_from([1, 2**10, 2**25]))
    if kind == "scaled":
        return np.ldexp(steps / 7, draw(st.integers(-1074, 1015)))
    return steps


@settings(max_examples=400)
@given(data=st.data())
def test_any_finite_input(data):
    n = data.draw(st.integers(3, 40))
    x, y = data.draw(columns(n)), data.draw(columns(n))
    for name in COEFFICIENTS:  # drawing costs more than all three do
        assert_accurate(name, x, y)


@given(st.integers(3, 30).flatmap(columns))
def test_a_column_against_itself(x):
    for name in COEFFICIENTS:
        assert_accurate(name, x, x)


@each_coefficient
@pytest.mark.parametrize("n", [3, 4, 10, 100, 700, 3000])
def test_p_from_one_to_beyond_underflow(name, n):
    x, noise = np.random.default_rng(n).standard_normal((2, n))
    for size in [*np.geomspace(1e-17, 0.1, 12), *np.geomspace(0.12, 30, 25)]:
        assert_accurate(name, x, x + size * noise)


@pytest.mark.parametrize("n", [3, 4, 6])
@pytest.mark.parametrize("power", [30, 160, 330, 500, 520, 990, 1074, 2000])
def test_pearson_a_hair_from_one_and_from_zero(n, power):
    scale, hair = 2.0 ** max(power - 1074, 0), 2.0 ** -min(power, 1074)
    x = scale * np.arange(n)
    assert_accurate("pearson", x, [hair, *x[1:]])
    assert_accurate("pearson", [-1, 1, *[0] * (n - 2)], [0, hair, *x[2:]])


@pytest.mark.parametrize("offset", [0, 1e3, 1e5, 1e6, 1e7, 1e9, 1e13])
def test_pearson_on_either_side_of_its_error_bound(offset):
    x, noise = np.random.default_rng(3).standard_normal((2, 70_000))
    orthogonal = noise - np.polyval(np.polyfit(x, noise, 1), x)
    for y in (0.13 * x + noise, orthogonal, orthogonal + 1e-9 * x, x + 1e-7 * noise):
        assert_accurate("pearson", x + offset, y)


@settings(max_examples=300)
@given(st.floats(0, 9), st.floats(0, 2000) | st.floats(-40, 0).map(lambda power: 10**power))
@example(0, 1e-18)
@example(4, 664)
@pytest.mark.slow_when_sanitized
def test_the_t_tail_at_any_degrees_of_freedom(log_freedom, depth):
    freedom = int(10**log_freedom)
    t = math.sqrt(freedom * math.expm1(min(2 * depth / freedom, 700)))
    p = oracle.betai(Fraction(freedom, 2), 0.5, freedom / (freedom + Fraction(t) ** 2), digits=20)
    assert_p(stats.Result(t, *student_tail(t, freedom, "two-sided"), 0, ""), p)


@each_coefficient
@pytest.mark.parametrize("sign", [1, -1])
def test_one_sided(name, sign):
    x, noise = np.random.default_rng(1).standard_normal((2, 300))
    y = sign * (x + noise / 2)
    _, p = true_test(name, x, y)
    towards, away = ["greater", "less"][::sign]
    assert_p(getattr(stats, name)(x, y, alternative=towards), p / 2)
    assert_p(getattr(stats, name)(x, y, alternative=away), 1 - p / 2)


def test_sums_of_ranks_beyond_64_bits():
    # Rotating by k makes k·(n − k) pairs discordant, and Σd² = n·k·(n − k).
    n, k = 4_000_000, 700_001
    x = np.arange(n)
    y = np.roll(x, k)
    assert stats.kendall(x, y).score == math.comb(n, 2) - 2 * k * (n - k)
    rho = 1 - Fraction(6 * k * (n - k), n * n - 1)
    assert stats.spearman(x, y).statistic == stats.pearson(x, y).statistic == float(rho)
    # Ties whose cubes pass 64 bits; a two-valued column makes all three coefficients phi.
    for name in COEFFICIENTS:
        phi = getattr(stats, name)(x < k, x < 2 * k).statistic
        assert phi == pytest.approx(math.sqrt((n - 2 * k) / (2 * (n - k))), rel=4e-16)


@pytest.mark.parametrize("scale", [1, 10**5, 10**10, 10**30, 10**200])
def test_pair_counts_of_any_size_in_a_table(scale):
    table = [[cell * scale + 1 for cell in row] for row in [[9, 4, 1], [3, 8, 2], [0, 5, 7]]]
    result = stats.kendall_table(table)
    assert ulps_from(result.statistic, oracle.kendl2(table).tau, np.float64) <= 2
    assert result.n == 39 * scale + 9
    assert -math.inf < result.log10_pvalue < 0
