"""What the tests return."""

import html
import math
from collections.abc import Iterator
from dataclasses import dataclass, fields
from typing import Any, Self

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


@dataclass(slots=True)
class Result(WithSummary):
    """A test's outcome. It unpacks as `statistic, pvalue`."""

    statistic: float
    pvalue: float
    log10_pvalue: float
    n: int
    method: str

    def __iter__(self) -> Iterator[float]:
        return iter((self.statistic, self.pvalue))

    def __len__(self) -> int:
        return 2

    def __getitem__(self, index: int) -> float:
        return (self.statistic, self.pvalue)[index]

    def _repr_html_(self) -> str:
        shown = ((item.name, getattr(self, item.name)) for item in fields(self))
        rows = "".join(
            f"<tr><th>{name}</th><td>{html.escape(str(value))}</td></tr>" for name, value in shown
        )
        return f"<table><caption>{type(self).__name__}</caption>{rows}</table>"


@dataclass(slots=True)
class CorrelationResult(Result):
    """A coefficient, and the test that it is zero."""

    alternative: str
    coefficient: str

    def confidence_interval(
        self, confidence_level: float = 0.95, method: IntervalMethod = "auto"
    ) -> ConfidenceInterval:
        """An approximate interval, on Fisher's scale. It is one-sided if the test is.

        "formula" assumes normal data, or for ranks a normal copula, and "robust" does not. For
        ranks "auto" is robust where the formula fails; for Pearson it is the formula, and warns.
        """
        return interval(self, self._summary, confidence_level, method)


@dataclass(slots=True)
class KendallResult(CorrelationResult):
    """`statistic` is tau-b. `score` is concordant less discordant pairs, and `se` its error.

    `tau_c`, `gamma` and `somers_d` (of y given x) are the same score over other denominators.
    """

    tau_a: float = math.nan
    # An exact integer, or NaN.
    score: int | float = math.nan
    se: float = math.nan

    @property
    def tau_c(self) -> float:
        """Stuart's: 2·m·S/(n²·(m − 1)), with m the fewer of the two counts of distinct values."""
        if (untied := self._untied()) is None:
            return math.nan
        m = untied.fewest_values
        return 2 * m * self.score / (self.n**2 * (m - 1))

    @property
    def gamma(self) -> float:
        """Goodman and Kruskal's: S over the pairs that are tied in neither column."""
        return self.score / untied.both if (untied := self._untied()) else math.nan

    @property
    def somers_d(self) -> float:
        """Of y given x: S over the pairs that are not tied in x."""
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


@dataclass(slots=True)
class TTestResult(Result):
    """What `pearson_t` returns. `statistic` is Student's t, and `r` is the r that it was given."""

    alternative: str
    r: float

    def confidence_interval(self, confidence_level: float = 0.95) -> ConfidenceInterval:
        """Fisher's interval for r, which assumes normal data. It is one-sided if the test is."""
        as_r = CorrelationResult(
            self.r, *UNDEFINED, self.n, self.method, self.alternative, "pearson"
        )
        return as_r.confidence_interval(confidence_level, "formula")


@dataclass(slots=True)
class Ks2dResult(Result):
    """`statistic` is the mean of `d1` and `d2`, the largest gaps around each sample's points.

    The larger gap lies in `quadrant` of the point `origin`. Against a model, the statistic is
    `d1`, `d2` is NaN and `n2` is 0. `n` is `n1 + n2`.
    """

    borders: str
    n1: int
    n2: int
    d1: float = math.nan
    d2: float = math.nan
    origin: tuple[Any, Any] = (math.nan, math.nan)
    quadrant: str | None = None
