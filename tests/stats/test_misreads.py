"""Input that NumPy would read wrongly without a word."""

import datetime
from fractions import Fraction

import numpy as np
import pandas
import pytest
import scipy.sparse

import nr_port
from nr_port import oracle, stats
from tests.stats.truth import COEFFICIENTS

each_test = pytest.mark.parametrize("test", [getattr(stats, name) for name in COEFFICIENTS])
X, Y = [3, 1, 4, 1, 5, 9, 2, 6, -999], [2.0, 7.5, 1.0, 8.0, 2.0, 8.5, 1.5, 9.0, 20.0]
POINTS = np.random.default_rng(0).standard_normal((9, 2))


class Carrier(np.ndarray):
    """Like astropy's Masked and Quantity, with no relation to numpy.ma."""


def carrying(values, **attributes):
    array = np.asarray(values).view(Carrier)
    vars(array).update(attributes)
    return array


class Wrapper:
    """Like Pint's Quantity, which is no ndarray."""

    def __init__(self, values, units):
        self.magnitude, self.units = values, units

    def __array__(self, dtype=None, copy=None):
        return np.asarray(self.magnitude)


HIDING_THE_LAST = {
    "subclass": carrying(X, mask=np.equal(X, -999)),
    "its items": [carrying(value, mask=value == -999) for value in X],
    "numpy's constant": [*X[:-1], np.ma.masked],
    "under a unit": Wrapper(np.ma.masked_equal(X, -999), "m"),
}


@each_test
@pytest.mark.parametrize("form", HIDING_THE_LAST)
def test_any_mask_is_honoured(test, form):
    assert test(HIDING_THE_LAST[form], Y, nan_policy="raise") == test(X[:-1], Y[:-1])


def test_masks_of_rows_and_columns():
    data = np.c_[X, Y]
    expected = stats.pearson(X[:-1], Y[:-1]).statistic
    for same in (
        carrying(data, mask=data == -999),
        [carrying(row, mask=row == -999) for row in data],
        list(zip(HIDING_THE_LAST["its items"], Y, strict=True)),
        {"x": HIDING_THE_LAST["subclass"], "y": Y},
    ):
        assert stats.matrix(same).statistic[0, 1] == expected
        assert stats.ks2d(same, POINTS, method="exact").n1 == 8
    with pytest.raises(ValueError, match="missing count"):
        stats.kendall_table(carrying([[1, 2], [3, 4]], mask=[[0, 0], [0, 1]]))
    assert np.isnan(stats.fisher_test(carrying(0.5, mask=True), 20).pvalue)


def test_a_subclass_of_series_keeps_the_order_of_its_categories():
    class Answers(pandas.Series):
        pass

    falling = Answers(pandas.Categorical([1, 2, 3], [3, 2, 1], ordered=True))
    assert stats.kendall(falling, [1, 2, 3]).statistic == -1


def test_a_column_named_mask_or_unit_is_only_a_column():
    records = np.rec.fromarrays([POINTS[:, 0], Y], names="mask,unit")
    for data in (records, pandas.DataFrame(records)):
        assert stats.matrix(data).n[0, 1] == 9


@pytest.mark.parametrize(
    "measured",
    [
        lambda unit: carrying(POINTS, unit=unit),
        lambda unit: Wrapper(POINTS, unit),
        lambda unit: [carrying(row, unit=unit) for row in POINTS],
        lambda unit: [(carrying(x, unit=unit), y) for x, y in POINTS],
        lambda unit: {"x": POINTS[:, 0], "y": carrying(POINTS[:, 1], unit=unit)},
    ],
)
def test_two_clouds_must_share_their_units(measured):
    assert stats.ks2d(measured("km"), measured("km"), method="exact").statistic == 0
    for other, named in ((measured("m"), "km and m"), (POINTS, "km and none")):
        with pytest.raises(ValueError, match=rf"different units \({named}\)"):
            stats.ks2d(measured("km"), other)


@each_test
def test_a_correlation_needs_only_one_unit_in_each_column(test):
    assert test(carrying(Y, unit="km"), Wrapper(POINTS[:, 0], "s")) == test(Y, POINTS[:, 0])
    with pytest.raises(ValueError, match="the values of x are in different units"):
        test([carrying(1, unit="km"), carrying(500, unit="m")], [1, 2])


@pytest.mark.parametrize("module", [nr_port, oracle])
def test_the_books_routines_refuse_them(module):
    for masked in HIDING_THE_LAST.values():
        with pytest.raises(ValueError, match="x contains masked values"):
            module.pearsn(masked, Y)
    with pytest.raises(ValueError, match="different units"):
        module.pearsn([carrying(1, unit=unit) for unit in ("km", "m", "m")], [1, 2, 3])
    x, y, far = (carrying(Y, unit=unit) for unit in ("m", "s", "km"))
    assert module.ks2d2s(x, y, x, y).d == 0
    for call in (
        lambda: module.ks2d2s(x, y, far, y),
        lambda: module.kstwo(x, far),
        lambda: module.quadct(carrying(1, unit="km"), 1, x, y),
    ):
        with pytest.raises(ValueError, match="different units"):
            call()


