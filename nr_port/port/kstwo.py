"""The K-S test of two samples (section 14.3)."""

from nr_port._support.types import Real, Vector
from nr_port.port.ks_tail import ks_tail
from nr_port.port.precision import precision_of, sqrt
from nr_port.port.sort import sort


def kstwo(x: Vector, y: Vector) -> tuple[Real, Real]:
    wp = precision_of(x)
    n1 = len(x)
    n2 = len(y)
    sort(x)
    sort(y)
    i = 0
    j = 0
    share_x = wp(0.0)
    share_y = wp(0.0)
    d = wp(0.0)
    while i < n1 and j < n2:
        next_x = x[i]
        next_y = y[j]
        if next_x <= next_y:
            i = i + 1
            share_x = i / wp(n1)
        if next_y <= next_x:
            j = j + 1
            share_y = j / wp(n2)
        # Measured even in the middle of a run of equal values: the fault with ties.
        d = max(d, abs(share_x - share_y))
    effective_n = wp(n1) * wp(n2) / (wp(n1) + wp(n2))
    prob = ks_tail(d, sqrt(effective_n))
    return d, prob
