"""Exact distributions of the rank coefficients when nothing is tied.

Step k is the coefficient 1 − 2k/last: k is the discordant pairs for Kendall, and half the sum of
the squared differences of the ranks for Spearman. Both distributions are symmetric.
"""

import math
from functools import cache
from importlib import resources
from itertools import accumulate
from operator import sub

from nr_port.stats._pvalues.exact.spearman import MOST_EXACT_ROWS
from nr_port.stats._pvalues.tails import Tail, share_tail, sided
from nr_port.stats._threads import report

MOST_UNTIED_ROWS = {"spearman": MOST_EXACT_ROWS, "kendall": 500}


def last_step(coefficient: str, n: int) -> int:
    return math.comb(n, 2) if coefficient == "kendall" else (n**3 - n) // 6


def pairings_up_to(coefficient: str, n: int, step: int) -> list[int]:
    """For each step from 0 to that one, how many pairings are at it or before it."""
    last, total = last_step(coefficient, n), math.factorial(n)
    if coefficient == "kendall":
        half = list(accumulate(_inversion_counts(n, min(step, last // 2))))
    else:
        half = _stored_counts()[n][: step + 1]
    return half + [
        total - (half[last - k - 1] if k < last else 0) for k in range(len(half), step + 1)
    ]


def untied_tail(coefficient: str, n: int, score: int, alternative: str) -> Tail:
    """The score is twice `last` for a perfect Spearman's rho, and `last` for a perfect tau."""
    last, total = last_step(coefficient, n), math.factorial(n)
    score, sides = sided(score if coefficient == "kendall" else score // 2, alternative)
    return share_tail(
        min(sides * pairings_up_to(coefficient, n, (last - score) // 2)[-1], total), total
    )


def _inversion_counts(n: int, most: int) -> list[int]:
    """How many permutations of n have 0, 1, ... inversions, up to that many."""
    counts = [1]
    for size in range(2, n + 1):
        # The new largest element adds 0 to size − 1 inversions: a sliding sum.
        running = list(accumulate((counts + [0] * (size - 1))[: most + 1]))
        counts = running[:size] + list(map(sub, running[size:], running))
        report((size / n) ** 2)
    return counts


@cache
def _stored_counts() -> dict[int, list[int]]:
    text = (resources.files("nr_port.stats._pvalues.exact") / "spearman.txt").read_text("ascii")
    lines = (line for line in text.splitlines() if not line.startswith("#"))
    return {n: list(map(int, line.split())) for n, line in enumerate(lines, 2)}
