"""True values under the conventions that the book does not use, for judging other code."""

import itertools
import math
from collections import Counter
from collections.abc import Sequence
from fractions import Fraction
from functools import lru_cache

from nr_port.oracle import _third_edition
from nr_port.oracle._confirm import Exact
from nr_port.oracle._exact import doubled_ranks, quadrant_counts, tie_sizes
from nr_port.oracle._ks2d import Points

# For each way to mirror the plane, where the four quadrants then lie.
_MIRRORS = {
    (1, 1): (0, 1, 2, 3),
    (-1, 1): (1, 0, 3, 2),
    (-1, -1): (2, 3, 0, 1),
    (1, -1): (3, 2, 1, 0),
}


def score_variance(x: Sequence[Exact], y: Sequence[Exact]) -> Fraction:
    """The variance of Kendall's score over all pairings, ties kept."""
    return variance_with_ties(len(x), tie_sizes(x), tie_sizes(y))


def variance_with_ties(n: Exact, u: Sequence[Exact], v: Sequence[Exact]) -> Fraction:
    """The same from the sizes of the runs of ties, which for a table are its totals."""

    def falling(sizes: Sequence[Exact], length: int) -> Fraction:
        return Fraction(sum(math.prod(size - k for k in range(length)) for size in sizes))

    def spread(sizes: Sequence[Exact]) -> Fraction:
        return Fraction(sum(size * (size - 1) * (2 * size + 5) for size in sizes))

    variance = (spread([n]) - spread(u) - spread(v)) / 18
    variance += falling(u, 2) * falling(v, 2) / (2 * falling([n], 2))
    if n > 2:
        variance += falling(u, 3) * falling(v, 3) / (9 * falling([n], 3))
    return variance


def null_counts(statistic: str, x: Sequence[Exact], y: Sequence[Exact]) -> dict[int, int]:
    """For each Kendall score, or centred product of doubled ranks, the pairings that give it.

    Pairings that differ only by exchanging equal y's count as one. The work doubles with each row,
    except for Kendall without ties.
    """
    u, v = (tuple(sorted(doubled_ranks(values))) for values in (x, y))
    if statistic == "kendall" and len(set(u)) == len(set(v)) == len(u):
        return _inversion_counts(len(u))
    return _counts_by_subset(statistic, u, v)


@lru_cache(64)
def _inversion_counts(n: int) -> dict[int, int]:
    """The coefficients of (1 + q)(1 + q + q²)…, read off at a huge q."""
    width = math.factorial(n).bit_length() // 8 + 1
    product = 1
    for size in range(2, n + 1):
        product = sum(product << 8 * width * k for k in range(size))
    counts = _digits(product, width)
    return {math.comb(n, 2) - 2 * inversions: count for inversions, count in counts.items()}


@lru_cache(256)
def _counts_by_subset(statistic: str, x: tuple[int, ...], y: tuple[int, ...]) -> dict[int, int]:
    """Give y's tie groups, lowest first, their x's. A state is the set of x's given out."""
    n = len(x)
    width = math.factorial(n).bit_length() // 8 + 1
    states = {frozenset[int](): 1}
    # Shifts must not be negative, so each pair of Kendall's is counted as 0, 1 or 2.
    offset = n * (n + 1) ** 2 if statistic == "spearman" else 0
    for rank, size in sorted(Counter(y).items()):
        following: Counter[frozenset[int]] = Counter()
        for used, counts in states.items():
            for group in itertools.combinations(set(range(n)) - used, size):
                if statistic == "spearman":
                    gain = rank * sum(x[i] for i in group)
                else:
                    gain = sum((x[i] > x[j]) + (x[i] >= x[j]) for i in group for j in used)
                following[used.union(group)] += counts << 8 * width * gain
        if statistic == "kendall":
            offset += size * len(used)
        states = following
    (packed,) = states.values()
    return {value - offset: count for value, count in _digits(packed, width).items()}


def _digits(number: int, width: int) -> dict[int, int]:
    """The non-zero digits in base 256^width, by place."""
    raw = number.to_bytes(number.bit_length() // 8 + 1, "little")
    places = range(0, len(raw), width)
    digits = {i // width: int.from_bytes(raw[i : i + width], "little") for i in places}
    return {place: digit for place, digit in digits.items() if digit}


def largest_gap(own: Points, other: Points, borders: str) -> Fraction:
    """The largest difference of quadrant shares around `own`'s points, under a border rule."""
    if borders == "third":
        return _third_edition.largest_gap(own, _third_edition.shares(own, other))
    if borders == "upper":
        own, other = ([(-x, -y) for x, y in each] for each in (own, other))
    one = 4 * len(other)  # one point of `own`, in units of 1/(4·n1·n2)
    gaps = []
    for mine, theirs in zip(*(_quarters(own, p, borders) for p in (own, other)), strict=True):
        for quadrant in range(4):
            gap = mine[quadrant] * len(other) - theirs[quadrant] * len(own)
            if borders == "widen":
                gap -= one if quadrant == 2 else 0
                gaps.append(abs(gap + one))
            gaps.append(abs(gap))
    return Fraction(max(gaps), 4 * len(own) * len(other))


def _quarters(origins: Points, points: Points, borders: str) -> list[list[int]]:
    """Four times each quadrant's count. Mirroring the plane sends the borders the other way."""
    views = []
    for (sx, sy), order in list(_MIRRORS.items())[: 4 if borders in ("drop", "split") else 1]:
        mirrored = ([(sx * x, sy * y) for x, y in each] for each in (origins, points))
        views.append([[counts[k] for k in order] for counts in quadrant_counts(*mirrored)])
    rows = zip(*views, strict=True)
    if borders == "drop":  # in view k, quadrant k has neither of its borders
        return [[4 * row[k][k] for k in range(4)] for row in rows]
    if borders == "split":
        return [[sum(view[k] for view in row) for k in range(4)] for row in rows]
    return [[4 * count for count in row[0]] for row in rows]
