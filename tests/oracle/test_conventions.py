"""What the oracle knows beyond the book's routines, against plain enumeration."""

import math
from collections import Counter
from fractions import Fraction
from itertools import combinations, permutations, product

import numpy as np
import pytest

from nr_port.oracle._conventions import largest_gap, null_counts, score_variance
from nr_port.oracle._pairings import critical_rho, exact_p

SAMPLES = [
    ([1, 2], [2, 1]),
    ([1, 1, 1], [2, 2, 2]),
    ([1, 1, 2], [1, 2, 2]),
    ([1, 2, 3], [1, 3, 2]),
    ([1, 1, 1, 2], [3, 3, 1, 3]),
    ([5, 1, 4, 2, 3], [4, 2, 5, 1, 3]),
    ([1, 2, 3, 4, 5], [1, 1, 2, 3, 1]),
    ([1, 1, 2, 3, 3, 3], [6, 5, 2, 4, 3, 1]),
    ([1, 2, 3, 4, 5, 6], [1, 2, 4, 3, 6, 5]),
]


def kendall(x, y):
    pairs = combinations(zip(x, y, strict=True), 2)
    return sum(((p > r) - (p < r)) * ((q > s) - (q < s)) for (p, q), (r, s) in pairs)


def spearman(x, y):
    """Twice a midrank's distance from the middle is the count below less the count above."""
    u, v = ([sum((a > b) - (a < b) for b in each) for a in each] for each in (x, y))
    return sum(p * q for p, q in zip(u, v, strict=True))


@pytest.mark.parametrize("score", [kendall, spearman])
@pytest.mark.parametrize(("x", "y"), SAMPLES)
def test_every_pairing(score, x, y):
    scores, seen = [score(x, pairing) for pairing in permutations(y)], score(x, y)
    assert null_counts(score.__name__, x, y) == Counter(score(x, v) for v in set(permutations(y)))
    for side, hits in [
        ([], [abs(each) >= abs(seen) for each in scores]),
        (["greater"], [each >= seen for each in scores]),
        (["less"], [each <= seen for each in scores]),
    ]:
        assert exact_p(score.__name__, x, y, *side) == Fraction(sum(hits), len(scores))
    if score is kendall:
        assert score_variance(x, y) == Fraction(sum(each**2 for each in scores), len(scores))


@pytest.mark.parametrize("alpha", ["1/121", "1/120", "5/120", "0.05", "0.3"])
def test_the_critical_rho(alpha):
    scores = [spearman(range(5), pairing) for pairing in permutations(range(5))]
    rare = [s for s in scores if sum(each >= s for each in scores) <= Fraction(alpha) * 120]
    expected = min(rare, default=math.nan) / max(scores)
    np.testing.assert_equal(critical_rho(5, Fraction(alpha)), expected)


# How much of a point on a border goes to the lower or left side, and how much to the other.
BORDER_WEIGHTS = {"lower": (1, 0), "upper": (0, 1), "drop": (0, 0), "split": (Fraction(1, 2),) * 2}


def shares(origin, points, borders):
    def weight(offset, side):
        return BORDER_WEIGHTS[borders][side] if offset == 0 else (offset > 0) == side

    return [
        Fraction(sum(weight(x - origin[0], i) * weight(y - origin[1], j) for x, y in points))
        / len(points)
        for i, j in product((0, 1), repeat=2)
    ]


@pytest.mark.parametrize("borders", [*BORDER_WEIGHTS, "widen"])
def test_each_border_rule(borders):
    random = np.random.default_rng(1)
    for sizes in random.integers(1, 7, (25, 2)):
        own, other = (list(map(tuple, random.integers(0, 3, (n, 2)).tolist())) for n in sizes)
        rule, gaps = "lower" if borders == "widen" else borders, []
        for origin in own:
            gap = np.subtract(shares(origin, own, rule), shares(origin, other, rule))
            if borders == "widen":  # the origin leaves the lower left, and may join any quadrant
                gap[0] -= Fraction(1, len(own))
                gaps += list(gap + Fraction(1, len(own)))
            gaps += list(gap)
        assert largest_gap(own, other, borders) == max(map(abs, gaps))
