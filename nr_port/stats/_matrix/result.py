"""What `matrix` returns."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING, Any, Self

import numpy as np

from nr_port._support.checks import check_choice
from nr_port._support.types import Array
from nr_port.stats._input.libraries import as_index
from nr_port.stats._intervals.interval import ConfidenceInterval, IntervalMethod, interval
from nr_port.stats._matrix.naming import pairs_named
from nr_port.stats._results import WithSummary
from nr_port.stats._sums.estimate import KENDALL_FIELDS

# By field, a function that works it out, along with others.
Pending = dict[str, Callable[[], dict[str, Array]]]


class _LateFields(WithSummary):
    """Leaves some fields unset until they are read. Copies and pickles hold them all."""

    __slots__ = ("_is_exact", "_level_names", "_pending")

    def _awaiting(self, pending: Pending, is_exact: Array, level_names: list[Any]) -> Self:
        for name in pending:
            delattr(self, name)
        self._pending, self._is_exact, self._level_names = pending, is_exact, level_names
        return self

    def _work_out(self, name: str) -> Any:
        if name == "against":  # not in the pickles of version 0.1.0
            return None
        if name != "_pending" and (work := getattr(self, "_pending", {}).get(name)):
            for field, values in work().items():
                try:
                    object.__getattribute__(self, field)  # the user may have set it
                except AttributeError:
                    setattr(self, field, values)
                self._pending.pop(field, None)
        return self._missing(name)

    if not TYPE_CHECKING:  # or any name would pass for a field
        __getattr__ = _work_out

    def __getstate__(self) -> Any:
        state: Any = super().__getstate__()
        state[1].pop("_pending", None)
        return state


@dataclass(slots=True, eq=False)
class MatrixResult(_LateFields):
    """The correlations and tests from `matrix`. It unpacks as `statistic, pvalue`.

    Each array has one row for each of `names`. It has one column for each of `against` if that was
    given, and otherwise for each of `names`. Asymptotic p-values are computed when they are first
    read.

    Attributes:
        names: The names of the columns of the data.
        coefficient: "pearson", "spearman" or "kendall".
        method: The method that was requested for the p-values.
        alternative: "two-sided", "greater" or "less".
        adjust: The correction for multiple tests, or None.
        n: The number of rows that were used for each pair.
        statistic: The coefficients.
        pvalue: The p-values, after any adjustment. A column paired with itself on the diagonal has
            NaN.
        log10_pvalue: Their base-10 logarithms.
        tau_a, score, se: As in `KendallResult`. They are None for the other coefficients.
        against: The names of the columns of the second table, or None.

    >>> from nr_port import stats
    >>> result = stats.matrix({"a": [1, 2, 3, 4], "b": [1, 3, 2, 4]})
    >>> result.pvalue.round(6).tolist()
    [[nan, 0.2], [0.2, nan]]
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
    against: list[Any] | None = None

    def __iter__(self) -> Iterator[Array]:
        return iter((self.statistic, self.pvalue))

    def confidence_interval(
        self, confidence_level: float = 0.95, method: IntervalMethod = "auto"
    ) -> ConfidenceInterval:
        """Return a confidence interval for each pair, not adjusted for the number of pairs.

        Args:
            confidence_level: The confidence level, between 0 and 1.
            method: "auto", "formula" or "robust", as for `CorrelationResult`.
        """
        naming = partial(pairs_named, self.names, self.against)
        diagonal = self.against is None and np.eye(len(self.names), dtype=bool)
        return interval(self, self._summary, confidence_level, method, naming, diagonal)

    def to_dataframe(self, field: str = "statistic") -> Any:
        """Return one field as a pandas DataFrame, labelled with the names of the columns.

        Args:
            field: "statistic", "pvalue", "log10_pvalue" or "n"; for Kendall also "tau_a", "score"
                or "se".
        """
        import pandas

        more = () if self.tau_a is None else KENDALL_FIELDS
        check_choice("field", field, ("n", "statistic", "pvalue", "log10_pvalue", *more))
        axes = self.names, self.names if self.against is None else self.against
        down, across = map(as_index, axes, getattr(self, "_level_names", (None, None)))
        return pandas.DataFrame(getattr(self, field), down, across, copy=True)

    def _repr_html_(self) -> str:
        table = self.to_dataframe().to_html(float_format="{:.4f}".format, max_rows=30, max_cols=20)
        return f"<p>{self.coefficient.title()} correlations</p>{table}"


def is_exact(result: MatrixResult) -> Array:
    """Which cells have an exact p, for the commands to say what "auto" did."""
    return result._is_exact
