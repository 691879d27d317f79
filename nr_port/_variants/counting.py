"""The oracle's exact counts, by quicker means, as the search has some 400,000 rows.

They share no code with nr_port.stats, which is a subject too. Tests hold them to the oracle's.
"""

from bisect import bisect_right, insort
from collections import Counter
from collections.abc import Sequence
from fractions import Fraction
from operator import lshift, mul
from typing import Any

import numpy as np

from nr_port._support.types import Array
from nr_port.oracle.internal import PairCounts, scaled_to_integers


def doubled_ranks(values: Sequence[Any]) -> Array:
    _, places, counts = np.unique(values, return_inverse=True, return_counts=True)
    return np.asarray((2 * np.cumsum(counts) - counts + 1)[places])


def dot(u: Array, v: Array) -> int:
    """The dot product of two columns of ranks. Beyond a million rows it could pass 64 bits."""
    return int(u @ v) if len(u) <= 10**6 else int(sum(map(mul, u.tolist(), v.tolist())))


def as_integers(values: Sequence[Any]) -> tuple[list[int], Fraction]:
    """Whole numbers, and the unit that makes them the values."""
    if isinstance(values[0], int):
        return scaled_to_integers(values), Fraction(1)
    fractions, exponents = np.frexp(values)
    lowest = int(exponents.min())
    wholes = np.ldexp(fractions, 53).astype(np.int64).tolist()
    return list(map(lshift, wholes, (exponents - lowest).tolist())), Fraction(2) ** (lowest - 53)


def centred(a: list[int], b: list[int]) -> int:
    """n times the sum of products about the means."""
    return int(len(a) * sum(map(mul, a, b)) - sum(a) * sum(b))


def effective_n(sizes: Sequence[int]) -> Fraction:
    """The N of a Kolmogorov-Smirnov test on one sample or two."""
    return Fraction(sizes[0] * sizes[1], sum(sizes)) if len(sizes) == 2 else Fraction(sizes[0])


def tie_sizes(values: Array) -> list[int]:
    counts = np.unique(values, return_counts=True)[1]
    return list(counts[counts > 1].tolist())


def _pairs_in_order(values: Array) -> int:
    """The pairs in which the earlier value is not the larger."""
    if len(values) <= 128:
        return int(np.count_nonzero(np.triu(values[:, None] <= values, 1)))
    first, second = values[: len(values) // 2], values[len(values) // 2 :]
    across = np.searchsorted(np.sort(first), np.sort(second), "right").sum()
    return _pairs_in_order(first) + _pairs_in_order(second) + int(across)


def pair_counts(x: Array, y: Array) -> PairCounts:
    """Count the pairs from ranks. In the order of (x, y), a discordant pair inverts y."""
    in_order = _pairs_in_order(y[np.lexsort((y, x))])
    pairs = len(x) * (len(x) - 1) // 2
    tied_x, tied_y, tied_both = (
        sum(size * (size - 1) // 2 for size in tie_sizes(values))
        for values in (x, y, x * (2 * len(x) + 1) + y)
    )
    score = pairs - tied_x - tied_y + tied_both - 2 * (pairs - in_order)
    return PairCounts(score, pairs - tied_x, pairs - tied_y)


def _left_and_lower(origins: Array, points: Array) -> Array:
    """For each origin, the points that are neither right of it nor above it."""
    both = np.concatenate([points, origins])
    # Stable, so that a point comes before an origin with the same x.
    order = np.argsort(both[:, 0], kind="stable")
    heights: list[float] = []
    counts, first_origin = [0] * len(both), len(points)
    for row, y in zip(order.tolist(), both[order, 1].tolist(), strict=True):
        if row < first_origin:
            insort(heights, y)
        else:
            counts[row] = bisect_right(heights, y)
    return np.array(counts[first_origin:])


def _quadrants(origins: Array, points: Array) -> Array:
    """Counts by origin and by (right, upper), with borders going left or lower."""
    left, lower = (np.searchsorted(np.sort(points[:, k]), origins[:, k], "right") for k in (0, 1))
    both = _left_and_lower(origins, points)
    counts = [both, left - both, lower - both, len(points) - left - lower + both]
    return np.stack(counts, axis=1).reshape(-1, 2, 2)


def quarters(origins: Array, points: Array, borders: str) -> Array:
    """Four times each count. Mirroring the plane sends the borders the other way."""
    if borders in ("lower", "widen"):
        return 4 * _quadrants(origins, points)
    if borders == "upper":
        return 4 * _quadrants(-origins, -points)[:, ::-1, ::-1]
    if borders == "third":
        counts = _quadrants(origins, points)
        counts[:, 0, 0] -= _repeats(origins, points)
        return 4 * counts
    total = np.zeros((len(origins), 2, 2), np.int64)
    for sx, sy in ((1, 1), (-1, 1), (1, -1), (-1, -1)):
        view = _quadrants(origins * (sx, sy), points * (sx, sy))
        if borders == "drop":  # only the upper right has neither of its borders
            view = view * [[0, 0], [0, 4]]
        total += view[:, ::sx, ::sy]
    return total


def _repeats(origins: Array, points: Array) -> Array:
    """For each origin, the points equal to it."""
    counts = Counter(map(tuple, points.tolist()))
    return np.array([counts[origin] for origin in map(tuple, origins.tolist())])


def third_edition_gap(own: Array, other: Array, size: int) -> Fraction:
    """A share of `own` that exceeds the other's gains 1/`size`."""
    gaps = _quadrants(own, own) * len(other) - _quadrants(own, other) * len(own)
    gaps[:, 0, 0] -= _repeats(own, own) * len(other) - _repeats(own, other) * len(own)
    ahead, behind = (Fraction(int(gap), len(own) * len(other)) for gap in (gaps.max(), -gaps.min()))
    return max(ahead + Fraction(1, size), behind) if ahead > 0 else behind


def largest_gap(own: Array, other: Array, borders: str) -> Fraction:
    if borders == "third":
        return third_edition_gap(own, other, len(own))
    gaps = quarters(own, own, borders) * len(other) - quarters(own, other, borders) * len(own)
    if borders == "widen":
        one = 4 * len(other)
        gaps[:, 0, 0] -= one
        gaps = np.concatenate([gaps, gaps + one])
    return Fraction(int(abs(gaps).max()), 4 * len(own) * len(other))
