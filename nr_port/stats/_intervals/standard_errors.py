"""The standard error of atanh(coefficient), by formula and from the sample itself."""

from typing import Any

import numpy as np

from nr_port._support.types import Array
from nr_port.stats._sums.summaries import Spread

_LEAST_UNTIED_FOR_FORMULA = 0.9
# How far the robust error strays from the formula's in normal samples, in units of 1/√n.
_STRAYING_OF_RANKS, _STRAYING_OF_VALUES = 1.5, 2
# For normal values the ratio of the two stays within these, at any n.
_LEAST_RATIO, _MOST_RATIO = 0.5, 1.1
# How many rows with two rare values may be due, though the sample has none.
_MOST_UNSEEN_ROWS = 2.5


def error_by_formula(coefficient: str, statistic: Array, n: Array) -> Array:
    """Under a normal copula; infinite for too few rows."""
    scale, spare_rows = {
        "pearson": (1, n - 3),
        "spearman": (1 + statistic**2 / 2, n - 3),  # Bonett and Wright
        "kendall": (0.437, n - 4),  # Fieller, Hartley and Pearson
    }[coefficient]
    return np.where(spare_rows > 0, np.sqrt(scale / spare_rows), np.inf)


def error_from_sample(coefficient: str, statistic: Array, n: Array, spread: Spread) -> Array:
    """From the sample itself; infinite where the sample cannot tell."""
    # A sample says nothing of rows that it lacks, such as two rare values together. One such
    # row would move the coefficient by about this much.
    unseen = np.sqrt(spread.x_kurtosis * spread.y_kurtosis) / n
    if coefficient == "pearson":  # the delta method also understates the rows that are there
        error = np.sqrt(spread.variance * n / (n - 3) + unseen**2)
    else:
        # Where most pairs are tied, several such rows may be due: as many as independence gives.
        is_lumpy = np.maximum(spread.x_untied, spread.y_untied) < 0.5
        least = np.where(
            is_lumpy, np.clip(1 / np.sqrt(n), unseen, _MOST_UNSEEN_ROWS * unseen), unseen
        )
        error = np.maximum(np.sqrt(spread.variance) / (1 - statistic**2), least)
    return np.where((n > 3) & (abs(statistic) < 1) & ~np.isnan(error), error, np.inf)


def formula_fails(
    statistic: Array, n: Array, spread: Spread, error: Array, robust_error: Array
) -> Any:
    is_tied = np.minimum(spread.x_untied, spread.y_untied) < _LEAST_UNTIED_FOR_FORMULA
    return np.isfinite(error) & (
        is_tied | (robust_error > (1 + _STRAYING_OF_RANKS / np.sqrt(n)) * error)
    )


def errors_disagree(error: Array, robust_error: Array, n: Array) -> Any:
    """Whether the two errors differ by more than they do in normal samples."""
    ratio = robust_error / error
    is_far = (ratio > _MOST_RATIO + _STRAYING_OF_VALUES / np.sqrt(n)) | (ratio < _LEAST_RATIO)
    return np.isfinite(ratio) & (n > 3) & is_far
