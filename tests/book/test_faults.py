"""Where the book's routines go wrong in single precision, ours go wrong in the same way."""

import math

import numpy as np
import pytest
from scipy import stats

from nr_port import PauseWarning, fortran, oracle, port
from tests.support import bits, bundled_columns, call_counting_pauses

both = pytest.mark.parametrize("module", [port, fortran], ids=["port", "fortran"])


def correlated(n, rho, seed=1):
    x, noise = np.random.default_rng(seed).standard_normal((2, n))
    return np.float32(x), np.float32(rho * x + math.sqrt(1 - rho**2) * noise)


def test_points_on_a_line_can_give_r_above_one():
    rng = np.random.default_rng(0)
    above_one = 0
    for draw in range(2000):
        x = rng.standard_normal(10)
        (r, prob, z), pauses = call_counting_pauses(fortran.pearsn, x, 3 * x + 1)
        if draw < 200:
            ported, ported_pauses = call_counting_pauses(port.pearsn, x, 3 * x + 1)
            assert (bits(ported), ported_pauses) == (bits((r, prob, z)), pauses)
        assert (r > 1) == math.isnan(prob) == math.isnan(z) == (pauses == 1)
        above_one += r > 1
    # 27% was recorded from other draws; 4 points is three standard errors of the difference.
    assert 0.23 < above_one / 2000 < 0.31


@both
def test_the_guard_swamps_tiny_data(module):
    x, y = (values * 1e-12 for values in correlated(50, 0.7))
    true_r = float(oracle.pearsn(x, y).r)
    spread = 50 * np.std(np.float64(x)) * np.std(np.float64(y))
    assert true_r > 0.5
    # Sxx·Syy is subnormal here, so it is rounded coarsely before its root is taken.
    denominator = math.sqrt(np.float32(spread**2)) + 1e-20
    assert module.pearsn(x, y).r == pytest.approx(true_r * spread / denominator, rel=1e-5)
    assert module.pearsn(x, y).r < 0.01


@both
def test_large_data_overflows_r_to_zero(module):
    x, y = (values * 1e9 for values in correlated(50, 0.7))
    assert oracle.pearsn(x, y).r > 0.5
    assert module.pearsn(x, y).r == 0


def test_ten_million_points_give_a_negative_probability():
    x, y = correlated(10**7, 0.0005, seed=2)
    wide_x, wide_y = np.float64(x) - np.mean(x, dtype=float), np.float64(y)
    r = wide_x @ wide_y / (len(x) * wide_x.std() * wide_y.std())
    assert math.erfc(abs(r) * math.sqrt(len(x) / 2)) > 0.05
    r, prob, _ = fortran.pearsn(x, y)
    assert f"{prob:.2f}" == "-0.22"
    # The fault is in the tail, so the port need not add up ten million points to show it.
    freedom = np.float32(len(x) - 2)
    t = r * np.sqrt(freedom / ((1 - r) * (1 + r)))
    assert bits(port.betai(freedom / 2, 0.5, freedom / (freedom + t * t))) == bits(prob)


def test_a_million_points_spoil_rs():
    x, y = correlated(10**6, 0.003)
    assert abs(fortran.spear(x, y).rs / stats.spearmanr(x, y).statistic - 1) > 0.05


@pytest.mark.parametrize(("name", "n"), [("pearsn", 100_000), ("spear", 20_000)])
def test_the_port_loses_the_same_digits_in_long_sums(name, n):
    x, y = correlated(n, 0.003)
    result = getattr(port, name)(x, y)
    assert bits(result) == bits(getattr(fortran, name)(x, y))
    # More than one rounding, so a better way to add would not have given these bits.
    assert abs(result[0] / getattr(fortran, name)(x, y, precision="double")[0] - 1) > 2**-24


@both
def test_a_constant_column_looks_highly_significant(module):
    results = [module.spear(np.ones(n), np.arange(n)) for n in range(3, 60)]
    assert all(result.probrs == 0 and not math.isfinite(result.rs) for result in results)
    assert any(math.isnan(result.rs) for result in results)
    assert any(math.isinf(result.rs) for result in results)


@both
def test_tiny_differences_count_as_ties(module):
    x, y = (values * 1e-23 for values in correlated(50, 0.7))
    assert oracle.kendl1(x, y).tau > 0.4
    assert module.kendl1(x, y).tau < 0.15


@both
def test_kendl1_refuses_where_its_counts_would_overflow(module):
    with pytest.raises(ValueError, match=r"x has 65,537 points.*overflow beyond 65,536"):
        module.kendl1(np.arange(65_537), np.arange(65_537))


@pytest.mark.thorough
def test_kendl1_still_counts_at_its_limit():
    assert fortran.kendl1(np.arange(65_536), -np.arange(65_536)).tau == -1


@both
def test_kendl1_ignores_ties_in_the_variance(module):
    # With the ties in the variance it would be 0.0025.
    prob = module.kendl1(*bundled_columns("twinning", "latitude", "dzt_rate")).prob
    assert f"{prob:.4f}" == "0.0020"


@both
def test_two_pauses_in_one_call_give_one_warning(module):
    rng = np.random.default_rng(0)
    draws = (rng.standard_normal(10) for _ in range(100))
    x = next(x for x in draws if call_counting_pauses(module.pearsn, x, 3 * x + 1)[1])
    with pytest.warns(PauseWarning, match="ks2d2s pauses here") as caught:
        module.ks2d2s(x, 3 * x + 1, x, 3 * x + 1)
    assert [warning.filename for warning in caught] == [__file__]


@both
def test_kstwo_measures_gaps_in_the_middle_of_a_tie(module):
    assert oracle.kstwo([7] * 2, [7] * 8) == (0, 1)
    assert module.kstwo([7] * 2, [7] * 8).d == 0.75


def test_kstwo_finds_differences_on_one_five_point_scale():
    draws = np.random.default_rng(0).integers(5, size=(1000, 260))
    rejected = sum(fortran.kstwo(row[:200], row[200:]).prob < 0.05 for row in draws)
    # 38% was recorded from other draws; 6.5 points is three standard errors of the difference.
    assert 315 < rejected < 445


@both
def test_gammq_gives_up_on_a_large_a(module):
    with pytest.warns(PauseWarning, match="gammq did not converge in 100 rounds"):
        assert f"{module.gammq(30_000, 30_000):.2f}" == "0.78"
    assert f"{float(oracle.gammq(30_000, 30_000)):.2f}" == "0.50"
