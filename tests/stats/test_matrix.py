import itertools
import math

import numpy as np
import pandas
import polars
import pytest

from nr_port import stats
from tests.stats.truth import COEFFICIENTS

each_coefficient = pytest.mark.parametrize("name", COEFFICIENTS)


def gappy(rows, columns=4):
    rng = np.random.default_rng(rows)
    data = (rng.standard_normal((rows, columns)) + rng.standard_normal((rows, 1))).round(1)
    data[:, 1:][rng.random((rows, columns - 1)) < 0.1] = np.nan
    return data


@each_coefficient
@pytest.mark.parametrize("missing", ["casewise", "pairwise"])
@pytest.mark.parametrize(("rows", "method"), [(14, "auto"), (200, "asymptotic"), (25_000, "auto")])
def test_each_cell_is_its_pairs_result(name, missing, rows, method):
    data = gappy(rows)
    keywords = {"alternative": "greater", "method": method}
    keywords |= {"continuity": True} if name == "kendall" else {}
    result = stats.matrix(data, name, missing=missing, **keywords)
    kind = "robust" if name == "pearson" else "auto"
    interval = result.confidence_interval(0.9, kind)
    kept = data if missing == "pairwise" else data[~np.isnan(data).any(axis=1)]
    for i, j in itertools.product(range(4), repeat=2):
        pair = getattr(stats, name)(kept[:, i], kept[:, j], nan_policy="omit", **keywords)
        fields = ["statistic", "n"] + ["tau_a", "score", "se"] * (name == "kendall")
        for field in fields + ["pvalue", "log10_pvalue"] * (i != j):
            assert getattr(result, field)[i, j] == getattr(pair, field), field
        if i > j:
            assert interval.low[i, j] == interval.low[j, i]
        elif i < j:
            own = pair.confidence_interval(0.9, kind)
            assert (interval.low[i, j], interval.method[i, j]) == (own.low, own.method)
    assert (interval.low.diagonal() == 1).all()
    assert np.isnan(result.pvalue.diagonal()).all()


@each_coefficient
def test_permutation(name):
    data = gappy(9)
    keywords = {"missing": "pairwise", "method": "permutation", "n_resamples": 500, "rng": 3}
    first, again = (stats.matrix(data, name, workers=w, **keywords).pvalue for w in (1, 4))
    np.testing.assert_array_equal(first, again)
    del keywords["missing"]
    assert first[0, 1] == getattr(stats, name)(*data.T[:2], nan_policy="omit", **keywords).pvalue


def test_adjustments():
    data = gappy(30)
    below = np.tril_indices(4, -1)
    p = stats.matrix(data).pvalue[below]
    ascending = sorted(p)
    holm = [max((6 - k) * ascending[k] for k in range(ascending.index(v) + 1)) for v in p]
    expected = {"bonferroni": 6 * p, "sidak": 1 - (1 - p) ** 6, "holm": holm}
    for adjust, values in expected.items():
        result = stats.matrix(data, adjust=adjust)
        assert result.pvalue[below] == pytest.approx(np.minimum(values, 1), rel=1e-9)
        assert result.log10_pvalue[below] == pytest.approx(np.log10(result.pvalue[below]))
        np.testing.assert_array_equal(result.pvalue, result.pvalue.T)


@pytest.mark.parametrize("adjust", ["bonferroni", "sidak", "holm"])
@pytest.mark.parametrize("rows", [200, 20_000])
def test_adjusting_a_tiny_p(adjust, rows):
    data = gappy(rows, 3)
    smallest = np.nanmin(stats.matrix(data).log10_pvalue)
    adjusted = np.nanmin(stats.matrix(data, adjust=adjust).log10_pvalue)
    p = 10**smallest
    factor = 3 - 3 * p + p * p if adjust == "sidak" else 3
    assert adjusted == pytest.approx(smallest + math.log10(factor), rel=1e-12)


@each_coefficient
@pytest.mark.filterwarnings("ignore::nr_port.stats.UndefinedWarning")
@pytest.mark.parametrize("shape", [(0, 3), (1, 2), (2, 2), (9, 1), (9, 2)])
def test_the_shape_never_changes(name, shape):
    result = stats.matrix(np.random.default_rng(0).random(shape), name, adjust="holm")
    for square in (result.statistic, result.pvalue, result.n, *result.confidence_interval()):
        assert square.shape == (shape[1], shape[1])
    assert (result.n == shape[0]).all()


@each_coefficient
def test_a_bad_column_spoils_only_its_own_cells(name):
    data = {"a": [1, 2, 3, 4], "b": [1, 4, 2, 3], "flat": [7] * 4, "gap": [1, 2, None, 5]}
    with pytest.warns(stats.UndefinedWarning, match="'flat' is constant"):
        result = stats.matrix(data, name, nan_policy="propagate", adjust="holm")
    assert np.array_equal(~np.isnan(result.statistic), np.outer(*[[1, 1, 0, 0]] * 2))
    assert not math.isnan(result.pvalue[0, 1])
    with pytest.raises(ValueError, match="column 'gap' contains NaN"):
        stats.matrix(data, name, nan_policy="raise")


@pytest.mark.filterwarnings("ignore::nr_port.stats.ApproximationWarning")
def test_names_are_kept():
    columns = {"<b>": [2**62 + 1, 2**62, 2**62 + 5, None], "y": [0.5, 0.25, 1.0, 3.0]}
    frames = [polars.DataFrame(columns), pandas.DataFrame(columns, dtype=object), columns]
    for frame in frames:
        result = stats.matrix(frame, "kendall")
        expected = pandas.DataFrame(3.0, list(columns), list(columns))
        pandas.testing.assert_frame_equal(result.to_dataframe("score"), expected)
        assert "<b>" not in result._repr_html_()
    assert stats.matrix(np.eye(3)).names == [0, 1, 2]


@pytest.mark.parametrize(
    ("data", "keywords", "message"),
    [
        ([1, 2, 3], {}, "rows and columns"),
        ({"a": [1, 2], "b": [1]}, {}, "equal lengths"),
        (np.ones((2, 5001)), {}, "1 to 5,000 columns"),
        (np.eye(3), {"missing": "listwise"}, "missing must be one of"),
        (np.eye(3), {"adjust": "fdr"}, "adjust must be one of"),
        (np.eye(3), {"continuity": True}, "only to Kendall"),
    ],
)
def test_refusals(data, keywords, message):
    with pytest.raises(ValueError, match=message):
        stats.matrix(data, **keywords)
