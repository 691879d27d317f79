"""What the tests return."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, fields
from typing import TYPE_CHECKING, Any, Self

from nr_port._support.display import html_table
from nr_port._support.guesses import missing_field
from nr_port.stats._guesses import advice_on_field
from nr_port.stats._intervals.interval import ConfidenceInterval, IntervalMethod, interval
from nr_port.stats._pvalues.tails import UNDEFINED
from nr_port.stats._sums.summaries import Untied
from nr_port.stats._warnings import warn


class WithSummary:
    """Holds ranks or moments beside a result's fields, out of their repr and comparisons.

    A result that was built by hand, or pickled by version 0.1.0, has none.
    """

    __slots__ = ("_sample",)

    def _with_summary(self, sample: Any) -> Self:
        self._sample = sample
        return self

    @property
    def _summary(self) -> Any:
        return getattr(self, "_sample", None)

    def _missing(self, name: str) -> Any:
        return missing_field(self, name, advice_on_field)

    if not TYPE_CHECKING:  # or any name would pass for a field
        __getattr__ = _missing


@dataclass(slots=True, eq=False)
class Result(WithSummary):
    """The outcome of a test. It unpacks as `statistic, pvalue`.

    Attributes:
        statistic: The test statistic.
        pvalue: The p-value.
        log10_pvalue: Its base-10 logarithm, which stays accurate when the p-value is too small for
            a double and `pvalue` is 0.
        n: The number of rows that were used.
        method: How the p-value was found, such as "asymptotic".

    >>> from nr_port import stats
    >>> z, p = stats.pearson_large_n(0.1, 400)
    >>> z, round(p, 4)
    (2.0, 0.0455)
    """

    statistic: float
    pvalue: float
    log10_pvalue: float
    n: int
    method: str

    def __eq__(self, other: object) -> bool:
        """Compare as tuples do. From Python 3.13, a dataclass's own test fails on a NaN field."""
        if type(other) is not type(self):
            return NotImplemented
        names = [item.name for item in fields(self)]
        return [getattr(self, name) for name in names] == [getattr(other, name) for name in names]

    def __iter__(self) -> Iterator[float]:
        return iter((self.statistic, self.pvalue))

    def __len__(self) -> int:
        return 2

    def __getitem__(self, index: int) -> float:
        return (self.statistic, self.pvalue)[index]

    def _repr_html_(self) -> str:
        # An array's text runs over several lines, which HTML would join in any case.
        rows = [
            [item.name, str(getattr(self, item.name)).replace("\n", " ")] for item in fields(self)
        ]
        return html_table(rows, caption=type(self).__name__, by_rows=True)


@dataclass(slots=True, eq=False)
class CorrelationResult(Result):
    """A correlation coefficient and its test. It unpacks as `statistic, pvalue`.

    If the test was run along an `axis`, the numbers and `method` are arrays.

    Attributes:
        statistic: The coefficient: Pearson's r or Spearman's rho.
        pvalue: The p-value.
        log10_pvalue: Its base-10 logarithm, which stays accurate when the p-value is too small for
            a double and `pvalue` is 0.
        n: The number of rows that were used.
        method: How the p-value was found: "asymptotic", "exact" or "permutation".
        alternative: "two-sided", "greater" or "less".
        coefficient: The name of the coefficient: "pearson", "spearman" or "kendall".

    >>> from nr_port import stats
    >>> result = stats.spearman([1, 2, 3, 4], [1, 3, 2, 4])
    >>> result.coefficient, result.statistic, result.n
    ('spearman', 0.8, 4)
    """

    alternative: str
    coefficient: str

    def confidence_interval(
        self, confidence_level: float = 0.95, method: IntervalMethod = "auto"
    ) -> ConfidenceInterval:
        """Return an approximate confidence interval for the population's coefficient.

        The interval is one-sided if the test was.

        Args:
            confidence_level: The confidence level, between 0 and 1.
            method: "formula" is the textbook interval. It assumes normal data for Pearson, and
                untied ranks like those of normal data for Spearman and Kendall. "robust" estimates
                the standard error from the sample instead. For Spearman and Kendall, "auto" is
                robust where the formula would fail. For Pearson it is the formula, with a warning
                if the sample contradicts it.
        """
        return interval(self, self._summary, confidence_level, method)


