"""The K-S test of one sample against a distribution (section 14.3)."""

from nr_port._book.faithful import Callback
from nr_port._book.status import OK
from nr_port._support.types import Real, Vector
from nr_port.port.ks_tail import ks_tail
from nr_port.port.precision import precision_of, sqrt
from nr_port.port.sort import sort


def ksone(x: Vector, cdf: Callback) -> tuple[Real, Real, int]:
    wp = precision_of(x)
    n = len(x)
    points = wp(n)
    sort(x)
    d = wp(0.0)
    prob = wp(0.0)
    for i in range(n):
        expected, status = cdf.shares(x[i])
        if status != OK:
            return d, prob, status
        # The sample's share jumps at each point, so the gap is tried on both sides.
        before = i / points
        after = (i + 1) / points
        d = max(d, abs(before - expected), abs(after - expected))
    prob = ks_tail(d, sqrt(points))
    return d, prob, status
