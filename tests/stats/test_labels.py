"""Labels, totals and masks that the numbers alone would not show."""

import numpy as np
import pandas
import polars
import pyarrow
import pytest
import xarray
from astropy import units
from astropy.table import MaskedColumn, QTable, Table

from nr_port import stats
from tests.stats.truth import COEFFICIENTS, fields_of

DATA = np.random.default_rng(0).standard_normal((40, 3))
FRAME = pandas.DataFrame(DATA, columns=["a", "b", "c"])
CUBE = xarray.DataArray(DATA, {"time": range(40), "site": ["a", "b", "c"]}, ["time", "site"])
LEVELS = ["low", "medium", "high"]


@pytest.mark.parametrize(
    "convert",
    [
        lambda frame: frame,
        polars.from_pandas,
        pyarrow.Table.from_pandas,
        Table.from_pandas,
        xarray.DataArray,
        lambda frame: dict(frame.items()),
    ],
)
def test_columns_in_another_order(convert):
    for other in (FRAME, convert(FRAME)):
        stats.pearson(convert(FRAME + DATA[::-1]), other, axis=0)
        with pytest.warns(stats.AlignmentWarning, match="x and y have the same labels"):
            stats.pearson(convert(FRAME[["c", "a", "b"]]), other, axis=0)


@pytest.mark.filterwarnings("ignore::nr_port.stats.ApproximationWarning")
@pytest.mark.parametrize(
    "call",
    [
        lambda: stats.pearson(CUBE[:, 0], CUBE[::-1, 1]),
        lambda: stats.pearson(FRAME["a"], CUBE[::-1, 1]),
        lambda: stats.spearman(CUBE, CUBE[::-1], axis=0),
        lambda: stats.spearman(CUBE, CUBE[:, ::-1], axis=None),
        lambda: stats.pearson(CUBE[:3], CUBE[:3].T, axis=0),
        lambda: stats.kendall(FRAME, FRAME.iloc[0, ::-1], axis=1),
        lambda: stats.pearson([FRAME["a"], FRAME["b"][::-1]], DATA[:, 2], axis=1),
        lambda: stats.matrix(CUBE, against=CUBE[::-1, 0]),
        lambda: stats.matrix({"a": CUBE[:, 0], "b": CUBE[::-1, 1]}),
        lambda: stats.ks2d(CUBE[:, :2], CUBE[:, 1::-1]),
    ],
)
def test_any_labelled_axis(call):
    with pytest.warns(stats.AlignmentWarning):
        call()


def test_labels_that_are_not_paired_may_come_in_any_order():
    assert stats.matrix(FRAME, against=FRAME[["c", "a", "b"]]).statistic[0, 1] == 1
    assert stats.ks2d(FRAME[["a", "b"]], FRAME[["a", "b"]][::-1]).statistic == 0


@pytest.mark.parametrize("name", ["All", "Total"])
def test_totals_are_not_counts(name):
    x = np.repeat([1, 2, 3], 20)
    y = np.roll(x, 4)
    table = pandas.crosstab(x, y, margins=True, margins_name=name)
    for part in (table, table.iloc[:-1], table.iloc[:, :-1], table.iloc[::-1]):
        with pytest.raises(ValueError, match=f"'{name}' holds totals"):
            stats.kendall_table(part)
    for unnamed in (table.to_numpy(), pandas.crosstab(x, y, margins=True, margins_name="Σ")):
        with pytest.warns(stats.AlignmentWarning, match="totals"):
            stats.kendall_table(unnamed)
    assert stats.kendall_table(table.iloc[:-1, :-1]) == stats.kendall(x, y)


def test_text_that_pandas_has_sorted():
    words = pandas.Series(np.repeat(LEVELS, 10))
    numbers = np.repeat([1, 2, 3], 10)
    for text in (words, words.astype("category"), pandas.Series(numbers**3).astype(str)):
        with pytest.warns(stats.AlignmentWarning, match="rows are in alphabetical order"):
            stats.kendall_table(pandas.crosstab(text, numbers))
    ordered = pandas.Categorical(words, LEVELS, ordered=True)
    for table in (
        pandas.crosstab(ordered, numbers),
        pandas.crosstab(words, numbers).loc[LEVELS],
        pandas.crosstab(numbers, numbers.astype(str)),
    ):
        assert stats.kendall_table(table).statistic == 1


@pytest.mark.parametrize("table", [[[2, 1], [1, 3]], [[2, 0, 1], [0, 2, 2]], [[4, 2], [1, 5]]])
def test_a_small_table_has_the_p_of_its_rows(table):
    x, y = (np.repeat(index.ravel(), np.ravel(table)) for index in np.indices(np.shape(table)))
    assert stats.kendall_table(table) == stats.kendall(x, y) == stats.kendall(x, y, method="exact")


def test_an_astropy_table():
    hidden = np.arange(40) < 3
    table = QTable({"a": DATA[:, 0] * units.m, "b": MaskedColumn(DATA[:, 1], mask=hidden)})
    for each in (table, Table(table)):
        result = stats.matrix(each)
        assert result.names == ["a", "b"]
        assert result.statistic[0, 1] == stats.pearson(*DATA[3:, :2].T).statistic
        assert stats.matrix(FRAME, against=each).against == ["a", "b"]
        assert stats.ks2d(each, each, method="calibrated").n == 74


@pytest.mark.parametrize("name", COEFFICIENTS)
def test_a_nan_in_a_masked_row_spoils_no_more_than_its_pair(name):
    test, data = getattr(stats, name), np.ma.array(DATA.copy())
    data[5, 0], data[5, 1] = np.nan, np.ma.masked
    result = stats.matrix(data, name, missing="pairwise", nan_policy="propagate")
    for i, j in ((0, 1), (0, 2), (1, 2)):
        pair = test(data[:, i], data[:, j])
        for field in fields_of(name):
            np.testing.assert_equal(getattr(result, field)[i, j], getattr(pair, field))
    assert np.isnan(result.statistic[0]).tolist() == [True, False, True]
    for policy in ("propagate", "raise"):
        complete = stats.matrix(data, name, nan_policy=policy)
        assert complete.statistic[0, 2] == test(*np.delete(DATA, 5, 0)[:, ::2].T).statistic
        keywords = {"against": data[:, 1], "missing": "pairwise", "nan_policy": policy}
        assert stats.matrix(data[:, :1], name, **keywords).statistic == result.statistic[0, 1]


def test_a_multiindex_is_kept():
    frame = FRAME.set_axis(
        pandas.MultiIndex.from_arrays([list("aab"), [1, 2, 1]], names=["site", "run"]), axis=1
    )
    pandas.testing.assert_frame_equal(stats.matrix(frame).to_dataframe(), frame.corr())
    assert stats.matrix(FRAME, against=frame).to_dataframe().columns.equals(frame.columns)


def test_one_column_against_many_says_how_it_was_broadcast():
    with pytest.raises(ValueError, match=r"not 40 and 1.*y counts as \(1, 40\).*to_frame"):
        stats.pearson(FRAME, FRAME["a"], axis=0)
    assert stats.pearson(FRAME, FRAME["a"].to_frame(), axis=0).statistic[0] == 1
