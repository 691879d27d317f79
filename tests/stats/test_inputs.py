"""Containers, missing values, degenerate samples and refusals."""

import datetime
import math
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pandas
import polars
import pyarrow
import pytest
from mpmath import mp

from nr_port import stats
from tests.stats.truth import COEFFICIENTS, true_test

each_test = pytest.mark.parametrize("test", [getattr(stats, name) for name in COEFFICIENTS])

X, Y = [3, 1, 4, 1, 5, 9, 2, 6], [2.0, 7.5, 1.0, 8.0, 2.0, 8.5, 1.5, 9.0]
BIG = [2**62 + value for value in X]
LEVELS = list("jihgfedcba")


def read_only(values):
    array = np.array(values, float)
    array.flags.writeable = False
    return array


SAME_AS_X = {
    "tuple": tuple(X),
    "strided": np.repeat(np.float64(X), 3)[::3],
    "backwards": np.float64(X[::-1])[::-1],
    "read-only": read_only(X),
    "unaligned": np.frombuffer(b"\0" + np.float64(X).tobytes(), float, offset=1),
    **{
        dtype: np.array(X, dtype)
        for dtype in [">f8", ">i4", "f2", "u1", "g", "O", "M8[D]", "m8[s]"]
    },
    "masked": np.ma.array(X),
    "fractions": [Fraction(value, 3) for value in X],
    "decimals": [Decimal(value) / 10 for value in X],
    "mpmath": [mp.mpf(value - 5) for value in X],
    "huge": [10**400 + value for value in X],
    "big with a float": [float(2**62), *(2**62 + value - 3 for value in X[1:])],
    "pandas": pandas.Series(X, index=range(8, 0, -1)),
    "pandas index": pandas.Index(X),
    "pandas Int64": pandas.Series(BIG, dtype="Int64"),
    "pandas Float32": pandas.array(X, dtype="Float32"),
    "pandas arrow": pandas.Series(BIG, dtype="int64[pyarrow]"),
    "pandas sparse": pandas.Series(X, dtype="Sparse[int]"),
    "pandas zoned": pandas.Series(pandas.to_datetime(X, unit="D", utc=True)),
    "pandas ordered": pandas.Series(pandas.Categorical.from_codes(X, LEVELS, ordered=True)),
    "dates": [datetime.date(2020, 1, value) for value in X],
    "zoned times": [datetime.datetime(2020, 1, 1, value, tzinfo=datetime.UTC) for value in X],
    "timestamps": [pandas.Timestamp(value) for value in X],
    "arrow nanoseconds": pandas.Series(pandas.to_datetime(X), dtype="timestamp[ns][pyarrow]"),
    "arrow ordered": pandas.arrays.ArrowExtensionArray(
        pyarrow.array(pandas.Categorical.from_codes(X, range(10, 0, -1), ordered=True))
    ),
    "polars": polars.Series(BIG),
    "polars Int128": polars.Series(BIG, dtype=polars.Int128),
    "polars Decimal": polars.Series([Decimal(value) / 10 for value in X]),
    "polars Date": polars.Series(X, dtype=polars.Int32).cast(polars.Date),
    "polars Enum": polars.Series([LEVELS[value] for value in X], dtype=polars.Enum(LEVELS)),
}
WITH_A_GAP = {
    "nan": [*X, math.nan],
    "None": [*BIG, None],
    "NaT": np.array([*X, "NaT"], "m8[s]"),
    "pandas NA": pandas.Series([*BIG, None], dtype="Int64"),
    "pandas arrow": pandas.Series([*BIG, None], dtype="int64[pyarrow]"),
    "pandas object": pandas.Series([*X, pandas.NA]),
    "pandas ordered": pandas.Categorical.from_codes([*X, -1], LEVELS, ordered=True),
    "arrow": pyarrow.array([*BIG, None]),
    "durations": [np.timedelta64(3000, "ms"), *(np.timedelta64(v, "s") for v in X[1:]), None],
    "polars null": polars.Series([*BIG, None]),
    "polars NaN": polars.Series([*X, math.nan], dtype=polars.Float32),
    "polars Enum": polars.Series([*(LEVELS[v] for v in X), None], dtype=polars.Enum(LEVELS)),
}


@pytest.mark.parametrize("name", COEFFICIENTS)
@pytest.mark.parametrize("form", SAME_AS_X)
def test_containers(name, form):
    expected = pytest.approx([float(value) for value in true_test(name, X, Y)], rel=1e-14)
    assert list(getattr(stats, name)(SAME_AS_X[form], Y, method="asymptotic")) == expected
    both = stats.matrix({"y": Y, "x": SAME_AS_X[form]}, name)
    assert [square[0, 1] for square in both] == expected


