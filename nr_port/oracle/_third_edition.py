"""The third edition's border rule for the two-dimensional K-S tests.

Points equal to the origin are left out of the counts, though not out of n. Each share of the
origin's own sample that exceeds the other's then gains one point.
"""

from collections import Counter
from collections.abc import Iterable, Sequence
from fractions import Fraction

from nr_port.oracle._confirm import Exact
from nr_port.oracle._exact import quadrant_counts
from nr_port.oracle._ks2d import Points

_LOWER_LEFT = 2


def shares(origins: Points, points: Points) -> list[list[Fraction]]:
    """The four shares of `points` around each origin."""
    repeats = Counter(points)
    return [
        [
            Fraction(count - (repeats[origin] if quadrant == _LOWER_LEFT else 0), len(points))
            for quadrant, count in enumerate(counts)
        ]
        for origin, counts in zip(origins, quadrant_counts(origins, points), strict=True)
    ]


def largest_gap(own: Points, others: Iterable[Sequence[Exact]], size: int = 0) -> Fraction:
    """`others` has a model's or the other sample's shares around each of `own`'s points.

    The gain is 1/`size`, which is rightly the size of `own`.
    """
    gain = Fraction(1, size or len(own))
    differences = {
        mine - Fraction(theirs)
        for around in zip(shares(own, own), others, strict=True)
        for mine, theirs in zip(*around, strict=True)
    }
    return max(difference + gain if difference > 0 else -difference for difference in differences)
