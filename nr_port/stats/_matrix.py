"""Correlation matrices."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np

from nr_port._support.types import Array, Numbers
from nr_port.stats._adjust import ADJUSTMENTS, adjusted
from nr_port.stats._arrays import Column
from nr_port.stats._columns import named_columns
from nr_port.stats._matrix_cells import pearson_cells, rank_cells
from nr_port.stats._missing import either, warn
from nr_port.stats._options import Alternative, Method, NanPolicy, Options, Rng, check_choice
from nr_port.stats._pearson import NO_EXACT_TEST
from nr_port.stats._results import ConfidenceInterval, interval

COEFFICIENTS = ("pearson", "spearman", "kendall")
MOST_COLUMNS = 5_000


@dataclass(slots=True, eq=False)
class MatrixResult:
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

    def confidence_interval(self, confidence_level: float = 0.95) -> ConfidenceInterval:
        """Each pair's own interval, not adjusted for their number."""
        return interval(
            self.coefficient, self.statistic, self.n, self.alternative, confidence_level
        )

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
    pairs that it touches. `adjust` corrects each p for the number of pairs.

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
    columns, propagating = _without_missing(names, columns, missing, options.nan_policy)
    if coefficient == "pearson":
        cells = pearson_cells(columns, options)
    else:
        cells = rank_cells(columns, coefficient, continuity, options)

    i, j = np.tril_indices(len(names))
    spoilt = propagating[i] | propagating[j]
    if len(undefined := np.flatnonzero(np.isnan(cells["statistic"]) & ~spoilt)):
        first = min(undefined, key=lambda cell: i[cell] != j[cell])
        pair = " with ".join(repr(names[k]) for k in sorted({i[first], j[first]}))
        infinite = ", infinite" * (coefficient == "pearson")
        warn(f"some correlations are undefined: {pair} is constant{infinite} or under 2 rows")
    for field, values in cells.items():
        if field != "n":
            values[spoilt | ((i == j) & field.endswith("pvalue"))] = np.nan
    if adjust and len(names) > 1:
        p, log_p = cells["pvalue"], cells["log10_pvalue"]
        p[i != j], log_p[i != j] = adjusted(p[i != j], log_p[i != j], adjust)

    squares = {}
    for field, values in cells.items():
        squares[field] = np.empty((len(names), len(names)), np.int64 if field == "n" else float)
        squares[field][i, j] = squares[field][j, i] = values
    return MatrixResult(names, coefficient, options.method, options.alternative, adjust, **squares)


def _without_missing(
    names: list[Any], columns: list[Column], missing: str, nan_policy: str
) -> tuple[list[Column], Array]:
    """Columns whose masks hide all that is left out, and which of them propagate a NaN."""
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
    return plain, has_nan & (not omit)
