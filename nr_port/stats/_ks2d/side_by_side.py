"""Chooses the other p-values that are worth showing beside the one that was asked for."""

import math
import warnings
from collections.abc import Callable
from typing import Any

from nr_port.stats._results import Ks2dResult

# These need no draws and no counting.
QUICK_METHODS = "asymptotic", "calibrated"
# Draws times points of two samples: about three seconds.
_QUICK_WORK, _WORK_OF_A_MODELS_POINT = 60_000_000, 20
_POINTS_IN_CACHE, _FEWEST_DRAWS = 5_000, 999


def side_by_side(
    test: Callable[..., Ks2dResult], keywords: dict[str, Any]
) -> list[tuple[Ks2dResult, dict[str, Any]]]:
    """Each result with its keywords. The first is the one asked for, and only it may warn."""
    asked = test(**keywords)
    with warnings.catch_warnings(action="ignore"):
        return [(asked, keywords), *((test(**each), each) for each in _others(asked, keywords))]


def _others(asked: Ks2dResult, keywords: dict[str, Any]) -> list[dict[str, Any]]:
    """The book's p and the calibrated one are shown together, with a permutation p if it is quick.

    That goes by the work and not the clock, so that the output is the same on any machine.
    """
    if asked.method not in QUICK_METHODS or math.isnan(asked.statistic):
        return []
    others = [keywords | {"method": each} for each in QUICK_METHODS if each != asked.method]
    each_point = max(asked.n // _POINTS_IN_CACHE, 1) if asked.n2 else _WORK_OF_A_MODELS_POINT
    for draws in (keywords["n_resamples"], _FEWEST_DRAWS):
        if draws * asked.n * each_point <= _QUICK_WORK and keywords["method"] != "calibrated":
            return [*others, keywords | {"method": "permutation", "n_resamples": draws}]
    return others
