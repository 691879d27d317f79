"""Correlation matrices."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from typing import Any, Literal, Self

import numpy as np

from nr_port._support.types import Array, Numbers
from nr_port.stats._adjust import ADJUSTMENTS, adjusted
from nr_port.stats._arrays import Column
from nr_port.stats._columns import named_columns
from nr_port.stats._fitness import warn_unfit
from nr_port.stats._intervals import ConfidenceInterval, IntervalMethod, interval
from nr_port.stats._kept import CodedColumns, HighMoments, Kept
from nr_port.stats._matrix_cells import pearson_cells, rank_cells
from nr_port.stats._matrix_doubts import pairs_named, warn_undefined_cells
from nr_port.stats._missing import either
from nr_port.stats._options import Alternative, Method, NanPolicy, Options, Rng, check_choice
from nr_port.stats._pearson import NO_EXACT_TEST
from nr_port.stats._results import Keeper

COEFFICIENTS = ("pearson", "spearman", "kendall")
MOST_COLUMNS = 5_000


class _CellMethods(Keeper):
    # Which cells have an exact p, for the commands to say what "auto" did.
    __slots__ = ("_is_exact",)

    def _counted(self, is_exact: Array) -> Self:
        self._is_exact = is_exact
        return self


@dataclass(slots=True, eq=False)
class MatrixResult(_CellMethods):
    """The pair's fields as square arrays, in the order of `names`. The diagonal has no p.

    It unpacks as `statistic, pvalue`. `tau_a`, `score` and `se` are None except for Kendall.
    """

    names: list[Any]
    coefficient: str
    method: str
    alternative: str
    adjust: str | None
    n: Array
    statistic: Array
    pvalue: Array
    log10_pvalue: Array
    tau_a: Array | None = None
    score: Array | None = None
    se: Array | None = None

    def __iter__(self) -> Iterator[Array]:
        return iter((self.statistic, self.pvalue))

    def confidence_interval(
        self, confidence_level: float = 0.95, method: IntervalMethod = "auto"
    ) -> ConfidenceInterval:
        """Each pair's own interval, not adjusted for their number."""
        naming, diagonal = partial(pairs_named, self.names), np.eye(len(self.names), dtype=bool)
        return interval(self, self._kept, confidence_level, method, naming, diagonal)

    def to_dataframe(self, field: str = "statistic") -> Any:
        """One field as a pandas DataFrame, with the names on both axes."""
        import pandas

        arrays = [name for name in self.__slots__ if isinstance(getattr(self, name), np.ndarray)]
        check_choice("field", field, arrays)
        return pandas.DataFrame(getattr(self, field), self.names, self.names, copy=True)

    def _repr_html_(self) -> str:
        table = self.to_dataframe().to_html(float_format="{:.4f}".format, max_rows=30, max_cols=20)
        return f"<p>{self.coefficient.title()} correlations</p>{table}"


def matrix(
    data: Numbers,
    coefficient: Literal["pearson", "spearman", "kendall"] = "pearson",
    *,
    missing: Literal["casewise", "pairwise"] = "casewise",
    adjust: Literal["bonferroni", "sidak", "holm"] | None = None,
    continuity: bool = False,
    alternative: Alternative = "two-sided",
    method: Method = "asymptotic",
    nan_policy: NanPolicy = "omit",
    n_resamples: int = 9999,
    rng: Rng = None,
    workers: int | None = None,
) -> MatrixResult:
    """Correlate every pair of columns of a frame, a dict of columns or a 2-D array.

    "casewise" leaves out a row with a missing value anywhere, and "pairwise" only from the
    pairs that it touches. `adjust` corrects each p for the number of pairs. One warning names
    the columns of all the pairs whose asymptotic p is unfit.

    >>> result = matrix({"a": [1, 2, 3, 4], "b": [1, 3, 2, 4]}, "spearman")
    >>> result.names, result.statistic.tolist()
    (['a', 'b'], [[1.0, 0.8], [0.8, 1.0]])
    """
    check_choice("coefficient", coefficient, COEFFICIENTS)
    check_choice("missing", missing, ("casewise", "pairwise"))
    check_choice("adjust", adjust, ADJUSTMENTS)
    if continuity and coefficient != "kendall":
        raise ValueError("continuity applies only to Kendall's tau")
    generator = np.random.default_rng(rng) if method == "permutation" else None
    options = Options(alternative, method, nan_policy, n_resamples, generator, workers).checked()
    if coefficient == "pearson":
        options.plain_method(NO_EXACT_TEST)
    names, columns = named_columns("data", data)
    if not 1 <= len(names) <= MOST_COLUMNS:
        raise ValueError(f"a matrix takes 1 to {MOST_COLUMNS:,} columns, not {len(names):,}")
    columns = [column.contiguous() for column in columns]
    columns, propagating, left_out = _without_missing(names, columns, missing, options.nan_policy)
    i, j = np.tril_indices(len(names))

    def square(values: Array) -> Array:
        full = np.empty((len(names), len(names)), values.dtype)
        full[i, j] = full[j, i] = values
        return full

    if coefficient == "pearson":
        cells, moments = pearson_cells(columns, options)
        kept: Kept = HighMoments(*map(square, moments))
    else:
        cells, codes = rank_cells(columns, coefficient, continuity, options)
        kept = CodedColumns(codes)
    unfit, is_exact = cells.pop("unfit"), cells.pop("exact", np.zeros(len(i), bool))

    spoilt = propagating[i] | propagating[j]
    if (undefined := np.isnan(cells["statistic"]) & ~spoilt).any():
        rows = len(columns[0].values)
        warn_undefined_cells(names, square(undefined), coefficient, left_out, rows)
    if (unfit := unfit & (i != j) & ~undefined & ~spoilt).any():
        tries_exact = coefficient != "pearson" and method == "asymptotic"
        remedy = "'auto', which is exact where that is cheap, or " * tries_exact + "'permutation'"
        warn_unfit(pairs_named(names, square(unfit)), remedy)
    for field, values in cells.items():
        if field != "n":
            values[spoilt | ((i == j) & field.endswith("pvalue"))] = np.nan
    if adjust and len(names) > 1:
        p, log_p = cells["pvalue"], cells["log10_pvalue"]
        p[i != j], log_p[i != j] = adjusted(p[i != j], log_p[i != j], adjust)

    cells["n"] = cells["n"].astype(np.int64)
    squares = {field: square(values) for field, values in cells.items()}
    result = MatrixResult(names, coefficient, method, alternative, adjust, **squares)
    return result._counted(square(is_exact))._keeping(kept)


def _without_missing(
    names: list[Any], columns: list[Column], missing: str, nan_policy: str
) -> tuple[list[Column], Array, list[int]]:
    """Columns whose masks hide all that is left out, and which of them propagate a NaN.

    Last comes how many rows each column has cost all the others.
    """
    nans = [column.nans() for column in columns]
    has_nan = np.array([found is not None for found in nans])
    if nan_policy == "raise" and has_nan.any():
        raise ValueError(
            f"column {names[has_nan.argmax()]!r} contains NaN, and nan_policy is 'raise'"
        )
    omit = nan_policy == "omit"
    masks = [
        either([c.masked, found if omit else None]) for c, found in zip(columns, nans, strict=True)
    ]
    if missing == "casewise" and (dropped := either(masks)) is not None:
        plain = [Column(column.values[~dropped]) for column in columns]
    else:
        plain = [Column(column.values, mask) for column, mask in zip(columns, masks, strict=True)]
    costs = [0 if mask is None or missing == "pairwise" else int(mask.sum()) for mask in masks]
    return plain, has_nan & (not omit), costs
