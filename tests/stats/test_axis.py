"""Each element of a batch must be what its pair alone gives."""

import pickle
import warnings
from fractions import Fraction

import numpy as np
import pandas
import polars
import pytest
import scipy.stats

from nr_port import stats
from tests.stats.truth import COEFFICIENTS, awkward_columns, fields_of

each_coefficient = pytest.mark.parametrize("name", COEFFICIENTS)
X, Y = np.random.default_rng(0).standard_normal((2, 3, 4, 15))


def with_warnings(function, *arguments, **keywords):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        return function(*arguments, **keywords), [w.category for w in caught]


def assert_as_pairs(name, xs, ys, given=None, axis=1, **keywords):
    test = getattr(stats, name)
    batch, warned = with_warnings(test, *(given or (xs, ys)), axis=axis, **keywords)
    pairs, each_warned = zip(
        *(with_warnings(test, x, y, **keywords) for x, y in zip(xs, ys, strict=True)), strict=True
    )
    assert sorted(warned, key=str) == sorted(set().union(*each_warned), key=str)
    for field in [*fields_of(name), "method"] + ["tau_c", "gamma", "somers_d"] * (
        name == "kendall"
    ):
        np.testing.assert_array_equal(
            getattr(batch, field), [getattr(p, field) for p in pairs], field
        )
    for method in ("auto", "robust"):
        found, _ = with_warnings(batch.confidence_interval, 0.9, method)
        expected = [with_warnings(pair.confidence_interval, 0.9, method)[0] for pair in pairs]
        np.testing.assert_array_equal(np.transpose(found), expected)
        assert list(found.method) == [interval.method for interval in expected]


@each_coefficient
@pytest.mark.parametrize("nan_policy", ["propagate", "omit"])
@pytest.mark.parametrize(
    ("rows", "alternative"), [(2, "less"), (7, "greater"), (40, "two-sided"), (300, "less")]
)
def test_awkward_columns(name, nan_policy, rows, alternative):
    xs = awkward_columns(rows).T
    keywords = {"nan_policy": nan_policy, "alternative": alternative}
    assert_as_pairs(name, xs, np.roll(xs, 1, axis=0), **keywords)
    assert_as_pairs(name, xs, xs[::-1], (xs.T, xs[::-1].T), 0, method="asymptotic", **keywords)


@each_coefficient
@pytest.mark.parametrize("nan_policy", ["propagate", "omit"])
def test_masks_nulls_and_exact_numbers(name, nan_policy):
    xs, ys = X[0].copy(), np.ma.array((Y[0] * 9).astype(np.int16), mask=Y[1] > 1)
    xs[0, ys.mask[0].argmax()] = xs[1, ys.mask[1].argmin()] = np.nan
    assert_as_pairs(name, xs, ys, nan_policy=nan_policy)
    assert_as_pairs(name, xs, list(ys), nan_policy=nan_policy)
    assert_as_pairs(name, xs, ys.astype(np.int64) + 2**62, nan_policy=nan_policy)
    exact = [[Fraction(k, 3) + 2**70 if k % 7 else None for k in row] for row in ys.data.tolist()]
    assert_as_pairs(name, exact, xs, nan_policy=nan_policy)
    columns = {"a": [2**62 + k**2 for k in range(14)] + [None], "b": list(X[0, 0])}
    for frame in (polars.DataFrame(columns), pandas.DataFrame(columns, dtype=object)):
        assert_as_pairs(
            name, list(columns.values()), Y[0, :2], (frame, Y[0, :2].T), 0, nan_policy=nan_policy
        )


def test_a_t_too_large_for_a_double():
    xs = np.array([[0, 1, 2, 3.0]]) * 2.0**900
    assert_as_pairs("pearson", xs, xs + np.array([5e-324, 0, 0, 0]))


@each_coefficient
def test_methods_and_continuity(name):
    xs, ys = X[0, :, :9].round(1), Y[0, :, :9].round()
    assert_as_pairs(name, xs, ys, method="permutation", n_resamples=99, rng=3)
    if name != "pearson":
        assert_as_pairs(name, xs, ys, method="exact")
    if name == "kendall":
        assert_as_pairs(name, xs, ys, method="asymptotic", continuity=True)
    test, shared, own = getattr(stats, name), np.random.default_rng(1), np.random.default_rng(1)
    found = test(xs, ys, axis=1, method="permutation", n_resamples=99, rng=shared).pvalue
    assert list(found) == [
        test(x, y, method="permutation", n_resamples=99, rng=own).pvalue
        for x, y in zip(xs, ys, strict=True)
    ]


