"""Exact p-values, which can be costly. A function returns None beyond its reach."""

import math
import warnings
from collections import Counter
from contextlib import suppress
from fractions import Fraction
from itertools import combinations
from typing import Any, cast

import numpy as np

from nr_port._variants.rounding import rounding, sound_error
from nr_port._variants.shapes import Paired, Plane
from nr_port._variants.tolerance import Expected, between, near, with_rounding
from nr_port._variants.truth import Truth
from nr_port.oracle.internal import MOST_COUNTED_ROWS, exact_p, mp

_MOST_RELABELLINGS = 100_000
_MOST_PEARSON_ROWS = 10


def is_cheap(truth: Truth) -> bool:
    """Whether an exact p costs no more than an approximation."""
    return is_in_perfect_order(truth) or _is_cheap_to_count(truth)


def is_in_perfect_order(truth: Truth) -> bool:
    """Whether a rank correlation is ±1, for which the exact p has a formula."""
    if not isinstance(truth, Paired) or truth.family == "pearson":
        return False
    return bool(truth.correlation and truth.correlation.square == 1)


def _is_cheap_to_count(truth: Truth) -> bool:
    if isinstance(truth, Plane):
        return sum(truth.sizes) <= 12
    return bool(truth.work <= (50 if truth.family == "kendall" and not truth.tied else 7))


def by_magnitude(truth: Paired) -> Expected | None:
    return smallest_tail(truth, (truth.side,))


def doubled(truth: Paired) -> Expected | None:
    """The p is twice the smaller tail. It applies only where that can differ from the usual p."""
    is_symmetric = truth.family != "pearson" and not truth.tied
    if is_symmetric or truth.side != "two-sided":
        return None
    return smallest_tail(truth, ("greater", "less"), 2)


def smallest_tail(truth: Paired, sides: tuple[str, ...], factor: int = 1) -> Expected | None:
    """The smallest of these tails, times the factor."""
    for side in sides:
        if ("tail", side) not in truth.memo:
            truth.memo["tail", side] = _tail(truth, side)
    tails = [truth.memo["tail", side] for side in sides]
    if None in tails:
        return None
    value, *bounds = (min(1, factor * min(each)) for each in zip(*tails, strict=True))
    return with_rounding(truth, between(near(value, 0).value, *bounds))


def _tail(truth: Paired, side: str) -> tuple[Any, Any, Any] | None:
    """The tail, and the least and most that it can be when rounding decides a near tie."""
    if truth.family == "pearson":
        return _pearson_tail(truth, side) if truth.n <= _MOST_PEARSON_ROWS else None
    family = truth.statistic
    if truth.n <= MOST_COUNTED_ROWS or _is_cheap_to_count(truth):
        p = exact_p(family, truth.x, truth.y, side)
    else:
        p = _from_stats(truth, *truth.ranks, alternative=side)
    if p is None and is_in_perfect_order(truth):
        p = _of_a_perfect_order(truth, side)
    return None if p is None else (p, p, p)


def _of_a_perfect_order(truth: Paired, side: str) -> Any:
    """It is one of n!/Πu! arrangements, for tie groups of sizes u, or two with its mirror."""
    sizes = np.unique(truth.ranks[0], return_counts=True)[1]
    if side == ("less" if truth.coefficient > 0 else "greater"):
        return 1
    ways = 2 if side == "two-sided" and (sizes == sizes[::-1]).all() else 1
    tied = mp.fprod(mp.factorial(u) ** count for u, count in Counter(sizes.tolist()).items())
    return ways * tied / mp.factorial(truth.n)


def _from_stats(truth: Truth, *samples: Any, **keywords: Any) -> Any:
    """Where the oracle's own counting is too slow."""
    try:
        from nr_port import stats

        return getattr(stats, str(truth.family))(*samples, method="exact", **keywords).pvalue
    except ValueError:  # out of reach
        return None
    except ImportError as error:
        truth.memo["not installed"] = str(error)
        return None


def why_uncounted(truth: Truth) -> str | None:
    """Return why nr_port.stats could not be loaded, if an exact p went uncounted for that."""
    return truth.memo.get("not installed")


def is_share_of_relabellings(truth: Plane, p: Any) -> bool:
    a, b = truth.points
    count = p * math.comb(len(a) + len(b), len(a))
    return bool(0 < p <= 1 and math.isclose(count, round(count), rel_tol=8 * rounding(truth)))


def _pearson_tail(truth: Paired, side: str) -> tuple[Any, Any, Any]:
    """The r of every pairing, giving one y after another to each set of x's."""
    x, y = (_standardised(column) for column in (truth.x, truth.y))
    sums = {frozenset[int](): np.zeros(1)}
    for k, height in enumerate(y, 1):
        sums = {
            frozenset(rows): np.concatenate(
                [sums[frozenset(rows) - {i}] + x[i] * height for i in rows]
            )
            for rows in combinations(range(truth.n), k)
        }
    size: Any = {"two-sided": abs, "greater": np.positive, "less": np.negative}[side]
    (all_r,) = sums.values()
    lead = size(all_r) - size(float(truth.coefficient))
    # Rounding can lose any tie but the observed pairing itself.
    margins = (-64 * 2.0**-53, sound_error(truth) * 8, -sound_error(truth) * 8)
    value, least, most = (
        Fraction(max(1, int(np.sum(lead >= margin))), len(lead)) for margin in margins
    )
    return value, least, most


def _standardised(column: list[Any]) -> list[float]:
    values = [Fraction(value) for value in column]
    mean = Fraction(sum(values), len(values))
    largest = max(abs(value - mean) for value in values)
    deviations = [float((value - mean) / largest) for value in values]
    return [deviation / math.hypot(*deviations) for deviation in deviations]


def relabelled(truth: Plane) -> Expected | None:
    a, b = truth.points
    if math.comb(len(a) + len(b), len(a)) > _MOST_RELABELLINGS or truth.borders == "third":
        return None  # nr_port.stats does not have the third edition's rule
    if truth.borders == "upper":
        p = _from_stats(truth, -a, -b)
    else:
        p = _from_stats(truth, a, b, borders=truth.borders)
    return None if p is None else with_rounding(truth, near(p, 0))


def calibrated(truth: Plane) -> Expected | None:
    """It has no closed form, so this only recognises the library's own p. It does not check it."""
    with suppress(ValueError, ImportError), warnings.catch_warnings(action="ignore"):
        from nr_port import stats

        if not math.isnan(p := stats.ks2d(*truth.points, borders=cast(Any, truth.borders)).pvalue):
            return with_rounding(truth, near(p, 1e-9 * p))
    return None
