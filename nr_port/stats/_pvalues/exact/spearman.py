"""The exact null distribution of Spearman's rho. The kernels do the counting."""

import math
from collections import Counter
from collections.abc import Sequence

import numpy as np

from nr_port.stats._kernels import kernels
from nr_port.stats._pvalues.tails import Tail, share_tail
from nr_port.stats._sums.ranks import centred_ranks
from nr_port.stats._threads import report

MOST_EXACT_ROWS = 20


def count_at_least(
    x: Sequence[int], y: Sequence[int], thresholds: Sequence[int]
) -> tuple[list[int], int]:
    """How many arrangements have n·Σx·y − Σx·Σy at or above each threshold, and of how many."""
    (x, x_step), (y, y_step) = _reduced(x), _reduced(y)
    if _state_count(y) < _state_count(x):
        x, y = y, x
    n, step = len(x), x_step * y_step
    sums = [-(-(threshold + step * sum(x) * sum(y)) // (n * step)) for threshold in thresholds]
    counts = kernels.count_rank_products(
        bytes(x), bytes(y), np.array(sums, np.int64).tobytes(), report
    )
    total = math.factorial(n) // math.prod(map(math.factorial, Counter(x).values()))
    return np.frombuffer(counts, np.uint64).tolist(), total


def _reduced(scores: Sequence[int]) -> tuple[list[int], int]:
    least = min(scores)
    shifted = [score - least for score in sorted(scores)]
    step = math.gcd(*shifted)
    return [score // step for score in shifted], step


def _state_count(scores: Sequence[int]) -> int:
    return math.prod(copies + 1 for copies in Counter(scores).values())


def exact_tail(x_sizes: list[int], y_sizes: list[int], score: int, alternative: str) -> Tail:
    x, y = (np.repeat(centred_ranks(sizes), sizes).tolist() for sizes in (x_sizes, y_sizes))
    observed = len(x) * score
    if alternative == "two-sided":
        # With ties the distribution need not be symmetric, so each side is counted.
        (high, not_low), total = count_at_least(x, y, [abs(observed), 1 - abs(observed)])
        return share_tail(min(high + total - not_low, total), total)
    (at_least, above), total = count_at_least(x, y, [observed, observed + 1])
    return share_tail(at_least if alternative == "greater" else total - above, total)
