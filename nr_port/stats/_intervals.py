"""Confidence intervals, on Fisher's scale. Every function takes numbers or arrays."""

from collections.abc import Callable
from typing import Any, Literal, NamedTuple, TypeAlias

import numpy as np
from scipy import special

from nr_port._support.types import Array
from nr_port.stats._kept import Kept, Spread
from nr_port.stats._missing import ApproximationWarning, warn
from nr_port.stats._options import check_choice

IntervalMethod: TypeAlias = Literal["auto", "formula", "robust"]
# From flags, one for each coefficient, to words that say which are meant.
Naming: TypeAlias = Callable[[Array], str]

_LEAST_UNTIED_FOR_FORMULA = 0.9


class _Ends(NamedTuple):
    low: Any
    high: Any


class ConfidenceInterval(_Ends):
    """Two numbers for a pair, and two arrays for a matrix. It unpacks as `low, high`.

    `method` says which interval it is, "formula" or "robust": for a matrix, cell by cell.
    """

    method: Any = "formula"

    def __repr__(self) -> str:
        return f"{super().__repr__()[:-1]}, method={self.method!r})"


def interval(
    result: Any,
    kept: Kept | None,
    level: float,
    method: str,
    naming: Naming = lambda _: "x and y",
    certain: Any = False,
) -> ConfidenceInterval:
    """For a result's `statistic`, `n`, `coefficient` and `alternative`.

    `certain` flags a column against itself, whose coefficient is 1 in any sample.
    """
    if not 0 < level < 1:
        raise ValueError(f"confidence_level must lie between 0 and 1, not {level!r}")
    check_choice("method", method, ("auto", "formula", "robust"))
    coefficient, alternative = result.coefficient, result.alternative
    statistic, n = np.asarray(result.statistic, float), np.asarray(result.n, float)
    tail = (1 - level) / (2 if alternative == "two-sided" else 1)
    estimated = ~np.isnan(statistic) & ~np.asarray(certain)
    if kept is None and method == "robust" and estimated.any():
        raise ValueError("this result has kept no ranks or moments; run the test again")

    with np.errstate(divide="ignore", invalid="ignore"):
        error = _formula_error(coefficient, statistic, n)
        ends = _ends(statistic, -special.ndtri(tail), error)
        is_robust = np.full(statistic.shape, method == "robust")
        if kept is not None and method != "formula":
            spread = kept.spread(coefficient)
            robust_error = _robust_error(coefficient, statistic, n, spread)
            if method == "auto" and coefficient == "pearson":
                _warn_of_fisher(estimated & _disagree(error, robust_error, n), naming)
            else:
                is_robust |= estimated & _formula_fails(statistic, n, spread, error, robust_error)
                robust = _ends(statistic, -special.stdtrit(n - 1, tail), robust_error)
                if coefficient != "pearson":
                    robust = _with_perfect_orders(robust, coefficient, statistic, n, spread, tail)
                ends = np.where(is_robust & estimated, robust, ends)
    if coefficient != "pearson" and (point := estimated & (abs(ends[0] + ends[1]) == 2)).any():
        warn(
            f"the formula gives {naming(point)} an interval of no width, which a perfect order "
            "does not justify; use the interval's method 'robust'",
            ApproximationWarning,
        )
    return _packed(ends, statistic, alternative, is_robust)


def _formula_error(coefficient: str, statistic: Array, n: Array) -> Array:
    """The standard error of atanh(statistic) under a normal copula; infinite for too few rows."""
    scale, spare_rows = {
        "pearson": (1, n - 3),
        "spearman": (1 + statistic**2 / 2, n - 3),  # Bonett and Wright
        "kendall": (0.437, n - 4),  # Fieller, Hartley and Pearson
    }[coefficient]
    return np.where(spare_rows > 0, np.sqrt(scale / spare_rows), np.inf)


def _robust_error(coefficient: str, statistic: Array, n: Array, spread: Spread) -> Array:
    """The same from the sample itself; infinite where the sample cannot tell."""
    # A sample says nothing of rows that it lacks, such as two rare values together. One such
    # row would move the coefficient by about this much.
    unseen = np.sqrt(spread.x_kurtosis * spread.y_kurtosis) / n
    if coefficient == "pearson":  # the delta method also understates the rows that are there
        error = np.sqrt(spread.variance * n / (n - 3) + unseen**2)
    else:
        # Where most pairs are tied, several such rows may be due: as many as independence gives.
        is_lumpy = np.maximum(spread.x_untied, spread.y_untied) < 0.5
        least = np.where(is_lumpy, np.clip(1 / np.sqrt(n), unseen, 2.5 * unseen), unseen)
        error = np.maximum(np.sqrt(spread.variance) / (1 - statistic**2), least)
    return np.where((n > 3) & (abs(statistic) < 1) & ~np.isnan(error), error, np.inf)


def _formula_fails(
    statistic: Array, n: Array, spread: Spread, error: Array, robust_error: Array
) -> Any:
    is_tied = np.minimum(spread.x_untied, spread.y_untied) < _LEAST_UNTIED_FOR_FORMULA
    return np.isfinite(error) & (is_tied | (robust_error > (1 + 1.5 / np.sqrt(n)) * error))


def _disagree(error: Array, robust_error: Array, n: Array) -> Any:
    """By more than normal samples do."""
    ratio = robust_error / error
    return np.isfinite(ratio) & (n > 3) & ((ratio > 1.1 + 2 / np.sqrt(n)) | (ratio < 0.5))


def _warn_of_fisher(doubtful: Array, naming: Naming) -> None:
    if doubtful.any():
        warn(
            f"Fisher's interval assumes normal data, and may be far off for {naming(doubtful)}; "
            "use the interval's method 'robust'",
            ApproximationWarning,
        )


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
