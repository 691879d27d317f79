"""Matrices of many tiles, rectangles, and the fields that wait until they are read."""

import copy
import dataclasses
import pickle
import tracemalloc

import numpy as np
import pandas
import pytest

from nr_port import stats
from nr_port.stats._matrix import pvalues
from nr_port.stats._pvalues import adjustment
from tests.stats.truth import COEFFICIENTS, awkward_columns, fields_of

pytestmark = pytest.mark.filterwarnings("ignore::RuntimeWarning")
each_coefficient = pytest.mark.parametrize("name", COEFFICIENTS)


def normal(*shape):
    return np.random.default_rng(shape).standard_normal(shape)


def assert_as_batch(name, result, x, y, **keywords):
    """test_axis.py holds a batch to its pairs."""
    keywords = {"method": "asymptotic", "nan_policy": "omit"} | keywords
    expected = getattr(stats, name)(x.T[:, None], y.T, axis=2, **keywords)
    for field in fields_of(name):
        values = getattr(expected, field)
        if result.against is None and field.endswith("pvalue"):
            np.fill_diagonal(values, np.nan)
        np.testing.assert_array_equal(getattr(result, field), values, field)
    return expected


@each_coefficient
@pytest.mark.parametrize("rows", [2, 3, 64, 129, 300])
def test_awkward_columns(name, rows):
    data = awkward_columns(rows)
    assert_as_batch(name, stats.matrix(data, name, missing="pairwise"), data, data)
    complete = data[~np.isnan(data).any(axis=1)]
    assert_as_batch(name, stats.matrix(data, name), complete, complete)
    whole = data[:, ~np.isnan(data).any(axis=0)]
    assert_as_batch(name, stats.matrix(whole, name), whole, whole)


@each_coefficient
@pytest.mark.parametrize(
    "columns", [7, 8, 9, 129, pytest.param(128, marks=pytest.mark.slow_when_sanitized)]
)
def test_the_edges_of_panels_and_tiles(name, columns):
    data = normal(12, columns)
    for table in (data, (data > 0).astype(np.int8), np.where(data > 1.5, np.nan, data)):
        assert_as_batch(
            name, stats.matrix(table, name, missing="pairwise", workers=1), table, table
        )


def test_a_spearman_matrix_whose_p_values_recur():
    data = normal(9, 200)
    data[:, ::9] = data[:, ::9].round()
    for alternative in ("two-sided", "less"):
        result = stats.matrix(data, "spearman", alternative=alternative)
        assert_as_batch("spearman", result, data, data, alternative=alternative)


@each_coefficient
@pytest.mark.parametrize(
    "keywords",
    [
        {"alternative": "less"},
        {"method": "auto"},
        {"method": "permutation", "n_resamples": 20, "rng": 1},
    ],
)
def test_against(name, keywords):
    data = awkward_columns(11 if keywords.get("method") == "auto" else 40)
    x, y = data[:, 3:], data[:, :5]
    result = stats.matrix(x, name, against=y, missing="pairwise", **keywords)
    expected = assert_as_batch(name, result, x, y, **keywords)
    for method in ("auto", "robust"):
        np.testing.assert_array_equal(
            result.confidence_interval(0.9, method), expected.confidence_interval(0.9, method)
        )
    kept = data[~np.isnan(data).any(axis=1)]
    assert_as_batch(
        name, stats.matrix(x, name, against=y, **keywords), kept[:, 3:], kept[:, :5], **keywords
    )


def test_against_keeps_names_and_takes_one_column():
    frame = pandas.DataFrame(normal(20, 3), columns=["a", "b", "c"])
    for other in (frame[["c"]], frame["c"]):
        result = stats.matrix(frame[["a", "b"]], against=other)
        expected = stats.matrix(frame).to_dataframe("pvalue").loc[["a", "b"], ["c"]]
        pandas.testing.assert_frame_equal(result.to_dataframe("pvalue"), expected)
    with pytest.warns(stats.UndefinedWarning, match="'flat' is constant"):
        stats.matrix(frame, against={"x": frame["a"], "flat": [1] * 20})
    with pytest.warns(stats.AlignmentWarning):
        stats.matrix(frame, against=frame[::-1])
    with pytest.raises(ValueError, match="as many rows as data, not 5 for 20"):
        stats.matrix(frame, against=frame[:5])
    with pytest.raises(ValueError, match="'gap' contains NaN"):
        stats.matrix(frame, against={"gap": [None, *range(19)]}, nan_policy="raise")


