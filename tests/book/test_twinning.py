"""The published figures for James's (1985) twinning data, to their printed digits."""

import numpy as np
import pytest

from nr_port import fortran, oracle, port
from tests.support import bundled_columns

LATITUDE, RATE = bundled_columns("twinning", "latitude", "dzt_rate")

pytestmark = pytest.mark.parametrize("module", [port, fortran, oracle])


def midranks(module, values):
    ascending, rows = module.sort2(values, range(len(values)))
    return np.array(module.sort2(rows, module.crank(ascending).w).b, dtype=float)


def centred_sum(u, v):
    return (u - u.mean()) @ (v - v.mean())


def test_ranks(module):
    # Counted from the data: each value's rank is the mean of the places that it shares.
    for values in (LATITUDE, RATE):
        counted = [np.sum(values < value) + (np.sum(values == value) + 1) / 2 for value in values]
        assert list(midranks(module, values)) == counted


def test_sums_of_ranks(module):
    u, v = midranks(module, LATITUDE), midranks(module, RATE)
    assert (centred_sum(u, v), centred_sum(u, u), centred_sum(v, v)) == (384.5, 567, 568.5)
    assert module.spear(LATITUDE, RATE).d == 567 + 568.5 - 2 * 384.5


def test_rs(module):
    rs = float(module.spear(LATITUDE, RATE).rs)
    assert round(rs, 3) == 0.677
    assert rs == pytest.approx(384.5 / np.sqrt(567 * 568.5), rel=3e-7)


def test_r(module):
    sums = centred_sum(LATITUDE, RATE), centred_sum(LATITUDE, LATITUDE), centred_sum(RATE, RATE)
    assert [round(value, 3) for value in sums] == [118.4, 866.105, 38.88]
    r = float(module.pearsn(LATITUDE, RATE).r)
    assert round(r, 3) == 0.645
    assert r == pytest.approx(118.4 / np.sqrt(866.105 * 38.88), rel=1e-6)
