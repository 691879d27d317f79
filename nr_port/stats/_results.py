"""What the tests return."""

import html
import math
from collections.abc import Iterator
from dataclasses import dataclass, fields
from typing import Any, NamedTuple

import numpy as np
from scipy import special


class ConfidenceInterval(NamedTuple):
    """Two numbers for a pair, and two square arrays for a matrix."""

    low: Any
    high: Any


def interval(
    coefficient: str, statistic: Any, n: Any, alternative: str, level: float
) -> ConfidenceInterval:
    """tanh(atanh(statistic) ± z·√V). With too few rows for V it is the whole range."""
    if not 0 < level < 1:
        raise ValueError(f"confidence_level must lie between 0 and 1, not {level!r}")
    z = -special.ndtri((1 - level) / (2 if alternative == "two-sided" else 1))
    scale, spare_rows = {
        "pearson": (1, n - 3),
        "spearman": (1 + statistic**2 / 2, n - 3),  # Bonett and Wright
        "kendall": (0.437, n - 4),  # Fieller, Hartley and Pearson
    }[coefficient]
    spare_rows = np.asarray(spare_rows, float)
    with np.errstate(divide="ignore", invalid="ignore"):
        centre, reach = np.arctanh(statistic), z * np.sqrt(scale / spare_rows)
        low = np.where((spare_rows > 0) & (alternative != "less"), np.tanh(centre - reach), -1)
        high = np.where((spare_rows > 0) & (alternative != "greater"), np.tanh(centre + reach), 1)
    low, high = (np.where(np.isnan(statistic), np.nan, end) for end in (low, high))
    return ConfidenceInterval(*(end if end.ndim else float(end) for end in (low, high)))


@dataclass(slots=True)
class Result:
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

    def confidence_interval(self, confidence_level: float = 0.95) -> ConfidenceInterval:
        """An approximate interval, on Fisher's scale. It is one-sided if the test is."""
        return interval(
            self.coefficient, self.statistic, self.n, self.alternative, confidence_level
        )


@dataclass(slots=True)
class KendallResult(CorrelationResult):
    """`statistic` is tau-b. `score` is concordant less discordant pairs, and `se` its error."""

    tau_a: float = math.nan
    # An exact integer, or NaN.
    score: int | float = math.nan
    se: float = math.nan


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