DAY = 86_400 * 10**9
EPOCH = datetime.date(1970, 1, 1)
LAST_DAY = (datetime.date.max - EPOCH).days
AHEAD = datetime.timezone(datetime.timedelta(hours=1))
# Each with its value in nanoseconds.
TIMES = {
    "dates": [
        (datetime.date(1970, 1, 3), 2 * DAY),
        (pandas.Timestamp(10**18 + 1), 10**18 + 1),
        (datetime.date.max, LAST_DAY * DAY),
        (datetime.datetime(1, 1, 1, tzinfo=AHEAD), (1 - EPOCH.toordinal()) * DAY - DAY // 24),
    ],
    "numpy dates": [
        (np.datetime64("1971"), 365 * DAY),
        (np.datetime64(10**18 + 1, "ns"), 10**18 + 1),
        (np.datetime64("9999-12"), (LAST_DAY - 30) * DAY),
        (np.datetime64(-(10**6), "2W"), -14 * 10**6 * DAY),
    ],
    "durations": [
        (datetime.timedelta(1), DAY),
        (pandas.Timedelta(10**18 + 1), 10**18 + 1),
        (datetime.timedelta(999_999_999), 999_999_999 * DAY),
        (np.timedelta64(-(10**7), "D"), -(10**7) * DAY),
    ],
}


@each_test
@pytest.mark.parametrize("kind", TIMES)
def test_times_in_mixed_units_do_not_wrap(test, kind):
    times, nanoseconds = zip(*TIMES[kind], strict=True)
    expected = test(nanoseconds, Y[:4], method="asymptotic")
    assert test(times, Y[:4], method="asymptotic") == expected
    assert test([*times, None], Y[:5], method="asymptotic", nan_policy="omit") == expected


@pytest.mark.parametrize("kind", TIMES)
def test_rows_and_samples_in_mixed_units(kind):
    times, nanoseconds = (
        [(row[k], y) for row, y in zip(TIMES[kind], Y, strict=False)] for k in (0, 1)
    )
    for cut in (slice(None), slice(None, None, 2)):
        expected = stats.ks2d(nanoseconds[:2], nanoseconds[cut], method="exact")
        assert tuple(stats.ks2d(times[:2], times[cut], method="exact")) == tuple(expected)


def test_months_are_no_number_of_days():
    with pytest.raises(ValueError, match="no common unit"):
        stats.spearman([np.timedelta64(1, "M"), np.timedelta64(30, "D")], [1, 2])


@pytest.mark.parametrize("alternative", ["two-sided", "greater", "less"])
def test_rounding_does_not_break_ties_between_shuffles(alternative):
    x, y = np.array([1, 2, 3, 4, 5]), np.array([1, 2, 3, 5, 4])
    keywords = {"method": "permutation", "n_resamples": 300, "rng": 0, "alternative": alternative}
    expected = stats.pearson(x, y, **keywords).pvalue
    for scaled in (
        lambda v: v / 10,
        lambda v: v * 0.1 + 1e6,
        lambda v: v / 3,
        lambda v: np.float32(v / 10),
        lambda v: v * 1e-200,
        lambda v: 2.0**50 + v / 4,
        lambda v: [Fraction(int(k), 7) for k in v],
    ):
        assert stats.pearson(scaled(x), scaled(y), **keywords).pvalue == expected


def test_an_outlier_does_not_make_ties_of_real_differences():
    x = np.r_[1e20, np.sort(POINTS[:, 0])]
    assert stats.pearson(x, x, method="permutation", n_resamples=99, rng=0).pvalue == 0.01


@each_test
def test_series_in_different_orders_pair_by_position_and_warn(test):
    x, y = pandas.Series(Y), pandas.Series(POINTS[:, 0]).sort_values()
    with pytest.warns(stats.AlignmentWarning, match="x and y have the same labels") as caught:
        assert test(x, y) == test(x.to_numpy(), y.to_numpy())
    assert [warning.filename for warning in caught] == [__file__]
    test(x[1:], x[:-1])  # a lag
    with pytest.warns(stats.AlignmentWarning, match="column 'a' and column 'c'"):
        stats.matrix({"a": x, "b": POINTS[:, 1], "c": y}, test.__name__)


@pytest.mark.parametrize("name", COEFFICIENTS)
def test_casewise_deletion_is_blamed_on_its_cause(name):
    with pytest.warns(stats.UndefinedWarning, match="column 'empty' is missing in 9 rows"):
        stats.matrix({"x": X, "y": [*Y[1:], None], "empty": [np.nan] * 9}, name)
    with pytest.warns(stats.UndefinedWarning, match="'x' is constant.* in the 2 complete rows"):
        stats.matrix({"x": [1, 1, 2], "y": [1, 2, None]}, name)


@pytest.mark.parametrize("form", [scipy.sparse.csr_matrix, scipy.sparse.dok_array])
def test_sparse_input_is_named(form):
    data = form(POINTS)
    for call in (
        lambda: stats.pearson(data, Y),
        lambda: stats.matrix(data),
        lambda: stats.kendall_table(data),
        lambda: stats.ks2d(POINTS, data),
        lambda: nr_port.kendl2(data),
    ):
        with pytest.raises(ValueError, match=r"is a sparse array.*toarray"):
            call()
