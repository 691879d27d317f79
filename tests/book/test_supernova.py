"""Every output of the two-dimensional K-S routines on the neutrinos of Supernova 1987A.

Each point is a time and an energy. We know of no published result for these routines on these
data, so every expected value is derived here from its definition, with no help from nr_port.
"""

import math
from fractions import Fraction

import numpy as np

from tests.book.golden import in_every_version
from tests.support import bundled_columns

EVENTS = np.transpose(bundled_columns("sn1987a", "time_s", "energy_mev"))
KAMIOKANDE, IMB = EVENTS[:11], EVENTS[11:]
# The book's example model is uniform on (−1, 1)². This puts 0 to 16 s and 0 to 64 MeV there.
ON_THE_SQUARE = EVENTS / [8, 32] - 1

# Right and upper, for the quadrants fa to fd. A point on a border counts as left or lower.
QUADRANTS = {"fa": (True, True), "fb": (False, True), "fc": (False, False), "fd": (True, False)}


def shares(origin, points):
    sides = [tuple(point > origin) for point in points]
    return {name: Fraction(sides.count(side), len(points)) for name, side in QUADRANTS.items()}


def areas(origin):
    left, lower = (origin + 1) / 2
    right, upper = 1 - left, 1 - lower
    return {"fa": right * upper, "fb": left * upper, "fc": left * lower, "fd": right * lower}


def largest_gap(points, expected):
    """Between the points' own shares and `expected`, around each of the points."""
    return max(abs(shares(p, points)[q] - expected(p)[q]) for p in points for q in QUADRANTS)


def approximate_p(d, n, *samples):
    """Equation 14.7.1, with Kolmogorov's series."""
    r_squared = np.mean([np.corrcoef(points.T)[0, 1] ** 2 for points in samples])
    lam = math.sqrt(n) * d / (1 + math.sqrt(1 - r_squared) * (0.25 - 0.75 / math.sqrt(n)))
    return 2 * sum((-1) ** (j - 1) * math.exp(-2 * (j * lam) ** 2) for j in range(1, 20))


@in_every_version
def test_quadct(version):
    for origin in EVENTS:
        for points in KAMIOKANDE, IMB:
            expected = {name: float(share) for name, share in shares(origin, points).items()}
            version.check(version.quadct(*origin, *points.T), **expected)


@in_every_version
def test_quadvl(version):
    for origin in ON_THE_SQUARE.astype(np.float32).astype(float):  # the same in both precisions
        version.check(version.quadvl(*origin), **areas(origin))


@in_every_version
def test_ks2d1s(version):
    d1 = largest_gap(ON_THE_SQUARE, areas)
    found = version.ks2d1s(*ON_THE_SQUARE.T, version.module.quadvl)
    version.check(found, d1=d1, prob=approximate_p(d1, 19, ON_THE_SQUARE))


@in_every_version
def test_ks2d2s(version):
    d1 = largest_gap(KAMIOKANDE, lambda origin: shares(origin, IMB))
    d2 = largest_gap(IMB, lambda origin: shares(origin, KAMIOKANDE))
    assert (d1 + d2) / 2 == Fraction(111, 176)
    prob = approximate_p(111 / 176, 11 * 8 / (11 + 8), KAMIOKANDE, IMB)
    version.check(version.ks2d2s(*KAMIOKANDE.T, *IMB.T), d=111 / 176, prob=prob)
