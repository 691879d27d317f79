"""Where the book's routines go wrong in single precision, ours go wrong in the same way."""

import math

import numpy as np
import pytest

from nr_port import PauseWarning, fortran, oracle, port
from tests.support import bits, bundled_columns, call_counting_pauses

both = pytest.mark.parametrize("module", [port, fortran], ids=["port", "fortran"])


def correlated(n, rho, seed=1):
    x, noise = np.random.default_rng(seed).standard_normal((2, n))
    return np.float32(x), np.float32(rho * x + math.sqrt(1 - rho**2) * noise)


@both
def test_points_on_a_line_can_give_r_above_one(module):
    rng = np.random.default_rng(0)
    above_one = 0
    for _ in range(2000):
        x = rng.standard_normal(10)
        (r, prob, z), pauses = call_counting_pauses(module.pearsn, x, 3 * x + 1)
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
    result = port.pearsn(x, y)
    assert f"{result.prob:.2f}" == "-0.22"
    assert bits(result) == bits(fortran.pearsn(x, y))


def test_a_million_points_spoil_rs():
    x, y = correlated(10**6, 0.003)
    result = port.spear(x, y)
    assert abs(result.rs / oracle.spear(x, y).rs - 1) > 0.05
    assert bits(result) == bits(fortran.spear(x, y))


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
