"""The exact null distribution of Kendall's score."""

import math
from collections import Counter
from collections.abc import Iterator
from functools import lru_cache

import numpy as np

from nr_port.stats._pvalues.tails import Tail, is_as_extreme, share_tail
from nr_port.stats._threads import report

Sizes = tuple[int, ...]


def exact_tail(x_sizes: list[int], y_sizes: list[int], score: int, alternative: str) -> Tail:
    """For up to 20 rows, whose pairings can be counted in 64 bits."""
    counts = score_counts(tuple(x_sizes), tuple(y_sizes))
    hits = sum(count for s, count in counts.items() if is_as_extreme(s, score, alternative))
    return share_tail(hits, sum(counts.values()))


@lru_cache(4)  # a batch asks about the same ties again and again
def score_counts(x_sizes: Sizes, y_sizes: Sizes) -> dict[int, int]:
    """For each score, a count in proportion to the pairings that give it.

    Each tie group of y, from the top down, takes some of the remaining x's. What is left
    matters only through the sizes of its groups, in order, so few states arise. A state's
    counts are one big integer with 64 bits for each score, which makes a shift one operation.
    """
    if len(y_sizes) < len(x_sizes):
        x_sizes, y_sizes = y_sizes, x_sizes
    remaining = sum(x_sizes)
    least_score = 0
    states = {x_sizes: 1}
    for done, size in enumerate(reversed(y_sizes)):
        remaining -= size
        least_score -= size * remaining
        following: Counter[Sizes] = Counter()
        for sizes, counts in states.items():
            for left, gain, ways in _takings(sizes, size, 0, remaining):
                following[left] += counts * ways << 64 * (gain + size * remaining)
        states = following
        report(done / len(y_sizes))
    slots = np.frombuffer(states[()].to_bytes(8 * (1 - 2 * least_score), "little"), "<u8")
    return {least_score + k: count for k, count in enumerate(slots.tolist()) if count}


def _takings(sizes: Sizes, wanted: int, below: int, rest: int) -> Iterator[tuple[Sizes, int, int]]:
    """Each way to take `wanted` x's: the sizes left, the score gained, and how often it occurs.

    Of the x's that are left, `below` lie under these groups and `rest` lie in them.
    """
    if wanted == 0:
        yield sizes, 0, 1
        return
    for taken in range(max(sizes[0] - rest, 0), min(sizes[0], wanted) + 1):
        kept = sizes[0] - taken
        gain, ways = taken * (below - (rest - kept)), math.comb(sizes[0], taken)
        for left, more, more_ways in _takings(sizes[1:], wanted - taken, below + kept, rest - kept):
            yield (kept, *left) if kept else left, gain + more, ways * more_ways
