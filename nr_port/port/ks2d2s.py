"""The two-dimensional K-S test of two samples (section 14.7)."""

from nr_port._support.types import Real, Vector
from nr_port.port.ks2d_tail import ks2d_tail
from nr_port.port.largest_gap import largest_gap
from nr_port.port.pearsn import pearsn
from nr_port.port.precision import precision_of, sqrt


def ks2d2s(x1: Vector, y1: Vector, x2: Vector, y2: Vector) -> tuple[Real, Real, int]:
    wp = precision_of(x1)
    n1 = len(x1)
    n2 = len(x2)
    d1 = largest_gap(x1, y1, x2, y2)
    d2 = largest_gap(x2, y2, x1, y1)
    d = 0.5 * (d1 + d2)
    r1, unused_prob, unused_z, status1 = pearsn(x1, y1)
    r2, unused_prob, unused_z, status2 = pearsn(x2, y2)
    status = max(status1, status2)
    effective_n = wp(n1) * wp(n2) / (n1 + n2)  # (14.7.2)
    prob = ks2d_tail(d, sqrt(effective_n), 0.5 * (r1 * r1 + r2 * r2))
    return d, prob, status
