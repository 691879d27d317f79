"""The exact p of a perfect order, which has a closed form at any n."""

import math
from collections import Counter

import numpy as np
from scipy import special

from nr_port.stats._pvalues.tails import Tail, share_tail, tail_from_log
from nr_port.stats._sums.summaries import CountTable, Rankings

# Beyond this many digits the count of pairings is not worth having, since p underflows.
_MOST_DIGITS = 330


def perfect_tail(
    coefficient: str, sample: Rankings | CountTable, score: int, alternative: str
) -> Tail | None:
    """None unless the score is that of a perfect order.

    With groups of sizes u, it is one of n!/Πu! arrangements that are equally likely.
    """
    # With no ties, there is no need to list a million groups of one.
    n = sample.rows_if_untied() if isinstance(sample, Rankings) else 0
    x, y = (np.ones(1), np.ones(1)) if n else sample.margins()
    n, ties = n or int(x.sum()), Counter(x[x > 1].tolist())
    power, divisor = (2, 2) if coefficient == "kendall" else (3, 3)
    largest = (n**power - n - sum((u**power - u) * count for u, count in ties.items())) // divisor
    if abs(score) != largest or not np.array_equal(x, y if score > 0 else y[::-1]):
        return None
    if alternative == ("less" if score > 0 else "greater"):
        return 1.0, 0.0
    ways = 2 if alternative == "two-sided" and np.array_equal(x, x[::-1]) else 1

    # The largest group is cancelled against n! first, or a huge one would take all the digits.
    most = max(ties, default=1)
    ties[most] = max(ties[most] - 1, 0)
    log_total = math.lgamma(n - most + 1) - math.log(n + 1)
    log_total -= float(special.betaln(float(most + 1), float(n - most + 1)))
    log_total -= sum(math.lgamma(u + 1) * count for u, count in ties.items())
    if log_total > _MOST_DIGITS * math.log(10):
        return tail_from_log(math.log(ways) - log_total)
    return share_tail(
        ways, math.perm(n, n - most) // math.prod(map(math.factorial, ties.elements()))
    )
