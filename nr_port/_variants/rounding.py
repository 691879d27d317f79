"""How much error the working precision can explain, for one input."""

import math
from collections.abc import Iterable

from nr_port._variants.shapes import Points, Table
from nr_port._variants.truth import Truth

_BOOKS_GUARD = 1e-20


def rounding(truth: Truth) -> float:
    """The relative error of one rounding."""
    return 2.0**-24 if truth.precision == "single" else 2.0**-53


def least_kept(truth: Truth) -> float:
    """The size under which a number need not keep its digits."""
    return 1e-35 if truth.precision == "single" else 1e-300


def loosest(truth: Truth) -> float:
    """However ill-conditioned a case is, its input is exact: some digits must be right."""
    return 1e-3 if truth.precision == "single" else 1e-6


def holds_products_of(truth: Truth, sizes: Iterable[float]) -> bool:
    """Whether a product of four numbers of such sizes, as in Sxx·Syy, stays in range."""
    return all(least_kept(truth) ** 0.25 < size < least_kept(truth) ** -0.25 for size in sizes)


def sound_error(truth: Truth) -> float:
    """The error that a sound algorithm may leave in a coefficient."""
    if sound_error not in truth.memo:
        terms, condition = 1, 1.0
        if isinstance(truth, Points):
            terms, condition = 1 + len(truth.x), truth.condition
        if isinstance(truth, Table):
            terms = truth.table.size**2
        # A running mean, as in Welford's method, gathers √n roundings, which sorted data keep.
        drift = condition * math.sqrt(terms)
        roundings = max(16 + 2 * terms + 8 * condition, drift)
        truth.memo[sound_error] = min(rounding(truth) * roundings, loosest(truth))
    return float(truth.memo[sound_error])


def guard_share(truth: Truth) -> float:
    """The share of r that the book's guard takes away, or 0 if that is too much to pass."""
    if guard_share not in truth.shared:
        all_sums = truth.sums if isinstance(truth, Points) else []
        spreads = [math.prod(sums.roots()) for sums in all_sums if sums and sums.correlation]
        truth.shared[guard_share] = _BOOKS_GUARD / (min(spreads, default=math.inf) + _BOOKS_GUARD)
    share: float = truth.shared[guard_share]
    return share if share < loosest(truth) else 0


def slack(truth: Truth) -> float:
    """How far from the true coefficient the subject's own may lie."""
    return sound_error(truth) + (guard_share(truth) if truth.is_guarded else 0)