@dataclass(slots=True, eq=False)
class KendallResult(CorrelationResult):
    """Kendall's tau-b and its test. It unpacks as `statistic, pvalue`.

    The related coefficients all divide the same score S, by different denominators.

    Attributes:
        statistic: Kendall's tau-b.
        pvalue: The p-value.
        log10_pvalue: Its base-10 logarithm, which stays accurate when the p-value is too small for
            a double and `pvalue` is 0.
        n: The number of rows that were used.
        method: How the p-value was found: "asymptotic", "exact" or "permutation".
        alternative: "two-sided", "greater" or "less".
        coefficient: "kendall".
        tau_a: S divided by the number of pairs of rows.
        score: S, the number of concordant pairs minus the number of discordant pairs.
        se: The standard error of S if x and y are independent, corrected for ties.
        tau_c: Stuart's tau-c.
        gamma: Goodman and Kruskal's gamma.
        somers_d: Somers' D of y given x.

    >>> from nr_port import stats
    >>> result = stats.kendall_table([[3, 1], [1, 3]])
    >>> result.statistic, result.score, result.gamma
    (0.5, 8, 0.8)
    """

    tau_a: float = math.nan
    # An exact integer, or NaN.
    score: int | float = math.nan
    se: float = math.nan

    @property
    def tau_c(self) -> float:
        """2·m·S/(n²·(m − 1)), where m is the smaller of the two numbers of distinct values."""
        if (untied := self._untied()) is None:
            return math.nan
        m = untied.fewest_values
        return 2 * m * self.score / (self.n**2 * (m - 1))

    @property
    def gamma(self) -> float:
        """S divided by the number of pairs that are tied in neither x nor y."""
        return self.score / untied.both if (untied := self._untied()) else math.nan

    @property
    def somers_d(self) -> float:
        """S divided by the number of pairs that are not tied in x."""
        return self.score / untied.x if (untied := self._untied()) else math.nan

    def _untied(self) -> Untied | None:
        if self._summary is not None:
            untied: Untied = self._summary.untied()
            return untied
        if self.score == self.score:
            warn(
                "tau_c, gamma and somers_d need ranks that this result has not kept (it was built "
                "by hand, or saved by version 0.1.0), so they are NaN; run the test again"
            )
        return None


@dataclass(slots=True, eq=False)
class TTestResult(Result):
    """The t test of a given r, from `pearson_t`. It unpacks as `statistic, pvalue`.

    Attributes:
        statistic: Student's t, on n − 2 degrees of freedom.
        pvalue: The p-value.
        log10_pvalue: Its base-10 logarithm, which stays accurate when the p-value is too small for
            a double and `pvalue` is 0.
        n: The sample size that was given.
        method: "asymptotic".
        alternative: "two-sided", "greater" or "less".
        r: The correlation that was given.

    >>> from nr_port import stats
    >>> result = stats.pearson_t(0.6, 18)
    >>> result.r, round(result.statistic, 12)
    (0.6, 3.0)
    """

    alternative: str
    r: float

    def confidence_interval(self, confidence_level: float = 0.95) -> ConfidenceInterval:
        """Return Fisher's confidence interval for r, which assumes normal data.

        The interval is one-sided if the test was.

        Args:
            confidence_level: The confidence level, between 0 and 1.
        """
        as_r = CorrelationResult(
            self.r, *UNDEFINED, self.n, self.method, self.alternative, "pearson"
        )
        return as_r.confidence_interval(confidence_level, "formula")


@dataclass(slots=True, eq=False)
class Ks2dResult(Result):
    """The outcome of `ks2d` or `ks2d_model`. It unpacks as `statistic, pvalue`.

    Attributes:
        statistic: The distance D, which is the mean of `d1` and `d2`. Against a model it is `d1`.
        pvalue: The p-value.
        log10_pvalue: Its base-10 logarithm, which stays accurate when the p-value is too small for
            a double and `pvalue` is 0.
        n: The number of points that were used, `n1 + n2`.
        method: How the p-value was found: "asymptotic", "calibrated", "exact" or "permutation".
        borders: The rule that was used for points on the border between quadrants.
        n1, n2: The sizes of the two samples. Against a model, `n2` is 0.
        d1, d2: The largest difference between the two fractions in any quadrant around a point of
            the first sample, and around a point of the second. Against a model, `d2` is NaN.
        origin: The point (x, y) around which the largest difference was found.
        quadrant: The quadrant in which it was found, such as "upper right".

    >>> from nr_port import stats
    >>> result = stats.ks2d([(0, 0), (1, 1)], [(2, 2), (3, 3), (4, 4)], method="exact")
    >>> result.n1, result.n2, result.d1, result.origin
    (2, 3, 1.0, (1, 1))
    """

    borders: str
    n1: int
    n2: int
    d1: float = math.nan
    d2: float = math.nan
    origin: tuple[Any, Any] = (math.nan, math.nan)
    quadrant: str | None = None