@each_test
@pytest.mark.parametrize("form", WITH_A_GAP)
def test_nan_policies(test, form):
    x, y = WITH_A_GAP[form], [*Y, 4]
    omitted, whole = test(x, y, nan_policy="omit"), test(X, Y)
    assert (list(omitted), omitted.n) == (pytest.approx(list(whole), rel=1e-15), 8)
    assert np.isnan([*test(x, y), *test(y, x).confidence_interval()]).all()
    with pytest.raises(ValueError, match=r"^y contains NaN"):
        test(y, x, nan_policy="raise")


@each_test
@pytest.mark.parametrize("nan_policy", ["propagate", "omit", "raise"])
def test_masked_rows_are_left_out_whatever_they_hide(test, nan_policy):
    x = np.ma.array([*X, np.nan, np.nan], mask=[0] * 8 + [1, 0])
    y = np.ma.array([*Y, 1, np.inf], mask=[0] * 8 + [0, 1])
    assert test(x, y, nan_policy=nan_policy) == test(X, Y)


def test_a_list_of_masked_rows():
    rows = list(np.ma.array([[1, 1], [2, 2], [3, 3], [4, -99]], mask=[[0, 0]] * 3 + [[0, 1]]))
    with pytest.warns(stats.ApproximationWarning):
        assert stats.matrix(rows).statistic[0, 1] == 1
    with pytest.raises(ValueError, match="missing count"):
        stats.kendall_table(rows)


@each_test
def test_booleans(test):
    flags = [value > 3 for value in X]
    for form in (flags, pandas.array(flags, dtype="boolean"), polars.Series(flags)):
        assert test(form, Y) == test(np.float64(flags), Y)


@each_test
@pytest.mark.parametrize(
    ("bad", "cause"),
    [
        (list("abcdefgh"), "text"),
        ([str(value) for value in X], "text"),
        ([1, 2, 3, 4, 5, 6, 7, "8"], "text"),
        (np.array(X) + 1j, "complex"),
        (np.array([*X[1:], 1j], object), "complex"),
        (pandas.Series(list("abcdefgh")), "text"),
        (polars.Series(list("abcdefgh")), "text"),
        (pandas.Series(X, dtype="category"), "unordered categories"),
        (polars.Series(list("abcdefgh"), dtype=polars.Categorical), "unordered categories"),
    ],
)
def test_what_is_not_a_number_is_named(test, bad, cause):
    for error in (TypeError, ValueError):
        with pytest.raises(error, match=f"^y holds {cause}"):
            test(X, bad)
    with pytest.raises(ValueError, match=f"^column 'bad' of data holds {cause}"):
        stats.matrix({"x": X, "bad": bad})


@each_test
@pytest.mark.parametrize(
    ("y", "keywords", "message"),
    [
        (Y[1:], {}, "equal lengths, not 8 and 7"),
        ([Y], {}, "y must be one-dimensional"),
        (pandas.DataFrame({"y": Y}), {}, "y must be one-dimensional"),
        (3.0, {}, "y must be one-dimensional"),
        (Y, {"alternative": "both"}, "alternative must be one of"),
        (Y, {"method": "fast"}, "method must be one of"),
        (Y, {"nan_policy": "drop"}, "nan_policy must be one of"),
        (Y, {"workers": 0}, "workers must be a whole number"),
        (Y, {"method": "permutation", "n_resamples": 0}, "n_resamples must be"),
    ],
)
def test_bad_arguments(test, y, keywords, message):
    with pytest.raises(ValueError, match=message):
        test(X, y, **keywords)


@each_test
@pytest.mark.parametrize("method", ["auto", "asymptotic", "permutation"])
@pytest.mark.parametrize(
    ("x", "cause"),
    [
        ([], "fewer than 2"),
        ([1], "fewer than 2"),
        ([0.1] * 5, "constant"),
        ([0.0, -0.0], "constant"),
    ],
)
def test_undefined(test, method, x, cause):
    with pytest.warns(stats.UndefinedWarning, match=cause) as caught:
        result = test(x, range(len(x)), method=method)
    assert [warning.filename for warning in caught] == [__file__]
    assert np.isnan([*result, result.log10_pvalue, *result.confidence_interval()]).all()
    assert result.n == len(x)


@each_test
def test_two_rows(test):
    assert tuple(test([2, 9], [0.3, 0.1])) == (-1, 1)
    assert test([2, 9], [5, 1], alternative="less").pvalue == 0.5
    assert test([2, 9], [5, 1], alternative="greater").pvalue == 1
    assert test([2, 9], [5, 1]).confidence_interval() == (-1, 1)


def test_infinities_have_ranks_but_no_mean():
    x = [{1: -math.inf, 9: math.inf}.get(value, value) for value in X]
    assert stats.spearman(x, Y) == stats.spearman(X, Y)
    assert stats.kendall(x, Y) == stats.kendall(X, Y)
    with pytest.warns(stats.UndefinedWarning, match="infinite"):
        assert math.isnan(stats.pearson(x, Y, nan_policy="omit").statistic)
