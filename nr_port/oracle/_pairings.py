"""Exact p-values and critical values of the rank correlations, by counting every pairing."""

import math
from collections.abc import Sequence
from fractions import Fraction
from operator import mul, neg, pos
from typing import Any

from nr_port.oracle._confirm import Exact
from nr_port.oracle._conventions import null_counts
from nr_port.oracle._exact import doubled_ranks, pair_counts

# The work doubles with each row. Beyond this it is too slow to wait for.
MOST_COUNTED_ROWS = 12
_SIZES: dict[str, Any] = {"two-sided": abs, "greater": pos, "less": neg}


def exact_p(
    statistic: str, x: Sequence[Exact], y: Sequence[Exact], side: str = "two-sided"
) -> Fraction:
    """The share of pairings whose "spearman" or "kendall" is at least as far to that side."""
    if statistic == "spearman":
        observed = sum(map(mul, doubled_ranks(x), doubled_ranks(y))) - len(x) * (len(x) + 1) ** 2
    else:
        observed = pair_counts(x, y).score
    counts, size = null_counts(statistic, x, y), _SIZES[side]
    hits = sum(count for score, count in counts.items() if size(score) >= size(observed))
    return Fraction(hits, sum(counts.values()))


def critical_rho(n: int, alpha: Fraction) -> float:
    """The smallest rho without ties whose upper tail is at most alpha, or NaN if none is."""
    counts = null_counts("spearman", range(n), range(n))
    tail, rho = 0, math.nan
    for score in sorted(counts, reverse=True):
        tail += counts[score]
        if tail > alpha * math.factorial(n):
            break
        rho = score / max(counts)
    return rho