@pytest.mark.parametrize("against", [None, normal(9, 3)])
@pytest.mark.parametrize("adjust", ["bonferroni", "sidak", "holm"])
def test_adjusting_in_short_steps(adjust, against, monkeypatch):
    monkeypatch.setattr(adjustment, "_AT_A_TIME", 37)
    data = normal(9, 140).round(1) + 4 * normal(9, 3)[:, :1]
    data[:, 5], data[:, 100:] = 1, data[:, 6:7]
    cells = np.triu_indices(140, 1) if against is None else np.nonzero(np.ones((140, 3)))
    p = stats.matrix(data, against=against).pvalue[cells]
    k, order = len(p), np.argsort(p)
    holm = np.maximum.accumulate((k - np.arange(k)) * p[order])[np.argsort(order)]
    with np.errstate(divide="ignore"):
        expected = {"bonferroni": k * p, "sidak": -np.expm1(k * np.log1p(-p)), "holm": holm}[adjust]
    result = stats.matrix(data, against=against, adjust=adjust)
    np.testing.assert_allclose(result.pvalue[cells], np.minimum(expected, 1), 1e-13)
    np.testing.assert_allclose(10**result.log10_pvalue, result.pvalue, 1e-12)


@each_coefficient
def test_late_fields_depend_on_nothing_that_the_user_can_change(name):
    data = normal(20, 3)
    expected = stats.matrix(data.copy(), name)
    for passed in (lambda same: same, copy.copy, lambda r: pickle.loads(pickle.dumps(r))):
        given = data.copy()
        result = stats.matrix(given, name)
        given[:] = 0
        result = passed(result)
        np.testing.assert_array_equal(
            result.confidence_interval(0.9, "robust"), expected.confidence_interval(0.9, "robust")
        )
        np.testing.assert_equal(dataclasses.asdict(result), dataclasses.asdict(expected))
    result = stats.matrix(data, name)
    result.statistic[:], result.pvalue = 0, "mine"
    np.testing.assert_array_equal(result.log10_pvalue, expected.log10_pvalue)
    assert result.pvalue == "mine"
    assert data[0, 0].tobytes() not in pickle.dumps(result)


def test_p_is_worked_out_only_when_read_and_survives_ctrl_c(monkeypatch):
    def interrupt(*_):
        raise KeyboardInterrupt

    with monkeypatch.context() as patch:
        patch.setattr(pvalues, "in_threads", interrupt)
        result = stats.matrix(normal(20, 3), adjust="holm")
        assert result.to_dataframe().shape == result.n.shape == (3, 3)
        with pytest.raises(KeyboardInterrupt):
            _ = result.pvalue
    np.testing.assert_array_equal(result.pvalue, stats.matrix(normal(20, 3), adjust="holm").pvalue)


@each_coefficient
@pytest.mark.slow_when_sanitized
@pytest.mark.parametrize("shape", [(8, 600), (40_000, 30)])
def test_memory(name, shape):
    data = normal(*shape)
    data[0, 0] = np.nan
    tracemalloc.start()
    try:
        result = stats.matrix(data, name, adjust="holm", workers=1)
        results = sum(getattr(result, field).nbytes for field in fields_of(name))
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    working_space = 3e6
    assert peak < 2 * results + data.nbytes + working_space


@pytest.mark.parametrize("name", ["pearson", "spearman"])
@pytest.mark.parametrize("share_missing", [0, 0.1, 0.7])
def test_the_cells_that_are_unfit_are_the_pairs_that_are(name, share_missing, recwarn):
    rng = np.random.default_rng(2)
    data = np.c_[
        rng.random((400, 8)) < np.geomspace(0.02, 0.5, 8),
        rng.lognormal(0, 1, (400, 3)),
        normal(400, 2),
    ]
    data[rng.random(data.shape) < share_missing] = np.nan
    stats.matrix(data, name, missing="pairwise")
    (message,) = [str(w.message) for w in recwarn if w.category is stats.ApproximationWarning]
    recwarn.clear()
    x, y = (data.T[k] for k in np.triu_indices(13, 1))
    pairs = getattr(stats, name)(x, y, axis=1, nan_policy="omit")
    warned = [str(w.message) for w in recwarn if w.category is stats.ApproximationWarning]
    unfit = sum(int(text.split(" for ")[1].split()[0]) for text in warned)
    assert (
        f" {unfit + np.count_nonzero((pairs.method == 'exact') & ~np.isnan(pairs.pvalue))} pairs"
        in message
    )
