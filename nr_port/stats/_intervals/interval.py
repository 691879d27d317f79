"""Confidence intervals, on Fisher's scale. Every function takes numbers or arrays."""

from collections.abc import Callable
from typing import TYPE_CHECKING, Any, Literal, NamedTuple, TypeAlias

import numpy as np
from scipy import special

from nr_port._support.checks import check_choice
from nr_port._support.guesses import missing_field
from nr_port._support.types import Array
from nr_port.stats._intervals.standard_errors import (
    error_by_formula,
    error_from_sample,
    errors_disagree,
    formula_fails,
)
from nr_port.stats._sums.summaries import Spread, Summary
from nr_port.stats._warnings import ApproximationWarning, warn

IntervalMethod: TypeAlias = Literal["auto", "formula", "robust"]
# From flags, one for each coefficient, to words that say which are meant.
Naming: TypeAlias = Callable[[Array], str]


class _Ends(NamedTuple):
    low: Any
    high: Any


class ConfidenceInterval(_Ends):
    """A confidence interval for a correlation. It unpacks as `low, high`.

    For a matrix, or for tests along an axis, each field is an array.

    Attributes:
        low, high: The ends of the interval.
        method: Which kind of interval it is: "formula" or "robust".

    >>> from nr_port import stats
    >>> interval = stats.pearson_t(0.45, 20).confidence_interval(0.95)
    >>> round(interval.low, 3), round(interval.high, 3), interval.method
    (0.009, 0.744, 'formula')
    """

    method: Any = "formula"

    def __repr__(self) -> str:
        return f"{super().__repr__()[:-1]}, method={self.method!r})"

    if not TYPE_CHECKING:  # or any name would pass for a field
        __getattr__ = missing_field


def interval(
    result: Any,
    summary: Summary | None,
    level: float,
    method: str,
    naming: Naming = lambda _: "x and y",
    certain: Any = False,
) -> ConfidenceInterval:
    """For a result's `statistic`, `n`, `coefficient` and `alternative`.

    `certain` flags a column against itself, whose coefficient is 1 in any sample.
    """
    if not 0 < level < 1:
        raise ValueError(
            f"confidence_level must lie between 0 and 1, not {level!r}; write 95% as 0.95"
        )
    check_choice("method", method, ("auto", "formula", "robust"))
    coefficient, alternative = result.coefficient, result.alternative
    statistic, n = np.asarray(result.statistic, float), np.asarray(result.n, float)
    tail = (1 - level) / (2 if alternative == "two-sided" else 1)
    estimated = ~np.isnan(statistic) & ~np.asarray(certain)
    if summary is None and method == "robust" and estimated.any():
        raise ValueError(
            "this result has kept no ranks or moments, which the robust interval needs (it was "
            "built by hand, or saved by version 0.1.0); run the test again on the data"
        )

    with np.errstate(divide="ignore", invalid="ignore"):
        error = error_by_formula(coefficient, statistic, n)
        ends = _ends(statistic, -special.ndtri(tail), error)
        is_robust = np.full(statistic.shape, method == "robust")
        if summary is not None and method != "formula":
            spread = summary.spread(coefficient)
            robust_error = error_from_sample(coefficient, statistic, n, spread)
            if method == "auto" and coefficient == "pearson":
                _warn_of_fisher(estimated & errors_disagree(error, robust_error, n), naming)
                is_robust = np.asarray(estimated & (abs(statistic) == 1) & _is_a_point(ends))
                ends = np.where(is_robust, _ends(statistic, 1, robust_error), ends)
                _warn_of_a_line(is_robust, naming)
            else:
                is_robust |= estimated & formula_fails(statistic, n, spread, error, robust_error)
                robust = _ends(statistic, -special.stdtrit(n - 1, tail), robust_error)
                if coefficient != "pearson":
                    robust = _with_perfect_orders(robust, coefficient, statistic, n, spread, tail)
                ends = np.where(is_robust & estimated, robust, ends)
    if (point := estimated & _is_a_point(ends)).any():
        # The robust interval needs the data, which a published r comes without.
        remedy = "use the interval's method 'robust'"
        if summary is None:
            remedy = "if it was rounded, give more digits"
        warn(
            f"the formula gives {naming(point)} an interval of no width, because the coefficient "
            f"is exactly 1 or -1, but no sample can give such certainty; {remedy}",
            ApproximationWarning,
        )
    return _packed(ends, statistic, alternative, is_robust)


def _warn_of_fisher(doubtful: Array, naming: Naming) -> None:
    if doubtful.any():
        warn(
            f"Fisher's interval assumes normal data, and may be far off for {naming(doubtful)}; "
            "use the interval's method 'robust'",
            ApproximationWarning,
        )


def _warn_of_a_line(on_a_line: Array, naming: Naming) -> None:
    if on_a_line.any():
        warn(
            f"the interval for {naming(on_a_line)} is the whole range, -1 to 1: the points lie "
            "exactly on a line, so the sample cannot show how much the population scatters "
            "around that line",
            ApproximationWarning,
        )


def _is_a_point(ends: Array) -> Any:
    return abs(ends[0] + ends[1]) == 2


def _ends(statistic: Array, quantile: Any, error: Array) -> Array:
    centre, reach = np.arctanh(statistic), quantile * error
    ends = (np.where(np.isinf(error), side, np.tanh(centre + side * reach)) for side in (-1, 1))
    return np.array(list(ends))


def _with_perfect_orders(
    ends: Array, coefficient: str, statistic: Array, n: Array, spread: Spread, tail: float
) -> Array:
    """Leaving rows out of a perfect order changes nothing, so it needs a bound of its own.

    The rows make n/2 independent pairs, none of them out of order. That limits the share of
    such pairs, and so tau. Rho is at least (3·tau − 1)/2, by Daniels' inequality.
    """
    disordered = -np.expm1(np.log(tail) / (n // 2)) / spread.x_untied
    least = np.maximum(1 - (3 if coefficient == "spearman" else 2) * disordered, -1)
    bounds = np.sort([statistic * least, statistic], axis=0)
    return np.where(abs(statistic) == 1, bounds, ends)


def _packed(
    ends: Array, statistic: Array, alternative: str, is_robust: Array
) -> ConfidenceInterval:
    if alternative == "less":
        ends[0] = -1
    elif alternative == "greater":
        ends[1] = 1
    ends = np.where(np.isnan(statistic), np.nan, ends)
    found = ConfidenceInterval(*(ends if statistic.ndim else ends.tolist()))
    found.method = np.array(["formula", "robust"], object)[is_robust.astype(np.uint8)]
    return found