@each_coefficient
def test_many_elements_in_threads(name):
    xs, ys = np.random.default_rng(1).standard_normal((2, 3000, 30)).round(1)
    test = getattr(stats, name)
    one, many = (test(xs, ys[7], axis=1, method="asymptotic", workers=w) for w in (1, 3))
    np.testing.assert_array_equal(list(one), list(many))
    assert np.transpose(list(many))[::97].tolist() == [
        list(test(x, ys[7], method="asymptotic")) for x in xs[::97]
    ]


@pytest.mark.parametrize(
    ("x", "y", "axis"),
    [
        *((X, Y, axis) for axis in (0, 1, 2, -1, -3, None)),
        (X, Y[0, 0], 2),
        (X[0], Y, 1),
        (X[0][:, None], Y[1], -1),
        (X[0, 0], Y[0, 0], 0),
        (X[:0], Y[0], 2),
        (X.tolist(), pandas.DataFrame(Y[0]), 1),
    ],
)
def test_broadcasting_is_scipys(x, y, axis):
    found = stats.pearson(x, y, axis=axis, method="asymptotic")
    expected = scipy.stats.pearsonr(np.array(x), np.array(y), axis=axis)
    for ours, theirs in zip(
        [*found, *found.confidence_interval(0.9, "formula")],
        [*expected, *expected.confidence_interval(0.9)],
        strict=True,
    ):
        np.testing.assert_allclose(ours, theirs, 1e-9, strict=True)


@each_coefficient
@pytest.mark.filterwarnings("ignore::RuntimeWarning")
@pytest.mark.parametrize("shape", [(0, 5), (3, 0), (3, 1), (2, 0, 4)])
def test_empty_batches_and_short_rows(name, shape):
    result = getattr(stats, name)(np.ones(shape), np.ones(shape), axis=-1)
    for field in (*result, result.n, *result.confidence_interval()):
        assert field.shape == shape[:-1]


@each_coefficient
def test_a_result_outlives_its_input_and_is_pickled(name):
    xs = X.copy()
    result = getattr(stats, name)(xs, Y, axis=2, method="asymptotic")
    expected = getattr(stats, name)(X, Y, axis=2, method="asymptotic").confidence_interval(
        0.9, "robust"
    )
    xs[:] = 0
    for each in (result, pickle.loads(pickle.dumps(result))):
        np.testing.assert_array_equal(each.confidence_interval(0.9, "robust"), expected)


def test_one_warning_names_the_first_element():
    xs = X.copy()
    xs[1:, 2] = 7
    with pytest.warns(stats.UndefinedWarning, match=r"2 elements, the first at \[1, 2\]"):
        stats.kendall(xs, Y, axis=2)


@each_coefficient
@pytest.mark.parametrize(
    ("x", "y", "keywords", "message"),
    [
        (X[0], Y[0], {}, "one-dimensional.*axis"),
        (X, Y, {"axis": 1.5}, "axis must be a whole number"),
        (X, Y, {"axis": 3}, "out of bounds"),
        (X[0, 0], Y[0, 0], {"axis": 1}, "out of bounds"),
        (X, Y[..., :1], {"axis": 2}, "equal lengths along axis 2"),
        (X[0].T, Y[0, 0], {"axis": 0}, "equal lengths along axis 0"),
        (X, Y[:2], {"axis": 2}, "broadcastable"),
        (X, np.where(Y > 2, np.nan, Y), {"axis": 2, "nan_policy": "raise"}, "y contains NaN"),
        (X, Y.astype(str), {"axis": 2}, "y holds text"),
        (X + 1j, Y, {"axis": 2}, "x holds complex"),
        (
            X.ravel()[None],
            Y.ravel() + Y.ravel().round(),
            {"axis": 1, "method": "exact", "alternative": "up"},
            "alternative",
        ),
        (np.arange(900)[None], np.arange(900), {"axis": 1, "method": "exact"}, "out of reach"),
    ],
)
def test_refusals(name, x, y, keywords, message):
    with pytest.raises(ValueError, match=message):
        getattr(stats, name)(x, y, **keywords)


@each_coefficient
@pytest.mark.parametrize("row_of", [np.array, list, pandas.Series, np.float32])
def test_a_list_of_rows_is_its_array(name, row_of):
    x, y = ([row_of(row) for row in side[0]] for side in (X, Y))
    test = getattr(stats, name)
    found = test(x, y, axis=1, method="asymptotic")
    assert found.pvalue.tolist() == [
        test(*pair, method="asymptotic").pvalue for pair in zip(x, y, strict=True)
    ]


def test_a_list_of_rows_keeps_large_integers_beside_floats():
    x = [np.array([0, 2, 1, 3]) + 2**60, np.array([0.5, 1.5, 2.5, 3.5])]
    assert stats.kendall(x, [[1, 2, 3, 4]], axis=1).score.tolist() == [4, 6]
